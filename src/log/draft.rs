//! A survey in the making: everything that has been read, not yet grouped or projected.

use super::combine::Packet;
use super::files::Files;
use super::reports::{Report, Reports};
use super::{MAX_ANCHORS, MAX_FIXES, MAX_READINGS};
use crate::diagnostic::{Diagnostic, Outcome, Problem, Quoted};
use crate::input::table::{Role, joined_id};
use crate::input::time::{Timestamp, Zone};
use crate::input::{InputProblem, Observation, Omission, Omissions, Position, Source};
use crate::site::names::Names;
use std::collections::HashMap;
use std::ops::Range;

/// What a run of observations shares: the fix or tag, and the time.
#[derive(Clone)]
pub(super) struct Moment {
    pub id: Option<u32>,
    pub tag: Option<u32>,
    pub time: Option<Timestamp>,
    /// Where in [`Draft::time_texts`] its time is, if that is a plain number.
    pub time_text: Range<u32>,
    pub node_z: Option<f64>,
    pub source: Source,
}

/// What a row of the truth is about.
#[derive(Clone, Default)]
pub(super) struct TruthKey {
    pub id: Option<String>,
    pub tag: Option<String>,
    pub time: Option<Timestamp>,
    pub time_text: Option<String>,
    /// With this, `time` is the start of an interval.
    pub stop: Option<Timestamp>,
}

/// Where the anchors' positions come from.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Placement {
    /// A list of anchors. A packet's station is its anchor.
    Listed,
    /// The observations. A packet's station is its report.
    #[default]
    Inline,
    /// A route, by each packet's time.
    Route,
    /// Nowhere: the observations have distances.
    Distances,
}

#[derive(Default)]
pub(super) struct Draft {
    pub placement: Placement,
    pub is_walk: bool,
    pub anchor_names: Names,
    /// The listed anchors, the observations' own positions, or the points of the route.
    pub anchors: Reports,
    /// For each listed anchor, how many microseconds its clock is ahead.
    pub clock_offsets: Vec<i64>,
    /// For each column of RSSI, the listed anchor of its last observation.
    pub latest_anchors: Vec<Option<usize>>,
    pub ids: Names,
    pub tags: Names,
    /// As [`Survey::name_of`](crate::survey::Survey::name_of), by the tag's id.
    pub tag_names: HashMap<String, String>,
    pub time_texts: String,
    pub moments: Vec<Moment>,
    pub packets: Vec<Packet>,
    /// With distances, that of each packet.
    pub distances: Vec<f64>,
    /// With distances, who was heard. A packet's station is an index into these.
    pub transmitters: Names,
    /// Each is about one of `truth_keys`, or with none of those, about a moment.
    pub truths: Reports,
    pub truth_keys: Vec<TruthKey>,
    /// The names of floors and rooms, as the tables spell them.
    pub labels: Names,
    /// Whether the truth is a track, to be interpolated at each fix's time.
    pub is_truth_a_track: bool,
    /// The first offset from UTC that any time was written with.
    pub offset_seen: Option<Zone>,
    pub omissions: Omissions,
    pub notes: Vec<Diagnostic>,
}

impl Draft {
    /// Lists an anchor, or adds a further report of its position. Returns its index.
    pub fn list_anchor(
        &mut self,
        name: &str,
        position: Position,
        time: Option<Timestamp>,
        source: Source,
        files: Files,
    ) -> Outcome<usize> {
        let subject = self.anchor_names.intern(name);
        check_limit(subject, MAX_ANCHORS, "anchors", source, files)?;
        self.placement = Placement::Listed;
        self.clock_offsets.resize(self.anchor_names.len(), 0);
        self.anchors.push(Report { subject, position, time, source }, files)?;
        Ok(subject)
    }

    pub fn add_truth(
        &mut self,
        key: TruthKey,
        position: Position,
        source: Source,
        files: Files,
    ) -> Outcome<()> {
        check_limit(self.truth_keys.len(), MAX_READINGS, "true positions", source, files)?;
        self.truths
            .push(Report { subject: self.truth_keys.len(), position, time: key.time, source }, files)?;
        self.truth_keys.push(key);
        Ok(())
    }

    pub fn observe(&mut self, observation: &Observation, files: Files) -> Outcome<()> {
        let source = observation.source;
        let listed = (self.placement == Placement::Listed).then(|| self.listed_anchor(observation)).flatten();
        let moment =
            self.moment(observation, listed.map_or(0, |anchor| self.clock_offsets[anchor]), files)?;
        if let Some(position) = observation.truth {
            let report = Report { subject: moment, position, time: None, source };
            if !self
                .truths
                .list
                .last()
                .is_some_and(|last| last.subject == moment && last.says_the_same(&report))
            {
                self.truths.push(report, files)?;
            }
        }
        let Some(rssi) = observation.rssi else { return Ok(()) };
        let station = match self.placement {
            Placement::Listed => listed,
            Placement::Inline => self.inline_station(observation, files)?,
            Placement::Route => Some(0),
            Placement::Distances => {
                let Some(distance) = observation.distance_m.filter(|&distance| distance > 0.0) else {
                    self.omissions.add(Omission::NoDistance, &|| files.cell_with(source, &[Role::Distance]));
                    return Ok(());
                };
                self.distances.push(distance);
                // With no positions, nothing says which of the two ids is the transmitter's.
                let ids = [observation.tag.unwrap_or_default(), observation.anchor];
                Some(self.transmitters.intern_device(&joined_id(ids.into_iter())))
            }
        };
        match station {
            Some(station) => {
                check_limit(self.packets.len(), MAX_READINGS, "readings", source, files)?;
                self.packets.push(Packet::of(observation, rssi, moment, station));
            }
            None => note_unknown_anchor(observation, &self.anchor_names, &mut self.omissions, files),
        }
        Ok(())
    }

    /// Gives the tag of the latest observation this name, unless it has one.
    pub fn name_latest_tag(&mut self, name: &str) {
        let tag = self.moments.last().and_then(|moment| moment.tag).map(|tag| self.tags.get(tag as usize));
        if let Some(tag) = tag.filter(|&tag| !name.is_empty() && !self.tag_names.contains_key(tag)) {
            self.tag_names.insert(tag.to_owned(), name.to_owned());
        }
    }

    /// A wide table has one anchor in each column, so the column's last is tried first.
    fn listed_anchor(&mut self, observation: &Observation) -> Option<usize> {
        let column = usize::from(observation.source.column);
        if self.latest_anchors.len() <= column {
            self.latest_anchors.resize(column + 1, None);
        }
        let latest = &mut self.latest_anchors[column];
        if latest.is_none_or(|anchor| self.anchor_names.get(anchor) != observation.anchor) {
            *latest = self.anchor_names.find(observation.anchor);
        }
        *latest
    }

    /// The index of the observation's moment, which is the last one or a new one.
    fn moment(&mut self, observation: &Observation, clock_offset: i64, files: Files) -> Outcome<usize> {
        let time = observation.time.map(|time| time.shifted(-clock_offset));
        let last = self.moments.last();
        let is_same =
            |index: Option<u32>, names: &Names, name| index.map(|index| names.get(index as usize)) == name;
        let same_id = last.filter(|last| is_same(last.id, &self.ids, observation.fix)).map(|last| last.id);
        let same_tag =
            last.filter(|last| is_same(last.tag, &self.tags, observation.tag)).map(|last| last.tag);
        if same_id.is_some() && same_tag.is_some() && last.is_some_and(|last| last.time == time) {
            return Ok(self.moments.len() - 1);
        }
        let source = observation.source;
        check_limit(self.moments.len(), MAX_READINGS, "rows", source, files)?;
        let id = same_id.unwrap_or_else(|| observation.fix.map(|id| self.ids.intern(id) as u32));
        let tag = same_tag.unwrap_or_else(|| observation.tag.map(|tag| self.tags.intern_device(tag) as u32));
        check_limit(
            self.ids.len().max(self.tags.len()).saturating_sub(1),
            MAX_FIXES,
            "fixes",
            source,
            files,
        )?;
        let start = self.time_texts.len() as u32;
        let is_named_by_time = id.is_none() && clock_offset == 0 && !self.is_walk;
        self.time_texts.extend(observation.time_text.filter(|text| is_named_by_time && text.len() < 64));
        let time_text = start..self.time_texts.len() as u32;
        self.moments.push(Moment { id, tag, time, time_text, node_z: observation.node_z, source });
        Ok(self.moments.len() - 1)
    }

    fn inline_station(&mut self, observation: &Observation, files: Files) -> Outcome<Option<usize>> {
        let name = if self.is_walk { RECEIVER } else { observation.anchor };
        if name.is_empty() {
            return Ok(None);
        }
        let (subject, source) = (self.anchor_names.intern_device(name), observation.source);
        check_limit(subject, MAX_ANCHORS, "anchors", source, files)?;
        let in_degrees = self.anchors.in_degrees();
        let position = observation.anchor_position.unwrap_or(Position { in_degrees, ..Position::default() });
        Ok(Some(self.anchors.push_if_new(Report { subject, position, time: None, source }, files)?))
    }
}

/// The one anchor of a walk.
pub(super) const RECEIVER: &str = "receiver";

/// Counts an observation whose anchor is not listed, and says why its id may not have matched.
pub(super) fn note_unknown_anchor(
    observation: &Observation,
    anchors: &Names,
    omissions: &mut Omissions,
    files: Files,
) {
    let (name, source) = (observation.anchor, observation.source);
    if name == "station" && files.table(source).is_some_and(|table| table.format.is_some()) {
        return omissions.add(Omission::StationNotListed, &|| files.row(source));
    }
    omissions.add(Omission::UnknownAnchor, &|| {
        let spot = files.cell_with(source, &[Role::Anchor]).holding(Quoted(name));
        match anchors.same_number(name) {
            Some(other) => {
                spot.and(format_args!(". Ids are text: has a spreadsheet changed {}?", Quoted(other)))
            }
            None => spot,
        }
    });
}

pub(super) fn check_limit(
    index: usize,
    limit: usize,
    what: &'static str,
    source: Source,
    files: Files,
) -> Outcome<()> {
    if index >= limit {
        Err(InputProblem::TooMany { limit, what }.at(files.file(source)))?;
    }
    Ok(())
}
