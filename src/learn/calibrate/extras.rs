//! What the posterior can learn beyond the line: a noise floor, a σ_p that varies, each anchor's
//! own version of those, and silence.

use super::line::{Line, Sample, sigma_scale};
use super::points::{TestPoint, nearness};
use crate::log::Survey;
use crate::model::{PathLoss, limits};
use crate::parallel;
use crate::radio::likelihood::{blocking_cost, cost};
use crate::radio::{AnchorResponse, Prediction, Response, Silence, Spread, softplus};
use crate::statistics::{minimise, sort, thinned};
use std::f64::consts::LN_10;

/// These fits have a handful of parameters, which more samples would not sharpen.
const MAX_SAMPLES: usize = 20_000;
/// The chance of being heard is fitted to counts in bins of 1 dB.
const BINS: usize = 256;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Extras {
    pub floor: bool,
    pub spread: bool,
    /// Each anchor's own floor and σ_p.
    pub own_noise: bool,
    pub silence: bool,
}

/// What a response is fitted to: the readings, and every pair of test point and anchor with whether it was heard.
pub(super) struct Training {
    samples: Vec<Sample>,
    /// Here `rssi` is 1 if the pair was heard, and 0 if not.
    pairs: Vec<Sample>,
    anchors: usize,
}

impl Training {
    pub fn new(survey: &Survey, points: &[TestPoint], samples: &[Sample], node_z: Option<f64>) -> Self {
        let (anchors, mut pairs) = (survey.anchor_names().len(), Vec::new());
        // Where an anchor moves, it is not known where it was silent.
        let most = if survey.anchors_stand_still() { (5 * MAX_SAMPLES / anchors.max(1)).max(5) } else { 0 };
        for point in thinned(&(0..points.len()).collect::<Vec<_>>(), most) {
            let (fix, mut heard) = (points[point].delegate, vec![0.0; anchors]);
            survey
                .readings_of(fix)
                .iter()
                .for_each(|reading| heard[survey.station_of(reading).0.anchor] = 1.0);
            pairs.extend(survey.stations().iter().filter_map(|station| {
                let nearness = nearness(survey, station, fix, node_z, 0.0)?;
                Some(Sample {
                    point,
                    anchor: station.anchor,
                    nearness,
                    rssi: heard[station.anchor],
                    scatter: 0.0,
                })
            }));
        }
        Self { samples: thinned(samples, MAX_SAMPLES.max(100 * anchors)), pairs, anchors }
    }

    /// The part that is from the test points that `keeps` accepts.
    pub fn only(&self, keeps: &dyn Fn(usize) -> bool) -> Self {
        let only =
            |samples: &[Sample]| samples.iter().filter(|sample| keeps(sample.point)).copied().collect();
        Self { samples: only(&self.samples), pairs: only(&self.pairs), anchors: self.anchors }
    }

    /// The extras that make held-out readings more likely, in all but one of the folds at most.
    pub fn supported(folds: &[[Self; 2]]) -> Extras {
        let held_out = |extras| -> Vec<f64> {
            let score = |[train, test]: &[Self; 2]| Some(test.log_likelihood(&train.learn(extras)?, train));
            parallel::map(folds, |fold| score(fold).unwrap_or(f64::NAN))
        };
        // Twenty to one, and half a percent on each reading: neither luck nor a trifle adds a part.
        let worthwhile = 3.0 + 0.005 * folds.iter().map(|[_, test]| test.samples.len()).sum::<usize>() as f64;
        let (mut kept, mut before) = (Extras::default(), held_out(Extras::default()));
        // The floor is tried again, since it may show only once the spread near it is allowed to be small.
        let mut tried = Vec::new();
        for step in [0, 1, 2, 0, 3] {
            let mut trial = kept;
            *[&mut trial.floor, &mut trial.spread, &mut trial.own_noise, &mut trial.silence][step] = true;
            if tried.contains(&trial) || trial == kept {
                continue;
            }
            tried.push(trial);
            let after = held_out(trial);
            let gains = || after.iter().zip(&before).map(|(after, before)| after - before);
            if gains().sum::<f64>() > worthwhile
                && gains().filter(|&gain| gain > 0.0).count() + 1 >= folds.len()
            {
                (kept, before) = (trial, after);
            }
        }
        kept
    }

    /// The response, with an entry for each of the survey's anchors.
    pub fn learn(&self, extras: Extras) -> Option<Response> {
        let straight = Line::fit(&self.samples, self.anchors, &|nearness| nearness)?;
        let (line, knee) = if extras.floor { self.bend(straight) } else { (straight, None) };
        let sigma = line.sigma.clamp(1e-3, limits::SIGMA_P.max);
        let mut response = Response {
            path_loss: PathLoss::new(line.p0, 1.0, line.eta).ok()?,
            anchors: line
                .offsets
                .iter()
                .map(|offset| AnchorResponse {
                    offset_db: offset.unwrap_or(0.0),
                    ..AnchorResponse::default()
                })
                .collect(),
            floor_dbm: knee.map(|knee| line.p0 + line.eta * knee),
            spread: Spread::constant(sigma),
            silence: None,
        };
        for _ in 0..if extras.own_noise { 3 } else { 1 } {
            if extras.spread {
                response.spread = self.fit_spread(&response).unwrap_or(response.spread);
            }
            if extras.own_noise {
                self.refine_anchors(&mut response, line.offset_spread);
            }
        }
        if extras.silence {
            response.silence = Some(self.fit_silence(&response));
        }
        Some(response)
    }

    /// The best line that levels off at a knee, and the nearness of that knee. Given the knee and η,
    /// the floor only bends the axis of distance, so the fit stays linear.
    fn bend(&self, straight: Line) -> (Line, Option<f64>) {
        let mut sorted: Vec<f64> =
            thinned(&self.samples, 1000).iter().map(|sample| sample.nearness).collect();
        sort(&mut sorted);
        let (far, near) = (sorted[sorted.len() / 50], sorted[sorted.len() * 4 / 5]);
        let (mut eta, mut best) = (straight.eta, (straight, None));
        for step in -3..=8 {
            let knee = far + (near - far) * f64::from(step) / 8.0;
            let mut fitted = None;
            for _ in 0..3 {
                let rate = eta.clamp(limits::ETA.min, limits::ETA.max) * LN_10 / 10.0;
                fitted = Line::fit(&self.samples, self.anchors, &|nearness| {
                    knee + softplus((nearness - knee) * rate) / rate
                });
                eta = fitted.as_ref().map_or(eta, |line| line.eta);
            }
            match fitted.filter(|line| line.sigma < best.0.sigma && line.eta <= limits::ETA.max) {
                Some(line) => best = (line, Some(knee)),
                None if best.1.is_some() => break,
                None => {}
            }
        }
        best
    }

    fn fit_spread(&self, response: &Response) -> Option<Spread> {
        let mean = |sample: &Sample| {
            response.mean(sample.signal(response.path_loss), response.anchors[sample.anchor])
        };
        let mut sorted: Vec<f64> = self.samples.iter().map(mean).collect();
        sort(&mut sorted);
        let (weak, strong) = (sorted[sorted.len() / 50], sorted[sorted.len() * 49 / 50]);
        if strong - weak < 1.0 {
            return None;
        }
        // The count and the squared residuals at each of 33 levels.
        let mut bins = [[0.0; 2]; 33];
        for sample in &self.samples {
            let bin =
                &mut bins[(32.0 * (mean(sample) - weak) / (strong - weak)).round().clamp(0.0, 32.0) as usize];
            let AnchorResponse { offset_db, sigma_scale, .. } = response.anchors[sample.anchor];
            *bin = [bin[0] + 1.0, bin[1] + ((sample.rssi - offset_db - mean(sample)) / sigma_scale).powi(2)];
        }
        let mut logs = [response.spread.weak_sigma_db, response.spread.strong_sigma_db].map(libm::log);
        minimise(&mut logs, 0.25, &|logs| {
            let term = |(index, [count, squares]): (usize, &[f64; 2])| {
                let log = logs[0] + (logs[1] - logs[0]) * index as f64 / 32.0;
                count * log + 0.5 * squares * libm::exp(-2.0 * log)
            };
            bins.iter().enumerate().map(term).sum()
        });
        let [weak_sigma_db, strong_sigma_db] =
            logs.map(|log| libm::exp(log).clamp(1e-3, limits::SIGMA_P.max));
        Some(Spread { weak_dbm: weak, weak_sigma_db, strong_dbm: strong, strong_sigma_db })
    }

    /// One Gauss-Newton step on each anchor's offset and floor, and a new scale for its σ_p. Its gain
    /// and its floor are taken to stray from the rest alike, by `spread` dB.
    fn refine_anchors(&self, response: &mut Response, spread: f64) {
        let prior = 1.0 / spread.max(1.0).powi(2);
        let mut sums = vec![[0.0; 7]; self.anchors];
        for sample in &self.samples {
            let (own_response, signal) = (response.anchors[sample.anchor], sample.signal(response.path_loss));
            let mean = response.mean(signal, own_response);
            let (residual, noise_share) = (
                sample.rssi - own_response.offset_db - mean,
                1.0 - libm::exp((signal - mean) * LN_10 / 10.0),
            );
            let precision = 1.0 / response.spread.at(mean).powi(2);
            let weight = precision / own_response.sigma_scale.powi(2);
            let [own, floor] = [weight, weight * noise_share];
            let terms = [
                own,
                floor,
                floor * noise_share,
                own * residual,
                floor * residual,
                precision * residual * residual,
                1.0,
            ];
            sums[sample.anchor].iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
        }
        for (own_response, [own, both, floor, own_pull, floor_pull, squares, count]) in
            response.anchors.iter_mut().zip(sums)
        {
            // In the signal's gain and the floor's level, which are the two that stray independently.
            let (gain, level) =
                (own_response.offset_db, own_response.offset_db + own_response.floor_shift_db);
            let (a, b, c) = (own - 2.0 * both + floor + prior, both - floor, floor + prior);
            let (u, v) = (own_pull - floor_pull - prior * gain, floor_pull - prior * level);
            let [gain, level] =
                [gain + (c * u - b * v) / (a * c - b * b), level + (a * v - b * u) / (a * c - b * b)];
            let sigma_scale = sigma_scale(squares, count);
            let floor_shift_db = response.floor_dbm.map_or(0.0, |_| level - gain);
            *own_response = AnchorResponse { offset_db: gain, floor_shift_db, sigma_scale };
        }
    }

    /// The pairs whose anchor `teacher` has heard. Another may be dead.
    fn live_pairs(&self, teacher: &Self) -> impl Iterator<Item = &Sample> {
        let mut is_live = vec![false; self.anchors];
        teacher.samples.iter().for_each(|sample| is_live[sample.anchor] = true);
        self.pairs.iter().filter(move |pair| is_live[pair.anchor])
    }

    fn fit_silence(&self, response: &Response) -> Silence {
        // The silent and the heard at each dB below p0.
        let (top, mut bins) = (response.path_loss.p0_dbm + 30.0, [[0.0; 2]; BINS]);
        let mut weakest = 0;
        for pair in self.live_pairs(self) {
            let level = pair.signal(response.path_loss) + response.anchors[pair.anchor].offset_db;
            let bin = ((top - level).round().max(0.0) as usize).min(BINS - 1);
            bins[bin][pair.rssi as usize] += 1.0;
            weakest = weakest.max(bin * pair.rssi as usize);
        }
        let silence = |at: &[f64]| Silence {
            ceiling: 0.99 / (1.0 + libm::exp(-at[0].clamp(-5.0, 10.0))),
            midpoint_dbm: (top + 10.0 * at[1]).clamp(limits::POWER.min, limits::POWER.max),
            width_db: libm::exp(at[2]).clamp(1.0, 50.0),
        };
        let mut at = [2.0, 0.5 - weakest as f64 / 10.0, 1.5];
        minimise(&mut at, 1.0, &|at| {
            let (silence, filled) =
                (silence(at), bins.iter().enumerate().filter(|(_, counts)| **counts != [0.0; 2]));
            let term = |(bin, [silent, heard]): (usize, &[f64; 2])| {
                -silent * log_chance(silence, top - bin as f64, false)
                    - heard * log_chance(silence, top - bin as f64, true)
            };
            filled.map(term).sum()
        });
        silence(&at)
    }

    /// Of these readings and silences, under a response learnt from `teacher`.
    fn log_likelihood(&self, response: &Response, teacher: &Self) -> f64 {
        let own_response = |sample: &Sample| response.anchors[sample.anchor];
        let never_blocked = blocking_cost(0.0);
        let reading = |sample: &Sample| {
            let own = own_response(sample);
            let mean = response.mean(sample.signal(response.path_loss), own);
            let variance = (response.spread.at(mean) * own.sigma_scale).powi(2);
            let prediction = Prediction { mean_dbm: mean + own.offset_db, variance, chance_heard: None };
            -cost(sample.rssi, prediction.into(), never_blocked)
        };
        // Without the extra, every pair has the same chance of being heard.
        let (heard, all) =
            teacher.live_pairs(teacher).fold((0.5, 1.0), |(heard, all), pair| (heard + pair.rssi, all + 1.0));
        let pair = |pair: &Sample| match response.silence {
            Some(silence) => log_chance(
                silence,
                pair.signal(response.path_loss) + own_response(pair).offset_db,
                pair.rssi > 0.0,
            ),
            None => libm::log(if pair.rssi > 0.0 { heard / all } else { 1.0 - heard / all }),
        };
        self.samples.iter().map(reading).sum::<f64>() + self.live_pairs(teacher).map(pair).sum::<f64>()
    }
}

fn log_chance(silence: Silence, signal_dbm: f64, is_heard: bool) -> f64 {
    let chance = silence.chance(signal_dbm);
    libm::log(if is_heard { chance } else { 1.0 - chance })
}
