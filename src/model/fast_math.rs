//! The logarithm and the exponential of SIMD vectors, which instruction sets lack.

use fearless_simd::prelude::*;
use std::f32::consts::{LN_2, LOG2_E};

/// Adding this to a small whole number puts it, with the exponent's bias, in the lowest bits of the sum.
const BIASED_UNITS: f32 = 8_388_608.0 + 127.0;

/// The natural logarithm of positive, normal numbers, to within 10⁻⁵.
#[inline(always)]
pub(crate) fn ln<S: Simd, F: SimdFloat<S, Element = f32>>(value: F) -> F {
    const ROOT_HALF: u32 = std::f32::consts::FRAC_1_SQRT_2.to_bits();
    // Split off a power of two that leaves m between √½ and √2. Then ln m = 2 artanh((m − 1) / (m + 1)).
    let bits = value.bitcast::<F::Bits>() + (1_f32.to_bits() - ROOT_HALF);
    let exponent = ((bits >> 23) | 8_388_608_f32.to_bits()).bitcast::<F>() - BIASED_UNITS;
    let mantissa: F = ((bits & 0x007f_ffff) + ROOT_HALF).bitcast();
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let square = ratio * ratio;
    exponent * LN_2 + ratio * ((square * 0.4 + 2.0 / 3.0) * square + 2.0)
}

/// The exponential, to 1 part in 10⁴, of an argument that is first held to ±`limit`, which is at most 80.
#[inline(always)]
pub(crate) fn exp<S: Simd, F: SimdFloat<S, Element = f32>>(value: F, limit: f32) -> F {
    let value = value.max(-limit).min(limit);
    let biased = value * LOG2_E + BIASED_UNITS;
    let rest = value - (biased - BIASED_UNITS) * LN_2;
    let power: F = (biased.bitcast::<F::Bits>() << 23).bitcast();
    power * ((((rest * (1.0 / 24.0) + 1.0 / 6.0) * rest + 0.5) * rest + 1.0) * rest + 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use fearless_simd::{Level, dispatch, f32x4};

    #[test]
    fn match_libm() {
        for step in -800..=800 {
            let value = step as f32 / 10.0;
            let power = libm::expf(value);
            let (ours, back) = dispatch!(Level::new(), simd => {
                (exp(f32x4::splat(simd, value), 80.0)[0], ln(f32x4::splat(simd, power))[0])
            });
            assert!((ours / power - 1.0).abs() < 1e-4, "exp({value})");
            assert!((back - value).abs() < 1e-5, "ln({power})");
        }
    }
}
