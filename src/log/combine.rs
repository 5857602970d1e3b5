//! From the packets of one fix to its readings. Whole files and streams share this.

use super::levels::Screen;
use crate::input::{Observation, Omission, Source};
use crate::log::{Reading, Station};
use crate::statistics::sort;

/// A gap this wide sets a packet apart. Even deep fades trail off from the rest.
const GAP_DB: f64 = 25.0;
/// An outlier is also this far from the median. Bluetooth packets fade to about 30 dB below it.
const OUTLIER_DB: f64 = 40.0;
const NOT_HEARD_YET: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Packet {
    pub rssi: f64,
    /// How many dB of the RSSI are noise.
    noise_db: f32,
    pub moment: u32,
    pub station: u32,
    pub source: Source,
}

impl Packet {
    pub fn of(observation: &Observation, rssi: f64, moment: usize, station: usize) -> Self {
        // The RSSI is the power of signal and noise together, and the SNR is the ratio of the two.
        let noise_db = observation.snr.map_or(0.0, |snr| 10.0 * libm::log10(1.0 + libm::exp10(-snr / 10.0)));
        Self {
            rssi,
            noise_db: noise_db as f32,
            moment: moment as u32,
            station: station as u32,
            source: observation.source,
        }
    }

    /// Turns its written level into the one that it stands for, or says why it cannot be used.
    pub fn screen(&mut self, screen: &Screen, stations: &[Station]) -> Result<(), Omission> {
        let level = screen.level(self.rssi)?;
        stations[self.station as usize].position.ok_or(Omission::AnchorWithoutPosition)?;
        self.rssi = level;
        Ok(())
    }

    pub fn signal(&self) -> f64 {
        self.rssi - f64::from(self.noise_db)
    }

    pub fn reading(&self) -> Reading {
        Reading { station: self.station, packets: 1, rssi: self.rssi, signal: self.signal() }
    }
}

/// Is told of each packet that is left out.
pub(super) type LeftOut<'a> = &'a mut dyn FnMut(Omission, &Packet);

/// Holds the room that combining needs, so that a fix costs no allocation.
#[derive(Default)]
pub(super) struct Combiner {
    /// For each station, its place in the order in which this fix's were first heard.
    ranks: Vec<u32>,
    group: Vec<Packet>,
    levels: Vec<f64>,
}

impl Combiner {
    /// Adds one reading for each station: the mean of its packets in dB. Packets from one place share
    /// their shadowing, so that more of them do not make the reading any surer.
    pub fn combine(
        &mut self,
        packets: &mut [Packet],
        screen: &Screen,
        left_out: LeftOut,
        readings: &mut Vec<Reading>,
    ) {
        self.sort_by_station(packets);
        let mut group = std::mem::take(&mut self.group);
        for heard in packets.chunk_by(|a, b| a.station == b.station) {
            if let [only] = heard
                && !Screen::is_byte_code(only.rssi)
            {
                readings.push(only.reading());
                continue;
            }
            group.clear();
            group.extend_from_slice(heard);
            drop_byte_codes(&mut group, screen, left_out);
            self.drop_outliers(&mut group, screen, left_out);
            readings.extend(mean(&group));
        }
        self.group = group;
    }

    fn sort_by_station(&mut self, packets: &mut [Packet]) {
        let mut heard = 0;
        for packet in packets.iter() {
            let station = packet.station as usize;
            if self.ranks.len() <= station {
                self.ranks.resize(station + 1, NOT_HEARD_YET);
            }
            if self.ranks[station] == NOT_HEARD_YET {
                self.ranks[station] = heard;
                heard += 1;
            }
        }
        packets.sort_by_key(|packet| self.ranks[packet.station as usize]);
        packets.iter().for_each(|packet| self.ranks[packet.station as usize] = NOT_HEARD_YET);
    }

    fn drop_outliers(&mut self, group: &mut Vec<Packet>, screen: &Screen, left_out: LeftOut) {
        if group.len() < 2 {
            return;
        }
        let levels = &mut self.levels;
        levels.clear();
        levels.extend(group.iter().map(|packet| packet.rssi));
        sort(levels);
        // Of two middle levels one may be an outlier, so the one more like the survey's is the median.
        let (lower, upper) = (levels[(levels.len() - 1) / 2], levels[levels.len() / 2]);
        let median = if (lower - screen.usual).abs() < (upper - screen.usual).abs() { lower } else { upper };
        let gaps = || levels.windows(2).filter(|pair| pair[1] - pair[0] >= GAP_DB);
        let low = gaps().rfind(|pair| pair[0] < median - OUTLIER_DB).map_or(f64::MIN, |pair| pair[1]);
        let high = gaps().find(|pair| pair[1] > median + OUTLIER_DB).map_or(f64::MAX, |pair| pair[0]);
        drop_where(group, Omission::Outlier, &mut |packet| !(low..=high).contains(&packet.rssi), left_out);
    }
}

pub(super) fn drop_byte_codes(group: &mut Vec<Packet>, screen: &Screen, left_out: LeftOut) {
    if screen.doubts_byte_codes() {
        let others = group.iter().map(|packet| packet.rssi).filter(|&rssi| !Screen::is_byte_code(rssi));
        let floor = others.reduce(f64::min).unwrap_or(screen.weakest);
        let mut is_code =
            |packet: &Packet| Screen::is_byte_code(packet.rssi) && floor - packet.rssi >= GAP_DB;
        drop_where(group, Omission::ByteCode, &mut is_code, left_out);
    }
}

fn drop_where(
    packets: &mut Vec<Packet>,
    reason: Omission,
    is_bad: &mut dyn FnMut(&Packet) -> bool,
    left_out: LeftOut,
) {
    packets.retain(|packet| {
        let is_bad = is_bad(packet);
        if is_bad {
            left_out(reason, packet);
        }
        !is_bad
    });
}

fn mean(group: &[Packet]) -> Option<Reading> {
    let mut reading = group.first()?.reading();
    for packet in &group[1..] {
        reading.packets += 1;
        reading.rssi += (packet.rssi - reading.rssi) / f64::from(reading.packets);
        reading.signal += (packet.signal() - reading.signal) / f64::from(reading.packets);
    }
    Some(reading)
}
