//! The straight line of RSSI against log distance, with a shrunken offset for each anchor.
//!
//! The offsets are random effects: draws from one Gaussian, whose spread is estimated with them.
//! An anchor with few readings then keeps an offset near 0.

use crate::model::PathLoss;
use crate::tuning::{CONFIDENCE, TUNING};

/// One anchor's σ_p over the common one, from its sum of squared residuals in units of that.
pub(crate) fn sigma_scale(squares: f64, count: f64) -> f64 {
    ((squares + TUNING.sigma_prior_readings) / (count + TUNING.sigma_prior_readings)).sqrt().clamp(0.1, 10.0)
}

/// One anchor's reading at a known distance, or the mean of its readings at one test point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample {
    pub point: usize,
    pub anchor: usize,
    /// The path gain for η = 1: −10 log₁₀(distance in metres). RSSI rises with it at the slope η.
    pub unit_gain_db: f64,
    /// Of the walls and floor slabs on the way.
    pub loss_db: f64,
    pub rssi: f64,
    /// The variance of the readings about that mean.
    pub scatter: f64,
}

impl Sample {
    /// The level that this path loss gives at its distance.
    pub fn signal(&self, path_loss: PathLoss) -> f64 {
        path_loss.p0_dbm + path_loss.eta * self.unit_gain_db - self.loss_db
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub p0: f64,
    pub eta: f64,
    /// The standard error of η, were the readings independent.
    pub eta_error: f64,
    pub sigma: f64,
    /// For each of the survey's anchors, unless it has no sample.
    pub offsets: Vec<Option<f64>>,
    pub offset_spread: f64,
    /// Minus twice the restricted log-likelihood, up to a constant.
    pub deviance: f64,
}

/// One anchor's count, means, and sums of products about those means.
#[derive(Clone, Copy, Default)]
struct Moments {
    count: f64,
    x: f64,
    y: f64,
    xx: f64,
    xy: f64,
    yy: f64,
}

impl Moments {
    fn add(&mut self, [x, y]: [f64; 2]) {
        let (dx, dy) = (x - self.x, y - self.y);
        self.count += 1.0;
        self.x += dx / self.count;
        self.y += dy / self.count;
        self.xx += dx * (x - self.x);
        self.xy += dx * (y - self.y);
        self.yy += dy * (y - self.y);
    }

    /// What the anchor's mean counts for, in readings, when offsets vary `ratio` times as much as they.
    fn weight(&self, ratio: f64) -> f64 {
        self.count / (1.0 + ratio * self.count)
    }
}

impl Line {
    /// Fits the level that each sample would have in the open. It needs three, not all at one distance.
    pub fn straight(samples: &[Sample], anchors: usize) -> Option<Self> {
        Self::fit(samples, anchors, &|sample| [sample.unit_gain_db, sample.rssi + sample.loss_db])
    }

    /// The same through the x and the y that `point` gives for each.
    pub fn fit(samples: &[Sample], anchors: usize, point: &dyn Fn(&Sample) -> [f64; 2]) -> Option<Self> {
        let mut groups = vec![Moments::default(); anchors];
        samples.iter().for_each(|sample| groups[sample.anchor].add(point(sample)));
        let degrees_of_freedom =
            samples.len().checked_sub(2).filter(|&degrees_of_freedom| degrees_of_freedom > 0)? as f64;
        // With one reading an anchor, an offset cannot be told from noise, nor with one anchor from p₀.
        let heard = groups.iter().filter(|group| group.count > 0.0).count();
        let ratios = if heard > 1 && samples.len() >= heard + 3 { -16..48 } else { 0..0 };
        let mut best = Self::given(&groups, degrees_of_freedom, 0.0)?;
        for ratio in ratios.map(|step| libm::exp(0.5 * f64::from(step))) {
            best = Self::given(&groups, degrees_of_freedom, ratio)
                .filter(|next| next.deviance < best.deviance)
                .unwrap_or(best);
        }
        Some(best)
    }

    /// Generalised least squares for one ratio of the variances.
    fn given(groups: &[Moments], degrees_of_freedom: f64, ratio: f64) -> Option<Self> {
        let sum = |term: &dyn Fn(&Moments) -> f64| groups.iter().map(term).sum::<f64>();
        let total = sum(&|group| group.weight(ratio));
        let x = sum(&|group| group.weight(ratio) * group.x) / total;
        let y = sum(&|group| group.weight(ratio) * group.y) / total;
        let xx = sum(&|group| group.xx + group.weight(ratio) * (group.x - x) * (group.x - x));
        let xy = sum(&|group| group.xy + group.weight(ratio) * (group.x - x) * (group.y - y));
        let yy = sum(&|group| group.yy + group.weight(ratio) * (group.y - y) * (group.y - y));
        if xx < 1e-9 {
            return None;
        }
        let (eta, variance) = (xy / xx, ((yy - xy * xy / xx) / degrees_of_freedom).max(1e-12));
        let deviance = degrees_of_freedom * libm::log(variance)
            + sum(&|group| libm::log(1.0 + ratio * group.count))
            + libm::log(total * xx);
        let offset = |group: &Moments| {
            (group.count > 0.0).then(|| ratio * group.weight(ratio) * (group.y - y - eta * (group.x - x)))
        };
        Some(Self {
            deviance,
            p0: y - eta * x,
            eta,
            eta_error: (variance / xx).sqrt(),
            sigma: variance.sqrt(),
            offsets: groups.iter().map(offset).collect(),
            offset_spread: (ratio * variance).sqrt(),
        })
    }

    /// Each anchor's σ_p over the common one.
    pub fn sigma_scales(&self, samples: &[Sample]) -> Vec<f64> {
        let mut sums = vec![[0.0; 2]; self.offsets.len()];
        for sample in samples {
            let [squares, count] = &mut sums[sample.anchor];
            (*squares, *count) = (*squares + (self.residual(sample) / self.sigma).powi(2), *count + 1.0);
        }
        sums.iter().map(|&[squares, count]| sigma_scale(squares, count)).collect()
    }

    /// What σ_p must grow by for new readings, since it, p₀, η and the offsets are only estimates.
    pub fn widening(&self, samples: usize) -> f64 {
        // Each offset counts in full, since how far to shrink them is itself unsure.
        let count = samples as f64;
        let fitted = (2.0 + self.offsets.iter().flatten().count() as f64).min(0.5 * count);
        (1.0 + fitted / count).sqrt() * unsure_spread(count - fitted)
    }

    pub fn residual(&self, sample: &Sample) -> f64 {
        sample.rssi + sample.loss_db
            - self.p0
            - self.eta * sample.unit_gain_db
            - self.offsets[sample.anchor].unwrap_or(0.0)
    }
}

/// What a 95 % ellipse grows by when its variance is an estimate: the root of the F quantile over χ²'s.
pub(crate) fn unsure_spread(degrees_of_freedom: f64) -> f64 {
    let exponent = -2.0 * libm::log(1.0 - CONFIDENCE) / degrees_of_freedom;
    (libm::expm1(exponent) / exponent).sqrt()
}
