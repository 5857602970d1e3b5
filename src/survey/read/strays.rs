//! Packets that are too far from the others of their fix and anchor to be fading.

use super::levels::{Packet, each_group};
use crate::statistics::sort;
use crate::survey::Station;

/// The least values of a signed byte, which many radios give for "no reading".
const CODES: [f64; 2] = [-128.0, -127.0];
/// Other readings within this many dB of a code show that the receivers do measure so little.
const NEAR_DB: f64 = 6.0;
/// A gap this wide sets a packet apart. Even deep fades trail off from the rest.
const GAP_DB: f64 = 25.0;
/// A stray is also this far from the median. Bluetooth packets fade to about 30 dB below it.
const WILD_DB: f64 = 40.0;

const CODE: &str = "-128 or -127 among much stronger readings is taken as a code for not heard";
const WILD: &str = "it is over 40 dB from the median of the packets of its fix and anchor";

/// For each packet, the reason to leave it out if there is one.
pub(super) fn find(
    packets: &[Packet],
    sites: &[Station],
    fixes: usize,
) -> impl Fn(usize) -> Option<&'static str> + use<> {
    let others = || packets.iter().map(|packet| packet.rssi).filter(|rssi| !CODES.contains(rssi));
    let weakest = others().reduce(f64::min).unwrap_or(f64::MIN);
    let usual = others().sum::<f64>() / others().count().max(1) as f64;
    let is_measurable = others().any(|rssi| rssi < CODES[1] + NEAR_DB);

    let (mut verdicts, mut levels) = (vec![0_u8; packets.len()], Vec::new());
    each_group(packets, sites, fixes, &mut |group| {
        let level = |&index: &u32| packets[index as usize].rssi;
        let floor =
            group.iter().map(level).filter(|rssi| !CODES.contains(rssi)).reduce(f64::min).unwrap_or(weakest);
        let is_code = |rssi: f64| !is_measurable && CODES.contains(&rssi) && floor - rssi >= GAP_DB;
        levels.clear();
        levels.extend(group.iter().map(level).filter(|&rssi| !is_code(rssi)));
        let [low, high] = bounds(&mut levels, usual);
        for index in group {
            let rssi = level(index);
            verdicts[*index as usize] =
                if is_code(rssi) { 1 } else { 2 * u8::from(rssi < low || rssi > high) };
        }
    });
    move |index| [None, Some(CODE), Some(WILD)][usize::from(verdicts[index])]
}

/// The weakest and the strongest of a group's levels that are not strays.
fn bounds(levels: &mut [f64], usual: f64) -> [f64; 2] {
    if levels.len() < 2 {
        return [f64::MIN, f64::MAX];
    }
    sort(levels);
    // Of two middle levels one may be a stray, so the one more like the survey's is the median.
    let (lower, upper) = (levels[(levels.len() - 1) / 2], levels[levels.len() / 2]);
    let median = if (lower - usual).abs() < (upper - usual).abs() { lower } else { upper };
    let gaps = || levels.windows(2).filter(|pair| pair[1] - pair[0] >= GAP_DB);
    [
        gaps().rfind(|pair| pair[0] < median - WILD_DB).map_or(f64::MIN, |pair| pair[1]),
        gaps().find(|pair| pair[1] > median + WILD_DB).map_or(f64::MAX, |pair| pair[0]),
    ]
}
