//! The chart of RMSE against iteration.

use super::Explore;
use crate::Estimator;
use crate::simulate::run::checkpoints;
use crate::view::chart::{Axis, Chart, Series, Shape};
use crate::view::look::Look;

fn curves(explore: &Explore) -> impl Iterator<Item = Series> {
    Estimator::DESCENTS.into_iter().map(|estimator| {
        let iterations = checkpoints(explore.scenario.descent.iterations).into_iter().map(f64::from);
        let curve = explore.statistics.of(estimator).into_iter().flat_map(|tally| tally.rmse_curve());
        Series::new(Look::of(estimator), Shape::Line, iterations.zip(curve).collect())
    })
}

pub(crate) fn chart(explore: &Explore) -> Chart {
    let last = f64::from(explore.scenario.descent.iterations);
    let mut series: Vec<Series> = curves(explore).collect();
    let bound = explore.statistics.summary.crlb_rmse.filter(|_| !explore.shown.paths.is_empty());
    series.extend(
        bound.map(|bound| Series::new(Look::BOUND, Shape::Line, vec![(0.0, bound), (last.max(1.0), bound)])),
    );

    // The initial error can dwarf the differences at the end, so the scale is logarithmic where it can be.
    let values = || series.iter().flat_map(|series| &series.points).map(|&(_, rmse)| rmse);
    let (least, most) = (values().fold(f64::MAX, f64::min), values().fold(0.0, f64::max));
    let y = if least > 1e-3 * most && most > 3.0 * least {
        Axis::logarithmic("RMSE (m, log)", "rmse_m", 0.8 * least, 1.1 * most)
    } else {
        Axis::linear("RMSE (m)", "rmse_m", 0.0, 1.08 * most)
    };
    Chart {
        title: "RMSE against iteration".to_owned(),
        x: Axis::counting("iteration (log)", "iteration", last),
        y,
        series,
        cursor: explore.show.iteration.map(f64::from),
    }
}

/// The iteration after which nothing visibly moves. The scrubber ends there.
pub(super) fn horizon(explore: &Explore) -> u32 {
    const LEAST: u32 = 20;
    let settled = |series: Series| {
        let &(_, last) = series.points.last()?;
        let moving = series.points.iter().rposition(|&(_, rmse)| (rmse - last).abs() > 2e-3 * last + 1e-4)?;
        Some(series.points[moving + 1].0 as u32)
    };
    let unseen_move = 2e-4 * explore.scenario.extent().size().length();
    let arrivals = explore.shown.paths.iter().map(|path| path.arrival(unseen_move));
    let latest = curves(explore).filter_map(settled).chain(arrivals).fold(LEAST, u32::max);
    latest.next_multiple_of(10).min(explore.scenario.descent.iterations)
}
