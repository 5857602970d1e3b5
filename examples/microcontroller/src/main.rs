//! A node that locates itself on a Cortex-M4F, without std or a heap. See docs/microcontroller.md.

#![no_std]
#![no_main]

use core::hint::black_box;
use cortex_m_semihosting::{debug, hprintln};
use panic_halt as _;
use rssi_locate::{Anchor, Bound, Descent, InputError, Measurement, PathLoss, Point, Weighting};

const SIGMA_P_DB: f64 = 2.0;

/// What an anchor broadcasts, and how strongly it arrived.
struct Beacon {
    position: Point,
    sigma_a: f64,
    rssi_dbm: f64,
}

/// Stands in for the radio, with simulated readings.
fn listen() -> [Beacon; 3] {
    // Without `black_box` the compiler could work the answer out and leave the solver behind.
    black_box([
        Beacon { position: Point::new(0.0, 0.0), sigma_a: 1.0, rssi_dbm: -73.0 },
        Beacon { position: Point::new(30.0, 0.0), sigma_a: 1.0, rssi_dbm: -80.0 },
        Beacon { position: Point::new(10.0, 25.0), sigma_a: 5.0, rssi_dbm: -75.0 },
    ])
}

fn locate() -> Result<(), InputError> {
    let path_loss = PathLoss::default();
    let [a, b, c] = listen().map(|beacon| {
        let anchor = Anchor::new(beacon.position, beacon.sigma_a, SIGMA_P_DB)?;
        Ok((anchor, Measurement::new(anchor, beacon.rssi_dbm, path_loss)?))
    });
    let heard = [a?, b?, c?];
    let (anchors, measurements) = (heard.map(|pair| pair.0), heard.map(|pair| pair.1));

    for (name, weighting) in [("circular", Weighting::Circular), ("anchor-aware", Weighting::AnchorAware)] {
        let report = Descent::default().solve(weighting, &measurements, Point::new(15.0, 15.0))?;
        let Point { x, y } = report.position;
        hprintln!("{}: x {} mm, y {} mm, {} steps", name, millimetres(x), millimetres(y), report.iterations);
        match Bound::new(report.position, &anchors, path_loss).rmse() {
            Some(rmse) => hprintln!("  bound there: {} mm", millimetres(rmse)),
            None => hprintln!("  unbounded there"),
        }
    }
    Ok(())
}

/// Whole numbers keep the code for printing floats out of flash.
fn millimetres(metres: f64) -> i32 {
    (metres * 1000.0) as i32
}

#[cortex_m_rt::entry]
fn main() -> ! {
    debug::exit(if locate().is_ok() { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    panic!("the debugger did not stop the program");
}
