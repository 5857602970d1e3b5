//! Few anchors, mirrors, weak tags, disorder and bad models.

use crate::site::{GRID, Site, assert_honest, how, straight_walk};
use rssi_locate::survey::{Model, Settings, Status, Survey};
use rssi_locate::{PathLoss, Point};

#[test]
fn windows_with_one_or_two_anchors_make_a_track() {
    let mut site = Site::new(&GRID, 1);
    for time in 0..400 {
        let anchors = (0..1 + time as usize % 2).map(|extra| (4 * time as usize + extra) % GRID.len());
        site.hear_by(anchors, time, [15.0 + 0.17 * f64::from(time), 30.0]);
    }
    assert!(site.locate().iter().all(|found| found.position.is_none()));
    let track = site.track(false);
    assert!(site.rmse(&track) < 8.0, "{}", site.rmse(&track));
    assert_honest(&site.reaches(&track), 0.9);
    assert!(site.rmse(&site.track(true)) < 16.0, "{}", site.rmse(&site.track(true)));
}

#[test]
fn both_sides_of_a_mirror_are_kept_until_a_reading_decides() {
    const ROAD: [[f64; 2]; 7] =
        [[0., 0.], [25., 0.], [50., 0.], [75., 0.], [100., 0.], [80., 45.], [10., -45.]];
    let mut settings = Settings::default();
    settings.power_shift_db = Some(0.0);
    for side in [-1.0, 1.0] {
        let mut site = Site::new(&ROAD, 2);
        (0..80).for_each(|time| {
            site.hear_by(0..if time < 60 { 5 } else { 7 }, time, [15.0 + 0.8 * f64::from(time), 30.0 * side])
        });
        let [smoothed, causal] = [false, true].map(|causal| site.track_with(&settings, causal));

        for found in &causal[10..60] {
            assert_eq!(found.status, Status::MirrorAmbiguity, "{found:?}");
            assert!(found.position.unwrap().y * found.mirror.unwrap().y < -200.0, "{found:?}");
        }
        for found in causal[65..].iter().chain(&smoothed) {
            assert!(found.status == Status::Ok && found.position.unwrap().y * side > 15.0, "{found:?}");
        }
    }
}

#[test]
fn a_mirror_that_nothing_decides_stays_one() {
    let (mut site, mut settings) =
        (Site::new(&[[0., 0.], [30., 0.], [60., 0.], [90., 0.]], 3), Settings::default());
    settings.padding = Some(50.0);
    (0..1000).for_each(|time| site.hear(time, [45.0 + 30.0 * (f64::from(time) / 50.0).sin(), 28.0]));
    for causal in [false, true] {
        let track = site.track_with(&settings, causal);
        let flagged = track.iter().filter(|found| found.status == Status::MirrorAmbiguity).count();
        assert!(flagged > 900, "{flagged}");
        // The ellipse holds the tag on whichever side it is, and reaches no more than twice as far.
        let mut holds_both = |side: f64| {
            site.truths.iter_mut().for_each(|truth| truth.y = 28.0 * side);
            site.reaches(&track)
        };
        let farther: Vec<f64> =
            holds_both(-1.0).into_iter().zip(holds_both(1.0)).map(|(a, b)| a.max(b)).collect();
        assert_honest(&farther, 0.95);
    }
}

#[test]
fn a_weak_tag_is_tracked_as_well_as_another() {
    let [usual, weak] = [0.0, -12.0].map(|shift| {
        let mut site = Site::new(&GRID, 6);
        site.power_shift_db = shift;
        straight_walk(site)
    });
    for causal in [false, true] {
        let located =
            weak.survey().track(&weak.model(), &Settings::default(), &how(causal), &|_| ()).unwrap();
        assert!((located.rows[89].power_shift_db + 12.0).abs() <= 3.0, "{:?}", located.rows[89]);
        let [usual, weak] =
            [&usual, &weak].map(|site| crate::site::rms(&site.errors(&site.track(causal))[10..]));
        assert!(weak < 1.3 * usual, "{weak} {usual}");
    }
}

#[test]
fn rows_may_be_out_of_order_and_repeated() {
    let mut site = straight_walk(Site::new(&GRID, 7));
    let expected = site.track(false);
    let mut lines: Vec<&str> = site.readings.lines().collect();
    lines.extend_from_within(100..300);
    lines[1..].reverse();
    site.readings = lines.join("\n");

    let (survey, track) = (site.survey(), site.track(false));
    assert_eq!(track.len(), expected.len());
    for (fix, found) in track.iter().enumerate() {
        let expected = expected[survey.time_of(fix).unwrap().seconds() as usize];
        assert!(found.position.unwrap().distance(expected.position.unwrap()) < 0.01);
    }
}

#[test]
fn a_causal_position_does_not_depend_on_what_follows() {
    let mut site = straight_walk(Site::new(&GRID, 8));
    let before = site.track(true);
    site.power_shift_db = -20.0;
    (90..400).for_each(|time| site.hear(time, [90.0, 10.0]));
    assert_eq!(site.track(true)[..90], before);
}

#[test]
fn a_tag_far_outside_the_box_is_not_ok() {
    let (mut site, mut settings) = (Site::new(&GRID, 9), Settings::default());
    settings.power_shift_db = Some(0.0);
    (0..40).for_each(|time| site.hear(time, [190.0, 60.0]));
    for causal in [false, true] {
        let track = site.track_with(&settings, causal);
        assert!(track.iter().all(|found| found.status != Status::Ok), "{track:?}");
    }
}

#[test]
fn extreme_models_speeds_and_layouts_give_finite_numbers() {
    let readings = "tag,time,A,B,C\nT,0,-50,-60,-70\nT,0.001,-120,-20,\nT,1,,,\nT,2,-55,,\nT,9e8,-1,-1,-1\nU,5,-90,-70,-3\n";
    for anchors in ["A,0,0\nB,30,0\nC,0,40", "A,0,0\nB,0.01,0\nC,0.02,0", "A,0,0\nB,9e5,0\nC,0,1"] {
        let survey = Survey::from_tables(format!("anchor,x,y\n{anchors}\n"), readings, None).unwrap();
        for (sigma_p, speed, causal) in
            [(0.0, None, false), (0.0, Some(0.0), true), (30.0, Some(1000.0), false), (3.0, Some(0.0), false)]
        {
            let (model, mut how) =
                (Model::new(PathLoss::new(-40.0, 1.0, 2.0).unwrap(), sigma_p, 0.0).unwrap(), how(causal));
            how.speed_m_per_s = speed;
            for row in survey.track(&model, &Settings::default(), &how, &|_| ()).unwrap().rows {
                let size = row
                    .location
                    .position
                    .zip(row.location.ellipse)
                    .map(|(at, ellipse)| at.distance(Point::default()) + ellipse.major_m);
                assert_eq!(
                    size.is_some_and(f64::is_finite),
                    row.location.anchors_used > 0,
                    "{anchors} {how:?} {row:?}"
                );
            }
        }
    }
}

#[test]
fn fixes_with_no_times_are_refused() {
    let site = Site::new(&GRID, 0);
    let survey = Survey::from_tables(site.anchors(), "fix,A0,A1,A3\nnear,-60,-70,-70\n", None).unwrap();
    let error = survey.track(&site.model(), &Settings::default(), &how(false), &|_| ()).unwrap_err();
    assert_eq!(error.diagnostic().kind(), "no-times");
}
