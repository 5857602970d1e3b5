//! A simulated house of 12 by 8 m. Each floor has four rooms, with doors near the middle and a stair in the north-east.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::StandardNormal;
use rssi_locate::survey::{Grouping, Kind, Located, Model, ReadOptions, Reader, Settings, Survey};
use rssi_locate::{PathLoss, Point};
use serde_json::json;

pub const ROOMS: [&str; 4] = ["south-west", "south-east", "north-west", "north-east"];
/// The inner walls. The doors are at (6, 3), (6, 5), (5, 4) and (7, 4).
pub const WALLS: [[[f64; 2]; 2]; 6] = [
    [[6.0, 0.0], [6.0, 2.5]],
    [[6.0, 3.5], [6.0, 4.5]],
    [[6.0, 5.5], [6.0, 8.0]],
    [[0.0, 4.0], [4.5, 4.0]],
    [[5.5, 4.0], [6.5, 4.0]],
    [[7.5, 4.0], [12.0, 4.0]],
];
const ANCHORS: [[f64; 2]; 6] = [[0.5, 0.5], [11.5, 0.7], [0.7, 7.5], [11.3, 7.4], [4.5, 1.5], [7.5, 6.5]];
const FLOOR_LOSS_DB: f64 = 11.0;
const SHADOWING_DB: f64 = 1.5;
const FADING_DB: f64 = 3.0;

#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub floor: usize,
    pub at: [f64; 2],
}

impl Spot {
    pub fn room(&self) -> Option<&'static str> {
        let [x, y] = self.at;
        let is_inside = (0.0..12.0).contains(&x) && (0.0..8.0).contains(&y);
        is_inside.then(|| ROOMS[usize::from(x > 6.0) + 2 * usize::from(y > 4.0)])
    }
}

pub struct House {
    floors: usize,
    /// What each wall really costs, and what the plan says of it: nothing, a loss, or that it is not there.
    pub losses_db: [f64; 6],
    pub drawn: [Option<Option<f64>>; 6],
    pub has_plan: bool,
    pub floor_loss_db: f64,
    pub fading_db: f64,
    /// The z that the plan gives the anchors of each floor.
    pub heights: Option<[f64; 2]>,
    waves: Vec<[[f64; 3]; 8]>,
    random: Xoshiro256PlusPlus,
}

fn crosses([a, b]: [[f64; 2]; 2], [c, d]: [[f64; 2]; 2]) -> bool {
    let is_left =
        |p: [f64; 2], q: [f64; 2], r: [f64; 2]| (q[0] - p[0]) * (r[1] - p[1]) > (q[1] - p[1]) * (r[0] - p[0]);
    is_left(a, b, c) != is_left(a, b, d) && is_left(c, d, a) != is_left(c, d, b)
}

/// A step of half a metre each second along these corners, and a pause at the last.
pub fn walk(floor: usize, corners: &[[f64; 2]], pause_s: usize) -> Vec<Spot> {
    let mut spots = Vec::new();
    for [[x, y], [to_x, to_y]] in corners.windows(2).map(|leg| [leg[0], leg[1]]) {
        let steps = (2.0 * (to_x - x).hypot(to_y - y)).ceil();
        let shares = (0..steps as u32).map(|step| f64::from(step) / steps);
        spots
            .extend(shares.map(|share| Spot { floor, at: [x + share * (to_x - x), y + share * (to_y - y)] }));
    }
    spots.extend(vec![Spot { floor, at: corners[corners.len() - 1] }; pause_s]);
    spots
}

pub fn true_model() -> Model {
    Model::new(PathLoss::new(-45.0, 1.0, 2.2).unwrap(), SHADOWING_DB.hypot(FADING_DB), 0.0).unwrap()
}

pub fn true_losses() -> Settings {
    let mut settings = Settings::default();
    (settings.wall_loss_db, settings.floor_loss_db) = (Some(6.0), Some(FLOOR_LOSS_DB));
    settings
}

impl House {
    pub fn new(floors: usize, seed: u64) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut wave = || [1.0, 1.0, 10.0].map(|sigma| sigma * random.sample::<f64, _>(StandardNormal));
        let waves = (0..floors * floors * ANCHORS.len()).map(|_| [(); 8].map(|()| wave())).collect();
        Self {
            floors,
            losses_db: [6.0; 6],
            drawn: [Some(None); 6],
            has_plan: true,
            floor_loss_db: FLOOR_LOSS_DB,
            fading_db: FADING_DB,
            heights: None,
            waves,
            random,
        }
    }

    pub fn scatter(&mut self, count: usize) -> Vec<Spot> {
        let spot = |index| Spot {
            floor: index % self.floors,
            at: [12.0, 8.0].map(|side| self.random.random_range(0.0..side)),
        };
        (0..count).map(spot).collect()
    }

    fn site(&self) -> String {
        let mut features = Vec::new();
        for floor in 0..self.floors {
            let mut add = |mut properties: serde_json::Value, kind: &str, coordinates: serde_json::Value| {
                properties["floor"] = json!(floor + 1);
                let geometry = json!({"type": kind, "coordinates": coordinates});
                features.push(json!({"type": "Feature", "properties": properties, "geometry": geometry}));
            };
            for (index, at) in ANCHORS.iter().enumerate() {
                let at: Vec<f64> =
                    at.iter().copied().chain(self.heights.map(|heights| heights[floor])).collect();
                add(json!({"kind": "anchor", "name": format!("A{floor}{index}")}), "Point", json!(at));
            }
            if self.has_plan {
                let square = |x: f64, y: f64, w: f64, h: f64| {
                    json!([[[x, y], [x + w, y], [x + w, y + h], [x, y + h], [x, y]]])
                };
                for (index, name) in ROOMS.iter().enumerate() {
                    let ring = square(6.0 * (index % 2) as f64, 4.0 * (index / 2) as f64, 6.0, 4.0);
                    add(json!({"kind": "room", "name": name}), "Polygon", ring);
                }
                for (ends, loss_db) in
                    WALLS.iter().zip(self.drawn).filter_map(|(ends, drawn)| Some((ends, drawn?)))
                {
                    add(json!({"kind": "wall", "loss_db": loss_db}), "LineString", json!(ends));
                }
                if self.floors > 1 {
                    add(json!({"kind": "stair"}), "Polygon", square(10.0, 5.0, 1.5, 1.5));
                }
            }
        }
        json!({"type": "FeatureCollection", "units": "metres", "features": features}).to_string()
    }

    /// One tag at these spots, one a second.
    pub fn log(&mut self, spots: &[Spot]) -> Survey {
        self.log_as(spots, spots)
    }

    /// The same, with the readings that the tag would give at `heard`.
    pub fn log_as(&mut self, spots: &[Spot], heard: &[Spot]) -> Survey {
        let [mut readings, mut truth] = ["tag,time,anchor,rssi\n", "tag,time,x,y,floor\n"].map(String::from);
        for (time, (spot, &Spot { floor, at: [x, y] })) in spots.iter().zip(heard).enumerate() {
            truth += &format!("T,{time},{},{},{}\n", spot.at[0], spot.at[1], spot.floor + 1);
            for (own_floor, index) in
                (0..self.floors).flat_map(|it| (0..ANCHORS.len()).map(move |index| (it, index)))
            {
                let (anchor, slabs) = (ANCHORS[index], own_floor.abs_diff(floor) as f64);
                let walls =
                    WALLS.iter().zip(self.losses_db).filter(|(wall, _)| crosses(**wall, [anchor, [x, y]]));
                let loss = walls.map(|(_, db)| db).sum::<f64>() + self.floor_loss_db * slabs;
                let waves = self.waves[(floor * self.floors + own_floor) * ANCHORS.len() + index];
                let shadow: f64 = waves.iter().map(|[a, b, phase]| (a * x + b * y + phase).cos() / 2.0).sum();
                let noise =
                    SHADOWING_DB * shadow + self.fading_db * self.random.sample::<f64, _>(StandardNormal);
                let distance = (x - anchor[0]).hypot(y - anchor[1]).hypot(3.0 * slabs).max(0.1);
                let rssi = -45.0 - 22.0 * distance.log10() - loss + noise;
                readings += &format!("T,{time},A{own_floor}{index},{rssi:.1}\n");
            }
        }
        let (mut reader, mut options) = (Reader::new(), ReadOptions::default());
        reader.add_site("house.geojson", self.site()).unwrap();
        reader.add("log.csv", readings, Some(Kind::Readings)).unwrap();
        reader.add("truth.csv", truth, Some(Kind::Truth)).unwrap();
        options.grouping = Grouping::Window(1.0);
        reader.read(&options, &|_| ()).unwrap()
    }
}

pub fn rooms<'a>(survey: &'a Survey, located: &Located) -> Vec<Option<&'a str>> {
    located.rows.iter().map(|row| survey.room_of(row).unwrap().0).collect()
}

pub fn floors(survey: &Survey, located: &Located) -> Vec<usize> {
    located.rows.iter().map(|row| survey.floor_of(row).unwrap().0.parse::<usize>().unwrap() - 1).collect()
}

pub fn positions(located: &Located) -> Vec<[f64; 2]> {
    located.rows.iter().map(|row| row.location.position.map(|Point { x, y }| [x, y]).unwrap()).collect()
}

pub fn changes<T: PartialEq>(values: &[T]) -> usize {
    values.windows(2).filter(|pair| pair[0] != pair[1]).count()
}
