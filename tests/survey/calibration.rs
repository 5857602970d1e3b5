//! Calibration on simulated surveys whose model is known.

use crate::site::*;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::StandardNormal;
use rssi_locate::survey::{Model, Survey};
use serde_json::Value;

const OFFSETS: [f64; 9] = [4.0, -3.0, 0.0, 2.0, -5.0, 1.0, 3.0, -2.0, 0.0];

/// Nine anchors 50 m apart. `hear` gets the anchor, the mean RSSI, a unit normal for the reading and
/// one for the whole fix.
fn simulate(fixes: usize, seed: u64, hear: impl Fn(usize, f64, f64, f64) -> Option<f64>) -> [String; 3] {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let place = |anchor: usize| (50.0 * (anchor % 3) as f64, 50.0 * (anchor / 3) as f64);
    let anchors: String =
        (0..9).map(|anchor| format!("a{anchor},{},{}\n", place(anchor).0, place(anchor).1)).collect();
    let [mut readings, mut truth] = ["fix,anchor,rssi\n", "fix,x,y\n"].map(String::from);
    for fix in 0..fixes {
        let (x, y, shared): (f64, f64, _) =
            (random.random_range(0.0..100.0), random.random_range(0.0..100.0), random.sample(StandardNormal));
        truth += &format!("f{fix},{x},{y}\n");
        for anchor in 0..9 {
            let mean = rssi_at((x - place(anchor).0).hypot(y - place(anchor).1));
            if let Some(rssi) = hear(anchor, mean, random.sample(StandardNormal), shared) {
                readings += &format!("f{fix},a{anchor},{rssi}\n");
            }
        }
    }
    [format!("anchor,x,y\n{anchors}"), readings, truth]
}

fn calibrate(tables: &[String; 3]) -> Run {
    with_truth("calibrate", tables.each_ref().map(String::as_str))
}

#[track_caller]
fn assert_near(model: &Value, path: &str, expected: f64, tolerance: f64) {
    let found = model.pointer(path).and_then(Value::as_f64).unwrap_or(f64::NAN);
    assert!((found - expected).abs() <= tolerance, "{path} is {found}, not {expected}, in {model}");
}

#[test]
fn the_model_is_recovered_and_nothing_more_is_invented() {
    let plain = |seed| {
        calibrate(&simulate(150, seed, |anchor, mean, noise, _| Some(mean + OFFSETS[anchor] + 3.0 * noise)))
    };
    let run = plain(1);
    let model = run.json();
    assert_near(&model, "/path_loss/p0_dbm", -40.0, 1.5);
    assert_near(&model, "/path_loss/eta", 2.5, 0.1);
    assert_near(&model, "/sigma_p", 3.0, 0.15);
    (0..9).for_each(|anchor| assert_near(&model, &format!("/offsets_db/a{anchor}"), OFFSETS[anchor], 0.75));
    assert_near(&model, "/ellipse_scale/posterior", 1.0, 0.3);
    assert!(!run.err.contains("warning"), "{}", run.err);
    // Luck passes for an extra in about one survey of twenty, so it is the rate that is tested.
    let extras = (2..=8).map(|seed| plain(seed).json()).chain([model.clone()]);
    assert!(extras.filter(|model| !model["response"].is_null()).count() <= 1);

    let rmse = |name: &str| model["held_out"][name]["rmse_m"].as_f64().unwrap();
    assert!(rmse("posterior") < rmse("anchor-aware"));
    assert_eq!(model["estimator"], "posterior");
}

#[test]
fn a_noisy_anchor_gets_its_own_spread() {
    let model = calibrate(&simulate(100, 9, |anchor, mean, noise, _| {
        Some(mean + noise * if anchor == 4 { 6.0 } else { 2.0 })
    }))
    .json();
    let common = model["sigma_p"].as_f64().unwrap();
    assert_near(&model, "/sigma_scales/a4", 6.0 / common, 1.0 / common);
    assert_near(&model, "/sigma_scales/a0", 2.0 / common, 0.5 / common);
}

#[test]
fn an_offset_from_few_readings_is_shrunk() {
    let mut tables = simulate(30, 2, |anchor, mean, noise, _| {
        (anchor < 8).then_some(mean + 0.5 * OFFSETS[anchor] + 4.0 * noise)
    });
    tables[1] += &format!("lone,a8,{}\n", rssi_at(50.0) + 10.0);
    tables[2] += "lone,100,50\n";
    assert_near(&calibrate(&tables).json(), "/offsets_db/a8", 1.5, 1.4);
}

#[test]
fn noise_free_readings_calibrate_exactly_and_keep_the_descent() {
    let tables = simulate(25, 3, |anchor, mean, _, _| Some(mean + OFFSETS[anchor]));
    let survey = Survey::from_tables(&tables[0], &tables[1], Some(tables[2].as_bytes())).unwrap();
    let model = Model::from_json(survey.calibrate(0.0).unwrap().to_json()).unwrap();
    assert_eq!(model.estimator(), rssi_locate::Estimator::AnchorAware);
    for ((_, location), line) in survey.locate(&model).into_iter().zip(tables[2].lines().skip(1)) {
        let truth: Vec<f64> = line.split(',').skip(1).map(|part| part.parse().unwrap()).collect();
        assert!(location.position.unwrap().distance(rssi_locate::Point::new(truth[0], truth[1])) < 1e-4);
    }
}

#[test]
fn a_noise_floor_and_a_varying_spread_are_learnt() {
    let floored = |mean: f64| 10.0 * (10_f64.powf(mean / 10.0) + 10_f64.powf(-8.0)).log10();
    let hear = |_, mean, noise: f64, _| Some(floored(mean) + noise * (1.0 + 0.2 * (floored(mean) + 80.0)));
    let model = calibrate(&simulate(120, 4, hear)).json();
    assert_near(&model, "/response/floor_dbm", -80.0, 1.0);
    assert_near(&model, "/response/path_loss/eta", 2.5, 0.5);
    assert_near(&model, "/response/spread/weak_sigma_p", 1.1, 0.25);
    assert!(model["response"]["spread"]["strong_sigma_p"].as_f64().unwrap() > 3.0);
}

#[test]
fn silence_is_learnt_and_the_recorded_winner_is_the_default() {
    let tables = simulate(120, 5, |_, mean, noise, _| Some(mean + 4.0 * noise).filter(|&rssi| rssi > -84.0));
    let calibration = calibrate(&tables);
    assert_near(
        &calibration.says("silence as evidence").json(),
        "/response/silence/midpoint_dbm",
        -82.0,
        3.0,
    );

    let files = [
        ("a.csv", tables[0].as_bytes()),
        ("r.csv", tables[1].as_bytes()),
        ("m.json", calibration.out.as_bytes()),
    ];
    run("locate --anchors a.csv --readings r.csv --model m.json", &files).says("Located with posterior");
}

#[test]
fn scaled_ellipses_hold_95_percent_of_unseen_fixes_when_errors_are_correlated() {
    // A body shadows the anchors on one side of the field together.
    let tables = simulate(400, 6, |anchor, mean, noise, shared| {
        Some(mean + 1.5 * noise + 3.0 * shared * ((anchor % 3) as f64 - 1.0))
    });
    let tables = tables.each_ref().map(String::as_str);
    let coverage = |line: &str| line.split_whitespace().nth(4).unwrap().parse::<f64>().unwrap();
    let scores = with_truth("evaluate", tables).out;
    assert_eq!(
        scores.lines().skip(1).take(4).filter(|line| (91.0..=98.5).contains(&coverage(line))).count(),
        4,
        "{scores}"
    );
    let unscaled = with_truth("locate --p0 -40 --eta 2.5 --sigma-p 2.9", tables).err;
    assert!(coverage(unscaled.lines().last().unwrap()) < 90.0, "{unscaled}");
}

#[test]
fn tempering_is_chosen_for_errors_that_anchors_share_and_not_for_independent_ones() {
    let tempering = |tables: [String; 3]| calibrate(&tables).json()["tempering"].as_f64().unwrap();
    assert_eq!(tempering(simulate(300, 10, |_, mean, noise, _| Some(mean + 4.0 * noise))), 1.0);

    // Each anchor four times over, under other names: the readings claim four times the evidence that they have.
    let [anchors, readings, truth] =
        simulate(300, 10, |anchor, mean, noise, _| (anchor % 2 == 0).then_some(mean + 6.0 * noise));
    let copies = |table: &str| {
        let (header, rows) = table.split_once('\n').unwrap();
        format!("{header}\n{}", ["a", "b", "c", "d"].map(|name| rows.replace('a', name)).concat())
    };
    let chosen = tempering([copies(&anchors), copies(&readings), truth]);
    assert!((0.25..=0.5).contains(&chosen), "{chosen}");
}

#[test]
fn a_few_test_points_with_most_readings_at_the_floor_still_locate() {
    let floored = |mean: f64| 10.0 * (10_f64.powf(mean / 10.0) + 10_f64.powf(-7.6)).log10();
    let tables = |fixes, seed| {
        simulate(fixes, seed, |_, mean, noise, _| Some(floored(mean + 3.0 * noise) + 0.3 * noise.sin()))
    };
    let survey = |[anchors, readings, truth]: [String; 3]| {
        Survey::from_tables(anchors, readings, Some(truth.as_bytes())).unwrap()
    };
    let model = survey(tables(18, 11)).calibrate(0.0).unwrap();
    assert_near(&serde_json::from_str(&model.to_json()).unwrap(), "/response/floor_dbm", -76.0, 2.0);

    let unseen = survey(tables(150, 12));
    let score = |model: &Model| {
        unseen.score(&unseen.locate_with(model, &Default::default(), &|_| ()).unwrap()).unwrap()
    };
    let (ours, descent) =
        (score(&model), score(&model.clone().with_estimator(rssi_locate::Estimator::AnchorAware)));
    assert!(
        ours.rmse_m < 0.85 * descent.rmse_m && (0.88..0.995).contains(&ours.coverage_95),
        "{ours:?} beside {descent:?}"
    );
}

#[test]
fn a_table_of_distances_gives_the_line() {
    let rows =
        (1..=40).map(|step| format!("{step},{}\n", rssi_at(step.into()) + [2.0, -2.0][step as usize % 2]));
    let table = format!("distance,rssi\n{}", rows.collect::<String>());
    let run = run("calibrate --readings d.csv", &[("d.csv", table.as_bytes())]);
    let model = run.says("a table of distances").json();
    assert_near(&model, "/path_loss/p0_dbm", -40.0, 1.0);
    assert_near(&model, "/path_loss/eta", 2.5, 0.1);
    assert_near(&model, "/sigma_p", 2.0, 0.1);
}

#[test]
fn rssi_that_does_not_fall_with_distance_is_refused() {
    for slope in [0.0, -1.0] {
        let tables = simulate(40, 7, |_, mean, noise, _| Some(-70.0 + slope * (mean + 80.0) + 3.0 * noise));
        calibrate(&tables).refuses("does not fall with distance").says("cannot locate anything");
    }
}

#[test]
fn a_misplaced_anchor_is_pointed_out() {
    let mut tables = simulate(60, 8, |anchor, mean, noise, _| Some(mean + OFFSETS[anchor] + 3.0 * noise));
    tables[0] = tables[0].replace("a1,50,0", "a1,5,60");
    let run = calibrate(&tables);
    assert_eq!(run.says("anchor \"a1\" do not fit its stated position").err.matches("do not fit").count(), 1);
    let place = run.err.split("near (").nth(1).unwrap().split(')').next().unwrap();
    let [x, y] = [0, 1].map(|part| place.split(", ").nth(part).unwrap().parse::<f64>().unwrap());
    assert!((x - 50.0).hypot(y) < 8.0, "{place}");
}

#[test]
fn little_or_no_truth_is_said() {
    with_truth("calibrate", [&anchors(), &readings(), &truth()]).says("only a rough guide");
    with_truth("calibrate", [&anchors(), &readings(), "fix,x,y\nq,1,1\n"])
        .refuses("no fix of the readings has a true position");
    with_truth("calibrate", [&anchors(), "fix,anchor,rssi\np1,A,-60\n", &truth()])
        .refuses("at least 3 readings");
}
