//! A simulated survey, for trying the tools without data of one's own.

mod house;
pub(crate) mod moving;
pub(crate) mod walk;

use crate::model::{PathLoss, Point};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::StandardNormal;

/// The true positions of the anchors, in a field of 120 by 80 m.
const ANCHORS: [[f64; 2]; 9] = [
    [0., 0.],
    [58., -3.],
    [120., 2.],
    [-2., 42.],
    [42., 36.],
    [84., 46.],
    [4., 80.],
    [62., 83.],
    [118., 76.],
];
const PATH_LOSS: PathLoss = PathLoss { p0_dbm: -42.0, d0_m: 1.0, eta: 2.7 };
const SHADOWING_DB: f64 = 2.5;
const SENSITIVITY_DBM: f64 = -102.0;
const TEST_POINTS: u32 = 48;
const WALK_POINTS: u32 = 16;

/// The name and the text of each file of the simulated samples: a survey, a walk round some transmitters,
/// a log of moving tags, and a house with two floors.
pub fn sample_files() -> Vec<(&'static str, String)> {
    let survey = ["anchors.csv", "readings.csv", "truth.csv"].into_iter().zip(tables());
    let walk = ["walk.csv", "walk-truth.csv"].into_iter().zip(walk::tables());
    let moving = ["moving-anchors.csv", "moving.csv", "moving-truth.csv"].into_iter().zip(moving::tables());
    let house = ["house.geojson", "house-readings.csv", "house-truth.csv"].into_iter().zip(house::files());
    survey.chain(walk).chain(moving).chain(house).collect()
}

/// The tables of anchors, readings and truth: test points on a grid, then a walk with no truth.
pub(crate) fn tables() -> [String; 3] {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut noise = |sigma: f64| sigma * random.sample::<f64, _>(StandardNormal);
    let [mut anchors, mut readings, mut truth] =
        ["anchor,x,y,sigma_a\n", "fix,anchor,rssi\n", "fix,x,y\n"].map(String::from);
    let mut offsets = [0.0; ANCHORS.len()];
    for (index, [x, y]) in ANCHORS.into_iter().enumerate() {
        // A third were placed with a phone's GPS, and the rest with a tape.
        let sigma_a = if index % 3 == 1 { 4.0 } else { 0.5 };
        anchors += &format!("A{},{:.1},{:.1},{sigma_a}\n", index + 1, x + noise(sigma_a), y + noise(sigma_a));
        offsets[index] = noise(3.0);
    }
    for index in 0..TEST_POINTS + WALK_POINTS {
        let (name, node) = match index.checked_sub(TEST_POINTS) {
            None => {
                let [x, y] = [index % 8, index / 8].map(|step| 14.0 * f64::from(step) + noise(2.0));
                truth += &format!("test-{},{:.1},{:.1}\n", index + 1, x + 11.0, y + 5.0);
                (format!("test-{}", index + 1), Point::new(x + 11.0, y + 5.0))
            }
            Some(step) => {
                let along = f64::from(step);
                (
                    format!("walk-{}", step + 1),
                    Point::new(10.0 + 6.5 * along, 40.0 + 25.0 * libm::sin(0.45 * along)),
                )
            }
        };
        for (anchor, [x, y]) in ANCHORS.into_iter().enumerate() {
            let mean =
                PATH_LOSS.rssi_at(node.distance(Point::new(x, y))) + offsets[anchor] + noise(SHADOWING_DB);
            for rssi in [(); 3].map(|()| mean + noise(1.5)).into_iter().filter(|&rssi| rssi > SENSITIVITY_DBM)
            {
                readings += &format!("{name},A{},{rssi:.0}\n", anchor + 1);
            }
        }
    }
    [anchors, readings, truth]
}
