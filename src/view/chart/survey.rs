//! The fit of RSSI against distance, and the distribution of errors.

use super::{Axis, Chart, Series, Shape};
use crate::Estimator;
use crate::model::PathLoss;
use crate::view::look::{Dash, Look};

/// The axis of errors reaches this share of each estimator's.
const SHOWN_SHARE: f64 = 0.98;

/// `points` holds each distance, then its RSSI.
pub(crate) fn fit(points: &[f64], p0_dbm: f64, eta: f64) -> Chart {
    let dots: Vec<(f64, f64)> =
        points.as_chunks().0.iter().map(|&[distance, rssi]| (distance, rssi)).collect();
    let widen = |[low, high]: [f64; 2], value: f64| [low.min(value), high.max(value)];
    let [[near, far], [weak, strong]] =
        dots.iter().fold([[f64::MAX, f64::MIN]; 2], |[x, y], dot| [widen(x, dot.0), widen(y, dot.1)]);
    let line = [near, far].map(|distance| (distance, PathLoss { p0_dbm, d0_m: 1.0, eta }.rssi_at(distance)));
    let readings =
        Look { label: "Readings", class: "readings", colour: |palette| palette.muted, ..Look::BOUND };
    let fit = Look { label: "Fit", class: "fit", dash: Dash::Solid, ..Look::BOUND };
    Chart {
        title: "RSSI against distance, less each anchor's offset".to_owned(),
        x: Axis::logarithmic("distance (m)", "distance_m", near / 1.1, far * 1.1),
        y: Axis::linear("RSSI (dBm)", "rssi_dbm", weak.min(line[1].1) - 1.0, strong.max(line[0].1) + 1.0),
        series: vec![Series::new(readings, Shape::Dots, dots), Series::new(fit, Shape::Line, line.into())],
        cursor: None,
    }
}

#[derive(serde::Deserialize)]
pub(crate) struct Curve {
    estimator: Estimator,
    /// In rising order.
    errors: Vec<f64>,
}

pub(crate) fn errors(curves: Vec<Curve>) -> Chart {
    let (mut series, mut reach) = (Vec::new(), 0.0_f64);
    for Curve { estimator, errors } in curves {
        let mut steps = vec![(0.0, 0.0)];
        for (index, &error) in errors.iter().enumerate() {
            steps.extend(
                [index, index + 1].map(|within| (error, 100.0 * within as f64 / errors.len() as f64)),
            );
        }
        reach = reach.max(errors.get((SHOWN_SHARE * errors.len() as f64) as usize).copied().unwrap_or(0.0));
        series.push(Series::new(Look::of(estimator), Shape::Line, steps));
    }
    Chart {
        title: "Share of fixes within an error".to_owned(),
        x: Axis::linear("error (m)", "error_m", 0.0, 1.02 * reach),
        y: Axis::linear("fixes (%)", "percent_within", 0.0, 100.0),
        series,
        cursor: None,
    }
}
