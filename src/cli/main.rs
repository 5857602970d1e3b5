//! The `rssi-locate` command: arguments and printing. All its work is the library's.
// Cargo builds every target for wasm32 too, where there is no command line.
#![cfg_attr(target_arch = "wasm32", no_main)]
#![cfg(not(target_arch = "wasm32"))]

mod simulate;
mod survey;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, Subcommand};
use rssi_locate::Estimator;
use std::{io, process::ExitCode};

/// Whatever stops a command. Its text is the message that the user sees.
type Failure = Box<dyn std::error::Error>;

const ESTIMATORS: [Estimator; 3] = [Estimator::Circular, Estimator::AnchorAware, Estimator::Posterior];

fn estimator_names() -> impl TypedValueParser<Value = Estimator> {
    PossibleValuesParser::new(ESTIMATORS.map(Estimator::name)).try_map(|name| {
        ESTIMATORS.into_iter().find(|estimator| estimator.name() == name).ok_or("no such estimator")
    })
}

/// Locate a radio from RSSI readings to anchors whose own positions are uncertain.
///
/// Results go to standard output; warnings, summaries and progress to standard error.
#[derive(Parser)]
#[command(name = "rssi-locate", version, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a scenario's Monte Carlo trials, and print each estimator's RMSE and the bound
    Simulate(simulate::Simulate),
    /// Rerun one of the paper's eight experiments, and print its sweep as CSV
    Experiment(simulate::RunExperiment),
    #[command(flatten)]
    Survey(Box<survey::Command>),
}

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Simulate(command) => command.run(),
        Command::Experiment(command) => command.run(),
        Command::Survey(command) => command.run(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) if is_closed_pipe(&failure) => ExitCode::SUCCESS,
        Err(failure) => {
            eprintln!("error: {failure}");
            ExitCode::FAILURE
        }
    }
}

/// A reader such as `head` has seen enough.
fn is_closed_pipe(failure: &Failure) -> bool {
    failure.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
