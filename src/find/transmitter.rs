//! From one transmitter's readings to its position and status.

use super::FindSettings;
use super::cloud::Cloud;
use super::prior::Prior;
use super::route::{Heard, Route};
use super::sampler::Draws;
use crate::infer::CONFIDENCE;
use crate::infer::{Location, Row, Status};
use crate::model::{Covariance, PathLoss, Point, limits};

/// Effective draws for a position. A log of thousands of transmitters has few spots for most of them,
/// and a long search for one deserves the steadier ellipse that more draws give.
const DRAWS_PER_SPOT: usize = 2;
const DRAWS: [usize; 2] = [256, 1500];
/// Effective draws for a smooth outline, and for the evidence that there is no signal.
const OUTLINE_DRAWS: usize = 3000;
const FAR_OFF_DRAWS: usize = 30;
/// A signal that distance changes by less than this along the whole route is flat.
const MIN_CONTRAST_DB: f64 = 4.0;
/// With odds under this from at least so many stretches, there is not even a rough position.
const HOPELESS_ODDS: f64 = 0.1;
const HOPELESS_STRETCHES: usize = 16;
/// The radius of a rough position's circle, in radii of the route. It holds 95 % of the prior.
const ROUGH_RADII: f64 = 4.0;
/// The posterior hedges between two kinds of shadowing. That leaves it too wide where all of it is near
/// the receiver, and too narrow where all is on the way. These factors on its size correct the two.
const GROUND_SCALE: f64 = 0.8;
const PATH_SCALE: f64 = 1.15;
/// The share of a GPS error's variance that lasts through a walk, and so moves the whole route.
const LASTING_GPS_ERROR: f64 = 0.5;

/// The row of output for one transmitter.
pub(super) fn find(readings: &[Heard], settings: FindSettings) -> Row {
    let anchors_used = readings.len();
    let nowhere = |status| Location { position: None, ellipse: None, mirror: None, anchors_used, status };
    let placed = |status, position, covariance: Covariance| Location {
        position: Some(position),
        ellipse: Some(covariance.ellipse(CONFIDENCE)),
        ..nowhere(status)
    };
    let Some(route) = Route::new(readings) else { return nowhere(Status::TooFewAnchors).into() };
    let spots: usize = route.stretches.iter().map(|stretch| stretch.spots).sum();
    let draws = Draws::new(&Prior::new(&route, settings), (DRAWS_PER_SPOT * spots).clamp(DRAWS[0], DRAWS[1]));
    let odds = odds_of_signal(&route, settings, &draws);
    if odds.is_nan() || (odds < HOPELESS_ODDS && route.stretches.len() >= HOPELESS_STRETCHES) {
        return nowhere(Status::NoSignal).into();
    }

    let cloud = Cloud::of(&draws, &route);
    let (position, mirror) = cloud.places(&route);
    // A mirror image must stay inside the ellipse.
    let scale = if mirror.is_some() { 1.0 } else { ellipse_scale(&draws) };
    let Covariance { xx, xy, yy } = cloud.covariance(position);
    let [xx, xy, yy] = [xx, xy, yy].map(|entry| entry * scale * scale);
    if odds < 1.0 {
        // All that is known is that it was heard from the route.
        let rough = (ROUGH_RADII * route.radius).powi(2) / Covariance::squared_radius(CONFIDENCE);
        let variance = rough.max(xx).max(yy);
        let centre = mirror.map_or(position, |mirror| position.moved(position.to(mirror) * 0.5));
        return placed(Status::NoSignal, centre, Covariance { xx: variance, xy: 0.0, yy: variance }).into();
    }
    let status = if mirror.is_some() { Status::MirrorAmbiguity } else { Status::Ok };
    let shift = LASTING_GPS_ERROR * route.sigma_a.powi(2);
    let location = placed(status, position, Covariance { xx: xx + shift, xy, yy: yy + shift });
    Row { path_loss: Some(path_loss(&draws, settings)), ..Location { mirror, ..location }.into() }
}

/// The outline of its 95 % region, which is empty unless its signal places it.
pub(super) fn outline(readings: &[Heard], settings: FindSettings) -> Vec<[Point; 2]> {
    let Location { position, status, .. } = find(readings, settings).location;
    let position = position.filter(|_| status != Status::NoSignal);
    let Some((position, route)) = position.zip(Route::new(readings)) else { return Vec::new() };
    let cloud = Cloud::of(&Draws::new(&Prior::new(&route, settings), OUTLINE_DRAWS), &route);
    super::outline::outline(&cloud, position, cloud.covariance(position))
}

/// How much better the levels are explained by a transmitter whose distance matters, than by shadowing
/// and noise alone. Any patch of shadowing has a strongest place, which must not pass for a transmitter.
fn odds_of_signal(route: &Route, settings: FindSettings, draws: &Draws) -> f64 {
    let far_off = Draws::new(&Prior::far_off(route, settings), FAR_OFF_DRAWS);
    let matters = draws.mean(|_, fit| f64::from(fit.contrast_db >= MIN_CONTRAST_DB));
    matters * libm::exp((draws.log_evidence - far_off.log_evidence).min(100.0))
}

fn ellipse_scale(draws: &Draws) -> f64 {
    PATH_SCALE + (GROUND_SCALE - PATH_SCALE) * draws.mean(|hypothesis, _| hypothesis.ground_share())
}

fn path_loss(draws: &Draws, settings: FindSettings) -> PathLoss {
    let p0_dbm = draws.mean(|_, fit| fit.p0_dbm).clamp(limits::POWER.min, limits::POWER.max);
    let eta = draws.mean(|_, fit| fit.eta).clamp(limits::ETA.min, limits::ETA.max);
    PathLoss { p0_dbm: settings.p0_dbm.unwrap_or(p0_dbm), d0_m: 1.0, eta: settings.eta.unwrap_or(eta) }
}
