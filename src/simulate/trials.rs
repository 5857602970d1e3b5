//! Drawing trials. Trial k depends on the seed and k alone.

use super::Scenario;
use crate::model::{Measurement, Point, Rect, Vec2};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::StandardNormal;
use std::ops::Range;

/// A run of consecutive trials.
#[derive(Default)]
pub(crate) struct Trials {
    anchor_count: usize,
    nodes: Vec<(Point, Point)>,
    true_anchors: Vec<Point>,
    measurements: Vec<Measurement>,
}

/// Where the nodes truly are in one trial, and what the blind node observes. Enabled anchors only.
#[derive(Clone, Copy)]
pub(crate) struct Trial<'a> {
    pub blind: Point,
    pub start: Point,
    pub true_anchors: &'a [Point],
    pub measurements: &'a [Measurement],
}

impl Trials {
    pub fn draw(scenario: &Scenario, indices: Range<u32>) -> Self {
        let (anchor_count, loss) = (scenario.anchor_count(), scenario.path_loss);
        let spreads: Vec<_> = (scenario.anchors.iter())
            .map(|anchor| (loss.sigma_d(anchor.sigma_p), loss.relative_range_variance(anchor.sigma_p)))
            .collect();
        let mut trials = Self {
            anchor_count,
            nodes: Vec::with_capacity(indices.len()),
            true_anchors: Vec::with_capacity(indices.len() * anchor_count),
            measurements: Vec::with_capacity(indices.len() * anchor_count),
        };
        for index in indices {
            let mut luck = Luck::new(scenario.seed, index);
            let blind = luck.place(scenario.blind);
            trials.nodes.push((blind, luck.place(scenario.start)));
            for (anchor, &(sigma_d, relative_variance)) in scenario.anchors.iter().zip(&spreads) {
                // The same draws are made whatever the settings, so dragging a node reuses the same noise.
                let position = luck.place(anchor.region);
                let (error, shadowing) = (Vec2::new(luck.normal(), luck.normal()), luck.normal());
                if anchor.enabled {
                    let range = loss.shadowed_range(blind.distance(position), shadowing * anchor.sigma_p);
                    trials.true_anchors.push(position);
                    trials.measurements.push(Measurement {
                        anchor: position.moved(error * anchor.sigma_a),
                        height: 0.0,
                        range,
                        range_variance: range * range * relative_variance,
                        sigma_a: anchor.sigma_a,
                        sigma_d,
                    });
                }
            }
        }
        trials
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn get(&self, index: usize) -> Trial<'_> {
        let anchors = index * self.anchor_count..(index + 1) * self.anchor_count;
        let (blind, start) = self.nodes[index];
        Trial {
            blind,
            start,
            true_anchors: &self.true_anchors[anchors.clone()],
            measurements: &self.measurements[anchors],
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Trial<'_>> {
        (0..self.len()).map(|index| self.get(index))
    }
}

/// One trial's random numbers. This generator gives the same stream on every target.
struct Luck(Xoshiro256PlusPlus);

impl Luck {
    fn new(seed: u32, trial: u32) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(u64::from(seed) << 32 | u64::from(trial)))
    }

    #[inline(always)]
    fn normal(&mut self) -> f64 {
        self.0.sample(StandardNormal)
    }

    #[inline(always)]
    fn place(&mut self, region: Rect) -> Point {
        let bits: u64 = self.0.random();
        let fraction = |half: u64| (f64::from(half as u32) + 0.5) / 4_294_967_296.0;
        region.lerp(fraction(bits), fraction(bits >> 32))
    }
}
