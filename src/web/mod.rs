//! The JavaScript API and the page: bindings, drawing and charts.
//!
//! Exports named `Page…` or `page…` serve www/ alone, and are no part of the interface.

#[cfg(feature = "web-api")]
mod api;
#[cfg(feature = "bench-hooks")]
mod bench;
#[cfg(feature = "web-explore")]
mod chart;
mod convert;
#[cfg(feature = "web-explore")]
mod draw;
#[cfg(feature = "web-explore")]
mod explore;
#[cfg(feature = "web-explore")]
mod job;
#[cfg(feature = "web-explore")]
mod paper;
#[cfg(feature = "web")]
mod site;
#[cfg(feature = "web")]
mod survey;
