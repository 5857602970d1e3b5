//! Simulated walks. Shadowing is Gudmundson's: normal, and correlated as exp(−distance / length).

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::StandardNormal;
use rssi_locate::Point;
use rssi_locate::survey::{
    FindSettings, Grouping, Location, Observation, Position, Row, Survey, SurveyBuilder, Timestamp,
};
use std::f64::consts::TAU;

pub struct Luck(Xoshiro256PlusPlus);

impl Luck {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn normal(&mut self, sigma: f64) -> f64 {
        sigma * self.0.sample::<f64, _>(StandardNormal)
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.random::<f64>()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Packet {
    pub at: Point,
    pub z: Option<f64>,
    pub sigma_a: Option<f64>,
    pub rssi: f64,
}

#[derive(Clone, Copy)]
pub struct Site {
    pub p0_dbm: f64,
    pub eta: f64,
    pub shadowing_db: f64,
    pub shadow_length_m: f64,
    pub fading_db: f64,
    pub gps_m: f64,
}

pub const PARK: Site =
    Site { p0_dbm: -30.0, eta: 2.8, shadowing_db: 4.0, shadow_length_m: 30.0, fading_db: 2.0, gps_m: 3.0 };
pub const OPEN_FIELD: Site = Site { shadowing_db: 1.0, fading_db: 1.0, ..PARK };

impl Site {
    pub fn walk(self, route: &[Point], transmitter: Point, luck: &mut Luck) -> Vec<Packet> {
        self.fly(route, &|_| None, transmitter, luck)
    }

    /// The transmitter is at height 0.
    pub fn fly(
        self,
        route: &[Point],
        height: &dyn Fn(Point) -> Option<f64>,
        transmitter: Point,
        luck: &mut Luck,
    ) -> Vec<Packet> {
        // Plane waves whose wave vectors are Cauchy have an exponential correlation.
        let waves = [(); 100].map(|()| {
            let scale = 1.0 / (self.shadow_length_m * luck.normal(1.0).abs());
            [luck.normal(scale), luck.normal(scale), luck.between(0.0, TAU)]
        });
        let packet = |&at: &Point| {
            let shadow: f64 = waves.iter().map(|[x, y, phase]| (x * at.x + y * at.y + phase).cos()).sum();
            let distance = at.distance(transmitter).hypot(height(at).unwrap_or(1.0));
            let rssi = self.p0_dbm - 10.0 * self.eta * distance.log10()
                + self.shadowing_db * shadow * (2.0 / waves.len() as f64).sqrt()
                + luck.normal(self.fading_db);
            let logged = Point::new(at.x + luck.normal(self.gps_m), at.y + luck.normal(self.gps_m));
            Packet { at: logged, z: height(at), sigma_a: None, rssi: rssi.round() }
        };
        route.iter().map(packet).collect()
    }
}

/// Points about `step` apart along straight legs.
pub fn legs(corners: &[[f64; 2]], step: f64) -> Vec<Point> {
    let leg = |ends: &[[f64; 2]]| {
        let [[x, y], [to_x, to_y]] = [ends[0], ends[1]];
        let count = ((to_x - x).hypot(to_y - y) / step).round();
        (0..count as u32)
            .map(move |index| f64::from(index) / count)
            .map(move |share| Point::new(x + share * (to_x - x), y + share * (to_y - y)))
    };
    corners.windows(2).flat_map(leg).collect()
}

/// Three long lanes, 150 m apart.
pub fn lanes() -> Vec<Point> {
    legs(&[[0., 0.], [400., 0.], [400., 150.], [0., 150.], [0., 300.], [400., 300.]], 12.0)
}

/// A place that is 50 to 150 m from the route at its nearest, inside it or outside.
pub fn off_the_route(route: &[Point], luck: &mut Luck) -> Point {
    loop {
        let place = Point::new(luck.between(-1200.0, 1200.0), luck.between(-1200.0, 1200.0));
        if (50.0..150.0).contains(&route.iter().map(|at| at.distance(place)).fold(f64::MAX, f64::min)) {
            return place;
        }
    }
}

/// A walk with one transmitter for each list of packets.
pub fn survey(transmitters: &[Vec<Packet>]) -> Survey {
    let mut builder = SurveyBuilder::new();
    for (tag, packets) in transmitters.iter().enumerate() {
        let tag = format!("tag{tag:04}");
        for (second, packet) in packets.iter().enumerate() {
            let position = Position::metres(packet.at.x, packet.at.y);
            let position = packet.z.map_or(position, |z| position.with_z(z));
            let position = packet.sigma_a.map_or(position, |sigma_a| position.with_sigma_a(sigma_a));
            let observation = Observation::new("receiver", packet.rssi).of_tag(&tag);
            builder
                .observe(observation.at_time(Timestamp::elapsed(second as f64)).heard_at(position))
                .unwrap();
        }
    }
    builder.build(Grouping::Walk).unwrap()
}

pub fn find_with(transmitters: &[Vec<Packet>], set: impl FnOnce(&mut FindSettings)) -> Vec<Row> {
    let mut settings = FindSettings::default();
    set(&mut settings);
    survey(transmitters).find(&settings, &|_| ()).unwrap().rows
}

pub fn find(transmitters: &[Vec<Packet>]) -> Vec<Location> {
    find_with(transmitters, |_| ()).iter().map(|row| row.location).collect()
}

pub fn error(location: &Location, truth: Point) -> f64 {
    location.position.unwrap().distance(truth)
}

/// The radius of a circle with the ellipse's area.
pub fn size(location: &Location) -> f64 {
    location.ellipse.map(|ellipse| (ellipse.major_m * ellipse.minor_m).sqrt()).unwrap()
}

/// The factor by which the ellipse must be scaled to pass through `truth`.
pub fn reach(location: &Location, truth: Point) -> Option<f64> {
    let (at, ellipse) = location.position.zip(location.ellipse)?;
    let ((east, north), x, y) = (ellipse.bearing_deg.to_radians().sin_cos(), truth.x - at.x, truth.y - at.y);
    Some(((x * east + y * north) / ellipse.major_m).hypot((x * north - y * east) / ellipse.minor_m))
}

pub fn holds(location: &Location, truth: Point) -> bool {
    reach(location, truth).is_some_and(|reach| reach <= 1.0)
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let values: Vec<f64> = values.into_iter().collect();
    values.iter().sum::<f64>() / values.len() as f64
}
