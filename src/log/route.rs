//! Positions between the points of a track.

use super::draft::{Draft, RECEIVER};
use super::files::Files;
use super::reports::Report;
use super::stations::station_of;
use crate::input::Omission;
use crate::input::table::Role;
use crate::input::time::{SECOND, Timestamp};
use crate::log::Station;
use crate::site::frame::Frame;

/// Over a longer gap the logger may have been off, unless it ends where it began.
const MAX_GAP: i64 = 120 * SECOND;
const STOOD_STILL_M: f64 = 25.0;
/// A time this near to a point has that point's position.
const MAX_OVERHANG: i64 = 5 * SECOND;

/// Positions in order of their times.
pub(super) struct Route(Vec<(i64, Station)>);

impl Route {
    pub fn of<'a>(reports: impl Iterator<Item = &'a Report>, frame: &Frame) -> Self {
        let placed = reports.filter(|report| report.position.coordinates.is_some());
        let mut points: Vec<_> =
            placed.filter_map(|report| Some((report.time?.micros(), station_of(report, frame)))).collect();
        points.sort_by_key(|point| point.0);
        Self(points)
    }

    pub fn at(&self, time: Timestamp) -> Option<Station> {
        let time = time.micros();
        let next = self.0.partition_point(|point| point.0 <= time);
        let (before, after) = (next.checked_sub(1).map(|index| self.0[index]), self.0.get(next).copied());
        if let (Some((start, a)), Some((end, b))) = (before, after) {
            let (from, to, share) = (a.position?, b.position?, (time - start) as f64 / (end - start) as f64);
            if end - start <= MAX_GAP || from.distance(to) <= STOOD_STILL_M {
                let z = a.z.zip(b.z).map(|(a, b)| a + share * (b - a));
                return Some(Station { position: Some(from.moved(from.to(to) * share)), z, ..a });
            }
        }
        [before, after]
            .into_iter()
            .flatten()
            .find(|point| (point.0 - time).abs() <= MAX_OVERHANG)
            .map(|point| point.1)
    }
}

/// Gives each packet the station at which the route was at its time, and drops those for which there is none.
pub(super) fn place_packets(draft: &mut Draft, frame: &Frame, files: Files) -> Vec<Station> {
    draft.anchor_names.intern(RECEIVER);
    let (route, mut stations, mut latest) = (Route::of(draft.anchors.list.iter(), frame), Vec::new(), None);
    draft.packets.retain_mut(|packet| {
        let time = draft.moments[packet.moment as usize].time;
        if time.is_none() || time != latest {
            let Some(station) = time.and_then(|time| route.at(time)) else {
                let spot = &|| files.cell_with(packet.source, &[Role::Time]);
                draft.omissions.add(if time.is_some() { Omission::OffRoute } else { Omission::NoTime }, spot);
                return false;
            };
            stations.push(station);
            latest = time;
        }
        packet.station = stations.len() as u32 - 1;
        true
    });
    stations
}
