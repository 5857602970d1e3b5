//! A program that uses every public item. Most of the check is that it compiles.
// Each signature is spelt out in full, since the spelling is what is checked.
#![allow(clippy::type_complexity)]

use crate::fixture;
use rssi_locate::posterior::{Mode, Posterior, Region};
use rssi_locate::simulate::{Figures, Scenario, ScenarioError, Summary};
use rssi_locate::survey::{self, Location, Model, Status, Survey, SurveyError};
use rssi_locate::{
    Anchor, Bound, Covariance, Descent, Ellipse, Estimator, InputError, Measurement, PathLoss, Point, Rect,
    Report, StepRule, StopReason, Weighting, rice_variance,
};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::json;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::{error::Error, fmt::Debug, hash::Hash};

macro_rules! implement {
    ([$($bounds:tt)+]: $($type:ty),+) => {{
        fn check<T: $($bounds)+>() {}
        $(check::<$type>();)+
    }};
}

const _TRAITS: fn() = || {
    implement!([Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static]:
        Anchor, Bound, Covariance, Descent, Ellipse, Estimator, InputError, Measurement, PathLoss, Point, Rect,
        Report, StepRule, StopReason, Weighting, Mode, Posterior, Region<'static>, Figures, Scenario,
        ScenarioError, Summary, Location, Model, Status, Survey, SurveyError);
    implement!([Copy + PartialEq]:
        Anchor, Bound, Covariance, Descent, Ellipse, Estimator, InputError, Measurement, PathLoss, Point, Rect,
        Report, StepRule, StopReason, Weighting, Mode, Figures, Location, Status);
    implement!([Copy]: Region<'static>);
    implement!([PartialEq]: Scenario, Summary, Model, SurveyError);
    implement!([Eq]: StopReason, Weighting, ScenarioError);
    implement!([Eq + Hash]: Estimator, Status);
    implement!([Ord]: Estimator);
    implement!([Default]: Covariance, Descent, PathLoss, Point, StepRule);
    implement!([Error]: InputError, ScenarioError, SurveyError);
    implement!([From<String> + From<InputError>]: SurveyError);
    implement!([Serialize]: Ellipse, PathLoss, StopReason, Figures, Summary, Location, Status);
    implement!([Serialize + DeserializeOwned]: Covariance, Estimator, Point);
};

const _SIGNATURES: fn() = || {
    const _: Point = Point::new(0.0, 0.0);
    let _: fn(Point, Point) -> f64 = Point::distance;
    let _: fn(Point, Point) -> Rect = Rect::new;
    let _: [fn(Rect) -> Point; 2] = [Rect::min, Rect::max];
    let _: fn(Point, f64, f64) -> Result<Anchor, InputError> = Anchor::new;
    let _: fn(Anchor, f64, PathLoss) -> Result<Measurement, InputError> = Measurement::new;
    let _: fn(Measurement, f64) -> Result<Measurement, InputError> = Measurement::with_height_difference;
    let _: fn(&Measurement) -> f64 = Measurement::range;
    let _: fn(f64, f64, f64) -> Result<PathLoss, InputError> = PathLoss::new;
    let _: [fn(PathLoss, f64) -> f64; 2] = [PathLoss::rssi_at, PathLoss::range_at];
    let _: fn(f64, f64) -> f64 = rice_variance;
    let _: fn(Covariance) -> f64 = Covariance::rmse;
    let _: fn(Covariance, f64) -> Ellipse = Covariance::ellipse;
    let _: fn(Point, &[Anchor], PathLoss) -> Bound = Bound::new;
    let _: fn(Bound) -> Option<f64> = Bound::rmse;
    let _: fn(Bound) -> Option<Covariance> = Bound::covariance;
    let _: fn(Estimator) -> &'static str = Estimator::name;
    let _: fn(Descent, StepRule) -> Result<Descent, InputError> = Descent::with_step;
    let _: fn(Descent, u32) -> Result<Descent, InputError> = Descent::with_iterations;
    let _: fn(Descent, f64) -> Result<Descent, InputError> = Descent::with_tolerance;
    let _: fn(&Descent, Weighting, &[Measurement], Point) -> Result<Report, InputError> = Descent::solve;
    let _: fn(&Descent, Weighting, &[Measurement], Point, fn(Point)) -> Result<Report, InputError> =
        Descent::solve_observed;

    let _: fn(&[Measurement], Rect) -> Result<Posterior, InputError> = Posterior::new;
    let _: [fn(&Posterior) -> Point; 2] = [Posterior::mean, Posterior::most_likely];
    let _: fn(&Posterior) -> Covariance = Posterior::covariance;
    let _: fn(&Posterior) -> bool = Posterior::is_resolved;
    let _: fn(&Posterior) -> Vec<Mode> = Posterior::modes;
    let _: for<'a> fn(&'a Posterior, f64) -> Region<'a> = Posterior::region;
    let _: fn(&Region<'static>, Point) -> bool = Region::contains;
    let _: fn(&Region<'static>) -> Vec<[Point; 2]> = Region::outline;

    let _: fn(Vec<u8>) -> Result<Scenario, ScenarioError> = Scenario::from_json;
    let _: fn(&Scenario) -> String = Scenario::to_json;
    let _: fn(Scenario, u32) -> Result<Scenario, ScenarioError> = Scenario::with_trials;
    let _: fn(Scenario, u32) -> Scenario = Scenario::with_seed;
    let _: fn(Scenario, Descent) -> Scenario = Scenario::with_descent;
    let _: fn(&Scenario, &[Estimator]) -> Result<Summary, ScenarioError> = Scenario::simulate;
    let _: fn(&Summary, Estimator) -> Option<&Figures> = Summary::figures;

    let _: fn(&[Measurement]) -> Location = survey::locate;
    let _: fn(Status) -> &'static str = Status::name;
    let _: fn(PathLoss, f64, f64) -> Result<Model, InputError> = Model::new;
    let _: fn(Model, Estimator) -> Model = Model::with_estimator;
    let _: fn(Vec<u8>) -> Result<Model, SurveyError> = Model::from_json;
    let _: fn(&Model) -> String = Model::to_json;
    let _: fn(String, Vec<u8>, Option<&[u8]>) -> Result<Survey, SurveyError> = Survey::from_tables;
    let _: fn(&Survey) -> Vec<&str> = |survey| survey.warnings().collect();
    let _: fn(&Survey, f64) -> Result<Model, SurveyError> = Survey::calibrate;
    let _: for<'a> fn(&'a Survey, &Model) -> Vec<(&'a str, Location)> = Survey::locate;
    let _: fn(&Survey, Point) -> Option<(f64, f64)> = Survey::lat_lon;
};

const _FIELDS: fn() = || {
    let _: fn(f64) -> Point = |x| Point { x, y: x };
    let _: fn(f64) -> Covariance = |xx| Covariance { xx, xy: xx, yy: xx };
    let _: fn(Ellipse) -> [f64; 3] = |it| [it.major_m, it.minor_m, it.bearing_deg];
    let _: fn(Report) -> (Point, StopReason, u32, f64) = |it| (it.position, it.stop, it.iterations, it.cost);
    let _: fn(Mode) -> (Point, f64) = |it| (it.position, it.probability);
    let _: fn(Summary) -> ([u32; 2], [Option<f64>; 2], Option<Covariance>, Option<Ellipse>) =
        |it| ([it.trials, it.seed], [it.crlb_rmse, it.gain], it.crlb_covariance, it.crlb_ellipse_95);
    let _: fn(Figures) -> ([Option<f64>; 3], Option<Point>, Option<Covariance>, [u32; 2]) =
        |it| ([it.rmse, it.rmse_se, it.coverage_95], it.bias, it.covariance, [it.diverged, it.unconverged]);
    let _: fn(Location) -> ([Option<Point>; 2], Option<Ellipse>, usize, Status) =
        |it| ([it.position, it.mirror], it.ellipse, it.anchors_used, it.status);
    let _: fn(Bound) -> f64 = |it| match it {
        Bound::Finite(covariance) => covariance.xx,
        Bound::Unbounded { bearing_deg } => bearing_deg,
    };
    let _: fn(InputError) -> Option<([&'static str; 2], [f64; 2])> = |it| match it {
        InputError::OutOfRange { name, min, max, unit, .. } => Some(([name, unit], [min, max])),
        _ => None,
    };
    let _: fn(usize) -> InputError = InputError::TooFewAnchors;
    let _: fn(f64) -> StepRule = StepRule::Fixed;
};

#[test]
fn variants_keep_their_names() {
    for (status, name) in [
        (Status::Ok, "ok"),
        (Status::TooFewAnchors, "too-few-anchors"),
        (Status::MirrorAmbiguity, "mirror-ambiguity"),
        (Status::RangesDisagree, "ranges-disagree"),
        (Status::RangesTooLong, "ranges-too-long"),
        (Status::OutsideArea, "outside-area"),
    ] {
        assert_eq!((status.name(), json!(status)), (name, json!(name)));
    }
    let estimators = [Estimator::Circular, Estimator::AnchorAware, Estimator::Posterior];
    assert_eq!(estimators.map(Estimator::name), ["circular", "anchor-aware", "posterior"]);
    assert_eq!(json!(estimators), json!(["circular", "anchor-aware", "posterior"]));
    assert!(estimators.is_sorted());
    let stops = [StopReason::Converged, StopReason::IterationLimit, StopReason::Diverged];
    assert_eq!(json!(stops), json!(["converged", "iteration-limit", "diverged"]));
    assert_eq!(StepRule::default(), StepRule::Safe);
}

#[test]
fn exact_readings_lead_every_estimator_to_the_node() -> Result<(), InputError> {
    let (node, path_loss) = (Point::new(12.0, 7.0), PathLoss::default());
    let heard = |x, y| {
        let at = Point::new(x, y);
        Measurement::new(Anchor::new(at, 0.1, 0.2)?, path_loss.rssi_at(at.distance(node)), path_loss)
    };
    let measurements = [heard(0.0, 0.0)?, heard(30.0, 0.0)?, heard(10.0, 25.0)?];
    for weighting in [Weighting::Circular, Weighting::AnchorAware] {
        let mut path = Vec::new();
        let start = Point::new(15.0, 15.0);
        let report =
            Descent::default().solve_observed(weighting, &measurements, start, |at| path.push(at))?;
        assert_eq!((report.stop, path.last()), (StopReason::Converged, Some(&report.position)));
        assert!(report.position.distance(node) < 1e-3);
    }
    assert!(survey::locate(&measurements).position.unwrap().distance(node) < 1e-3);
    let posterior = Posterior::new(&measurements, Rect::new(Point::new(0.0, 0.0), Point::new(30.0, 25.0)))?;
    assert!(posterior.mean().distance(node) < 0.1 && posterior.region(0.95).contains(node));
    Ok(())
}

#[test]
fn a_survey_is_calibrated_saved_and_located() -> Result<(), SurveyError> {
    let anchors = "anchor,x,y\nA,0,0\nB,30,0\nC,0,40\n";
    let readings =
        "fix,A,B,C\nnear A,-53.98,-68.72,-71.16\nnear B,-68.72,-53.98,-73.06\nlost,-67.96,-67.96,-67.96\n";
    let survey = Survey::from_tables(anchors, readings, Some(b"fix,x,y\nnear A,3,4\nnear B,27,4\n"))?;
    let model = Model::from_json(survey.calibrate(0.1)?.to_json())?;
    let (fix, location) = survey.locate(&model).pop().unwrap();
    assert_eq!((fix, location.status, location.anchors_used), ("lost", Status::Ok, 3));
    assert!(location.position.unwrap().distance(Point::new(15.0, 20.0)) < 0.1);
    assert_eq!(survey.lat_lon(Point::default()), None);
    Ok(())
}

#[test]
fn a_scenario_is_saved_and_simulated() -> Result<(), ScenarioError> {
    let scenario = Scenario::from_json(fixture("scenario.json"))?.with_trials(50)?.with_seed(3);
    assert_eq!(Scenario::from_json(scenario.to_json())?, scenario);
    let summary = scenario.simulate(&[Estimator::AnchorAware])?;
    assert_eq!((summary.trials, summary.seed), (50, 3));
    assert!(
        summary.figures(Estimator::AnchorAware).is_some() && summary.figures(Estimator::Circular).is_none()
    );
    Ok(())
}
