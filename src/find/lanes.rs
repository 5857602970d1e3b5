//! Functions of eight numbers at once, which SIMD instruction sets lack.

use fearless_simd::{f32x8, i32x8, prelude::*};
use std::f32::consts::{LN_2, LOG2_E};

pub(super) const WIDTH: usize = 8;
pub(super) type Lanes<S> = f32x8<S>;

/// The natural logarithm of positive, normal numbers, to within 10⁻⁵.
#[inline(always)]
pub(super) fn ln<S: Simd>(value: Lanes<S>) -> Lanes<S> {
    const BITS_OF_ROOT_HALF: i32 = 0x3f35_04f3;
    // Split off a power of two that leaves m between √½ and √2. Then ln m = 2 artanh((m − 1) / (m + 1)).
    let bits: i32x8<S> = value.bitcast();
    let exponent = (bits - BITS_OF_ROOT_HALF) >> 23;
    let mantissa: Lanes<S> = (bits - (exponent << 23)).bitcast();
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let square = ratio * ratio;
    exponent.to_float::<Lanes<S>>() * LN_2 + ratio * ((square * 0.4 + 2.0 / 3.0) * square + 2.0)
}

/// The exponential, to 1 part in 10⁴. Arguments are held to ±25, so that a product of three is a normal number.
#[inline(always)]
pub(super) fn exp<S: Simd>(value: Lanes<S>) -> Lanes<S> {
    let value = value.max(-25.0).min(25.0);
    let whole = (value * LOG2_E).round_ties_even();
    let rest = value - whole * LN_2;
    let power: Lanes<S> = ((whole.to_int::<i32x8<S>>() + 127) << 23).bitcast();
    power * ((((rest * (1.0 / 24.0) + 1.0 / 6.0) * rest + 0.5) * rest + 1.0) * rest + 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use fearless_simd::{Level, dispatch};

    #[test]
    fn match_libm() {
        for step in -250..=250 {
            let value = step as f32 / 10.0;
            let power = libm::expf(value);
            let (ours, back) = dispatch!(Level::new(), simd => {
                (exp(Lanes::splat(simd, value))[0], ln(Lanes::splat(simd, power))[0])
            });
            assert!((ours / power - 1.0).abs() < 1e-4, "exp({value})");
            assert!((back - value).abs() < 1e-5, "ln({power})");
        }
    }
}
