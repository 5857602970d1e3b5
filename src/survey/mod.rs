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

mod adapt;
pub(crate) mod assemble;
pub(crate) mod calibrate;
mod checks;
pub(crate) mod data;
#[cfg(all(feature = "web", target_arch = "wasm32"))]
pub(crate) mod explain;
pub(crate) mod find;
pub(crate) mod locate;
mod locating;
pub(crate) mod output;
pub(crate) mod radio;
pub(crate) mod sample;
pub(crate) mod score;
pub(crate) mod track;

pub use crate::diagnostic::{Diagnostic, Origin, Remedy, SurveyError};
pub use adapt::rough::Guess;
pub use assemble::*;
pub use calibrate::{Calibration, Evaluation, MethodScore};
pub use data::*;
pub use find::FindSettings;
pub use locate::{Located, Location, Row, Status, locate};
pub use output::Format;
pub use radio::{Model, Score, Settings};
pub use sample::sample_files;
pub use track::{StreamOptions, TrackSettings, TrackedFix, Tracker};
