//! Getting a model from a survey.

use crate::diagnostic::SurveyError;
use crate::learn::adapt::rough::{self, Guess};
use crate::learn::calibrate::{Calibration, calibrate, causes, from_distances};
use crate::log::Survey;
use crate::radio::{Model, Radio, Settings};
use crate::report::checks;

impl Survey {
    /// Fits a model to the fixes that have truth, and picks its estimator on held-out ones.
    /// `sigma_a` is the error in metres, on each axis, of anchors whose table gives none.
    pub fn calibrate(&self, sigma_a: f64) -> Result<Model, SurveyError> {
        Ok(self.calibrate_with(&Settings { sigma_a: Some(sigma_a), ..Default::default() }, &|_| ())?.model)
    }

    /// As [`calibrate`](Self::calibrate), with settings and warnings. `progress` gets the share that is done.
    pub fn calibrate_with(
        &self,
        settings: &Settings,
        progress: &dyn Fn(f64),
    ) -> Result<Calibration, SurveyError> {
        if self.has_only_distances() {
            return from_distances(self, settings);
        }
        let mut calibration = calibrate(self, &causes::fixes_with_truth(self)?, settings, progress)?;
        calibration
            .warnings
            .extend(checks::assumptions(self, &Radio::without_map(&self.site, &calibration.model)));
        Ok(calibration)
    }

    /// A rough model with no truth: the numbers that `guess` lacks are estimated from the readings.
    pub fn guess_model(&self, guess: &Guess, settings: &Settings) -> Result<Calibration, SurveyError> {
        let (model, warnings) = rough::estimate(self, guess, settings)?;
        Ok(Calibration::untested(model, warnings))
    }
}
