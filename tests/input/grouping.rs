//! Choosing a window, and building a survey from numbers.

use crate::common::*;
use rssi_locate::survey::{Grouping, Observation, Position, Remedy, SurveyBuilder, Timestamp};

/// For an hour, each anchor hears the tag every `period` seconds, and never when another does.
fn staggered(period: f64) -> Input {
    let row = |beat: usize| {
        let (anchor, rssi) = HEARD[0][beat % 3];
        format!("T,{},{anchor},{rssi}\n", beat as f64 * period / 3.0)
    };
    with_anchors(format!(
        "tag,time,anchor,rssi\n{}",
        (0..(3.0 * 3600.0 / period) as usize).map(row).collect::<String>()
    ))
}

#[test]
fn the_window_chosen_is_the_shortest_round_one_that_is_enough() {
    for (period, window) in [(0.9, 1.0), (9.0, 10.0), (54.0, 60.0)] {
        assert_eq!(
            staggered(period).grouped(Grouping::ChosenWindow).read().warns(&[]).0.window_s(),
            Some(window)
        );
    }
    assert_eq!(staggered(9.0).read().warning("window-needed").remedy(), Some(Remedy::WindowOf(10.0)));
}

#[test]
fn a_log_whose_times_are_fixes_already_gets_no_window() {
    for log in [log("time", ["0", "4"]), log("fix,time", ["a,0", "b,0"])] {
        assert_eq!(
            with_anchors(log).grouped(Grouping::ChosenWindow).read().locates_both().0.window_s(),
            None
        );
    }
}

#[test]
fn numbers_give_what_a_table_gives() {
    let mut builder = SurveyBuilder::new();
    for (second, heard) in [3.0, 14.0].into_iter().zip(HEARD) {
        for (anchor, rssi) in heard {
            builder
                .observe(Observation::new(anchor, rssi).of_tag("T").at_time(Timestamp::elapsed(second)))
                .unwrap();
        }
    }
    builder.observe(Observation::new("A9", -70.0).of_tag("T").at_time(Timestamp::elapsed(15.0))).unwrap();
    for (id, x, y) in [("A1", 0.0, 0.0), ("A2", 30.0, 0.0), ("A3", 10.0, 25.0)] {
        builder.anchor(id, Position::metres(x, y)).unwrap();
    }
    builder.truth("T", Some(Timestamp::elapsed(12.0)), Position::metres(25.0, 10.0)).unwrap();
    let read = Read(builder.build(Grouping::Window(10.0)).unwrap());
    assert_eq!(
        read.locates_both().has("1 with truth").warns(&[("unknown-anchor", "the survey", 7, 0)]).ids(),
        ["T@0", "T@10"]
    );
}

#[test]
fn numbers_that_cannot_be_used_are_refused() {
    let kind = |error: rssi_locate::survey::SurveyError| error.diagnostic().kind();
    let mut builder = SurveyBuilder::new();
    assert_eq!(builder.observe(Observation::new("A", f64::NAN)).map_err(kind), Err("bad-number"));
    assert_eq!(
        builder.observe(Observation::new("A", -70.0).with_snr(f64::NAN)).map_err(kind),
        Err("bad-number")
    );
    assert_eq!(
        builder.anchor("A", Position::metres(0.0, 0.0).with_sigma_p(-1.0)).map_err(kind),
        Err("bad-number")
    );
    assert_eq!(
        builder.anchor("A", Position::metres(0.0, 0.0).with_sigma_a(-1.0)).map_err(kind),
        Err("bad-number")
    );
    builder.anchor("A", Position::metres(0.0, 0.0)).unwrap();
    builder.anchor("B", Position::degrees(52.0, 4.0)).unwrap();
    assert_eq!(builder.build(Grouping::AsTable).map(drop).map_err(kind), Err("other-coordinates"));
    assert_eq!(SurveyBuilder::new().build(Grouping::Walk).map(drop).map_err(kind), Err("nothing-usable"));
}
