//! SIMD vectors as lanes, for the descent step and the likelihood.

use super::Lane;
use super::rice::{self, RiceFit};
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
element!(f32, rice::SINGLE);
element!(f64, rice::DOUBLE);

/// The widest vector of `E` that the instruction set `S` has.
#[derive(Clone, Copy)]
pub(crate) struct Vector<S: Simd, E: Element>(E::Native<S>);

impl<S: Simd, E: Element> Vector<S, E> {
    pub const WIDTH: usize = E::Native::<S>::LEN;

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
