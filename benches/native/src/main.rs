//! The native measurements of `make bench`. Reads a scenario of six anchors, and prints JSON.

mod peer;

use peak_alloc::PeakAlloc;
use rssi_locate::simulate::{Scenario, bench::Problems};
use rssi_locate::{Estimator, Weighting};
use serde_json::json;
use std::{error::Error, hint::black_box, io, time::Instant};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

#[derive(Clone, Copy, serde::Serialize)]
struct Timing {
    ms: f64,
    rmse: f64,
}

/// The best time of each solver. They take turns, so that a busy spell slows them alike.
fn race<const N: usize>(solvers: [&dyn Fn() -> f64; N]) -> [Timing; N] {
    let mut best = [Timing { ms: f64::INFINITY, rmse: 0.0 }; N];
    for _ in 0..100 {
        for (solve, best) in solvers.iter().zip(&mut best) {
            let start = Instant::now();
            best.rmse = black_box(solve)();
            best.ms = best.ms.min(start.elapsed().as_secs_f64() * 1e3);
        }
    }
    best
}

/// The loosest power of ten that leaves the peer's RMSE within 0.1 % of its fully converged one.
fn loosest_tolerance(trials: &[peer::Trial]) -> f64 {
    const TIGHTEST: f64 = 1e-12;
    let converged = peer::solve(trials, TIGHTEST);
    let is_enough = |&tolerance: &f64| (peer::solve(trials, tolerance) / converged - 1.0).abs() < 1e-3;
    (1..12).map(|digits| 1.0 / 10f64.powi(digits)).find(is_enough).unwrap_or(TIGHTEST)
}

fn peak_heap_bytes(scenario: &Scenario, trials: u32) -> Result<usize, Box<dyn Error>> {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    scenario.clone().with_trials(trials)?.simulate(&[Estimator::Circular, Estimator::AnchorAware])?;
    Ok(HEAP.peak_usage() - before)
}

fn main() -> Result<(), Box<dyn Error>> {
    let scenario = Scenario::from_json(io::read_to_string(io::stdin())?)?;
    let problems = Problems::draw(scenario.clone());
    let trials: Vec<peer::Trial> = serde_json::from_str(&problems.to_json())?;
    let tolerance = loosest_tolerance(&trials);
    let [lanes, scalar, peer] = race([
        &|| problems.solve_in_lanes(Weighting::Circular),
        &|| problems.solve_one_by_one(Weighting::Circular),
        &|| peer::solve(&trials, tolerance),
    ]);

    // The first run starts the thread pool, which is not the run's own memory.
    peak_heap_bytes(&scenario, 1)?;
    let heap =
        |trials| peak_heap_bytes(&scenario, trials).map(|bytes| json!({"trials": trials, "bytes": bytes}));
    let heaps = [heap(200_000)?, heap(2_000_000)?];
    println!(
        "{}",
        json!({"lanes": lanes, "scalar": scalar, "peer": peer, "tolerance": tolerance, "heaps": heaps})
    );
    Ok(())
}
