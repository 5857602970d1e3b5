//! From measurements to a position, and the bound on how well that can be done.

mod bound;
#[cfg(feature = "std")]
pub(crate) mod contour;
mod descent;
#[cfg(feature = "std")]
mod grid;
#[cfg(feature = "std")]
pub(crate) mod planning;
#[cfg(feature = "std")]
pub mod posterior;
pub(crate) mod step;

pub use bound::Bound;
#[cfg(feature = "std")]
pub(crate) use bound::Information;
#[cfg(feature = "std")]
pub(crate) use descent::escape_radius;
pub use descent::{Descent, Report, StopReason};
#[cfg(feature = "std")]
pub(crate) use grid::Grid;
pub use step::{StepRule, Weighting};

/// Every way the crate has of locating a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "std", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Estimator {
    /// Gradient descent with [`Weighting::Circular`].
    Circular,
    /// Gradient descent with [`Weighting::AnchorAware`].
    AnchorAware,
    /// The mean of the posterior over an area.
    Posterior,
}

impl Estimator {
    pub(crate) const ALL: [Self; 3] = [Self::Circular, Self::AnchorAware, Self::Posterior];
    /// The two of the paper.
    pub(crate) const DESCENTS: [Self; 2] = [Self::Circular, Self::AnchorAware];

    /// The name in flags, files and output.
    pub fn name(self) -> &'static str {
        match self {
            Self::Circular => "circular",
            Self::AnchorAware => "anchor-aware",
            Self::Posterior => "posterior",
        }
    }

    #[cfg(all(feature = "web-api", target_arch = "wasm32"))]
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|estimator| estimator.name() == name)
    }

    /// The weights, if this is a gradient descent.
    pub(crate) fn weighting(self) -> Option<Weighting> {
        match self {
            Self::Circular => Some(Weighting::Circular),
            Self::AnchorAware => Some(Weighting::AnchorAware),
            Self::Posterior => None,
        }
    }
}
