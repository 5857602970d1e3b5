//! Joining a site's drawing with the floors and rooms that the tables name.

use super::draft::Draft;
use super::files::Files;
use super::problem::AssemblyProblem::*;
use super::reports::{Report, Reports};
use super::{Fix, Units};
use crate::diagnostic::{Diagnostic, Outcome, Problem, Quoted, Spot};
use crate::input::Omission;
use crate::input::table::{Owner, Role};
use crate::model::Point;
use crate::site::building::Building;
use crate::site::drawing::{Drawing, Floors, RoomFinder, SiteProblem};
use crate::site::frame::Frame;

/// An anchor is far outside a site by this many metres, and by this share of the site's diagonal.
const OUTSIDE_M: f64 = 10.0;
const OUTSIDE_SHARE: f64 = 0.25;
/// A site is somewhere else if it is this far from all the anchors.
const ELSEWHERE_M: f64 = 5e3;

/// Whether a drawing is in longitude and latitude, by its own word or the user's.
pub(super) fn is_in_degrees(drawing: &Drawing, said: Option<Units>) -> bool {
    said.map_or(drawing.in_degrees, |units| units == Units::Degrees)
}

/// The building. From here on, the floor of each report is an index into its storeys.
pub(super) fn assemble(
    draft: &mut Draft,
    drawing: Option<&Drawing>,
    (frame, said): (&Frame, Option<Units>),
    files: Files,
) -> Outcome<Building> {
    let mut floors = drawing.map(|drawing| drawing.floors.clone()).unwrap_or_default();
    draft.notes.extend(drawing.iter().flat_map(|drawing| drawing.notes.iter().cloned()));
    let has_floors = |reports: &Reports| reports.list.iter().find(|it| it.position.floor.is_some()).copied();
    let is_floor_known = has_floors(&draft.anchors).is_some();
    if is_floor_known {
        add_floors(&mut floors, draft, Owner::Anchor, files)?;
        add_floors(&mut floors, draft, Owner::Truth, files)?;
    } else {
        let is_new = |floor| floors.len() != 1 || floors.find(draft.labels.get(floor as usize)).is_none();
        if let Some(report) = draft.truths.list.iter().find(|it| it.position.floor.is_some_and(is_new)) {
            draft.notes.push(FloorsOnlyInTruth.at(files.file(report.source)));
        }
        draft.truths.list.iter_mut().for_each(|report| report.position.floor = None);
    }
    let (storeys, storey_of) = floors.stack();
    let storey_of_label: Vec<Option<u32>> = (0..draft.labels.len())
        .map(|it| Some(storey_of[floors.find(draft.labels.get(it))?] as u32))
        .collect();
    for report in draft.anchors.list.iter_mut().chain(&mut draft.truths.list) {
        report.position.floor = report.position.floor.and_then(|label| storey_of_label[label as usize]);
    }
    if storeys.len() > 1 {
        check_anchors_have_floors(draft, is_floor_known, storeys.len(), files)?;
    }
    let mut building = Building { storeys, ..Building::default() };
    if let Some(drawing) = drawing {
        if is_in_degrees(drawing, said) != frame.is_degrees() && drawing.extent(frame).is_some() {
            let units = |in_degrees| if in_degrees { "longitude and latitude" } else { "metres" };
            let (site, anchors) = (units(!frame.is_degrees()), units(frame.is_degrees()));
            Err(SiteProblem::SiteInOtherUnits { site, anchors }.at(Spot::file(&drawing.file)))?;
        }
        check_anchors_are_near(draft, drawing, frame, files)?;
        draft.notes.extend(drawing.build(&mut building, &storey_of, frame)?);
    }
    Ok(building)
}

/// Adds the floors of the anchors or of the truth, and warns of the first that earlier files do not have.
fn add_floors(floors: &mut Floors, draft: &mut Draft, owner: Owner, files: Files) -> Outcome<()> {
    let reports = if owner == Owner::Anchor { &draft.anchors } else { &draft.truths };
    let (known, mut is_seen) = (floors.len(), vec![false; draft.labels.len()]);
    for report in &reports.list {
        let is_first = |&label: &usize| !std::mem::replace(&mut is_seen[label], true);
        let Some(label) = report.position.floor.map(|label| label as usize).filter(is_first) else {
            continue;
        };
        let (name, count) = (draft.labels.get(label), floors.len());
        let spot = &|| files.cell_with(report.source, &[Role::Floor(owner)]);
        if floors.add(name, spot, &mut draft.notes)? == known && known == count && known > 0 {
            let others = if owner == Owner::Anchor { "the site" } else { "the site or of the anchors" };
            draft.notes.push(UnknownFloor(others).at(spot().holding(Quoted(name))));
        }
    }
    Ok(())
}

fn check_anchors_have_floors(draft: &mut Draft, has_any: bool, floors: usize, files: Files) -> Outcome<()> {
    if draft.is_walk {
        draft.notes.push(FloorsOnWalk.at(files.readings()));
        return Ok(());
    }
    for report in draft.anchors.list.iter_mut().filter(|report| report.position.floor.is_none()) {
        let spot = || files.row(report.source).holding(Quoted(draft.anchor_names.get(report.subject)));
        if !has_any {
            Err(SiteProblem::NoFloor(floors).at(spot()))?;
        } else if report.position.coordinates.take().is_some() {
            draft.omissions.add(Omission::MissingFloor, &spot);
        }
    }
    Ok(())
}

fn check_anchors_are_near(draft: &mut Draft, drawing: &Drawing, frame: &Frame, files: Files) -> Outcome<()> {
    let Some(extent) = drawing.extent(frame) else { return Ok(()) };
    let outside = |point: Point| point.distance(extent.nearest(point));
    let placed = draft
        .anchors
        .list
        .iter()
        .filter_map(|it| Some((it, outside(frame.project(it.position.coordinates?)))));
    let nearest = placed.clone().map(|(_, metres)| metres).reduce(f64::min).unwrap_or(0.0);
    if nearest > ELSEWHERE_M {
        Err(SiteProblem::SiteElsewhere(nearest / 1e3).at(Spot::file(&drawing.file)))?;
    }
    let margin = OUTSIDE_M.max(OUTSIDE_SHARE * extent.size().length());
    let mut far: Vec<(&Report, f64)> =
        placed.filter(|&(_, metres)| metres > margin && !draft.is_walk).collect();
    far.sort_by_key(|(report, _)| report.subject);
    far.dedup_by_key(|(report, _)| report.subject);
    if let [(report, metres), ref others @ ..] = far[..] {
        let anchor = draft.anchor_names.get(report.subject).to_owned();
        let problem = SiteProblem::AnchorOutsideSite { anchor, metres, more: others.len() };
        draft.notes.push(problem.at(files.row(report.source)));
    }
    Ok(())
}

/// Gives each fix with a true position its storey and its room. `reports` has the index of each one's report.
pub(super) fn place_truth(
    draft: &Draft,
    (fixes, reports): (&mut [Fix], &[Option<usize>]),
    building: &Building,
    files: Files,
) -> Vec<Diagnostic> {
    let finder = RoomFinder::new(&building.rooms);
    let (mut unknown_rooms, mut floorless) = (Vec::<(&Report, &str)>::new(), Vec::<&Report>::new());
    for (index, fix) in fixes.iter_mut().enumerate() {
        let Some(point) = fix.truth else { continue };
        let report = reports.get(index).copied().flatten().map(|report| &draft.truths.list[report]);
        let given = report.and_then(|report| report.position.floor).map(|storey| storey as usize);
        let storey = given.or((building.storey_count() == 1).then_some(0));
        let is_on_storey = |room: &usize| storey.is_none_or(|storey| building.rooms[*room].storey == storey);
        let holding: Vec<usize> = finder.holding(point).into_iter().filter(is_on_storey).collect();
        let name =
            report.and_then(|report| report.position.room).map(|label| draft.labels.get(label as usize));
        let mut named: Vec<usize> =
            name.iter().flat_map(|name| finder.named(name)).copied().filter(is_on_storey).collect();
        if named.iter().any(|room| holding.contains(room)) {
            named.retain(|room| holding.contains(room));
        }
        // With no floor given, a name tells the floor unless several floors have it.
        let is_clear =
            named.iter().all(|&room| building.rooms[room].storey == building.rooms[named[0]].storey);
        fix.true_room =
            named.first().filter(|_| is_clear).or(holding.first().filter(|_| storey.is_some())).copied();
        let storey = storey.or(fix.true_room.map(|room| building.rooms[room].storey));
        fix.true_storey = storey.filter(|_| !building.storeys.is_empty());
        unknown_rooms.extend(report.zip(name).filter(|_| named.is_empty()));
        floorless.extend(storey.is_none().then_some(report.or(draft.truths.list.first())).flatten());
    }
    let unknown = unknown_rooms.first().map(|(report, name)| match building.rooms.is_empty() {
        true => RoomsWithoutSite.at(files.file(report.source)),
        false => UnknownRoom(unknown_rooms.len())
            .at(files.cell_with(report.source, &[Role::Room]).holding(Quoted(name))),
    });
    let floorless =
        floorless.first().map(|report| TruthWithoutFloor(floorless.len()).at(files.row(report.source)));
    unknown.into_iter().chain(floorless).collect()
}
