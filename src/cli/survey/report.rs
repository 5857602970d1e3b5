//! What the survey commands say on standard error.

use crate::Estimator;
use crate::survey::note::{Note, Progress, Remedy};
use crate::survey::score::Score;
use crate::survey::{Location, SurveyError};
use indicatif::{ProgressBar, ProgressStyle};

/// A progress bar, which shows only on a terminal.
pub struct Meter;

impl Meter {
    pub fn run<T>(label: &'static str, work: impl FnOnce(Progress) -> T) -> T {
        const STEPS: u64 = 1000;
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent} %")
            .unwrap_or(ProgressStyle::default_bar());
        let bar = ProgressBar::new(STEPS).with_style(style).with_message(label);
        let result = work(&|share| bar.set_position((share * STEPS as f64) as u64));
        bar.finish_and_clear();
        result
    }
}

fn with_flag(note: &Note) -> String {
    let flag = match note.remedy {
        None => return note.text.clone(),
        Some(Remedy::Columns) => {
            "--show-columns lists how columns are read, and --column NAME=ROLE changes it"
        }
        Some(Remedy::Units) => "Say which with --units degrees (x is the longitude) or --units metres",
        Some(Remedy::NotHeard(value)) => &format!("If so, pass --not-heard {value}"),
        Some(Remedy::Window) => "Set it with --window SECONDS",
        Some(Remedy::KeepPositive) => "If a larger value is a stronger signal, pass --keep-positive",
        Some(Remedy::NodeZ) => "Give it with --node-z",
        Some(Remedy::SigmaA) => "Give their error with --sigma-a",
        Some(Remedy::Padding) => "Widen it with --padding, or use --estimator anchor-aware",
    };
    format!("{}\n  {flag}", note.text)
}

pub fn explain(error: SurveyError) -> String {
    with_flag(&error.0)
}

pub fn warn(notes: &[Note]) {
    notes.iter().for_each(|note| eprintln!("warning: {}", with_flag(note)));
}

pub fn score_table<'a>(rows: impl Iterator<Item = (&'a str, Score)>) -> String {
    let line = |(name, Score { fixes, median_m, rmse_m, coverage_95 })| {
        format!("\n{name:<13}{fixes:>8}{median_m:>12.2}{rmse_m:>12.2}{:>15.1} %", 100.0 * coverage_95)
    };
    "estimator       fixes  median (m)    RMSE (m)  in 95 % ellipse".to_owned()
        + &rows.map(line).collect::<String>()
}

pub fn statuses(locations: &[Location], estimator: Estimator) {
    let mut counts = std::collections::BTreeMap::new();
    locations.iter().for_each(|location| {
        *counts.entry((location.status as u8, location.status.name())).or_insert(0) += 1
    });
    let counts: Vec<String> = counts.iter().map(|((_, status), count)| format!("{count} {status}")).collect();
    eprintln!("Located with {}: {}.", estimator.name(), counts.join(", "));
}
