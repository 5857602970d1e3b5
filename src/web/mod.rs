//! The JavaScript API and the page: bindings, drawing and charts.

#[cfg(feature = "bench-hooks")]
mod bench;
mod survey;
