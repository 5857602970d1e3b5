//! Screening the packets' RSSI, and combining the packets of each fix and anchor.

use super::{Draft, ReadOptions};
use crate::survey::note::{Count, Omissions, Quoted, Remedy};
use crate::survey::table::Table;
use crate::survey::{Fix, Reading, Site};
use std::ops::RangeInclusive;

/// What a receiver can report, in dBm.
const POSSIBLE: RangeInclusive<f64> = -199.0..=30.0;
/// Values that stand for "no reading" in common hardware and data sets.
const CODES: [f64; 4] = [0.0, 100.0, 127.0, 255.0];

#[derive(Clone, Copy)]
pub(super) struct Packet {
    pub fix: u32,
    pub site: u32,
    pub line: u32,
    pub column: u32,
    pub rssi: f64,
}

/// Drops the packets that cannot be used, and returns whether all were given a minus sign.
pub(super) fn screen(draft: &mut Draft, sites: &[Site], table: &Table, options: &ReadOptions) -> bool {
    let Draft { packets, notes, anchor_names, .. } = draft;
    let count = |test: &dyn Fn(f64) -> bool| packets.iter().filter(|packet| test(packet.rssi)).count();
    let is_positive = count(&|rssi| rssi > 0.0 && !CODES.contains(&rssi)) > 10 * count(&|rssi| rssi < 0.0);
    let sign = if is_positive && !options.keep_positive { -1.0 } else { 1.0 };
    // Phones write 0 for "unknown". It is real only if other readings come near it.
    let has_real_zero = count(&|rssi| rssi != 0.0 && rssi.abs() < 10.0) > 0;
    if sign < 0.0 {
        let text = format!("{}: RSSI is all positive, and is read as dBm without its minus sign", table.name);
        notes.push(Remedy::KeepPositive.note(text));
    }

    let mut omissions = Omissions::default();
    packets.retain_mut(|packet| {
        let (written, site) = (packet.rssi, &sites[packet.site as usize]);
        packet.rssi *= sign;
        let is_possible = match is_positive && options.keep_positive {
            true => written.abs() <= 300.0,
            false => POSSIBLE.contains(&packet.rssi) && written != 127.0 && (written != 0.0 || has_real_zero),
        };
        let place = &|| {
            let (column, anchor) = (packet.column as usize, Quoted(anchor_names.get(site.anchor)));
            let name = Quoted(&table.columns[column].name);
            format!(
                "{}, row {}, column {} {name}: {written} from {anchor}",
                table.name,
                packet.line,
                column + 1
            )
        };
        if !is_possible {
            omissions.add(
                "reading",
                "no receiver measures such an RSSI, so it is taken as a code for not heard",
                place,
            );
        } else if site.position.is_none() {
            omissions.add("reading", "the anchor has no position", place);
        }
        is_possible && site.position.is_some()
    });
    omissions.report(notes);

    if let Some((value, times)) = likely_sentinel(packets) {
        let (value, times) = (value * sign, Count(times, "time"));
        let text =
            format!("{}: an RSSI of exactly {value} occurs {times}, and may mean not heard", table.name);
        notes.push(Remedy::NotHeard(value).note(text));
    }
    sign < 0.0
}

/// A weak, whole value that is far commoner than its neighbours, and how often it occurs.
fn likely_sentinel(packets: &[Packet]) -> Option<(f64, usize)> {
    let (mut exact, mut near) = ([0_usize; 204], [0_usize; 204]);
    for packet in packets.iter().filter(|packet| packet.rssi < 0.0) {
        let bin = (-packet.rssi).round().min(200.0) as usize;
        near[bin] += 1;
        exact[bin] += usize::from(packet.rssi.fract() == 0.0);
    }
    let stands_out = |&bin: &usize| {
        let neighbours = near[bin - 2..=bin + 2].iter().sum::<usize>() - exact[bin];
        exact[bin] >= 3.max(packets.len() / 200) && exact[bin] > 2 * neighbours
    };
    (99..200).filter(stands_out).max_by_key(|&bin| exact[bin]).map(|bin| (-(bin as f64), exact[bin]))
}

/// One reading for each fix and anchor: the mean of its packets in dB. Packets from one place share
/// their shadowing, so that more of them do not make the reading any surer.
pub(super) fn combine(packets: &[Packet], sites: &[Site], fixes: &mut [Fix]) -> Vec<Reading> {
    // A counting sort by fix keeps this linear, however the log is ordered.
    let mut ends = vec![0_usize; fixes.len() + 1];
    packets.iter().for_each(|packet| ends[packet.fix as usize + 1] += 1);
    for index in 1..ends.len() {
        ends[index] += ends[index - 1];
    }
    let mut order = vec![0_u32; packets.len()];
    for (index, packet) in packets.iter().enumerate() {
        order[ends[packet.fix as usize]] = index as u32;
        ends[packet.fix as usize] += 1;
    }

    let (mut readings, mut start): (Vec<Reading>, usize) = (Vec::new(), 0);
    // Where each anchor's latest reading is. One before this fix's first belongs to another fix.
    let mut latest = vec![None; sites.iter().map(|site| site.anchor + 1).max().unwrap_or(0)];
    for (fix, &end) in fixes.iter_mut().zip(&ends) {
        let first = readings.len();
        for &index in &order[start..end] {
            let Packet { site, rssi, .. } = packets[index as usize];
            let slot = &mut latest[sites[site as usize].anchor];
            if let Some(at) = slot.filter(|&at| at >= first) {
                let reading: &mut Reading = &mut readings[at];
                reading.packets += 1;
                reading.rssi += (rssi - reading.rssi) / f64::from(reading.packets);
            } else {
                *slot = Some(readings.len());
                readings.push(Reading { site, packets: 1, rssi });
            }
        }
        (fix.readings, start) = (first..readings.len(), end);
    }
    readings
}
