//! The radio map as a model holds it: what the response missed at each test point.

use super::kriging::Kernel;
use crate::model::Real;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RadioMap {
    /// Whether positions are longitude and latitude. They are kept in the user's coordinates, since the
    /// plane that degrees are projected on changes with the table of anchors.
    pub in_degrees: bool,
    pub points: Vec<[f64; 2]>,
    /// The name of each point's floor. It is empty if the survey had none, and the map then holds on any floor.
    pub floors: Vec<String>,
    /// In the order of the model's anchors.
    pub anchors: Vec<MappedAnchor>,
    pub kernel: Kernel,
    /// The σ_p of the whole survey. See [`unit_db`](Self::unit_db).
    pub typical_sigma_db: f64,
    /// The variance of the residuals, in those units.
    pub variance: f64,
    /// The further variance of single fixes about a test point's mean.
    pub scatter: f64,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct MappedAnchor {
    /// Where it stood. Its map is of no use once it stands elsewhere.
    pub position: [f64; 2],
    /// At each point, how far it read above the response. None where it heard nothing.
    pub residuals_db: Vec<Option<f32>>,
}

impl RadioMap {
    /// The unit in which residuals are compared, where the response has this σ_p. It is halfway to the
    /// typical one: much of what looks like more noise close to an anchor is shadowing that the map knows.
    #[inline(always)]
    pub fn unit_db<L: Real>(typical_sigma_db: f64, sigma_db: L) -> L {
        sigma_db.times(typical_sigma_db).sqrt()
    }
}
