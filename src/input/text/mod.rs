//! Text that is not quite a table: a serial monitor's lines, columns between spaces, and a phone's sensor log.

pub(super) mod labelled;

use super::devices::{self, sensor_log};
use super::table::{Kind, Record, Records, Table, is_known_heading, level};
use super::time::{DateOrder, parse, split_stamp};
use super::{InputProblem, Omission, Omissions};
use crate::diagnostic::{Outcome, Problem, Spot};

/// The form of a text is told from this many lines, and from no more than this much of it.
const SAMPLE_LINES: usize = 200;
const SAMPLE_BYTES: usize = 1 << 18;
pub(super) const DELIMITERS: [char; 4] = ['\t', ';', '|', ','];

/// The table of such a text, or nothing if it is ordinary delimited text.
pub(super) fn table(name: &str, text: &str, kind: Option<Kind>) -> Option<Outcome<Table>> {
    let start = text[..text.floor_char_boundary(SAMPLE_BYTES)].split(['\r', '\n']).map(str::trim);
    let sample: Vec<_> = start
        .filter(|line| !line.is_empty() && !is_comment(line))
        .take(SAMPLE_LINES)
        .map(split_stamp)
        .collect();
    let share = |fits: &dyn Fn(&str) -> bool| {
        sample.iter().filter(|line| fits(line.1)).count() as f64 / sample.len() as f64
    };
    let is_header = |line: &str| {
        line.split(DELIMITERS).filter(|cell| !cell.contains([':', '=']) && is_known_heading(cell)).count() > 1
    };
    let is_stamped = 2 * sample.iter().filter(|line| line.0.is_some()).count() > sample.len();
    let first = sample.first()?.1;
    if sensor_log::is_line(first) {
        let records = lines(text).filter_map(|(line, number)| Some((sensor_log::record(line)?, number)));
        Some(of_records(name, records, sensor_log::NAME, kind))
    } else if share(&labelled::has_reading) > 0.15 && share(&is_header) == 0.0 {
        let names_level = share(&|line| labelled::names_level(&labelled::fields(line))) > 0.0;
        Some(of_records(name, labelled::records(lines(text), names_level), labelled::NAME, kind))
    } else {
        // R's write.table quotes its names, and is read as it is.
        let is_spaced =
            share(&|line| line.contains(' ') && !line.contains(DELIMITERS) && !line.starts_with('"')) > 0.8;
        let delimiter = DELIMITERS.into_iter().find(|&mark| share(&|line| line.contains(mark)) > 0.5);
        let mut widths: Vec<usize> = sample
            .iter()
            .map(|line| cells(line.1, delimiter))
            .filter(|cells| has_number(cells))
            .map(|cells| cells.len())
            .collect();
        widths.sort_unstable();
        let width = widths.chunk_by(usize::eq).max_by_key(|same| same.len())?[0];
        (is_stamped || is_spaced)
            .then(|| of_columns(name, text, kind, Columns { delimiter, width, is_stamped }))
    }
}

fn is_comment(line: &str) -> bool {
    line.starts_with(['#', '%'])
}

fn lines(text: &str) -> impl Iterator<Item = (&str, usize)> {
    text.split(if text.contains('\n') { '\n' } else { '\r' }).map(str::trim).zip(1..)
}

fn of_records(
    name: &str,
    mut found: impl Iterator<Item = (Record, usize)>,
    format: &'static str,
    kind: Option<Kind>,
) -> Outcome<Table> {
    let mut records = Records::new(name);
    found.try_for_each(|(record, line)| records.push(&record, line))?;
    if records.is_empty() {
        Err(InputProblem::NoRecords { format, wanted: "reading of Wi-Fi or Bluetooth" }.at(Spot::file(name)))?;
    }
    records.into_table(format, kind)
}

struct Columns {
    /// Without one, spaces are between the cells.
    delimiter: Option<char>,
    width: usize,
    is_stamped: bool,
}

fn cells(line: &str, delimiter: Option<char>) -> Vec<String> {
    if let Some(delimiter) = delimiter {
        return line.split(delimiter).map(|cell| cell.trim().to_owned()).collect();
    }
    let mut cells: Vec<String> = Vec::new();
    for word in line.split_whitespace() {
        // A date and a time are one cell, and so are the two words above them.
        let is_moment = |date: &&mut String| match word.contains(':') {
            true => !date.contains(':') && parse(&format!("{date} {word}"), DateOrder::DayFirst).is_some(),
            false => date.eq_ignore_ascii_case("date") && word.eq_ignore_ascii_case("time"),
        };
        match cells.last_mut().filter(is_moment) {
            Some(date) => date.extend([" ", word]),
            None => cells.push(word.to_owned()),
        }
    }
    cells
}

fn has_number(cells: &[String]) -> bool {
    cells.iter().any(|cell| level(cell).small().is_some())
}

/// Writes the header and the rows again with tabs, each on its own line. Other lines are left out.
fn of_columns(name: &str, text: &str, kind: Option<Kind>, form: Columns) -> Outcome<Table> {
    let (mut rows, mut header, mut omissions) = (String::new(), None, Omissions::default());
    let mut has_data = false;
    for (line, number) in lines(text) {
        let (stamp, rest) = split_stamp(line);
        let cells = cells(rest.trim_start_matches(['#', '%']), form.delimiter);
        let has_values = has_number(&cells) && !is_comment(rest);
        if has_values && cells.len() == form.width {
            // The header takes the place of one of the empty lines above.
            if let Some(header) = header.take() {
                rows.insert_str(0, &joined(header, form.is_stamped.then_some("time")));
            }
            rows += &joined(cells, form.is_stamped.then(|| stamp.unwrap_or_default()));
            has_data = true;
        } else if !has_data && !has_values {
            header = Some(cells).filter(|cells| cells.len() == form.width).or(header);
        } else if !rest.is_empty() {
            omissions.add(Omission::OtherLine, &|| Spot::row(name, number));
        }
        rows.push('\n');
    }
    let mut table = Table::of_text(name, rows, kind, devices::of_table)?;
    table.omissions = omissions;
    Ok(table)
}

fn joined(cells: Vec<String>, first: Option<&str>) -> String {
    first.map(str::to_owned).into_iter().chain(cells).collect::<Vec<_>>().join("\t")
}
