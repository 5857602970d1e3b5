use super::{Goal, Layout, suggest::AREA_POINTS};
use crate::estimate::Grid;
use crate::{Anchor, Bound, PathLoss, Point, Rect};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

const FIELD: Rect = Rect { min: Point::new(0.0, 0.0), max: Point::new(40.0, 30.0) };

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
        let effects = layout(anchors).effects(node);
        assert_eq!(effects.len(), anchors.len());
        for (index, effect) in effects.into_iter().enumerate() {
            let mut changed = anchors.clone();
            changed[index].sigma_a = 0.0;
            assert!(is_close(effect.if_surveyed.unwrap_or(f64::INFINITY), bound(node, &changed), 1e-8));
            changed.remove(index);
            assert!(is_close(effect.if_removed.unwrap_or(f64::INFINITY), bound(node, &changed), 1e-8));
        }
    }
    assert_eq!(layout(&one_off_the_line).effects(node)[3].if_removed, None);
}

#[test]
fn the_suggestion_for_a_node_matches_an_exhaustive_search() {
    let nodes = [(18.0, 12.0), (0.5, 29.0), (39.0, 14.0), (40.0, 0.0), (55.0, -8.0), (-1.0, 10.0)];
    for (seed, (x, y)) in (0..12).zip(nodes.into_iter().cycle()) {
        let (anchors, node) = (scattered(seed, 3 + seed as usize % 4), Point::new(x, y));
        let (sigma_a, sigma_p) = [(1.0, 2.0), (0.0, 4.0), (5.0, 1.0), (2.0, 0.0)][seed as usize % 4];
        let found = layout(&anchors).suggest(FIELD, Goal::Node(node), sigma_a, sigma_p).unwrap();
        let with = |at: Point| bound_with(&[node], &anchors, Some(anchor(at.x, at.y, sigma_a, sigma_p)));
        let allowed = lattice(160, 120).filter(|at| at.distance(node) >= found.stand_off);
        let least = allowed.map(with).fold(f64::MAX, f64::min);

        assert_eq!(found.stand_off, f64::max(4.0, 2.0 * sigma_a));
        assert!(FIELD.contains(found.position) && found.position.distance(node) > found.stand_off - 1e-9);
        assert!(is_close(found.before.unwrap(), bound(node, &anchors), 1e-12));
        assert!(is_close(found.after, with(found.position), 1e-9));
        assert!(
            found.after <= least * (1.0 + 1e-6) && found.after > 0.98 * least,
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
        let found = layout(&anchors).suggest(FIELD, Goal::Area, 1.0, 2.0).unwrap();
        let with = |at: Point| bound_with(&nodes, &anchors, Some(anchor(at.x, at.y, 1.0, 2.0)));
        let (least, best) =
            lattice(40, 30).map(|at| (with(at), at)).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();

        assert!(is_close(found.before.unwrap(), bound_with(&nodes, &anchors, None), 1e-9));
        assert!(is_close(found.after, with(found.position), 1e-9));
        assert!(found.after <= least * (1.0 + 1e-4), "{seed}: {found:?}, {least}");
        assert!(found.position.distance(best) < 1.5, "{seed}: {found:?}, {best:?}");
    }
}

#[test]
fn anchors_on_a_line_are_unbounded_before_and_get_one_off_it() {
    for goal in [Goal::Node(Point::new(10.0, 15.0)), Goal::Area] {
        let found = layout(&on_a_line()).suggest(FIELD, goal, 1.0, 2.0).unwrap();
        assert_eq!(found.before, None);
        assert!(found.after < 10.0 && (found.position.y - 15.0).abs() > 3.9, "{found:?}");
    }
    let beside_the_line = Rect::new(Point::new(0.0, 16.0), FIELD.max);
    assert!(layout(&on_a_line()).suggest(beside_the_line, Goal::Area, 1.0, 2.0).unwrap().before.is_some());
}

#[test]
fn of_two_equal_sides_the_suggestion_takes_the_emptier() {
    for side in [-1.0, 1.0] {
        let anchors = [
            anchor(5.0, 15.0, 1.0, 1.0),
            anchor(35.0, 15.0, 1.0, 1.0),
            anchor(20.0, 15.0 + 9.0 * side, 5.0, 5.0),
        ];
        let found = layout(&anchors).suggest(FIELD, Goal::Node(FIELD.centre()), 1.0, 2.0).unwrap();
        assert!(found.position.distance(Point::new(20.0, 15.0 - 4.0 * side)) < 1e-3, "{found:?}");
    }
}

#[test]
fn there_is_no_suggestion_where_one_anchor_cannot_bound_the_error() {
    assert_eq!(layout(&[]).suggest(FIELD, Goal::Node(FIELD.centre()), 1.0, 2.0), None);
    assert_eq!(layout(&scattered(1, 1)).suggest(FIELD, Goal::Area, 1.0, 2.0), None);
    let road = Rect::new(Point::new(0.0, 15.0), Point::new(40.0, 15.0));
    assert_eq!(layout(&on_a_line()).suggest(road, Goal::Area, 1.0, 2.0), None);
}
