//! A simulated log of tagged animals among a grid of receivers, in latitude and longitude.

use crate::log::Timestamp;
use crate::model::{PathLoss, Point, Vec2};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::StandardNormal;
use std::f64::consts::TAU;

/// The south-west receiver, and the metres in a degree of latitude and of longitude there.
const ORIGIN: [f64; 2] = [52.302, 0.275];
const METRES_PER_DEGREE: [f64; 2] = [111_273.0, 68_215.0];
const SPACING_M: f64 = 100.0;
const PATH_LOSS: PathLoss = PathLoss { p0_dbm: -38.0, d0_m: 1.0, eta: 2.7 };
const SHADOWING_DB: f64 = 2.5;
const FADING_DB: f64 = 3.0;
const SENSITIVITY_DBM: f64 = -103.0;
/// 06:00 UTC on 1 May 2025.
const START_S: f64 = 1_746_079_200.0;
const PING_S: u32 = 10;
const DURATION_S: u32 = 1500;

/// Each tag's name, and the seconds, x and y at which it turns.
const ROUTES: [(&str, &[[f64; 3]]); 4] = [
    ("fox", &[[0., 20., 20.], [400., 270., 40.], [700., 280., 180.], [1150., 40., 170.], [1500., 30., 40.]]),
    (
        "hare",
        &[[0., 60., 130.], [500., 65., 125.], [620., 230., 70.], [1100., 235., 75.], [1500., 170., 160.]],
    ),
    ("deer", &[[0., 290., 120.], [750., 150., 90.], [1500., 10., 110.]]),
    ("badger", &[[0., 120., 10.], [450., 130., 150.], [1000., 250., 190.], [1500., 180., 30.]]),
];
/// The badger is underground between these times.
const GAP_S: std::ops::Range<u32> = 450..1000;

/// The tables of anchors, readings and truth.
pub(crate) fn tables() -> [String; 3] {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
    let mut noise = |sigma: f64| sigma * random.sample::<f64, _>(StandardNormal);
    let [mut anchors, mut readings, mut truth] =
        ["anchor,lat,lon,sigma_a\n", "tag,time,anchor,rssi\n", "tag,time,lat,lon\n"].map(String::from);
    let mut receivers = Vec::new();
    for index in 0..12 {
        let [x, y] = [index % 4, index / 4].map(|step| SPACING_M * f64::from(step) + noise(8.0));
        anchors += &format!("N{},{},3\n", index + 1, degrees(Point::new(x + noise(3.0), y + noise(3.0))));
        // Shadowing belongs to places: here it is a sum of waves about 100 m long.
        let waves = [(); 8].map(|()| (Vec2::new(noise(0.045), noise(0.045)), noise(TAU)));
        receivers.push((Point::new(x, y), noise(2.0), waves));
    }
    for second in (0..=DURATION_S).step_by(PING_S as usize) {
        for (tag, route) in ROUTES.into_iter().filter(|(tag, _)| *tag != "badger" || !GAP_S.contains(&second))
        {
            let (at, time) = (along(route, second.into()), Timestamp::utc(START_S + f64::from(second)));
            truth += &format!("{tag},{time},{}\n", degrees(at));
            for (index, (position, offset, waves)) in receivers.iter().enumerate() {
                let wave = |(rate, phase): &(Vec2, f64)| libm::cos(rate.dot(Vec2::new(at.x, at.y)) + phase);
                let shadow = SHADOWING_DB * waves.iter().map(wave).sum::<f64>() / 2.0;
                let rssi =
                    PATH_LOSS.rssi_at(at.distance(*position).max(2.0)) + offset + shadow + noise(FADING_DB);
                if rssi > SENSITIVITY_DBM {
                    readings += &format!("{tag},{time},N{},{rssi:.0}\n", index + 1);
                }
            }
        }
    }
    [anchors, readings, truth]
}

fn along(route: &[[f64; 3]], second: f64) -> Point {
    let leg = route.windows(2).find(|leg| second <= leg[1][0]).unwrap_or(route);
    let share = (second - leg[0][0]) / (leg[1][0] - leg[0][0]);
    let [x, y] = [1, 2].map(|axis| leg[0][axis] + share * (leg[1][axis] - leg[0][axis]));
    Point::new(x, y)
}

fn degrees(point: Point) -> String {
    format!(
        "{:.6},{:.6}",
        ORIGIN[0] + point.y / METRES_PER_DEGREE[0],
        ORIGIN[1] + point.x / METRES_PER_DEGREE[1]
    )
}
