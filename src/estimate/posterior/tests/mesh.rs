//! The mesh against a fine grid, and the region against the truth, on many simulated layouts.

use super::*;
use crate::Estimator;
use crate::estimate::Grid;
use crate::model::Vec2;
use crate::simulate::Scenario;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::StandardNormal;

fn random_field() -> Scenario {
    Scenario::from_json(include_str!("../../../../scenarios/random-field.json")).unwrap()
}

/// The RMSE, and the coverage of the 95 % region.
fn simulated(scenario: Scenario, trials: u32) -> (f64, f64) {
    let summary = scenario.with_trials(trials).unwrap().simulate(&[Estimator::Posterior]).unwrap();
    let figures = summary.figures(Estimator::Posterior).unwrap();
    assert_eq!(figures.unconverged, 0);
    (figures.rmse.unwrap(), figures.coverage_95.unwrap())
}

#[test]
fn on_a_random_field_the_mean_is_within_5_2_m_and_the_region_holds_95_percent() {
    let (rmse, coverage) = simulated(random_field(), 4000);
    assert!(rmse <= 5.2, "{rmse}");
    assert_near(coverage, 0.95, 0.015);
}

#[test]
fn the_region_holds_95_percent_for_sharp_peaks_and_thin_rings() {
    for noise in [[(0.01, 0.0); 3], [(0.0, 0.01); 3], [(0.002, 0.0), (0.0, 3.0), (0.1, 6.0)]] {
        let mut scenario = random_field();
        scenario.anchors.truncate(3);
        for (anchor, noise) in scenario.anchors.iter_mut().zip(noise) {
            (anchor.sigma_a, anchor.sigma_p) = noise;
        }
        // Three standard errors.
        assert_near(simulated(scenario, 500).1, 0.95, 0.03);
    }
}

#[test]
fn the_mesh_matches_a_fine_grid_on_random_layouts() {
    let mut luck = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut worst = [0.0_f64; 3];
    for trial in 0..200 {
        let node = FIELD.lerp(luck.random(), luck.random());
        let mut measure = |_| {
            let (position, sigma_a, sigma_p) = (
                FIELD.lerp(luck.random(), luck.random()),
                5.0 * luck.random::<f64>().powi(2),
                luck.random_range(1.0..6.0),
            );
            let [dx, dy, shadowing]: [f64; 3] = [(); 3].map(|()| luck.sample(StandardNormal));
            let range = PathLoss::default().shadowed_range(node.distance(position), sigma_p * shadowing);
            ranged([position.x + sigma_a * dx, position.y + sigma_a * dy], range, sigma_a, sigma_p)
        };
        let posterior = resolved(&(0..2 + trial % 7).map(&mut measure).collect::<Vec<_>>(), FIELD);
        let (region, mut reader) = (posterior.region(0.95), posterior.density.reader());
        let (mut total, mut sum, mut squares, mut inside) = (0.0, Vec2::default(), 0.0, 0.0);
        for point in Grid::even(FIELD, 160_000).centres() {
            let (density, offset) =
                (reader.at(posterior.density.local(point)).exp(), posterior.mean().to(point));
            (total, sum, squares) =
                (total + density, sum + offset * density, squares + density * offset.dot(offset));
            if density > 1e-9 * total && region.contains(point) {
                inside += density;
            }
        }
        let spread = (squares / total).sqrt();
        let errors = [
            sum.length() / total / spread,
            posterior.covariance().rmse() / spread - 1.0,
            inside / total - 0.95,
        ];
        worst = [0, 1, 2].map(|index| worst[index].max(errors[index].abs()));
    }
    println!("worst errors of the mean, the spread and the region's probability: {worst:?}");
    assert!(worst.iter().all(|&error| error < 0.005), "{worst:?}");
}
