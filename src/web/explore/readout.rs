//! Everything about a scene that the page shows as text or as elements.

use super::{PageExplore, Surface, convergence, notices, planning::Plan, surfaces};
use crate::Estimator;
use crate::model::Point;
use crate::simulate::Figures;
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Readout {
    solvable: bool,
    columns: Vec<Column>,
    gain: Option<f64>,
    crlb: Option<f64>,
    /// With random placement, the bound too needs trials.
    crlb_trials: Option<u32>,
    horizon: u32,
    blind: Point,
    start: Point,
    anchors: Vec<AnchorRow>,
    /// How far each descent is from the node, in the trial and at the iteration shown.
    misses: Vec<f64>,
    notices: Vec<String>,
    remark: Option<String>,
    outgrew_area: bool,
    caption: String,
    plan: Option<Plan>,
}

#[derive(Serialize)]
struct Column {
    estimator: Estimator,
    trials: u32,
    figures: Option<Figures>,
}

#[derive(Serialize)]
struct AnchorRow {
    at: Point,
    /// Its share of the weight under each descent, if it has one.
    weights: Vec<f64>,
    effects: Option<[Option<f64>; 2]>,
}

impl Readout {
    pub fn new(explore: &PageExplore) -> Self {
        let PageExplore { scenario, shown, statistics, show, .. } = explore;
        let mut anchors: Vec<_> =
            shown.anchors.iter().map(|&at| AnchorRow { at, weights: Vec::new(), effects: None }).collect();
        for path in &shown.paths {
            for (&index, share) in shown.indices.iter().zip(shown.weight_shares(path, show.iteration)) {
                anchors[index].weights.push(share);
            }
        }
        let is_planning = show.surface == Surface::Accuracy;
        if is_planning {
            shown
                .indices
                .iter()
                .zip(explore.effects())
                .for_each(|(&index, effects)| anchors[index].effects = Some(effects));
        }
        let column = |estimator| {
            let tally = statistics.of(estimator);
            let trials = tally.map_or(0, |tally| tally.kept + tally.diverged);
            Column { estimator, trials, figures: tally.map(Figures::new) }
        };
        Self {
            solvable: scenario.check_solvable().is_ok(),
            columns: explore.estimators().map(column).collect(),
            gain: statistics.summary.gain,
            crlb: statistics.summary.crlb_rmse,
            crlb_trials: (!scenario.has_fixed_geometry()).then_some(statistics.summary.trials),
            horizon: convergence::horizon(explore),
            blind: shown.blind,
            start: shown.start,
            anchors,
            misses: shown.paths.iter().map(|path| path.at(show.iteration).distance(shown.blind)).collect(),
            notices: notices::all(explore),
            remark: notices::below_bound(explore),
            outgrew_area: notices::outside_area(explore).is_some(),
            caption: surfaces::caption(explore),
            plan: is_planning.then(|| explore.plan()),
        }
    }
}
