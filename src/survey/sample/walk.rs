//! A simulated walk round a park, with one receiver and a transmitter of each kind that `find` meets.

use crate::model::{PathLoss, Point, Vec2};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus as Random};
use rand_distr::StandardNormal;
use std::f64::consts::TAU;

/// The corners of the route. It starts along a straight road.
const CORNERS: [[f64; 2]; 11] = [
    [-320., 0.],
    [120., 0.],
    [330., 20.],
    [400., 140.],
    [350., 290.],
    [210., 320.],
    [190., 200.],
    [260., 110.],
    [130., 90.],
    [40., 190.],
    [70., 310.],
];
/// Each transmitter's name, position and RSSI at 1 m. The last is so far off that its level hardly changes.
const TRANSMITTERS: [(&str, [f64; 2], f64); 5] = [
    ("lost-collar", [295., 215.], -32.0),
    ("mesh-node", [130., 160.], -25.0),
    ("beyond-the-fence", [450., 60.], -28.0),
    ("roadside-beacon", [-170., 45.], -42.0),
    ("distant-mast", [9000., -14000.], 25.0),
];
const ETA: f64 = 2.8;
const STEP_M: f64 = 6.0;
const STEP_S: usize = 5;
const GPS_SIGMA_M: f64 = 2.5;
const FADING_DB: f64 = 2.0;
const SHADOWING_DB: f64 = 3.0;
const SHADOW_LENGTH_M: f64 = 15.0;
const SENSITIVITY_DBM: f64 = -104.0;

/// The tables of readings and of truth.
pub(crate) fn tables() -> [String; 2] {
    let mut random = Random::seed_from_u64(1);
    let [mut readings, mut truth] = ["tag,time,x,y,rssi\n", "tag,x,y\n"].map(String::from);
    let shadows = TRANSMITTERS.map(|_| Shadowing::new(&mut random));
    let mut noise = |sigma: f64| sigma * random.sample::<f64, _>(StandardNormal);
    for (step, at) in route().enumerate() {
        let (time, logged) = (step * STEP_S, at.moved(Vec2::new(noise(GPS_SIGMA_M), noise(GPS_SIGMA_M))));
        for ((name, [x, y], p0_dbm), shadow) in TRANSMITTERS.into_iter().zip(&shadows) {
            let mean = PathLoss { p0_dbm, d0_m: 1.0, eta: ETA }.rssi_at(at.distance(Point::new(x, y)));
            let rssi = mean + shadow.at(at) + noise(FADING_DB);
            if rssi > SENSITIVITY_DBM {
                readings += &format!("{name},{time},{:.1},{:.1},{rssi:.0}\n", logged.x, logged.y);
            }
        }
    }
    for (name, [x, y], _) in &TRANSMITTERS[..TRANSMITTERS.len() - 1] {
        truth += &format!("{name},{x},{y}\n");
    }
    [readings, truth]
}

fn route() -> impl Iterator<Item = Point> {
    CORNERS.windows(2).flat_map(|leg| {
        let [from, to] = [leg[0], leg[1]].map(|[x, y]| Point::new(x, y));
        let steps = (from.distance(to) / STEP_M).round();
        (0..steps as u32).map(move |step| from.moved(from.to(to) * (f64::from(step) / steps)))
    })
}

/// A smooth random field, as a sum of plane waves: a wave vector and a phase for each.
struct Shadowing([(Vec2, f64); 32]);

impl Shadowing {
    fn new(random: &mut Random) -> Self {
        Self(std::array::from_fn(|_| {
            let [x, y] = [(); 2].map(|()| random.sample::<f64, _>(StandardNormal) / SHADOW_LENGTH_M);
            (Vec2::new(x, y), TAU * random.random::<f64>())
        }))
    }

    fn at(&self, Point { x, y }: Point) -> f64 {
        let sum: f64 = self.0.iter().map(|(wave, phase)| libm::cos(wave.dot(Vec2::new(x, y)) + phase)).sum();
        SHADOWING_DB * sum * (2.0 / self.0.len() as f64).sqrt()
    }
}
