//! Scale, heights, bad positions, standing still and what the user already knows.

use crate::site::*;
use rssi_locate::Point;
use rssi_locate::survey::{FindSettings, Status};

const TRUTH: Point = Point::new(230.0, 90.0);

fn walks(site: Site, count: usize) -> Vec<Vec<Packet>> {
    let luck = &mut Luck::new(2);
    (0..count).map(|_| site.walk(&lanes(), TRUTH, luck)).collect()
}

#[test]
fn a_room_and_a_valley_are_treated_alike() {
    let walk = walks(PARK, 1).remove(0);
    let scaled = |scale: f64, gain_db: f64| {
        let packet = |it: &Packet| Packet {
            at: Point::new(5e5 + scale * it.at.x, 4e6 + scale * it.at.y),
            sigma_a: Some(3.0 * scale),
            rssi: it.rssi + gain_db,
            ..*it
        };
        let location = find(&[walk.iter().map(packet).collect()])[0];
        let at = location.position.unwrap();
        (Point::new((at.x - 5e5) / scale, (at.y - 4e6) / scale), size(&location) / scale)
    };
    let (usual, usual_size) = scaled(1.0, 0.0);
    for (at, size) in [scaled(0.025, 40.0), scaled(50.0, -25.0)] {
        assert!(at.distance(usual) < 0.2 * usual_size, "{at:?} against {usual:?}");
        assert!((0.75..1.33).contains(&(size / usual_size)), "{size} against {usual_size}");
    }
}

#[test]
fn standing_still_adds_no_certainty() {
    let (plain, luck) = (walks(PARK, 8), &mut Luck::new(3));
    let with_rest = |walk: &Vec<Packet>| {
        let stop = walk[19];
        let jittered = |_| Packet {
            at: Point::new(stop.at.x + luck.normal(2.0), stop.at.y + luck.normal(2.0)),
            rssi: stop.rssi + luck.normal(1.0),
            ..stop
        };
        walk.iter().copied().chain((0..2000).map(jittered)).collect()
    };
    let (before, after) = (find(&plain), find(&plain.iter().map(with_rest).collect::<Vec<_>>()));
    let ratio = mean(before.iter().zip(&after).map(|(before, after)| size(after) / size(before)));
    assert!((0.85..1.25).contains(&ratio), "{ratio}");
    assert!(after.iter().filter(|location| holds(location, TRUTH)).count() >= 7);
}

#[test]
fn a_drone_s_heights_count() {
    let luck = &mut Luck::new(4);
    let route = legs(&[[0., 0.], [200., 0.], [200., 70.], [0., 70.], [0., 140.], [200., 140.]], 12.0);
    // The flight climbs eastwards, which without heights looks like a transmitter farther west.
    let (height, truth) = (|at: Point| Some(20.0 + 0.6 * at.x), Point::new(140.0, 50.0));
    let flights: Vec<_> =
        (0..6).map(|_| Site { eta: 2.0, ..OPEN_FIELD }.fly(&route, &height, truth, luck)).collect();
    let with_heights = |change: fn(f64) -> Option<f64>, node_z| {
        let packet = |it: &Packet| Packet { z: it.z.and_then(change), ..*it };
        let flights: Vec<Vec<_>> = flights.iter().map(|flight| flight.iter().map(packet).collect()).collect();
        let rows = find_with(&flights, |settings| settings.node_z = node_z);
        mean(rows.iter().map(|row| error(&row.location, truth)))
    };
    let flat = with_heights(|_| None, None);
    let (over_take_off, over_sea) =
        (with_heights(Some, None), with_heights(|z| Some(z + 1400.0), Some(1400.0)));
    assert!(over_sea < 0.5 * flat && over_take_off < 0.75 * flat, "{over_sea}, {over_take_off} and {flat}");
}

#[test]
fn a_null_under_the_antenna_does_not_push_the_position_aside() {
    let mut walks = walks(OPEN_FIELD, 6);
    let (truth, luck) = (Point::new(200.0, 150.0), &mut Luck::new(5));
    for walk in &mut walks {
        // A dipole on a 30 m mast, right over the route.
        *walk = OPEN_FIELD.fly(&lanes(), &|_| Some(30.0), truth, luck);
        for packet in walk {
            let across = packet.at.distance(truth);
            packet.rssi += 20.0 * (across / across.hypot(30.0)).max(0.1).log10();
            packet.z = None;
        }
    }
    let found = find(&walks);
    assert!(found.iter().all(|location| holds(location, truth)));
    assert!(mean(found.iter().map(|location| error(location, truth))) < 15.0);
}

#[test]
fn a_stated_error_widens_the_ellipse() {
    let walks = walks(OPEN_FIELD, 4);
    let size_with = |sigma_a| {
        mean(
            find_with(&walks, |settings| settings.sigma_a = Some(sigma_a))
                .iter()
                .map(|row| size(&row.location)),
        )
    };
    let (exact, rough) = (size_with(1.0), size_with(25.0));
    assert!(rough > 1.3 * exact, "{rough} against {exact}");
}

#[test]
fn vague_positions_are_left_out_with_a_warning() {
    let mut walk = walks(OPEN_FIELD, 1).remove(0);
    walk.iter_mut().for_each(|packet| packet.sigma_a = Some(3.0));
    for packet in &mut walk[15..25] {
        (packet.at, packet.sigma_a) = (Point::new(packet.at.x - 200.0, 260.0), Some(250.0));
    }
    let located = survey(&[walk.clone()]).find(&FindSettings::default(), &|_| ()).unwrap();
    let location = located.rows[0].location;
    assert_eq!(location.anchors_used, walk.len() - 10);
    assert_eq!(located.warnings.iter().map(|it| it.kind()).collect::<Vec<_>>(), ["vague-positions"]);
    assert!(error(&location, TRUTH) < 25.0);
}

#[test]
fn one_wild_position_changes_little() {
    let mut walk = walks(OPEN_FIELD, 1).remove(0);
    let strongest = *walk.iter().max_by(|a, b| a.rssi.total_cmp(&b.rssi)).unwrap();
    for rssi in [strongest.rssi - 15.0, strongest.rssi + 1.0] {
        walk.push(Packet { at: Point::new(30_000.0, -9000.0), rssi, ..strongest });
        let location = find(&[walk.clone()])[0];
        assert_eq!(location.status, Status::Ok);
        assert!(error(&location, TRUTH) < 25.0 && size(&location) < 80.0, "{location:?}");
        walk.pop();
    }
}

#[test]
fn the_path_loss_is_fitted() {
    for eta in [2.0, 3.8] {
        let rows = find_with(&walks(Site { eta, ..OPEN_FIELD }, 4), |_| ());
        let fits = || rows.iter().map(|row| row.path_loss.unwrap());
        let fitted_eta = mean(fits().map(|fit| (fit.rssi_at(1.0) - fit.rssi_at(10.0)) / 10.0));
        assert!((fitted_eta - eta).abs() < 0.5, "{fitted_eta} for {eta}");
        let at_200_m = mean(fits().map(|fit| fit.rssi_at(200.0)));
        assert!((at_200_m - (PARK.p0_dbm - 10.0 * eta * 200_f64.log10())).abs() < 2.0, "{at_200_m}");
    }
}

#[test]
fn a_known_power_and_exponent_are_kept_and_help() {
    let (route, truth, luck) = (lanes(), Point::new(560.0, 200.0), &mut Luck::new(6));
    let walks: Vec<_> = (0..6).map(|_| PARK.walk(&route, truth, luck)).collect();
    let known =
        find_with(&walks, |settings| (settings.p0_dbm, settings.eta) = (Some(PARK.p0_dbm), Some(PARK.eta)));
    for fit in known.iter().filter_map(|row| row.path_loss) {
        assert_eq!((fit.rssi_at(1.0), fit.rssi_at(10.0)), (-30.0, -58.0));
    }
    let (with, without) =
        (mean(known.iter().map(|row| size(&row.location))), mean(find(&walks).iter().map(size)));
    assert!(with < 0.9 * without, "{with} against {without}");
    assert!(known.iter().filter(|row| row.path_loss.is_some() && holds(&row.location, truth)).count() >= 5);
}

#[test]
fn a_setting_out_of_range_is_refused_by_name() {
    let mut settings = FindSettings::default();
    settings.eta = Some(f64::NAN);
    let refusal = survey(&walks(PARK, 1)).find(&settings, &|_| ()).unwrap_err();
    assert_eq!(refusal.to_string(), "eta must be from 0.5 to 10");
}

#[test]
fn extreme_walks_give_finite_numbers() {
    let luck = &mut Luck::new(7);
    for case in 0..48 {
        let (scale, spread_db) = (10_f64.powf(luck.between(-3.0, 6.5)), [0.0, 3.0, 100.0][case % 3]);
        let packet = |_| Packet {
            at: Point::new(luck.normal(scale), luck.normal(scale * [1.0, 0.0][case / 3 % 2])),
            z: (case % 5 < 2).then(|| luck.normal(1000.0)),
            sigma_a: (case % 7 < 3).then_some(0.0),
            rssi: -100.0 + luck.between(-1.0, 0.99) * spread_db,
        };
        let walk = (0..3 + case / 4).map(packet).collect();
        let row = find_with(&[walk], |settings| {
            settings.p0_dbm = [None, Some(300.0), Some(-300.0), None][case % 4];
            settings.eta = [None, None, Some(0.5), Some(10.0), None][case % 5];
            settings.node_z = (case % 11 == 0).then_some(1e8);
        })[0];
        let text = format!("{row:?}");
        assert!(!text.contains("NaN") && !text.contains("inf"), "case {case}: {text}");
    }
}
