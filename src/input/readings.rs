//! Turning the rows of a table of readings, long or wide, into observations.

use super::cached::CachedScans;
use super::hops::Hops;
use super::identity::{Channels, IdColumns};
use super::positions::{self, PositionColumns};
use super::table::{Axis, Number, Owner, Role, Row, Table, ids_in, level};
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

/// A column of RSSI, and the ids that hold for all of it.
struct Level {
    column: usize,
    anchor: Option<String>,
    tag: Option<String>,
}

pub(crate) struct ReadingColumns {
    pub key: Key,
    pub time: Option<TimeColumn>,
    purpose: Purpose,
    tag: Option<IdColumns>,
    anchor: Option<IdColumns>,
    channels: Channels,
    cached: Option<CachedScans>,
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
        let tag = IdColumns::of(table, Role::Tag);
        let (fix, tag) = match purpose {
            Purpose::Fixes(_) => (table.column(Role::Fix), tag),
            Purpose::Walk(_) => (None, tag.or(IdColumns::of(table, Role::Fix))),
            _ => (None, tag),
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
        let key = match (fix, tag.is_some() || table.has_tags_as_headings) {
            (Some(column), _) => Key::Id(column),
            (None, true) if is_by_time => Key::TagAndTime,
            (None, false) if is_by_time => Key::Time,
            (None, true) => Key::Tag,
            (None, false) => Key::Nothing,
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
            anchor: IdColumns::of(table, Role::Anchor),
            channels: conventions.channels.clone(),
            cached: CachedScans::of(table),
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
        let tag_column = self.tag.as_ref().map(IdColumns::first);
        if let Some(column) = self.tag.as_ref().and_then(|tag| tag.frequency) {
            self.channels.watch(table, row, column);
        }
        let tag = self.tag.as_mut().map(|columns| columns.read(row, &self.channels));
        let anchor = match self.anchor.as_mut().map_or("", |columns| columns.read(row, &self.channels)) {
            "" => table.device.map_or("", |device| device.unnamed_anchor),
            id => id,
        };
        let time = self.time.as_mut().map(|column| column.read(table, row)).transpose()?.flatten();
        let time_column = self.time.as_ref().map(|time| time.column);
        let empty_key = match self.key {
            Key::Id(column) => row.cell(column).is_empty().then_some(column),
            Key::TagAndTime | Key::Time => {
                time_column.filter(|_| time.is_none() && self.purpose != Purpose::Stream)
            }
            Key::Tag => tag_column.filter(|_| tag == Some("") && self.purpose != Purpose::Distances),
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
        for Level { column, anchor: own_anchor, tag: own_tag } in &self.levels {
            let (column, number) = (*column, level(row.cell(*column)));
            if own_tag.is_some() && number == Number::Missing {
                continue;
            }
            observation.rssi = number.small().filter(|rssi| !self.not_heard.contains(rssi));
            if observation.rssi.is_none() {
                let reason =
                    if number == Number::Unreadable { Omission::UnreadableRssi } else { Omission::NotHeard };
                omissions.add(reason, &|| table.spot(row, column));
            }
            observation.source = table.source(row, column);
            observation.anchor = own_anchor.as_deref().unwrap_or(anchor);
            observation.tag = own_tag.as_deref().or(tag);
            match self.cached.as_mut().and_then(|cached| cached.repeated(row, &observation)) {
                Some(column) => omissions.add(Omission::CachedScan, &|| table.spot(row, column)),
                None => take(&observation)?,
            }
        }
        Ok(())
    }

    /// The warnings about the rows that have been read so far.
    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        let of_times = self.time.iter().flat_map(|time| &time.warnings);
        self.warnings.iter().chain(of_times).chain(&self.hops.warning).chain(&self.channels.warning)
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
        let anchor = table.anchor_of_file.clone().filter(|_| !table.has(Role::Anchor));
        if needs_anchor && anchor.is_none() && !table.has(Role::Anchor) {
            Err(table.lacks("the anchor's id"))?;
        }
        return Ok(vec![Level { column, anchor, tag: None }]);
    }
    if table.has_tags_as_headings {
        let level = |column: usize| {
            let tag = ids_in(&table.columns[column].name)[2].to_owned();
            Level { column, anchor: table.anchor_of_file.clone(), tag: Some(tag) }
        };
        return Ok(table.columns_with(Role::Wide).map(level).collect());
    }
    let (mut levels, mut unlisted) = (Vec::new(), Vec::new());
    for (column, header) in table.columns.iter().enumerate().filter(|(_, column)| column.role == Role::Wide) {
        let id = ids_in(&header.name).into_iter().find(|id| is_listed(id));
        unlisted.extend(id.is_none().then_some(&header.name));
        levels.push(Level { column, anchor: Some(id.unwrap_or(&header.name).to_owned()), tag: None });
    }
    if unlisted.len() == levels.len() {
        Err(match table.snr_column() {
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
