//! Working out how a survey's tables fit together: which has what, and whether they are a walk.

use super::draft::{Draft, Placement};
use super::problem::AssemblyProblem;
use super::{Grouping, Kind};
use crate::diagnostic::{Diagnostic, Outcome, Problem, Spot};
use crate::input::table::{Filter, Owner, Role, Setting};
use crate::input::time::{DateOrder, parse};
use crate::input::{InputProblem, Table};
use std::collections::HashSet;

/// The one table of a kind, if there is one beside that of a site's anchors.
pub(super) fn only(tables: &[Table], kind: Kind) -> Outcome<Option<usize>> {
    let mut found = tables.iter().enumerate().filter(|(_, table)| table.kind == kind && !table.is_of_site);
    match (found.next(), found.next()) {
        (Some((_, first)), Some((_, second))) => {
            Err(AssemblyProblem::TwoOfAKind { second: second.name.clone(), kind }.at(Spot::file(&first.name)))?
        }
        (first, _) => Ok(first.map(|(index, _)| index)),
    }
}

/// The table of anchors and then the site's, as far as there are any.
pub(super) fn anchor_tables(tables: &[Table]) -> Outcome<Vec<&Table>> {
    let listed = only(tables, Kind::Anchors)?.map(|index| &tables[index]);
    Ok(listed.into_iter().chain(tables.iter().filter(|table| table.is_of_site)).collect())
}

fn readings(tables: &mut [Table]) -> impl Iterator<Item = &mut Table> {
    tables.iter_mut().filter(|table| table.kind == Kind::Readings)
}

fn has(tables: &[Table], kind: Kind) -> bool {
    tables.iter().any(|table| table.kind == kind)
}

fn guess_roles(tables: &mut [Table], setting: Setting) {
    readings(tables).for_each(|table| table.guess_roles(setting));
}

/// Whether the readings are from one receiver that moves. This guesses their roles afresh.
pub(super) fn is_walk(tables: &mut [Table]) -> bool {
    if has(tables, Kind::Anchors) || !has(tables, Kind::Readings) || are_of_one_anchor_each(tables) {
        return false;
    }
    let has_route = has(tables, Kind::Route);
    let mut first_anchor = None;
    readings(tables).all(|table| {
        table.guess_roles(Setting::Alone);
        let anchors = table.column(Role::Anchor);
        let has_nodes = table.has(Role::Tag) || table.has(Role::Fix);
        // Several receivers, or several beacons that locate something else, are anchors.
        let mut is_another =
            |id: Option<&str>| first_anchor.get_or_insert(id.map(str::to_owned)).as_deref() != id;
        let has_anchors = anchors
            .is_some_and(|column| is_another(table.sample(column).next()) || table.varies(column))
            && (table.names_receivers()
                || has_nodes
                || table.has_position(Owner::Anchor) && table.anchors_stand());
        table.guess_roles(Setting::Walk);
        let has_level = table.has(Role::Rssi) || table.snr_column().is_some();
        let is_walk = has_level && !has_anchors && (has_route || table.anchor_moves());
        table.guess_roles(if is_walk { Setting::Walk } else { Setting::Alone });
        is_walk
    })
}

/// Whether each table is from one anchor that only its name identifies, and has that anchor's position.
/// If so, the tables are left with their roles for that.
fn are_of_one_anchor_each(tables: &mut [Table]) -> bool {
    let stems: HashSet<String> = readings(tables).map(|table| table.stem_and_folder().0.to_owned()).collect();
    let count = readings(tables).count();
    let (mut ids, mut places) = (HashSet::new(), HashSet::new());
    let is_of_one = |table: &mut Table| {
        table.guess_roles(Setting::Alone);
        let (stem, folder) = table.stem_and_folder();
        let id = if stems.len() == count { stem } else { folder.unwrap_or(stem) }.to_owned();
        let has_column = table.names_receivers();
        table.guess_roles(Setting::OneAnchor(&id));
        let axes = table.axes(Owner::Anchor, false).or(table.axes(Owner::Anchor, true));
        places.insert(axes.map(|axes| axes.map(|column| table.sample(column).next().map(str::to_owned))));
        ids.insert(id);
        !has_column && axes.is_some() && !table.anchor_moves()
    };
    count > 2 && readings(tables).all(is_of_one) && ids.len() > 2 && places.len() == ids.len()
}

/// Gives the readings their final roles, and decides where the positions of their anchors come from.
pub(super) fn settle_readings(tables: &mut [Table], draft: &mut Draft, first: usize) -> Outcome<()> {
    let spot = Spot::file(&tables[first].name);
    if draft.is_walk {
        guess_roles(tables, Setting::Walk);
        let has_level = tables[first].has(Role::Rssi);
        if has_level && draft.placement != Placement::Route && !tables[first].has_position(Owner::Anchor) {
            Err(AssemblyProblem::NoRoute.at(spot))?;
        }
    } else if draft.placement == Placement::Listed {
        guess_roles(tables, Setting::Listed(&|id| draft.anchor_names.find(id).is_some()));
    } else if is_walk(tables) {
        let log = &tables[first];
        Err(match log.snr_column().filter(|_| !log.has(Role::Rssi)) {
            Some(snr) => InputProblem::SnrIsNotRssi(log.columns[snr].name.clone()).at(spot),
            None => AssemblyProblem::Walk.at(spot),
        })?;
    } else if !are_of_one_anchor_each(tables) {
        guess_roles(tables, Setting::Alone);
        match &tables[first] {
            log if log.has_position(Owner::Anchor) => {}
            log if log.has(Role::Distance) && log.has(Role::Rssi) => draft.placement = Placement::Distances,
            _ => Err(AssemblyProblem::NoAnchors.at(spot))?,
        }
    }
    Ok(())
}

/// A track is the receiver's route unless anchors heard the readings. Then it is the truth.
pub(super) fn settle_tracks(tables: &mut [Table], is_guessed: &[bool], grouping: Grouping) {
    // A device that names no anchors gives the receiver's own position, if it had a GPS.
    let is_placed = |table: &Table| {
        table.kind == Kind::Readings
            && table.has_position(Owner::Anchor)
            && (table.format.is_none() || table.has(Role::Anchor))
    };
    let has_anchors = has(tables, Kind::Anchors) || tables.iter().any(is_placed);
    let kind = if has_anchors && grouping != Grouping::Walk { Kind::Truth } else { Kind::Route };
    for (table, _) in
        tables.iter_mut().zip(is_guessed).filter(|(table, is_guessed)| table.is_track && **is_guessed)
    {
        if table.kind != kind {
            table.set_kind(kind);
        }
    }
}

/// Of a GPX file with both, the waypoints are the truth if they name fixes, or if the track could not be used.
pub(super) fn settle_waypoints(tables: &mut [Table], truth: usize, log: usize, is_walk: bool) {
    let ids_in = |table: &Table| -> HashSet<String> {
        let columns = table.columns_with(Role::Fix).chain(table.columns_with(Role::Tag));
        columns.flat_map(|column| table.sample(column)).map(str::to_owned).collect()
    };
    let (ids, is_timed) = (ids_in(&tables[log]), tables[log].has(Role::Time) || tables[log].has(Role::Date));
    let are_truth = |waypoints: &mut Box<Table>| is_walk || !is_timed || !ids.is_disjoint(&ids_in(waypoints));
    if let Some(mut waypoints) = tables[truth].waypoints.take_if(are_truth) {
        waypoints.index = tables[truth].index;
        tables[truth] = *waypoints;
    }
}

/// A log with both UTC and local times is read by the local ones, if the `other` table's have no zone either.
pub(super) fn settle_local_times(tables: &mut [Table], other: usize) -> Option<Diagnostic> {
    let other = &tables[other];
    let column =
        other.column(Role::Start).or(other.column(Role::Time)).filter(|&column| !other.is_utc(column))?;
    let first = other.sample(column).next()?;
    DateOrder::ALL
        .into_iter()
        .find_map(|order| parse(first, order))
        .filter(|written| written.zone.is_none())?;
    let other = other.name.clone();
    let notes = readings(tables).filter_map(|table| {
        let column = table.use_local_times()?;
        Some(AssemblyProblem::LocalTimesUsed { column, other: other.clone() }.at(Spot::file(&table.name)))
    });
    notes.last()
}

/// Splits `[TABLE:]COLUMN`.
pub(super) fn scope(column: &str) -> (Option<Kind>, &str) {
    let scoped = column.split_once(':').and_then(|(kind, column)| Some((Some(Kind::named(kind)?), column)));
    scoped.unwrap_or((None, column))
}

/// A column by its name, or by its number where its table is named too.
pub(super) fn find_column(table: &Table, (only, column): (Option<Kind>, &str)) -> Option<usize> {
    let numbered = column
        .parse::<usize>()
        .ok()
        .filter(|number| only.is_some() && (1..=table.columns.len()).contains(number));
    table
        .column_named(column)
        .or(numbered.map(|number| number - 1))
        .filter(|_| only.is_none_or(|kind| kind == table.kind))
}

/// Splits `COLUMN=VALUE` or `COLUMN!=VALUE`. The filter's own column is not yet set.
pub(super) fn parse_filter(text: &str) -> Outcome<(&str, Filter)> {
    let (column, value) =
        text.split_once('=').ok_or(AssemblyProblem::BadChoice("VALUE, such as Type=WIFI"))?;
    let (column, is_negated) = column.strip_suffix('!').map_or((column, false), |column| (column, true));
    Ok((column.trim(), Filter { column: 0, value: value.trim().to_owned(), is_negated }))
}

/// A filter is for the readings if they have its column, and else for the tables that do.
pub(super) fn set_filters(tables: &mut [Table], filters: &[String]) -> Outcome<()> {
    tables.iter_mut().for_each(|table| table.filters.clear());
    for text in filters {
        let (column, filter) = parse_filter(text)?;
        let wanted = scope(column);
        let is_for_readings = readings(tables).any(|table| find_column(table, wanted).is_some());
        let mut is_used = false;
        for table in tables.iter_mut() {
            let column = find_column(table, wanted);
            // The truth of a tag that is filtered out would match nothing.
            let is_key =
                column.is_some_and(|column| matches!(table.columns[column].role, Role::Tag | Role::Fix));
            match column {
                None if is_for_readings && table.kind == Kind::Readings => Err(table.lacks("the filter"))?,
                Some(column) if !is_for_readings || table.kind == Kind::Readings || is_key => {
                    table.filters.push(Filter { column, ..filter.clone() });
                    is_used = true;
                }
                _ => {}
            }
        }
        if !is_used {
            Err(AssemblyProblem::NoSuchColumn(wanted.1.to_owned()))?;
        }
    }
    Ok(())
}
