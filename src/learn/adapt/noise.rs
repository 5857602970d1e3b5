//! Whether a log is noisier than the calibration, its map is stale, or its paths are often blocked.

use super::evidence::{Evidence, Placed, dispersion};
use super::sample::enough;
use crate::infer::Corrections;
use crate::radio::Conditions;
use crate::tuning::TUNING;

const MIN_FIXES: usize = 8;
/// Each amount of noise needs tables of its own, so it is tried on no more than these.
const MAX_TRIED_FIXES: usize = 100;
/// Readings that spread about their fixes by no more than this many times the expected variance are fine.
const ORDINARY_DISPERSION: f64 = 1.1;
/// The noises are multiples of the model's least σ_p.
const NOISES: [f64; 7] = [0.0, 0.4, 0.7, 1.0, 1.5, 2.2, 3.3];
const TRUSTS: [f64; 2] = [0.55, 0.0];
const MAX_BLOCKED_CHANCE: f64 = 0.2;

/// `placed` are fixes under these `corrections`.
pub(super) fn conditions(evidence: &Evidence, corrections: &Corrections, placed: &[Placed]) -> Conditions {
    let mut usual = corrections.conditions;
    let fixes: Vec<usize> = placed.iter().map(|it| it.fix).collect();
    if fixes.len() < MIN_FIXES {
        return usual;
    }
    let blocked: usize = placed.iter().map(|placed| placed.fit.blocked.len()).sum();
    let readings: usize = fixes.iter().map(|&fix| evidence.survey.readings_of(fix).len()).sum();
    usual.blocked_chance =
        usual.blocked_chance.max((blocked as f64 / readings as f64).min(MAX_BLOCKED_CHANCE));
    if dispersion(placed) < ORDINARY_DISPERSION {
        return usual;
    }

    let likeliest = |fixes: &[usize]| likeliest(evidence, corrections, usual, fixes);
    // A few fixes show how noisy they are, but to give up some of the map takes all of them.
    Some(likeliest(&enough(evidence.survey, &fixes, MAX_TRIED_FIXES)))
        .filter(|it| it.map_trust == 1.0)
        .unwrap_or_else(|| likeliest(&fixes))
}

fn likeliest(
    evidence: &Evidence,
    corrections: &Corrections,
    usual: Conditions,
    fixes: &[usize],
) -> Conditions {
    let radio = evidence.radio;
    let tried = |map_trust: f64, noise: f64| {
        let extra_noise_db = (noise * radio.response.spread.least() * 10.0).round() / 10.0;
        let conditions = Conditions { map_trust, extra_noise_db, ..usual };
        // Tempering would favour less noise for its own sake.
        let untempered =
            Corrections { conditions: Conditions { tempering: 1.0, ..conditions }, ..corrections.clone() };
        Tried { conditions, evidence: evidence.total(&untempered, fixes, None) }
    };
    let needed = TUNING.clear_evidence;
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
