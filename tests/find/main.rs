//! Finding transmitters from seeded, simulated walks, through the library and the command.
#![cfg(not(target_arch = "wasm32"))]

mod accuracy;
mod command;
mod hard_cases;
mod site;
mod statuses;
