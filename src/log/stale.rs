//! Noticing from the levels alone that a walk's phone repeated cached scans.

use super::combine::{LeftOut, Packet};
use crate::input::Omission;
use crate::statistics::{median, sort};

/// Fewer changes of level say too little about how it changes.
const MIN_CHANGES: usize = 4;

/// Drops the repeats from one transmitter's packets, in order of time, if its level mostly stays exactly the same
/// while the receiver moves, and then jumps. A measured level that is so steady changes by its least step.
pub(super) fn drop_repeats(packets: &mut Vec<Packet>, left_out: LeftOut) {
    let steps = |levels: &[f64]| -> Vec<f64> {
        levels.windows(2).map(|pair| (pair[1] - pair[0]).abs()).filter(|&step| step > 0.0).collect()
    };
    let mut levels: Vec<f64> = packets.iter().map(|packet| packet.rssi).collect();
    let mut changes = steps(&levels);
    sort(&mut levels);
    let resolution = steps(&levels).into_iter().fold(f64::MAX, f64::min).max(1.0);
    // The weakest level may be the receiver's floor, which does repeat.
    let is_repeat = |pair: &&[Packet]| {
        pair[0].rssi == pair[1].rssi && pair[0].station != pair[1].station && pair[0].rssi > levels[0]
    };
    let repeats = packets.windows(2).filter(is_repeat).count();
    if changes.len() >= MIN_CHANGES && repeats > changes.len() && median(&mut changes) > 1.5 * resolution {
        packets.dedup_by(|next, first| {
            let is_repeat = next.rssi == first.rssi;
            if is_repeat {
                left_out(Omission::CachedScan, next);
            }
            is_repeat
        });
    }
}
