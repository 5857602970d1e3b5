//! How well a fix's readings suit the best position in the site, and what is amiss if they do not.

use super::cloud::Cloud;
use super::descent::{self, chi_square, rare_chi_square};
use super::factor::Readings;
use super::solution::{Solution, Status};
use crate::Weighting;
use crate::model::{Point, Vec2};
use crate::radio::{Conditions, Prediction, Radio, Rssi, likelihood};
use crate::tuning::TUNING;

/// A peak within this share of the box's diagonal from the edge of its usual part may be pressed against it.
const EDGE_SHARE: f64 = 0.02;

/// Why the ranges may not belong in the site, and where they point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Doubt {
    pub ranges: Solution,
    /// How much better they fit there. It is infinite if they fit nowhere.
    pub evidence: f64,
}

impl Doubt {
    pub fn is_clear(&self) -> bool {
        self.evidence > TUNING.outside_evidence
    }

    /// The chance that the node is outside the box.
    pub fn chance_outside(&self) -> f64 {
        let odds = TUNING.outside_odds * libm::expm1(self.evidence.min(TUNING.outside_evidence));
        if self.ranges.status == Status::OutsideArea { odds / (1.0 + odds) } else { 0.0 }
    }
}

pub(crate) struct Fit {
    /// The posterior's peak, where the fit is taken, and its mean.
    pub position: Point,
    mean: Point,
    pub storey: usize,
    /// Of the readings that are not blocked.
    pub chi_square: f64,
    pub degrees_of_freedom: f64,
    /// The indices of those that are, the weakest for its prediction first.
    pub blocked: Vec<usize>,
}

impl Fit {
    pub fn at([position, mean]: [Point; 2], radio: &Radio, rssi: &[Rssi], conditions: &Conditions) -> Self {
        let predict =
            |it: &Rssi| radio.predict(radio.station(it.station), position, Vec2::default(), conditions);
        Self::new([position, mean], rssi, rssi.iter().map(predict), conditions)
    }

    /// In the likeliest cell of the posterior of these readings. The tables have its predictions already.
    pub fn in_cell(&Readings { channel, rssi, .. }: &Readings, cloud: &Cloud) -> Self {
        let channel = channel.on_storey(cloud.storey);
        Self::new(
            [cloud.peak, cloud.moments.mean],
            rssi,
            channel.predictions(rssi, cloud.depth, cloud.peak),
            &channel.conditions,
        )
    }

    fn new(
        [position, mean]: [Point; 2],
        rssi: &[Rssi],
        predictions: impl Iterator<Item = Prediction>,
        conditions: &Conditions,
    ) -> Self {
        let (mut chi_square, mut blocked) = (0.0, Vec::new());
        for (index, (&Rssi { dbm, .. }, prediction)) in rssi.iter().zip(predictions).enumerate() {
            let squared = (dbm - prediction.mean_dbm).powi(2) / prediction.variance;
            if squared > 4.0 && likelihood::is_blocked(dbm, prediction, conditions.blocked_chance) {
                blocked.push((squared, index));
            } else {
                chi_square += squared;
            }
        }
        blocked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let degrees_of_freedom = ((rssi.len() - blocked.len()) as f64 - 2.0).max(1.0);
        Self {
            position,
            mean,
            storey: conditions.storey,
            chi_square,
            degrees_of_freedom,
            blocked: blocked.into_iter().map(|it| it.1).collect(),
        }
    }

    /// A few blocked paths are ordinary, if enough others are left to say which they are.
    pub fn is_poor(&self) -> bool {
        self.chi_square > rare_chi_square(self.degrees_of_freedom)
            || 2.0 * self.blocked.len() as f64 > self.degrees_of_freedom
    }

    /// The index of the reading to report as blocked.
    pub fn most_blocked(&self) -> Option<usize> {
        self.blocked.first().copied().filter(|_| !self.is_poor())
    }

    /// A posterior cannot tell that the readings belong outside the site, or nowhere, since it knows only the
    /// box. The descent on the ranges knows no box.
    pub fn doubt(&self, radio: &Radio, rssi: &[Rssi], conditions: &Conditions) -> Option<Doubt> {
        let conditions = &Conditions { storey: self.storey, ..*conditions };
        let doubts =
            [self.doubt_past_walls(radio, rssi, conditions), self.doubt_nearby(radio, rssi, conditions)];
        doubts.into_iter().flatten().max_by(|a, b| a.evidence.total_cmp(&b.evidence))
    }

    /// A tag outside a building is weak at every anchor, which some corner behind several walls can half explain.
    /// So the descent starts with no walls in the way, and then takes those that it finds there.
    fn doubt_past_walls(&self, radio: &Radio, rssi: &[Rssi], conditions: &Conditions) -> Option<Doubt> {
        let is_strained = self.chi_square > 2.0 * self.degrees_of_freedom || !self.blocked.is_empty();
        radio.obstacles.wall_db.filter(|_| is_strained)?;
        let from = |near| radio.measurements(rssi, conditions, near);
        let start = descent::solve(Weighting::AnchorAware, &from(None))?.position;
        let ranges = descent::solve(Weighting::AnchorAware, &from(Some(start)))?;
        let outside = chi_square(&from(Some(ranges.position)), ranges.position);
        let mut inside = from(Some(self.position));
        self.most_blocked().map(|index| inside.remove(index));
        let evidence = 0.5 * (chi_square(&inside, self.position) - outside) * conditions.tempering;
        (evidence > 0.0 && !radio.area.contains(ranges.position))
            .then_some(Doubt { ranges: Solution { status: Status::OutsideArea, ..ranges }, evidence })
    }

    fn doubt_nearby(&self, radio: &Radio, rssi: &[Rssi], conditions: &Conditions) -> Option<Doubt> {
        let (area, is_poor) = (radio.area, self.is_poor());
        if !is_poor && radio.usual_area.padded(-EDGE_SHARE * area.size().length()).contains(self.position) {
            return None;
        }
        let mut measurements = radio.measurements(rssi, conditions, Some(self.position));
        self.most_blocked().map(|index| measurements.remove(index));
        let ranges = descent::solve(Weighting::AnchorAware, &measurements)?;
        let is_outside = !area.contains(ranges.position) && ranges.mirror.is_none_or(|it| !area.contains(it));
        // The mean does not depend on the size of a cell, but among walls it may be in another shadow.
        let inside = if radio.obstacles.wall_db.is_some() { self.position } else { self.mean };
        let gain = chi_square(&measurements, inside) - chi_square(&measurements, ranges.position);
        let (ranges, evidence) = match ranges.status {
            Status::RangesTooLong => (ranges, f64::INFINITY),
            Status::RangesDisagree if is_poor => (ranges, f64::INFINITY),
            // The noise floor or the map explains what the straight line cannot.
            Status::RangesDisagree => return None,
            _ if is_outside => {
                (Solution { status: Status::OutsideArea, ..ranges }, 0.5 * gain * conditions.tempering)
            }
            _ => return None,
        };
        Some(Doubt { ranges, evidence: evidence.max(0.0) })
    }
}
