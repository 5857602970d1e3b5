//! The histograms of error, for Explore and Paper alike.

use super::{Axis, Chart, Series, Shape};
use crate::simulate::histogram::{Histogram, MAX_EVEN_BINS};
use crate::simulate::tally::EstimatorTally;
use crate::view::look::Look;

/// The axis reaches this share of each estimator's errors.
const SHOWN_SHARE: f64 = 0.995;

pub(crate) fn histograms(title: String, tallies: &[&EstimatorTally]) -> Chart {
    let reach = tallies.iter().map(|tally| tally.histogram.quantile(SHOWN_SHARE)).fold(0.0, f64::max);
    let width = Histogram::width_to_reach(reach);
    let bins = ((reach / width).ceil() as usize).clamp(MAX_EVEN_BINS / 2, MAX_EVEN_BINS);
    let series_of = |tally: &&EstimatorTally| {
        let percent = 100.0 / f64::from((tally.kept + tally.diverged).max(1));
        let counts =
            tally.histogram.even_bins(width, bins).into_iter().take(if tally.kept > 0 { bins } else { 0 });
        let points =
            counts.zip(0..).map(|(count, bin)| ((f64::from(bin) + 0.5) * width, f64::from(count) * percent));
        Series::new(Look::of(tally.estimator), Shape::Bins, points.collect())
    };
    let series: Vec<Series> = tallies.iter().map(series_of).collect();
    let tallest = series.iter().flat_map(|series| &series.points).map(|&(_, y)| y).fold(0.0, f64::max);
    Chart {
        title,
        x: Axis::linear("error (m)", "error_bin_centre_m", 0.0, width * bins as f64),
        y: Axis::linear("trials (%)", "percent_of_trials", 0.0, 1.08 * tallest),
        series,
        cursor: None,
    }
}
