//! Tracking seeded, simulated tags, through the library and the command.
#![cfg(not(target_arch = "wasm32"))]

mod buildings;
mod command;
#[cfg(unix)]
mod follow;
mod hard_cases;
mod house;
#[cfg(unix)]
mod mosquitto;
mod motion;
mod site;
mod stream;
