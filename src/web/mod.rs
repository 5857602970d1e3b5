//! The JavaScript API and the page: bindings, drawing and charts.

mod survey;
