//! Building a survey from numbers.

use super::draft::{Draft, TruthKey};
use super::files::Files;
use super::finish::finish;
use super::problem::AssemblyProblem;
use super::{Grouping, ReadOptions};
use crate::diagnostic::{Outcome, SurveyError};
use crate::input::positions::HEIGHT;
use crate::input::time::Timestamp;
use crate::input::{Observation, Position, Source};
use crate::log::Survey;
use crate::model::limits::{self, Limit};

const SNR: Limit = Limit::new(-40.0, 100.0, " dB");

/// Collects anchors, observations and truth, in any order, and screens them as those of a file are.
///
/// ```
/// use rssi_locate::survey::{Grouping, Observation, Position, SurveyBuilder, Timestamp};
///
/// let mut builder = SurveyBuilder::new();
/// for (id, x, y, rssi) in [("A", 0.0, 0.0, -54.0), ("B", 30.0, 0.0, -69.0), ("C", 0.0, 40.0, -71.0)] {
///     builder.anchor(id, Position::metres(x, y).with_sigma_a(2.0))?;
///     builder.observe(Observation::new(id, rssi).of_tag("T").at_time(Timestamp::elapsed(x / 10.0)))?;
/// }
/// builder.truth("T", None, Position::metres(3.0, 4.0))?;
/// let survey = builder.build(Grouping::Window(10.0))?;
/// assert_eq!(survey.summary(), "3 anchors, 1 fix (1 with truth) and 3 readings, in metres");
/// # Ok::<(), rssi_locate::survey::SurveyError>(())
/// ```
#[derive(Default)]
pub struct SurveyBuilder {
    anchors: Vec<(String, Position)>,
    /// Each with its fix, tag and anchor, which it cannot borrow.
    observations: Vec<([Option<String>; 3], Observation<'static>)>,
    truths: Vec<(String, Option<Timestamp>, Position)>,
}

impl SurveyBuilder {
    /// A builder with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lists an anchor. If none is listed, each observation must say where its anchor was.
    pub fn anchor(&mut self, id: &str, position: Position) -> Result<(), SurveyError> {
        self.anchors.push((id.to_owned(), checked(position)?));
        Ok(())
    }

    /// Adds an observation.
    pub fn observe(&mut self, observation: Observation) -> Result<(), SurveyError> {
        let Observation { fix, tag, anchor, time, rssi, snr, anchor_position, .. } = observation;
        check(limits::POWER, "rssi_dbm", rssi)?;
        check(SNR, "snr_db", snr)?;
        let anchor_position = anchor_position.map(checked).transpose()?;
        let numbers = Observation { time, rssi, snr, anchor_position, ..Observation::default() };
        self.observations.push(([fix, tag, Some(anchor)].map(|id| id.map(str::to_owned)), numbers));
        Ok(())
    }

    /// Gives the true position of a fix, of a tag that stood still, or of a tag at a time.
    pub fn truth(
        &mut self,
        id: &str,
        time: Option<Timestamp>,
        position: Position,
    ) -> Result<(), SurveyError> {
        self.truths.push((id.to_owned(), time, checked(position)?));
        Ok(())
    }

    /// Groups the observations into fixes. In a diagnostic, a row is the number of an observation, an anchor or a truth.
    pub fn build(self, grouping: Grouping) -> Result<Survey, SurveyError> {
        let (mut draft, files) =
            (Draft { is_walk: grouping == Grouping::Walk, ..Draft::default() }, Files::default());
        let source = |line| Source { line, ..Source::default() };
        for ((id, position), line) in self.anchors.iter().zip(1..).filter(|_| grouping != Grouping::Walk) {
            draft.list_anchor(id, *position, None, source(line), files)?;
        }
        for (([fix, tag, anchor], numbers), line) in self.observations.iter().zip(1..) {
            let (fix, tag, anchor) = (fix.as_deref(), tag.as_deref(), anchor.as_deref().unwrap_or_default());
            // On a walk a fix is a transmitter, by whichever name it was given.
            let (fix, tag) = if draft.is_walk { (None, tag.or(fix)) } else { (fix, tag) };
            draft.observe(&Observation { fix, tag, anchor, source: source(line), ..*numbers }, files)?;
        }
        for ((id, time, position), line) in self.truths.into_iter().zip(1..) {
            let (id, tag) = if time.is_some() { (None, Some(id)) } else { (Some(id), None) };
            draft.add_truth(
                TruthKey { id, tag, time, ..TruthKey::default() },
                position,
                source(line),
                files,
            )?;
        }
        finish(draft, None, &ReadOptions { grouping, keep_positive: true, ..ReadOptions::default() }, files)
    }
}

fn check(limit: Limit, name: &'static str, value: Option<f64>) -> Outcome<()> {
    value.map(|value| limit.check(name, value)).transpose().map_err(AssemblyProblem::BadNumber)?;
    Ok(())
}

fn checked(position: Position) -> Outcome<Position> {
    for value in position.coordinates.into_iter().flatten() {
        check(limits::COORDINATE, "a coordinate", Some(value))?;
    }
    check(HEIGHT, "z", position.z)?;
    check(limits::SIGMA_A, "sigma_a", position.sigma_a)?;
    check(limits::SIGMA_P, "sigma_p", position.sigma_p)?;
    Ok(position)
}
