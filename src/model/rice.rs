//! The variance of the distance to a point that is blurred on both axes.
//!
//! The textbook form needs Bessel functions, overflows from δ/σ ≈ 53 and cancels further out.
//! Over σ² it is a smooth function of t = (δ/σ)² that rises from 2 − π/2 to 1, so a ratio of two
//! polynomials fits it everywhere, without a branch.

use super::Lane;
use super::rice_fit::DOUBLE;

/// The fit that suits `L`, with each number spread over its lanes.
pub(crate) struct Rice<L> {
    coefficients: [(L, L); 8],
    max_t: L,
}

impl Rice<f64> {
    pub const SCALAR: Self =
        Self { coefficients: *DOUBLE.coefficients.first_chunk().unwrap(), max_t: DOUBLE.max_t };
}

impl<L: Lane> Rice<L> {
    #[inline(always)]
    pub fn spread(any: L) -> Self {
        let mut coefficients = [(any, any); 8];
        for (lanes, &(p, q)) in coefficients.iter_mut().zip(L::RICE.coefficients) {
            *lanes = (any.constant(p), any.constant(q));
        }
        Self { coefficients, max_t: any.constant(L::RICE.max_t) }
    }

    /// The Rice variance over σ² at t = (δ/σ)², as a numerator and a denominator.
    #[inline(always)]
    pub fn variance_ratio(&self, t: L) -> (L, L) {
        let t = t.min(self.max_t);
        let (mut numerator, mut denominator) = (t + self.coefficients[0].0, t + self.coefficients[0].1);
        // Horner's rule, spelled out because a build for size would keep a loop.
        macro_rules! horner {
            ($($index:literal)*) => {$(
                if $index < L::RICE.coefficients.len() {
                    numerator = numerator * t + self.coefficients[$index].0;
                    denominator = denominator * t + self.coefficients[$index].1;
                }
            )*};
        }
        horner!(1 2 3 4 5 6 7);
        (numerator, denominator)
    }
}

/// 1/σ², kept finite so that t is never 0 · ∞. The variance it multiplies is then negligible.
pub(crate) fn precision(sigma: f64) -> f64 {
    (1.0 / (sigma * sigma)).min(1e18)
}

/// The variance of the distance to a point `distance` away whose two coordinates each have
/// Gaussian error `sigma`. Accurate to 2·10⁻⁹ relative at any ratio, and 0 when `sigma` is 0.
///
/// ```
/// use rssi_locate::rice_variance;
/// assert!((rice_variance(0.0, 1.0) - (2.0 - std::f64::consts::FRAC_PI_2)).abs() < 1e-8);
/// assert!((rice_variance(1e9, 3.0) - 9.0).abs() < 1e-8);
/// ```
pub fn rice_variance(distance: f64, sigma: f64) -> f64 {
    let ratio = if sigma == 0.0 { 0.0 } else { distance / sigma };
    let (numerator, denominator) = Rice::SCALAR.variance_ratio(ratio * ratio);
    sigma * sigma * (numerator / denominator)
}
