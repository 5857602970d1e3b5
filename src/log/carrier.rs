//! Which of a log's tags was carried along a GPS track.

use super::draft::Draft;
use super::route::Route;
use crate::log::Station;
use std::collections::BTreeMap;

const MIN_PACKETS: f64 = 50.0;
/// The least correlation of a carried tag's levels with its nearness to each anchor. No other tag may have
/// half of the best one's.
const MIN_CORRELATION: f64 = 0.4;

/// The tag whose level at each anchor follows the track's distance from that anchor, if one clearly does.
pub(super) fn of(route: &Route, draft: &Draft, stations: &[Station]) -> Option<usize> {
    let mut sums = BTreeMap::<(u32, usize), [f64; 6]>::new();
    for packet in &draft.packets {
        let (moment, station) = (&draft.moments[packet.moment as usize], &stations[packet.station as usize]);
        let distance = || Some(route.at(moment.time?)?.position?.distance(station.position?));
        let Some((tag, distance)) = moment.tag.zip(distance()) else { continue };
        let (near, level) = (-libm::log(distance.max(1.0)), packet.rssi);
        let terms = [1.0, near, level, near * near, level * level, near * level];
        let sums = sums.entry((tag, station.anchor)).or_default();
        sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
    }
    // About each anchor's own means, since a central anchor is nearer to every tag.
    let mut spreads = vec![[0.0; 4]; draft.tags.len()];
    for ((tag, _), [count, near, level, nears, levels, products]) in sums {
        let terms = [
            count - 1.0,
            nears - near * near / count,
            levels - level * level / count,
            products - near * level / count,
        ];
        spreads[tag as usize].iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
    }
    let correlation = |&[count, nears, levels, products]: &[f64; 4]| {
        if count < MIN_PACKETS { 0.0 } else { products / (nears * levels).max(1e-9).sqrt() }
    };
    let correlations: Vec<f64> = spreads.iter().map(correlation).collect();
    let best = correlations.iter().copied().fold(0.0, f64::max);
    let mut likely = (0..correlations.len()).filter(|&tag| correlations[tag] > best / 2.0);
    likely.next().filter(|_| best >= MIN_CORRELATION && likely.next().is_none())
}
