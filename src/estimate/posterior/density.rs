//! The product of the rings, at a point and across a cell.

use super::{Ring, chart::Chart, chart::Unit};
use crate::model::{Point, Rect, Vec2};

/// The unnormalised posterior. Its positions are from the area's centre, which keeps the digits
/// that map coordinates would take.
#[derive(Clone, Debug)]
pub(super) struct Density {
    origin: Point,
    global_area: Rect,
    pub area: Rect,
    rings: Vec<Ring>,
    tempering: f64,
}

/// What five points show of a cell: its centre, then the middles of its sides along each axis.
pub(super) struct Probe {
    /// The log-density at each. Minus infinity outside the area.
    pub values: [f64; 5],
    /// A generous estimate of the greatest log-density anywhere in the cell.
    pub ceiling: f64,
    /// How far from level the density is along each axis. From 1 up, it is not resolved at all.
    pub roughness: [f64; 2],
    /// The squared length of the cell along each axis.
    pub squared_sides: [f64; 2],
}

/// Evaluates a [`Density`], remembering where in each table it last looked.
pub(super) struct Reader<'a> {
    pub density: &'a Density,
    pieces: Vec<usize>,
}

impl Density {
    pub fn new(mut rings: Vec<Ring>, area: Rect, tempering: f64) -> Self {
        let origin = area.centre();
        let local = |point| Point::default().moved(origin.to(point));
        rings.iter_mut().for_each(|ring| ring.centre = local(ring.centre));
        Self {
            origin,
            global_area: area,
            area: Rect::new(local(area.min), local(area.max)),
            rings,
            tempering,
        }
    }

    pub fn local(&self, point: Point) -> Point {
        Point::default().moved(self.origin.to(point))
    }

    /// Back in the caller's coordinates, and in the area whatever the rounding.
    pub fn global(&self, point: Point) -> Point {
        self.global_area.nearest(self.origin.moved(Vec2::new(point.x, point.y)))
    }

    pub fn reader(&self) -> Reader<'_> {
        Reader { density: self, pieces: vec![0; self.rings.len()] }
    }

    /// The centre of the ring that is thinnest at `point`.
    pub fn sharpest_at(&self, point: Point) -> Option<Point> {
        let curvatures =
            self.rings.iter().map(|ring| (ring.table.curvature(ring.centre.distance(point)), ring));
        curvatures.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, ring)| ring.centre)
    }

    /// Positive outside the area, and changing no faster than the position.
    fn beyond_edge(&self, point: Point) -> f64 {
        let (low, high) = (point.to(self.area.min), self.area.max.to(point));
        low.x.max(high.x).max(low.y).max(high.y)
    }
}

impl Reader<'_> {
    /// The log-likelihood, which is the log-density inside the area.
    pub fn at(&mut self, point: Point) -> f64 {
        let mut sum = 0.0;
        for (ring, piece) in self.density.rings.iter().zip(&mut self.pieces) {
            sum += ring.table.at(distance(ring, point), piece) - ring.table.top;
        }
        sum * self.density.tempering
    }

    /// A likelihood is narrow but its logarithm is broad, so a peak that lies between the five
    /// points still shows as slope and bend.
    pub fn probe(&mut self, chart: &Chart, places: &[Unit; 5]) -> Probe {
        let points = [0, 1, 2, 3, 4].map(|index| chart.point(places[index]));
        let (mut values, mut bend) = ([0.0; 5], [0.0; 2]);
        for (ring, piece) in self.density.rings.iter().zip(&mut self.pieces) {
            let table = &ring.table;
            // Spelled out because a build for size would keep a loop.
            macro_rules! each {
                ($index:ident => $value:expr) => {
                    each!($index => $value; 0 1 2 3 4)
                };
                ($index:ident => $value:expr; $($number:literal)*) => {
                    [$({ let $index = $number; $value }),*]
                };
            }
            let distances = each!(index => distance(ring, points[index]));
            let terms = each!(index => table.at(distances[index], piece) - table.top);
            values = each!(index => values[index] + terms[index]);
            // Ring by ring, so that opposite bends cannot cancel.
            bend[0] += (terms[1] + terms[2] - 2.0 * terms[0]).abs();
            bend[1] += (terms[3] + terms[4] - 2.0 * terms[0]).abs();
            // A small ring, or one with level tails, can hide even in logarithms.
            if let Some(shares) = crossing(&distances, table.peak) {
                bend = [bend[0] + shares[0] * terms[0].abs(), bend[1] + shares[1] * terms[0].abs()];
            }
        }

        let tempering = self.density.tempering;
        values.iter_mut().for_each(|value| *value *= tempering);
        let mut probe = Probe { values, ceiling: values[0], roughness: [0.0; 2], squared_sides: [0.0; 2] };
        for (axis, (low, high)) in [(1, 2), (3, 4)].into_iter().enumerate() {
            let (slope, bend) = ((values[high] - values[low]).abs() / 2.0, bend[axis] * tempering);
            let side = points[low].to(points[high]);
            probe.ceiling += slope + bend;
            // A steep slope is not squared, or it would draw every cut while the bend holds the ceiling up.
            probe.roughness[axis] = bend + if slope < 1.0 { slope * slope } else { slope };
            probe.squared_sides[axis] = side.dot(side);
        }
        if chart.is_polar() {
            self.cut_at_edge(&points, &mut probe);
        }
        probe
    }

    fn cut_at_edge(&self, points: &[Point; 5], probe: &mut Probe) {
        let beyond = points.map(|point| self.density.beyond_edge(point));
        for (value, _) in probe.values.iter_mut().zip(beyond).filter(|(_, beyond)| *beyond > 0.0) {
            *value = f64::NEG_INFINITY;
        }
        match crossing(&beyond, 0.0) {
            Some(shares) => probe.roughness = [0, 1].map(|axis| probe.roughness[axis] + 4.0 * shares[axis]),
            None if beyond[0] > 0.0 => probe.ceiling = f64::NEG_INFINITY,
            None => {}
        }
    }
}

#[inline(always)]
fn distance(ring: &Ring, point: Point) -> f64 {
    let (dx, dy) = (point.x - ring.centre.x, point.y - ring.centre.y);
    (dx * dx + dy * dy).sqrt()
}

/// If a distance with these five `values` may reach `level` in the cell, each axis's share in that.
#[inline(always)]
fn crossing(values: &[f64; 5], level: f64) -> Option<[f64; 2]> {
    let across = (values[1] - values[0]).abs() + (values[2] - values[0]).abs();
    let up = (values[3] - values[0]).abs() + (values[4] - values[0]).abs();
    // Half of the sum would do for a linear function. The rest allows for an anchor close by.
    let sum = across + up;
    if (level - values[0]).abs() < 0.9 * sum { Some([across / sum, up / sum]) } else { None }
}
