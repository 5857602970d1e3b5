//! Integrating an anchor's true position out of a likelihood.
//!
//! At δ from the reported position, the true distance r is Rice-distributed, so the likelihood is
//! ∫ Rice(r | δ, σ) g(r) dr. Either factor may be a million times narrower than the other, and far
//! in the tails their product peaks where neither does. So the sum is taken in logarithms, outwards
//! from the product's own summits, on a lattice that is fine enough for both: geometric near 0,
//! where g is the narrower, and even further out. On it the trapezoid rule converges exponentially.

use libm::{exp, expm1, log, log1p};

/// The lattice's spacing, in widths of the narrower factor.
const SPACING: f64 = 1.15;
/// Terms this far below a summit, in logarithms, are left out.
const NEGLIGIBLE: f64 = 9.0;
/// Bounds every walk on the lattice, whatever g is.
const MAX_STEPS: usize = 400;
const CACHED_NODES: usize = 64;

/// What a node of the lattice holds for every δ. Indices are whole numbers, too large for an integer.
#[derive(Clone, Copy)]
struct Node {
    index: f64,
    radius: f64,
    /// ln(g(r) r dr / σ²).
    log_weight: f64,
}

pub(super) struct Blur<'a> {
    /// ln g, of the distance in the plane.
    sharp: &'a dyn Fn(f64) -> f64,
    sigma: f64,
    /// Node j is at the radius `knee` · ln(1 + exp(j · `log_step`)).
    knee: f64,
    log_step: f64,
    peak: Node,
    cache: [Node; CACHED_NODES],
}

impl<'a> Blur<'a> {
    /// `sharp` is greatest near `peak`, and has no feature narrower than `log_width` in ln r.
    pub fn new(sharp: &'a dyn Fn(f64) -> f64, peak: f64, log_width: f64, sigma: f64) -> Self {
        // At δ = 0 the Rice density itself has a width of about 1/√6 in ln r.
        let log_width = 1.0 / (1.0 / (log_width * log_width) + 6.0).sqrt();
        let cache = [Node { index: f64::NAN, radius: 0.0, log_weight: 0.0 }; CACHED_NODES];
        let (knee, log_step) = (sigma / log_width, SPACING * log_width);
        let mut blur = Self { sharp, sigma, knee, log_step, peak: cache[0], cache };
        blur.peak = blur.node(blur.index_near(peak.max(1e-6)));
        blur
    }

    /// The log-likelihood at `distance` from the reported position.
    pub fn at(&mut self, distance: f64) -> f64 {
        if self.sigma < 1e-9 + 1e-8 * distance {
            return (self.sharp)(distance);
        }
        let typical = (distance * distance + self.sigma * self.sigma).sqrt();
        self.slight(typical).unwrap_or_else(|| self.summed(distance, typical))
    }

    /// Three Gauss-Hermite points, which are enough where the Rice density is nearly Gaussian and
    /// g changes little across it.
    fn slight(&self, typical: f64) -> Option<f64> {
        if self.sigma > 0.1 * self.log_step * typical {
            return None;
        }
        let (middle, reach) = ((self.sharp)(typical), 3_f64.sqrt() * self.sigma);
        let (near, far) = ((self.sharp)(typical - reach) - middle, (self.sharp)(typical + reach) - middle);
        (near.abs() + far.abs() < 1.5).then(|| middle + log((4.0 + exp(near) + exp(far)) / 6.0))
    }

    fn summed(&mut self, distance: f64, typical: f64) -> f64 {
        let summits = self.summits(distance, typical);
        let top = summits[0].1;
        let argument = distance / (self.sigma * self.sigma);
        let (mut sum, mut done) = (0.0, [f64::INFINITY, f64::NEG_INFINITY]);
        for (summit, height) in summits {
            let taken = done[0]..=done[1];
            if taken.contains(&summit) || height < top - NEGLIGIBLE {
                break;
            }
            let stride = self.stride(summit, height, distance);
            for (side, mut index, step) in [(0, summit, -stride), (1, summit + stride, stride)] {
                for _ in 0..MAX_STEPS {
                    let (exponent, radius) = self.term(index, distance);
                    if exponent < top - NEGLIGIBLE || taken.contains(&index) {
                        break;
                    }
                    sum += stride * exp((exponent - top).min(NEGLIGIBLE)) * scaled_bessel(radius * argument);
                    index += step;
                }
                done[side] = index - step;
            }
        }
        top + log(sum)
    }

    /// The index and the exponent of each summit, the higher first. A g with a heavy tail can give
    /// two: one near δ, and one near its own peak.
    fn summits(&mut self, distance: f64, typical: f64) -> [(f64, f64); 2] {
        let higher_first = |a: (f64, f64), b: (f64, f64)| if a.1 < b.1 { [b, a] } else { [a, b] };
        let [near, peak] =
            [self.index_near(typical), self.peak.index].map(|index| (index, self.term(index, distance).0));
        let [first, second] = higher_first(near, peak);
        let first = self.climb(first, distance);
        let hopeless = first.1 - 3.0 * NEGLIGIBLE - (self.peak.log_weight - first.1).abs();
        if second.1 < hopeless || (second.0 - first.0).abs() <= 2.0 {
            return [first; 2];
        }
        higher_first(first, self.climb(second, distance))
    }

    fn climb(&mut self, (mut index, mut height): (f64, f64), distance: f64) -> (f64, f64) {
        // Where the lattice is far finer than it need be, rounding can hide the slope between neighbours.
        let is_level = (self.term(index + 1.0, distance).0 - height).abs() < 0.01;
        let mut step = if is_level { libm::ceil(0.1 / self.log_step) } else { 1.0 };
        for _ in 0..MAX_STEPS {
            let mut next = self.term(index + step, distance).0;
            if next <= height {
                step = -step;
                next = self.term(index + step, distance).0;
            }
            if next > height {
                (index, height, step) = (index + step, next, 2.0 * step);
            } else if step.abs() > 1.0 {
                step = libm::trunc(step / 2.0);
            } else {
                break;
            }
        }
        (index, height)
    }

    /// How many nodes one term can stand for. Beneath a high anchor, g is far wider than the lattice.
    fn stride(&mut self, summit: f64, height: f64, distance: f64) -> f64 {
        let mut stride = 1.0;
        while stride * self.log_step < 0.2
            && self.term(summit - 2.0 * stride, distance).0 > height - 0.2
            && self.term(summit + 2.0 * stride, distance).0 > height - 0.2
        {
            stride *= 2.0;
        }
        stride
    }

    /// The logarithm of a term without its Bessel factor, which varies slowly, and its radius.
    #[inline(always)]
    fn term(&mut self, index: f64, distance: f64) -> (f64, f64) {
        let slot = index as i64 as usize % CACHED_NODES;
        if self.cache[slot].index != index {
            self.cache[slot] = self.node(index);
        }
        let Node { radius, log_weight, .. } = self.cache[slot];
        let deviation = (radius - distance) / self.sigma;
        (log_weight - 0.5 * deviation * deviation, radius)
    }

    fn node(&self, index: f64) -> Node {
        let u = index * self.log_step;
        let (softplus, slope) = if u > 36.0 {
            (u, 1.0)
        } else {
            let power = exp(u);
            (log1p(power), power / (1.0 + power))
        };
        let radius = self.knee * softplus;
        let log_weight = (self.sharp)(radius) + log(radius * slope * SPACING / self.sigma);
        Node { index, radius, log_weight }
    }

    fn index_near(&self, radius: f64) -> f64 {
        let softplus = radius / self.knee;
        let u = if softplus > 8.0 { softplus } else { log(expm1(softplus)) };
        libm::floor(u / self.log_step + 0.5)
    }
}

/// e⁻ˣ I₀(x) for x ≥ 0, within 10⁻⁶ (Abramowitz and Stegun, 9.8.1 and 9.8.2).
pub(super) fn scaled_bessel(x: f64) -> f64 {
    const NEAR: [f64; 7] = [0.0045813, 0.0360768, 0.2659732, 1.2067492, 3.0899424, 3.5156229, 1.0];
    const FAR: [f64; 9] = [
        0.00392377,
        -0.01647633,
        0.02635537,
        -0.02057706,
        0.00916281,
        -0.00157565,
        0.00225319,
        0.01328592,
        0.39894228,
    ];
    let horner = |coefficients: &[f64], t: f64| coefficients.iter().fold(0.0, |sum, next| sum * t + next);
    if x < 3.75 { horner(&NEAR, x * x / (3.75 * 3.75)) * exp(-x) } else { horner(&FAR, 3.75 / x) / x.sqrt() }
}
