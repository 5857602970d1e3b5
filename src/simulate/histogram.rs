//! A histogram of errors that needs no range in advance.
//!
//! Each doubling of the error has 32 bins, read straight from a float's leading bits. Any even
//! bins of a power-of-two width, up to 32 of them from zero, are then exact unions of these.

use serde::{Deserialize, Serialize};

const MANTISSA_BITS: u32 = 5;
const SHIFT: u32 = f64::MANTISSA_DIGITS - 1 - MANTISSA_BITS;
pub(crate) const MAX_EVEN_BINS: usize = 1 << MANTISSA_BITS;
/// Smaller errors share the first bin.
const LEAST_ERROR_M: f64 = 1.0 / 65_536.0;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Histogram {
    counts: Vec<u32>,
}

impl Histogram {
    pub fn add(&mut self, error_m: f64) {
        self.add_to_bin((key(error_m.max(LEAST_ERROR_M)) - key(LEAST_ERROR_M)) as usize, 1);
    }

    pub fn merge(&mut self, other: &Self) {
        other.counts.iter().enumerate().for_each(|(bin, &count)| self.add_to_bin(bin, count));
    }

    fn add_to_bin(&mut self, bin: usize, count: u32) {
        if bin >= self.counts.len() {
            self.counts.resize(bin + 1, 0);
        }
        self.counts[bin] += count;
    }
}

/// Only the page draws histograms.
impl Histogram {
    /// An error that at least `share` of the trials are under, or 0 if there are none.
    pub fn quantile(&self, share: f64) -> f64 {
        let mut wanted = share * f64::from(self.counts.iter().sum::<u32>());
        let reached = self.counts.iter().position(|&count| {
            wanted -= f64::from(count);
            wanted <= 0.0
        });
        reached.map_or(0.0, |bin| lower_edge(bin + 1))
    }

    /// The narrowest width at which [`MAX_EVEN_BINS`] bins reach `error_m`.
    pub fn width_to_reach(error_m: f64) -> f64 {
        let mut width = 2.0 * LEAST_ERROR_M;
        while width * (MAX_EVEN_BINS as f64) < error_m {
            width *= 2.0;
        }
        width
    }

    /// Counts in `bins` bins from zero, of a `width` from [`Self::width_to_reach`], and then one
    /// count of all that is beyond them.
    pub fn even_bins(&self, width: f64, bins: usize) -> Vec<u32> {
        let mut even = vec![0; bins + 1];
        for (bin, count) in self.counts.iter().enumerate() {
            even[((lower_edge(bin) / width) as usize).min(bins)] += count;
        }
        even
    }
}

fn key(error_m: f64) -> u64 {
    error_m.to_bits() >> SHIFT
}

fn lower_edge(bin: usize) -> f64 {
    f64::from_bits((key(LEAST_ERROR_M) + bin as u64) << SHIFT)
}
