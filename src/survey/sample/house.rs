//! A simulated house with two floors, and a log of the people who walk about in it.

use crate::log::Timestamp;
use crate::model::{PathLoss, Point, Rect, Vec2};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::StandardNormal;
use std::f64::consts::TAU;

const FLOORS: [&str; 2] = ["ground", "first"];
const STOREY_M: f64 = 3.0;
/// Both floors have four rooms beside a hall. These are the corners of each, and the y of its door.
const OUTLINES: [([f64; 4], f64); 5] = [
    ([0., 0., 5., 4.5], 2.),
    ([0., 4.5, 5., 8.], 5.3),
    ([7.5, 0., 12., 4.], 2.),
    ([7.5, 4., 12., 8.], 5.),
    ([5., 0., 7.5, 8.], 1.),
];
const ROOMS: [[&str; 5]; 2] = [
    ["living room", "kitchen", "study", "dining room", "hall"],
    ["bedroom", "bathroom", "nursery", "guest room", "landing"],
];
/// The walls of each floor, with gaps for the doors.
const WALLS: [&[[f64; 2]]; 9] = [
    &[[0., 0.], [12., 0.], [12., 8.], [0., 8.], [0., 0.]],
    &[[5., 0.], [5., 1.55]],
    &[[5., 2.45], [5., 4.85]],
    &[[5., 5.75], [5., 8.]],
    &[[7.5, 0.], [7.5, 1.55]],
    &[[7.5, 2.45], [7.5, 4.55]],
    &[[7.5, 5.45], [7.5, 8.]],
    &[[0., 4.5], [5., 4.5]],
    &[[7.5, 4.], [12., 4.]],
];
const STAIR: [f64; 4] = [5.6, 6., 6.9, 7.9];
const HALL_X: f64 = 6.25;
/// Each anchor's name, storey and position.
const ANCHORS: [(&str, usize, Point); 9] = [
    ("sofa", 0, Point::new(0.5, 0.6)),
    ("fridge", 0, Point::new(1.2, 7.5)),
    ("desk", 0, Point::new(11.4, 0.8)),
    ("sideboard", 0, Point::new(11., 7.4)),
    ("front door", 0, Point::new(6.9, 0.4)),
    ("bedside", 1, Point::new(1.5, 0.5)),
    ("mirror", 1, Point::new(0.5, 7.)),
    ("cot", 1, Point::new(10.6, 0.5)),
    ("wardrobe", 1, Point::new(11.5, 7.)),
];
/// Each person's name, and the storeys and rooms in which they pause.
const PEOPLE: [(&str, [[usize; 2]; 7]); 3] = [
    ("ada", [[1, 0], [1, 1], [1, 2], [0, 1], [0, 3], [0, 4], [0, 2]]),
    ("ben", [[0, 0], [0, 1], [0, 2], [1, 3], [1, 4], [1, 0], [1, 1]]),
    ("cy", [[1, 2], [1, 3], [0, 3], [0, 0], [0, 1], [0, 0], [1, 0]]),
];
const SPEED_M_PER_S: f64 = 0.8;
const PAUSE_S: usize = 25;

const PATH_LOSS: PathLoss = PathLoss { p0_dbm: -50.0, d0_m: 1.0, eta: 2.0 };
const WALL_DB: f64 = 5.0;
const FLOOR_DB: f64 = 12.0;
const SHADOWING_DB: f64 = 2.0;
const FADING_DB: f64 = 3.0;
const SENSITIVITY_DBM: f64 = -100.0;
/// 07:00 UTC on 1 May 2025.
const START_S: f64 = 1_746_082_800.0;

/// The site, the readings and the truth.
pub(super) fn files() -> [String; 3] {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(4);
    let mut noise = |sigma: f64| sigma * random.sample::<f64, _>(StandardNormal);
    let [mut readings, mut truth] = ["tag,time,anchor,rssi\n", "tag,time,x,y,floor,room\n"].map(String::from);
    // Each anchor has a gain, and for each storey shadowing that is a sum of waves about 4 m long.
    let channels = ANCHORS.map(|_| {
        (noise(1.5), FLOORS.map(|_| [(); 8].map(|()| (Vec2::new(noise(1.1), noise(1.1)), noise(TAU)))))
    });
    let walks = PEOPLE.map(|(tag, stays)| (tag, walk(&stays, &mut noise)));
    for second in 0..walks.iter().map(|(_, places)| places.len()).max().unwrap_or(0) {
        let time = Timestamp::utc(START_S + second as f64);
        for (tag, places) in &walks {
            let (storey, at) = places[second.min(places.len() - 1)];
            let room = OUTLINES.iter().position(|(corners, _)| rect(*corners).contains(at)).unwrap_or(0);
            truth +=
                &format!("{tag},{time},{:.2},{:.2},{},{}\n", at.x, at.y, FLOORS[storey], ROOMS[storey][room]);
            for ((anchor, anchor_storey, position), (gain, waves)) in ANCHORS.into_iter().zip(&channels) {
                let wave = |(rate, phase): &(Vec2, f64)| libm::cos(rate.dot(Vec2::new(at.x, at.y)) + phase);
                let shadow = SHADOWING_DB * waves[storey].iter().map(wave).sum::<f64>() / 2.0;
                let floors = storey.abs_diff(anchor_storey) as f64;
                let distance = libm::hypot(at.distance(position), STOREY_M * floors).max(0.5);
                let loss = WALL_DB * walls_between(at, position) as f64 + FLOOR_DB * floors;
                let rssi = PATH_LOSS.rssi_at(distance) - loss + gain + shadow + noise(FADING_DB);
                if rssi > SENSITIVITY_DBM {
                    readings += &format!("{tag},{time},{anchor},{rssi:.0}\n");
                }
            }
        }
    }
    [site(), readings, truth]
}

fn rect([left, bottom, right, top]: [f64; 4]) -> Rect {
    Rect::new(Point::new(left, bottom), Point::new(right, top))
}

/// The storey and the position at each second.
fn walk(stays: &[[usize; 2]], noise: &mut dyn FnMut(f64) -> f64) -> Vec<(usize, Point)> {
    let (mut places, mut latest) = (Vec::new(), None::<(usize, f64, Point)>);
    for &[storey, room] in stays {
        let (corners, door_y) = OUTLINES[room];
        let inside = rect(corners).padded(-0.7);
        let spot = inside.nearest(inside.centre().moved(Vec2::new(noise(1.0), noise(1.0) - 0.3)));
        if let Some((from_storey, from_door_y, from)) = latest.replace((storey, door_y, spot)) {
            let through_door = |from: Point, y| {
                [from, Point::new(from.x.clamp(HALL_X - 1.9, HALL_X + 1.9), y), Point::new(HALL_X, y)]
            };
            let (mut out, mut back) =
                (through_door(from, from_door_y).to_vec(), through_door(spot, door_y).to_vec());
            let meeting = if storey == from_storey { back[2] } else { rect(STAIR).lerp(0.5, 0.8) };
            out.push(meeting);
            back.push(meeting);
            back.reverse();
            places.extend(steps(&out).map(|at| (from_storey, at)).chain(steps(&back).map(|at| (storey, at))));
        }
        places.extend([(storey, spot); PAUSE_S]);
    }
    places
}

/// A position for each second along a line, without its end.
fn steps(corners: &[Point]) -> impl Iterator<Item = Point> {
    corners.windows(2).flat_map(|leg| {
        let seconds = (leg[0].distance(leg[1]) / SPEED_M_PER_S).round();
        (0..seconds as u32).map(move |second| leg[0].moved(leg[0].to(leg[1]) * (f64::from(second) / seconds)))
    })
}

fn walls_between(from: Point, to: Point) -> usize {
    let parts =
        |[a, b]: [Point; 2], [c, d]: [Point; 2]| a.to(b).cross(a.to(c)) * a.to(b).cross(a.to(d)) < 0.0;
    let pieces = WALLS.iter().flat_map(|wall| wall.windows(2));
    let ends = pieces.map(|piece| [piece[0], piece[1]].map(|[x, y]| Point::new(x, y)));
    ends.filter(|&wall| parts(wall, [from, to]) && parts([from, to], wall)).count()
}

fn site() -> String {
    let mut features = Vec::new();
    let ring = |[left, bottom, right, top]: [f64; 4]| {
        format!("{:?}", [[[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]]])
    };
    for (storey, floor) in FLOORS.into_iter().enumerate() {
        let mut add = |kind: &str, name: Option<&str>, shape: &str, coordinates: String| {
            let name = name.map_or(String::new(), |name| format!(r#", "name": "{name}""#));
            let properties = format!(r#"{{"kind": "{kind}"{name}, "floor": "{floor}"}}"#);
            let geometry = format!(r#"{{"type": "{shape}", "coordinates": {coordinates}}}"#);
            features.push(format!(
                r#"{{"type": "Feature", "properties": {properties}, "geometry": {geometry}}}"#
            ));
        };
        for (name, (corners, _)) in ROOMS[storey].into_iter().zip(OUTLINES) {
            add("room", Some(name), "Polygon", ring(corners));
        }
        WALLS.iter().for_each(|wall| add("wall", None, "LineString", format!("{wall:?}")));
        add("stair", None, "Polygon", ring(STAIR));
        for (name, _, at) in ANCHORS.into_iter().filter(|anchor| anchor.1 == storey) {
            add("anchor", Some(name), "Point", format!("{:?}", [at.x, at.y]));
        }
    }
    let header =
        r#""type": "FeatureCollection", "name": "A simulated house", "version": 1, "units": "metres""#;
    format!("{{{header}, \"features\": [\n{}\n]}}\n", features.join(",\n"))
}
