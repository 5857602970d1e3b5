//! Walls, doors, stairs, and how honest the floor and the room are.

use crate::house::*;
use crate::site::how;
use rssi_locate::Estimator;
use rssi_locate::survey::{Format, Located, Model, Settings, Status, Survey};

fn locate(survey: &Survey, model: &Model, settings: &Settings) -> Located {
    survey.locate_with(model, settings, &|_| ()).unwrap()
}

fn track(survey: &Survey, causal: bool) -> Located {
    survey.track(&true_model(), &true_losses(), &how(causal), &|_| ()).unwrap()
}

fn share_right(rooms: &[Option<&str>], spots: &[Spot]) -> f64 {
    rooms.iter().zip(spots).filter(|(room, spot)| **room == spot.room()).count() as f64 / rooms.len() as f64
}

/// Round the four rooms by their doors, with a pause in each.
fn tour(floor: usize) -> Vec<Spot> {
    let legs: [&[[f64; 2]]; 5] = [
        &[[2.0, 2.0]],
        &[[2.0, 2.0], [5.0, 3.0], [7.0, 3.0], [9.0, 2.0]],
        &[[9.0, 2.0], [7.0, 3.0], [7.0, 5.0], [9.5, 6.0]],
        &[[9.5, 6.0], [7.0, 5.0], [5.0, 5.0], [2.5, 6.0]],
        &[[2.5, 6.0], [5.0, 5.0], [5.0, 3.0], [2.0, 2.0]],
    ];
    legs.iter().flat_map(|corners| walk(floor, corners, 20)).collect()
}

#[test]
fn a_track_goes_through_the_doors_and_its_room_does_not_flicker() {
    for (seed, causal) in [(1, false), (2, false), (1, true), (2, true)] {
        let spots = tour(0);
        let survey = House::new(1, seed).log(&spots);
        let located = track(&survey, causal);
        let (found, path) = (rooms(&survey, &located), positions(&located));
        let right = share_right(&found, &spots);
        assert!(right > 0.92 && changes(&found) <= 6, "{right} right, with {} changes", changes(&found));
        // Where the room changes, the step passes within a metre and a half of the doors in the middle.
        for (step, _) in path.windows(2).zip(found.windows(2)).filter(|(_, rooms)| rooms[0] != rooms[1]) {
            let [x, y] = [0, 1].map(|axis| step[0][axis].midpoint(step[1][axis]));
            assert!((x - 6.0).hypot(y - 4.0) < 3.0, "{step:?}");
        }
        assert!(
            path.iter()
                .zip(&found)
                .all(|(&at, room)| Spot { floor: 0, at }.room() == *room || room.is_none())
        );
        assert!(survey.score(&located).unwrap().coverage_95 > 0.88);
    }
}

#[test]
fn a_track_recovers_from_a_wrong_room() {
    // The plan has no door here, as if it were out of date.
    let spots = [walk(0, &[[2.0, 2.0]], 30), walk(0, &[[2.0, 2.0], [2.0, 6.0]], 30)].concat();
    let survey = House::new(1, 3).log(&spots);
    for causal in [false, true] {
        assert!(rooms(&survey, &track(&survey, causal))[42..].iter().all(|room| *room == Some("north-west")));
    }
}

#[test]
fn a_thick_wall_is_neither_a_fault_nor_pruned_away() {
    let mut house = House::new(1, 4);
    (house.losses_db, house.drawn) = ([30.0; 6], [Some(Some(30.0)); 6]);
    // A hand's breadth from a wall, on either side, where every coarse cell straddles it.
    let beside =
        |index: usize| Spot { floor: 0, at: [0.5 + 0.1 * (index / 2) as f64, [3.9, 4.1][index % 2]] };
    let spots: Vec<Spot> = (0..70).map(beside).chain(house.scatter(130)).collect();
    let survey = house.log(&spots);
    for estimator in [Estimator::Posterior, Estimator::AnchorAware] {
        let mut settings = Settings::default();
        settings.estimator = Some(estimator);
        let located = locate(&survey, &true_model(), &settings);
        assert!(
            located
                .rows
                .iter()
                .filter(|row| ![Status::Ok, Status::MirrorAmbiguity].contains(&row.location.status))
                .count()
                <= 10,
            "{estimator:?}"
        );
        assert_eq!(share_right(&rooms(&survey, &located)[..70], &spots), 1.0);
    }
}

#[test]
fn a_wall_that_the_plan_lacks_does_little_harm() {
    let mut house = House::new(1, 5);
    house.drawn[3] = None;
    let spots = tour(0);
    let survey = house.log(&spots);
    let located = track(&survey, false);
    assert!(share_right(&rooms(&survey, &located), &spots) > 0.88);
    assert!(located.rows.iter().all(|row| row.location.status == Status::Ok));
}

#[test]
fn a_track_takes_the_stairs_and_ignores_one_window_from_another_floor() {
    let up = [
        walk(0, &[[8.0, 6.0]], 25),
        walk(0, &[[8.0, 6.0], [10.7, 5.7]], 2),
        walk(1, &[[10.7, 5.7], [8.0, 6.0]], 25),
    ];
    let spots = up.concat();
    let mut heard = spots.clone();
    heard[12].floor = 1;
    let survey = House::new(2, 6).log_as(&spots, &heard);
    for causal in [false, true] {
        let found = floors(&survey, &track(&survey, causal));
        let wrong = found.iter().zip(&spots).filter(|(found, spot)| **found != spot.floor).count();
        assert!(changes(&found) == 1 && wrong <= 3, "{found:?}");
    }
}

#[test]
fn a_tag_can_be_in_no_room() {
    let (spots, mut settings) = (walk(0, &[[-6.0, -4.0]], 20), true_losses());
    let survey = House::new(1, 7).log(&spots);
    settings.power_shift_db = Some(0.0);
    // Beyond the box, and then within a wider one.
    for padding in [None, Some(15.0)] {
        settings.padding = padding;
        let tracked = survey.track(&true_model(), &settings, &how(false), &|_| ()).unwrap();
        for (located, least) in [(locate(&survey, &true_model(), &settings), 0.45), (tracked, 0.9)] {
            assert!(share_right(&rooms(&survey, &located), &spots) > least, "{padding:?}");
        }
    }
}

/// Within each band of stated probabilities, the share that is right must be near their mean.
fn assert_calibrated(what: &str, answers: &[(f64, bool)], tolerance: f64) {
    for band in [0.0..0.8, 0.8..0.97, 0.97..1.01] {
        let within: Vec<_> = answers.iter().filter(|(stated, _)| band.contains(stated)).collect();
        let count = within.len() as f64;
        let stated = within.iter().map(|it| it.0).sum::<f64>() / count;
        let right = within.iter().filter(|it| it.1).count() as f64 / count;
        println!("{what}: {count} say {stated:.3}, and {right:.3} are right");
        let luck = 2.5 * (stated * (1.0 - stated) / count).sqrt();
        assert!(
            count >= 20.0 && (stated - right).abs() < tolerance + luck,
            "{what}: {count} say {stated}, {right} right"
        );
    }
}

#[test]
fn the_probabilities_of_single_fixes_are_honest() {
    let mut house = House::new(2, 8);
    house.losses_db = [2.0; 6];
    let spots = house.scatter(1500);
    let survey = house.log(&spots);
    let mut settings = true_losses();
    settings.wall_loss_db = Some(2.0);
    let located = locate(&survey, &true_model(), &settings);
    let answer = |(row, spot): (_, &Spot)| {
        let ((floor, _), (room, probability)) = (survey.floor_of(row).unwrap(), survey.room_of(row).unwrap());
        (probability, room == spot.room() && floor == (spot.floor + 1).to_string())
    };
    assert_calibrated("room", &located.rows.iter().zip(&spots).map(answer).collect::<Vec<_>>(), 0.02);
    assert!((0.92..0.98).contains(&survey.score(&located).unwrap().coverage_95));
}

#[test]
fn the_probability_of_the_floor_is_honest() {
    // With gratings for floors and a noisy radio, the floor is often in doubt.
    let mut house = House::new(2, 9);
    (house.losses_db, house.has_plan, house.floor_loss_db, house.fading_db) = ([0.0; 6], false, 0.0, 6.0);
    let spots = house.scatter(1500);
    let survey = house.log(&spots);
    let mut settings = Settings::default();
    (settings.floor_loss_db, settings.padding) = (Some(0.0), Some(0.5));
    let model = Model::new(rssi_locate::PathLoss::new(-45.0, 1.0, 2.2).unwrap(), 6.2, 0.0).unwrap();
    let located = locate(&survey, &model, &settings);
    let answer = |(row, spot): (_, &Spot)| {
        survey
            .floor_of(row)
            .map(|(floor, probability)| (probability, floor == (spot.floor + 1).to_string()))
            .unwrap()
    };
    assert_calibrated("floor", &located.rows.iter().zip(&spots).map(answer).collect::<Vec<_>>(), 0.02);
}

#[test]
fn the_probabilities_along_tracks_are_honest() {
    for causal in [false, true] {
        let mut answers = Vec::new();
        for seed in 0..8 {
            let (mut house, spots) = (House::new(1, seed), tour(0));
            house.losses_db = [2.0; 6];
            let (survey, mut settings) = (house.log(&spots), true_losses());
            settings.wall_loss_db = Some(2.0);
            let located = survey.track(&true_model(), &settings, &how(causal), &|_| ()).unwrap();
            let stated = located.rows.iter().map(|row| survey.room_of(row).unwrap());
            answers.extend(
                stated.zip(&spots).map(|((room, probability), spot)| (probability, room == spot.room())),
            );
        }
        assert_calibrated("tracked room", &answers, 0.07);
    }
}

#[test]
fn calibration_learns_the_losses_and_saves_them() {
    let mut house = House::new(2, 10);
    house.losses_db = [8.0; 6];
    let (known, later) = (house.scatter(200), house.scatter(200));
    let model = house.log(&known).calibrate(0.0).unwrap();
    let json: serde_json::Value = serde_json::from_str(&model.to_json()).unwrap();
    let [wall, floor] = [&json["wall_loss_db"], &json["floor_loss_db"][0]].map(|it| it.as_f64().unwrap());
    assert!(json["version"] == 3 && (wall - 8.0).abs() < 0.6 && (floor - 11.0).abs() < 0.8, "{wall} {floor}");

    let survey = house.log(&later);
    let located = locate(&survey, &model, &Settings::default());
    assert_eq!(
        locate(&survey, &Model::from_json(model.to_json()).unwrap(), &Settings::default()).rows,
        located.rows
    );
    assert_eq!(located.warnings, []);
    let scores = survey.score_places(&located);
    let names: Vec<_> =
        scores.iter().map(|score| (score.name, score.floor.as_deref(), score.fixes)).take(4).collect();
    assert_eq!(
        names,
        [
            ("located", None, 200),
            ("located", Some("1"), 100),
            ("located", Some("2"), 100),
            ("strongest-anchor", None, 200)
        ]
    );
    let right = share_right(&rooms(&survey, &located), &later);
    assert!(scores[0].right_floors == Some(1.0) && scores[0].right_rooms == Some(right), "{scores:?}");
    assert!(right > 0.95 && scores[3].right_rooms < Some(right), "{scores:?}");
}

#[test]
fn walls_that_cost_nothing_do_no_harm() {
    let rmse = |has_plan: bool| {
        let mut house = House::new(1, 11);
        (house.losses_db, house.has_plan) = ([0.0; 6], has_plan);
        let (known, later) = (house.scatter(100), house.scatter(300));
        let (model, survey) = (house.log(&known).calibrate(0.0).unwrap(), house.log(&later));
        survey.score(&locate(&survey, &model, &Settings::default())).unwrap().rmse_m
    };
    assert!(rmse(true) < 1.02 * rmse(false), "{} and {}", rmse(true), rmse(false));
}

#[test]
fn a_model_that_was_calibrated_without_floors_does_not_use_them() {
    let model =
        r#"{"version": 2, "path_loss": {"p0_dbm": -50, "eta": 2.5}, "sigma_p": 7, "offsets_db": {"A00": 0}}"#;
    let mut house = House::new(2, 12);
    house.has_plan = false;
    let spots = house.scatter(5);
    let survey = house.log(&spots);
    let located = locate(&survey, &Model::from_json(model).unwrap(), &Settings::default());
    assert!(located.warnings.iter().any(|note| note.kind() == "floors-not-used"));
    assert!(located.rows.iter().all(|row| survey.floor_of(row).is_none() && row.location.position.is_some()));
}

#[test]
fn the_floor_and_the_room_end_each_row() {
    let survey = House::new(2, 13).log(&walk(1, &[[9.0, 2.0]], 3));
    let written = |format| {
        let mut bytes = Vec::new();
        survey.write(&track(&survey, false), format, &mut bytes).unwrap();
        String::from_utf8(bytes).unwrap()
    };
    let header = written(Format::Csv).lines().next().unwrap().to_owned();
    assert!(header.ends_with("blocked_anchor,floor,floor_probability,room,room_probability"), "{header}");
    let first: serde_json::Value =
        serde_json::from_str(written(Format::JsonLines).lines().next().unwrap()).unwrap();
    assert_eq!([&first["floor"], &first["room"]], ["2", "south-east"]);
    let collection: serde_json::Value = serde_json::from_str(&written(Format::GeoJson)).unwrap();
    assert_eq!(collection["features"][0]["properties"], first);
}

#[test]
fn heights_may_be_above_each_floor_or_above_the_lowest() {
    let positions_with = |heights, node_z| {
        let (mut house, mut settings) = (House::new(2, 14), true_losses());
        (house.heights, settings.node_z) = (Some(heights), Some(node_z));
        let spots = house.scatter(10);
        positions(&locate(&house.log(&spots), &true_model(), &settings))
    };
    let above_each = positions_with([2.5, 2.5], 1.0);
    assert_eq!(positions_with([2.5, 5.5], 1.0), above_each);
    assert_eq!(positions_with([2.5, 5.5], 4.0), above_each);
    assert_ne!(positions_with([2.5, 1.0], 1.0), above_each);
}

#[test]
fn version_3_of_the_model_file_opens_whole() {
    let text = include_str!("../fixtures/model-v3.json");
    let model = Model::from_json(text).unwrap();
    let [stored, written] =
        [text, &model.to_json()].map(|it| serde_json::from_str::<serde_json::Value>(it).unwrap());
    for field in ["version", "integrator", "corrects_drift", "wall_loss_db", "floor_loss_db", "map_floors"] {
        assert_eq!(stored[field], written[field], "{field}");
    }
    let spots = walk(1, &[[9.0, 2.0]], 5);
    let survey = House::new(2, 15).log(&spots);
    let renamed = Model::from_json(text.replace("\"2\"]", "\"attic\"]")).unwrap();
    assert!(
        locate(&survey, &renamed, &Settings::default())
            .warnings
            .iter()
            .any(|it| it.kind() == "unknown-map-floor")
    );
    let located = locate(&survey, &model, &Settings::default());
    assert_eq!(
        (floors(&survey, &located), share_right(&rooms(&survey, &located), &spots)),
        (vec![1; 5], 1.0)
    );
}
