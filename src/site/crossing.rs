//! The walls that straight paths cross, for a radio's signal and for a tag's steps alike.

use super::building::Wall;
use super::plan::Plan;
use crate::model::{Point, Rect, Vec2};

/// A path that starts this near to a wall's line does not cross it.
const ON_WALL_M: f64 = 1e-3;

/// Paths on one storey from one point to several others, each of which stands for a small cell.
pub(crate) struct Paths<const N: usize> {
    pub storey: usize,
    pub from: Point,
    /// The other ends, as offsets from `from`.
    pub xs: [f32; N],
    pub ys: [f32; N],
    /// The side of a cell, and how much wider than that the edge of a wall's shadow is.
    pub cell_m: f64,
    pub penumbra_m: f64,
}

/// For each path: the sum of the walls' weights, as a mean and a variance over its cell.
#[derive(Clone, Copy)]
pub(crate) struct Crossed<L> {
    pub mean: L,
    pub variance: L,
}

impl Plan {
    /// A wall's shadow is where three half-planes meet: beyond the wall, and within the rays through its ends.
    /// Each becomes a ramp across a cell, so that a cell that straddles a wall gets its share and its variance.
    pub fn crossed<const N: usize>(
        &self,
        paths: &Paths<N>,
        weight_of: impl Fn(&Wall) -> f64,
    ) -> Crossed<[f32; N]> {
        let Paths { storey, from, xs, ys, cell_m, penumbra_m } = *paths;
        let (wall_ramp, ray_ramp) = (cell_m.max(1e-4), cell_m.max(1e-4) + penumbra_m);
        let ends = Rect::around((0..N).map(|it| Point::new(xs[it].into(), ys[it].into())));
        let ends = ends.unwrap_or(Rect::at(from)).padded(0.5 * ray_ramp);
        let (middle, radius) = (Point::default().to(ends.centre()), 0.5 * ends.size().length());
        let around =
            Rect::new(from.moved(Point::default().to(ends.min)), from.moved(Point::default().to(ends.max)));

        let [mut count, mut mean, mut variance] = [[0.0_f32; N]; 3];
        for wall in self.walls_near(storey, around.union(Rect::at(from))) {
            let [a, b] = wall.ends.map(|end| from.to(end));
            let (a, b) = if a.cross(b) > 0.0 { (a, b) } else { (b, a) };
            // Each normal points into the shadow.
            let normals = [a.turned(), b.turned() * -1.0, (a - b).turned()];
            let offsets = [0.0, 0.0, -a.cross(b)];
            let misses = |side: usize| {
                let reach = normals[side].dot(middle) + offsets[side];
                reach < 0.0 && reach * reach > radius * radius * normals[side].dot(normals[side])
            };
            let weight = weight_of(wall) as f32;
            if (0..3).any(misses) || weight == 0.0 || a.cross(b) <= ON_WALL_M * (a - b).length() {
                continue;
            }
            let [left, right, beyond] = [0, 1, 2].map(|side| {
                let scale = 1.0 / (normals[side].length() * if side == 2 { wall_ramp } else { ray_ramp });
                [normals[side].x * scale, normals[side].y * scale, offsets[side] * scale + 0.5]
                    .map(|it| it as f32)
            });
            for index in 0..N {
                let ramp =
                    |[x, y, offset]: [f32; 3]| (x * xs[index] + y * ys[index] + offset).clamp(0.0, 1.0);
                // As a sum and not a product, so that two pieces of one wall add up to the whole.
                let (within, beyond) = ((ramp(left) + ramp(right) - 1.0).max(0.0), ramp(beyond));
                count[index] += within * beyond;
                mean[index] += within * beyond * weight;
                variance[index] += within * beyond * (1.0 - beyond) * weight * weight;
            }
        }
        for index in 0..N {
            // At the edge of a shadow, the count is not whole.
            let (part, weight) =
                (count[index] - count[index] as u32 as f32, mean[index] / count[index].max(1e-6));
            variance[index] = variance[index].max(part * (1.0 - part) * weight * weight);
        }
        Crossed { mean, variance }
    }
}

impl Paths<1> {
    pub fn between(storey: usize, from: Point, to: Point, cell_m: f64, penumbra_m: f64) -> Self {
        let Vec2 { x, y } = from.to(to);
        Self { storey, from, xs: [x as f32], ys: [y as f32], cell_m, penumbra_m }
    }
}
