//! Everything about a scene that the page shows as text or as elements.

use super::{Explore, Surface, convergence, notices, planning::Plan, shown::Path};
use crate::model::Point;
use crate::simulate::Figures;
use crate::{Estimator, Weighting};
use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Readout {
    solvable: bool,
    columns: Columns,
    gain: Option<f64>,
    crlb: Option<f64>,
    /// With random placement, the bound too needs trials.
    crlb_trials: Option<u32>,
    horizon: u32,
    blind: Point,
    start: Point,
    anchors: Vec<AnchorRow>,
    /// How far each descent is from the node, in the trial and at the iteration shown.
    misses: Option<ByDescent<f64>>,
    notices: Vec<String>,
    remark: Option<String>,
    outgrew_area: bool,
    caption: String,
    plan: Option<Plan>,
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
struct ByDescent<T> {
    circular: T,
    anchor_aware: T,
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
struct Columns {
    circular: Column,
    anchor_aware: Column,
    /// Only while its map is shown.
    posterior: Option<Column>,
}

#[derive(Serialize)]
struct Column {
    trials: u32,
    figures: Option<Figures>,
}

#[derive(Serialize)]
struct AnchorRow {
    at: Point,
    /// Its share of the weight, unless it is switched off or there is no descent.
    weights: Option<ByDescent<f64>>,
}

impl<T> ByDescent<T> {
    fn of(paths: &[Path], value: impl Fn(&Path) -> T) -> Option<Self> {
        let under = |weighting| paths.iter().find(|path| path.weighting == weighting).map(&value);
        Some(Self { circular: under(Weighting::Circular)?, anchor_aware: under(Weighting::AnchorAware)? })
    }
}

impl Readout {
    pub fn new(explore: &Explore) -> Self {
        let Explore { scenario, shown, statistics, show, .. } = explore;
        let mut anchors: Vec<_> = shown.anchors.iter().map(|&at| AnchorRow { at, weights: None }).collect();
        if let Some(shares) = ByDescent::of(&shown.paths, |path| shown.weight_shares(path, show.iteration)) {
            for (&index, (circular, anchor_aware)) in
                shown.indices.iter().zip(shares.circular.into_iter().zip(shares.anchor_aware))
            {
                anchors[index].weights = Some(ByDescent { circular, anchor_aware });
            }
        }
        let column = |estimator| {
            let tally = statistics.of(estimator);
            Column {
                trials: tally.map_or(0, |tally| tally.kept + tally.diverged),
                figures: tally.map(Figures::new),
            }
        };
        Self {
            solvable: scenario.check_solvable().is_ok(),
            columns: Columns {
                circular: column(Estimator::Circular),
                anchor_aware: column(Estimator::AnchorAware),
                posterior: (show.surface == Surface::Posterior).then(|| column(Estimator::Posterior)),
            },
            gain: statistics.summary.gain,
            crlb: statistics.summary.crlb_rmse,
            crlb_trials: (!scenario.has_fixed_geometry()).then_some(statistics.summary.trials),
            horizon: convergence::horizon(explore),
            blind: shown.blind,
            start: shown.start,
            anchors,
            misses: ByDescent::of(&shown.paths, |path| path.at(show.iteration).distance(shown.blind)),
            notices: notices::all(explore),
            remark: notices::remark(explore),
            outgrew_area: notices::outside_area(explore).is_some(),
            caption: notices::caption(explore),
            plan: (show.surface == Surface::Accuracy).then(|| explore.plan()),
        }
    }
}
