//! SIMD vectors as lanes, for the descent step and the likelihood.

use super::rice_fit::{self, RiceFit};
use super::{Lane, fast_math};
use fearless_simd::{SimdFloatElement, prelude::*};
use std::ops::{Add, Div, Mul, Sub};

/// The number type of one lane.
pub(crate) trait Element: SimdFloatElement {
    const RICE: RiceFit;
    fn narrow(value: f64) -> Self;
    fn widen(self) -> f64;
}

macro_rules! element {
    ($type:ty, $fit:expr) => {
        impl Element for $type {
            const RICE: RiceFit = $fit;

            #[inline(always)]
            fn narrow(value: f64) -> Self {
                value as $type
            }

            #[inline(always)]
            fn widen(self) -> f64 {
                self.into()
            }
        }
    };
}
element!(f32, rice_fit::SINGLE);
element!(f64, rice_fit::DOUBLE);

/// The widest vector of `E` that the instruction set `S` has.
#[derive(Clone, Copy)]
pub(crate) struct Vector<S: Simd, E: Element>(E::Native<S>);

impl<S: Simd, E: Element> Vector<S, E> {
    pub const WIDTH: usize = E::Native::<S>::LEN;

    /// [`WIDTH`](Self::WIDTH), where the instruction set's type has no name.
    #[inline(always)]
    pub fn width(_: S) -> usize {
        Self::WIDTH
    }

    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        Self(E::Native::<S>::splat(simd, E::narrow(value)))
    }

    /// From the start of `values`.
    #[inline(always)]
    pub fn load(simd: S, values: &[E]) -> Self {
        Self(E::Native::<S>::from_slice(simd, &values[..Self::WIDTH]))
    }

    #[inline(always)]
    pub fn store(self, values: &mut [E]) {
        self.0.store_slice(&mut values[..Self::WIDTH]);
    }

    #[inline(always)]
    pub fn get(&self, lane: usize) -> f64 {
        self.0[lane].widen()
    }

    #[inline(always)]
    pub fn set(&mut self, lane: usize, value: f64) {
        self.0[lane] = E::narrow(value);
    }

    /// One bit for each lane in which `self` is less than `other`.
    #[inline(always)]
    pub fn below(self, other: Self) -> u32 {
        self.0.simd_lt(other.0).to_bitmask() as u32
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident),*) => {$(
        impl<S: Simd, E: Element> $trait for Vector<S, E> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self($trait::$method(self.0, other.0))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd, E: Element> Lane for Vector<S, E> {
    const RICE: RiceFit = E::RICE;

    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        Self::splat(self.0.token(), value)
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        // Wasm's own minimum is twice the work, for the sake of NaN.
        Self(other.0.simd_lt(self.0).select(other.0, self.0))
    }
}

/// A lane with the functions that a radio's prediction needs.
pub(crate) trait Real: Lane {
    fn ln(self) -> Self;
    /// Finite and positive, whatever the argument.
    fn exp(self) -> Self;
    fn max(self, other: Self) -> Self;

    #[inline(always)]
    fn plus(self, value: f64) -> Self {
        self + self.constant(value)
    }

    #[inline(always)]
    fn times(self, value: f64) -> Self {
        self * self.constant(value)
    }

    /// ln(1 + eˣ), without overflow.
    #[inline(always)]
    fn softplus(self) -> Self {
        self.max(self.constant(0.0)) + self.min(self.times(-1.0)).exp().plus(1.0).ln()
    }
}

const MAX_EXPONENT: f32 = 80.0;

impl Real for f64 {
    fn ln(self) -> Self {
        libm::log(self)
    }

    fn exp(self) -> Self {
        libm::exp(self.clamp((-MAX_EXPONENT).into(), MAX_EXPONENT.into()))
    }

    fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
}

impl<S: Simd> Real for Vector<S, f32> {
    #[inline(always)]
    fn ln(self) -> Self {
        Self(fast_math::ln(self.0))
    }

    #[inline(always)]
    fn exp(self) -> Self {
        Self(fast_math::exp(self.0, MAX_EXPONENT))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(self.0.simd_lt(other.0).select(other.0, self.0))
    }
}
