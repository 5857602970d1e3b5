//! Results for the user: each as a [`Record`], which a [`Sink`] writes. docs/exports.md describes the formats.

pub(crate) mod checks;
mod csv;
mod format;
mod geojson;
mod gpx;
pub(crate) mod home_range;
mod json_lines;
mod kml;
pub(crate) mod paths;
mod places;
mod record;
mod sink;
mod svg;
mod xml;

#[cfg(all(feature = "web", target_arch = "wasm32"))]
pub(crate) use csv::cell as csv_cell;
pub use format::Format;
pub use places::PlaceScore;
pub(crate) use record::{Columns, Record};
