//! What the site and the tables' floors and rooms become, which only the crate can see.

use super::{Kind, ReadOptions, Reader, Survey};
use crate::model::Point;
use crate::site::building::Wall;

const FIXTURE: &str = include_str!("../../tests/fixtures/site-v1.geojson");
const ANCHORS: &str = "anchor,x,y\nA1,0,0\nA2,9,0\nA3,0,9\n";
const READINGS: &str = "fix,anchor,rssi\na,A1,-60\nb,A1,-60\nc,A2,-60\nd,A3,-60\n";

fn read(site: Option<&str>, tables: &[(Kind, &str)]) -> Survey {
    let mut reader = Reader::new();
    site.into_iter().for_each(|site| reader.add_site("site", site).unwrap());
    for &(kind, text) in tables {
        reader.add(kind.name(), text, Some(kind)).unwrap();
    }
    reader.read(&ReadOptions::default(), &|_| ()).unwrap()
}

/// The walls of a site with these types of geometry and their coordinates.
fn walls_of(shapes: &[(&str, String)]) -> Vec<Wall> {
    let feature = |(shape, coordinates): &(&str, String)| {
        format!(r#"{{"type": "Feature", "geometry": {{"type": "{shape}", "coordinates": {coordinates}}}}}"#)
    };
    let features = shapes.iter().map(feature).collect::<Vec<_>>().join(",");
    let site = format!(r#"{{"type": "FeatureCollection", "units": "metres", "features": [{features}]}}"#);
    read(Some(&site), &[(Kind::Anchors, ANCHORS), (Kind::Readings, READINGS)]).site.building.walls.clone()
}

fn crossings(walls: &[Wall], [from, to]: [Point; 2]) -> usize {
    let side = |[a, b]: [Point; 2], point| a.to(b).cross(a.to(point)) > 0.0;
    let parts = |line, [a, b]: [Point; 2]| side(line, a) != side(line, b);
    walls.iter().filter(|wall| parts(wall.ends, [from, to]) && parts([from, to], wall.ends)).count()
}

fn storeys(survey: &Survey) -> Vec<(&str, f64)> {
    survey.site.building.storeys.iter().map(|storey| (storey.name.as_str(), storey.elevation_m)).collect()
}

fn anchor_storeys(survey: &Survey) -> Vec<usize> {
    survey.stations().iter().map(|station| station.storey).collect()
}

fn truths(survey: &Survey) -> Vec<(Option<usize>, Option<&str>)> {
    let name = |room: usize| survey.site.building.rooms[room].name.as_str();
    survey.fixes().iter().map(|fix| (fix.true_storey, fix.true_room.map(name))).collect()
}

#[test]
fn version_1_of_the_site_file_gives_its_building() {
    let survey = read(Some(FIXTURE), &[(Kind::Readings, READINGS)]);
    let building = &survey.site.building;
    assert_eq!(survey.warnings().count(), 0);
    assert_eq!(storeys(&survey), [("Ground", 0.0), ("Upstairs", 4.5)]);
    assert_eq!(anchor_storeys(&survey), [0, 0, 1]);
    assert_eq!((survey.stations()[0].sigma_a, survey.stations()[2].z), (Some(0.5), Some(1.0)));
    let room =
        |storey, x| building.room_at(storey, Point::new(x, 10.0)).map(|it| building.rooms[it].name.as_str());
    assert_eq!(
        [room(0, 5.0), room(0, 25.0), room(1, 5.0), room(1, 25.0)],
        [Some("workshop"), Some("store"), Some("loft"), None]
    );
    let count = |storey, is_solid, loss_db| {
        building
            .walls
            .iter()
            .filter(|it| (it.storey, it.is_solid, it.loss_db) == (storey, is_solid, loss_db))
            .count()
    };
    assert_eq!([count(0, true, Some(8.0)), count(0, true, None), count(1, false, None)], [2, 4, 8]);
    assert_eq!(building.walls.len(), 14);
    assert!(
        matches!(building.stairs[..], [stair] if stair.storey == 0 && stair.bounds.contains(Point::new(2.5, 20.5)))
    );
}

#[test]
fn an_edge_that_rooms_share_is_one_wall_at_any_angle_and_gap() {
    for (degrees, gap) in [(0.0, 0.0), (0.0, 0.3), (33.0, 0.0), (33.0, 0.2), (90.0, -0.1)] {
        let (sin, cos) = f64::sin_cos(f64::to_radians(degrees));
        let turned = |x: f64, y: f64| Point::new(x * cos - y * sin, x * sin + y * cos);
        let room = |left: f64, bottom: f64, right: f64, top: f64| {
            let corners =
                [(left, bottom), (right, bottom), (right, top), (left, top)].map(|(x, y)| turned(x, y));
            ("Polygon", format!("[{:?}]", corners.map(|corner| [corner.x, corner.y])))
        };
        // The second room shares a part of the first one's edge, and reaches past it.
        let walls = walls_of(&[room(0.0, 0.0, 4.0, 6.0), room(4.0 + gap, 3.0, 8.0, 8.0)]);
        for y in [1.0, 3.5, 5.5, 7.0] {
            assert_eq!(crossings(&walls, [turned(2.0, y), turned(6.0, y)]), 1, "{degrees}°, {gap} m, {y}");
        }
        assert!(walls.iter().all(|wall| !wall.is_solid));
    }
}

#[test]
fn walls_that_are_drawn_twice_are_one_and_leave_no_gap() {
    let line = |text: &str| ("LineString", text.to_owned());
    let walls = walls_of(&[
        line("[[4, -2], [4, 8]]"),
        line("[[4, 8], [4, -2]]"),
        line("[[4.3, 0], [8, 0], [8, 6], [4.3, 6], [4.3, 0]]"),
        line("[[2, 0], [2, 6]]"),
    ]);
    assert_eq!(crossings(&walls, [Point::new(3.0, 3.0), Point::new(6.0, 3.0)]), 1);
    assert_eq!(crossings(&walls, [Point::new(1.0, 3.0), Point::new(6.0, 3.0)]), 2);
    assert_eq!(crossings(&walls, [Point::new(4.1, 3.0), Point::new(4.1, 7.0)]), 1);
}

#[test]
fn floors_are_ordered_from_the_lowest_and_keep_their_spelling() {
    for (given, ordered) in [
        (["10", "-1", "2"], ["-1", "2", "10"]),
        (["First floor", "Basement", "Ground"], ["Basement", "Ground", "First floor"]),
        (["L1", "B1", "B2"], ["B2", "B1", "L1"]),
        (["attic", "upstairs", "downstairs"], ["downstairs", "upstairs", "attic"]),
        (["floor-2", "3rd", "floor-1"], ["floor-1", "floor-2", "3rd"]),
        (["red", "B", "A"], ["red", "B", "A"]),
    ] {
        let [a, b, c] = given;
        let anchors = format!("anchor,x,y,floor\nA1,0,0,{a}\nA2,9,0,{b}\nA3,0,9,{c}\n");
        let survey = read(None, &[(Kind::Anchors, &anchors), (Kind::Readings, READINGS)]);
        assert_eq!(storeys(&survey), [(ordered[0], 0.0), (ordered[1], 3.0), (ordered[2], 6.0)]);
        assert_eq!(anchor_storeys(&survey).into_iter().map(|it| ordered[it]).collect::<Vec<_>>(), given);
    }
}

#[test]
fn the_truth_gets_its_floor_and_room_from_names_or_positions() {
    let truth = "fix,x,y,floor,room\na,5,5,Ground,\nb,14.9,5,Ground,Store\nc,5,5,,loft\nd,25,10,Upstairs,\n";
    let survey = read(Some(FIXTURE), &[(Kind::Readings, READINGS), (Kind::Truth, truth)]);
    assert_eq!(
        truths(&survey),
        [(Some(0), Some("workshop")), (Some(0), Some("store")), (Some(1), Some("loft")), (Some(1), None)]
    );
    assert_eq!(survey.warnings().count(), 0);
}

#[test]
fn floors_among_the_readings_go_with_their_positions() {
    let both = "fix,anchor,rssi,anchor_x,anchor_y,anchor_floor,x,y,floor\n\
                a,A1,-60,0,0,2,1,1,1\na,A2,-60,9,0,1,1,1,1\nb,A1,-60,0,0,2,3,3,2\nb,A2,-60,9,0,1,3,3,2\n";
    let survey = read(None, &[(Kind::Readings, both)]);
    assert_eq!(
        (anchor_storeys(&survey), truths(&survey)),
        (vec![1, 0], vec![(Some(0), None), (Some(1), None)])
    );

    let bare = "fix,anchor,rssi,x,y,floor\na,A1,-60,0,0,2\na,A2,-60,9,0,1\nb,A1,-60,0,0,2\nb,A2,-60,9,0,1\n";
    assert_eq!(anchor_storeys(&read(None, &[(Kind::Readings, bare)])), [1, 0]);

    let wide = "A1,A2,A3,x,y,FLOOR\n-60,-70,-80,5,5,Ground\n-80,-70,-60,5,6,Upstairs\n";
    let survey = read(Some(FIXTURE), &[(Kind::Readings, wide)]);
    assert_eq!(truths(&survey), [(Some(0), Some("workshop")), (Some(1), Some("loft"))]);
}

#[test]
#[cfg(feature = "formats")]
fn espresense_floors_are_stacked_by_their_bounds() {
    let config = "floors:
  - {id: a, name: Bedrooms, bounds: [[0, 0, 2.6], [9, 9, 5]]}
  - {id: b, name: Living, bounds: [[0, 0, 0], [9, 9, 2.6]], rooms: [{name: Den, points: [[0, 0], [9, 0], [9, 9]]}]}
nodes:
  - {name: One, id: A1, point: [0, 0, 3.4], floors: &both [b, a]}
  - {name: Two, id: A2, point: [9, 0, 1], floors: *both}
  - {name: Three, id: A3, point: [0, 9, 2.7], floors: [b]}
";
    let survey = read(Some(config), &[(Kind::Readings, READINGS), (Kind::Truth, "fix,x,y,floor\na,8,1,b\n")]);
    assert_eq!(storeys(&survey), [("Living", 0.0), ("Bedrooms", 2.6)]);
    assert_eq!((anchor_storeys(&survey), survey.stations()[0].z), (vec![1, 0, 0], Some(3.4)));
    assert_eq!((truths(&survey)[0], survey.warnings().count()), ((Some(0), Some("Den")), 0));
}
