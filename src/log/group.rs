//! Which fix each moment belongs to: by its id, or by its tag and its time.

use super::MAX_FIXES;
use super::draft::{Draft, Moment, check_limit};
use super::files::Files;
use super::intervals::Intervals;
use super::problem::AssemblyProblem;
use crate::diagnostic::{Outcome, Problem, Quoted};
use crate::input::Omission;
use crate::input::table::Role;
use crate::input::time::Timestamp;
use crate::log::Fix;
use crate::site::names::Names;
use std::collections::HashMap;

/// How moments become fixes, once any window has been chosen.
pub(super) enum Rule {
    AsTable,
    /// Of this many microseconds.
    Window(i64),
    Intervals(Intervals),
    Walk,
}

#[derive(Default)]
pub(super) struct Fixes {
    pub names: Names,
    pub list: Vec<Fix>,
    /// The fix of each moment. One outside the truth's intervals has none.
    pub of_moment: Vec<Option<u32>>,
    /// The fixes that are named by a tag and a time.
    by_time: HashMap<(Option<u32>, i64), u32>,
}

/// The time that names a moment's fix. A date counts to the millisecond, as the fix's id has it.
pub(super) fn fix_time(time: Timestamp, window: Option<i64>, is_number: bool) -> Timestamp {
    match window {
        Some(window) => time.window_start(window),
        None if is_number => time,
        None => time.to_nearest_milli(),
    }
}

/// The id of a fix that is a tag at a time.
pub(super) fn timed_id(tag: Option<&str>, time: &str) -> String {
    tag.map_or_else(|| time.to_owned(), |tag| format!("{tag}@{time}"))
}

impl Fixes {
    pub fn of(draft: &mut Draft, rule: &Rule, files: Files) -> Outcome<Self> {
        let (mut fixes, mut mixed) = (Self::default(), None);
        let is_by_id =
            matches!(rule, Rule::AsTable) && draft.moments.iter().all(|moment| moment.id.is_some());
        if is_by_id {
            // The ids are the names already, in the same order.
            fixes.names = std::mem::take(&mut draft.ids);
        }
        let mut latest = None;
        for moment in &draft.moments {
            let found = match moment.id.filter(|_| is_by_id) {
                Some(id) => Some((id as usize, moment.time, false)),
                None => fixes.find(moment, rule, draft, &mut latest),
            };
            fixes.of_moment.push(found.map(|found| found.0 as u32));
            let Some((fix, time, has_written_time)) = found else {
                draft
                    .omissions
                    .add(Omission::OutsideIntervals, &|| files.cell_with(moment.source, &[Role::Time]));
                continue;
            };
            let tag = moment.tag.map(|tag| tag as usize);
            if fix == fixes.list.len() {
                check_limit(fix, MAX_FIXES, "fixes", moment.source, files)?;
                fixes.list.push(Fix { tag, z: moment.node_z, time, has_written_time, ..Fix::default() });
            } else if fixes.list[fix].tag != tag && mixed.is_none() {
                mixed =
                    Some(files.cell_with(moment.source, &[Role::Fix]).holding(Quoted(fixes.names.get(fix))));
            }
        }
        draft.notes.extend(mixed.map(|spot| AssemblyProblem::MixedTags.at(spot)));
        let twins = [&draft.tags, &fixes.names]
            .into_iter()
            .find_map(|names| Some(names.twins?.map(|index| names.get(index).to_owned())));
        draft.notes.extend(twins.map(|[a, b]| AssemblyProblem::SimilarIds(a, b).at(files.readings())));
        Ok(fixes)
    }

    /// A moment's fix, which may be the next new one, its time, and whether its id has that as written.
    /// `latest` is the last key looked up, with its fix.
    fn find(
        &mut self,
        moment: &Moment,
        rule: &Rule,
        draft: &Draft,
        latest: &mut Option<((Option<u32>, i64), u32)>,
    ) -> Option<(usize, Option<Timestamp>, bool)> {
        let id = moment.id.map(|id| draft.ids.get(id as usize));
        let tag = moment.tag.map(|tag| draft.tags.get(tag as usize));
        let written = &draft.time_texts[moment.time_text.start as usize..moment.time_text.end as usize];
        let (time, written) = match (rule, moment.time) {
            (Rule::Walk, _) => {
                return Some((self.names.intern(tag.or(id).unwrap_or("1")), moment.time, false));
            }
            (Rule::Intervals(intervals), time) => (intervals.start(moment.tag, time?)?, ""),
            (&Rule::Window(window), Some(time)) => (fix_time(time, Some(window), false), ""),
            (Rule::AsTable, Some(time)) if id.is_none() => {
                (fix_time(time, None, !written.is_empty()), written)
            }
            _ => return Some((self.names.intern(id.or(tag).unwrap_or("1")), moment.time, false)),
        };
        let key = (moment.tag, time.micros());
        let fix = match *latest {
            Some((known, fix)) if known == key => fix,
            _ => *self.by_time.entry(key).or_insert_with(|| {
                let name =
                    if written.is_empty() { timed_id(tag, &time.id()) } else { timed_id(tag, written) };
                self.names.intern(&name) as u32
            }),
        };
        *latest = Some((key, fix));
        Some((fix as usize, Some(time), !written.is_empty()))
    }

    pub fn are_named_by_time(&self) -> bool {
        !self.by_time.is_empty()
    }

    pub fn at_time(&self, tag: Option<usize>, time: Timestamp) -> Option<usize> {
        self.by_time.get(&(tag.map(|tag| tag as u32), time.micros())).map(|&fix| fix as usize)
    }
}

/// The first 8 digits of an id of 10 hex digits, which some of a CTT network's nodes write with a checksum.
pub(super) fn without_checksum(tag: &str) -> Option<&str> {
    (tag.len() == 10 && tag.bytes().all(|byte| byte.is_ascii_hexdigit())).then(|| &tag[..8])
}

/// Makes one tag of an id with a checksum and the same id without.
pub(super) fn merge_checksum_ids(draft: &mut Draft, files: Files) {
    let tags = &draft.tags;
    let shorter = |index: usize| tags.find(without_checksum(tags.get(index))?);
    let mut longer_forms = HashMap::<usize, usize>::new();
    (0..tags.len()).filter_map(shorter).for_each(|short| *longer_forms.entry(short).or_default() += 1);
    // An id has one checksum. Several longer ids that start alike are serial numbers.
    let merged = |index: usize| shorter(index).filter(|short| longer_forms[short] == 1);
    let Some(example) = (0..tags.len()).find(|&index| merged(index).is_some()) else { return };
    let mut kept = Names::default();
    let renumbered: Vec<usize> =
        (0..tags.len()).map(|index| kept.intern(tags.get(merged(index).unwrap_or(index)))).collect();
    let problem = AssemblyProblem::ChecksumIds(tags.get(example).to_owned());
    draft.notes.push(problem.at(files.readings()));
    draft
        .moments
        .iter_mut()
        .filter_map(|moment| moment.tag.as_mut())
        .for_each(|tag| *tag = renumbered[*tag as usize] as u32);
    draft.tags = kept;
}
