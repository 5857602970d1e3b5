//! Whether a log is noisier than the calibration, its map is stale, or its paths are often blocked.

use super::evidence::{Evidence, dispersion};
use crate::survey::locate::Corrections;
use crate::survey::radio::{Conditions, Radio};

const MIN_FIXES: usize = 8;
/// Readings that spread about their fixes by no more than this many times the expected variance are fine.
const ORDINARY_DISPERSION: f64 = 1.1;
/// Tried in turn while the likelihood rises. The noises are multiples of the model's least σ_p.
const NOISES: [f64; 7] = [0.0, 0.4, 0.7, 1.0, 1.5, 2.2, 3.3];
const TRUSTS: [f64; 3] = [0.7, 0.35, 0.0];
/// The log-likelihood that a change must gain in all, and on each fix.
const CLEAR_GAIN: f64 = 6.0;
const CLEAR_GAIN_PER_FIX: f64 = 0.1;
const MAX_BLOCKED_CHANCE: f64 = 0.2;

pub(super) fn conditions(radio: &Radio, corrections: &Corrections, fixes: &[usize]) -> Conditions {
    let mut usual = corrections.conditions;
    if fixes.len() < MIN_FIXES {
        return usual;
    }
    let placed = Evidence::new(radio, corrections, usual).place(fixes, None);
    let blocked: usize = placed.iter().map(|placed| placed.fit.blocked.len()).sum();
    let readings: usize = fixes.iter().map(|&fix| radio.survey.readings_of(fix).len()).sum();
    usual.blocked_chance =
        usual.blocked_chance.max((blocked as f64 / readings as f64).min(MAX_BLOCKED_CHANCE));
    if dispersion(&placed) < ORDINARY_DISPERSION {
        return usual;
    }

    let spread = radio.response.spread;
    let tried = |map_trust: f64, noise: f64| {
        let extra_noise_db = (noise * spread.weak_sigma_db.min(spread.strong_sigma_db) * 10.0).round() / 10.0;
        let conditions = Conditions { map_trust, extra_noise_db, ..usual };
        // Tempering would favour less noise for its own sake.
        let untempered = Conditions { tempering: 1.0, ..conditions };
        (conditions, Evidence::new(radio, corrections, untempered).total(fixes, None))
    };
    let needed = CLEAR_GAIN.max(CLEAR_GAIN_PER_FIX * fixes.len() as f64);
    let with_best_noise = |map_trust: f64| {
        let quiet = tried(map_trust, NOISES[0]);
        let mut best = quiet;
        for &noise in &NOISES[1..] {
            match tried(map_trust, noise) {
                next if next.1 > best.1 => best = next,
                _ => break,
            }
        }
        if best.1 > quiet.1 + needed { best } else { quiet }
    };
    let fresh = with_best_noise(1.0);
    let mut best = fresh;
    for &trust in TRUSTS.iter().filter(|_| radio.has_map()) {
        match with_best_noise(trust) {
            next if next.1 > best.1 => best = next,
            _ => break,
        }
    }
    if best.1 > fresh.1 + needed { best.0 } else { fresh.0 }
}
