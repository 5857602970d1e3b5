//! Layouts and shorthands that several test files use.

use rssi_locate::simulate::{Scenario, Summary};
use rssi_locate::{Estimator, Point};
use serde_json::Value;

pub const DESCENTS: [Estimator; 2] = [Estimator::Circular, Estimator::AnchorAware];

/// One of scenarios/. A browser has no files, so they are compiled in.
pub fn layout(name: &str) -> Value {
    macro_rules! one_of {
        ($($name:literal)*) => {
            match name {
                $($name => include_str!(concat!("../../scenarios/", $name, ".json")),)*
                _ => panic!("no scenario {name}"),
            }
        };
    }
    let text = one_of!(
        "semi-circle" "semi-linear" "mixed-6-3" "mixed-4-2" "region-corner" "region-semi-circle"
        "region-corner-mixed" "region-semi-circle-mixed"
    );
    serde_json::from_str(text).unwrap()
}

pub fn set_for_all_anchors(scenario: &mut Value, key: &str, value: f64) {
    scenario["anchors"].as_array_mut().unwrap().iter_mut().for_each(|anchor| anchor[key] = value.into());
}

pub fn simulate(scenario: &Value) -> Summary {
    Scenario::from_json(scenario.to_string()).unwrap().simulate(&DESCENTS).unwrap()
}

pub fn rmse(summary: &Summary, estimator: Estimator) -> f64 {
    summary.figures(estimator).unwrap().rmse.unwrap()
}

/// A turn anticlockwise about the origin, then a shift.
#[derive(Clone, Copy, Debug)]
pub struct Motion {
    pub degrees: f64,
    pub shift: [f64; 2],
}

impl Motion {
    pub const NONE: Self = Self { degrees: 0.0, shift: [0.0, 0.0] };
    pub const SAMPLES: [Self; 5] = [
        Self { degrees: 0.0, shift: [-120.0, 45.5] },
        Self { degrees: 90.0, shift: [0.0, 0.0] },
        Self { degrees: 217.0, shift: [3.0, -8.0] },
        Self { degrees: 0.0, shift: [1e7, 1e7] },
        Self { degrees: 33.0, shift: [-1e7, 1e7] },
    ];

    pub fn apply(self, Point { x, y }: Point) -> Point {
        let (sin, cos) = self.degrees.to_radians().sin_cos();
        Point::new(cos * x - sin * y + self.shift[0], sin * x + cos * y + self.shift[1])
    }
}
