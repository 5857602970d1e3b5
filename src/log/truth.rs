//! Giving each fix its true position.

use super::carrier;
use super::draft::{Draft, TruthKey};
use super::files::Files;
use super::group::{Fixes, Rule, fix_time, timed_id};
use super::problem::AssemblyProblem;
use super::reports::Report;
use super::route::Route;
use crate::diagnostic::{Outcome, Problem, Quoted};
use crate::input::Omission;
use crate::input::time::Timestamp;
use crate::log::Station;
use crate::site::frame::Frame;
use crate::site::names::Names;

/// Returns the index of each fix's latest report, unless the truth is a track.
pub(super) fn attach(
    draft: &mut Draft,
    fixes: &mut Fixes,
    rule: &Rule,
    (frame, stations): (&Frame, &[Station]),
    files: Files,
) -> Outcome<Vec<Option<usize>>> {
    if draft.is_truth_a_track {
        return attach_track(draft, fixes, (frame, stations), files).map(|()| Vec::new());
    }
    let mut fixes_of_tag = vec![Vec::new(); draft.tags.len()];
    for (index, fix) in fixes.list.iter().enumerate() {
        fix.tag.into_iter().for_each(|tag| fixes_of_tag[tag].push(index));
    }
    // For each fix, its latest report and how many different ones it has had.
    let mut seen: Vec<Option<(&Report, u32)>> = vec![None; fixes.list.len()];
    let mut varying = 0;
    let mut reports = vec![None; fixes.list.len()];
    for (number, report) in draft.truths.list.iter().enumerate() {
        let key = draft.truth_keys.get(report.subject);
        let (fix, name) = match key {
            Some(key) => find(key, fixes, rule, &draft.tags),
            None => (fixes.of_moment[report.subject].map(|fix| fix as usize), String::new()),
        };
        // A row that names only a tag is the truth for all of its fixes.
        let of_tag = || key.and(draft.tags.find(&name)).map_or(&[][..], |tag| &fixes_of_tag[tag]);
        let matches = if fix.is_some() { fix.as_slice() } else { of_tag() };
        if matches.is_empty() && key.is_some() {
            draft
                .omissions
                .add(Omission::UnmatchedTruth, &|| files.cell(report.source).holding(Quoted(&name)));
        }
        let Some(point) = report.position.coordinates.map(|pair| frame.project(pair)) else { continue };
        let may_vary =
            key.is_none_or(|key| key.time.is_some() && matches!(rule, Rule::Window(_) | Rule::Walk));
        for &index in matches {
            let count = match seen[index] {
                None => 1,
                Some((latest, _)) if latest.says_the_same(report) => continue,
                Some((_, count)) if may_vary => count + 1,
                Some((latest, _)) => Err(AssemblyProblem::ListedTwice(name.clone())
                    .at(files.two_rows(latest.source, report.source)))?,
            };
            (seen[index], reports[index]) = (Some((report, count)), Some(number));
            varying += usize::from(count == 2);
            let fix = &mut fixes.list[index];
            let mean = fix.truth.unwrap_or(point);
            fix.truth = Some(mean.moved(mean.to(point) * (1.0 / f64::from(count))));
            (fix.truth_line, fix.z) = (report.source.line as usize, report.position.z.or(fix.z));
        }
    }
    if varying > 0 {
        draft.notes.push(AssemblyProblem::TruthVaries(varying).at(files.file(draft.truths.list[0].source)));
    }
    Ok(reports)
}

/// The fix that a row of the truth is about, and the id that such a fix would have.
fn find(key: &TruthKey, fixes: &Fixes, rule: &Rule, tags: &Names) -> (Option<usize>, String) {
    let tag = match &key.tag {
        Some(tag) => tags.find(tag),
        None => (tags.len() == 1).then_some(0),
    };
    let tag_name = tag.map(|tag| tags.get(tag)).or(key.tag.as_deref().filter(|_| tags.len() > 0));
    let window = if let &Rule::Window(window) = rule { Some(window) } else { None };
    let name = match (rule, &key.id, key.time) {
        (Rule::Walk, id, _) => {
            let only = (fixes.names.len() == 1).then(|| fixes.names.get(0));
            key.tag
                .as_deref()
                .filter(|_| tags.len() > 0)
                .or(id.as_deref().filter(|_| tags.len() > 0))
                .or(only)
                .unwrap_or_default()
                .to_owned()
        }
        (_, None, Some(time)) => {
            let written = key.time_text.as_ref().filter(|_| matches!(rule, Rule::AsTable));
            let time = if key.stop.is_some() { time } else { fix_time(time, window, written.is_some()) };
            if let Some(fix) = fixes.at_time(tag, time).filter(|_| tag.is_some() || tags.len() == 0) {
                return (Some(fix), fixes.names.get(fix).to_owned());
            }
            timed_id(tag_name, &written.cloned().unwrap_or_else(|| time.id()))
        }
        (_, id, _) => id.as_deref().or(tag_name).unwrap_or_default().to_owned(),
    };
    (fixes.names.find(&name), name)
}

/// Each fix is where the track was at the mean time of its packets.
fn attach_track(
    draft: &mut Draft,
    fixes: &mut Fixes,
    (frame, stations): (&Frame, &[Station]),
    files: Files,
) -> Outcome<()> {
    let mut of_tag = vec![Vec::new(); draft.tags.len().max(1)];
    for report in &draft.truths.list {
        let named = draft.truth_keys[report.subject].tag.as_ref().and_then(|tag| draft.tags.find(tag));
        named.or((of_tag.len() == 1).then_some(0)).into_iter().for_each(|tag| of_tag[tag].push(report));
    }
    let Some(first) = draft.truths.list.first() else { return Ok(()) };
    if of_tag.iter().all(Vec::is_empty) {
        let (route, file) = (Route::of(draft.truths.list.iter(), frame), files.file(first.source));
        let Some(tag) = carrier::of(&route, draft, stations) else {
            Err(AssemblyProblem::WhoseTrack(draft.tags.len()).at(file))?
        };
        draft.notes.push(AssemblyProblem::TrackOfTag(draft.tags.get(tag).to_owned()).at(file));
        of_tag[tag].extend(&draft.truths.list);
    }
    let routes: Vec<Route> =
        of_tag.into_iter().map(|reports| Route::of(reports.into_iter(), frame)).collect();
    let mut sums = vec![(0_i128, 0_i128); fixes.list.len()];
    for moment in draft.packets.iter().map(|packet| packet.moment as usize) {
        if let (Some(fix), Some(time)) = (fixes.of_moment[moment], draft.moments[moment].time) {
            let (sum, count) = &mut sums[fix as usize];
            (*sum, *count) = (*sum + i128::from(time.micros()), *count + 1);
        }
    }
    for (index, (fix, (sum, count))) in fixes.list.iter_mut().zip(sums).enumerate() {
        let time = fix
            .time
            .filter(|_| count > 0)
            .map(|time| Timestamp::from_micros((sum / count) as i64, time.clock()));
        if let Some(station) = time.and_then(|time| routes[fix.tag.unwrap_or(0)].at(time)) {
            // A GPS's height is above the sea, which the anchors' need not be.
            (fix.truth, fix.truth_line) = (station.position, index);
        }
    }
    if fixes.list.iter().all(|fix| fix.truth.is_none()) {
        draft.notes.push(AssemblyProblem::TrackMissesLog.at(files.file(first.source)));
    }
    Ok(())
}
