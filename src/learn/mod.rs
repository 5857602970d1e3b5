//! Learning a model from readings.

pub(crate) mod adapt;
pub(crate) mod calibrate;
