//! Turning the rows of a table of readings, long or wide, into observations.

use super::hops::Hops;
use super::positions::{self, PositionColumns};
use super::table::{Axis, Number, Owner, Role, Row, Table, anchor_in};
use super::time_column::{Need, TimeColumn};
use super::{Conventions, InputProblem, Observation, Omission, Omissions};
use crate::diagnostic::{Diagnostic, Outcome, Problem, Spot};
use crate::model::limits::{self, Limit};

/// No receiver reports a signal-to-noise ratio outside this, in dB.
const POSSIBLE_SNR: std::ops::RangeInclusive<f64> = -40.0..=100.0;
const DISTANCE: Limit = Limit::new(0.0, 1e6, " m");

/// What the observations are wanted for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// Fixes as the table names them. If it names them by time, this much depends on the times.
    Fixes(Need),
    /// Fixes by tag and time, whatever ids the table has.
    Windows,
    /// As `Windows`, but the caller has a time for rows without one.
    Stream,
    /// One fix for each transmitter.
    Walk(Need),
    /// Pairs of distance and RSSI.
    Distances,
}

/// What names a row's fix.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Key {
    Id(usize),
    TagAndTime,
    Time,
    Tag,
    Nothing,
}

impl Key {
    /// What a fix is, for a message.
    pub fn describe(self) -> &'static str {
        match self {
            Self::Id(_) => "an id",
            Self::TagAndTime => "a tag at a time",
            Self::Time => "a time",
            Self::Tag => "a tag",
            Self::Nothing => "not named",
        }
    }
}

/// Which positions are to come from the readings' own rows.
#[derive(Clone, Copy, Default)]
pub(crate) struct Inline {
    pub anchors: bool,
    pub truth: bool,
}

/// A column of RSSI, and where the id of its anchor is.
struct Level {
    column: usize,
    anchor: AnchorId,
}

enum AnchorId {
    InColumn(usize),
    Fixed(String),
}

pub(crate) struct ReadingColumns {
    pub key: Key,
    pub time: Option<TimeColumn>,
    purpose: Purpose,
    tag: Option<usize>,
    levels: Vec<Level>,
    not_heard: Vec<f64>,
    anchor_position: Option<PositionColumns>,
    truth: Option<PositionColumns>,
    node_z: Option<usize>,
    snr: Option<usize>,
    distance: Option<usize>,
    hops: Hops,
    /// The number of the last row, counted on from earlier tables, which names the fix of a wide row.
    pub row_number: usize,
    made_id: String,
    warnings: Vec<Diagnostic>,
}

impl ReadingColumns {
    /// `is_listed` says whether the table of anchors has an id.
    pub fn of(
        table: &Table,
        purpose: Purpose,
        inline: Inline,
        conventions: &Conventions,
        is_listed: &dyn Fn(&str) -> bool,
    ) -> Outcome<Self> {
        let mut warnings = Vec::new();
        let levels = levels(table, purpose, is_listed, &mut warnings)?;
        let (fix, tag) = match purpose {
            Purpose::Fixes(_) => (table.column(Role::Fix), table.column(Role::Tag)),
            Purpose::Walk(_) => (None, table.column(Role::Tag).or(table.column(Role::Fix))),
            _ => (None, table.column(Role::Tag)),
        };
        let need = match purpose {
            Purpose::Fixes(_) if fix.is_some() => Need::Optional,
            Purpose::Fixes(need) | Purpose::Walk(need) => need,
            Purpose::Windows | Purpose::Stream => Need::Duration,
            Purpose::Distances => Need::Optional,
        };
        let time = TimeColumn::of(table, need, conventions);
        match purpose {
            Purpose::Windows if time.is_none() => Err(table.lacks("the time, which a time window needs"))?,
            Purpose::Walk(Need::Duration) if time.is_none() => {
                Err(table.lacks("the time, which a route needs"))?
            }
            _ => {}
        }
        let is_by_time = time.is_some() && !matches!(purpose, Purpose::Walk(_) | Purpose::Distances);
        let key = match (fix, tag) {
            (Some(column), _) => Key::Id(column),
            (None, Some(_)) if is_by_time => Key::TagAndTime,
            (None, None) if is_by_time => Key::Time,
            (None, Some(_)) => Key::Tag,
            (None, None) => Key::Nothing,
        };
        let position =
            |owner, is_wanted: bool| PositionColumns::of(table, owner, conventions).filter(|_| is_wanted);
        let (anchor_position, truth) =
            (position(Owner::Anchor, inline.anchors), position(Owner::Truth, inline.truth));
        if inline.anchors && anchor_position.is_none() {
            Err(table.lacks(positions::WANTED))?;
        }
        let is_long = table.has(Role::Rssi);
        if key == Key::Nothing && is_long && truth.is_none() && matches!(purpose, Purpose::Fixes(_)) {
            warnings.push(InputProblem::OneFix.at(Spot::file(&table.name)));
        }
        Ok(Self {
            key,
            time,
            purpose,
            tag,
            levels,
            not_heard: conventions.not_heard.clone(),
            anchor_position,
            truth,
            node_z: table.column(Role::Position(Owner::Truth, Axis::Z)),
            snr: table.column(Role::Snr).filter(|_| is_long),
            distance: table.column(Role::Distance).filter(|_| purpose == Purpose::Distances),
            hops: Hops::of(table),
            row_number: 0,
            made_id: String::new(),
            warnings,
        })
    }

    /// Passes a row's observations to `take`: one for a long table, and one for each anchor of a wide one.
    pub fn read(
        &mut self,
        table: &Table,
        row: &Row,
        omissions: &mut Omissions,
        take: &mut dyn FnMut(&Observation) -> Outcome<()>,
    ) -> Outcome<()> {
        self.row_number += 1;
        let tag = self.tag.map(|column| row.cell(column));
        let time = self.time.as_mut().map(|column| column.read(table, row)).transpose()?.flatten();
        let time_column = self.time.as_ref().map(|time| time.column);
        let empty_key = match self.key {
            Key::Id(column) => row.cell(column).is_empty().then_some(column),
            Key::TagAndTime | Key::Time => {
                time_column.filter(|_| time.is_none() && self.purpose != Purpose::Stream)
            }
            Key::Tag => self.tag.filter(|_| tag == Some("") && self.purpose != Purpose::Distances),
            Key::Nothing => None,
        };
        if let Some(column) = empty_key {
            omissions.add(Omission::NoFix, &|| table.spot(row, column));
            return Ok(());
        }
        if let Some(column) = self.hops.relayed(table, row, tag.unwrap_or_default()) {
            omissions.add(Omission::Relayed, &|| table.spot(row, column));
            return Ok(());
        }
        let position = |columns: &Option<PositionColumns>| {
            columns.as_ref().map(|columns| columns.read(table, row)).transpose()
        };
        let (anchor_position, truth) = (position(&self.anchor_position)?, position(&self.truth)?);
        if self.key == Key::Nothing {
            self.made_id = match truth {
                _ if matches!(self.purpose, Purpose::Walk(_)) => "1".to_owned(),
                _ if !table.has(Role::Rssi) => self.row_number.to_string(),
                Some(truth) if truth.columns[0] == truth.columns[1] => {
                    row.cell(truth.columns[0].into()).to_owned()
                }
                Some(truth) => truth.columns.map(|column| row.cell(column.into())).join(" "),
                None => "1".to_owned(),
            };
        }
        let snr = self.snr.and_then(|column| Number::parse(row.cell(column)).small());
        let mut observation = Observation {
            fix: match self.key {
                Key::Id(column) => Some(row.cell(column)),
                Key::Nothing => Some(&self.made_id),
                _ => None,
            },
            tag,
            time: time.map(|time| time.value),
            time_text: time_column
                .filter(|_| time.is_some_and(|time| time.is_number))
                .map(|column| row.cell(column)),
            snr: snr.filter(|snr| POSSIBLE_SNR.contains(snr)),
            anchor_position,
            truth,
            node_z: table.quantity(row, self.node_z, limits::COORDINATE)?,
            distance_m: table.quantity(row, self.distance, DISTANCE)?,
            ..Observation::default()
        };
        for level in &self.levels {
            let number = Number::parse(row.cell(level.column));
            observation.rssi = number.small().filter(|rssi| !self.not_heard.contains(rssi));
            if observation.rssi.is_none() {
                let reason =
                    if number == Number::Unreadable { Omission::UnreadableRssi } else { Omission::NotHeard };
                omissions.add(reason, &|| table.spot(row, level.column));
            }
            observation.source = table.source(row, level.column);
            observation.anchor = match &level.anchor {
                AnchorId::Fixed(id) => id,
                AnchorId::InColumn(column) => match row.cell(*column) {
                    "" => table.device.map_or("", |device| device.unnamed_anchor),
                    id => id,
                },
            };
            take(&observation)?;
        }
        Ok(())
    }

    /// The warnings about the rows that have been read so far.
    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        let of_times = self.time.iter().flat_map(|time| &time.warnings);
        self.warnings.iter().chain(of_times).chain(&self.hops.warning)
    }
}

fn levels(
    table: &Table,
    purpose: Purpose,
    is_listed: &dyn Fn(&str) -> bool,
    warnings: &mut Vec<Diagnostic>,
) -> Outcome<Vec<Level>> {
    let needs_anchor = !matches!(purpose, Purpose::Walk(_) | Purpose::Distances);
    if let Some(column) = table.column(Role::Rssi) {
        let anchor = match (table.column(Role::Anchor), &table.anchor_of_file) {
            (Some(id), _) => AnchorId::InColumn(id),
            (None, Some(id)) => AnchorId::Fixed(id.clone()),
            (None, None) if needs_anchor => Err(table.lacks("the anchor's id"))?,
            (None, None) => AnchorId::Fixed(String::new()),
        };
        return Ok(vec![Level { column, anchor }]);
    }
    let (mut levels, mut unlisted) = (Vec::new(), Vec::new());
    for (column, header) in table.columns.iter().enumerate().filter(|(_, column)| column.role == Role::Wide) {
        let id = [&header.name, anchor_in(&header.name)].into_iter().find(|id| is_listed(id));
        unlisted.extend(id.is_none().then_some(&header.name));
        levels.push(Level { column, anchor: AnchorId::Fixed(id.unwrap_or(&header.name).to_owned()) });
    }
    if unlisted.len() == levels.len() {
        Err(match table.column(Role::Snr) {
            Some(snr) => {
                InputProblem::SnrIsNotRssi(table.columns[snr].name.clone()).at(Spot::file(&table.name))
            }
            None if needs_anchor => table.lacks("RSSI, nor any that is named after an anchor"),
            None => table.lacks("RSSI"),
        })?;
    }
    if let Some(&first) = unlisted.first() {
        let problem = InputProblem::UnlistedColumns { count: unlisted.len(), first: first.clone() };
        warnings.push(problem.at(Spot::file(&table.name)));
    }
    Ok(levels)
}
