//! What a model records of its own accuracy.

/// How near one method's positions came to the truth.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Score {
    /// The number of fixes that have truth and got a position. The other figures are over these.
    pub fixes: usize,
    /// The median distance from the truth.
    pub median_m: f64,
    /// The root of the mean squared distance.
    pub rmse_m: f64,
    /// The share of truths inside their 95 % ellipses.
    pub coverage_95: f64,
}

/// What was held out together when a model was tested.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Validation {
    #[default]
    Points,
    /// Stretches of a walk, whose neighbouring points share their shadowing.
    Blocks,
    /// All the fixes of one tag.
    Runs,
}

impl Validation {
    /// What a fold is made of, for a sentence.
    pub fn units(self) -> &'static str {
        match self {
            Self::Points => "single test points",
            Self::Blocks => "whole stretches of the walk",
            Self::Runs => "whole runs",
        }
    }
}
