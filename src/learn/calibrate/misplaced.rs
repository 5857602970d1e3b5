//! Anchors whose readings fit another position far better than the stated one.
//!
//! Shadowing is correlated, and can itself look like an anchor that is elsewhere. So the two positions are
//! compared by generalised least squares, under the correlation that the other anchors show.

use super::line::{Line, Sample};
use super::points::TestPoint;
use super::problem::{Fault, Trouble};
use super::shadowing::Shadowing;
use crate::log::{Station, Survey};
use crate::model::{Point, Rect};
use crate::radio::{Kernel, MapPoint, Model, Obstacles};
use crate::statistics::{median, minimise, thinned};
use crate::tuning::TUNING;
use nalgebra::{DMatrix, DVector};

/// Each sample is from a test point of its own.
const MIN_SAMPLES: usize = 8;
const MAX_SAMPLES: usize = 120;
/// The correlation is fitted at this many test points at most.
const MAX_POINTS: usize = 600;
/// An anchor is examined if its residuals spread this many times as widely as the typical anchor's.
const SUSPECT_SPREAD: f64 = 1.3;
const GRID: u32 = 16;
/// An anchor's level is extreme beyond both this many dB and this many robust standard deviations.
const EXTREME_DB: f64 = 15.0;
const EXTREME_SPREADS: f64 = 5.0;

pub(super) struct Check<'a> {
    pub survey: &'a Survey,
    pub points: &'a [TestPoint],
    pub samples: &'a [Sample],
    pub base: &'a Model,
    pub usual_distance: f64,
}

impl Check<'_> {
    /// The anchors in question: where their readings put them, or else that their level is extreme.
    pub fn faults(&self, line: &Line) -> Vec<Fault> {
        let extreme = extreme_anchors(self.survey, self.samples, line);
        let mut suspects: Vec<usize> = self.suspects(line).iter().map(|samples| samples[0].anchor).collect();
        suspects.extend(extreme.iter().filter_map(|fault| fault.anchor));
        if suspects.is_empty() {
            return Vec::new();
        }
        // They have flattened the line that judged them, so they are judged again by the others' own.
        let others: Vec<Sample> =
            self.samples.iter().filter(|it| !suspects.contains(&it.anchor)).copied().collect();
        let refitted = Line::straight(&others, line.offsets.len());
        let line = refitted.as_ref().unwrap_or(line);
        let kernel = self.kernel(&others, line);
        let examine = |samples: &Vec<Sample>| self.examine(&thinned(samples, MAX_SAMPLES), line, kernel);
        let mut found: Vec<Fault> = self.suspects(line).iter().filter_map(examine).collect();
        let mut extreme = extreme_anchors(self.survey, self.samples, line);
        extreme.retain(|fault| found.iter().all(|other| other.anchor != fault.anchor));
        found.extend(extreme);
        found
    }

    /// The samples of each anchor whose residuals spread unusually widely.
    fn suspects(&self, line: &Line) -> Vec<Vec<Sample>> {
        let (mut by_anchor, stand_still) =
            (vec![Vec::new(); line.offsets.len()], self.survey.anchors_stand_still());
        self.samples.iter().for_each(|&sample| by_anchor[sample.anchor].push(sample));
        by_anchor.retain(|samples| samples.len() >= MIN_SAMPLES && stand_still);
        let stated =
            |samples: &Vec<Sample>| spread(&samples.iter().map(|it| line.residual(it)).collect::<Vec<_>>());
        let typical = median(&mut by_anchor.iter().map(stated).collect::<Vec<_>>()).max(0.5);
        by_anchor.retain(|samples| stated(samples) > SUSPECT_SPREAD * typical);
        by_anchor
    }

    fn kernel(&self, samples: &[Sample], line: &Line) -> Option<Kernel> {
        let kept = thinned(&(0..self.points.len()).collect::<Vec<_>>(), MAX_POINTS);
        let mut residuals = vec![vec![None; kept.len()]; line.offsets.len()];
        for sample in samples {
            if let Ok(slot) = kept.binary_search(&sample.point) {
                residuals[sample.anchor][slot] = Some((line.residual(sample) / line.sigma) as f32);
            }
        }
        residuals.retain(|values| values.iter().any(Option::is_some));
        let positions: Vec<MapPoint> = kept.iter().map(|&point| self.points[point].on_map()).collect();
        Shadowing::fit(&positions, &residuals, self.usual_distance).map(|shadowing| shadowing.kernel)
    }

    fn examine(&self, samples: &[Sample], line: &Line, kernel: Option<Kernel>) -> Option<Fault> {
        let (survey, anchor) = (self.survey, samples[0].anchor);
        let station = survey.stations().iter().find(|station| station.anchor == anchor)?;
        let residuals = |at: Point| self.residuals(samples, station, at, line.eta);
        let truths: Vec<Point> = samples.iter().map(|sample| self.points[sample.point].position).collect();
        let (stated, best) = (station.position?, best_position(&truths, &|at| spread(&residuals(at)))?);

        let on_map = |index: usize| self.points[samples[index].point].on_map();
        let correlation = |a: usize, b: usize| match kernel {
            _ if a == b => 1.0,
            kernel => kernel.map_or(0.0, |kernel| kernel.correlation(on_map(a), on_map(b))),
        };
        let factor = DMatrix::from_fn(truths.len(), truths.len(), correlation).cholesky()?;
        let ones = factor.solve(&DVector::repeat(truths.len(), 1.0));
        let squares = |at: Point| {
            let residuals = DVector::from_vec(residuals(at));
            let centred = residuals.add_scalar(-residuals.dot(&ones) / ones.sum());
            centred.dot(&factor.solve(&centred)).max(1e-12)
        };
        let gain = 0.5 * (samples.len() - 3) as f64 * libm::log(squares(stated) / squares(best));
        let ([before_db, after_db], moved_m) =
            ([stated, best].map(|at| spread(&residuals(at))), best.distance(stated));
        // It must explain half of the variance, and more than luck would at any of the anchors.
        let is_clear = after_db * after_db < 0.5 * before_db * before_db
            && gain > TUNING.clear_evidence + libm::log(line.offsets.len() as f64)
            && moved_m > 4.0 * station.sigma_a.unwrap_or(self.base.sigma_a);
        let (id, near) = (survey.anchor_names().get(anchor).to_owned(), survey.spell(best));
        let trouble = Trouble::MisplacedAnchor { anchor: id, moved_m, near, before_db, after_db };
        is_clear.then_some(Fault { anchor: Some(anchor), trouble })
    }

    /// Were the anchor `at` this position, up to its offset.
    fn residuals(&self, samples: &[Sample], station: &Station, at: Point, eta: f64) -> Vec<f64> {
        let obstacles = Obstacles::of(&self.survey.site, self.base);
        let residual = |sample: &Sample| {
            let point = &self.points[sample.point];
            let node_z = self.survey.fixes()[point.representative].z.or(self.base.node_z);
            let height = obstacles.height_above(&self.survey.site, station, point.storey, node_z);
            sample.rssi
                + sample.loss_db
                + 5.0 * eta * libm::log10(point.position.distance(at).powi(2) + height * height + 1e-4)
        };
        samples.iter().map(residual).collect()
    }
}

/// The standard deviation about the mean, which an offset would take up.
fn spread(values: &[f64]) -> f64 {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / values.len() as f64).max(1e-12).sqrt()
}

/// The position of least cost, in and round the test points.
fn best_position(truths: &[Point], cost: &dyn Fn(Point) -> f64) -> Option<Point> {
    let around = Rect::around(truths.iter().copied())?;
    let area = around.padded(0.25 * around.size().length());
    let point = |at: &[f64]| area.lerp(at[0].clamp(0.0, 1.0), at[1].clamp(0.0, 1.0));
    let nodes = (0..GRID * GRID)
        .map(|index| [index % GRID, index / GRID].map(|step| (f64::from(step) + 0.5) / f64::from(GRID)));
    let (mut best, _) = nodes.map(|node| (node, cost(point(&node)))).min_by(|a, b| a.1.total_cmp(&b.1))?;
    minimise(&mut best, 0.5 / f64::from(GRID), &|at| cost(point(at)));
    Some(point(&best))
}

/// The anchors that read far above or below the rest, for their distances.
fn extreme_anchors(survey: &Survey, samples: &[Sample], line: &Line) -> Vec<Fault> {
    // Such an anchor flattens the line, so the slope is taken as at least that of free space.
    let (eta, mut sums) = (line.eta.max(2.0), vec![[0.0; 2]; line.offsets.len()]);
    for sample in samples {
        let [sum, count] = &mut sums[sample.anchor];
        (*sum, *count) = (*sum + sample.rssi + sample.loss_db - eta * sample.unit_gain_db, *count + 1.0);
    }
    let heard = sums.iter().enumerate().filter(|(_, [_, count])| *count > 0.0);
    let levels = || heard.clone().map(|(anchor, [sum, count])| (anchor, sum / count, *count));
    let usual = median(&mut levels().map(|(_, level, _)| level).collect::<Vec<_>>());
    let spread = 1.48 * median(&mut levels().map(|(_, level, _)| (level - usual).abs()).collect::<Vec<_>>());
    let judge = |(anchor, level, count): (usize, f64, f64)| {
        let (excess_db, id) = (level - usual, survey.anchor_names().get(anchor).to_owned());
        let is_extreme =
            excess_db.abs() > EXTREME_DB.max(EXTREME_SPREADS * spread.max(line.sigma / count.sqrt()));
        is_extreme.then_some(Fault {
            anchor: Some(anchor),
            trouble: Trouble::ExtremeAnchor { anchor: id, excess_db },
        })
    };
    levels().filter_map(judge).collect()
}
