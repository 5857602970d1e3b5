//! Which levels are readings and which are codes, judged from all the levels of a survey.

use super::ReadOptions;
use crate::input::Omission;
use std::ops::{Range, RangeInclusive};

/// What a receiver can report, in dBm.
const POSSIBLE: RangeInclusive<f64> = -199.0..=30.0;
/// What a scale of the device's own can reach, either side of zero.
const MAX_LEVEL: i32 = 300;
/// Values that stand for "no reading" in common hardware and data sets.
const CODES: [f64; 4] = [0.0, 100.0, 127.0, 255.0];
/// The code that fingerprinting data sets use.
const FAR_CODE: f64 = -200.0;
/// The least values of a signed byte, which many radios give for "no reading".
const BYTE_CODES: [f64; 2] = [-128.0, -127.0];
/// What an unsigned byte has for the levels from -128 dBm up. 255 is a code.
const BYTES: RangeInclusive<f64> = 128.0..=254.0;
/// Other readings within this many dB of those show that the receivers do measure so little.
const NEAR_DB: f64 = 6.0;
/// A level this near a code is one too, if a gap this wide parts it from the readings.
const CODE_STEP_DB: f64 = 2.0;
const CODE_GAP_DB: f64 = 15.0;

/// How often each level was written, to the nearest dB. Its size does not grow with the log.
pub(super) struct Histogram {
    /// From `-MAX_LEVEL` up: all levels, and those that are whole numbers.
    bins: Vec<[usize; 2]>,
    positive: usize,
    negative: usize,
    /// Whether any level is near zero but not zero. Phones write 0 for "unknown".
    has_small: bool,
}

impl Default for Histogram {
    fn default() -> Self {
        Self { bins: vec![[0; 2]; 2 * MAX_LEVEL as usize + 1], positive: 0, negative: 0, has_small: false }
    }
}

impl Histogram {
    pub fn add(&mut self, written: f64) {
        self.positive += usize::from(written > 0.0 && !CODES.contains(&written));
        self.negative += usize::from(written < 0.0);
        self.has_small |= written != 0.0 && written.abs() < 10.0;
        let nearest = written.round();
        if nearest.abs() <= f64::from(MAX_LEVEL) {
            let [all, whole] = &mut self.bins[(nearest as i32 + MAX_LEVEL) as usize];
            *all += 1;
            *whole += usize::from(nearest == written);
        }
    }

    /// Without its sign no level is over 150, and one such value alone is a code. A scale of the device's own has
    /// lower values too.
    fn has_bytes(&self) -> bool {
        let counts = |range: Range<i32>| {
            range.map(|written| self.counts(written.into())[0]).filter(|&count| count > 0)
        };
        let [low, high]: [usize; 2] = [1..100, 151..255].map(|range| counts(range).sum());
        counts(151..255).count() > 1 && 10 * high > self.positive.max(self.negative / 2) && high > 10 * low
    }

    fn counts(&self, written: f64) -> [usize; 2] {
        self.bins.get((written as i32 + MAX_LEVEL) as usize).copied().unwrap_or_default()
    }
}

/// The rules for one survey's levels.
#[derive(Clone, Copy)]
pub(super) struct Screen {
    /// What a written level is multiplied by.
    pub sign: f64,
    /// Whether levels over 127 are negative ones that were printed as an unsigned byte.
    pub has_bytes: bool,
    is_own_scale: bool,
    has_real_zero: bool,
    /// Whole levels within a step of this are codes.
    far_code: Option<f64>,
    /// The weakest and the mean of the levels that are certainly readings.
    pub weakest: f64,
    pub usual: f64,
}

impl Screen {
    /// `is_own_scale` is for a device whose levels are known to rise with the signal.
    pub fn of(levels: &Histogram, options: &ReadOptions, is_own_scale: bool) -> Self {
        let is_positive = levels.positive > 10 * levels.negative;
        let is_own_scale = is_own_scale || (is_positive && options.keep_positive);
        let has_bytes = !is_own_scale && levels.has_bytes();
        let sign = if is_positive && !is_own_scale && !has_bytes { -1.0 } else { 1.0 };
        let mut screen = Self {
            sign,
            has_bytes,
            is_own_scale,
            has_real_zero: levels.has_small,
            far_code: None,
            weakest: f64::MIN,
            usual: 0.0,
        };
        let stands_apart = |&code: &f64| {
            let mut above =
                screen.readings(levels).map(|(level, _)| level).filter(|&level| level > code + CODE_STEP_DB);
            above.next().is_some_and(|next| next > code + CODE_STEP_DB + CODE_GAP_DB)
        };
        let codes =
            options.not_heard.iter().map(|code| code * sign).filter(|&code| code < -90.0).chain([FAR_CODE]);
        let is_used =
            |&code: &f64| screen.readings(levels).any(|(level, _)| (level - code).abs() <= CODE_STEP_DB);
        screen.far_code = codes.filter(is_used).find(stands_apart);

        let certain: Vec<_> =
            screen.readings(levels).filter(|(level, _)| !BYTE_CODES.contains(level)).collect();
        let count: usize = certain.iter().map(|bin| bin.1).sum();
        screen.weakest = certain.first().map_or(f64::MIN, |bin| bin.0);
        screen.usual =
            certain.iter().map(|&(level, times)| level * times as f64).sum::<f64>() / count.max(1) as f64;
        screen
    }

    /// Each whole level that passes, from the weakest up, and how many readings are nearest to it.
    fn readings(self, levels: &Histogram) -> impl Iterator<Item = (f64, usize)> {
        let all = (-MAX_LEVEL..=MAX_LEVEL)
            .map(f64::from)
            .filter(move |level| self.level(level * self.sign).is_ok());
        all.map(move |level| (level, self.counts(levels, level)[0])).filter(|bin| bin.1 > 0)
    }

    /// How often a level was written, in either way.
    fn counts(self, levels: &Histogram, level: f64) -> [usize; 2] {
        let [plain, byte] = [level * self.sign, level + 256.0].map(|written| levels.counts(written));
        let is_byte = |level| self.has_bytes && BYTES.contains(&level);
        [0, 1].map(|kind| if is_byte(level) { 0 } else { plain[kind] } + if is_byte(level + 256.0) { byte[kind] } else { 0 })
    }

    /// The level that a written one stands for, or why it stands for none.
    pub fn level(&self, written: f64) -> Result<f64, Omission> {
        let level =
            if self.has_bytes && BYTES.contains(&written) { written - 256.0 } else { written * self.sign };
        let is_possible = match self.is_own_scale {
            true => written.abs() <= f64::from(MAX_LEVEL),
            false => POSSIBLE.contains(&level) && written != 127.0 && (written != 0.0 || self.has_real_zero),
        };
        match self.far_code {
            _ if !is_possible => Err(Omission::ImpossibleRssi),
            Some(code) if (level - code).abs() <= CODE_STEP_DB && level.fract() == 0.0 => {
                Err(Omission::NearCode)
            }
            _ => Ok(level),
        }
    }

    pub fn is_byte_code(level: f64) -> bool {
        BYTE_CODES.contains(&level)
    }

    /// Whether no other reading comes near the least values of a byte.
    pub fn doubts_byte_codes(&self) -> bool {
        self.weakest >= BYTE_CODES[1] + NEAR_DB
    }

    /// A weak, whole level that is far commoner than its neighbours, and how often it occurs.
    pub fn likely_sentinel(&self, levels: &Histogram) -> Option<(f64, usize)> {
        let counts =
            |level: f64| self.level(level * self.sign).map_or([0; 2], |_| self.counts(levels, level));
        let total: usize = self.readings(levels).map(|bin| bin.1).sum();
        let stands_out = |&(level, exact): &(f64, usize)| {
            let neighbours = (-2..=2).map(|step| counts(level + f64::from(step))[0]).sum::<usize>() - exact;
            exact >= 3.max(total / 200) && exact > 2 * neighbours
        };
        (99..200)
            .map(|depth| -f64::from(depth))
            .map(|level| (level, counts(level)[1]))
            .filter(stands_out)
            .max_by_key(|bin| bin.1)
    }
}
