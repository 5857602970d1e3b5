//! What the times and the tables of a whole log give away.

use super::combine::Packet;
use super::draft::{Draft, Placement};
use super::files::Files;
use super::problem::AssemblyProblem;
use crate::diagnostic::{Diagnostic, Outcome, Problem};
use crate::input::Source;
use crate::input::time::{Clock, SECOND};
use crate::log::Station;
use crate::statistics::median;

/// Times from different clocks must not be compared as if from one.
pub(super) fn check_clocks(draft: &mut Draft, files: Files) -> Outcome<()> {
    let of_truth = draft.truths.list.iter().filter_map(|report| Some((report.time?.clock(), report.source)));
    let route = draft.anchors.list.iter().filter(|_| draft.placement == Placement::Route);
    let others: Vec<_> =
        of_truth.chain(route.filter_map(|report| Some((report.time?.clock(), report.source)))).collect();
    let are_compared = |id: Option<u32>| !others.is_empty() || (id.is_none() && !draft.is_walk);
    let logs = || {
        draft
            .moments
            .iter()
            .filter(|moment| are_compared(moment.id))
            .filter_map(|moment| Some((moment.time?.clock(), moment.source)))
    };
    let first =
        |clock| logs().chain(others.iter().copied()).find(|entry| entry.0 == clock).map(|entry| entry.1);
    let name = |source: Source| files.name(source).to_owned();
    let [utc, wall, elapsed] = [Clock::Utc, Clock::Wall, Clock::Elapsed].map(first);
    let mut note = None;
    if let (Some(utc), Some(wall)) = (utc, wall) {
        match draft.offset_seen {
            Some(zone) => Err(AssemblyProblem::ZonesDiffer { other: name(utc), zone }.at(files.row(wall)))?,
            None => note = Some(AssemblyProblem::ZoneAssumed { other: name(utc) }.at(files.row(wall))),
        }
    } else if let (Some(elapsed), Some(dated)) = (elapsed, utc.or(wall)) {
        note = Some(AssemblyProblem::UndatedTimes { other: name(dated) }.at(files.row(elapsed)));
    }
    draft.notes.extend(note);
    Ok(())
}

/// An anchor whose whole log is shifted against those of the others, which agree.
pub(super) fn clock_off(draft: &Draft, stations: &[Station], window: Option<i64>) -> Option<Diagnostic> {
    let mut periods: Vec<Option<[f64; 2]>> = vec![None; draft.anchor_names.len()];
    for packet in &draft.packets {
        let time = draft.moments[packet.moment as usize].time?.seconds();
        let [first, last] = periods[stations[packet.station as usize].anchor].get_or_insert([time; 2]);
        (*first, *last) = (first.min(time), last.max(time));
    }
    let heard = || periods.iter().enumerate().filter_map(|(anchor, period)| Some((anchor, (*period)?)));
    let usual = [0, 1].map(|end| median(&mut heard().map(|(_, period)| period[end]).collect::<Vec<_>>()));
    let shifts = |period: [f64; 2]| [period[0] - usual[0], period[1] - usual[1]];
    let least = window.unwrap_or(0).max(5 * SECOND) as f64 / 1e6;
    let is_shifted =
        |[start, end]: [f64; 2]| start.abs() >= least && (start - end).abs() <= 0.2 * start.abs();
    let (anchor, [start, end]) =
        heard().map(|(anchor, period)| (anchor, shifts(period))).find(|entry| is_shifted(entry.1))?;
    let agreeing = heard()
        .filter(|&(_, period)| shifts(period).iter().all(|shift| shift.abs() <= 0.2 * start.abs()))
        .count();
    let (anchor, side) =
        (draft.anchor_names.get(anchor).to_owned(), if start > 0.0 { "after" } else { "before" });
    (agreeing >= 3 && 3 * agreeing >= 2 * heard().count() && usual[1] - usual[0] >= least).then(|| {
        Diagnostic::of(AssemblyProblem::ClockOff { anchor, seconds: (start + end).abs() / 2.0, side })
    })
}

/// Ids, and times with no date, may start again in each day's file.
#[derive(Default)]
pub(super) struct SharedFixes {
    count: usize,
    first: Option<(usize, [Source; 2])>,
}

impl SharedFixes {
    /// Looks at the packets of one fix, which are sorted by station.
    pub fn watch(&mut self, fix: usize, packets: &[Packet]) {
        let mut ends = packets
            .chunk_by(|a, b| a.station == b.station)
            .map(|group| [group[0].source, group[group.len() - 1].source]);
        if let Some(sources) = ends.find(|[first, last]| first.table != last.table) {
            self.count += 1;
            self.first.get_or_insert((fix, sources));
        }
    }

    pub fn warning<'a>(&self, id_of: impl Fn(usize) -> &'a str, files: Files) -> Option<Diagnostic> {
        let (fix, sources) = self.first?;
        let (example, tables) = (id_of(fix).to_owned(), sources.map(|source| files.name(source).to_owned()));
        Some(Diagnostic::of(AssemblyProblem::SharedFixes { fixes: self.count, example, tables }))
    }
}
