//! What each release promised. See README.md in this folder.
#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

mod commands;
mod library;
mod positions;
mod v0_1_1;

use std::process::Command;

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/fixtures");
const SAMPLE: &str = "--anchors anchors.csv --readings readings.csv";

/// The standard output of a command that is run among the fixtures, and must succeed.
fn run(arguments: &str) -> String {
    run_with(&arguments.split_whitespace().collect::<Vec<_>>())
}

fn run_with(arguments: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rssi-locate"));
    let output = command.current_dir(FIXTURES).args(arguments).output().unwrap();
    assert!(output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("{FIXTURES}/{name}")).unwrap()
}

/// The rows of CSV that has no quotes, with the header first.
fn cells(csv: &str) -> Vec<Vec<&str>> {
    csv.lines().map(|line| line.split(',').collect()).collect()
}
