//! The steps from a draft to a survey, in their order.

use super::combine::{Combiner, Packet, drop_byte_codes};
use super::draft::{Draft, Placement};
use super::files::Files;
use super::group::{Fixes, Rule, merge_checksum_ids};
use super::intervals::Intervals;
use super::levels::{Histogram, Screen};
use super::problem::AssemblyProblem;
use super::stations::Places;
use super::warnings::SharedFixes;
use super::{
    Grouping, Kind, ReadOptions, building, coordinates, distances, merged, route, stale, stations, truth,
    warnings, window,
};
use crate::diagnostic::{Diagnostic, Outcome, Problem, Quoted, Spot};
use crate::input::time::{Clock, DAY};
use crate::log::{Reading, Station, Survey};
use crate::model::limits::MIN_ANCHORS;
use crate::site::drawing::Drawing;
use crate::site::{Site, building::Building, frame::Frame};
use std::sync::Arc;

pub(super) fn finish(
    mut draft: Draft,
    drawing: Option<&Drawing>,
    options: &ReadOptions,
    files: Files,
) -> Outcome<Survey> {
    let (frame, building, mut stations) = place_anchors(&mut draft, drawing, options, files)?;
    let mut levels = Histogram::default();
    draft.packets.iter().for_each(|packet| levels.add(packet.rssi));
    let screen =
        Screen::of(&levels, options, files.of_kind(Kind::Readings).any(|table| table.has_own_scale()));
    if screen.sign < 0.0 {
        draft.notes.push(AssemblyProblem::PositiveRssi.at(files.readings()));
    } else if screen.has_bytes {
        draft.notes.push(AssemblyProblem::UnsignedRssi.at(files.readings()));
    }
    let has_distances = draft.placement == Placement::Distances;
    let ranged = if has_distances { distances::ranged(&mut draft, &screen, files) } else { Vec::new() };
    screen_packets(&mut draft, &screen, &stations, files);

    merge_checksum_ids(&mut draft, files);
    let rule = choose_rule(&mut draft, options.grouping, &stations, files)?;
    let window = if let Rule::Window(window) = rule { Some(window) } else { None };
    let mut fixes = Fixes::of(&mut draft, &rule, files)?;
    let reports = truth::attach(&mut draft, &mut fixes, &rule, (&frame, &stations), files)?;
    draft.notes.extend(building::place_truth(&draft, (&mut fixes.list, &reports), &building, files));
    let mut notes: Vec<Diagnostic> = merged::in_fixes(&draft, &mut fixes, &stations, files);
    let is_log = fixes.are_named_by_time();
    notes.extend(warnings::clock_off(&draft, &stations, window).filter(|_| is_log));

    let mut readings = combine_fixes(&mut draft, &mut fixes, &mut stations, &frame, &screen, files);
    let is_kept = |&(level, _): &(f64, usize)| {
        !Screen::is_byte_code(level)
            || !screen.doubts_byte_codes()
            || readings.iter().any(|reading| reading.rssi < screen.weakest)
    };
    if let Some((level, times)) = screen.likely_sentinel(&levels).filter(is_kept) {
        notes
            .push(AssemblyProblem::LikelySentinel { value: level * screen.sign, times }.at(files.readings()));
    }
    let thin = fixes.list.iter().filter(|fix| fix.readings.len() < MIN_ANCHORS).count();
    if 2 * thin > fixes.list.len()
        && !readings.is_empty()
        && matches!(rule, Rule::AsTable | Rule::Window(_))
        && fixes.list[0].time.is_some()
    {
        let longer = window::choose(&draft, &stations).filter(|&chosen| Some(chosen) > window);
        notes.push(Diagnostic::of(longer.map_or(AssemblyProblem::ThinFixes, |chosen| {
            AssemblyProblem::WindowNeeded(chosen as f64 / 1e6)
        })));
    }
    let notes: Vec<Diagnostic> = draft.notes.drain(..).chain(draft.omissions.take()).chain(notes).collect();
    if readings.is_empty() && ranged.is_empty() {
        let causes = notes.iter().map(|note| format!("\n{note}")).collect();
        Err(AssemblyProblem::NothingUsable(causes, notes.iter().rev().find_map(Diagnostic::remedy))
            .at(files.readings()))?;
    }
    if draft.placement != Placement::Listed {
        keep_used(&mut stations, &mut readings);
    }
    Ok(Survey {
        site: Arc::new(Site {
            frame,
            anchor_names: draft.anchor_names,
            stations,
            building,
            ..Site::default()
        }),
        fix_names: fixes.names,
        tags: draft.tags,
        tag_names: draft.tag_names,
        is_log,
        is_walk: draft.is_walk,
        window_s: window.map(|window| window as f64 / 1e6),
        ranged,
        fixes: fixes.list,
        packets: readings.iter().map(|reading| reading.packets as usize).sum(),
        readings,
        time_format: options.time_format,
        was_negated: screen.sign < 0.0,
        notes,
    })
}

/// The frame, the building, and the stations that the packets then refer to.
pub(super) fn place_anchors(
    draft: &mut Draft,
    drawing: Option<&Drawing>,
    options: &ReadOptions,
    files: Files,
) -> Outcome<(Frame, Building, Vec<Station>)> {
    warnings::check_clocks(draft, files)?;
    let drawing = drawing.filter(|_| draft.placement != Placement::Distances);
    drawing
        .map(|drawing| drawing.check_units(building::is_in_degrees(drawing, options.units)))
        .transpose()?;
    let frame = coordinates::choose_frame(draft, options.units, files)?;
    let building = building::assemble(draft, drawing, (&frame, options.units), files)?;
    let stations = match draft.placement {
        Placement::Listed => stations::of_listed(draft, &frame, files)?,
        Placement::Inline => stations::of_inline(draft, &frame),
        Placement::Route => route::place_packets(draft, &frame, files),
        Placement::Distances => Vec::new(),
    };
    Ok((frame, building, stations))
}

fn spot_of(packet: &Packet, written: f64, anchor: &str, files: Files) -> Spot {
    files.cell(packet.source).holding(format_args!("{written} from {}", Quoted(anchor)))
}

/// Gives each packet its level, and drops those that have none or whose anchor is nowhere.
fn screen_packets(draft: &mut Draft, screen: &Screen, stations: &[Station], files: Files) {
    draft.packets.retain_mut(|packet| {
        let anchor = draft.anchor_names.get(stations[packet.station as usize].anchor);
        let outcome = packet.screen(screen, stations);
        outcome
            .map_err(|reason| draft.omissions.add(reason, &|| spot_of(packet, packet.rssi, anchor, files)))
            .is_ok()
    });
}

fn choose_rule(draft: &mut Draft, grouping: Grouping, stations: &[Station], files: Files) -> Outcome<Rule> {
    let window = grouping.window()?;
    if let Some(intervals) = Intervals::of(draft, files)? {
        if window.is_some() {
            draft.notes.push(AssemblyProblem::WindowUnused.at(files.file(draft.truths.list[0].source)));
        }
        return Ok(Rule::Intervals(intervals));
    }
    Ok(match grouping {
        Grouping::Walk => Rule::Walk,
        Grouping::ChosenWindow if draft.ids.len() == 0 => {
            window::choose(draft, stations).map_or(Rule::AsTable, Rule::Window)
        }
        _ => window.map_or(Rule::AsTable, Rule::Window),
    })
}

/// The readings of all fixes, each of which is told which are its own.
fn combine_fixes(
    draft: &mut Draft,
    fixes: &mut Fixes,
    stations: &mut Vec<Station>,
    frame: &Frame,
    screen: &Screen,
    files: Files,
) -> Vec<Reading> {
    let moves =
        draft.placement == Placement::Inline && !draft.is_walk && stations.len() > draft.anchor_names.len();
    let mut places = moves.then(|| Places::new(stations, frame));
    let (mut combiner, mut shared) = (Combiner::default(), SharedFixes::default());
    let (mut readings, mut packets) = (Vec::new(), Vec::new());
    let (order, ends) = order_by_fix(&draft.packets, fixes);
    for (index, fix) in fixes.list.iter_mut().enumerate() {
        packets.clear();
        packets
            .extend(order[ends[index]..ends[index + 1]].iter().map(|&packet| draft.packets[packet as usize]));
        if let Some(places) = &mut places {
            places.merge(&mut packets, stations);
        }
        let left_out = &mut |reason, packet: &Packet| {
            let anchor = draft.anchor_names.get(stations[packet.station as usize].anchor);
            draft.omissions.add(reason, &|| spot_of(packet, packet.rssi * screen.sign, anchor, files));
        };
        let start = readings.len();
        if draft.is_walk {
            drop_byte_codes(&mut packets, screen, left_out);
            sort_by_time(&mut packets, &draft.moments);
            stale::drop_repeats(&mut packets, left_out);
            readings.extend(packets.iter().map(Packet::reading));
        } else {
            combiner.combine(&mut packets, screen, left_out, &mut readings);
            if fix.time.is_none_or(|time| time.clock() == Clock::Elapsed) {
                shared.watch(index, &packets);
            }
        }
        fix.readings = start..readings.len();
    }
    draft.notes.extend(shared.warning(|fix| fixes.names.get(fix), files));
    readings
}

/// The indices of the packets, fix by fix, and where each fix's start. A counting sort keeps this linear.
fn order_by_fix(packets: &[Packet], fixes: &Fixes) -> (Vec<u32>, Vec<usize>) {
    let in_fixes = || {
        packets
            .iter()
            .zip(0..)
            .filter_map(|(packet, index)| Some((fixes.of_moment[packet.moment as usize]? as usize, index)))
    };
    let mut starts = vec![0; fixes.list.len() + 1];
    in_fixes().for_each(|(fix, _)| starts[fix + 1] += 1);
    for index in 1..starts.len() {
        starts[index] += starts[index - 1];
    }
    let (mut order, mut next) = (vec![0; packets.len()], starts.clone());
    for (fix, index) in in_fixes() {
        order[next[fix]] = index;
        next[fix] += 1;
    }
    (order, starts)
}

/// Times with no date count only within their file, and not at all if they pass midnight.
fn sort_by_time(packets: &mut [Packet], moments: &[super::draft::Moment]) {
    let key = |packet: &Packet| {
        let time = moments[packet.moment as usize].time?;
        Some((if time.clock() == Clock::Elapsed { packet.source.table } else { 0 }, time.micros()))
    };
    let is_undated = |packet: &Packet| {
        moments[packet.moment as usize].time.is_some_and(|time| time.clock() == Clock::Elapsed)
    };
    let passes_midnight = |pair: &[Packet]| {
        let times = key(&pair[0]).zip(key(&pair[1])).filter(|_| is_undated(&pair[0]));
        times.is_some_and(|(a, b)| a.0 == b.0 && (DAY / 2..DAY).contains(&(a.1 - b.1)) && a.1 < DAY)
    };
    if packets.iter().all(|packet| key(packet).is_some()) && !packets.windows(2).any(passes_midnight) {
        packets.sort_by_key(key);
    }
}

/// Drops the stations that no reading refers to.
fn keep_used(stations: &mut Vec<Station>, readings: &mut [Reading]) {
    let mut new_index = vec![None; stations.len()];
    readings.iter().for_each(|reading| new_index[reading.station as usize] = Some(0));
    new_index.iter_mut().flatten().zip(0..).for_each(|(index, count)| *index = count);
    readings
        .iter_mut()
        .for_each(|reading| reading.station = new_index[reading.station as usize].unwrap_or(0));
    let mut is_used = new_index.iter().map(Option::is_some);
    stations.retain(|_| is_used.next().unwrap_or(false));
}
