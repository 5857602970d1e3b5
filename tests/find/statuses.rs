//! When there is no single answer, and the outline of the 95 % region.

use crate::site::*;
use rssi_locate::Point;
use rssi_locate::survey::{FindSettings, Status};

/// Whether a ray from `point` crosses the outline an odd number of times.
fn encloses(outline: &[[Point; 2]], point: Point) -> bool {
    let is_crossed = |[a, b]: &&[Point; 2]| {
        (a.y > point.y) != (b.y > point.y) && a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y) > point.x
    };
    outline.iter().filter(is_crossed).count() % 2 == 1
}

#[test]
fn a_straight_road_gives_both_mirror_images() {
    let (road, luck) = (legs(&[[0., 0.], [480., 360.]], 8.0), &mut Luck::new(1));
    let (truth, image) = (Point::new(180.0, 260.0), Point::new(300.0, 100.0));
    let walks: Vec<_> = (0..6).map(|_| OPEN_FIELD.walk(&road, truth, luck)).collect();
    for location in find(&walks) {
        assert_eq!(location.status, Status::MirrorAmbiguity);
        let places = [location.position.unwrap(), location.mirror.unwrap()];
        for side in [truth, image] {
            assert!(places.iter().any(|place| place.distance(side) < 45.0), "{places:?}");
            assert!(holds(&location, side));
        }
    }
}

#[test]
fn a_slight_bend_still_gives_both_and_coming_back_past_it_gives_one() {
    let (truth, luck) = (Point::new(300.0, 90.0), &mut Luck::new(2));
    let site = Site { shadowing_db: 2.0, ..PARK };
    let mut found = |corners: &[[f64; 2]]| {
        find(&(0..8).map(|_| site.walk(&legs(corners, 8.0), truth, luck)).collect::<Vec<_>>())
    };
    let bent = found(&[[0., -20.], [150., 0.], [450., 0.], [600., -20.]]);
    assert!(bent.iter().all(|location| holds(location, truth)));
    assert!(bent.iter().filter(|location| location.status == Status::MirrorAmbiguity).count() >= 4);
    for location in found(&[[0., 0.], [500., 0.], [500., 200.], [100., 200.]]) {
        assert!(location.status == Status::Ok && error(&location, truth) < 50.0, "{location:?}");
    }
}

#[test]
fn noise_gets_no_confident_position() {
    let luck = &mut Luck::new(3);
    let noise = |spread_db: f64| {
        let packet = |at| Packet { at, z: None, sigma_a: None, rssi: -95.0 + luck.normal(spread_db) };
        lanes().into_iter().map(packet).collect()
    };
    let walks = [0.0, 0.5, 1.0, 2.0, 4.0, 8.0].map(noise);
    let located = survey(&walks).find(&FindSettings::default(), &|_| ()).unwrap();
    for row in &located.rows {
        assert_eq!((row.location.status, row.path_loss), (Status::NoSignal, None));
        assert!(row.location.ellipse.is_none_or(|ellipse| ellipse.minor_m > 500.0));
    }
    assert_eq!(located.warnings[0].kind(), "no-signal");
}

#[test]
fn shadowing_alone_seldom_passes_for_a_transmitter() {
    let (site, luck) = (Site { p0_dbm: 30.0, ..PARK }, &mut Luck::new(4));
    let walks: Vec<_> = (0..20).map(|_| site.walk(&lanes(), Point::new(20_000.0, 0.0), luck)).collect();
    let refused = find(&walks).iter().filter(|location| location.status == Status::NoSignal).count();
    println!("{refused} of {} are no-signal", walks.len());
    assert!(refused >= 18);
}

#[test]
fn one_or_two_places_give_no_position() {
    let (here, there, luck) = (Point::new(0.0, 0.0), Point::new(90.0, 0.0), &mut Luck::new(5));
    let exact = Site { gps_m: 0.0, ..PARK };
    let truth = Point::new(60.0, 70.0);
    let walks =
        [&[here][..], &[here; 50], &[here, there].repeat(30)].map(|route| exact.walk(route, truth, luck));
    for location in find(&walks) {
        assert_eq!((location.status, location.position), (Status::TooFewAnchors, None));
    }
}

#[test]
fn the_wander_of_gps_is_no_route() {
    let luck = &mut Luck::new(6);
    let walks = [6, 20, 100, 500]
        .map(|count| PARK.walk(&vec![Point::default(); count], Point::new(200.0, 0.0), luck));
    for sigma_a in [None, Some(3.0)] {
        for row in find_with(&walks, |settings| settings.sigma_a = sigma_a) {
            assert!(matches!(row.location.status, Status::TooFewAnchors | Status::NoSignal), "{row:?}");
        }
    }
}

#[test]
fn the_outline_is_closed_and_goes_round_both_sides_of_a_road() {
    let (road, luck) = (legs(&[[0., 0.], [600., 0.]], 20.0), &mut Luck::new(7));
    let heard = OPEN_FIELD.walk(&road, Point::new(280.0, 90.0), luck);
    let survey = survey(&[heard.clone(), heard[..2].to_vec()]);
    let outline_of = |row| survey.find_outline(row, &FindSettings::default()).unwrap();

    let outline = outline_of(0);
    assert!([90.0, -90.0].iter().all(|&y| encloses(&outline, Point::new(280.0, y))));
    assert!([130.0, 430.0].iter().all(|&x| !encloses(&outline, Point::new(x, 90.0))));
    let ends = outline.as_flattened();
    assert!(ends.iter().all(|end| ends.iter().filter(|other| other.distance(*end) < 1e-9).count() % 2 == 0));
    assert!(outline_of(1).is_empty() && outline_of(2).is_empty());
}
