//! A stored model gives the positions that it gave.

use crate::{SAMPLE, cells, fixture, run};

/// How far a position may move, and by what share an axis of its ellipse may change.
struct Tolerance {
    metres: f64,
    share_of_minor_axis: f64,
    share_of_axes: f64,
}

const DESCENT: Tolerance = Tolerance { metres: 1e-3, share_of_minor_axis: 0.0, share_of_axes: 1e-3 };
/// The posterior is an integral, which another method gives a little differently.
const INTEGRAL: Tolerance = Tolerance { metres: 0.0, share_of_minor_axis: 0.05, share_of_axes: 0.05 };

fn assert_same_positions(model: &str, estimator: &str, tolerance: &Tolerance) {
    let now = run(&format!("locate {SAMPLE} --model {model}.json --estimator {estimator}"));
    let then = fixture(&format!("positions/{model}-{estimator}.csv"));
    let (now, then) = (cells(&now), cells(&then));
    assert_eq!(now.len(), then.len());
    for (now, then) in now.iter().zip(&then).skip(1) {
        let about = format!("{model}, {estimator}: {now:?} was {then:?}");
        assert_eq!([now[0], now[6], now[7]], [then[0], then[6], then[7]], "{about}");
        let numbers = |row: &[&str]| [1, 2, 3, 4].map(|column| row[column].parse::<f64>().unwrap());
        let ([x, y, major, minor], [old_x, old_y, old_major, old_minor]) = (numbers(now), numbers(then));
        let allowed = tolerance.metres + tolerance.share_of_minor_axis * old_minor;
        assert!((x - old_x).hypot(y - old_y) <= allowed, "{about}");
        for ratio in [major / old_major, minor / old_minor] {
            assert!((ratio - 1.0).abs() <= tolerance.share_of_axes, "{about}");
        }
    }
}

#[test]
fn the_descents_are_within_a_millimetre() {
    for model in ["model", "model-response"] {
        assert_same_positions(model, "circular", &DESCENT);
        assert_same_positions(model, "anchor-aware", &DESCENT);
    }
}

#[test]
fn the_posterior_is_within_a_twentieth_of_its_ellipse() {
    assert_same_positions("model", "posterior", &INTEGRAL);
    assert_same_positions("model-response", "posterior", &INTEGRAL);
}

#[test]
fn a_model_locates_with_the_estimator_that_it_records() {
    let command = format!("locate {SAMPLE} --model model-response.json");
    assert_eq!(run(&command), run(&format!("{command} --estimator posterior")));
}
