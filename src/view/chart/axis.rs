//! An axis that is always finite, since plotters asserts on NaN and loops on infinity.

use crate::statistics::round_step;
use crate::view::viewport::round_values;

#[derive(Clone, Copy, PartialEq)]
enum Scale {
    Linear,
    Logarithmic,
    /// Logarithmic in one more than the value, so that it can start at zero.
    Counting,
}

#[derive(Clone, Copy)]
pub(crate) struct Axis {
    pub label: &'static str,
    /// Its name in a CSV header.
    pub column: &'static str,
    pub min: f64,
    pub max: f64,
    scale: Scale,
}

impl Axis {
    pub fn linear(label: &'static str, column: &'static str, min: f64, max: f64) -> Self {
        let min = if min.is_finite() { min } else { 0.0 };
        let max = if max.is_finite() && max > min + 1e-9 { max } else { min + 1.0 };
        Self { label, column, min, max, scale: Scale::Linear }
    }

    pub fn logarithmic(label: &'static str, column: &'static str, min: f64, max: f64) -> Self {
        Self { scale: Scale::Logarithmic, ..Self::linear(label, column, min.max(1e-6), max) }
    }

    pub fn counting(label: &'static str, column: &'static str, max: f64) -> Self {
        Self { scale: Scale::Counting, ..Self::linear(label, column, 0.0, max) }
    }

    /// Where `value` lies, from 0 at one end to 1 at the other.
    pub fn share(&self, value: f64) -> f64 {
        let warp = |value: f64| match self.scale {
            Scale::Linear => value,
            Scale::Logarithmic => libm::log(value.max(1e-300)),
            Scale::Counting => libm::log(1.0 + value.max(0.0)),
        };
        (warp(value) - warp(self.min)) / (warp(self.max) - warp(self.min))
    }

    pub fn ticks(&self, most: usize) -> Vec<f64> {
        if self.scale == Scale::Linear {
            return round_values(self.min, self.max, (self.max - self.min) / most.max(2) as f64).collect();
        }
        let least = if self.scale == Scale::Counting { 1.0 } else { self.min };
        let with_digits = |digits: &[f64]| {
            let decades = (-6..16).map(|exponent| round_step(0.9 * libm::exp10(exponent.into())));
            let round = decades.flat_map(|decade| digits.iter().map(move |&digit| decade(digit)));
            let zero = (self.scale == Scale::Counting).then_some(0.0);
            zero.into_iter().chain(round.filter(|tick| (least..=self.max).contains(tick))).collect::<Vec<_>>()
        };
        let choices = [&[1.0, 2.0, 5.0][..], &[1.0, 3.0]].map(with_digits);
        choices.into_iter().find(|ticks| ticks.len() <= most + 1).unwrap_or_else(|| with_digits(&[1.0]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_few_on_any_scale() {
        assert_eq!(Axis::linear("", "", 0.05, 0.42).ticks(4), [0.1, 0.2, 0.3, 0.4]);
        assert_eq!(Axis::linear("", "", f64::NAN, f64::INFINITY).ticks(2), [0.0, 0.5, 1.0]);
        assert_eq!(Axis::logarithmic("", "", 0.8, 25.0).ticks(4), [1.0, 2.0, 5.0, 10.0, 20.0]);
        assert_eq!(Axis::counting("", "", 300.0).ticks(4), [0.0, 1.0, 10.0, 100.0]);
    }
}
