//! Whether a log is noisier than the calibration, its map is stale, or its paths are often blocked.

use super::evidence::{Evidence, dispersion};
use crate::infer::Corrections;
use crate::radio::{Conditions, Radio};

const MIN_FIXES: usize = 8;
/// Readings that spread about their fixes by no more than this many times the expected variance are fine.
const ORDINARY_DISPERSION: f64 = 1.1;
/// The noises are multiples of the model's least σ_p.
const NOISES: [f64; 7] = [0.0, 0.4, 0.7, 1.0, 1.5, 2.2, 3.3];
const TRUSTS: [f64; 2] = [0.55, 0.0];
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
        Tried { conditions, evidence: Evidence::new(radio, corrections, untempered).total(fixes, None) }
    };
    let needed = CLEAR_GAIN.max(CLEAR_GAIN_PER_FIX * fixes.len() as f64);
    // From one of the noises, towards more or less of it while the likelihood rises.
    let climb = |map_trust: f64, noises: &mut dyn Iterator<Item = usize>| {
        let mut tries = noises.map(|index| (index, tried(map_trust, NOISES[index])));
        let first = tries.next()?;
        let mut best = first;
        for next in tries {
            if next.1.evidence <= best.1.evidence {
                break;
            }
            best = next;
        }
        Some((first.1, best))
    };
    let Some((quiet, (noise, noisy))) = climb(1.0, &mut (0..NOISES.len())) else { return usual };
    // A stale map looks like noise, so less trust in it goes with less noise.
    let stale =
        TRUSTS.iter().filter(|_| radio.has_map()).filter_map(|&trust| climb(trust, &mut (0..=noise).rev()));
    match stale.map(|(_, (_, best))| best).max_by(|a, b| a.evidence.total_cmp(&b.evidence)) {
        Some(stale) if stale.evidence > noisy.evidence + needed => stale.conditions,
        _ if noisy.evidence > quiet.evidence + needed => noisy.conditions,
        _ => usual,
    }
}

#[derive(Clone, Copy)]
struct Tried {
    conditions: Conditions,
    evidence: f64,
}
