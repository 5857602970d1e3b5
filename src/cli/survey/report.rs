//! What the survey commands say on standard error.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressStyle};
use rssi_locate::survey::{Diagnostic, Format, Located, PlaceScore, Score, Survey, SurveyError};
use strum::VariantNames;

/// A progress bar, which shows only on a terminal.
pub struct Meter;

impl Meter {
    pub fn run<T>(label: &'static str, work: impl FnOnce(&dyn Fn(f64)) -> T) -> T {
        const STEPS: u64 = 1000;
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent} %")
            .unwrap_or(ProgressStyle::default_bar());
        let bar = ProgressBar::new(STEPS).with_style(style).with_message(label);
        let result = work(&|share| bar.set_position((share * STEPS as f64) as u64));
        bar.finish_and_clear();
        result
    }
}

fn with_flag(note: &Diagnostic) -> String {
    note.remedy().map_or(note.to_string(), |remedy| format!("{note}\n  {}", remedy.advice()))
}

pub fn explain(error: SurveyError) -> String {
    with_flag(error.diagnostic())
}

pub fn warn(notes: &[Diagnostic]) {
    notes.iter().for_each(|note| eprintln!("warning: {}", with_flag(note)));
}

/// Each row is a method's name, its score, and whether it has ellipses.
pub fn score_table<'a>(rows: impl Iterator<Item = (&'a str, Score, bool)>) -> String {
    let line = |(name, Score { fixes, median_m, rmse_m, coverage_95, .. }, has_ellipses)| {
        let inside = if has_ellipses { format!("{:.1} %", 100.0 * coverage_95) } else { "-".to_owned() };
        format!("\n{name:<18}{fixes:>8}{median_m:>12.2}{rmse_m:>12.2}{inside:>17}")
    };
    "estimator            fixes  median (m)    RMSE (m)  in 95 % ellipse".to_owned()
        + &rows.map(line).collect::<String>()
}

/// After an empty line, or nothing if there are no such scores.
pub fn place_table(scores: &[PlaceScore]) -> String {
    let percent =
        |share: Option<f64>| share.map_or("-".to_owned(), |share| format!("{:.1} %", 100.0 * share));
    let line = |PlaceScore { name, floor, fixes, right_floors, right_rooms, .. }: &PlaceScore| {
        let floor = floor.as_deref().unwrap_or("all").replace(char::is_control, " ");
        format!(
            "\n{name:<20}{floor:<12}{fixes:>6}{:>13}{:>12}",
            percent(*right_floors),
            percent(*right_rooms)
        )
    };
    let header = if scores.is_empty() {
        ""
    } else {
        "\n\nmethod              floor        fixes  right floor  right room"
    };
    header.to_owned() + &scores.iter().map(line).collect::<String>()
}

fn statuses(located: &Located, how: &str) {
    let mut counts = std::collections::BTreeMap::new();
    located.rows.iter().map(|row| row.location).for_each(|location| {
        *counts.entry((location.status as u8, location.status.name())).or_insert(0) += 1
    });
    let counts: Vec<String> = counts.iter().map(|((_, status), count)| format!("{count} {status}")).collect();
    eprintln!("{how}: {}.", counts.join(", "));
}

/// Prints the warnings, the statuses after the words `how` and any score, and then the positions.
pub fn results(
    survey: &Survey,
    located: &Located,
    [how, name]: [&str; 2],
    format: Format,
) -> std::io::Result<()> {
    warn(&located.warnings);
    warn(survey.check_format(format).map_err(|error| std::io::Error::other(explain(error)))?.as_slice());
    statuses(located, how);
    if let Some(score) = survey.score(located) {
        let table = score_table([(name, score, true)].into_iter());
        let is_fitted = located.model.as_ref().is_some_and(|model| model.held_out().next().is_some());
        let caveat =
            if is_fitted { " (which flatters the model if it was fitted to this truth)" } else { "" };
        eprintln!("Against the truth{caveat}:\n{table}");
    }
    if let Some(table) = place_table(&survey.score_places(located)).strip_prefix('\n') {
        eprintln!("{table}");
    }
    survey.write(located, format, &mut std::io::stdout().lock())
}

/// The flag that picks the kind of file.
#[derive(clap::Args)]
pub struct Output {
    /// The format
    #[arg(long, default_value = "csv", help_heading = "Output")]
    #[arg(value_parser = PossibleValuesParser::new(Format::VARIANTS).try_map(|name| name.parse::<Format>()))]
    pub format: Format,
}
