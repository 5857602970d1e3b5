//! What is measured and how uncertain it is. Needs neither std nor a heap.

mod covariance;
#[cfg(feature = "std")]
pub(crate) mod fast_math;
mod geometry;
mod lane;
pub(crate) mod limits;
mod measurement;
mod path_loss;
pub(crate) mod rice;
mod rice_fit;
#[cfg(feature = "std")]
mod vector;

pub(crate) use covariance::bearing_of_axis;
pub use covariance::{Covariance, Ellipse};
pub(crate) use geometry::Vec2;
pub use geometry::{Point, Rect};
pub(crate) use lane::Lane;
pub use limits::InputError;
pub use measurement::{Anchor, Measurement};
pub use path_loss::PathLoss;
pub use rice::rice_variance;
#[cfg(feature = "std")]
pub(crate) use vector::{Element, Real, Vector};
