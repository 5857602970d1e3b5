//! What is corrected from a log alone: tags' power, drift, blocked anchors, and a missing calibration.

use crate::shadowed::*;
use crate::site::{self, rssi_at};
use rssi_locate::survey::{Guess, Model, Settings, Status};
use rssi_locate::{Estimator, PathLoss};

fn clean_rmse(model: &Model) -> f64 {
    located(&later(as_is), model).1.rmse_m
}

#[test]
fn a_weak_tag_is_corrected_for_every_estimator() {
    let weak = later(|it| Some(it.rssi - 10.0));
    for estimator in [Estimator::Circular, Estimator::AnchorAware, Estimator::Posterior] {
        let model = calibrated().clone().with_estimator(estimator);
        let (result, score) = located(&weak, &model);
        assert_eq!((kinds(&result.warnings), result.rows[0].power_shift_db), (vec!["tag-power"], -10.0));
        assert!(score.rmse_m < 1.02 * clean_rmse(&model), "{estimator:?}: {score:?}");
    }
}

#[test]
fn a_shift_can_be_given_or_switched_off() {
    let weak = later(|it| Some(it.rssi - 10.0));
    let (off, score) = locate_with(&weak, calibrated(), |it| it.power_shift_db = Some(0.0));
    assert!(off.rows[0].power_shift_db == 0.0 && score.rmse_m > 1.5 * clean_rmse(calibrated()), "{score:?}");

    let (given, _) = locate_with(&weak, calibrated(), |it| {
        it.tag_power_shifts_db = vec![("t".into(), -9.5), ("x".into(), 1.0)]
    });
    assert_eq!((given.rows[0].power_shift_db, kinds(&given.warnings)), (-9.5, vec!["unknown-tag"]));

    let weaker = site::each_reading("tag,time,anchor,rssi", |node, anchor, rssi| {
        format!("T,{node},{},{}", site::ANCHORS[anchor].0, rssi - 2.0)
    });
    for flags in ["--tag-power -2", "--tag-power off --tag-power T=-2"] {
        assert_eq!(
            site::locate(site::anchors(), &weaker, flags).finds_the_nodes().rows()[0]["power_shift_db"],
            "-2.0"
        );
    }
}

#[test]
fn each_tag_gets_its_own_shift_even_where_the_noise_floor_stays() {
    let floored = |rssi: f64, noise: f64| {
        Some(10.0 * (10_f64.powf(rssi / 10.0) + 10_f64.powf(-8.2)).log10() + 0.5 * noise)
    };
    let mut hall = Hall::new(6);
    let model = hall.survey(150, |it| floored(it.rssi, it.noise)).calibrate(0.0).unwrap();
    let (spots, shifts) = (hall.scatter(90, 0.0..60.0), [0.0, -9.0, 7.0]);
    let log =
        hall.log(&spots, |fix| format!("t{}", fix % 3), |it| floored(it.rssi + shifts[it.fix % 3], it.noise));
    for (row, shift) in located(&log, &model).0.rows.iter().zip(shifts) {
        assert!((row.power_shift_db - shift).abs() <= 2.0, "{row:?} for {shift}");
    }
}

#[test]
fn a_tag_outside_the_anchors_is_not_taken_for_a_weak_one() {
    let mut hall = Hall::new(7);
    let spots = hall.scatter(30, 85.0..100.0);
    let distance = |it: Packet| {
        (spots[it.fix].0 - anchor_at(it.anchor).0).hypot(spots[it.fix].1 - anchor_at(it.anchor).1)
    };
    let log = hall.log(&spots, |_| "t".into(), |it| Some(rssi_at(distance(it)) + it.noise));
    let (result, score) =
        located(&log, &Model::new(PathLoss::new(-40.0, 1.0, 2.5).unwrap(), 1.0, 0.0).unwrap());
    assert!(result.rows[0].power_shift_db == 0.0 && score.rmse_m < 10.0, "{:?} {score:?}", result.warnings);
}

#[test]
fn a_version_1_model_is_told_of_a_weak_tag_and_keeps_its_positions() {
    let old = Model::from_json(r#"{"version": 1, "path_loss": {"p0_dbm": -40, "eta": 2.5}, "sigma_p": 4.5}"#)
        .unwrap();
    let weak = later(|it| Some(it.rssi - 10.0));
    let (result, off) =
        (located(&weak, &old).0, locate_with(&weak, &old, |it| it.power_shift_db = Some(0.0)).0);
    assert_eq!(kinds(&result.warnings), ["tag-power-not-applied"]);
    assert_eq!(result.rows, off.rows);
}

#[test]
fn a_blocked_anchor_does_not_drag_a_fix() {
    let (_, score) = located(
        &later(|it| Some(it.rssi - if it.anchor == it.fix % ANCHORS { 20.0 } else { 0.0 })),
        calibrated(),
    );
    assert!(score.rmse_m < 1.35 * clean_rmse(calibrated()), "{score:?}");
    assert_honest(score);
}

#[test]
fn a_blocked_anchor_is_named() {
    let hall = Hall::new(1);
    let level = |anchor| {
        rssi_at((25.0 - anchor_at(anchor).0).hypot(15.0 - anchor_at(anchor).1))
            - if anchor == 6 { 20.0 } else { 0.0 }
    };
    let readings: String = (0..ANCHORS).map(|anchor| format!("p,a{anchor},{}\n", level(anchor))).collect();
    let readings = format!("fix,anchor,rssi\n{readings}");
    let model =
        r#"{"version": 2, "path_loss": {"p0_dbm": -40, "eta": 2.5}, "sigma_p": 2, "blocked_chance": 0.01}"#;
    let files = [("a", hall.anchors.as_bytes()), ("r", readings.as_bytes()), ("m", model.as_bytes())];
    for flags in ["--model m --estimator posterior", site::MODEL] {
        let run = site::run(&format!("locate --anchors a --readings r {flags}"), &files);
        let row = &run.rows()[0];
        assert_eq!([row["blocked_anchor"], row["status"]], ["a6", "ok"]);
        assert!((site::number(row, "x") - 25.0).hypot(site::number(row, "y") - 15.0) < 0.5, "{row:?}");
    }
}

#[test]
fn changed_gains_are_corrected_and_reported() {
    const GAINS: [f64; ANCHORS] = [5.0, -3.0, 0.5, -6.0, 2.0, 4.0, -1.0, -4.5, 7.0, 0.0, -2.5, 1.0];
    let drifted = later(|it| Some(it.rssi + GAINS[it.anchor]));
    let ((result, score), clean) = (located(&drifted, calibrated()), clean_rmse(calibrated()));
    assert_eq!(kinds(&result.warnings), ["drift"]);
    assert!(score.rmse_m < 1.2 * clean, "{score:?} beside {clean}");
    assert!(locate_with(&drifted, calibrated(), |it| it.ignore_drift = true).1.rmse_m > 1.5 * clean);
}

#[test]
fn a_tag_that_stands_still_shows_neither_drift_nor_a_shift() {
    for spot in [(13.0, 9.0), (31.0, 27.0), (52.0, 15.0)] {
        let log = Hall::new(1).log(&[spot; 100], |_| "t".into(), as_is);
        assert_eq!(kinds(&located(&log, &without_map(calibrated())).0.warnings), [""; 0], "{spot:?}");
    }
}

#[test]
fn a_stale_map_is_no_worse_than_none() {
    let rebuilt = Hall::new(8).survey(200, as_is);
    let ((result, with), (_, without)) =
        (located(&rebuilt, calibrated()), located(&rebuilt, &without_map(calibrated())));
    assert!(kinds(&result.warnings).contains(&"stale-map"), "{:?}", result.warnings);
    assert!(with.rmse_m < 1.02 * without.rmse_m, "{with:?} beside {without:?}");
}

#[test]
fn noisier_readings_widen_the_ellipses() {
    let (result, score) = located(&later(|it| Some(it.rssi + 4.0 * it.noise)), calibrated());
    assert_eq!(kinds(&result.warnings), ["extra-noise"]);
    assert_honest(score);
}

#[test]
fn the_silence_of_an_anchor_that_a_whole_log_lacks_is_no_evidence() {
    let audible = |it: Packet| Some(it.rssi).filter(|&rssi| rssi > -78.0);
    let model = Hall::new(1).survey(150, audible).calibrate(0.0).unwrap();
    assert!(model.posterior_summary().contains("silence"));
    let spots = [(20.5, 19.0), (18.0, 23.0), (24.0, 21.0), (45.0, 10.0)];
    // In the second log a5 is heard once, far away, and so is alive.
    let error = |is_heard_once: bool| {
        let hear = |it: Packet| {
            if it.anchor == 5 { (is_heard_once && it.fix == 3).then_some(-76.0) } else { audible(it) }
        };
        let log = Hall::new(1).log(&spots, |_| "t".into(), hear);
        let rows = located(&log, &model).0.rows;
        (0..3)
            .map(|fix| rows[fix].location.position.unwrap().distance(rssi_locate::Point::new(20.0, 20.0)))
            .sum::<f64>()
    };
    assert!(error(false) < error(true), "{} and {}", error(false), error(true));
}

#[test]
fn with_no_calibration_the_line_is_estimated_and_called_rough() {
    let survey = later(as_is);
    let plain = clean_rmse(&without_map(calibrated()));
    for eta in [None, Some(2.5)] {
        let mut guess = Guess::default();
        guess.eta = eta;
        let rough = survey.guess_model(&guess, &Settings::default()).unwrap();
        assert_eq!(kinds(&rough.warnings), ["rough-model"]);
        let json: serde_json::Value = serde_json::from_str(&rough.model.to_json()).unwrap();
        let [p0, eta] = ["p0_dbm", "eta"].map(|key| json["path_loss"][key].as_f64().unwrap());
        assert!(
            (p0 - 10.0 * eta * 25_f64.log10() - rssi_at(25.0)).abs() < 1.5 && (eta - 2.5).abs() < 0.4,
            "{json}"
        );
        let (result, score) = located(&survey, &rough.model);
        assert!(score.rmse_m < 1.25 * plain && score.coverage_95 > 0.9, "{score:?} beside {plain}");
        // A rough ellipse is widened on purpose, so it may hold every truth, but must not be twice too large.
        let radii =
            result.rows.iter().map(|row| row.location.ellipse.unwrap()).map(|it| it.major_m * it.minor_m);
        assert!((radii.sum::<f64>() / 120.0).sqrt() < 2.0 * 1.73 * score.rmse_m);
        assert!(result.rows.iter().filter(|row| row.location.status == Status::Ok).count() > 110);
    }
    let run = site::run(
        "locate --anchors a --readings r",
        &[("a", site::anchors().as_bytes()), ("r", site::readings().as_bytes())],
    );
    assert_eq!(run.says("the result is rough").rows().len(), 3);
}
