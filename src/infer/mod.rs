//! From evidence to a position with a status.
//!
//! [`posterior`] sums [`Factor`]s over the lattice into a [`Cloud`], and [`judge`] gives that its status.
//! Single fixes, tracks and transmitters all end there. The paper's estimators are the [`descent`].

mod cloud;
mod corrections;
pub(crate) mod descent;
mod exact;
mod factor;
mod fit;
mod gaussian;
mod judge;
mod layout;
mod located;
mod locator;
mod modes;
mod place;
mod refine;
mod score;
mod solution;

pub(crate) use cloud::Cloud;
pub(crate) use corrections::{Corrections, PowerShift};
pub use descent::locate;
pub(crate) use factor::Readings;
pub(crate) use fit::{Doubt, Fit};
pub(crate) use gaussian::Gaussian;
pub(crate) use judge::{Grain, Summary, judge};
pub(crate) use layout::Layout;
pub(crate) use located::Task;
pub use located::{Located, Row};
pub(crate) use locator::Locator;
pub(crate) use modes::Mode;
pub(crate) use place::Place;
pub(crate) use refine::{Factor, Search, posterior};
pub(crate) use score::Errors;
pub(crate) use solution::Solution;
pub use solution::{Location, Status};
