//! A wrong answer must not be `ok`, and the same readings get the same status however they are solved.

use crate::shadowed::*;
use crate::site::{self, Row, Run, number, rssi_at};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::StandardNormal;
use rssi_locate::survey::{Located, Model, Settings, Status, Survey, TrackSettings};

/// Runs a command on the files of one case. Each goes with the flag that its name suggests.
fn on_case(command: &str, case: &str) -> Run {
    let folder = format!("{}/tests/survey/cases/{case}", env!("CARGO_MANIFEST_DIR"));
    let (mut arguments, mut files) = (command.to_owned(), Vec::new());
    for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        let flag = ["anchors", "model", "truth"].into_iter().find(|it| name.starts_with(it));
        arguments += &format!(" --{} {name}", flag.unwrap_or("readings"));
        files.push((name, std::fs::read(entry.path()).unwrap()));
    }
    site::run(&arguments, &files.iter().map(|(name, bytes)| (name.as_str(), &bytes[..])).collect::<Vec<_>>())
}

fn count(rows: &[Row], status: &str) -> usize {
    rows.iter().filter(|row| row["status"] == status).count()
}

#[test]
fn a_tag_that_walks_out_of_the_site_is_outside_and_the_others_are_not() {
    for command in ["locate", "track", "track --causal"] {
        let run = on_case(&format!("{command} --window 1"), "tag-leaves");
        let (leaver, others): (Vec<Row>, Vec<Row>) =
            run.rows().into_iter().partition(|row| row["tag"] == "leaver");
        let far = &leaver[leaver.len() - 84..];
        assert!(count(far, "ok") == 0 && count(far, "outside-area") >= 80, "{command}");
        assert!(count(&leaver[..10], "ok") == 10 && count(&others, "ok") >= 594, "{command}");
        let is_far_off =
            |row: &&Row| row["status"] == "ok" && number(row, "error_m") > 2.0 * number(row, "major_95_m");
        // A single fix just outside can fit inside by chance. A track has the others to go by.
        assert!(leaver.iter().filter(is_far_off).count() <= usize::from(command == "locate"), "{command}");
    }
}

#[test]
fn fixes_far_outside_are_not_explained_away() {
    let run = on_case("locate", "far-outside-ok");
    assert!(count(&run.rows(), "ok") == 0 && count(&run.rows(), "outside-area") >= 290);
    assert!(!run.err.contains("allow for that"), "{}", run.err);
}

#[test]
fn anchors_at_two_places_leave_a_track_ambiguous_throughout() {
    for command in ["locate", "track", "track --causal"] {
        let run = on_case(&format!("{command} --window 1"), "two-places-track");
        assert_eq!(count(&run.rows(), "mirror-ambiguity"), 300, "{command}");
    }
}

#[test]
fn a_cluster_of_anchors_with_no_model_places_nothing() {
    let run = on_case("locate", "rough-cluster");
    let rows = run.says("rise and fall together").rows();
    assert!(count(&rows, "ok") == 0 && count(&rows, "ranges-too-long") >= 270);
}

#[test]
fn smooth_shadowing_seldom_passes_for_a_transmitter() {
    assert!(count(&on_case("find", "find-far").rows(), "no-signal") >= 52);
}

#[test]
fn gains_that_no_radio_could_need_mean_that_the_model_does_not_fit() {
    // As on another floor, where the anchors that were near are now under a slab, and the reverse.
    let elsewhere = later(|it| Some(it.rssi + if it.anchor % 2 == 0 { 22.0 } else { -22.0 }));
    let result = located(&elsewhere, calibrated()).0;
    assert!(kinds(&result.warnings).contains(&"model-mismatch"), "{:?}", result.warnings);
    assert!(!kinds(&result.warnings).contains(&"drift"));
    assert!(result.rows.iter().all(|row| row.location.status != Status::Ok));

    let one_broken = later(|it| Some(it.rssi - if it.anchor == 3 { 25.0 } else { 0.0 }));
    assert_eq!(kinds(&located(&one_broken, calibrated()).0.warnings), ["drift"]);
}

/// One window of each of 400 tags, up to `beyond` metres outside four anchors, with 2 dB of noise.
fn single_windows(beyond: f64) -> Survey {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let [mut readings, mut truth] = ["tag,time,anchor,rssi\n", "tag,time,x,y\n"].map(String::from);
    for tag in 0..400 {
        let (x, y) =
            (random.random_range(-beyond..40.0 + beyond), random.random_range(-beyond..30.0 + beyond));
        truth += &format!("t{tag},0,{x},{y}\n");
        for (anchor, across, up) in site::ANCHORS {
            let noise = 2.0 * random.sample::<f64, _>(StandardNormal);
            readings += &format!("t{tag},0,{anchor},{:.1}\n", rssi_at((x - across).hypot(y - up)) + noise);
        }
    }
    Survey::from_tables(site::anchors(), readings, Some(truth.as_bytes())).unwrap()
}

fn typed(version: u8, more: &str) -> Model {
    let line = r#""path_loss": {"p0_dbm": -40, "eta": 2.5}, "sigma_p": 2, "estimator": "posterior""#;
    Model::from_json(format!(r#"{{"version": {version}, {line}{more}}}"#)).unwrap()
}

#[test]
fn locate_and_a_track_of_one_window_agree() {
    // A track always allows for a blocked path. Far outside, a model that does not is another likelihood.
    let blocking =
        |integrator| typed(3, &format!(r#", "blocked_chance": 0.01, "integrator": "{integrator}""#));
    for (beyond, model) in [(0.0, typed(2, "")), (25.0, blocking("lattice")), (25.0, blocking("exact"))] {
        let survey = single_windows(beyond);
        let alone = located(&survey, &model).0;
        let tracked = survey.track(&model, &Settings::default(), &TrackSettings::default(), &|_| ()).unwrap();
        let statuses = |it: &Located| it.rows.iter().map(|row| row.location.status).collect::<Vec<_>>();
        let differing = statuses(&alone).into_iter().zip(statuses(&tracked)).filter(|(a, b)| a != b).count();
        let doubtful = statuses(&alone).into_iter().filter(|&status| status != Status::Ok).count();
        println!("{beyond} m beyond: {differing} of 400 differ, and {doubtful} are not ok");
        assert!(
            differing <= 8 && if beyond > 0.0 { doubtful > 20 } else { doubtful <= 8 },
            "{differing} {doubtful}"
        );
    }
}

#[test]
fn the_integrators_agree_and_only_the_model_file_names_one() {
    let survey = single_windows(0.0);
    let rows = |model: Model| located(&survey, &model).0.rows;
    // The largest move, in semi-minor axes.
    let apart = |a: &[rssi_locate::survey::Row], b: &[rssi_locate::survey::Row]| {
        let moves =
            a.iter().zip(b).map(|(a, b)| (a.location, b.location)).filter(|(a, _)| a.status == Status::Ok);
        moves
            .map(|(a, b)| a.position.unwrap().distance(b.position.unwrap()) / a.ellipse.unwrap().minor_m)
            .fold(0.0, f64::max)
    };
    let exact = rows(typed(2, ""));
    let lattice = apart(&exact, &rows(typed(3, r#", "integrator": "lattice""#)));
    assert!(lattice > 0.0 && lattice < 0.15, "{lattice}");
    assert!(apart(&exact, &rows(typed(2, r#", "blocked_chance": 1e-9"#))) < 1e-3);
    assert!(apart(&exact, &rows(typed(2, r#", "shared_variance": 0.3"#))) > 2.0 * lattice);

    let named = typed(3, r#", "integrator": "lattice""#);
    assert_eq!(Model::from_json(named.to_json()).unwrap(), named);
    let both = named
        .to_json()
        .replace("lattice", "exact")
        .replace(r#""shared_variance": 0"#, r#""shared_variance": 0.1"#);
    assert!(Model::from_json(both).unwrap_err().to_string().contains("integrator must be lattice"));
}
