//! Finding a transmitter from readings along a walk. docs/finding.md describes the method.
//!
//! Readings become a `route` of a few dozen stretches. The `sampler` draws hypotheses, weighs them by
//! the `prior` and the `likelihood`, and leaves a cloud of positions to be judged.

mod filter;
mod hypothesis;
mod likelihood;
mod mixture;
mod outline;
mod prior;
mod route;
mod sampler;
mod settings;
mod transmitter;

pub use settings::FindSettings;

use crate::diagnostic::{Count, Diagnostic, Problem, SurveyError};
use crate::infer::{Located, Row, Status, Task};
use crate::log::Survey;
use crate::model::{InputError, Point};
use crate::parallel;
use route::RouteReading;

/// Transmitters to work on between two reports of progress.
const BATCH: usize = if cfg!(target_arch = "wasm32") { 4 } else { 256 };

#[derive(Debug, thiserror::Error, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
enum FindProblem {
    #[error(transparent)]
    BadSetting(InputError),
    #[error("left out {}: the position's stated error is far larger than the others'", Count(*.0, "reading"))]
    VaguePositions(usize),
    #[error(
        "the signal of {} hardly changes along the route. It may be noise, or come from far away: \
         cover more ground, towards where it is strongest",
        Count(*.0, "transmitter")
    )]
    NoSignal(usize),
    #[error(
        "two places fit {} about equally, as on the two sides of a straight road. \
         Readings from nearer to either will tell them apart",
        Count(*.0, "transmitter")
    )]
    TwoPlaces(usize),
    #[error("the transmitters' height is not used, since the readings have no heights")]
    UnusedHeight,
}

impl Problem for FindProblem {
    fn kind(&self) -> &'static str {
        self.into()
    }
}

impl Survey {
    /// Finds each transmitter of a walk, in which one receiver moved and logged its own position.
    /// It needs no model. `progress` is told the share of the work that is done.
    ///
    /// ```
    /// use rssi_locate::survey::{FindSettings, Grouping, Observation, Position, Status, SurveyBuilder};
    /// use rssi_locate::{PathLoss, Point};
    ///
    /// let (tag, mut builder) = (Point::new(70.0, 30.0), SurveyBuilder::new());
    /// for step in 0..33 {
    ///     let at = Point::new(f64::from(step % 11) * 12.0, f64::from(step / 11) * 50.0);
    ///     let rssi = PathLoss::default().rssi_at(at.distance(tag));
    ///     builder.observe(Observation::new("phone", rssi).of_tag("collar").heard_at(Position::metres(at.x, at.y)))?;
    /// }
    /// let found = builder.build(Grouping::Walk)?.find(&FindSettings::default(), &|_| ())?;
    ///
    /// assert_eq!(found.rows[0].location.status, Status::Ok);
    /// assert!(found.rows[0].location.position.unwrap().distance(tag) < 5.0);
    /// # Ok::<(), rssi_locate::survey::SurveyError>(())
    /// ```
    pub fn find(&self, settings: &FindSettings, progress: &dyn Fn(f64)) -> Result<Located, SurveyError> {
        settings.check().map_err(FindProblem::BadSetting)?;
        let find = |&fix: &usize| transmitter::find(&self.heard(fix, settings), *settings);
        let fixes = self.all_fixes();
        let mut rows = Vec::with_capacity(fixes.len());
        for batch in fixes.chunks(BATCH) {
            rows.extend(parallel::map(batch, find));
            progress(rows.len() as f64 / fixes.len() as f64);
        }
        self.mark_merged(&mut rows);
        let warnings = self.walk_warnings(&rows, settings);
        Ok(Located { rows, warnings, model: None, task: Task::Find, area: None, corrections: None })
    }

    /// The outline of the smallest region that holds, with 95 % probability, the transmitter in this
    /// `row` of [`find`](Self::find). Unlike the ellipse, it may be bent or in several parts.
    ///
    /// It is short segments in no order, which join into closed curves. There are none for a
    /// transmitter whose signal does not place it, or a row that does not exist.
    pub fn find_outline(&self, row: usize, settings: &FindSettings) -> Result<Vec<[Point; 2]>, SurveyError> {
        settings.check().map_err(FindProblem::BadSetting)?;
        let readings = if row < self.fixes().len() { self.heard(row, settings) } else { Vec::new() };
        Ok(transmitter::outline(&readings, *settings))
    }

    /// The usable readings of one transmitter.
    fn heard(&self, fix: usize, settings: &FindSettings) -> Vec<RouteReading> {
        let readings = self.readings_of(fix);
        let sigma_a = settings.sigma_a.unwrap_or_else(|| {
            let positions = readings.iter().map(|reading| self.station_of(reading).1);
            if self.frame().is_degrees() { route::GPS_SIGMA_M } else { route::grain(positions) }
        });
        let heard = readings.iter().map(|reading| {
            let (station, position) = self.station_of(reading);
            RouteReading {
                position,
                z: station.z,
                sigma_a: station.sigma_a.unwrap_or(sigma_a),
                rssi: reading.signal,
            }
        });
        let mut heard = heard.collect();
        route::drop_vague(&mut heard);
        heard
    }

    fn walk_warnings(&self, rows: &[Row], settings: &FindSettings) -> Vec<Diagnostic> {
        let count = |status| rows.iter().filter(|row| row.location.status == status).count();
        let unused = |(fix, row): (usize, &Row)| self.readings_of(fix).len() - row.location.anchors_used;
        let counted = |count: usize, problem: fn(usize) -> FindProblem| (count > 0).then(|| problem(count));
        let lacks_heights = self.stations().iter().all(|station| station.z.is_none());
        let problems = [
            counted(rows.iter().enumerate().map(unused).sum(), FindProblem::VaguePositions),
            counted(count(Status::NoSignal), FindProblem::NoSignal),
            counted(count(Status::MirrorAmbiguity), FindProblem::TwoPlaces),
            (settings.node_z.is_some() && lacks_heights).then_some(FindProblem::UnusedHeight),
        ];
        problems.into_iter().flatten().map(Diagnostic::of).collect()
    }
}
