//! Screening the packets' RSSI, and combining the packets of each fix and anchor.

use super::{Draft, ReadOptions, names_of, strays};
use crate::diagnostic::{Count, Omissions, Quoted, Remedy};
use crate::survey::table::Table;
use crate::survey::{Fix, Reading, Station};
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
    /// Which of the tables of readings it is from.
    pub table: u16,
    pub column: u16,
    pub rssi: f64,
}

/// Drops the packets that cannot be used, and returns whether all were given a minus sign.
pub(super) fn screen(draft: &mut Draft, sites: &[Station], tables: &[&Table], options: &ReadOptions) -> bool {
    let Draft { packets, notes, anchor_names, fixes, .. } = draft;
    let files = names_of(tables);
    let count = |test: &dyn Fn(f64) -> bool| packets.iter().filter(|packet| test(packet.rssi)).count();
    let is_positive = count(&|rssi| rssi > 0.0 && !CODES.contains(&rssi)) > 10 * count(&|rssi| rssi < 0.0);
    let sign = if is_positive && !options.keep_positive { -1.0 } else { 1.0 };
    // Phones write 0 for "unknown". It is real only if other readings come near it.
    let has_real_zero = count(&|rssi| rssi != 0.0 && rssi.abs() < 10.0) > 0;
    if sign < 0.0 {
        let text = format!("{files}: RSSI is all positive, and is read as dBm without its minus sign");
        notes.push(Remedy::KeepPositive.note(text));
    }

    let place = |packet: &Packet| {
        let (table, column) = (tables[usize::from(packet.table)], usize::from(packet.column));
        let (name, anchor) = (Quoted(&table.columns[column].name), sites[packet.site as usize].anchor);
        let (written, anchor) = (packet.rssi * sign, Quoted(anchor_names.get(anchor)));
        format!("{}, row {}, column {} {name}: {written} from {anchor}", table.name, packet.line, column + 1)
    };
    let mut omissions = Omissions::default();
    packets.retain_mut(|packet| {
        let (written, site) = (packet.rssi, &sites[packet.site as usize]);
        packet.rssi *= sign;
        let is_possible = match is_positive && options.keep_positive {
            true => written.abs() <= 300.0,
            false => POSSIBLE.contains(&packet.rssi) && written != 127.0 && (written != 0.0 || has_real_zero),
        };
        if !is_possible {
            omissions.add(
                "reading",
                "no receiver measures such an RSSI, so it is taken as a code for not heard",
                &|| place(packet),
            );
        } else if site.position.is_none() {
            omissions.add("reading", "the anchor has no position", &|| place(packet));
        }
        is_possible && site.position.is_some()
    });
    let sentinel = likely_sentinel(packets);
    let (why_stray, mut index) = (strays::find(packets, sites, fixes.len()), 0);
    packets.retain(|packet| {
        index += 1;
        why_stray(index - 1).inspect(|reason| omissions.add("packet", reason, &|| place(packet))).is_none()
    });
    omissions.report(notes);

    if let Some((value, times)) =
        sentinel.filter(|(value, _)| packets.iter().any(|packet| packet.rssi == *value))
    {
        let (value, times) = (value * sign, Count(times, "time"));
        let text = format!("{files}: an RSSI of exactly {value} occurs {times}, and may mean not heard");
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

/// Calls `visit` with the indices of the packets of each fix and anchor, fix by fix and as first heard.
pub(super) fn each_group(packets: &[Packet], sites: &[Station], fixes: usize, visit: &mut dyn FnMut(&[u32])) {
    // A counting sort by fix keeps this linear, however the log is ordered.
    let mut ends = vec![0_usize; fixes + 1];
    packets.iter().for_each(|packet| ends[packet.fix as usize + 1] += 1);
    for index in 1..ends.len() {
        ends[index] += ends[index - 1];
    }
    let mut order = vec![0_u32; packets.len()];
    for (index, packet) in packets.iter().enumerate() {
        order[ends[packet.fix as usize]] = index as u32;
        ends[packet.fix as usize] += 1;
    }

    let mut groups = vec![Vec::new(); sites.iter().map(|site| site.anchor + 1).max().unwrap_or(0)];
    let (mut heard, mut start) = (Vec::new(), 0);
    for &end in &ends[..fixes] {
        for &index in &order[start..end] {
            let anchor = sites[packets[index as usize].site as usize].anchor;
            if groups[anchor].is_empty() {
                heard.push(anchor);
            }
            groups[anchor].push(index);
        }
        for anchor in heard.drain(..) {
            visit(&groups[anchor]);
            groups[anchor].clear();
        }
        start = end;
    }
}

/// One reading for each fix and anchor: the mean of its packets in dB. Packets from one place share
/// their shadowing, so that more of them do not make the reading any surer.
pub(super) fn combine(packets: &[Packet], sites: &[Station], fixes: &mut [Fix]) -> Vec<Reading> {
    let mut readings = Vec::new();
    each_group(packets, sites, fixes.len(), &mut |group| {
        let Packet { fix, site, .. } = packets[group[0] as usize];
        let mut reading = Reading { station: site, packets: 0, rssi: 0.0 };
        for &index in group {
            reading.packets += 1;
            reading.rssi += (packets[index as usize].rssi - reading.rssi) / f64::from(reading.packets);
        }
        let range = &mut fixes[fix as usize].readings;
        *range = readings.len() - range.len()..readings.len() + 1;
        readings.push(reading);
    });
    readings
}
