//! Making fixes from lines or observations as they arrive.

use super::anchor_table::AnchorTable;
use super::combine::{Combiner, Packet};
use super::group::{fix_time, timed_id};
use super::layout::{parse_filter, scope};
use super::levels::{Histogram, Screen};
use super::open_fixes::{ClosedFix, OpenFix, OpenFixes};
use super::problem::AssemblyProblem;
use super::{Kind, ReadOptions};
use crate::diagnostic::{Diagnostic, Outcome, Quoted, Spot};
use crate::input::lines::{Arrival, Choices, Lines, MAX_LINE_BYTES};
use crate::input::table::Role;
use crate::input::time::{Timestamp, micros_of};
use crate::input::{Observation, Omission, Omissions};
use crate::site::Site;
use std::sync::Arc;

/// Fixes against a table of anchors, in bounded memory. They are those that the whole log would give,
/// except that levels are screened by what has come so far.
pub(crate) struct Stream {
    lines: Lines,
    fixes: LiveFixes,
}

struct LiveFixes {
    name: String,
    anchors: AnchorTable,
    options: ReadOptions,
    window: Option<i64>,
    open: OpenFixes,
    levels: Histogram,
    combiner: Combiner,
    omissions: Omissions,
    late: usize,
}

impl Stream {
    /// A longer line is refused, so a caller need keep only one byte more of it.
    pub const MAX_LINE_BYTES: usize = MAX_LINE_BYTES;

    /// Without a window in `options`, each time is a fix. A fix stays open for `wait_s` after its window.
    /// `columns` are choices such as `Lvl=rssi`.
    pub fn new(
        name: &str,
        anchors: AnchorTable,
        options: &ReadOptions,
        columns: &[String],
        wait_s: f64,
    ) -> Outcome<Self> {
        let mut choices = Choices::default();
        let is_for_readings = |kind: Option<Kind>| kind.is_none_or(|kind| kind == Kind::Readings);
        for choice in columns {
            let (column, role) =
                choice.rsplit_once('=').ok_or(AssemblyProblem::BadChoice("ROLE, such as Lvl=rssi"))?;
            let (kind, column) = scope(column);
            let role = Role::named(&role.replace('_', "-"), Kind::Readings).filter(|_| is_for_readings(kind));
            choices.roles.extend(role.map(|role| (column.to_owned(), role)));
        }
        for text in &options.filters {
            let (column, filter) = parse_filter(text)?;
            let (kind, column) = scope(column);
            choices.filters.extend(is_for_readings(kind).then(|| (column.to_owned(), filter)));
        }
        let window = options.grouping.window()?;
        let fixes = LiveFixes {
            name: name.to_owned(),
            anchors,
            options: options.clone(),
            window,
            open: OpenFixes::new(window.unwrap_or(1000) + micros_of(wait_s.clamp(0.0, 1e9))),
            levels: Histogram::default(),
            combiner: Combiner::default(),
            omissions: Omissions::default(),
            late: 0,
        };
        Ok(Self { lines: Lines::new(name, options.conventions(), choices), fixes })
    }

    /// The site, to whose stations the readings refer.
    pub fn site(&self) -> &Arc<Site> {
        &self.fixes.anchors.site
    }

    /// Reads a line that came at `now`, which is also its time if it has none.
    /// An error is about this line alone, and the stream goes on.
    pub fn push_line(&mut self, line: &[u8], now: Timestamp) -> Outcome<()> {
        let names = &Arc::clone(&self.fixes.anchors.site).anchor_names;
        let take =
            &mut |observation: &Observation| self.fixes.add(observation, names.find(observation.anchor), now);
        self.lines.read(line, &mut Arrival { is_listed: &|id| names.find(id).is_some(), take })
    }

    /// Takes an observation that came at `now`, which is also its time if it has none.
    pub fn push(&mut self, observation: &Observation, now: Timestamp) {
        self.fixes.add(observation, self.site().anchor_names.find(observation.anchor), now);
    }

    /// Closes the fixes whose window and wait have passed by the caller's clock. Call it when no line is waiting.
    pub fn tick(&mut self, now: Timestamp) {
        self.fixes.open.close_due(Some(now));
    }

    /// Closes every fix, at the end of the input.
    pub fn finish(&mut self) {
        self.fixes.open.close_due(None);
    }

    /// The fixes that have closed since the last call.
    pub fn take_closed(&mut self) -> Vec<ClosedFix> {
        let fixes = &mut self.fixes;
        if fixes.open.closed.is_empty() {
            return Vec::new();
        }
        let screen = Screen::of(&fixes.levels, &fixes.options, false);
        std::mem::take(&mut fixes.open.closed).into_iter().map(|fix| fixes.combine(fix, &screen)).collect()
    }

    /// What was left out since the last call, with one warning for each reason, and each new doubt about the lines.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        let doubts = self.lines.take_doubts();
        doubts.into_iter().chain(self.lines.omissions.take()).chain(self.fixes.omissions.take()).collect()
    }

    /// How many packets in all came after their fix had closed.
    pub fn late(&self) -> usize {
        self.fixes.late
    }

    /// The format that was recognised, unless it is a plain table.
    pub fn format(&self) -> Option<&'static str> {
        self.lines.format
    }
}

impl LiveFixes {
    fn add(&mut self, observation: &Observation, anchor: Option<usize>, now: Timestamp) {
        let spot =
            || Spot::row(&self.name, observation.source.line as usize).holding(Quoted(observation.anchor));
        let offset = anchor
            .filter(|_| observation.time.is_some())
            .map_or(0, |anchor| self.anchors.clock_offsets[anchor]);
        let time = observation.time.unwrap_or(now).shifted(-offset);
        let written =
            observation.time_text.filter(|text| self.window.is_none() && offset == 0 && text.len() < 64);
        let rssi = observation.rssi.filter(|rssi| rssi.is_finite());
        if rssi.is_some() && anchor.is_none() {
            self.omissions.add(Omission::UnknownAnchor, &spot);
        }
        let packet = rssi.zip(anchor).map(|(rssi, anchor)| Packet::of(observation, rssi, 0, anchor));
        packet.inspect(|packet| self.levels.add(packet.rssi));
        let start = fix_time(time, self.window, written.is_some());
        if let Err(reason) = self.open.add(observation.tag, [start, time, now], written, packet) {
            self.late += usize::from(reason == Omission::Late);
            self.omissions.add(reason, &spot);
        }
    }

    fn combine(&mut self, fix: OpenFix, screen: &Screen) -> ClosedFix {
        let OpenFix { tag, start, written, mut packets, .. } = fix;
        let site = &self.anchors.site;
        let left_out = &mut |reason, packet: &Packet| {
            let anchor = Quoted(site.anchor_names.get(packet.station as usize));
            self.omissions
                .add(reason, &|| Spot::row(&self.name, packet.source.line as usize).holding(&anchor));
        };
        packets.retain_mut(|packet| {
            packet.screen(screen, &site.stations).map_err(|reason| left_out(reason, packet)).is_ok()
        });
        let mut readings = Vec::new();
        self.combiner.combine(&mut packets, screen, left_out, &mut readings);
        let id = timed_id(tag.as_deref(), &written.clone().unwrap_or_else(|| start.id()));
        let time_text = self.options.time_format.map(|format| format.spell(start)).or(written);
        ClosedFix {
            id,
            tag,
            time: start,
            time_text: time_text.unwrap_or_else(|| start.to_string()),
            readings,
        }
    }
}
