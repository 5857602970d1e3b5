//! Settling what the coordinates are, and catching those that are not what their columns say.

use super::Marks;
use crate::diagnostic::{Diagnostic, Omissions, Outcome, Remedy};
use crate::model::{Point, Rect};
use crate::statistics::median;
use crate::survey::data::frame::{Frame, MAX_REACH_M};

/// Chooses the frame, and mends or drops the marks that do not fit it.
pub(super) fn settle(
    sites: &mut Marks,
    truths: Option<&mut Marks>,
    said_degrees: Option<bool>,
    notes: &mut Vec<Diagnostic>,
) -> Outcome<Frame> {
    let in_degrees = sites.in_degrees || said_degrees == Some(true);
    if !in_degrees && said_degrees.is_none() && look_like_degrees(sites) {
        let place = sites.place(None);
        Err(Remedy::Units.error(format!(
            "{place} look like degrees, not metres: the anchors are all within 1 of each other"
        )))?;
    }
    let origin_is_far = is_origin_far(sites, in_degrees);
    drop_origin(sites, origin_is_far, notes);
    let frame = if in_degrees {
        check_degrees(sites, notes)?;
        Frame::centred_on(&sites.places().collect::<Vec<_>>())
    } else {
        Frame::Metres
    };
    let is_far = |place| in_degrees && frame.project(place).distance(Point::default()) > MAX_REACH_M;
    if let Some(mark) = sites.list.iter().find(|mark| mark.place.is_some_and(is_far)) {
        Err(format!(
            "{}: this anchor is over 1000 km from the rest. Are its latitude and longitude swapped, or is a sign wrong?",
            sites.place(Some(mark))
        ))?;
    }
    if let Some(truths) = truths {
        drop_origin(truths, origin_is_far, notes);
        settle_truth(truths, sites, &frame, notes)?;
        drop_where(truths, "it is over 1000 km from the anchors", &is_far, notes);
    }
    Ok(frame)
}

/// The rectangle round the marks, without any at (0, 0).
fn extent(marks: &Marks) -> Option<Rect> {
    Rect::around(marks.places().filter(|&place| place != [0.0; 2]).map(|[x, y]| Point::new(x, y)))
}

fn look_like_degrees(sites: &Marks) -> bool {
    let has_unit = sites.axes.iter().any(|&column| {
        let column = &sites.table.columns[column];
        column.unit().is_some() && !column.name.contains("eg") && !column.name.contains('°')
    });
    let Some(extent) = extent(sites).filter(|_| !has_unit) else { return false };
    let (span, centre) = (extent.size().x.max(extent.size().y), extent.centre());
    let has_fine_digits =
        sites.places().flatten().any(|value| (value * 100.0 - (value * 100.0).round()).abs() > 1e-6);
    let from_origin = centre.x.abs().max(centre.y.abs());
    span > 0.0
        && span < if has_fine_digits { 1.0 } else { 0.1 }
        && (5.0 * span..=360.0).contains(&from_origin)
}

/// Whether (0, 0) is too far from the other anchors to be a place in this survey.
fn is_origin_far(sites: &Marks, in_degrees: bool) -> bool {
    extent(sites).is_some_and(|extent| {
        let distance = extent.centre().distance(Point::default());
        distance > 5.0 * extent.size().length() && distance > if in_degrees { 0.5 } else { 5e4 }
    })
}

fn drop_origin(marks: &mut Marks, is_far: bool, notes: &mut Vec<Diagnostic>) {
    drop_where(marks, "(0, 0) is what a failed GPS fix gives", &|place| is_far && place == [0.0; 2], notes);
}

fn drop_where(
    marks: &mut Marks,
    reason: &'static str,
    is_bad: &dyn Fn([f64; 2]) -> bool,
    notes: &mut Vec<Diagnostic>,
) {
    let mut omissions = Omissions::default();
    for index in 0..marks.list.len() {
        if marks.list[index].place.take_if(|place| is_bad(*place)).is_some() {
            omissions.add("position", reason, &|| marks.place(Some(&marks.list[index])));
        }
    }
    omissions.report(notes);
}

fn swap(marks: &mut Marks) {
    marks.list.iter_mut().filter_map(|mark| mark.place.as_mut()).for_each(|place| place.reverse());
}

/// Latitudes that are all past a pole can only be longitudes.
fn check_degrees(marks: &mut Marks, notes: &mut Vec<Diagnostic>) -> Outcome<()> {
    let is_valid = |[lon, lat]: [f64; 2]| lat.abs() <= 90.0 && (-180.0..=360.0).contains(&lon);
    let Some(&bad) = marks.list.iter().find(|mark| mark.place.is_some_and(|place| !is_valid(place))) else {
        return Ok(());
    };
    if !marks.places().all(|[lon, lat]| is_valid([lat, lon]) && lat.abs() > 89.0) {
        let place = marks.place(Some(&bad));
        Err(Remedy::Columns
            .error(format!("{place} are not a longitude and a latitude. Are they swapped, or metres?")))?;
    }
    swap(marks);
    let place = marks.place(None);
    notes.push(Remedy::Columns.note(format!("{place} are read as swapped, since no latitude is over 90")));
    Ok(())
}

/// Checks that the truth is in the anchors' coordinates, and in the same order.
fn settle_truth(
    truths: &mut Marks,
    sites: &Marks,
    frame: &Frame,
    notes: &mut Vec<Diagnostic>,
) -> Outcome<()> {
    let (Some(field), Some(_)) =
        (Rect::around(sites.places().map(|place| frame.project(place))), truths.places().next())
    else {
        return Ok(());
    };
    let (place, anchors) = (truths.place(None), sites.place(None));
    let mismatch = || Remedy::Columns.error(format!("{place} are not in the same coordinates as {anchors}"));
    if truths.in_degrees && !frame.is_degrees() {
        return Err(mismatch());
    } else if truths.in_degrees {
        check_degrees(truths, notes)?;
    }
    let distance = |is_swapped: bool| {
        let away = |[a, b]: [f64; 2]| {
            let place = if is_swapped { [b, a] } else { [a, b] };
            let is_nowhere = frame.is_degrees() && (place[1].abs() > 90.0 || place[0].abs() > 360.0);
            if is_nowhere { f64::MAX / 4.0 } else { frame.project(place).distance(field.centre()) }
        };
        median(&mut truths.places().map(away).collect::<Vec<_>>())
    };
    let (as_given, if_swapped) = (distance(false), distance(true));
    let is_far = as_given > (20.0 * field.size().length()).max(5e4);
    let is_swapped = is_far && if_swapped < (as_given / 20.0).min(MAX_REACH_M);
    let is_unlabelled = frame.is_degrees() && !truths.in_degrees;
    if is_swapped && !is_unlabelled {
        Err(Remedy::Columns.error(format!("{place} are swapped, or else {anchors} are")))?;
    } else if is_far && !is_swapped && (as_given > MAX_REACH_M || as_given > 1e3 * field.size().length()) {
        return Err(mismatch());
    } else if is_unlabelled {
        let order = if is_swapped { "latitude and longitude" } else { "longitude and latitude" };
        notes.push(
            Remedy::Columns.note(format!("{place} are read as {order}, which puts them near the anchors")),
        );
        if is_swapped {
            swap(truths);
        }
    }
    Ok(())
}
