//! The radio map worked out over the site: each anchor's shadowing in every cell at one depth.

use super::kriging::{Kernel, MapPoint, Neighbourhood};
use super::lattice::{Cells, Lattice, TILE_CELLS, TILE_SIDE, Tile};
use super::likelihood::Prediction;
use super::map::{MappedAnchor, RadioMap};
use crate::model::{Point, Real, Vec2};
use crate::parallel;
use crate::statistics::{median, thinned};
use crate::tuning::TUNING;

const NEIGHBOURS: usize = 16;
/// The depth is the first with this many cells to a correlation length, or else the last.
const CELLS_PER_LENGTH: f64 = 5.0;
const DEPTHS: std::ops::RangeInclusive<u32> = 1..=3;
/// No more cells than this are kept over all the anchors, at 12 bytes each.
const MAX_CELLS: usize = 8_000_000;
/// This many correlation lengths from every test point, nothing is known.
const REACH: f64 = 5.0;
/// The map never makes silence impossible.
const MAX_CHANCE_HEARD: f64 = 0.98;

pub(super) struct Shadows {
    pub depth: u32,
    lattice: Lattice,
    /// The test points of each storey that has a layer, and how far apart they usually are.
    surveys: Vec<(Vec<Point>, f64)>,
    /// For each of the site's anchors, the cells row by row, in a layer for each storey. Empty for an anchor with no map.
    anchors: Vec<Vec<Kriged>>,
    typical_sigma_db: f64,
    variance: f64,
    scatter: f64,
}

/// What the map says of one anchor over a cell.
#[derive(Clone, Copy, Default)]
pub(super) struct Shadow<L> {
    /// The mean and the variance over the cell, in units of [`RadioMap::unit_db`].
    pub shift: L,
    pub shift_variance: L,
    /// The share of the shadowing's variance that the shift accounts for.
    pub explained: L,
    /// Added to the chance of being heard.
    pub hearing: L,
}

/// The same at one point.
#[derive(Clone, Copy, Default)]
struct Kriged {
    shift: f32,
    explained: f32,
    hearing: f32,
}

/// What the response missed of one anchor at each test point.
pub(super) struct Residuals {
    anchor: usize,
    levels: Vec<Option<f32>>,
    /// 1 if it heard and 0 if not, less the chance. Empty if the model has no such chance.
    hearing: Vec<Option<f32>>,
}

impl Residuals {
    /// With the response's prediction at each test point.
    pub fn new(
        anchor: usize,
        map: &RadioMap,
        mapped: &MappedAnchor,
        predictions: impl Iterator<Item = Prediction>,
    ) -> Self {
        let mut residuals = Self { anchor, levels: Vec::new(), hearing: Vec::new() };
        for (plain, residual) in predictions.zip(&mapped.residuals_db) {
            let unit = RadioMap::unit_db(map.typical_sigma_db, plain.variance.sqrt());
            residuals.levels.push(residual.map(|residual| residual / unit as f32));
            let missed = |chance: f64| Some(f32::from(residual.is_some()) - chance as f32);
            residuals.hearing.extend(plain.chance_heard.map(missed));
        }
        residuals
    }
}

impl Shadows {
    /// For a site with so many storeys and anchors. None if none of them is `mapped`.
    pub fn new(
        map: &RadioMap,
        points: &[MapPoint],
        mapped: &[Residuals],
        lattice: Lattice,
        [storeys, anchors]: [usize; 2],
    ) -> Option<Self> {
        let cells =
            |depth| storeys * lattice.cells(depth).map(|count| count as usize).iter().product::<usize>();
        let is_enough = |&depth: &u32| {
            lattice.cell_size(depth).longer_side() * CELLS_PER_LENGTH < map.kernel.length_m
                || cells(depth + 1) * mapped.len() > MAX_CELLS
        };
        let depth = DEPTHS.into_iter().find(is_enough).unwrap_or(*DEPTHS.end());

        let mut anchors = vec![Vec::new(); anchors];
        mapped.iter().for_each(|residuals| anchors[residuals.anchor] = vec![Kriged::default(); cells(depth)]);
        let [columns, rows] = lattice.cells(depth).map(|count| count as usize);
        let all_tiles = lattice.all_tiles(depth);
        for (storey, tiles) in
            (0..storeys).flat_map(|storey| all_tiles.chunks(256).map(move |it| (storey, it)))
        {
            let centres = |tile| lattice.centres(depth, tile).map(|position| MapPoint { position, storey });
            let krige = |&tile: &Tile| krige(centres(tile), points, mapped, map.kernel);
            for (tile, shadows) in tiles.iter().zip(parallel::map(tiles, krige)) {
                for (index, shadow) in shadows.into_iter().enumerate() {
                    let [column, row] = tile.cell(index / mapped.len()).map(|it| it as usize);
                    anchors[mapped[index % mapped.len()].anchor][(storey * rows + row) * columns + column] =
                        shadow;
                }
            }
        }
        let survey = |storey: usize| {
            let own: Vec<Point> =
                points.iter().filter(|it| it.storey == storey).map(|it| it.position).collect();
            let gap = |at: Point| {
                own.iter().map(|it| it.distance(at)).filter(|&it| it > 0.0).fold(f64::MAX, f64::min)
            };
            let spacing = median(&mut thinned(&own, 50).into_iter().map(gap).collect::<Vec<_>>());
            (own, spacing)
        };
        let (RadioMap { typical_sigma_db, variance, scatter, .. }, surveys) =
            (map, (0..storeys).map(survey).collect());
        let [typical_sigma_db, variance, scatter] = [*typical_sigma_db, *variance, *scatter];
        (!mapped.is_empty()).then_some(Self {
            depth,
            lattice,
            surveys,
            anchors,
            typical_sigma_db,
            variance,
            scatter,
        })
    }

    /// How far a point is past the ground that a storey's test points stand for, if it has any.
    pub fn distance_from_survey(&self, storey: usize, point: Point) -> Option<f64> {
        let (points, spacing) = self.surveys.get(storey).filter(|_| self.surveys.len() > 1)?;
        let nearest = points.iter().map(|it| it.to(point).dot(it.to(point))).reduce(f64::min)?.sqrt();
        Some((nearest - spacing).max(0.0))
    }

    pub fn covers(&self, anchor: usize) -> bool {
        !self.anchors[anchor].is_empty()
    }

    /// The prediction with the map's shadowing, of which the share `trust` is still there. Far from the
    /// test points the mean is unchanged, and the variance is the whole of the shadowing's.
    #[inline(always)]
    pub fn applied<L: Real>(&self, plain: Prediction<L>, shadow: Shadow<L>, trust: f64) -> Prediction<L> {
        let unit = RadioMap::unit_db(self.typical_sigma_db, plain.variance.sqrt());
        let unexplained =
            (shadow.shift_variance - shadow.explained.times(self.variance)).times(trust * trust);
        let mapped_variance = unit * unit * unexplained.plus(self.variance + self.scatter);
        Prediction {
            mean_dbm: plain.mean_dbm + (unit * shadow.shift).times(trust),
            variance: plain.variance.times(1.0 - trust) + mapped_variance.times(trust),
            chance_heard: match plain.chance_heard {
                Some(chance) => {
                    let mapped =
                        (chance + shadow.hearing.times(trust)).max(chance.times(TUNING.min_hearing_factor));
                    Some(mapped.min(chance.max(chance.constant(MAX_CHANCE_HEARD))))
                }
                None => None,
            },
        }
    }

    /// Over a cell of this size, which may be 0.
    pub fn over(&self, anchor: usize, storey: usize, centre: Point, cell: Vec2) -> Shadow<f64> {
        let across = (cell.length() / self.lattice.cell_size(self.depth).length()).round() as u32;
        let at = self.lattice.coordinates(self.depth, centre).map(|cell| cell as f32);
        let [shift, shift_variance, explained, hearing] =
            self.average(anchor, storey, at, across).map(f64::from);
        Shadow { shift, shift_variance, explained, hearing }
    }

    /// Over each cell of a tile.
    pub fn over_tile(&self, anchor: usize, storey: usize, depth: u32, tile: Tile) -> Shadow<Cells> {
        let (scale, mut cells) = ((1 << self.depth) as f32 / (1 << depth) as f32, Shadow::<Cells>::default());
        for index in 0..TILE_CELLS {
            let at = tile.cell(index).map(|cell| ((cell as f32 + 0.5) * scale - 0.5).max(0.0));
            [cells.shift[index], cells.shift_variance[index], cells.explained[index], cells.hearing[index]] =
                self.average(anchor, storey, at, scale as u32);
        }
        cells
    }

    /// The fields of a [`Shadow`] over a square of so many of the map's cells, about this column and row.
    #[inline(always)]
    fn average(&self, anchor: usize, storey: usize, [x, y]: [f32; 2], across: u32) -> [f32; 4] {
        let ([columns, rows], mut sums) = (self.lattice.cells(self.depth), [0.0; 4]);
        let kriged = &self.anchors[anchor][storey.min(self.surveys.len() - 1) * (columns * rows) as usize..];
        let mut add = |column: u32, row: u32, weight: f32| {
            let Kriged { shift, explained, hearing } =
                kriged[(row.min(rows - 1) * columns + column.min(columns - 1)) as usize];
            let terms = [shift, shift * shift, explained, hearing];
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += weight * term);
        };
        if across > 1 {
            let [left, bottom] = [x, y].map(|middle| (middle + 1.0 - across as f32 / 2.0) as u32);
            let weight = 1.0 / (across * across) as f32;
            (bottom..bottom + across)
                .for_each(|row| (left..left + across).for_each(|it| add(it, row, weight)));
        } else {
            let (column, row) = (x as u32, y as u32);
            let (right, up) = (x - column as f32, y - row as f32);
            add(column, row, (1.0 - right) * (1.0 - up));
            add(column + 1, row, right * (1.0 - up));
            add(column, row + 1, (1.0 - right) * up);
            add(column + 1, row + 1, right * up);
        }
        let [mean, square, explained, hearing] = sums;
        [mean, if across > 1 { (square - mean * mean).max(0.0) } else { 0.0 }, explained, hearing]
    }
}

/// Every anchor's shadow at the first centre, then at the second, and so on. Empty far from the test points.
fn krige(
    centres: [MapPoint; TILE_CELLS],
    points: &[MapPoint],
    mapped: &[Residuals],
    kernel: Kernel,
) -> Vec<Kriged> {
    let middle = centres[TILE_SIDE as usize + 1];
    let (radius, storey_m) = (middle.distance(centres[TILE_CELLS - 1], 0.0), kernel.storey_m());
    let mut candidates: Vec<usize> = (0..points.len()).collect();
    let nearest = Neighbourhood::nearest(points, &candidates, middle, storey_m, NEIGHBOURS);
    let away = |index: &usize| points[*index].distance(middle, storey_m);
    if nearest.first().is_none_or(|first| away(first) > REACH * kernel.length_m + radius) {
        return Vec::new();
    }
    let farthest = nearest.last().map_or(0.0, away) + 2.0 * radius;
    candidates.retain(|index| away(index) <= farthest);

    let sharper = Kernel { share: 1.0 - TUNING.map_nugget_share * (1.0 - kernel.share), ..kernel };
    let mut shadows = Vec::with_capacity(TILE_CELLS * mapped.len());
    for centre in centres {
        let members = Neighbourhood::nearest(points, &candidates, centre, storey_m, NEIGHBOURS);
        let mut neighbourhood = Neighbourhood::new(points, &members, centre, sharper);
        for Residuals { levels, hearing, .. } in mapped {
            let level = neighbourhood.estimate(levels);
            shadows.push(Kriged {
                shift: level.mean as f32,
                explained: (level.explained * kernel.share / sharper.share) as f32,
                hearing: if hearing.is_empty() { 0.0 } else { neighbourhood.estimate(hearing).mean as f32 },
            });
        }
    }
    shadows
}
