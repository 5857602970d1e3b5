//! Locating a whole survey: check it, correct the model from it, and solve each fix.

use crate::Estimator;
use crate::diagnostic::{Diagnostic, SurveyError};
use crate::infer::{Corrections, Located, Location, Locator, Task};
use crate::learn::adapt::{adapt, unadapted};
use crate::log::Survey;
use crate::radio::{Model, Radio, Settings};
use crate::report::checks;

impl Survey {
    /// The id and location of every fix, in the order of the readings, by the model's estimator.
    pub fn locate(&self, model: &Model) -> Vec<(&str, Location)> {
        let rows = self.locate_checked(model.clone(), &Settings::default(), &|_| ()).rows;
        rows.into_iter().enumerate().map(|(fix, row)| (self.fix_id(fix), row.location)).collect()
    }

    /// As [`locate`](Self::locate), with settings and warnings. `progress` gets the share that is done.
    pub fn locate_with(
        &self,
        model: &Model,
        settings: &Settings,
        progress: &dyn Fn(f64),
    ) -> Result<Located, SurveyError> {
        Ok(self.locate_checked(model.clone().with_settings(settings)?, settings, progress))
    }

    fn locate_checked(&self, model: Model, settings: &Settings, progress: &dyn Fn(f64)) -> Located {
        let (radio, fixes) = (Radio::new(self, &model), (0..self.fixes().len()).collect::<Vec<_>>());
        let (corrections, mut warnings) = prepare(&radio, settings);
        let locator = Locator { radio: &radio, corrections: &corrections, uses_own_z: true };
        let rows = locator.rows(model.estimator, &fixes, progress);
        warnings.extend(checks::statuses(&radio, &rows));
        let area = (model.estimator == Estimator::Posterior).then_some(radio.area);
        Located {
            rows,
            warnings,
            task: Task::Locate,
            area,
            corrections: Some(corrections),
            model: Some(model),
        }
    }
}

/// What is to be corrected before any fix of the survey is solved, and every warning up to then.
pub(crate) fn prepare(radio: &Radio, settings: &Settings) -> (Corrections, Vec<Diagnostic>) {
    let mut warnings = checks::faulty_tables(radio);
    let (corrections, corrected) = match warnings.is_empty() {
        true => adapt(radio, settings, &(0..radio.survey.fixes().len()).collect::<Vec<_>>()),
        false => unadapted(radio, settings),
    };
    warnings.extend(corrected.into_iter().chain(checks::unused_map(radio)).chain(checks::assumptions(radio)));
    (corrections, warnings)
}
