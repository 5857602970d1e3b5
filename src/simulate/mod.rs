//! Seeded Monte Carlo trials of a layout.
//!
//! ```
//! use rssi_locate::{Estimator, simulate::Scenario};
//!
//! let scenario = Scenario::from_json(
//!     r#"{"version": 1, "seed": 7, "blind": {"x": 12, "y": 9}, "start": {"x": 15, "y": 15}, "anchors": [
//!         {"x": 10, "y": 5, "sigma_a": 6, "sigma_p": 2}, {"x": 30, "y": 0, "sigma_a": 1, "sigma_p": 2},
//!         {"x": 15, "y": 28, "sigma_a": 1, "sigma_p": 2}, {"x": -5, "y": 10, "sigma_a": 1, "sigma_p": 2}]}"#,
//! )?;
//! let summary = scenario.simulate(&[Estimator::Circular, Estimator::AnchorAware])?;
//!
//! let rmse = |estimator| summary.figures(estimator).and_then(|figures| figures.rmse).unwrap();
//! assert!(rmse(Estimator::AnchorAware) < 0.6 * rmse(Estimator::Circular));
//! # Ok::<(), rssi_locate::simulate::ScenarioError>(())
//! ```

#[cfg(feature = "bench-hooks")]
#[doc(hidden)]
pub mod bench;
pub(crate) mod claims;
pub(crate) mod experiments;
pub(crate) mod format;
pub(crate) mod histogram;
mod infer;
pub(crate) mod lanes;
pub(crate) mod run;
pub(crate) mod scenario;
mod summary;
pub(crate) mod sweep;
pub(crate) mod tally;
pub(crate) mod trials;

#[cfg(test)]
mod tests;

pub use claims::Finding;
pub use experiments::{Experiment, Rerun};
pub use scenario::{Scenario, ScenarioError};
pub use summary::{Figures, Summary};
