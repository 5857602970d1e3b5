//! Deciding what the coordinates are, and catching those that are not what their columns say.

use super::Units;
use super::draft::{Draft, Placement};
use super::files::Files;
use super::problem::AssemblyProblem::{self, *};
use super::reports::Reports;
use crate::diagnostic::{Diagnostic, Outcome, Problem};
use crate::input::{Omission, Omissions};
use crate::model::{Point, Rect};
use crate::site::frame::{Frame, MAX_REACH_M};
use crate::statistics::{median, thinned};

/// The centre of a frame is the median of at most this many positions.
const CENTRE_SAMPLE: usize = 20_000;

/// Chooses the frame, and mends or drops the positions that do not fit it.
pub(super) fn choose_frame(draft: &mut Draft, said: Option<Units>, files: Files) -> Outcome<Frame> {
    let Draft { anchors, truths, omissions, notes, .. } = draft;
    let in_degrees = are_degrees(anchors, said, files, notes)?;
    let is_origin_far = (draft.is_walk && in_degrees) || is_origin_far(anchors, in_degrees);
    let is_failed_fix = |coordinates| is_origin_far && coordinates == [0.0; 2];
    drop_where(anchors, Omission::FailedGpsFix, &is_failed_fix, omissions, files);
    let frame = if in_degrees {
        check_degrees(anchors, files, notes)?;
        Frame::centred_on(&thinned(&anchors.coordinates().collect::<Vec<_>>(), CENTRE_SAMPLE))
    } else {
        Frame::Metres
    };
    let is_far =
        |coordinates| in_degrees && frame.project(coordinates).distance(Point::default()) > MAX_REACH_M;
    // One of many reports from a GPS may be wild, but a list of anchors should be right.
    let are_gps_reports = draft.is_walk
        || (draft.placement == Placement::Listed && anchors.list.len() > 2 * draft.anchor_names.len());
    if are_gps_reports {
        drop_where(anchors, Omission::FarPosition, &is_far, omissions, files);
    } else if let Some(report) =
        anchors.list.iter().find(|report| report.position.coordinates.is_some_and(is_far))
    {
        Err(FarAnchor.at(report.spot(files)))?;
    }
    drop_where(truths, Omission::FailedGpsFix, &is_failed_fix, omissions, files);
    let are_headings_wrong = anchors.in_degrees() && !in_degrees;
    check_truth(truths, anchors, &frame, are_headings_wrong, files, notes)?;
    drop_where(truths, Omission::FarPosition, &is_far, omissions, files);
    Ok(frame)
}

fn are_degrees(
    anchors: &Reports,
    said: Option<Units>,
    files: Files,
    notes: &mut Vec<Diagnostic>,
) -> Outcome<bool> {
    let about = |problem: AssemblyProblem| problem.at(anchors.columns(files));
    match (anchors.in_degrees(), said) {
        (_, Some(Units::Degrees)) => Ok(true),
        (true, Some(Units::Metres)) if look_like_degrees(anchors) => {
            notes.push(about(StillDegrees));
            Ok(true)
        }
        (_, Some(Units::Metres)) => Ok(false),
        (true, None) if look_like_metres(anchors) => Err(about(LookLikeMetres))?,
        (false, None) if look_like_degrees(anchors) && !names_a_length(anchors, files) => {
            Err(about(LookLikeDegrees))?
        }
        (in_degrees, None) => Ok(in_degrees),
    }
}

/// The rectangle round the reports, without any at (0, 0).
fn extent(reports: &Reports) -> Option<Rect> {
    Rect::around(reports.coordinates().filter(|&pair| pair != [0.0; 2]).map(|[x, y]| Point::new(x, y)))
}

fn has_fine_digits(reports: &Reports) -> bool {
    reports.coordinates().flatten().any(|value| (value * 100.0 - (value * 100.0).round()).abs() > 1e-6)
}

/// Whether a heading such as `x (m)` gives a unit of length. Numbers that come from no table are what they say.
fn names_a_length(reports: &Reports, files: Files) -> bool {
    let Some(first) = reports.list.first() else { return false };
    files.table(first.source).is_none_or(|table| {
        let mut columns = first.position.columns.iter().map(|&column| &table.columns[usize::from(column)]);
        columns.any(|column| {
            column.unit().is_some() && !column.name.contains("eg") && !column.name.contains('°')
        })
    })
}

fn look_like_degrees(reports: &Reports) -> bool {
    let Some(extent) = extent(reports) else { return false };
    let (span, centre) = (extent.size().x.max(extent.size().y), extent.centre());
    let from_origin = centre.x.abs().max(centre.y.abs());
    span > 0.0
        && span < if has_fine_digits(reports) { 1.0 } else { 0.1 }
        && (5.0 * span..=360.0).contains(&from_origin)
}

/// A room in metres is several "degrees" each way, and lies about as far from the origin as it is wide.
fn look_like_metres(reports: &Reports) -> bool {
    extent(reports).is_some_and(|extent| {
        let (size, from_origin) = (extent.size(), extent.centre().distance(Point::default()));
        size.x.min(size.y) > 2.0 && from_origin < size.length() && !has_fine_digits(reports)
    })
}

/// Whether (0, 0) is too far from the other anchors to be in this survey.
fn is_origin_far(anchors: &Reports, in_degrees: bool) -> bool {
    let [x, y] = [0, 1].map(|axis| {
        let mut values: Vec<f64> =
            anchors.coordinates().filter(|&pair| pair != [0.0; 2]).map(|pair| pair[axis]).collect();
        median(&mut values)
    });
    let distance = x.hypot(y);
    // In degrees a survey reaches 1000 km, which is 9 of them. Reports of an earlier site may widen its extent.
    let is_out_of_reach = in_degrees && distance > 10.0;
    let is_apart = |extent: Rect| {
        distance > 5.0 * extent.size().length() && distance > if in_degrees { 0.5 } else { 5e4 }
    };
    is_out_of_reach || extent(anchors).is_some_and(is_apart)
}

fn drop_where(
    reports: &mut Reports,
    reason: Omission,
    is_bad: &dyn Fn([f64; 2]) -> bool,
    omissions: &mut Omissions,
    files: Files,
) {
    for report in &mut reports.list {
        if report.position.coordinates.take_if(|pair| is_bad(*pair)).is_some() {
            omissions.add(reason, &|| report.spot(files));
        }
    }
}

fn swap(reports: &mut Reports) {
    reports
        .list
        .iter_mut()
        .filter_map(|report| report.position.coordinates.as_mut())
        .for_each(|pair| pair.reverse());
}

/// Latitudes that are all past a pole can only be longitudes.
fn check_degrees(reports: &mut Reports, files: Files, notes: &mut Vec<Diagnostic>) -> Outcome<()> {
    let is_valid = |[lon, lat]: [f64; 2]| lat.abs() <= 90.0 && (-180.0..=360.0).contains(&lon);
    let Some(bad) =
        reports.list.iter().find(|report| report.position.coordinates.is_some_and(|pair| !is_valid(pair)))
    else {
        return Ok(());
    };
    if !reports.coordinates().all(|[lon, lat]| is_valid([lat, lon]) && lat.abs() > 89.0) {
        Err(NotDegrees.at(bad.spot(files)))?;
    }
    swap(reports);
    notes.push(ReadAsSwapped.at(reports.columns(files)));
    Ok(())
}

/// Checks that the truth is in the anchors' coordinates, and in the same order.
fn check_truth(
    truths: &mut Reports,
    anchors: &Reports,
    frame: &Frame,
    are_headings_wrong: bool,
    files: Files,
    notes: &mut Vec<Diagnostic>,
) -> Outcome<()> {
    if truths.coordinates().next().is_none() {
        return Ok(());
    }
    let Some(field) = Rect::around(anchors.coordinates().map(|pair| frame.project(pair))) else {
        return Ok(());
    };
    let (columns, says_degrees) = (truths.columns(files), truths.in_degrees() && !are_headings_wrong);
    let mismatch = OtherCoordinates(anchors.columns(files)).at(columns.clone());
    if says_degrees && !frame.is_degrees() {
        return Err(mismatch.into());
    } else if says_degrees {
        check_degrees(truths, files, notes)?;
    }
    let distance = |is_swapped: bool| {
        let away = |[a, b]: [f64; 2]| {
            let pair = if is_swapped { [b, a] } else { [a, b] };
            let is_nowhere = frame.is_degrees() && (pair[1].abs() > 90.0 || pair[0].abs() > 360.0);
            if is_nowhere { f64::MAX / 4.0 } else { frame.project(pair).distance(field.centre()) }
        };
        median(&mut truths.coordinates().map(away).collect::<Vec<_>>())
    };
    let (as_given, if_swapped) = (distance(false), distance(true));
    let is_far = as_given > (20.0 * field.size().length()).max(5e4);
    let is_swapped = is_far && if_swapped < (as_given / 20.0).min(MAX_REACH_M);
    let is_unlabelled = frame.is_degrees() && !says_degrees;
    if is_swapped && !is_unlabelled {
        Err(OppositeOrders(anchors.columns(files)).at(columns))?;
    } else if is_far && !is_swapped && (as_given > MAX_REACH_M || as_given > 1e3 * field.size().length()) {
        Err(mismatch)?;
    } else if is_unlabelled {
        let order = if is_swapped { "latitude and longitude" } else { "longitude and latitude" };
        notes.push(ReadAsDegrees(order).at(columns));
        if is_swapped {
            swap(truths);
        }
    }
    Ok(())
}
