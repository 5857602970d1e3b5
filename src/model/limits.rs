//! The range of every input. Within these, no formula overflows. docs/formats.md lists them.

use super::Point;

/// Why an input was refused.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum InputError {
    /// A number is outside its limits, or is not a number.
    #[error("{name} must be from {min} to {max}{unit}")]
    #[non_exhaustive]
    OutOfRange {
        /// The quantity, as files spell it.
        name: &'static str,
        /// The least value allowed.
        min: f64,
        /// The greatest value allowed.
        max: f64,
        /// The unit, with a space before it, or empty.
        unit: &'static str,
    },
    /// Fewer than three anchors cannot fix a position in the plane.
    #[error("a position needs at least 3 anchors, and there are {0}")]
    TooFewAnchors(usize),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub min: f64,
    pub max: f64,
    pub unit: &'static str,
}

impl Limit {
    pub const fn new(min: f64, max: f64, unit: &'static str) -> Self {
        Self { min, max, unit }
    }

    pub fn check(self, name: &'static str, value: f64) -> Result<f64, InputError> {
        let Self { min, max, unit } = self;
        if (min..=max).contains(&value) {
            Ok(value)
        } else {
            Err(InputError::OutOfRange { name, min, max, unit })
        }
    }
}

pub(crate) const MIN_ANCHORS: usize = 3;
pub(crate) const COORDINATE: Limit = Limit::new(-1e8, 1e8, " m");
pub(crate) const SIGMA_A: Limit = Limit::new(0.0, 1e5, " m");
pub(crate) const SIGMA_P: Limit = Limit::new(0.0, 30.0, " dB");
pub(crate) const POWER: Limit = Limit::new(-300.0, 300.0, " dBm");
pub(crate) const D0: Limit = Limit::new(1e-3, 1e5, " m");
pub(crate) const ETA: Limit = Limit::new(0.5, 10.0, "");
pub(crate) const STEP: Limit = Limit::new(1e-9, 1e9, "");
pub(crate) const ITERATIONS: Limit = Limit::new(0.0, 10_000.0, "");
pub(crate) const TOLERANCE: Limit = Limit::new(0.0, 1e3, " m");

pub(crate) fn check_point(point: Point) -> Result<Point, InputError> {
    Ok(Point::new(COORDINATE.check("x", point.x)?, COORDINATE.check("y", point.y)?))
}

/// `number`, if it is whole and from `min` to `max`.
pub(crate) fn whole_number(number: f64, min: u32, max: u32) -> Option<u32> {
    Some(number as u32).filter(|&whole| f64::from(whole) == number && (min..=max).contains(&whole))
}
