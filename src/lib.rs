//! Locate a radio from RSSI readings to anchors whose own positions are uncertain, after
//! Kumar et al., [arXiv:1706.04347](https://arxiv.org/abs/1706.04347).
//!
//! Lengths are metres, powers dBm, and spreads of power dB.
//!
//! ```
//! use rssi_locate::{Anchor, Descent, Measurement, PathLoss, Point, StopReason, Weighting};
//!
//! let path_loss = PathLoss::default();
//! let heard = |x, y, sigma_a, rssi_dbm| {
//!     Measurement::new(Anchor::new(Point::new(x, y), sigma_a, 2.0)?, rssi_dbm, path_loss)
//! };
//! let measurements = [
//!     heard(0.0, 0.0, 1.0, -72.1)?,
//!     heard(30.0, 0.0, 1.0, -80.7)?,
//!     heard(10.0, 25.0, 5.0, -78.2)?,
//! ];
//! let report = Descent::default().solve(Weighting::AnchorAware, &measurements, Point::new(15.0, 15.0))?;
//!
//! assert_eq!(report.stop, StopReason::Converged);
//! assert!(report.position.distance(Point::new(10.0, 7.0)) < 0.2);
//! # Ok::<(), rssi_locate::InputError>(())
//! ```
//!
//! With default features off, the two descents and the bound need neither std nor a heap.

#![cfg_attr(not(feature = "std"), no_std)]

// Cargo also builds the cdylib for a hosted target, and that needs std's panic handler.
#[cfg(all(not(feature = "std"), any(unix, windows, target_family = "wasm")))]
extern crate std as _;

#[cfg(feature = "std")]
mod diagnostic;
#[cfg_attr(not(feature = "std"), allow(dead_code, reason = "it has helpers for the parts that need std"))]
mod estimate;
#[cfg(feature = "std")]
mod find;
#[cfg(feature = "std")]
mod infer;
#[cfg(feature = "std")]
mod input;
#[cfg(feature = "std")]
mod json;
#[cfg(feature = "std")]
mod learn;
#[cfg(feature = "std")]
mod live;
#[cfg(feature = "std")]
mod log;
#[cfg_attr(not(feature = "std"), allow(dead_code, reason = "it has helpers for the parts that need std"))]
mod model;
#[cfg(feature = "std")]
mod parallel;
#[cfg(feature = "std")]
mod radio;
#[cfg(feature = "std")]
mod report;
#[cfg(feature = "std")]
pub mod simulate;
#[cfg(feature = "std")]
mod site;
#[cfg(feature = "std")]
mod statistics;
#[cfg(feature = "std")]
pub mod survey;
#[cfg(feature = "std")]
mod track;
#[cfg(feature = "std")]
mod tuning;
#[cfg(feature = "std")]
mod utf16;
#[cfg(feature = "std")]
#[cfg_attr(not(all(feature = "web", target_arch = "wasm32")), allow(dead_code, reason = "the page calls it"))]
mod view;

#[cfg(feature = "std")]
pub use estimate::posterior;
pub use estimate::{Bound, Descent, Estimator, Report, StepRule, StopReason, Weighting};
pub use model::{Anchor, Covariance, Ellipse, InputError, Measurement, PathLoss, Point, Rect, rice_variance};

#[cfg(all(any(feature = "web-api", feature = "web-explore"), target_arch = "wasm32"))]
mod web;

#[cfg(all(test, target_arch = "wasm32"))]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);
