//! Locating and tracking a whole survey: check it, correct the model from it, and solve each fix.

use crate::Estimator;
use crate::diagnostic::{Diagnostic, SurveyError};
use crate::infer::{Corrections, Located, Location, Locator, Row, Task};
use crate::learn::adapt::{adapt, unadapted};
use crate::log::Survey;
use crate::radio::{Model, Radio, Settings};
use crate::report::checks;
use crate::track::{TrackProblem, TrackSettings, batch};

impl Survey {
    /// The id and location of every fix, in the order of the readings, by the model's estimator.
    pub fn locate(&self, model: &Model) -> Vec<(&str, Location)> {
        let rows = self.locate_checked(model, &Settings::default(), &|_| ()).rows;
        rows.into_iter().enumerate().map(|(fix, row)| (self.fix_id(fix), row.location)).collect()
    }

    /// As [`locate`](Self::locate), with settings and warnings. `progress` gets the share that is done.
    pub fn locate_with(
        &self,
        model: &Model,
        settings: &Settings,
        progress: &dyn Fn(f64),
    ) -> Result<Located, SurveyError> {
        Ok(self.locate_checked(&model.clone().with_settings(settings)?, settings, progress))
    }

    fn locate_checked(&self, model: &Model, settings: &Settings, progress: &dyn Fn(f64)) -> Located {
        let (mut radio, fixes) = (Radio::for_survey(self, model), self.all_fixes());
        if radio.has_building() && model.anchors.is_empty() {
            // A typed model names a descent, which cannot make the most of rooms and walls.
            radio.model.estimator = settings.estimator.unwrap_or(Estimator::Posterior);
        }
        let (corrections, mut warnings) = self.prepare(&radio, settings, true);
        let mut rows = Locator::new(self, &radio, &corrections).rows(radio.model.estimator, &fixes, progress);
        warnings.extend(checks::mark_mismatch(self, &corrections, &mut rows));
        self.mark_merged(&mut rows);
        located(Task::Locate, radio, corrections, rows, warnings)
    }

    /// Follows each tag through time, and gives a position for each fix that has any readings.
    /// `progress` gets the share that is done. docs/tracking.md describes the method.
    ///
    /// A speed that was chosen from the log is among the warnings, with the kind `chosen-speed`.
    pub fn track(
        &self,
        model: &Model,
        settings: &Settings,
        track: &TrackSettings,
        progress: &dyn Fn(f64),
    ) -> Result<Located, SurveyError> {
        track.check()?;
        if self.is_walk() || self.fixes().iter().all(|fix| fix.time().is_none()) {
            return Err(TrackProblem::NoTimes.into());
        }
        let model = model.clone().with_settings(settings)?.with_estimator(Estimator::Posterior);
        let (fixes, speed) = (self.all_fixes(), track.speed_m_per_s);
        // Past readings cannot show that an anchor will never be heard.
        let radio =
            if track.causal { Radio::new(&self.site, &model) } else { Radio::for_survey(self, &model) };
        let (corrections, mut warnings) = self.prepare(&radio, settings, !track.causal);
        let mut tracked = match track.causal {
            true => batch::filtered(self, &radio, settings, speed, &fixes, progress),
            false => batch::smoothed(&Locator::new(self, &radio, &corrections), speed, &fixes, progress),
        };
        if !track.causal {
            warnings.extend(checks::mark_mismatch(self, &corrections, &mut tracked.rows));
        }
        self.mark_merged(&mut tracked.rows);
        let mut located = located(Task::Track, radio, corrections, tracked.rows, warnings);
        located.warnings.extend(tracked.speeds.note().filter(|_| speed.is_none()));
        Ok(located)
    }

    /// What is to be corrected before any fix is solved, and every warning up to then.
    fn prepare(&self, radio: &Radio, settings: &Settings, may_adapt: bool) -> (Corrections, Vec<Diagnostic>) {
        let mut warnings = checks::faulty_tables(self, radio);
        let (corrections, corrected) = match may_adapt && warnings.is_empty() {
            true => adapt(self, radio, settings, &self.all_fixes()),
            false => unadapted(self, radio, settings),
        };
        warnings.extend(
            corrected.into_iter().chain(checks::unused_map(radio)).chain(checks::assumptions(self, radio)),
        );
        (corrections, warnings)
    }
}

fn located(
    task: Task,
    radio: Radio,
    corrections: Corrections,
    rows: Vec<Row>,
    mut warnings: Vec<Diagnostic>,
) -> Located {
    warnings.extend(checks::statuses(&radio, &rows));
    let area = (radio.model.estimator == Estimator::Posterior).then_some(radio.area);
    Located { rows, warnings, task, area, corrections: Some(corrections), model: Some(radio.model) }
}
