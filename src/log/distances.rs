//! A table of levels at measured distances, which may have heard other transmitters than the one that was moved.

use super::Ranged;
use super::draft::Draft;
use super::files::Files;
use super::levels::Screen;
use super::merged;
use crate::diagnostic::Quoted;
use crate::input::Omission;

/// A level that falls at least this fast belongs to a transmitter that was at those distances.
const MIN_ETA: f64 = 1.0;

/// Takes the packets that have distances, which belong to no fix.
pub(super) fn ranged(draft: &mut Draft, screen: &Screen, files: Files) -> Vec<Ranged> {
    let mut pairs: Vec<_> = draft.packets.drain(..).zip(draft.distances.drain(..)).collect();
    pairs.retain_mut(|(packet, _)| {
        let spot = || files.cell(packet.source).holding(packet.rssi);
        let level = screen.level(packet.rssi).map_err(|reason| draft.omissions.add(reason, &spot));
        level.map(|level| packet.rssi = level).is_ok()
    });
    let mut points = vec![Vec::new(); draft.transmitters.len()];
    for (packet, distance) in &pairs {
        points[packet.station as usize].push([-10.0 * libm::log10(*distance), packet.signal()]);
    }
    let etas: Vec<_> = points.iter().map(|points| eta_interval(points)).collect();
    let steepest = etas.iter().flatten().map(|[low, _]| *low).fold(0.0, f64::max);
    pairs.retain(|(packet, _)| {
        let index = packet.station as usize;
        let is_bystander =
            steepest >= MIN_ETA && etas[index].is_some_and(|[_, high]| high < MIN_ETA.min(steepest / 2.0));
        if is_bystander {
            let spot = || files.row(packet.source).holding(Quoted(draft.transmitters.get(index)));
            draft.omissions.add(Omission::Bystander, &spot);
        }
        !is_bystander
    });
    (draft.packets, draft.distances) = pairs.into_iter().unzip();
    draft.notes.extend(merged::in_distances(draft, files));
    (draft.moments, draft.ids) = Default::default();
    let pairs = draft.packets.drain(..).zip(&draft.distances);
    pairs.map(|(packet, &distance_m)| Ranged { distance_m, signal: packet.signal() }).collect()
}

/// The least-squares slope of one transmitter's levels, less and plus two standard errors.
fn eta_interval(points: &[[f64; 2]]) -> Option<[f64; 2]> {
    let count = points.len() as f64;
    let mean = [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / count);
    let moment = |a: usize, b: usize| {
        points.iter().map(|point| (point[a] - mean[a]) * (point[b] - mean[b])).sum::<f64>()
    };
    let (xx, xy, yy) = (moment(0, 0), moment(0, 1), moment(1, 1));
    let margin = 2.0 * ((yy - xy * xy / xx).max(0.0) / (count - 2.0) / xx).sqrt();
    (count >= 5.0 && xx > 1.0).then(|| [xy / xx - margin, xy / xx + margin])
}
