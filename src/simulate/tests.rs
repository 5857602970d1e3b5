use super::Experiment;
use super::histogram::Histogram;
use super::lanes::{LaneSolver, Outcome, Precision};
use super::run::{Run, checkpoints};
use super::sweep::{Row, Setting};
use super::trials::Trials;
use super::{Scenario, Summary};
use crate::model::{Point, Rect, Vec2};
use crate::{Descent, Estimator, StepRule, StopReason, Weighting};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

const WEIGHTINGS: [Weighting; 2] = [Weighting::Circular, Weighting::AnchorAware];

fn layout(name: &str) -> Scenario {
    Experiment::named(name).unwrap().scenario().unwrap()
}

fn with_noise(scenario: &Scenario, sigma_a: f64, sigma_p: f64) -> Scenario {
    Setting { sigma_a: Some(sigma_a), sigma_p: Some(sigma_p) }.apply(scenario)
}

fn rescaled(mut scenario: Scenario, scale: f64, shift: f64) -> Scenario {
    let point = |point: Point| Point::new(point.x * scale + shift, point.y * scale - shift);
    let region = |region: Rect| Rect::new(point(region.min), point(region.max));
    (scenario.blind, scenario.start) = (region(scenario.blind), region(scenario.start));
    for anchor in &mut scenario.anchors {
        (anchor.region, anchor.sigma_a) = (region(anchor.region), anchor.sigma_a * scale);
    }
    scenario
}

fn scalar(descent: Descent, weighting: Weighting, trials: &Trials) -> Vec<Outcome> {
    let solve = |trial: super::trials::Trial| {
        let report = descent.run(weighting, trial.measurements, trial.start, |_| ());
        Outcome { error: trial.blind.to(report.position), stop: report.stop }
    };
    trials.iter().map(solve).collect()
}

fn rmse(outcomes: &[Outcome]) -> f64 {
    let kept: Vec<_> = outcomes.iter().filter(|outcome| outcome.stop != StopReason::Diverged).collect();
    (kept.iter().map(|outcome| outcome.error.dot(outcome.error)).sum::<f64>() / kept.len() as f64).sqrt()
}

#[test]
fn lanes_give_the_scalar_rmse_within_a_thousandth_at_any_noise_and_scale() {
    let mut single_precision_cases = 0;
    for name in ["mixed-6-3", "semi-linear", "region-corner-mixed"] {
        for (sigma_a, sigma_p) in
            [(0.0, 0.01), (0.1, 0.0), (0.0, 0.2), (3.0, 2.0), (90.0, 0.0), (1.0, 15.0), (5.0, 30.0)]
        {
            for (scale, shift) in [(1.0, 0.0), (1.0, 1e7), (1e-3, 0.0), (1e3, 9e7)] {
                let scenario = rescaled(with_noise(&layout(name), sigma_a, sigma_p), scale, shift);
                let (trials, solver) = (Trials::draw(&scenario, 0..250), LaneSolver::new(&scenario));
                single_precision_cases += usize::from(solver.precision == Precision::Single);
                for weighting in WEIGHTINGS {
                    let reference = rmse(&scalar(scenario.descent, weighting, &trials));
                    let ratio = rmse(&solver.solve(weighting, &trials, &[], &mut |_| ())) / reference;
                    let case = format!("{name} {weighting:?} σ_a {sigma_a} σ_p {sigma_p} ×{scale} +{shift}");
                    assert!((ratio - 1.0).abs() < 1e-3, "{case}: {ratio}");
                }
            }
        }
    }
    assert!(single_precision_cases >= 50, "only {single_precision_cases} cases ran in f32");
}

#[test]
fn lanes_end_each_trial_as_the_scalar_solver_does() {
    let mut scenario = with_noise(&layout("mixed-6-3"), 3.0, 1.0);
    // With the node at the origin, both do the very same arithmetic, even in chaotic trials.
    let shift = |region: Rect| Rect::at(region.min.moved(Vec2::new(-17.0, -18.0)));
    scenario.anchors.iter_mut().for_each(|anchor| anchor.region = shift(anchor.region));
    (scenario.blind, scenario.start) = (shift(scenario.blind), shift(scenario.start));
    scenario.descent.step = StepRule::Fixed(0.11);

    let trials = Trials::draw(&scenario, 0..333);
    for weighting in WEIGHTINGS {
        let outcomes = LaneSolver::new(&scenario).solve(weighting, &trials, &[], &mut |_| ());
        assert_eq!(outcomes, scalar(scenario.descent, weighting, &trials));
    }
    let stops: Vec<_> =
        scalar(scenario.descent, Weighting::Circular, &trials).iter().map(|o| o.stop).collect();
    assert!(stops.contains(&StopReason::Diverged) && stops.contains(&StopReason::Converged));
}

#[test]
fn a_trial_depends_on_its_number_and_not_on_its_company() {
    let scenario = layout("region-corner");
    let solve = |indices| {
        LaneSolver::new(&scenario).solve(
            Weighting::AnchorAware,
            &Trials::draw(&scenario, indices),
            &[],
            &mut |_| (),
        )
    };
    assert_eq!(solve(0..100)[37..58], solve(37..58));
}

#[test]
fn edits_leave_the_luck_alone() {
    let scenario = layout("mixed-6-3");
    let mut edited = scenario.clone();
    edited.anchors[0].enabled = false;
    edited.anchors[1].region = Rect::new(Point::new(0.0, 0.0), Point::new(9.0, 9.0));
    edited.anchors[2].sigma_a *= 2.0;
    let (before, after) = (Trials::draw(&scenario, 5..6), Trials::draw(&edited, 5..6));
    let (before, after) = (before.get(0), after.get(0));

    assert_eq!(before.measurements[3..], after.measurements[2..]);
    let slip = before.true_anchors[2].to(before.measurements[2].anchor);
    assert!((after.true_anchors[1].to(after.measurements[1].anchor) - slip * 2.0).length() < 1e-12);
}

#[test]
fn the_curve_is_the_rmse_of_a_descent_stopped_there() {
    let scenario = layout("mixed-6-3").with_trials(300).unwrap();
    let tally = Run::new(scenario.clone(), &Estimator::DESCENTS).unwrap().detailed(true).complete(&|_| ());
    let curve: Vec<_> = tally.of(Estimator::AnchorAware).unwrap().rmse_curve().collect();
    assert_eq!(curve.len(), checkpoints(300).len());
    for (iterations, on_curve) in checkpoints(300).into_iter().zip(curve) {
        let descent = Descent { iterations, ..scenario.descent };
        let expected = rmse(&scalar(descent, Weighting::AnchorAware, &Trials::draw(&scenario, 0..300)));
        assert!((on_curve / expected - 1.0).abs() < 1e-3, "iteration {iterations}");
    }
}

#[test]
fn merged_batches_give_the_statistics_of_all_trials() {
    let scenario = layout("mixed-4-2").with_trials(25_000).unwrap();
    let run = Run::new(scenario.clone(), &Estimator::DESCENTS).unwrap().detailed(true);
    assert!(run.batch_count() > 2);
    let tally = run.complete(&|_| ());
    let figures = *Summary::new(&scenario, &tally).figures(Estimator::Circular).unwrap();

    let trials = Trials::draw(&scenario, 0..25_000);
    let outcomes = LaneSolver::new(&scenario).solve(Weighting::Circular, &trials, &[], &mut |_| ());
    let mean =
        |of: &dyn Fn(Vec2) -> f64| outcomes.iter().map(|outcome| of(outcome.error)).sum::<f64>() / 25_000.0;
    let (bias, mean_square) = (Vec2::new(mean(&|e| e.x), mean(&|e| e.y)), mean(&|e| e.dot(e)));
    let square_variance = mean(&|e| (e.dot(e) - mean_square).powi(2));
    for (ours, expected) in [
        (figures.rmse.unwrap(), mean_square.sqrt()),
        (figures.rmse_se.unwrap(), (square_variance / 25_000.0 / mean_square).sqrt() / 2.0),
        (figures.bias.unwrap().y, bias.y),
        (figures.covariance.unwrap().xx, mean(&|e| (e.x - bias.x).powi(2))),
        (figures.covariance.unwrap().xy, mean(&|e| (e.x - bias.x) * (e.y - bias.y))),
    ] {
        assert!((ours - expected).abs() < 1e-9, "{ours} is not {expected}");
    }

    let width = Histogram::width_to_reach(7.0);
    let mut counts = vec![0; 29];
    outcomes.iter().for_each(|outcome| counts[((outcome.error.length() / width) as usize).min(28)] += 1);
    assert_eq!(tally.estimators[0].histogram.even_bins(width, 28), counts);
    assert_eq!(tally.estimators[0].cloud.len(), 2000);
}

#[test]
fn a_quantile_is_at_most_one_bin_above_the_true_one() {
    let mut histogram = Histogram::default();
    assert_eq!(histogram.quantile(0.5), 0.0);
    (1..=1000).for_each(|centimetres| histogram.add(f64::from(centimetres) / 100.0));
    for (share, error_m) in [(0.01, 0.1), (0.5, 5.0), (1.0, 10.0)] {
        assert!((error_m..=error_m * 33.0 / 32.0).contains(&histogram.quantile(share)), "{share}");
    }
}

#[test]
fn a_sweep_over_sigma_a_has_round_steps_that_suit_the_layout() {
    let steps = |scale| -> Vec<f64> {
        let scenario = rescaled(layout("mixed-6-3"), scale, 0.0);
        Setting::over_sigma_a(&scenario).filter_map(|setting| setting.sigma_a).collect()
    };
    assert_eq!(steps(0.1), [0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6]);
    assert_eq!(steps(50.0), [0.0, 50.0, 100.0, 150.0, 200.0, 250.0, 300.0]);
}

#[test]
fn findings_say_where_a_run_differs_from_the_paper() {
    let findings = |experiment: &Experiment| {
        let scenario = experiment.scenario().unwrap().with_trials(4000).unwrap();
        let row =
            |setting: Setting| (setting, setting.apply(&scenario).simulate(&Estimator::DESCENTS).unwrap());
        experiment.findings(&experiment.settings().into_iter().map(row).collect::<Vec<Row>>())
    };
    let semi_circle = findings(&Experiment::all()[0]);
    assert!(
        semi_circle[0].measured.ends_with("% at σ_p = 1 to 3 dB: worse than the paper reports."),
        "{}",
        semi_circle[0].measured
    );
    assert!(!semi_circle[0].agrees && semi_circle[1].agrees);
    let mixed = &findings(&Experiment::all()[2])[0].measured;
    assert!(
        mixed.contains("better than the paper reports at 0") && mixed.ends_with("worse at 5 dB."),
        "{mixed}"
    );
    // A ratio above the paper's is the worse result.
    assert!(findings(&Experiment::all()[3])[0].measured.contains("worse than"));
    assert!(findings(&Experiment::all()[6]).iter().all(|finding| finding.agrees));
}
