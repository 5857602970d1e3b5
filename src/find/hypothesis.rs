//! What is drawn, and the simple distribution that both the prior and the proposals are made of.

use crate::model::Vec2;
use libm::exp;

/// The number of unknowns that are drawn beside the position.
pub(super) const NUISANCE_PARAMETERS: usize = 9;

/// A position for the transmitter, and all else that is unknown but for p₀ and η.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Hypothesis {
    pub at: Vec2,
    /// Each is standard normal under the prior. [`Prior::propagation`] gives them their meaning.
    pub nuisance: [f64; NUISANCE_PARAMETERS],
}

impl Hypothesis {
    /// The share of the shadowing's variance that comes from near the receiver, and not from on the
    /// way. Most sites are mainly of one kind or the other.
    pub fn ground_share(&self) -> f64 {
        let [.., kind] = self.nuisance;
        1.0 / (1.0 + exp(-3.0 * kind))
    }
}

/// A share of probability over positions: Student's t with 2 degrees of freedom, whose tail is so
/// heavy that no distance is ruled out.
#[derive(Clone, Copy, Debug)]
pub(super) struct StudentT {
    pub weight: f64,
    pub centre: Vec2,
    /// The Cholesky factor of its scale matrix: xx, yx and yy.
    pub root: [f64; 3],
}

impl StudentT {
    pub fn round(weight: f64, centre: Vec2, radius: f64) -> Self {
        Self { weight, centre, root: [radius, 0.0, radius] }
    }

    pub fn with_weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// The density, but for a factor that all components share.
    pub fn density(&self, at: Vec2) -> f64 {
        let ([xx, yx, yy], offset) = (self.root, at - self.centre);
        let across = offset.x / xx;
        let up = (offset.y - yx * across) / yy;
        self.weight / (xx * yy * (2.0 + across * across + up * up).powi(2))
    }
}

/// `count` indices, each about as often as its weight asks. `start`, from 0 to 1, decides the rounding.
pub(super) fn systematic(weights: &[f64], count: usize, start: f64) -> impl Iterator<Item = usize> {
    let (step, mut index, mut passed) = (weights.iter().sum::<f64>() / count as f64, 0, 0.0);
    (0..count).map(move |draw| {
        while index + 1 < weights.len() && passed + weights[index] < (draw as f64 + start) * step {
            (passed, index) = (passed + weights[index], index + 1);
        }
        index
    })
}
