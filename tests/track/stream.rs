//! The live tracker, on a clock that the test sets.

use crate::site::{GRID, Site, straight_walk};
use rssi_locate::PathLoss;
use rssi_locate::survey::{
    Grouping, Kind, Model, Observation, Reader, Settings, StreamOptions, Timestamp, Tracker,
};

fn tracker(site: &Site, grouping: Grouping) -> Tracker {
    let (mut anchors, mut options) = (Reader::new(), StreamOptions::default());
    anchors.add("anchors.csv", site.anchors(), Some(Kind::Anchors)).unwrap();
    options.read.grouping = grouping;
    Tracker::new(&anchors, &site.model(), &Settings::default(), &options).unwrap()
}

fn at(seconds: f64) -> Timestamp {
    Timestamp::utc(1_700_000_000.0 + seconds)
}

#[test]
fn a_stream_gives_the_causal_track() {
    let site = straight_walk(Site::new(&GRID, 1));
    let (mut tracker, mut fixes) = (tracker(&site, Grouping::ChosenWindow), Vec::new());
    for (index, line) in (0..).zip(site.readings.lines()) {
        tracker.push_line(line.as_bytes(), at(f64::from(index) / 9.0 + 0.01)).unwrap();
        fixes.extend(tracker.take_fixes());
    }
    assert!(fixes.len() >= 88);
    fixes.extend(tracker.finish());
    assert_eq!(fixes.iter().map(|fix| fix.row.location).collect::<Vec<_>>(), site.track(true));
}

#[test]
fn a_window_closes_when_its_time_and_the_wait_have_passed() {
    let mut tracker = tracker(&Site::new(&GRID, 0), Grouping::Window(2.0));
    tracker.push(&Observation::new("A0", -60.0).of_tag("T"), at(0.3));
    tracker.tick(at(2.4));
    assert_eq!(tracker.take_fixes(), []);
    tracker.tick(at(2.6));
    assert_eq!(tracker.take_fixes()[0].time, at(0.0));

    tracker.push(&Observation::new("A1", -60.0).of_tag("T").at_time(at(1.0)), at(3.0));
    assert_eq!((tracker.late_packets(), tracker.take_warnings()[0].kind()), (1, "late"));
}

#[test]
fn the_window_is_chosen_from_the_first_seconds() {
    let mut tracker = tracker(&Site::new(&GRID, 0), Grouping::ChosenWindow);
    for packet in 0..45 {
        let anchor = format!("A{}", packet % 9);
        tracker.push(&Observation::new(&anchor, -80.0).of_tag("T"), at(0.2223 * f64::from(packet)));
    }
    let used: Vec<usize> = tracker.finish().iter().map(|fix| fix.row.location.anchors_used).collect();
    assert_eq!(used, [9; 5]);
    assert!(tracker.take_warnings()[0].to_string().contains("a window of 2 s"));
}

#[test]
fn a_clock_that_is_set_back_starts_a_new_track() {
    let mut tracker = tracker(&Site::new(&GRID, 0), Grouping::Window(1.0));
    for (time, anchor) in [(9000.0, "A0"), (9001.0, "A0"), (0.0, "A8")] {
        tracker.push(&Observation::new(anchor, -50.0).of_tag("T").at_time(at(time)), at(0.0));
        tracker.tick(at(5.0));
    }
    let last = tracker.finish().pop().unwrap().row.location.position.unwrap();
    assert!(last.x > 90.0 && last.y > 90.0, "{last:?}");
}

#[test]
fn a_running_tracker_takes_another_model_and_keeps_its_tracks() {
    let site = straight_walk(Site::new(&GRID, 1));
    let steep = Model::new(PathLoss::new(-6.0, 1.0, 4.5).unwrap(), 3.6, 0.0).unwrap();
    // The first half with one model, and the second with the true one.
    let track = |first: &Model| {
        let (mut tracker, mut fixes) = (tracker(&site, Grouping::Window(1.0)), Vec::new());
        tracker.set_model(first).unwrap();
        for (index, line) in site.readings.lines().enumerate() {
            tracker.push_line(line.as_bytes(), at(0.0)).unwrap();
            fixes.extend(tracker.take_fixes());
            if index == 9 * 45 {
                tracker.set_model(&site.model()).unwrap();
            }
        }
        fixes.into_iter().chain(tracker.finish()).map(|fix| fix.row.location).collect::<Vec<_>>()
    };
    let (unchanged, swapped) = (site.track(true), track(&steep));
    assert_eq!(track(&site.model()), unchanged);
    let apart = |index: usize| swapped[index].position.unwrap().distance(unchanged[index].position.unwrap());
    assert!((0..10).map(apart).sum::<f64>() > 5.0 * (80..90).map(apart).sum::<f64>());
}
