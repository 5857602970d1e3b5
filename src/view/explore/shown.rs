//! The one trial that the field shows in detail.

use crate::model::{Measurement, Point};
use crate::simulate::{Scenario, trials::Trials};
use crate::{Estimator, Weighting};

#[derive(Default)]
pub(crate) struct Shown {
    pub blind: Point,
    pub start: Point,
    /// Where every anchor truly is. One that is switched off stands at the centre of its region.
    pub anchors: Vec<Point>,
    /// Of the anchors that are switched on.
    pub measurements: Vec<Measurement>,
    /// Each measurement's place among all the anchors.
    pub indices: Vec<usize>,
    /// Empty if there are too few anchors.
    pub paths: Vec<Path>,
}

pub(crate) struct Path {
    pub estimator: Estimator,
    pub weighting: Weighting,
    /// The initial guess, then each iterate.
    points: Vec<Point>,
}

impl Shown {
    pub fn new(scenario: &Scenario, index: u32) -> Self {
        let index = index.min(scenario.trials - 1);
        let trials = Trials::draw(scenario, index..index + 1);
        let trial = trials.get(0);
        let indices: Vec<usize> =
            (0..scenario.anchors.len()).filter(|&at| scenario.anchors[at].enabled).collect();
        let mut anchors: Vec<Point> = scenario.anchors.iter().map(|anchor| anchor.region.centre()).collect();
        indices.iter().zip(trial.true_anchors).for_each(|(&at, &position)| anchors[at] = position);

        let descend = |estimator: Estimator| {
            let (weighting, mut points) = (estimator.weighting()?, vec![trial.start]);
            scenario.check_solvable().ok()?;
            scenario.descent.run(weighting, trial.measurements, trial.start, |point| points.push(point));
            Some(Path { estimator, weighting, points })
        };
        Self {
            blind: trial.blind,
            start: trial.start,
            anchors,
            measurements: trial.measurements.to_vec(),
            indices,
            paths: Estimator::DESCENTS.into_iter().filter_map(descend).collect(),
        }
    }

    /// Each measurement's share of the weight at `iteration`.
    pub fn weight_shares(&self, path: &Path, iteration: Option<u32>) -> Vec<f64> {
        let weight = |measurement| path.weighting.pull(measurement, path.at(iteration)).weight;
        let total: f64 = self.measurements.iter().map(weight).sum();
        self.measurements.iter().map(|measurement| weight(measurement) / total).collect()
    }
}

impl Path {
    pub fn until(&self, iteration: Option<u32>) -> &[Point] {
        let last = self.points.len() - 1;
        &self.points[..=iteration.map_or(last, |iteration| last.min(iteration as usize))]
    }

    pub fn at(&self, iteration: Option<u32>) -> Point {
        let points = self.until(iteration);
        points[points.len() - 1]
    }

    /// The first iteration from which the path stays within `metres` of its end.
    pub fn arrival(&self, metres: f64) -> u32 {
        let end = self.at(None);
        self.points.iter().rposition(|point| point.distance(end) > metres).map_or(0, |last| last as u32 + 1)
    }
}
