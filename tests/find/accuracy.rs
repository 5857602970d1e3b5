//! Error and coverage with the transmitter off the route, beside two simple rules.
//! `cargo test --test find accuracy -- --nocapture` prints the table in docs/finding.md.

use crate::site::*;
use rssi_locate::Point;

fn strongest(packets: &[Packet]) -> Point {
    packets.iter().max_by(|a, b| a.rssi.total_cmp(&b.rssi)).unwrap().at
}

fn centroid_by_milliwatts(packets: &[Packet]) -> Point {
    let sum = |value: fn(Point) -> f64| {
        packets.iter().map(|it| value(it.at) * 10_f64.powf(it.rssi / 10.0)).sum::<f64>()
    };
    Point::new(sum(|at| at.x) / sum(|_| 1.0), sum(|at| at.y) / sum(|_| 1.0))
}

/// A route of its own for each trial: lanes, three sides of a square, or a ramble.
fn route(trial: usize, luck: &mut Luck) -> Vec<Point> {
    let (mut at, mut heading) = (Point::default(), 0.0_f64);
    let ramble = |_| {
        heading += luck.normal(0.35);
        at = Point::new(at.x + 10.0 * heading.cos(), at.y + 10.0 * heading.sin());
        at
    };
    match trial % 3 {
        0 => lanes(),
        1 => legs(&[[0., 300.], [0., 0.], [300., 0.], [300., 300.]], 8.0),
        _ => (0..120).map(ramble).collect(),
    }
}

/// Asserts the mean error as a share of the better rule's, and that the ellipses are not far too large.
/// Returns the share inside their ellipses.
fn coverage(
    name: &str,
    trials: usize,
    most_error: f64,
    receiver: impl Fn(&mut Vec<Packet>, &mut Luck),
) -> f64 {
    let luck = &mut Luck::new(1);
    let trial = |index| {
        let route = route(index, luck);
        let site = Site {
            p0_dbm: luck.between(-45.0, -15.0),
            eta: luck.between(2.3, 3.5),
            shadow_length_m: luck.between(15.0, 50.0),
            ..PARK
        };
        let truth = off_the_route(&route, luck);
        let mut packets = site.walk(&route, truth, luck);
        receiver(&mut packets, luck);
        (packets, truth)
    };
    let (walks, truths): (Vec<_>, Vec<_>) = (0..trials).map(trial).unzip();
    let found = find(&walks);

    let mean_error =
        |estimate: &dyn Fn(usize) -> Point| mean((0..trials).map(|it| estimate(it).distance(truths[it])));
    let rules = [strongest, centroid_by_milliwatts].map(|rule| mean_error(&|trial| rule(&walks[trial])));
    // A transmitter that gets no position counts as outside, and as no better than the strongest reading.
    let ours = mean_error(&|trial| found[trial].position.unwrap_or(strongest(&walks[trial])));
    let inside = mean(found.iter().zip(&truths).map(|(location, &truth)| f64::from(holds(location, truth))));
    println!(
        "| {name} | {trials} | {ours:.0} | {:.0} | {:.0} | {:.1} % |",
        rules[0],
        rules[1],
        100.0 * inside
    );
    assert!(ours < most_error * rules[0].min(rules[1]), "{ours} m against {rules:?}");
    // An honest Gaussian's is 0.58. The posterior's long tail, which few truths lie in, makes these lower.
    let reaches = found.iter().zip(&truths).filter_map(|(location, &truth)| reach(location, truth));
    let usual_reach = mean(reaches.map(|reach| reach * reach)).sqrt();
    assert!(usual_reach > 0.25, "{usual_reach}");
    inside
}

fn median_level(packets: &[Packet]) -> f64 {
    let mut levels: Vec<f64> = packets.iter().map(|packet| packet.rssi).collect();
    levels.sort_by(f64::total_cmp);
    levels[levels.len() / 2]
}

#[test]
fn correlated_shadowing() {
    let inside = coverage("Every packet heard", 400, 0.7, |_, _| ());
    assert!((0.90..=0.99).contains(&inside), "{inside}");
}

#[test]
fn half_of_the_readings_at_a_noise_floor() {
    let inside = coverage("The weaker half under a noise floor", 45, 0.8, |packets, luck| {
        let floor = median_level(packets);
        for packet in packets {
            let milliwatts = [packet.rssi, floor + luck.normal(1.0)].map(|level| 10_f64.powf(level / 10.0));
            packet.rssi = 10.0 * (milliwatts[0] + milliwatts[1]).log10();
        }
    });
    assert!(inside >= 0.85, "{inside}");
}

#[test]
fn half_of_the_packets_lost() {
    let inside = coverage("The weaker half lost", 45, 0.9, |packets, _| {
        let sensitivity = median_level(packets);
        packets.retain(|packet| packet.rssi >= sensitivity);
    });
    assert!(inside >= 0.85, "{inside}");
}

#[test]
fn deep_fades() {
    let inside = coverage("A tenth of the packets 20 dB weaker", 45, 0.8, |packets, luck| {
        packets.iter_mut().filter(|_| luck.between(0.0, 1.0) < 0.1).for_each(|packet| packet.rssi -= 20.0);
    });
    assert!(inside >= 0.85, "{inside}");
}
