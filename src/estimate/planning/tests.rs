use super::{AREA_POINTS, Coverage, Goal, Layout, NewAnchors};
use crate::estimate::Grid;
use crate::{Anchor, Bound, PathLoss, Point, Rect};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

const FIELD: Rect = Rect { min: Point::new(0.0, 0.0), max: Point::new(40.0, 30.0) };

/// A suggestion in this field is rounded to 2 cm on each axis.
const ROUNDING_M: f64 = 0.015;

fn new_in(area: Rect, sigma_a: f64, sigma_p: f64) -> NewAnchors {
    NewAnchors { area, sigma_a, sigma_p }
}

fn anchor(x: f64, y: f64, sigma_a: f64, sigma_p: f64) -> Anchor {
    Anchor::new(Point::new(x, y), sigma_a, sigma_p).unwrap()
}

fn scattered(seed: u64, count: usize) -> Vec<Anchor> {
    let mut luck = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut up_to = |most: f64| most * luck.random::<f64>();
    (0..count).map(|_| anchor(up_to(40.0), up_to(30.0), up_to(4.0), up_to(5.0))).collect()
}

fn on_a_line() -> [Anchor; 3] {
    [5.0, 18.0, 33.0].map(|x| anchor(x, 15.0, 1.0, 2.0))
}

fn layout(anchors: &[Anchor]) -> Layout<'_> {
    Layout { anchors, path_loss: PathLoss::default() }
}

fn bound(node: Point, anchors: &[Anchor]) -> f64 {
    Bound::new(node, anchors, PathLoss::default()).rmse().unwrap_or(f64::INFINITY)
}

fn is_close(a: f64, b: f64, share: f64) -> bool {
    a == b || (a / b - 1.0).abs() <= share
}

/// The root of the mean squared bound over `nodes`, with `added` among the anchors.
fn bound_with(nodes: &[Point], anchors: &[Anchor], added: Option<Anchor>) -> f64 {
    let anchors: Vec<_> = anchors.iter().copied().chain(added).collect();
    (nodes.iter().map(|&node| bound(node, &anchors).powi(2)).sum::<f64>() / nodes.len() as f64).sqrt()
}

fn lattice(columns: u32, rows: u32) -> impl Iterator<Item = Point> {
    let at = move |column, row| {
        FIELD.lerp(f64::from(column) / f64::from(columns), f64::from(row) / f64::from(rows))
    };
    (0..=columns).flat_map(move |column| (0..=rows).map(move |row| at(column, row)))
}

#[test]
fn the_map_is_the_bound_at_each_pixel_even_with_exact_anchors_and_on_top_of_one() {
    let grid = Grid { view: FIELD, columns: 20, rows: 15 };
    assert_eq!(grid.centre(0, 0), Point::new(1.0, 29.0));
    let exact = [anchor(1.0, 29.0, 0.0, 0.0), anchor(30.0, 2.0, 1e-7, 0.0), anchor(9.0, 4.0, 5.0, 9.0)];
    for anchors in [&scattered(1, 6)[..], &scattered(2, 256), &exact, &on_a_line(), &[]] {
        for (rmse, node) in layout(anchors).accuracy_map(grid).into_iter().zip(grid.centres()) {
            assert!(is_close(rmse.into(), bound(node, anchors), 1e-6), "{rmse} at {node:?}");
        }
    }
}

#[test]
fn the_map_is_unbounded_just_on_the_line_of_the_anchors() {
    let map = layout(&on_a_line()).accuracy_map(Grid { view: FIELD, columns: 8, rows: 5 });
    for (index, rmse) in map.into_iter().enumerate() {
        assert_eq!(rmse.is_infinite(), index / 8 == 2);
    }
}

#[test]
fn the_share_within_a_target_is_that_of_the_known_region() {
    // With σ_p = 0 two anchors give σ_a √2 / sin θ, and θ is 45° to 135° on two discs less their lens.
    let pair = [anchor(15.0, 15.0, 1.0, 0.0), anchor(25.0, 15.0, 1.0, 0.0)];
    let expected = (50.0 * std::f64::consts::PI + 100.0) / 1200.0;
    assert!((layout(&pair).share_within(FIELD, 2.0) - expected).abs() < 0.003);
    assert_eq!(layout(&pair).share_within(FIELD, 1.4), 0.0);
    assert_eq!(layout(&scattered(3, 6)).share_within(Rect::at(FIELD.centre()), 1e3), 1.0);
}

#[test]
fn effects_are_those_of_changing_each_anchor_and_starting_again() {
    let node = Point::new(18.0, 15.0);
    let dominant = [&scattered(4, 4)[..], &[anchor(3.0, 3.0, 1e-7, 0.0)]].concat();
    let one_off_the_line = [&on_a_line()[..], &[anchor(20.0, 25.0, 2.0, 2.0)]].concat();
    for anchors in [&scattered(5, 37), &dominant, &one_off_the_line, &scattered(6, 1), &Vec::new()] {
        let effects = layout(anchors).effects(FIELD, Goal::Node(node)).anchors;
        assert_eq!(effects.len(), anchors.len());
        for (index, effect) in effects.into_iter().enumerate() {
            let mut changed = anchors.clone();
            changed[index].sigma_a = 0.0;
            assert!(is_close(effect.if_surveyed.unwrap_or(f64::INFINITY), bound(node, &changed), 1e-8));
            changed.remove(index);
            assert!(is_close(effect.if_removed.unwrap_or(f64::INFINITY), bound(node, &changed), 1e-8));
        }
    }
    assert_eq!(layout(&one_off_the_line).effects(FIELD, Goal::Node(node)).anchors[3].if_removed, None);
}

#[test]
fn the_suggestion_for_a_node_matches_an_exhaustive_search() {
    let nodes = [(18.0, 12.0), (0.5, 29.0), (39.0, 14.0), (40.0, 0.0), (55.0, -8.0), (-1.0, 10.0)];
    for (seed, (x, y)) in (0..12).zip(nodes.into_iter().cycle()) {
        let (anchors, node) = (scattered(seed, 3 + seed as usize % 4), Point::new(x, y));
        let (sigma_a, sigma_p) = [(1.0, 2.0), (0.0, 4.0), (5.0, 1.0), (2.0, 0.0)][seed as usize % 4];
        let found = layout(&anchors).suggest(new_in(FIELD, sigma_a, sigma_p), Goal::Node(node), 1).unwrap();
        let with = |at: Point| bound_with(&[node], &anchors, Some(anchor(at.x, at.y, sigma_a, sigma_p)));
        let stand_off = f64::max(4.0, 2.0 * sigma_a);
        let allowed = lattice(160, 120).filter(|at| at.distance(node) >= stand_off);
        let least = allowed.map(with).fold(f64::MAX, f64::min);

        assert!(
            FIELD.contains(found.positions[0]) && found.positions[0].distance(node) > stand_off - ROUNDING_M
        );
        assert!(is_close(found.before.unwrap(), bound(node, &anchors), 1e-12));
        assert!(is_close(found.after, with(found.positions[0]), 1e-9));
        assert!(
            found.after <= least * (1.0 + 1e-3) && found.after > 0.98 * least,
            "{seed}: {found:?}, {least}"
        );
    }
}

#[test]
fn the_suggestion_for_the_area_matches_an_exhaustive_search() {
    let nodes: Vec<_> = Grid::even(FIELD, AREA_POINTS).centres().collect();
    let cases: &[_] =
        if cfg!(target_arch = "wasm32") { &[(1, 3)] } else { &[(1, 3), (2, 4), (3, 6), (4, 12)] };
    for &(seed, count) in cases {
        let anchors = scattered(seed, count);
        let found = layout(&anchors).suggest(new_in(FIELD, 1.0, 2.0), Goal::Area, 1).unwrap();
        let with = |at: Point| bound_with(&nodes, &anchors, Some(anchor(at.x, at.y, 1.0, 2.0)));
        let (least, best) =
            lattice(40, 30).map(|at| (with(at), at)).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();

        assert!(is_close(found.before.unwrap(), bound_with(&nodes, &anchors, None), 1e-9));
        assert!(is_close(found.after, with(found.positions[0]), 1e-9));
        assert!(found.after <= least * (1.0 + 1e-4), "{seed}: {found:?}, {least}");
        assert!(found.positions[0].distance(best) < 1.5, "{seed}: {found:?}, {best:?}");
    }
}

#[test]
fn anchors_on_a_line_are_unbounded_before_and_get_one_off_it() {
    for goal in [Goal::Node(Point::new(10.0, 15.0)), Goal::Area] {
        let found = layout(&on_a_line()).suggest(new_in(FIELD, 1.0, 2.0), goal, 1).unwrap();
        assert_eq!(found.before, None);
        assert!(found.after < 10.0 && (found.positions[0].y - 15.0).abs() > 3.9, "{found:?}");
    }
    let beside_the_line = Rect::new(Point::new(0.0, 16.0), FIELD.max);
    assert!(
        layout(&on_a_line())
            .suggest(new_in(beside_the_line, 1.0, 2.0), Goal::Area, 1)
            .unwrap()
            .before
            .is_some()
    );
}

#[test]
fn of_two_equal_sides_the_suggestion_takes_the_emptier() {
    for side in [-1.0, 1.0] {
        let anchors = [
            anchor(5.0, 15.0, 1.0, 1.0),
            anchor(35.0, 15.0, 1.0, 1.0),
            anchor(20.0, 15.0 + 9.0 * side, 5.0, 5.0),
        ];
        let found = layout(&anchors).suggest(new_in(FIELD, 1.0, 2.0), Goal::Node(FIELD.centre()), 1).unwrap();
        assert!(found.positions[0].distance(Point::new(20.0, 15.0 - 4.0 * side)) < 1e-3, "{found:?}");
    }
}

#[test]
fn there_is_no_suggestion_where_one_anchor_cannot_bound_the_error() {
    assert_eq!(layout(&[]).suggest(new_in(FIELD, 1.0, 2.0), Goal::Node(FIELD.centre()), 1), None);
    assert_eq!(layout(&scattered(1, 1)).suggest(new_in(FIELD, 1.0, 2.0), Goal::Area, 1), None);
    let road = Rect::new(Point::new(0.0, 15.0), Point::new(40.0, 15.0));
    assert_eq!(layout(&on_a_line()).suggest(new_in(road, 1.0, 2.0), Goal::Area, 1), None);
}

/// The anchors, and new ones of σ_a = 1 m and σ_p = 2 dB at `places`.
fn joined(anchors: &[Anchor], places: &[Point]) -> Vec<Anchor> {
    anchors.iter().copied().chain(places.iter().map(|at| anchor(at.x, at.y, 1.0, 2.0))).collect()
}

#[test]
fn effects_over_the_area_are_those_of_changing_each_anchor_and_starting_again() {
    let (nodes, anchors): (Vec<_>, _) = (Grid::even(FIELD, AREA_POINTS).centres().collect(), scattered(7, 5));
    let effects = layout(&anchors).effects(FIELD, Goal::Area);
    assert!(is_close(effects.now.unwrap(), bound_with(&nodes, &anchors, None), 1e-9));
    for (index, effect) in effects.anchors.into_iter().enumerate() {
        let mut others = anchors.clone();
        let surveyed = Anchor { sigma_a: 0.0, ..others.remove(index) };
        assert!(is_close(effect.if_removed.unwrap(), bound_with(&nodes, &others, None), 1e-8));
        assert!(is_close(effect.if_surveyed.unwrap(), bound_with(&nodes, &others, Some(surveyed)), 1e-8));
    }
    let three = layout(&anchors[..3]).effects(FIELD, Goal::Area);
    assert!(three.anchors.iter().all(|effect| effect.if_removed.is_none() && effect.if_surveyed.is_some()));
}

#[test]
fn a_suggested_pair_matches_an_exhaustive_search() {
    let [rough, fine] =
        [300, AREA_POINTS].map(|count| Grid::even(FIELD, count).centres().collect::<Vec<_>>());
    let places: Vec<Point> = lattice(16, 12).collect();
    let cases: &[_] = if cfg!(target_arch = "wasm32") { &[(1, 3)] } else { &[(1, 3), (2, 4), (3, 6)] };
    for &(seed, count) in cases {
        let anchors = scattered(seed, count);
        let with = |nodes: &[Point], pair: &[Point]| bound_with(nodes, &joined(&anchors, pair), None);
        // Every pair is tried on a few points, and the best twenty on all of them.
        let pairs = (0..places.len())
            .flat_map(|a| (0..=a).map(move |b| [a, b]))
            .map(|pair| pair.map(|at| places[at]));
        let mut ranked: Vec<_> = pairs.map(|pair| (with(&rough, &pair), pair)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let least = ranked[..20].iter().map(|(_, pair)| with(&fine, pair)).fold(f64::MAX, f64::min);

        let found = layout(&anchors).suggest(new_in(FIELD, 1.0, 2.0), Goal::Area, 2).unwrap();
        assert!(is_close(found.after, with(&fine, &found.positions), 1e-9));
        assert!(
            found.after <= least * (1.0 + 1e-4) && found.after > 0.98 * least,
            "{seed}: {found:?}, {least}"
        );
    }
}

#[test]
fn anchors_placed_together_are_never_worse_than_one_at_a_time_and_can_be_better() {
    let (new, node) = (new_in(FIELD, 1.0, 2.0), Point::new(12.0, 20.0));
    let mut best_ratio = 1.0_f64;
    for (seed, count, goal) in
        [(1, 2, Goal::Area), (2, 3, Goal::Area), (3, 5, Goal::Area), (4, 3, Goal::Node(node))]
    {
        let (anchors, nodes): (_, Vec<_>) =
            (scattered(seed, 3), goal.points(FIELD, AREA_POINTS).centres().collect());
        let in_turn = layout(&anchors).one_at_a_time(new, goal, count);
        let found = layout(&anchors).suggest(new, goal, count).unwrap();
        let ratio = found.after / bound_with(&nodes, &joined(&anchors, &in_turn), None);
        assert_eq!(found.positions.len(), count);
        // Only the suggestion's places are rounded.
        assert!(ratio <= 1.0 + 2e-4, "{seed}: {ratio}");
        best_ratio = best_ratio.min(ratio);
    }
    assert!(best_ratio < 0.99, "{best_ratio}");
}

#[test]
fn the_fewest_anchors_meet_the_target_and_are_fewer_than_one_at_a_time_needs() {
    let (anchors, new) = (scattered(1, 3), new_in(FIELD, 1.0, 2.0));
    let wanted = Coverage { target_m: 2.0, share: 0.9 };
    let share = |places: &[Point]| layout(&joined(&anchors, places)).share_within(FIELD, wanted.target_m);
    let found = layout(&anchors).suggest_fewest(new, wanted, 32).unwrap().positions;
    assert!(share(&found) >= wanted.share);
    assert!(share(&layout(&anchors).one_at_a_time(new, Goal::Area, found.len() - 1)) < wanted.share);
    assert!(
        share(&layout(&anchors).suggest(new, Goal::Area, found.len() - 1).unwrap().positions) < wanted.share
    );
}

#[test]
fn a_target_that_is_met_needs_no_anchor_and_one_out_of_reach_gets_the_most_allowed() {
    let (anchors, new) = (scattered(3, 6), new_in(FIELD, 1.0, 2.0));
    let count = |target_m| {
        layout(&anchors).suggest_fewest(new, Coverage { target_m, share: 0.9 }, 2).unwrap().positions.len()
    };
    assert_eq!([count(100.0), count(0.01)], [0, 2]);
}

#[test]
fn an_empty_site_is_planned_from_nothing() {
    let new = new_in(FIELD, 1.0, 2.0);
    assert_eq!(layout(&[]).suggest(new, Goal::Area, 2), None);
    assert!(layout(&[]).suggest(new, Goal::Area, 4).unwrap().after < 3.5);
    let found = layout(&[]).suggest_fewest(new, Coverage { target_m: 3.5, share: 0.9 }, 8).unwrap();
    assert!((3..=4).contains(&found.positions.len()) && found.before.is_none(), "{found:?}");
}
