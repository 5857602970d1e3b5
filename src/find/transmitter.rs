//! From one transmitter's readings to its position and status.

use super::prior::Prior;
use super::route::{Route, RouteReading};
use super::sampler::Draws;
use super::settings::FindSettings;
use crate::infer::{Cloud, Layout, Location, Row, Solution, Status, Summary, judge};
use crate::model::{Covariance, PathLoss, Point, limits};
use crate::tuning::{CONFIDENCE, TUNING};

/// Effective draws for a position. A log of thousands of transmitters has few spots for most of them,
/// and a long search for one deserves the steadier ellipse that more draws give.
const DRAWS_PER_SPOT: usize = 2;
const DRAWS: [usize; 2] = [256, 1500];
/// Effective draws for a smooth outline, and for the evidence that there is no signal.
const OUTLINE_DRAWS: usize = 3000;
const FAR_OFF_DRAWS: usize = 40;
/// With odds under this from at least so many stretches, there is not even a rough position.
const HOPELESS_ODDS: f64 = 0.1;
const HOPELESS_STRETCHES: usize = 16;
/// The radius of a rough position's circle, in radii of the route. It holds 95 % of the prior.
const ROUGH_RADII: f64 = 4.0;
/// Up to this share of its radius from a line, the two sides of a route may still be hard to tell apart.
const NEARLY_STRAIGHT: f64 = 0.1;
/// The farthest tenth of the draws would hide two modes from a test of kurtosis.
const CORE_SHARE: f64 = 0.9;

/// The row of output for one transmitter.
pub(super) fn find(readings: &[RouteReading], settings: FindSettings) -> Row {
    let nowhere = Location::new(None, readings.len());
    let Some(route) = Route::new(readings) else { return nowhere.into() };
    let spots: usize = route.stretches.iter().map(|stretch| stretch.spots).sum();
    let draws = Draws::new(&Prior::new(&route, settings), (DRAWS_PER_SPOT * spots).clamp(DRAWS[0], DRAWS[1]));
    let odds = odds_of_signal(&route, settings, &draws);
    if odds.is_nan() || (odds < HOPELESS_ODDS && route.stretches.len() >= HOPELESS_STRETCHES) {
        return Location { status: Status::NoSignal, ..nowhere }.into();
    }

    let cloud = cloud_of(&draws, &route);
    let road = mirror_line(&route, &cloud);
    let solution = judge(&summary(&cloud, road.as_ref()), road.as_ref(), None);
    if odds < 1.0 {
        // All that is known is that it was heard from the route.
        let rough = (ROUGH_RADII * route.radius).powi(2) / Covariance::squared_radius(CONFIDENCE);
        let circle = Covariance::isotropic(rough.max(solution.covariance.eigenvalues()[0]));
        let centre =
            solution.position.moved(solution.position.to(solution.mirror.unwrap_or(solution.position)) * 0.5);
        let guess = Solution { status: Status::NoSignal, ..Solution::new(centre, circle) };
        return Location::new(Some(guess), readings.len()).into();
    }
    // A GPS error can last through a walk, and so move the whole route.
    let route_error = Covariance::isotropic(route.sigma_a.powi(2));
    let solution = solution.scaled(ellipse_scale(readings, &route, &solution));
    let solution = Solution { covariance: solution.covariance.plus(route_error), ..solution };
    Row {
        path_loss: Some(path_loss(&draws, settings)),
        ..Location::new(Some(solution), readings.len()).into()
    }
}

/// The outline of its 95 % region, which is empty unless its signal places it.
pub(super) fn outline(readings: &[RouteReading], settings: FindSettings) -> Vec<[Point; 2]> {
    let Location { position, status, .. } = find(readings, settings).location;
    let position = position.filter(|_| status != Status::NoSignal);
    let Some((position, route)) = position.zip(Route::new(readings)) else { return Vec::new() };
    let cloud = cloud_of(&Draws::new(&Prior::new(&route, settings), OUTLINE_DRAWS), &route);
    super::outline::outline(&cloud, position, cloud.enclosing(position).covariance)
}

/// Where the transmitter may be. Beside a straight route, both sides are made exactly as likely.
fn cloud_of(draws: &Draws, route: &Route) -> Cloud {
    let drawn = draws.hypotheses.iter().map(|it| route.global(it.at)).zip(draws.weights.iter().copied());
    let mut points: Vec<(Point, f64)> = drawn.filter(|&(_, weight)| weight > 1e-7).collect();
    if let Some((road, _)) = route.road().filter(|(road, _)| road.is_line) {
        points.extend(points.clone().into_iter().map(|(at, weight)| (road.reflect(at), weight)));
    }
    Cloud::new(points)
}

/// The route's line, if it is straight. Or if it is nearly so, and the cloud lies well out on both sides of it.
fn mirror_line(route: &Route, cloud: &Cloud) -> Option<Layout> {
    let (road, straying) = route.road()?;
    let counts = |side: Option<Cloud>| {
        side.is_some_and(|it| {
            it.total >= TUNING.rival_probability * cloud.total
                && road.offset_across(it.median()).abs() > 3.0 * straying
        })
    };
    (road.is_line
        || (straying <= NEARLY_STRAIGHT * route.radius && sides(cloud, &road).into_iter().all(counts)))
    .then_some(road)
}

fn sides(cloud: &Cloud, road: &Layout) -> [Option<Cloud>; 2] {
    [1.0, -1.0].map(|sign| cloud.part(|point| sign * road.offset_across(point) >= 0.0))
}

/// The cloud has a long tail of far positions, so its median stands in for its mean.
fn summary(cloud: &Cloud, road: Option<&Layout>) -> Summary {
    let median = cloud.median();
    let core_radius = cloud.quantile(CORE_SHARE, &|point| point.distance(median));
    let modes =
        cloud.part(|point| point.distance(median) <= core_radius).map_or(Vec::new(), |core| core.modes());
    let mut summary = Summary { peak: median, modes, ..Summary::default() };
    // Between two places, the median may be in neither.
    let main = summary.main_mode().map_or(median, |mode| mode.mean);
    let side = match (road, summary.rival()) {
        (Some(road), _) => sides(cloud, road)
            .into_iter()
            .flatten()
            .reduce(|a, b| if b.total > 1.001 * a.total { b } else { a }),
        (None, Some(rival)) => cloud.part(|point| point.distance(main) <= point.distance(rival)),
        (None, None) => None,
    };
    summary.peak = side.map_or(median, |side| side.median());
    Summary { estimate: cloud.enclosing(summary.peak), ..summary }
}

/// How much better the levels are explained by a transmitter whose distance matters, than by shadowing
/// and noise alone. Any position of shadowing has a strongest place, which must not pass for a transmitter.
fn odds_of_signal(route: &Route, settings: FindSettings, draws: &Draws) -> f64 {
    let far_off = Draws::new(&Prior::far_off(route, settings), FAR_OFF_DRAWS);
    let matters = draws.mean(|_, fit| f64::from(fit.contrast_db >= TUNING.min_contrast_db));
    matters * libm::exp((draws.log_evidence - far_off.log_evidence).min(100.0))
}

/// Among buildings, a street with a clear view of the transmitter looks like a transmitter in that street, and the
/// model has no such streets. So the posterior is too sure beside the route. Away from it, it is a little too wide.
fn ellipse_scale(readings: &[RouteReading], route: &Route, solution: &Solution) -> f64 {
    let away = readings.iter().map(|it| it.position.distance(solution.position)).fold(f64::MAX, f64::min);
    let nearness = 1.0 / (1.0 + (away / (TUNING.on_route_radii * route.radius)).powi(2));
    let scale = TUNING.off_route_scale + TUNING.on_route_widening * nearness;
    // A mirror image must stay inside the ellipse.
    if solution.mirror.is_some() { scale.max(1.0) } else { scale }
}

fn path_loss(draws: &Draws, settings: FindSettings) -> PathLoss {
    let p0_dbm = draws.mean(|_, fit| fit.p0_dbm).clamp(limits::POWER.min, limits::POWER.max);
    let eta = draws.mean(|_, fit| fit.eta).clamp(limits::ETA.min, limits::ETA.max);
    PathLoss { p0_dbm: settings.p0_dbm.unwrap_or(p0_dbm), d0_m: 1.0, eta: settings.eta.unwrap_or(eta) }
}
