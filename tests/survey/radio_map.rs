//! The radio map and its validation, on simulated shadowing.

use crate::shadowed::*;
use crate::site::rssi_at;
use rssi_locate::survey::{Calibration, Model, Settings, Survey};
use rssi_locate::{Estimator, PathLoss, Point};

fn calibration(survey: &Survey) -> Calibration {
    survey.calibrate_with(&Settings::default(), &|_| ()).unwrap()
}

fn has_map(model: &Model) -> bool {
    !serde_json::from_str::<serde_json::Value>(&model.to_json()).unwrap()["map"].is_null()
}

/// Back and forth across the hall in steps of about a metre.
fn walk(count: usize, [width, height]: [f64; 2]) -> Vec<Spot> {
    let step = |index| f64::from(index as u32) / count as f64;
    (0..count)
        .map(|it| {
            (2.0 + width * step(it), 2.0 + height * (0.5 + 0.5 * (step(it) * count as f64 / 18.0).sin()))
        })
        .collect()
}

#[test]
fn the_map_cuts_the_error_and_leaves_the_papers_estimators_alone() {
    let (survey, plain) = (later(as_is), without_map(calibrated()));
    let ((result, with), (_, without)) = (located(&survey, calibrated()), located(&survey, &plain));
    assert!(with.rmse_m < 0.7 * without.rmse_m, "{with:?} beside {without:?}");
    assert_honest(with);
    assert_eq!(kinds(&result.warnings), [""; 0]);

    let descend =
        |model: &Model| located(&survey, &model.clone().with_estimator(Estimator::AnchorAware)).0.rows;
    assert_eq!(descend(calibrated()), descend(&plain));
}

#[test]
fn evaluate_sets_us_beside_two_simple_methods() {
    let evaluation = Hall::new(2).survey(160, as_is).evaluate(&Settings::default(), &|_| ()).unwrap();
    let rmse = |name| evaluation.scores.iter().find(|row| row.name == name).unwrap().score.rmse_m;
    assert!(rmse("chosen") < rmse("nearest-neighbours"), "{evaluation:?}");
    assert!(rmse("nearest-neighbours") < rmse("strongest-anchor"), "{evaluation:?}");
    assert!(evaluation.method.contains("odd and the even rows"));
}

#[test]
fn the_simple_methods_give_what_a_hand_calculation_does() {
    // Each half has three points, so all three are the neighbours. Every fix is loudest at A.
    let spots = [(1.0, 0.0), (2.0, 0.0), (4.0, 0.0), (5.0, 0.0), (8.0, 0.0), (9.0, 0.0_f64)];
    let levels =
        |(x, y): Spot| [(0.0, 0.0), (30.0, 0.0), (0.0, 30.0)].map(|(a, b)| rssi_at((x - a).hypot(y - b)));
    let [mut readings, mut truth] = ["fix,A,B,C\n", "fix,x,y\n"].map(String::from);
    let mut squares = 0.0;
    for (fix, spot) in spots.into_iter().enumerate() {
        readings += &format!("p{fix},{}\n", levels(spot).map(|level| level.to_string()).join(","));
        truth += &format!("p{fix},{},0\n", spot.0);
        let apart =
            |other: Spot| (0..3).map(|it| (levels(spot)[it] - levels(other)[it]).powi(2)).sum::<f64>().sqrt();
        let others = || spots.into_iter().skip(1 - fix % 2).step_by(2);
        let mean = others().map(|it| it.0 / apart(it)).sum::<f64>()
            / others().map(|it| 1.0 / apart(it)).sum::<f64>();
        squares += (mean - spot.0).powi(2) / 6.0;
    }
    let survey =
        Survey::from_tables("anchor,x,y\nA,0,0\nB,30,0\nC,0,30\n", readings, Some(truth.as_bytes())).unwrap();
    let scores = survey.evaluate(&Settings::default(), &|_| ()).unwrap().scores;
    assert!((scores[4].score.rmse_m - f64::sqrt(squares)).abs() < 1e-9, "{scores:?}");
    assert_eq!((scores[5].name, scores[5].score.median_m), ("strongest-anchor", 4.5));
}

#[test]
fn independent_shadowing_gets_no_map() {
    for seed in 1..=3 {
        let mut hall = Hall::new(seed);
        let spots = hall.scatter(120, 0.0..60.0);
        let distance = |it: Packet| {
            (spots[it.fix].0 - anchor_at(it.anchor).0).hypot(spots[it.fix].1 - anchor_at(it.anchor).1)
        };
        let survey = hall.log(&spots, |_| "t".into(), |it| Some(rssi_at(distance(it)) + 4.0 * it.noise));
        assert!(!has_map(&calibration(&survey).model), "seed {seed}");
    }
}

#[test]
fn far_from_the_test_points_the_map_fades_to_the_plain_model() {
    let mut hall = Hall::new(3);
    let [west, east] = [0.0..20.0, 45.0..60.0].map(|across| hall.scatter(100, across));
    let [west, east] = [west, east].map(|spots| hall.log(&spots, |_| "t".into(), as_is));
    let model = calibration(&west).model;
    assert!(has_map(&model));
    let as_calibrated = |model: &Model| {
        locate_with(&east, model, |it| (it.ignore_drift, it.power_shift_db) = (true, Some(0.0))).1.rmse_m
    };
    let (with, without) = (as_calibrated(&model), as_calibrated(&without_map(&model)));
    assert!((with / without - 1.0).abs() < 0.12, "{with} m beside {without} m");
}

#[test]
fn a_walk_is_validated_by_stretches_or_runs_and_is_not_flattered() {
    let (mut hall, spots) = (Hall::new(1), walk(300, [56.0, 36.0]));
    let walked = calibration(&hall.log(&spots, |_| "t".into(), as_is));
    assert_eq!(walked.method(), "5 folds of whole stretches of the walk");
    let claimed = walked.model.held_out().find(|it| it.0 == Estimator::Posterior).unwrap().1;
    let found = located(&later(as_is), &walked.model).1;
    assert!(claimed.rmse_m > 0.8 * found.rmse_m, "{claimed:?} claimed, {found:?} found");
    assert_honest(found);

    let runs = hall.log(&spots, |fix| format!("run{}", fix / 50), as_is);
    assert_eq!(calibration(&runs).method(), "5 folds of whole runs");
    assert_eq!(runs.evaluate(&Settings::default(), &|_| ()).unwrap().method, "Two folds of whole runs.");
}

#[test]
fn shadowing_along_a_short_walk_accuses_no_anchor_but_a_misplaced_one_is_caught() {
    for seed in 1..=6 {
        let survey = Hall::new(seed).log(&walk(70, [22.0, 18.0]), |_| "t".into(), as_is);
        let warnings = survey.calibrate_with(&Settings::default(), &|_| ()).unwrap().warnings;
        assert!(!kinds(&warnings).contains(&"misplaced-anchor"), "seed {seed}: {warnings:?}");
    }
    let mut hall = Hall::new(4);
    hall.anchors = hall.anchors.replace("a5,20,20", "a5,50,5");
    let warnings = calibration(&hall.survey(100, as_is)).warnings;
    assert_eq!(kinds(&warnings), ["misplaced-anchor"]);
    assert!(warnings[0].to_string().contains("\"a5\""), "{warnings:?}");
}

#[test]
fn the_map_of_an_anchor_that_has_moved_is_not_used() {
    let mut hall = Hall::new(1);
    hall.anchors = hall.anchors.replace("a5,20,20", "a5,24,20");
    let warnings = located(&hall.survey(10, as_is), calibrated()).0.warnings;
    assert!(kinds(&warnings).contains(&"map-not-used"), "{warnings:?}");
}

/// The tables are used by a model that expects blocked paths, however few, and the exact integral by one that does not.
fn tabulated(exact: &Model) -> Model {
    edited(exact, |json| json["blocked_chance"] = 1e-12.into())
}

#[test]
fn the_tables_agree_with_the_exact_posterior_with_sigma_a_and_heights() {
    let mut hall = Hall::new(5);
    hall.anchors = hall.anchors.replace('\n', ",5\n").replacen("y,5", "y,z", 1);
    let survey = hall.survey(30, as_is);
    let exact = Model::new(PathLoss::new(-40.0, 1.0, 2.5).unwrap(), 4.5, 1.5)
        .unwrap()
        .with_estimator(Estimator::Posterior);
    let rows = |model: &Model| {
        locate_with(&survey, model, |it| {
            (it.node_z, it.ignore_drift, it.power_shift_db) = (Some(1.0), true, Some(0.0))
        })
        .0
        .rows
    };
    for (ours, theirs) in rows(&tabulated(&exact)).iter().zip(rows(&exact)) {
        let [(at, ellipse), (expected, wanted)] =
            [ours.location, theirs.location].map(|it| (it.position.unwrap(), it.ellipse.unwrap()));
        assert!(at.distance(expected) < 0.05 * wanted.minor_m, "{ours:?} for {theirs:?}");
        assert!((ellipse.major_m / wanted.major_m - 1.0).abs() < 0.08, "{ours:?} for {theirs:?}");
    }
}

#[test]
fn a_peak_of_centimetres_is_resolved_in_a_site_of_twenty_kilometres() {
    let near = [(7000.0, 9000.0), (7030.0, 9001.0), (7011.0, 9027.0), (7033.0, 9029.0)];
    let all: Vec<Spot> = near.into_iter().chain([(0.0, 0.0), (20_000.0, 20_000.0)]).collect();
    let anchors: String = all.iter().enumerate().map(|(it, (x, y))| format!("a{it},{x},{y}\n")).collect();
    let spots: Vec<Spot> =
        (0..40).map(|it| (7003.0 + 0.613 * f64::from(it), 9014.0 + 9.0 * f64::from(it).sin())).collect();
    let mut readings = "fix,anchor,rssi\n".to_owned();
    for (fix, (x, y)) in spots.iter().enumerate() {
        for (anchor, at) in all.iter().enumerate() {
            readings += &format!("p{fix},a{anchor},{}\n", rssi_at((x - at.0).hypot(y - at.1)));
        }
    }
    let survey = Survey::from_tables(format!("anchor,x,y\n{anchors}"), readings, None).unwrap();
    let exact = Model::new(PathLoss::new(-40.0, 1.0, 2.5).unwrap(), 0.02, 0.0)
        .unwrap()
        .with_estimator(Estimator::Posterior);
    for (((_, ours), (_, theirs)), (x, y)) in
        survey.locate(&tabulated(&exact)).into_iter().zip(survey.locate(&exact)).zip(spots)
    {
        assert!(ours.position.unwrap().distance(Point::new(x, y)) < 0.005, "{ours:?} for {x}, {y}");
        assert!(
            (ours.ellipse.unwrap().major_m / theirs.ellipse.unwrap().major_m - 1.0).abs() < 0.15,
            "{ours:?} for {theirs:?}"
        );
    }
}

#[test]
fn the_tables_give_both_images_of_a_node_beside_a_line_of_anchors() {
    let levels = [0.0, 15.0, 30.0].map(|x| rssi_at(f64::hypot(x - 12.0, 9.0)).to_string()).join(",");
    let survey =
        Survey::from_tables("anchor,x,y\nA,0,0\nB,15,0\nC,30,0\n", format!("fix,A,B,C\np,{levels}\n"), None)
            .unwrap();
    let model = tabulated(&Model::new(PathLoss::new(-40.0, 1.0, 2.5).unwrap(), 1.0, 0.0).unwrap());
    let found = survey
        .locate(&edited(&model.with_estimator(Estimator::Posterior), |json| json["padding_m"] = 20.into()))
        [0]
    .1;
    let (at, mirror) = (found.position.unwrap(), found.mirror.unwrap());
    assert!((at.x - 12.0).hypot(at.y.abs() - 9.0) < 1.0 && (at.y + mirror.y).abs() < 1.0, "{found:?}");
}
