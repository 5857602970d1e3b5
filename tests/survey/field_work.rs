//! What goes wrong in the field, on a simulated log from 16 anchors that are 150 m apart.

use crate::site::*;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::StandardNormal;

/// Test tags stand at `places` for some `windows` each. Then two birds are each seen at 30 places.
#[derive(Clone, Copy)]
struct Plan {
    seed: u64,
    places: usize,
    windows: usize,
    /// How far each window's truth is off, at most, on each axis.
    gps_m: f64,
    /// How much stronger the second bird's tag is.
    shift_db: f64,
}

const PLAN: Plan = Plan { seed: 1, places: 12, windows: 1, gps_m: 0.0, shift_db: 0.0 };

struct Field {
    anchors: String,
    log: String,
    tests: String,
    birds: String,
}

fn simulate(plan: Plan) -> Field {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(plan.seed);
    let offsets = [(); 16].map(|()| 2.0 * random.sample::<f64, _>(StandardNormal));
    let site = |anchor: usize| (150.0 * (anchor % 4) as f64, 150.0 * (anchor / 4) as f64);
    let anchors: String = (0..16).map(|it| format!("n{it},{},{}\n", site(it).0, site(it).1)).collect();
    let [mut log, mut tests, mut birds] =
        ["tag,time,anchor,rssi\n", "tag,time,x,y\n", "tag,time,x,y\n"].map(String::from);
    let mut minute = 0;
    for place in 0..plan.places + 60 {
        let [x, y] = [(); 2].map(|()| random.random_range(0.0..450.0));
        let shadows = [(); 16].map(|()| 5.0 * random.sample::<f64, _>(StandardNormal));
        let (tag, windows, shift, truth) = match place {
            _ if place < plan.places => ("test", plan.windows, 0.0, &mut tests),
            _ if place % 2 == 0 => ("wren", 1, 0.0, &mut birds),
            _ => ("robin", 1, plan.shift_db, &mut birds),
        };
        for _ in 0..windows {
            minute += 1;
            let time = format!("2024-05-14 {:02}:{:02}", minute / 60, minute % 60);
            let [east, north] = [x, y].map(|it| it + plan.gps_m * random.random_range(-1.0..1.0));
            *truth += &format!("{tag},{time}:00,{east},{north}\n");
            for anchor in 0..16 {
                let mean = rssi_at((x - site(anchor).0).hypot(y - site(anchor).1)) + offsets[anchor] + shift;
                let rssi = mean + shadows[anchor] + random.sample::<f64, _>(StandardNormal);
                log += &format!("{tag},{time}:{anchor:02},n{anchor},{rssi:.2}\n");
            }
        }
    }
    Field { anchors: format!("anchor,x,y\n{anchors}"), log, tests, birds }
}

impl Field {
    fn calibrate(&self, flags: &str) -> Run {
        with_truth(&format!("calibrate {flags}"), [&self.anchors, &self.log, &self.tests])
    }

    /// Calibrates, then locates and scores the birds.
    fn both(&self) -> [Run; 2] {
        let calibration = self.calibrate("--window 60");
        let files = [("a", &self.anchors), ("r", &self.log), ("t", &self.birds), ("m", &calibration.out)];
        let located = run(
            "locate --anchors a --readings r --truth t --model m --window 60",
            &files.map(|(name, text)| (name, text.as_bytes())),
        );
        [calibration, located]
    }
}

/// The percentage of birds inside their ellipses over ten surveys, none of which may raise a false alarm.
fn coverage(plan: Plan) -> f64 {
    let of_survey = |seed| {
        let [calibration, located] = simulate(Plan { seed, ..plan }).both();
        calibration.says(&format!("only {} test points", plan.places));
        assert_eq!(calibration.err.matches("warning").count(), 1, "{}", calibration.err);
        assert!(!located.err.contains("warning"), "{}", located.err);
        assert!(located.out.matches("ranges-disagree").count() <= 3, "{}", located.err);
        located.err.lines().last().unwrap().split_whitespace().nth(4).unwrap().parse::<f64>().unwrap()
    };
    (1..=10).map(of_survey).sum::<f64>() / 10.0
}

#[test]
fn a_test_tag_that_stands_still_counts_once_and_accuses_no_anchor() {
    for (places, gps_m) in [(4, 0.0), (8, 1.0)] {
        let inside = coverage(Plan { places, windows: 10, gps_m, ..PLAN });
        assert!((92.0..99.5).contains(&inside), "{inside} % with {places} places");
    }
}

#[test]
fn the_two_fold_method_keeps_a_place_in_one_half() {
    let evaluate = |places| {
        let field = simulate(Plan { places, windows: 10, ..PLAN });
        with_truth("evaluate --window 60", [&field.anchors, &field.log, &field.tests])
    };
    // One place leaves the other half with nothing to calibrate on.
    evaluate(1).refuses("at least 3 readings");
    assert_eq!(evaluate(2).out.lines().last().unwrap().split_whitespace().nth(1), Some("20"));
}

#[test]
fn ellipses_from_few_test_points_are_wide_enough() {
    for places in [3, 12] {
        let inside = coverage(Plan { places, ..PLAN });
        assert!((92.0..99.5).contains(&inside), "{inside} % with {places} places");
    }
}

#[test]
fn a_log_without_a_window_is_refused_for_that() {
    let mut field = simulate(Plan { places: 2, ..PLAN });
    field.calibrate("").refuses("error: most fixes have under 3 anchors").says("--window");
    field.tests = field.tests.replace(":00,", ":30,");
    field.calibrate("").refuses("error: most fixes have under 3 anchors");
}

#[test]
fn truth_that_meets_no_time_of_the_log_asks_for_a_window() {
    let log = each_reading("tag,time,anchor,rssi", |node, anchor, rssi| {
        format!("T,2024-05-14 10:0{node}:00,{},{rssi}", ANCHORS[anchor].0)
    });
    with_truth("calibrate", [&anchors(), &log, "tag,time,x,y\nT,2024-05-14 10:00:30,10.5,5\n"])
        .refuses("or in one time window");
}

#[test]
fn a_mistyped_anchor_is_named_and_no_other() {
    for north in ["3150", "4510150"] {
        let mut field = simulate(PLAN);
        field.anchors = field.anchors.replace("n5,150,150", &format!("n5,150,{north}"));
        let typed = locate(&field.anchors, &field.log, "--window 60");
        for run in [field.calibrate("--window 60"), typed] {
            assert_eq!(run.says("anchor \"n5\"").err.matches("anchor \"").count(), 1, "{}", run.err);
        }
    }
}

#[test]
fn an_anchor_that_is_truly_remote_is_not_named() {
    let mut table = readings();
    NODES.iter().for_each(|(fix, x, y)| table += &format!("{fix},E,{}\n", rssi_at((3000.0 - x).hypot(*y))));
    let run = locate(anchors() + "E,3000,0\n", table, "");
    assert!(!run.finds_the_nodes().err.contains("warning"), "{}", run.err);
}

#[test]
fn a_weak_tag_gets_its_shift_and_the_others_none() {
    let [_, located] = simulate(Plan { places: 30, shift_db: -6.0, ..PLAN }).both();
    for row in located.says("does not suit 1 tag (\"robin\"").rows() {
        let expected = if row["tag"] == "robin" { -7.0..=-5.0 } else { 0.0..=0.0 };
        assert!(expected.contains(&number(&row, "power_shift_db")), "{row:?}");
    }
}

#[test]
fn a_wrong_typed_p0_is_corrected() {
    let field = simulate(PLAN);
    let files = [("a", field.anchors.as_bytes()), ("r", field.log.as_bytes())];
    for p0 in [-20.0, -50.0] {
        let flags = format!("--window 60 --p0 {p0} --eta 2.5 --sigma-p 6");
        let located = run(&format!("locate --anchors a --readings r {flags}"), &files);
        let shift = number(&located.says("than the model expects").rows()[0], "power_shift_db");
        assert!((p0 + shift + 40.0).abs() <= 2.0, "{}", located.err);
    }
}

#[test]
fn a_hillside_is_not_taken_for_mixed_heights() {
    let mut field = simulate(PLAN);
    let rows = field.anchors.lines().skip(1).enumerate();
    let rows: String = rows.map(|(anchor, row)| format!("{row},{}\n", 1400 + 45 * (anchor % 4))).collect();
    field.anchors = format!("anchor,x,y,z\n{rows}");
    let files = [("a", field.anchors.as_bytes()), ("r", field.log.as_bytes())];
    let flags = "--window 60 --node-z 1470 --p0 -40 --eta 2.5 --sigma-p 5.5";
    let located = run(&format!("locate --anchors a --readings r {flags}"), &files);
    assert!(located.succeeded && !located.err.contains("elevation"), "{}", located.err);
}

#[test]
fn elevation_mixed_with_height_above_ground_is_pointed_out() {
    let raised = |anchors: &str, z: f64| {
        anchors.replace('\n', &format!(",{z}\n")).replacen(&format!("y,{z}"), "y,z", 1)
    };
    for z in [21.5, 1401.5] {
        locate(raised(&anchors(), z), readings(), "--node-z 1.5")
            .says(&format!("height by about {} m", z - 1.5));
    }
    let run = locate(raised(&anchors(), 1400.0), readings(), "--node-z 1400");
    assert!(!run.finds_the_nodes().err.contains("warning"), "{}", run.err);

    let mut field = simulate(PLAN);
    field.anchors = raised(&field.anchors, 1400.0);
    field.calibrate("--window 60 --node-z 1.5").says("Is one an elevation");
}

#[test]
fn a_gps_track_with_another_name_goes_to_the_tag_that_follows_it() {
    let degrees = |(x, y): (f64, f64)| format!(r#"lat="{}" lon="{}""#, y / 111e3, 30.0 + x / 111e3);
    let anchors = ANCHORS.map(|(id, x, y)| format!("{id},{},{}\n", y / 111e3, 30.0 + x / 111e3)).concat();
    let circling = |turn: f64| (20.0 + 15.0 * turn.cos(), 15.0 + 11.0 * turn.sin());
    let calibrated = |tags: &[(&str, f64)]| {
        let (mut log, mut points) = ("tag,time,anchor,rssi\n".to_owned(), String::new());
        for second in 0..60 {
            let (time, turn) = (format!("2024-05-14T10:00:{second:02}Z"), f64::from(second) / 9.0);
            points += &format!("<trkpt {}><time>{time}</time></trkpt>", degrees(circling(turn)));
            for ((tag, pace), (anchor, across, up)) in tags.iter().flat_map(|tag| ANCHORS.map(|at| (tag, at)))
            {
                let (x, y) = circling(pace * turn);
                log += &format!("{tag},{time},{anchor},{:.1}\n", rssi_at((x - across).hypot(y - up)));
            }
        }
        let gpx = format!("<gpx><trk><name>Current Track</name><trkseg>{points}</trkseg></trk></gpx>");
        with_truth("calibrate", [&format!("anchor,lat,lon\n{anchors}"), &log, &gpx])
    };
    let run = calibrated(&[("bird", -2.3), ("test", 1.0)]);
    let eta =
        run.says("the track of the tag \"test\"").says("60 with truth").json()["path_loss"]["eta"].as_f64();
    assert!((eta.unwrap() - 2.5).abs() < 0.05, "{eta:?}");
    calibrated(&[("bird", -2.3), ("other", 3.1)]).refuses("not clear which one it is for");
    calibrated(&[("one", 1.0), ("two", 1.0)]).refuses("not clear which one it is for");
}
