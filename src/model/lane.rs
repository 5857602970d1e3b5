//! The arithmetic that a descent step needs, so that one formula serves scalars and SIMD vectors.

use super::rice_fit::{self, RiceFit};
use core::ops::{Add, Div, Mul, Sub};

/// One number, or several worked on at once.
///
/// Every operation is correctly rounded and none is fused, so a result does not depend on the
/// vector's width or on the CPU.
pub(crate) trait Lane:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// The approximation of the Rice variance that suits this precision.
    const RICE: RiceFit;

    /// `value` in every lane. `self` only proves that the CPU has such vectors.
    fn constant(self, value: f64) -> Self;
    fn sqrt(self) -> Self;
    /// The lesser of the two. Unspecified for NaN.
    fn min(self, other: Self) -> Self;
}

/// Both roots are correctly rounded, but on wasm libm's is software and many times slower.
#[inline(always)]
pub(crate) fn sqrt(value: f64) -> f64 {
    #[cfg(feature = "std")]
    return value.sqrt();
    #[cfg(not(feature = "std"))]
    libm::sqrt(value)
}

impl Lane for f64 {
    const RICE: RiceFit = rice_fit::DOUBLE;

    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        sqrt(self)
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }
}
