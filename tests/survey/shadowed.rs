//! A simulated hall of 60 by 40 m with twelve anchors, in which shadowing belongs to places.

use crate::site::rssi_at;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::StandardNormal;
use rssi_locate::survey::{Diagnostic, Located, Model, Score, Settings, Survey};

pub const ANCHORS: usize = 12;
const WAVES: usize = 60;
const LENGTH_M: f64 = 10.0;
const SHADOWING_DB: f64 = 4.0;
const FADING_DB: f64 = 1.5;

pub type Spot = (f64, f64);

pub fn anchor_at(anchor: usize) -> Spot {
    (20.0 * (anchor % 4) as f64, 20.0 * (anchor / 4) as f64)
}

pub struct Hall {
    /// Each anchor's shadowing is a sum of plane waves: their wave vectors and phases.
    waves: Vec<[[f64; 3]; WAVES]>,
    random: Xoshiro256PlusPlus,
    pub anchors: String,
}

/// One reading as it would be, for a test to change or to drop.
#[derive(Clone, Copy)]
pub struct Packet {
    pub fix: usize,
    pub anchor: usize,
    pub rssi: f64,
    /// A spare unit normal.
    pub noise: f64,
}

impl Hall {
    pub fn new(seed: u64) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        // Wave vectors from a Cauchy distribution give a correlation of exp(−distance / length).
        let mut wave = || {
            let [x, y, divisor] = [(); 3].map(|()| random.sample::<f64, _>(StandardNormal));
            [x / (divisor.abs() * LENGTH_M), y / (divisor.abs() * LENGTH_M), random.random_range(0.0..6.3)]
        };
        let waves = (0..ANCHORS).map(|_| [(); WAVES].map(|()| wave())).collect();
        let rows: String =
            (0..ANCHORS).map(|it| format!("a{it},{},{}\n", anchor_at(it).0, anchor_at(it).1)).collect();
        Self { waves, random, anchors: format!("anchor,x,y\n{rows}") }
    }

    pub fn scatter(&mut self, count: usize, across: std::ops::Range<f64>) -> Vec<Spot> {
        (0..count)
            .map(|_| (self.random.random_range(across.clone()), self.random.random_range(0.0..40.0)))
            .collect()
    }

    /// A log of these spots, one a second. `tag` names the tag of each.
    pub fn log(
        &mut self,
        spots: &[Spot],
        tag: impl Fn(usize) -> String,
        hear: impl Fn(Packet) -> Option<f64>,
    ) -> Survey {
        let [mut readings, mut truth] = ["tag,time,anchor,rssi\n", "tag,time,x,y\n"].map(String::from);
        for (fix, &(x, y)) in spots.iter().enumerate() {
            truth += &format!("{},{fix},{x},{y}\n", tag(fix));
            for anchor in 0..ANCHORS {
                let waves: f64 =
                    self.waves[anchor].iter().map(|[u, v, phase]| (u * x + v * y + phase).cos()).sum();
                let [fading, noise] = [(); 2].map(|()| self.random.sample::<f64, _>(StandardNormal));
                let distance = (x - anchor_at(anchor).0).hypot(y - anchor_at(anchor).1).max(0.5);
                let rssi = rssi_at(distance)
                    + SHADOWING_DB * (2.0 / WAVES as f64).sqrt() * waves
                    + FADING_DB * fading;
                if let Some(rssi) = hear(Packet { fix, anchor, rssi, noise }) {
                    readings += &format!("{},{fix},a{anchor},{rssi:.2}\n", tag(fix));
                }
            }
        }
        Survey::from_tables(&self.anchors, readings, Some(truth.as_bytes())).unwrap()
    }

    /// One tag at `count` random spots.
    pub fn survey(&mut self, count: usize, hear: impl Fn(Packet) -> Option<f64>) -> Survey {
        let spots = self.scatter(count, 0.0..60.0);
        self.log(&spots, |_| "t".into(), hear)
    }
}

pub fn as_is(packet: Packet) -> Option<f64> {
    Some(packet.rssi)
}

/// The model of hall 1, from 150 test points.
pub fn calibrated() -> &'static Model {
    static MODEL: std::sync::OnceLock<Model> = std::sync::OnceLock::new();
    MODEL.get_or_init(|| Hall::new(1).survey(150, as_is).calibrate(0.0).unwrap())
}

/// Hall 1 on a later day: the same 120 new spots and the same fading, whatever `hear` does.
pub fn later(hear: impl Fn(Packet) -> Option<f64>) -> Survey {
    let mut hall = Hall::new(1);
    hall.random = Xoshiro256PlusPlus::seed_from_u64(99);
    hall.survey(120, hear)
}

pub fn edited(model: &Model, edit: impl FnOnce(&mut serde_json::Value)) -> Model {
    let mut json = serde_json::from_str(&model.to_json()).unwrap();
    edit(&mut json);
    Model::from_json(json.to_string()).unwrap()
}

pub fn without_map(model: &Model) -> Model {
    edited(model, |json| json["map"] = serde_json::Value::Null)
}

pub fn locate_with(survey: &Survey, model: &Model, set: impl FnOnce(&mut Settings)) -> (Located, Score) {
    let mut settings = Settings::default();
    set(&mut settings);
    let located = survey.locate_with(model, &settings, &|_| ()).unwrap();
    let score = survey.score(&located).unwrap();
    (located, score)
}

pub fn located(survey: &Survey, model: &Model) -> (Located, Score) {
    locate_with(survey, model, |_| ())
}

pub fn kinds(warnings: &[Diagnostic]) -> Vec<&'static str> {
    warnings.iter().map(Diagnostic::kind).collect()
}

#[track_caller]
pub fn assert_honest(score: Score) {
    assert!((0.88..=0.995).contains(&score.coverage_95), "{score:?}");
}
