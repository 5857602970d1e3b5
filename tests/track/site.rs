//! A simulated site, whose shadowing belongs to places.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::StandardNormal;
use rssi_locate::survey::{Location, Model, Settings, Survey, TrackSettings};
use rssi_locate::{Estimator, PathLoss, Point};

pub const GRID: [[f64; 2]; 9] = [
    [0., 0.],
    [50., 0.],
    [100., 0.],
    [0., 50.],
    [50., 50.],
    [100., 50.],
    [0., 100.],
    [50., 100.],
    [100., 100.],
];
const SHADOWING_DB: f64 = 2.0;
const FADING_DB: f64 = 3.0;

pub struct Site {
    /// Every length is multiplied by this, and the power raised to match.
    pub scale: f64,
    pub power_shift_db: f64,
    anchors: Vec<[f64; 2]>,
    waves: Vec<[[f64; 3]; 8]>,
    random: Xoshiro256PlusPlus,
    pub readings: String,
    pub truths: Vec<Point>,
}

impl Site {
    pub fn new(anchors: &[[f64; 2]], seed: u64) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut wave = || [0.2, 0.2, 10.0].map(|sigma| sigma * random.sample::<f64, _>(StandardNormal));
        let waves = anchors.iter().map(|_| [(); 8].map(|()| wave())).collect();
        let readings = "tag,time,anchor,rssi\n".to_owned();
        Self {
            scale: 1.0,
            power_shift_db: 0.0,
            anchors: anchors.to_vec(),
            waves,
            random,
            readings,
            truths: Vec::new(),
        }
    }

    pub fn hear(&mut self, time: u32, at: [f64; 2]) {
        self.hear_by(0..self.anchors.len(), time, at);
    }

    pub fn hear_by(&mut self, anchors: impl IntoIterator<Item = usize>, time: u32, [x, y]: [f64; 2]) {
        for anchor in anchors {
            let distance = (x - self.anchors[anchor][0]).hypot(y - self.anchors[anchor][1]);
            let shadow: f64 =
                self.waves[anchor].iter().map(|[a, b, phase]| (a * x + b * y + phase).cos() / 2.0).sum();
            let noise = SHADOWING_DB * shadow + FADING_DB * self.random.sample::<f64, _>(StandardNormal);
            let rssi = -40.0 - 25.0 * distance.log10() + self.power_shift_db + noise;
            self.readings += &format!("T,{time},A{anchor},{rssi:.1}\n");
        }
        self.truths.push(Point::new(x * self.scale, y * self.scale));
    }

    pub fn anchors(&self) -> String {
        let row =
            |(index, [x, y]): (usize, &[f64; 2])| format!("A{index},{},{}\n", x * self.scale, y * self.scale);
        "anchor,x,y\n".to_owned() + &self.anchors.iter().enumerate().map(row).collect::<String>()
    }

    pub fn model(&self) -> Model {
        let path_loss = PathLoss::new(-40.0, self.scale, 2.5).unwrap();
        Model::new(path_loss, SHADOWING_DB.hypot(FADING_DB), 0.0)
            .unwrap()
            .with_estimator(Estimator::Posterior)
    }

    pub fn survey(&self) -> Survey {
        Survey::from_tables(self.anchors(), self.readings.clone(), None).unwrap()
    }

    pub fn track_with(&self, settings: &Settings, causal: bool) -> Vec<Location> {
        let located = self.survey().track(&self.model(), settings, &how(causal), &|_| ()).unwrap();
        located.rows.iter().map(|row| row.location).collect()
    }

    pub fn track(&self, causal: bool) -> Vec<Location> {
        self.track_with(&Settings::default(), causal)
    }

    pub fn locate(&self) -> Vec<Location> {
        self.survey().locate(&self.model()).into_iter().map(|(_, location)| location).collect()
    }

    pub fn errors(&self, locations: &[Location]) -> Vec<f64> {
        assert_eq!(locations.len(), self.truths.len());
        locations
            .iter()
            .zip(&self.truths)
            .map(|(found, &truth)| found.position.unwrap().distance(truth))
            .collect()
    }

    pub fn rmse(&self, locations: &[Location]) -> f64 {
        rms(&self.errors(locations))
    }

    /// For each truth, the factor by which its ellipse must be scaled to pass through it.
    pub fn reaches(&self, locations: &[Location]) -> Vec<f64> {
        let reach = |(found, truth): (&Location, &Point)| {
            let (at, ellipse) = (found.position.unwrap(), found.ellipse.unwrap());
            let ((east, north), x, y) =
                (ellipse.bearing_deg.to_radians().sin_cos(), truth.x - at.x, truth.y - at.y);
            ((x * east + y * north) / ellipse.major_m).hypot((x * north - y * east) / ellipse.minor_m)
        };
        locations.iter().zip(&self.truths).map(reach).collect()
    }
}

/// Asserts that this share of the truths is inside, and that the ellipses are not twice too large.
/// Honest ones have reaches with a root mean square of 0.58.
#[track_caller]
pub fn assert_honest(reaches: &[f64], least_inside: f64) {
    let inside = reaches.iter().filter(|&&reach| reach <= 1.0).count() as f64 / reaches.len() as f64;
    assert!(
        inside > least_inside && rms(reaches) > 0.29,
        "{inside} inside, with reaches of {}",
        rms(reaches)
    );
}

pub fn how(causal: bool) -> TrackSettings {
    let mut settings = TrackSettings::default();
    settings.causal = causal;
    settings
}

pub fn rms(values: &[f64]) -> f64 {
    (values.iter().map(|value| value * value).sum::<f64>() / values.len() as f64).sqrt()
}

/// Ninety seconds across the site, at 1 m/s.
pub fn straight_walk(mut site: Site) -> Site {
    (0..90).for_each(|time| site.hear(time, [12.0 + 0.8 * f64::from(time), 18.0 + 0.6 * f64::from(time)]));
    site
}
