//! From one fix's readings to a position, by any estimator.

mod belief;
mod corrections;
pub(crate) mod descent;
mod located;
mod locator;
mod posterior;
mod rings;
mod solution;

pub(crate) use belief::Belief;
pub(crate) use corrections::{Corrections, PowerShift};
pub use descent::locate;
pub(crate) use located::Task;
pub use located::{Located, Row};
pub(crate) use locator::Locator;
pub(crate) use posterior::Fit;
pub(crate) use solution::{CONFIDENCE, RIVAL_PROBABILITY, Solution, reach};
pub use solution::{Location, Status};
