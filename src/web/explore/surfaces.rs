//! The map behind the field: a cost surface, the posterior, or the bound everywhere.

use super::{PageExplore, planning};
use crate::estimate::Grid;
use crate::posterior::Posterior;
use crate::web::draw::{Align, Dash, Look, Pen, Stroke};

use crate::{Estimator, Weighting};
use wasm_bindgen::JsValue;

/// Pixels times anchors in one map, which is a millisecond or two.
const MAP_TERMS: usize = 72_000;
const LEAST_PIXELS: usize = 1200;

#[derive(Clone, Copy, Default, PartialEq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Surface {
    #[default]
    None,
    Circular,
    AnchorAware,
    Posterior,
    Accuracy,
}

pub(super) fn draw(explore: &PageExplore, pen: &Pen) -> Result<(), JsValue> {
    let anchors = explore.shown.measurements.len();
    let pixels = (MAP_TERMS / anchors.max(5)).max(LEAST_PIXELS);
    let grid = Grid::even(pen.view.visible(), pixels);
    match (explore.show.surface, &explore.posterior) {
        (Surface::Circular, _) if anchors > 0 => {
            cost(explore, pen, grid, Estimator::Circular, Weighting::Circular)
        }
        (Surface::AnchorAware, _) if anchors > 0 => {
            cost(explore, pen, grid, Estimator::AnchorAware, Weighting::AnchorAware)
        }
        (Surface::Posterior, Some(posterior)) => {
            // The root lifts the tails, so that the heat reaches the contour.
            let strengths: Vec<f32> = posterior.raster(grid).into_iter().map(f32::sqrt).collect();
            pen.heat(grid, &strengths, pen.palette.posterior.faded(0.6))
        }
        (Surface::Accuracy, _) => planning::draw_map(explore, pen, (pixels / 2).max(LEAST_PIXELS)),
        _ => Ok(()),
    }
}

/// What goes over the clouds and paths.
pub(super) fn annotate(explore: &PageExplore, pen: &Pen) {
    let (Surface::Posterior, Some(posterior)) = (explore.show.surface, &explore.posterior) else { return };
    let (look, modes) = (Look::of(Estimator::Posterior), posterior.modes());
    pen.segments(&posterior.region(0.95).outline(), Stroke { dash: Dash::Solid, ..Stroke::of(look, 1.8) });
    pen.markers(
        &[posterior.mean()],
        look.marker,
        5.0,
        look.colour(),
        Stroke::solid(pen.palette.surface, 3.5),
    );
    for mode in modes.iter().filter(|_| modes.len() > 1) {
        let text = format!("{:.0} %", 100.0 * mode.probability);
        pen.label(mode.position, [-12.0, 12.0], &text, Align::Right, pen.palette.ink);
    }
}

/// Stronger where the cost is lower. A contour marks each doubling of its height above the least.
fn cost(
    explore: &PageExplore,
    pen: &Pen,
    grid: Grid,
    estimator: Estimator,
    weighting: Weighting,
) -> Result<(), JsValue> {
    const DOUBLINGS: usize = 9;
    let costs: Vec<f64> = grid.centres().map(|at| weighting.cost(&explore.shown.measurements, at)).collect();
    let least = costs.iter().copied().fold(f64::MAX, f64::min);
    let span = (costs.iter().sum::<f64>() / costs.len() as f64 - least).max(f64::MIN_POSITIVE);
    let scale = f64::from(1 << (DOUBLINGS - 2)) / span;
    let strength = |cost: f64| 1.0 - libm::log2f((1.0 + (cost - least) * scale) as f32) / DOUBLINGS as f32;
    let (strengths, colour) =
        (costs.into_iter().map(strength).collect::<Vec<_>>(), Look::of(estimator).colour());
    pen.heat(grid, &strengths, colour.faded(0.36))?;
    let levels: [f32; DOUBLINGS] = std::array::from_fn(|level| level as f32 / DOUBLINGS as f32);
    pen.contours(grid, &strengths, &levels, Stroke::solid(colour.faded(0.35), 1.0));
    Ok(())
}

/// A sentence on what the map shows.
pub(super) fn caption(explore: &PageExplore) -> String {
    match (explore.show.surface, &explore.posterior) {
        (Surface::Circular, _) => "The map is Circular's cost in this trial: stronger colour is lower.".to_owned(),
        (Surface::AnchorAware, _) => {
            "The map is Anchor-aware's cost: stronger colour is lower. Its weights move as it goes, so it may stop beside the lowest point.".to_owned()
        }
        (Surface::Posterior, Some(posterior)) => describe(posterior),
        _ => String::new(),
    }
}

fn describe(posterior: &Posterior) -> String {
    let rough = if posterior.is_resolved() {
        ""
    } else {
        " It is too sharp to resolve in a frame, so this is rough."
    };
    "Green is this trial's posterior, with its 95 % region and its mean ◆. It knows that the node is in \
     the outlined area, which the other two do not."
        .to_owned()
        + rough
}
