//! The JavaScript API and the page: bindings, drawing and charts.
//!
//! Exports named `Page…` or `page…` serve www/ alone, and are no part of the interface.

mod api;
#[cfg(feature = "bench-hooks")]
mod bench;
mod chart;
mod convert;
mod draw;
mod explore;
mod job;
mod paper;
mod survey;
mod text;
