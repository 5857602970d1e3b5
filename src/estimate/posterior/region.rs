//! The smallest region that holds a given probability, and its outline.

use super::Posterior;
use super::chart::Unit;
use super::density::Reader;
use super::mesh::{Cell, WEIGHTS};
use crate::model::Point;
use libm::exp;

/// A cell that the outline may cross is cut this many ways along each axis.
const CUTS: usize = 3;
/// No level is sought further below the peak than this, in logarithms.
const LEVEL_RANGE: f64 = 80.0;

/// A highest-density region, from [`Posterior::region`]. It may be in several parts, and have holes.
#[derive(Clone, Copy, Debug)]
pub struct Region<'a> {
    posterior: &'a Posterior,
    /// The least log-density inside.
    level: f64,
}

impl Posterior {
    /// The smallest region that holds the node with `probability`, which is clamped to 0 to 1.
    /// Where the density is level, all of that level is in, so it can hold more.
    pub fn region(&self, probability: f64) -> Region<'_> {
        let top = self.mesh.highest().height;
        let ramps: Vec<Ramp> =
            self.mesh.weighted_cells().map(|(cell, mass)| Ramp::new(cell, mass, top)).collect();
        let wanted = probability * ramps.iter().map(|ramp| ramp.mass).sum::<f64>();
        let (mut low, mut high) = (-LEVEL_RANGE, 1.0);
        for _ in 0..24 {
            let middle = (low + high) / 2.0;
            let (density, mut held) = (exp(middle), 0.0);
            for ramp in &ramps {
                held += ramp.mass_above(density);
            }
            *(if held < wanted { &mut high } else { &mut low }) = middle;
        }
        Region { posterior: self, level: top + low }
    }
}

/// A cell whose log-density is taken to be evenly spread between two levels. Counting each sample
/// as wholly in or out would make the region's probability jump by a row of cells at a time.
struct Ramp {
    mass: f64,
    /// Densities, over the highest in the area.
    low: f64,
    high: f64,
}

impl Ramp {
    fn new(cell: &Cell, mass: f64, top: f64) -> Self {
        let (mut total, mut sum, mut squares) = (0.0, 0.0, 0.0);
        for (weight, value) in WEIGHTS.iter().zip(&cell.values) {
            let below = value - cell.height;
            if below > -LEVEL_RANGE {
                (total, sum, squares) =
                    (total + weight, sum + weight * below, squares + weight * below * below);
            }
        }
        let mean = sum / total;
        let reach = (3.0 * (squares / total - mean * mean).abs()).sqrt();
        let middle = cell.height - top + mean;
        Self { mass, low: exp(middle - reach), high: exp(middle + reach) }
    }

    #[inline(always)]
    fn mass_above(&self, density: f64) -> f64 {
        if density <= self.low {
            self.mass
        } else if density < self.high {
            self.mass * (self.high - density) / (self.high - self.low)
        } else {
            0.0
        }
    }
}

impl Region<'_> {
    /// Whether `point` is in the region. A point outside the area never is.
    pub fn contains(&self, point: Point) -> bool {
        let density = &self.posterior.density;
        let point = density.local(point);
        density.area.contains(point) && density.reader().at(point) >= self.level
    }

    /// The boundary as short segments, in no order. It is open where the area's edge cuts the region.
    pub fn outline(&self) -> Vec<[Point; 2]> {
        let (mut reader, mut segments) = (self.posterior.density.reader(), Vec::new());
        for cell in self.posterior.mesh.leaf_cells() {
            let floor = 2.0 * cell.values[0] - cell.ceiling;
            if floor < self.level && self.level <= cell.ceiling {
                self.march(cell, &mut reader, &mut segments);
            }
        }
        segments
    }

    /// Marching squares within one cell.
    fn march(&self, cell: &Cell, reader: &mut Reader, segments: &mut Vec<[Point; 2]>) {
        const SIDE: usize = CUTS + 1;
        let Posterior { density, mesh, .. } = self.posterior;
        let offset = |cut: usize| 2.0 * cut as f64 / CUTS as f64 - 1.0;
        let corners: [(Unit, f64); SIDE * SIDE] = std::array::from_fn(|index| {
            let place = cell.place(offset(index % SIDE), offset(index / SIDE));
            (place, reader.at(mesh.chart.point(place)) - self.level)
        });
        for square in 0..CUTS * CUTS {
            let first = square / CUTS * SIDE + square % CUTS;
            let round = [first, first + 1, first + SIDE + 1, first + SIDE, first];
            let mut open = None;
            for side in round.windows(2) {
                let (a, b) = (corners[side[0]], corners[side[1]]);
                if (a.1 >= 0.0) == (b.1 >= 0.0) {
                    continue;
                }
                let point = if a.1 < 0.0 { self.root(a, b, reader) } else { self.root(b, a, reader) };
                match open.take() {
                    None => open = Some(point),
                    Some(start) if density.area.contains(start) || density.area.contains(point) => {
                        segments.push([start, point].map(|end| density.global(end)));
                    }
                    Some(_) => {}
                }
            }
        }
    }

    /// Where the density meets the level between two places, by false position. Solving rather than
    /// interpolating makes the segments of a large cell meet those of its small neighbours.
    fn root(&self, mut below: (Unit, f64), mut above: (Unit, f64), reader: &mut Reader) -> Point {
        let mut point = Point::default();
        for _ in 0..12 {
            let share = below.1 / (below.1 - above.1);
            let place = [0, 1].map(|axis| below.0[axis] + share * (above.0[axis] - below.0[axis]));
            point = self.posterior.mesh.chart.point(place);
            let value = reader.at(point) - self.level;
            if value.abs() < 1e-4 {
                break;
            }
            *(if value < 0.0 { &mut below } else { &mut above }) = (place, value);
        }
        point
    }
}
