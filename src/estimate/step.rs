//! One step of gradient descent, generic over its lanes. Solving, animating and the Monte Carlo
//! all loop over this.

use crate::model::{Lane, Measurement, Point, rice, rice::Rice};

/// What a range's weight allows for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Weighting {
    /// Noise in the reading only (Tarrío et al., 2011).
    Circular,
    /// Also error in the anchor's position (Kumar et al., 2017).
    AnchorAware,
}

/// How far to move against the gradient.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum StepRule {
    /// α = 1 / (2 Σ weights), which cannot raise the cost while the weights are held still.
    #[default]
    Safe,
    /// One α throughout, as in the paper. Too large a value diverges.
    Fixed(f64),
}

/// One anchor's term of the cost.
#[derive(Clone, Copy)]
pub(crate) struct Term<L> {
    pub anchor: [L; 2],
    /// From [`squared_clearance`].
    pub squared_clearance: L,
    pub range: L,
    pub range_variance: L,
    /// σ_a², and its inverse from [`rice::precision`].
    pub anchor_variance: L,
    pub anchor_precision: L,
}

/// What a height difference adds to a squared distance. Never quite zero, so that on top of an
/// anchor its pull is 0 and not 0/0.
pub(crate) const fn squared_clearance(height: f64) -> f64 {
    height * height + 1e-24
}

/// What one anchor does at one position.
pub(crate) struct Pull<L> {
    /// The inverse of the variance that the estimator assumes.
    pub weight: L,
    /// Distance minus measured range.
    pub residual: L,
    /// Half this term's gradient, with the weight held still as in the paper.
    pub half_gradient: [L; 2],
}

impl<L: Lane> Term<L> {
    #[inline(always)]
    pub fn pull(&self, weighting: Weighting, rice: &Rice<L>, [x, y]: [L; 2]) -> Pull<L> {
        let (dx, dy) = (x - self.anchor[0], y - self.anchor[1]);
        let squared_distance = dx * dx + dy * dy + self.squared_clearance;
        let weight = match weighting {
            Weighting::Circular => x.constant(1.0) / self.range_variance,
            Weighting::AnchorAware => {
                // 1 / (range variance + σ_a² p/q), with one division.
                let (p, q) = rice.variance_ratio(squared_distance * self.anchor_precision);
                q / (self.range_variance * q + self.anchor_variance * p)
            }
        };
        let distance = squared_distance.sqrt();
        let residual = distance - self.range;
        let strength = weight * (residual / distance);
        Pull { weight, residual, half_gradient: [strength * dx, strength * dy] }
    }
}

impl From<&Measurement> for Term<f64> {
    #[inline(always)]
    fn from(measurement: &Measurement) -> Self {
        Self {
            anchor: [measurement.anchor.x, measurement.anchor.y],
            squared_clearance: squared_clearance(measurement.height),
            range: measurement.range,
            range_variance: measurement.range_variance,
            anchor_variance: measurement.sigma_a * measurement.sigma_a,
            anchor_precision: rice::precision(measurement.sigma_a),
        }
    }
}

/// The pulls of all anchors at one position, summed.
pub(crate) struct Resultant<L> {
    weight: L,
    half_gradient: [L; 2],
}

impl<L: Lane> Resultant<L> {
    #[inline(always)]
    pub fn new(any: L) -> Self {
        let zero = any.constant(0.0);
        Self { weight: zero, half_gradient: [zero, zero] }
    }

    #[inline(always)]
    pub fn add(&mut self, pull: Pull<L>) {
        self.weight = self.weight + pull.weight;
        self.half_gradient =
            [self.half_gradient[0] + pull.half_gradient[0], self.half_gradient[1] + pull.half_gradient[1]];
    }

    /// −2α: what turns half a gradient into a move.
    #[inline(always)]
    pub fn gain(&self, rule: StepRule) -> L {
        match rule {
            StepRule::Safe => self.weight.constant(-1.0) / self.weight,
            StepRule::Fixed(alpha) => self.weight.constant(-2.0 * alpha),
        }
    }

    /// The move to the next iterate.
    #[inline(always)]
    pub fn step(&self, rule: StepRule) -> [L; 2] {
        let gain = self.gain(rule);
        [gain * self.half_gradient[0], gain * self.half_gradient[1]]
    }
}

impl Weighting {
    #[inline(always)]
    pub(crate) fn pull(self, measurement: &Measurement, at: Point) -> Pull<f64> {
        Term::from(measurement).pull(self, &Rice::SCALAR, [at.x, at.y])
    }

    pub(crate) fn resultant(self, measurements: &[Measurement], at: Point) -> Resultant<f64> {
        let mut resultant = Resultant::new(0.0);
        for measurement in measurements {
            resultant.add(self.pull(measurement, at));
        }
        resultant
    }

    /// The weighted sum of squared range residuals, with the weights taken at `at`.
    pub(crate) fn cost(self, measurements: &[Measurement], at: Point) -> f64 {
        let pulls = measurements.iter().map(|measurement| self.pull(measurement, at));
        pulls.map(|pull| pull.weight * pull.residual * pull.residual).sum()
    }
}
