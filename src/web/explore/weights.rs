//! Each anchor's share of the weight, as the thickness of a line from it to each estimate.

use crate::Weighting;
use crate::model::{Point, Vec2};
use crate::view::explore::{Explore, shown::Path};
use crate::view::labels::Align;
use crate::view::look::{Look, Stroke};
use crate::web::draw::Pen;

/// The thickness of all of one estimator's lines together, in pixels.
const FULL_WIDTH: f64 = 26.0;
/// A thinner line would not be seen.
const LEAST_WIDTH: f64 = 0.2;

struct Line {
    /// From the reported anchor to the estimate.
    ends: [Point; 2],
    share: f64,
    /// One pixel towards its estimator's own side. The two lie side by side, so that neither hides the other.
    aside: Vec2,
}

fn lines(explore: &Explore, pen: &Pen, path: &Path) -> impl Iterator<Item = Line> {
    let (shown, iteration) = (&explore.shown, explore.show.iteration);
    let (estimate, pixel) = (path.at(iteration), pen.view.metres_per_pixel());
    let rival =
        explore.paths().find(|other| other.estimator != path.estimator).map(|other| other.at(iteration));
    shown.measurements.iter().zip(shown.weight_shares(path, iteration)).filter_map(move |(heard, share)| {
        let along = heard.anchor.to(estimate);
        let turn_to_rival = rival.map_or(0.0, |rival| along.cross(heard.anchor.to(rival)));
        // Away from the other line, or a fixed side where the two are one.
        let is_apart = turn_to_rival.abs() > pixel * along.length();
        let is_left = if is_apart { turn_to_rival < 0.0 } else { path.weighting == Weighting::Circular };
        let side = if is_left { pixel } else { -pixel };
        let aside = Vec2::new(-along.y, along.x) * (side / along.length());
        (along.length() > pixel).then_some(Line { ends: [heard.anchor, estimate], share, aside })
    })
}

pub(super) fn draw(explore: &Explore, pen: &Pen) {
    let is_pair = explore.paths().count() > 1;
    for path in explore.paths() {
        let colour = Look::of(path.estimator).colour().faded(0.42);
        for Line { ends, share, aside } in lines(explore, pen, path) {
            let width = FULL_WIDTH * share;
            if width >= LEAST_WIDTH {
                let shift = aside * if is_pair { width / 2.0 + 0.5 } else { 0.0 };
                pen.path(&ends.map(|end| end.moved(shift)), Stroke::solid(colour, width));
            }
        }
    }
}

/// Writes each share beside its line.
pub(super) fn label(explore: &Explore, pen: &Pen) {
    let (pixel, mut labels) = (pen.view.metres_per_pixel(), pen.labels());
    for path in explore.paths() {
        for Line { ends: [from, to], share, aside } in lines(explore, pen, path) {
            let clearance = FULL_WIDTH * share + 10.0 + 13.0 * (aside.x / pixel).abs();
            let at = |along: f64| pen.view.pixel(from.moved(from.to(to) * along + aside * clearance));
            let text = if share < 0.005 { "<1 %".to_owned() } else { format!("{:.0} %", 100.0 * share) };
            let colour = Look::of(path.estimator).colour();
            [0.35, 0.6, 0.15, 0.8]
                .into_iter()
                .any(|along| labels.write(at(along), &text, Align::Centre, colour));
        }
    }
}
