//! Choosing a time window from a log.

use super::draft::Draft;
use crate::input::time::SECOND;
use crate::log::Station;
use crate::model::limits::MIN_ANCHORS;

/// The lengths to choose from, in seconds.
const ROUND: [i64; 17] = [1, 2, 5, 10, 15, 20, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400];
/// The choice is made on this many packets from the start of the log.
const SAMPLE: usize = 200_000;
/// A window is long enough if it does this well, as a share of what a longer one does.
const ENOUGH: f64 = 0.8;
/// How many lengths further on that longer one is: about four times as long.
const LOOK_AHEAD: usize = 2;

struct Quality {
    /// The share of the packets that are in fixes with enough anchors.
    located: f64,
    /// The number of anchors in the fix of the average packet.
    anchors: f64,
}

/// The shortest round window, in microseconds, that gives most fixes most of the anchors within reach.
/// Nothing, if the log's own times do that, or if no window does.
pub(super) fn choose(draft: &Draft, stations: &[Station]) -> Option<i64> {
    let timed = draft.packets.iter().take(SAMPLE).filter_map(|packet| {
        let moment = &draft.moments[packet.moment as usize];
        Some((moment.tag, moment.time?.micros(), stations[packet.station as usize].anchor))
    });
    let mut packets: Vec<_> = timed.collect();
    packets.sort_unstable();
    let quality = |window: i64| {
        let mut heard_in = vec![usize::MAX; draft.anchor_names.len()];
        let (mut located, mut anchors) = (0, 0);
        let fixes = packets.chunk_by(|a, b| a.0 == b.0 && a.1.div_euclid(window) == b.1.div_euclid(window));
        for (fix, members) in fixes.enumerate() {
            let count = members
                .iter()
                .filter(|packet| std::mem::replace(&mut heard_in[packet.2], fix) != fix)
                .count();
            located += if count >= MIN_ANCHORS { members.len() } else { 0 };
            anchors += count as u64 * members.len() as u64;
        }
        let all = packets.len().max(1) as f64;
        Quality { located: located as f64 / all, anchors: anchors as f64 / all }
    };
    let qualities = ROUND.map(|seconds| quality(seconds * SECOND));
    // Packets of tags that too few anchors ever hear are lost with any window.
    let attainable = qualities[ROUND.len() - 1].located;
    let is_enough = |this: &Quality, longer: &Quality| {
        this.located >= ENOUGH * attainable && this.anchors >= ENOUGH * longer.anchors
    };
    if attainable == 0.0 || is_enough(&quality(1), &qualities[0]) {
        return None;
    }
    let longer = |index: usize| &qualities[(index + LOOK_AHEAD).min(ROUND.len() - 1)];
    (0..ROUND.len())
        .find(|&index| is_enough(&qualities[index], longer(index)))
        .map(|index| ROUND[index] * SECOND)
}
