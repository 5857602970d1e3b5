//! What the posterior can learn beyond the line: a noise floor, a σ_p that varies, each anchor's
//! own version of those, and silence.

use super::line::{Line, Sample, sigma_scale};
use super::points::{TestPoint, path};
use crate::log::Survey;
use crate::model::{Covariance, PathLoss, Real, Vec2, limits};
use crate::parallel;
use crate::radio::likelihood::{blocking_cost, cost};
use crate::radio::{AnchorResponse, Model, Obstacles, Prediction, Response, Silence, Spread};
use crate::statistics::{minimise, sort, thinned};
use std::f64::consts::LN_10;

/// These fits have a handful of parameters, which more samples would not sharpen.
const MAX_SAMPLES: usize = 20_000;
/// The chance of being heard is fitted to counts in bins of 1 dB.
const BINS: usize = 256;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Terms {
    pub floor: bool,
    pub spread: bool,
    /// Each anchor's own floor and σ_p.
    pub own_noise: bool,
    pub silence: bool,
}

/// What a response is fitted to: the readings, and every pair of test point and anchor with whether it was heard.
pub(super) struct Training {
    samples: Vec<Sample>,
    pairs: Vec<Pair>,
    anchors: usize,
}

#[derive(Clone, Copy)]
struct Pair {
    point: usize,
    anchor: usize,
    /// As in a [`Sample`].
    unit_gain_db: f64,
    loss_db: f64,
    is_heard: bool,
}

impl Pair {
    /// With its anchor's offset.
    fn signal_dbm(&self, Response { path_loss, anchors, .. }: &Response) -> f64 {
        path_loss.p0_dbm + path_loss.eta * self.unit_gain_db - self.loss_db + anchors[self.anchor].offset_db
    }
}

/// One anchor's normal equations in its gain and its floor's level, and the sums for its σ_p.
#[derive(Clone, Copy, Default)]
struct AnchorSums {
    information: Covariance,
    score: Vec2,
    squared_residuals: f64,
    count: f64,
}

impl Training {
    pub fn new(survey: &Survey, points: &[TestPoint], samples: &[Sample], base: &Model) -> Self {
        let obstacles = Obstacles::of(&survey.site, base);
        let (anchors, mut pairs) = (survey.anchor_names().len(), Vec::new());
        // Where an anchor moves, it is not known where it was silent.
        let most = if survey.anchors_stand_still() { (5 * MAX_SAMPLES / anchors.max(1)).max(5) } else { 0 };
        for point in thinned(&(0..points.len()).collect::<Vec<_>>(), most) {
            let (fix, mut heard) = (points[point].representative, vec![false; anchors]);
            survey
                .readings_of(fix)
                .iter()
                .for_each(|reading| heard[survey.station_of(reading).0.anchor] = true);
            pairs.extend(survey.stations().iter().filter_map(|station| {
                let [unit_gain_db, loss_db] = path(survey, &obstacles, station, fix, base.node_z, 0.0)?;
                Some(Pair {
                    point,
                    anchor: station.anchor,
                    unit_gain_db,
                    loss_db,
                    is_heard: heard[station.anchor],
                })
            }));
        }
        Self { samples: thinned(samples, MAX_SAMPLES.max(100 * anchors)), pairs, anchors }
    }

    /// The part that is from the test points that `keeps` accepts.
    pub fn only(&self, keeps: &dyn Fn(usize) -> bool) -> Self {
        Self {
            samples: self.samples.iter().filter(|sample| keeps(sample.point)).copied().collect(),
            pairs: self.pairs.iter().filter(|pair| keeps(pair.point)).copied().collect(),
            anchors: self.anchors,
        }
    }

    /// The terms that make held-out readings more likely, in all but one of the folds at most.
    pub fn supported(folds: &[[Self; 2]]) -> Terms {
        let held_out = |terms| -> Vec<f64> {
            let score = |[train, test]: &[Self; 2]| Some(test.log_likelihood(&train.learn(terms)?, train));
            parallel::map(folds, |fold| score(fold).unwrap_or(f64::NAN))
        };
        // A term must give odds of twenty to one, and make each reading half a percent likelier as well.
        let worthwhile = 3.0 + 0.005 * folds.iter().map(|[_, test]| test.samples.len()).sum::<usize>() as f64;
        let (mut kept, mut before) = (Terms::default(), held_out(Terms::default()));
        // The floor is tried again, since it may show only once the spread near it is allowed to be small.
        let mut tried = Vec::new();
        let floor: fn(Terms) -> Terms = |terms| Terms { floor: true, ..terms };
        let spread = |terms| Terms { spread: true, ..terms };
        let own_noise = |terms| Terms { own_noise: true, ..terms };
        for with_term in [floor, spread, own_noise, floor, |terms| Terms { silence: true, ..terms }] {
            let trial = with_term(kept);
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
    pub fn learn(&self, terms: Terms) -> Option<Response> {
        let straight = Line::straight(&self.samples, self.anchors)?;
        let (line, knee) = if terms.floor { self.bend(straight) } else { (straight, None) };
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
        for _ in 0..if terms.own_noise { 3 } else { 1 } {
            if terms.spread {
                response.spread = self.fit_spread(&response).unwrap_or(response.spread);
            }
            if terms.own_noise {
                self.refine_anchors(&mut response, line.offset_spread);
            }
        }
        if terms.silence {
            response.silence = Some(self.fit_silence(&response));
        }
        Some(response)
    }

    /// The best line that levels off at a knee, and the unit_gain_db of that knee. Given the knee and η,
    /// the floor only bends the axis of distance, so the fit stays linear.
    fn bend(&self, straight: Line) -> (Line, Option<f64>) {
        let mut sorted: Vec<f64> = thinned(&self.samples, 1000)
            .iter()
            .map(|it| it.unit_gain_db - it.loss_db / straight.eta.max(limits::ETA.min))
            .collect();
        sort(&mut sorted);
        let (far, near) = (sorted[sorted.len() / 50], sorted[sorted.len() * 4 / 5]);
        let (mut eta, mut best) = (straight.eta, (straight, None));
        for step in -3..=8 {
            let knee = far + (near - far) * f64::from(step) / 8.0;
            let mut fitted = None;
            for _ in 0..3 {
                let rate = eta.clamp(limits::ETA.min, limits::ETA.max) * LN_10 / 10.0;
                fitted = Line::fit(&self.samples, self.anchors, &|sample| {
                    let over_knee = (sample.unit_gain_db - knee) * rate - sample.loss_db * LN_10 / 10.0;
                    [knee + over_knee.softplus() / rate, sample.rssi]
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
        let mut sums = vec![AnchorSums::default(); self.anchors];
        for sample in &self.samples {
            let (own, signal) = (response.anchors[sample.anchor], sample.signal(response.path_loss));
            let mean = response.mean(signal, own);
            let (residual, signal_share) =
                (sample.rssi - own.offset_db - mean, libm::exp10((signal - mean) / 10.0));
            let (precision, sums) = (1.0 / response.spread.at(mean).powi(2), &mut sums[sample.anchor]);
            let (weight, jacobian) =
                (precision / own.sigma_scale.powi(2), Vec2::new(signal_share, 1.0 - signal_share));
            sums.information = sums.information.plus(Covariance::outer(jacobian).times(weight));
            sums.score = sums.score + jacobian * (weight * residual);
            sums.squared_residuals += precision * residual * residual;
            sums.count += 1.0;
        }
        for (own, sums) in response.anchors.iter_mut().zip(sums) {
            let before = Vec2::new(own.offset_db, own.offset_db + own.floor_shift_db);
            let covariance = sums.information.plus(Covariance::isotropic(prior)).inverse();
            let Vec2 { x: gain, y: floor } = before + covariance.apply(sums.score - before * prior);
            let floor_shift_db = response.floor_dbm.map_or(0.0, |_| floor - gain);
            let sigma_scale = sigma_scale(sums.squared_residuals, sums.count);
            *own = AnchorResponse { offset_db: gain, floor_shift_db, sigma_scale };
        }
    }

    /// The pairs whose anchor `training` has heard. Another may be dead.
    fn live_pairs(&self, training: &Self) -> impl Iterator<Item = &Pair> {
        let mut is_live = vec![false; self.anchors];
        training.samples.iter().for_each(|sample| is_live[sample.anchor] = true);
        self.pairs.iter().filter(move |pair| is_live[pair.anchor])
    }

    fn fit_silence(&self, response: &Response) -> Silence {
        // The silent and the heard at each dB below p0.
        let (top, mut bins) = (response.path_loss.p0_dbm + 30.0, [[0.0; 2]; BINS]);
        let mut weakest = 0;
        for pair in self.live_pairs(self) {
            let bin = ((top - pair.signal_dbm(response)).round().max(0.0) as usize).min(BINS - 1);
            bins[bin][usize::from(pair.is_heard)] += 1.0;
            weakest = weakest.max(bin * usize::from(pair.is_heard));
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

    /// Of these readings and silences, under a response learnt from `training`.
    fn log_likelihood(&self, response: &Response, training: &Self) -> f64 {
        let never_blocked = blocking_cost(0.0);
        let reading = |sample: &Sample| {
            let own = response.anchors[sample.anchor];
            let mean = response.mean(sample.signal(response.path_loss), own);
            let variance = (response.spread.at(mean) * own.sigma_scale).powi(2);
            let prediction = Prediction { mean_dbm: mean + own.offset_db, variance, chance_heard: None };
            -cost(sample.rssi, prediction.normal(), never_blocked)
        };
        // Without a model of silence, every pair has the same chance of being heard.
        let (heard, all) = training
            .live_pairs(training)
            .fold((0.5, 1.0), |(heard, all), pair| (heard + f64::from(pair.is_heard), all + 1.0));
        let pair = |pair: &Pair| match response.silence {
            Some(silence) => log_chance(silence, pair.signal_dbm(response), pair.is_heard),
            None => libm::log(if pair.is_heard { heard / all } else { 1.0 - heard / all }),
        };
        self.samples.iter().map(reading).sum::<f64>() + self.live_pairs(training).map(pair).sum::<f64>()
    }
}

fn log_chance(silence: Silence, signal_dbm: f64, is_heard: bool) -> f64 {
    let chance = silence.chance(signal_dbm);
    libm::log(if is_heard { chance } else { 1.0 - chance })
}
