//! Boils any number of readings down to a few dozen stretches of the route.

use crate::infer::Layout;
use crate::model::{Point, Rect, Vec2};
use crate::statistics::{median, sort};
use std::collections::HashMap;

/// The work for one hypothesis grows with the cube of this. More do not improve the positions.
const MAX_STRETCHES: usize = 48;
/// The error, on each axis, of an ordinary GPS receiver.
pub(super) const GPS_SIGMA_M: f64 = 3.0;
/// Where the signal is this much stronger, stretches are a tenth as long.
const DB_PER_DECADE: f64 = 40.0;
/// A route must be this many times as wide as its positions' error, or it may be one place.
const MIN_RADIUS_SIGMAS: f64 = 2.5;
/// A route is straight if it strays from a line by no more than this share of its radius, or than GPS does.
const STRAIGHT: f64 = 0.02;
/// A position this far from the rest of the route is a fault of the GPS.
const GLITCH_RADII: f64 = 50.0;

/// One reading, at the receiver's position.
#[derive(Clone, Copy, Debug)]
pub(super) struct RouteReading {
    pub position: Point,
    pub z: Option<f64>,
    pub sigma_a: f64,
    pub rssi: f64,
}

/// The readings from one part of the route, as one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub mean: RouteReading,
    /// The mean squared distance of its spots from their centre.
    pub spread: f64,
    /// How many separate spots it holds. Each has fading of its own, and readings at one spot do not.
    pub spots: usize,
}

/// Where one transmitter was heard, and how strongly.
#[derive(Clone, Debug)]
pub(super) struct Route {
    /// At least three, the strongest first.
    pub stretches: Vec<Stretch>,
    pub centre: Point,
    /// Four fifths of the route lie within this distance of the centre. It is the unit of length
    /// in every prior, so that a room and a valley are treated alike.
    pub radius: f64,
    /// The usual error of a position.
    pub sigma_a: f64,
}

impl Route {
    /// The route, unless the readings come from fewer than three places.
    pub fn new(readings: &[RouteReading]) -> Option<Self> {
        let sigma_a = usual_sigma_a(readings);
        let spot_size = 2.0 * sigma_a.max(grain(readings.iter().map(|heard| heard.position)));
        let mut spots = spots(readings, spot_size.max(1e-3));
        let (centre, radius) = disc(&spots)?;
        spots.retain(|spot| spot.position.distance(centre) <= GLITCH_RADII * radius);
        let stretches = stretches(spots);
        let is_spread_out = stretches.len() >= 3 && radius > MIN_RADIUS_SIGMAS * sigma_a;
        is_spread_out.then_some(Self { stretches, centre, radius, sigma_a })
    }

    /// A position as an offset from the centre, in radii.
    pub fn local(&self, position: Point) -> Vec2 {
        self.centre.to(position) * (1.0 / self.radius)
    }

    pub fn global(&self, offset: Vec2) -> Point {
        self.centre.moved(offset * self.radius)
    }

    /// The line that it keeps nearest to, and the root mean square of its distance from that.
    pub fn road(&self) -> Option<(Layout, f64)> {
        let mut layout = Layout::of_at_least(2, self.stretches.iter().map(|stretch| stretch.mean.position))?;
        let straying = (layout.spread[1] / self.stretches.len() as f64).sqrt();
        layout.is_line = straying <= (STRAIGHT * self.radius).max(1.3 * self.sigma_a);
        Some((layout, straying))
    }

    pub fn strongest_dbm(&self) -> f64 {
        self.stretches[0].mean.rssi
    }

    pub fn weakest_dbm(&self) -> f64 {
        self.stretches[self.stretches.len() - 1].mean.rssi
    }
}

/// The finest detail that positions are trusted to have: that of GPS, or less on a route too small for GPS.
pub(super) fn grain(positions: impl Iterator<Item = Point>) -> f64 {
    Rect::around(positions).map_or(0.0, |bounds| GPS_SIGMA_M.min(bounds.size().length() / 100.0))
}

/// Drops readings whose positions are both far worse than the rest and useless at the route's size,
/// as when a phone falls back from GPS to cell towers.
pub(super) fn drop_vague(readings: &mut Vec<RouteReading>) {
    let radius = disc(readings).map_or(0.0, |(_, radius)| radius);
    let limit = (5.0 * usual_sigma_a(readings)).max(0.1 * radius).max(GPS_SIGMA_M);
    readings.retain(|heard| heard.sigma_a <= limit);
}

fn usual_sigma_a(readings: &[RouteReading]) -> f64 {
    median(&mut readings.iter().map(|heard| heard.sigma_a).collect::<Vec<_>>())
}

/// The centre and radius of a disc that holds four fifths of the readings. A few wild positions move neither.
fn disc(readings: &[RouteReading]) -> Option<(Point, f64)> {
    let last = readings.len().checked_sub(1)?;
    let fifths = |value: &dyn Fn(Point) -> f64| {
        let mut values: Vec<f64> = readings.iter().map(|heard| value(heard.position)).collect();
        sort(&mut values);
        let fifth = (last + 2) / 5;
        [values[fifth], values[last - fifth]]
    };
    let ([left, right], [bottom, top]) = (fifths(&|at| at.x), fifths(&|at| at.y));
    let centre = Point::new(left.midpoint(right), bottom.midpoint(top));
    Some((centre, fifths(&|at| at.distance(centre))[1]))
}

/// One reading for each square of side `size` that was visited, however long the receiver stayed there.
fn spots(readings: &[RouteReading], size: f64) -> Vec<RouteReading> {
    let (mut index_of, mut groups) = (HashMap::new(), Vec::<Vec<RouteReading>>::new());
    for &heard in readings {
        let square = [heard.position.x, heard.position.y].map(|value| (value / size).round() as i64);
        let index = *index_of.entry(square).or_insert(groups.len());
        if index == groups.len() {
            groups.push(Vec::new());
        }
        groups[index].push(heard);
    }
    groups.iter().map(|group| mean(group)).collect()
}

/// The level leaves out the highest and the lowest fifth, and with them deep fades and bursts of interference.
fn mean(readings: &[RouteReading]) -> RouteReading {
    let average =
        |value: fn(&RouteReading) -> f64| readings.iter().map(value).sum::<f64>() / readings.len() as f64;
    let mut levels: Vec<f64> = readings.iter().map(|heard| heard.rssi).collect();
    sort(&mut levels);
    let fifth = (levels.len() + 2) / 5;
    let middle = &levels[fifth..levels.len() - fifth];
    let heights = || readings.iter().filter_map(|heard| heard.z);
    RouteReading {
        position: Point::new(average(|heard| heard.position.x), average(|heard| heard.position.y)),
        z: heights().reduce(|sum, z| sum + z).map(|sum| sum / heights().count() as f64),
        sigma_a: average(|heard| heard.sigma_a),
        rssi: middle.iter().sum::<f64>() / middle.len() as f64,
    }
}

/// Neighbouring spots, on their way to becoming a stretch.
struct Group {
    spots: Vec<RouteReading>,
    bounds: Rect,
    /// The logarithm of its size over its likely distance from the transmitter, up to a constant.
    coarseness: f64,
}

impl Group {
    fn new(spots: Vec<RouteReading>) -> Option<Self> {
        let bounds = Rect::around(spots.iter().map(|spot| spot.position))?;
        let strongest = spots.iter().map(|spot| spot.rssi).fold(f64::MIN, f64::max);
        let coarseness = libm::log10(bounds.size().length()) + strongest / DB_PER_DECADE;
        Some(Self { spots, bounds, coarseness })
    }

    fn halves(self) -> impl Iterator<Item = Self> {
        let (size, middle) = (self.bounds.size(), self.bounds.centre());
        let is_first = |&RouteReading { position, .. }: &RouteReading| {
            if size.x > size.y { position.x < middle.x } else { position.y < middle.y }
        };
        let (first, second) = self.spots.into_iter().partition(is_first);
        [first, second].into_iter().filter_map(Self::new)
    }

    fn stretch(&self) -> Stretch {
        let (mean, spots) = (mean(&self.spots), self.spots.len());
        let squares: f64 = self.spots.iter().map(|spot| spot.position.distance(mean.position).powi(2)).sum();
        Stretch { mean, spread: squares / spots as f64, spots }
    }
}

/// Halves the coarsest group again and again, so that stretches are short where the signal is strong.
fn stretches(spots: Vec<RouteReading>) -> Vec<Stretch> {
    let mut groups = Vec::from_iter(Group::new(spots));
    for _ in 1..MAX_STRETCHES {
        let divisible = groups.iter().enumerate().filter(|(_, group)| group.spots.len() > 1);
        let coarsest = divisible.max_by(|(_, a), (_, b)| a.coarseness.total_cmp(&b.coarseness));
        let Some((index, _)) = coarsest else { break };
        let halves = groups.swap_remove(index).halves();
        groups.extend(halves);
    }
    let mut stretches: Vec<Stretch> = Vec::with_capacity(groups.len());
    for stretch in groups.iter().map(Group::stretch) {
        stretches.insert(stretches.partition_point(|other| other.mean.rssi >= stretch.mean.rssi), stretch);
    }
    stretches
}
