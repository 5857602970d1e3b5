//! Calibrating from real readings, and locating real nodes.

mod fix;

pub use fix::{Location, Status, locate};
