//! Noticing that a fix mixes several transmitters, which an unused column tells apart.

use super::draft::Draft;
use super::files::Files;
use super::group::Fixes;
use super::problem::AssemblyProblem;
use super::split::{Entry, Split, time_of};
use super::unused::UnusedColumn;
use crate::diagnostic::{Diagnostic, Problem, Spot};
use crate::input::table::Role;
use crate::log::Station;

/// On a walk, this many packets in a row count as heard at one place.
const WALK_BLOCK: usize = 8;

/// Marks the fixes that are merged, and names the column that shows it.
pub(super) fn in_fixes(
    draft: &Draft,
    fixes: &mut Fixes,
    stations: &[Station],
    files: Files,
) -> Vec<Diagnostic> {
    let has_ids = draft.moments.iter().any(|moment| moment.id.is_some()) && !fixes.are_named_by_time();
    // An id of a fix overrides the tag.
    let columns = UnusedColumn::all(draft, if has_ids { &[Role::Tag] } else { &[] }, files);
    let entry = |index: usize| {
        let packet = &draft.packets[index];
        let place =
            if draft.is_walk { packet.station } else { stations[packet.station as usize].anchor as u32 };
        Some((fixes.of_moment[packet.moment as usize]?, place, index as u32))
    };
    let mut entries: Vec<Entry> =
        (0..if columns.is_empty() { 0 } else { draft.packets.len() }).filter_map(entry).collect();
    entries.sort_unstable();
    let mut blocks = if draft.is_walk { entries.clone() } else { Vec::new() };
    blocks.sort_by_key(|entry| (entry.0, time_of(draft, entry.2)));
    blocks.iter_mut().enumerate().for_each(|(index, entry)| entry.1 = (index / WALK_BLOCK) as u32);

    let (mut clear, mut possible) = (Vec::new(), Vec::new());
    for column in &columns {
        let values = column.by_packet(draft.packets.len());
        let is_untagged = draft.tags.len() == 0 && !(has_ids && column.table.has(Role::Fix));
        if let Some(split) =
            Split::by_level(draft, column, &values, if draft.is_walk { &blocks } else { &entries })
        {
            split.fixes.iter().for_each(|&fix| fixes.list[fix as usize].is_merged = true);
            // Several tags under one id have a warning of their own.
            clear.extend((column.table.columns[column.index].role != Role::Tag).then_some((column, split)));
        } else if is_untagged && column.may_be_named_id {
            possible.extend(Split::by_presence(column, &values, &entries).map(|split| (column, split)));
        }
    }
    // A transmitter's name, address and battery all show the same split.
    let clearest = clear
        .into_iter()
        .min_by_key(|(column, split)| (usize::MAX - split.fixes.len(), !column.may_be_named_id));
    let warning = |(column, split): (&UnusedColumn, Split)| {
        let (table, name, fixes) = (column.table, column.name().to_owned(), split.fixes.len());
        let values = split.values.map(|value| column.values.get(value.into()).to_owned());
        let tags = table.columns_with(Role::Tag).map(|tag| table.columns[tag].name.clone()).collect();
        let (column, db) = (column.index, split.difference_db);
        match split.is_at_one_place && !draft.is_walk {
            true => AssemblyProblem::UnnamedAnchors { name, values },
            false => AssemblyProblem::UnnamedTags { column, name, fixes, values, db, tags },
        }
        .at(Spot::file(&table.name))
    };
    clearest.map_or(possible, |clearest| vec![clearest]).into_iter().map(warning).collect()
}

/// The same for a table of distances, in which each distance is a place.
pub(super) fn in_distances(draft: &Draft, files: Files) -> Option<Diagnostic> {
    let mut entries: Vec<Entry> = draft
        .distances
        .iter()
        .zip(0..)
        .map(|(&metres, index)| (0, (metres as f32).to_bits(), index))
        .collect();
    entries.sort_unstable();
    UnusedColumn::all(draft, &[Role::Tag, Role::Anchor], files).iter().find_map(|column| {
        let split = Split::by_level(draft, column, &column.by_packet(draft.packets.len()), &entries)?;
        let values = split.values.map(|value| column.values.get(value.into()).to_owned());
        let problem = AssemblyProblem::PooledLevels {
            name: column.name().to_owned(),
            values,
            db: split.difference_db?,
        };
        Some(problem.at(Spot::file(&column.table.name)))
    })
}
