//! From the reports of anchors' positions to stations: one for an anchor that stands, and many for one that moves.

use super::combine::Packet;
use super::draft::Draft;
use super::files::Files;
use super::problem::AssemblyProblem;
use super::reports::Report;
use super::standing;
use crate::diagnostic::{Outcome, Problem};
use crate::input::Omission;
use crate::input::time::DAY;
use crate::log::Station;
use crate::model::{Point, Rect};
use crate::site::frame::Frame;

/// A GPS that stands still keeps most of its reports within this distance of their centre.
const JITTER_M: f64 = 15.0;
/// A report this far from the others of a listed anchor is from another site.
const SITE_M: f64 = 50.0;
/// Coordinates as large as this are a national grid's, and so come from a GPS.
const GRID_M: f64 = 1e5;
/// In a site's own metres, an anchor has moved if by over this share of the site's diagonal.
const SITE_SHARE: f64 = 0.05;
/// A packet joins one of this many of the latest places of its anchor, so that time stays linear.
const PLACES_SEARCHED: usize = 64;
/// If none of an anchor's reports is within a day of the log, this many of the nearest in time are used.
const MIN_TIMELY_REPORTS: usize = 5;

pub(super) fn station_of(report: &Report, frame: &Frame) -> Station {
    let position = report.position;
    Station {
        anchor: report.subject,
        position: position.coordinates.map(|pair| frame.project(pair)),
        z: position.z,
        storey: position.floor.unwrap_or(0) as usize,
        sigma_a: position.sigma_a,
        sigma_p: position.sigma_p,
    }
}

fn is_from_gps(stations: &[Station], frame: &Frame) -> bool {
    frame.is_degrees()
        || stations.iter().filter_map(|station| station.position).any(|point| point.y.abs() > GRID_M)
}

/// One station for each listed anchor, in their order.
pub(super) fn of_listed(draft: &mut Draft, frame: &Frame, files: Files) -> Outcome<Vec<Station>> {
    let times = || draft.moments.iter().filter_map(|moment| moment.time.map(|time| time.micros()));
    let period = times().min().zip(times().max());
    let has_many_each = draft.anchors.list.len() > 2 * draft.anchor_names.len();
    let (mut stations, mut repeated) = (Vec::new(), 0);
    for (anchor, indices) in draft.anchors.by_subject(draft.anchor_names.len()).iter().enumerate() {
        let all = || indices.iter().map(|&index| &draft.anchors.list[index]);
        let reports: Vec<&Report> = all().filter(|report| report.position.coordinates.is_some()).collect();
        let first = reports.first().copied().unwrap_or(&draft.anchors.list[indices[0]]);
        let Some(other) = reports.iter().find(|report| !report.says_the_same(first)) else {
            stations.push(station_of(first, frame));
            continue;
        };
        let reported: Vec<Station> = reports.iter().map(|report| station_of(report, frame)).collect();
        // Two positions alone may be a slip, or an anchor that was moved.
        let signs = [first.time.is_some(), reports.len() > 2 || has_many_each, is_from_gps(&reported, frame)];
        let are_repeats = signs.iter().filter(|&&sign| sign).count() >= 2;
        let site = site_during(period, &reports, &reported).filter(|_| are_repeats).ok_or_else(|| {
            AssemblyProblem::ListedTwice(draft.anchor_names.get(anchor).to_owned())
                .at(files.two_rows(first.source, other.source))
        })?;
        let mut here = Vec::new();
        for (report, station) in reports.iter().zip(reported) {
            match station.position.is_some_and(|point| point.distance(site) <= SITE_M) {
                true => here.push(station),
                false => draft.omissions.add(Omission::OtherSite, &|| report.spot(files)),
            }
        }
        stations.push(standing::station(&here));
        repeated += 1;
    }
    if repeated > 0 {
        draft
            .notes
            .push(AssemblyProblem::RepeatedReports(repeated).at(files.file(draft.anchors.list[0].source)));
    }
    Ok(stations)
}

/// A report near which most of those from the period of the log lie, if there is one.
fn site_during(period: Option<(i64, i64)>, reports: &[&Report], stations: &[Station]) -> Option<Point> {
    let gap = |report: &Report| match period.zip(report.time) {
        Some(((start, end), time)) => (start - time.micros()).max(time.micros() - end).max(0),
        None => 0,
    };
    let mut gaps: Vec<i64> = reports.iter().map(|report| gap(report)).collect();
    gaps.sort_unstable();
    let widest = if gaps[0] <= DAY { DAY } else { gaps[MIN_TIMELY_REPORTS.min(gaps.len()) - 1] };
    let timely = reports.iter().zip(stations).filter(|(report, _)| gap(report) <= widest);
    let points: Vec<Point> = timely.filter_map(|(_, station)| station.position).collect();
    let middle = standing::centre(&points);
    let site = points.iter().copied().min_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle)))?;
    (2 * points.iter().filter(|point| point.distance(site) <= SITE_M).count() > points.len()).then_some(site)
}

/// One station for each report, except that the packets of an anchor whose GPS only jitters all get one.
pub(super) fn of_inline(draft: &mut Draft, frame: &Frame) -> Vec<Station> {
    let mut stations: Vec<Station> =
        draft.anchors.list.iter().map(|report| station_of(report, frame)).collect();
    if draft.is_walk || !is_from_gps(&stations, frame) {
        return stations;
    }
    let mut moved_to: Vec<u32> = (0..stations.len() as u32).collect();
    for indices in
        draft.anchors.by_subject(draft.anchor_names.len()).iter().filter(|indices| indices.len() > 1)
    {
        let placed: Vec<Station> = indices
            .iter()
            .map(|&index| stations[index])
            .filter(|station| station.position.is_some())
            .collect();
        let Some(standing) = standing_station(&placed) else { continue };
        for &index in indices {
            // A report that is far off may be a short trip, and stays what it is. One with no position is here.
            if stations[index].position.is_none() || is_within_jitter(&stations[index], &standing, 2.0) {
                moved_to[index] = stations.len() as u32;
            }
        }
        stations.push(standing);
    }
    draft.packets.iter_mut().for_each(|packet| packet.station = moved_to[packet.station as usize]);
    stations
}

fn is_within_jitter(report: &Station, centre: &Station, times: f64) -> bool {
    let radius = times * JITTER_M.max(3.0 * report.sigma_a.unwrap_or(0.0));
    report.position.zip(centre.position).is_some_and(|(a, b)| a.distance(b) <= radius)
}

fn standing_station(reports: &[Station]) -> Option<Station> {
    let changes = reports.windows(2).filter(|pair| pair[0].position != pair[1].position).count();
    // A position that changes just once or twice was moved.
    if reports.is_empty() || matches!(changes, 1 | 2) {
        return None;
    }
    let station = standing::station(reports);
    let near = reports.iter().filter(|report| is_within_jitter(report, &station, 1.0)).count();
    (10 * near >= 8 * reports.len()).then_some(station)
}

/// Sorts the packets that one fix has from a moving anchor by where that was.
pub(super) struct Places {
    radius: f64,
    /// For each place of the anchor at hand: its centre, and which packets are from it.
    places: Vec<(Point, Vec<usize>)>,
}

impl Places {
    pub fn new(stations: &[Station], frame: &Frame) -> Self {
        let site = Rect::around(stations.iter().filter_map(|station| station.position));
        let share_of_site = SITE_SHARE * site.map_or(0.0, |site| site.size().length());
        let radius = if is_from_gps(stations, frame) { JITTER_M } else { share_of_site.min(JITTER_M) };
        Self { radius, places: Vec::new() }
    }

    /// Gives the packets from each place one station, at their centre.
    pub fn merge(&mut self, packets: &mut [Packet], stations: &mut Vec<Station>) {
        let mut order: Vec<(usize, usize)> = packets
            .iter()
            .enumerate()
            .map(|(index, packet)| (stations[packet.station as usize].anchor, index))
            .collect();
        order.sort_unstable();
        for of_anchor in order.chunk_by(|a, b| a.0 == b.0) {
            if of_anchor.iter().any(|entry| packets[entry.1].station != packets[of_anchor[0].1].station) {
                of_anchor
                    .iter()
                    .for_each(|&(_, index)| self.add(index, &stations[packets[index].station as usize]));
            }
            for (_, members) in self.places.drain(..) {
                let reports: Vec<Station> =
                    members.iter().map(|&index| stations[packets[index].station as usize]).collect();
                members.iter().for_each(|&index| packets[index].station = stations.len() as u32);
                let station = standing::station(&reports);
                // The scatter of a few reports within one fix says little of the GPS's error.
                let has_sigma = reports.iter().any(|report| report.sigma_a.is_some());
                stations.push(Station { sigma_a: station.sigma_a.filter(|_| has_sigma), ..station });
            }
        }
    }

    fn add(&mut self, packet: usize, station: &Station) {
        let (point, radius) = (
            station.position.unwrap_or_default(),
            self.radius.max(3.0 * station.sigma_a.unwrap_or(0.0).min(JITTER_M)),
        );
        let latest = self
            .places
            .iter_mut()
            .rev()
            .take(PLACES_SEARCHED)
            .filter(|place| place.0.distance(point) <= radius);
        match latest.min_by(|a, b| a.0.distance(point).total_cmp(&b.0.distance(point))) {
            Some((centre, members)) => {
                members.push(packet);
                *centre = centre.moved(centre.to(point) * (1.0 / members.len() as f64));
            }
            None => self.places.push((point, vec![packet])),
        }
    }
}
