//! Reading each kind of table into a draft.

use super::draft::{Draft, Placement, TruthKey};
use super::files::Files;
use super::labels::LabelColumns;
use super::problem::AssemblyProblem;
use super::reports::Report;
use super::two_pairs::TwoPairs;
use super::{Grouping, Kind};
use crate::diagnostic::{Outcome, Problem, Progress, Spot};
use crate::input::identity::IdColumns;
use crate::input::positions::{self, PositionColumns};
use crate::input::readings::{Inline, Key, Purpose, ReadingColumns};
use crate::input::table::{Owner, Role, Row};
use crate::input::time::micros_of;
use crate::input::time_column::{Need, TimeColumn};
use crate::input::{Conventions, InputProblem, Observation, Omission, Table};
use crate::model::limits::Limit;

const CLOCK_OFFSET: Limit = Limit::new(-4e9, 4e9, " s");

/// What all the tables of a survey are read with.
pub(super) struct Loader<'a> {
    pub files: Files<'a>,
    pub conventions: Conventions,
    pub draft: &'a mut Draft,
}

impl Loader<'_> {
    fn positions(&self, table: &Table, owner: Owner) -> Outcome<PositionColumns> {
        Ok(PositionColumns::of(table, owner, &self.conventions)
            .ok_or_else(|| table.lacks(positions::WANTED))?)
    }

    fn take_warnings(&mut self, time: Option<TimeColumn>) {
        if let Some(time) = time {
            self.draft.offset_seen = self.draft.offset_seen.or(time.offset_seen);
            self.draft.notes.extend(time.warnings);
        }
    }

    /// Passes over the anchors that an earlier table lists.
    pub fn anchors(&mut self, table: &Table) -> Outcome<()> {
        let (labels, listed) = (LabelColumns::of(table, Owner::Anchor), self.draft.anchor_names.len());
        let mut ids = IdColumns::of(table, Role::Anchor).ok_or_else(|| table.lacks("the anchor's id"))?;
        let id = ids.first();
        let columns = self.positions(table, Owner::Anchor)?;
        let mut time = TimeColumn::of(table, Need::Optional, &self.conventions);
        let (mut notes, mut pairs, offset) =
            (Vec::new(), TwoPairs::default(), table.column(Role::ClockOffset));
        self.draft.placement = Placement::Listed;
        table.each_row(&mut notes, &|_| (), &mut |row, omissions| {
            let name = ids.read(row, &self.conventions.channels);
            if name.is_empty() {
                omissions.add(Omission::AnchorWithoutId, &|| table.spot(row, id));
                return Ok(());
            } else if self.draft.anchor_names.find(name).is_some_and(|anchor| anchor < listed) {
                return Ok(());
            }
            let position = labels.label(columns.read(table, row)?, row, &mut self.draft.labels);
            let source = table.source(row, id);
            if position.coordinates.is_none() {
                omissions.add(Omission::MissingPosition, &|| columns.gap(table, row));
            }
            let time =
                time.as_mut().map(|time| time.read(table, row)).transpose()?.flatten().map(|time| time.value);
            let subject = self.draft.list_anchor(name, position, time, source, self.files)?;
            if let Some(seconds) = table.quantity(row, offset, CLOCK_OFFSET)? {
                self.draft.clock_offsets[subject] = micros_of(seconds);
            }
            pairs.add(name, Report { subject, position, time, source }, columns.read_other(table, row));
            Ok(())
        })?;
        self.draft.notes.extend(notes.into_iter().chain(pairs.warning(self.files)));
        Ok(())
    }

    pub fn route(&mut self, table: &Table) -> Outcome<()> {
        let columns = self.positions(table, Owner::Anchor)?;
        let mut time = TimeColumn::of(table, Need::Duration, &self.conventions)
            .ok_or_else(|| table.lacks("the time"))?;
        let mut notes = Vec::new();
        self.draft.placement = Placement::Route;
        table.each_row(&mut notes, &|_| (), &mut |row, _| {
            let (position, source) = (columns.read(table, row)?, table.source(row, time.column));
            let report =
                Report { subject: 0, position, time: time.read(table, row)?.map(|time| time.value), source };
            self.draft.anchors.push(report, self.files).map(drop)
        })?;
        self.draft.notes.extend(notes);
        self.take_warnings(Some(time));
        Ok(())
    }

    /// Reads the tables of readings as one, and returns what names their fixes.
    pub fn readings(&mut self, purpose: Purpose, inline: Inline, progress: Progress) -> Outcome<Key> {
        let tables: Vec<&Table> = self.files.of_kind(Kind::Readings).collect();
        let mut first = None;
        for (number, table) in tables.iter().enumerate() {
            let progress = &|share| progress((number as f64 + share) / tables.len() as f64);
            let key = self.log(table, purpose, inline, progress)?;
            let (usual, this) = (first.get_or_insert(key).describe(), key.describe());
            if this != usual {
                let (first, name) = (tables[0].name.clone(), table.name.clone());
                Err(AssemblyProblem::KeysDiffer { first, usual, name, this }.at(Spot::file(&table.name)))?;
            }
        }
        Ok(first.ok_or(AssemblyProblem::NoReadings)?)
    }

    fn log(&mut self, table: &Table, purpose: Purpose, inline: Inline, progress: Progress) -> Outcome<Key> {
        let is_listed = &|id: &str| {
            self.draft.placement == Placement::Listed && self.draft.anchor_names.find(id).is_some()
        };
        let mut columns = ReadingColumns::of(table, purpose, inline, &self.conventions, is_listed)?;
        columns.row_number = self.draft.ids.len();
        let placed = PositionColumns::of(table, Owner::Anchor, &self.conventions)
            .filter(|_| inline.anchors && !self.draft.is_walk);
        let (mut notes, mut pairs) = (Vec::new(), TwoPairs::default());
        let name = table.name_column().filter(|_| self.draft.is_walk);
        let labels = [Owner::Anchor, Owner::Truth].map(|owner| LabelColumns::of(table, owner));
        let has_labels = labels.iter().any(|columns| !columns.is_empty());
        table.each_row(&mut notes, progress, &mut |row, omissions| {
            columns.read(table, row, omissions, &mut |observation| {
                if let (Some(placed), Some(position)) = (&placed, observation.anchor_position) {
                    let report = Report { subject: 0, position, time: None, source: observation.source };
                    pairs.add(observation.anchor, report, placed.read_other(table, row));
                }
                if has_labels {
                    let [anchor_position, truth] =
                        [(observation.anchor_position, labels[0]), (observation.truth, labels[1])].map(
                            |(position, columns)| Some(columns.label(position?, row, &mut self.draft.labels)),
                        );
                    self.draft
                        .observe(&Observation { anchor_position, truth, ..*observation }, self.files)?;
                } else {
                    self.draft.observe(observation, self.files)?;
                }
                name.into_iter().for_each(|column| self.draft.name_latest_tag(row.cell(column)));
                Ok(())
            })
        })?;
        // The channels are those of all the tables, so one word on them is enough.
        let kind = InputProblem::JoinedFrequencies(String::new()).kind();
        let is_told = self.draft.notes.iter().any(|note| note.kind() == kind);
        let doubts = columns.warnings().filter(|doubt| !is_told || doubt.kind() != kind);
        self.draft.notes.extend(doubts.cloned().chain(notes).chain(pairs.warning(self.files)));
        self.draft.offset_seen = self.draft.offset_seen.or(columns.time.and_then(|time| time.offset_seen));
        Ok(columns.key)
    }

    pub fn truth(&mut self, table: &Table, grouping: Grouping, has_intervals: bool) -> Outcome<()> {
        let (columns, labels) = (self.positions(table, Owner::Truth)?, LabelColumns::of(table, Owner::Truth));
        let (tag, mut id) = (table.column(Role::Tag), table.column(Role::Fix));
        let time_in = |role| {
            table.column(role).map(|column| TimeColumn::new(table, column, Need::Duration, &self.conventions))
        };
        let is_by_window = matches!(grouping, Grouping::Window(_))
            || (grouping == Grouping::ChosenWindow && self.draft.ids.len() == 0);
        let (mut start, mut stop) = match grouping {
            _ if has_intervals => (time_in(Role::Start), time_in(Role::Stop)),
            Grouping::Walk => (TimeColumn::of(table, Need::Optional, &self.conventions), None),
            _ if (is_by_window || table.is_track) && table.has(Role::Time) => (time_in(Role::Time), None),
            _ => (TimeColumn::of(table, Need::Identity, &self.conventions).filter(|_| id.is_none()), None),
        };
        id = id.filter(|_| start.is_none() || grouping == Grouping::Walk);
        let Some(key_column) =
            id.or(start.as_ref().map(|time| time.column)).or(tag).or(self.is_one_transmitter().then_some(0))
        else {
            Err(table.lacks("the fix, or a tag and a time"))?
        };
        if has_intervals && tag.is_none() && self.draft.tags.len() > 1 {
            Err(table.lacks("the tag, of which the readings have several"))?;
        }
        self.draft.is_truth_a_track = table.is_track;
        let mut tags = IdColumns::of(table, Role::Tag);
        let (mut notes, mut pairs) = (Vec::new(), TwoPairs::default());
        table.each_row(&mut notes, &|_| (), &mut |row, omissions| {
            let position = labels.label(columns.read(table, row)?, row, &mut self.draft.labels);
            let source = table.source(row, key_column);
            let channels = &self.conventions.channels;
            let tag = tags.as_mut().map(|tags| channels.tag(tags.read(row, channels)).to_owned());
            let mut key = TruthKey { id: id.map(|id| row.cell(id).to_owned()), tag, ..TruthKey::default() };
            if position.coordinates.is_none() {
                omissions.add(Omission::MissingTruth, &|| columns.gap(table, row));
            }
            if !read_times(&mut key, table, row, start.as_mut(), stop.as_mut())? && grouping != Grouping::Walk
            {
                omissions.add(Omission::NoFix, &|| table.spot(row, key_column));
                return Ok(());
            }
            pairs.add(
                row.cell(key_column),
                Report { subject: 0, position, time: None, source },
                columns.read_other(table, row),
            );
            self.draft.add_truth(key, position, source, self.files)
        })?;
        self.draft.notes.extend(notes.into_iter().chain(pairs.warning(self.files)));
        self.take_warnings(start);
        Ok(())
    }

    /// The truth of a walk with one transmitter need not name it.
    fn is_one_transmitter(&self) -> bool {
        self.draft.is_walk && self.draft.tags.len() <= 1
    }
}

/// Adds a row's times to its key, and returns whether it has those that its table has columns for.
fn read_times(
    key: &mut TruthKey,
    table: &Table,
    row: &Row,
    start: Option<&mut TimeColumn>,
    stop: Option<&mut TimeColumn>,
) -> Outcome<bool> {
    let Some(start) = start else { return Ok(true) };
    let time = start.read(table, row)?;
    key.time = time.map(|time| time.value);
    key.time_text = time.filter(|time| time.is_number).map(|_| row.cell(start.column).to_owned());
    if let Some(stop) = stop {
        let missing = |column| InputProblem::NotATime.at(table.spot(row, column));
        let began = key.time.ok_or_else(|| missing(start.column))?;
        let ended = stop.read(table, row)?.ok_or_else(|| missing(stop.column))?.value;
        if ended.micros() < began.micros() {
            Err(AssemblyProblem::StopBeforeStart.at(table.spot(row, stop.column)))?;
        }
        key.stop = Some(ended);
    }
    Ok(key.time.is_some())
}
