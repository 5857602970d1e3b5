//! Walks, stops, gaps and jumps.

use crate::site::{GRID, Site, assert_honest, how, rms, straight_walk};
use rssi_locate::Point;
use rssi_locate::survey::{Location, Settings};

fn mean_of_nine(site: &Site) -> f64 {
    let points: Vec<Point> = site.locate().iter().map(|found| found.position.unwrap()).collect();
    let error = |(index, truth): (usize, &Point)| {
        let near = &points[index.saturating_sub(4)..points.len().min(index + 5)];
        let [x, y] = near.iter().fold([0.0; 2], |[x, y], point| [x + point.x, y + point.y]);
        truth.distance(Point::new(x / near.len() as f64, y / near.len() as f64))
    };
    rms(&site.truths.iter().enumerate().map(error).collect::<Vec<_>>())
}

#[test]
fn straight_walks_beat_single_fixes_and_their_moving_mean() {
    let sites: Vec<Site> = (0..6).map(|seed| straight_walk(Site::new(&GRID, seed))).collect();
    let pooled = |figure: &dyn Fn(&Site) -> f64| rms(&sites.iter().map(figure).collect::<Vec<_>>());
    let [smoothed, causal] = [false, true].map(|causal| pooled(&|site| site.rmse(&site.track(causal))));
    let (single, nine) = (pooled(&|site| site.rmse(&site.locate())), pooled(&mean_of_nine));
    assert!(smoothed < 0.9 * nine && causal < 0.75 * single, "{smoothed} {nine} {causal} {single}");
    for causal in [false, true] {
        assert_honest(
            &sites.iter().flat_map(|site| site.reaches(&site.track(causal))).collect::<Vec<_>>(),
            0.88,
        );
    }
}

#[test]
fn a_site_of_another_size_gives_the_same_track() {
    let error = |scale| {
        let mut site = Site::new(&GRID, 1);
        site.scale = scale;
        let site = straight_walk(site);
        site.rmse(&site.track(false)) / scale
    };
    let usual = error(1.0);
    for scale in [1.0 / 16.0, 8.0] {
        assert!((error(scale) / usual - 1.0).abs() < 0.1, "{scale}: {} {usual}", error(scale));
    }
}

#[test]
fn the_speed_is_chosen_and_reported_unless_given() {
    let site = straight_walk(Site::new(&GRID, 2));
    let note = |speed| {
        let mut how = how(false);
        how.speed_m_per_s = speed;
        let located = site.survey().track(&site.model(), &Settings::default(), &how, &|_| ()).unwrap();
        located.warnings.iter().find(|note| note.kind() == "chosen-speed").map(ToString::to_string)
    };
    let chosen = note(None).unwrap();
    assert!(chosen.contains("usually 1 m/s") || chosen.contains("usually 2 m/s"), "{chosen}");
    assert_eq!(note(Some(1.0)), None);
}

#[test]
fn a_tag_that_stands_for_a_day_keeps_an_ellipse_that_holds_it() {
    let mut reaches = Vec::new();
    for seed in 0..10 {
        let mut site = Site::new(&GRID, seed);
        (0..240).for_each(|step| site.hear(360 * step, [31.0, 66.0]));
        let (track, single) = (site.track(seed % 2 == 0), site.locate());
        let size =
            |found: &[Location]| rms(&found.iter().map(|it| it.ellipse.unwrap().major_m).collect::<Vec<_>>());
        assert!(size(&track) > 0.35 * size(&single), "{} {}", size(&track), size(&single));
        assert!(site.rmse(&track) < site.rmse(&single));
        reaches.extend(site.reaches(&track));
    }
    assert_honest(&reaches, 0.85);
}

#[test]
fn a_stop_between_two_walks_is_steadier_than_the_walks() {
    let mut site = Site::new(&GRID, 3);
    for time in 0..500 {
        let walked = f64::from(time.min(40) + time.max(460) - 460);
        site.hear(time, [10.0 + walked, 25.0]);
    }
    let track = site.track(false);
    let steps: Vec<f64> =
        track.windows(2).map(|pair| pair[0].position.unwrap().distance(pair[1].position.unwrap())).collect();
    assert!(
        rms(&steps[100..400]) < 0.2 * rms(&steps[..30]),
        "{} {}",
        rms(&steps[100..400]),
        rms(&steps[..30])
    );
    assert!(site.rmse(&track) < 0.6 * site.rmse(&site.locate()));
}

#[test]
fn a_track_starts_anew_after_a_long_gap() {
    let mut site = Site::new(&GRID, 4);
    (0..60).for_each(|time| site.hear(time, [20.0, 20.0]));
    let before = site.track(false);
    (0..60).for_each(|time| site.hear(20_000 + time, [45.0, 35.0]));

    assert_eq!(site.track(false)[..60], before);
    let (first, alone) = (site.track(true)[60], site.locate()[60]);
    assert!(first.position.unwrap().distance(alone.position.unwrap()) < 1.5, "{first:?} {alone:?}");
}

#[test]
fn a_jump_is_followed_within_three_windows_and_smoothed_to_the_right_one() {
    let mut site = Site::new(&GRID, 5);
    (0..160).for_each(|time| site.hear(time, if time < 80 { [15.0, 20.0] } else { [85.0, 75.0] }));
    let [smoothed, causal] = [false, true].map(|causal| site.errors(&site.track(causal)));
    // The jump is 89 m. Next to it, a window has few others to lean on.
    let limit = |time: usize| if (78..82).contains(&time) { 30.0 } else { 10.0 };
    assert!(smoothed.iter().enumerate().all(|(time, &error)| error < limit(time)), "{smoothed:?}");
    assert!(causal[83..].iter().all(|&error| error < 25.0), "{causal:?}");
}
