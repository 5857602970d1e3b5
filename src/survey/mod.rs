//! Calibrating from real readings, and locating real nodes. docs/surveys.md describes the tables.
//!
//! ```
//! use rssi_locate::survey::{Model, Status, Survey};
//!
//! let anchors = "anchor,x,y\nA,0,0\nB,30,0\nC,0,40\n";
//! let readings = "fix,A,B,C\nnear A,-53.98,-68.72,-71.16\nnear B,-68.72,-53.98,-73.06\nlost,-67.96,-67.96,-67.96\n";
//! let truth = "fix,x,y\nnear A,3,4\nnear B,27,4\n";
//! let survey = Survey::from_tables(anchors, readings, Some(truth.as_bytes()))?;
//!
//! let model = Model::from_json(survey.calibrate(0.1)?.to_json())?;
//! let (fix, location) = survey.locate(&model).pop().unwrap();
//!
//! assert_eq!((fix, location.status), ("lost", Status::Ok));
//! assert!(location.position.unwrap().distance(rssi_locate::Point::new(15.0, 20.0)) < 0.1);
//! # Ok::<(), rssi_locate::survey::SurveyError>(())
//! ```

mod baselines;
mod calibrating;
pub(crate) mod evaluate;
#[cfg(all(feature = "web", target_arch = "wasm32"))]
pub(crate) mod explain;
mod held_out;
mod locating;
pub(crate) mod sample;

pub use crate::diagnostic::{Diagnostic, Origin, Remedy, SurveyError};
pub use crate::find::FindSettings;
pub use crate::infer::{Located, Location, Row, Status, locate};
pub use crate::learn::{adapt::rough::Guess, calibrate::Calibration};
pub use crate::live::{StreamOptions, TrackedFix, Tracker};
pub use crate::log::*;
pub use crate::radio::{Model, Score, Settings};
pub use crate::report::{Format, PlaceScore};
pub use crate::track::TrackSettings;
pub use evaluate::{Evaluation, MethodScore};
pub use sample::sample_files;
