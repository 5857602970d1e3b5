//! The flags that name a survey's files, and say how to read them.

use super::report::{Meter, explain, warn};
use super::{Failure, workbook};
use crate::diagnostic::{Quoted, printable};
use crate::survey::Survey;
use crate::survey::read::{ReadOptions, Tables};
use crate::survey::table::{Kind, MAX_FILE_BYTES, Role, Table, check_size};
use std::collections::BTreeSet;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(next_help_heading = "Tables (CSV or xlsx; BOOK.xlsx#SHEET picks a sheet; - is standard input)")]
pub struct Input {
    /// anchor,x,y or anchor,lat,lon; optional z, sigma_a, sigma_p. Not needed if the readings have these
    #[arg(long, value_name = "FILE")]
    anchors: Option<PathBuf>,
    /// fix,anchor,rssi; or tag,time,anchor,rssi; or one column for each anchor. Several files are read as one
    #[arg(long, value_name = "FILE", required = true, num_args = 1..)]
    readings: Vec<PathBuf>,
    /// fix,x,y or fix,lat,lon; optional z. Not needed if the readings have these
    #[arg(long, value_name = "FILE")]
    truth: Option<PathBuf>,
    /// What a column holds, by its name or number, such as 'Lvl=rssi' or 'truth:2=lat'. May be repeated
    ///
    /// Roles: fix, tag, time, date, start, stop, anchor, rssi, wide-rssi, sigma-a, sigma-p, ignore, and x, y, z, lat
    /// or lon. In the readings those five are the truth's, unless written as anchor-x and so on.
    #[arg(long, value_name = "[TABLE:]COLUMN=ROLE")]
    column: Vec<String>,
    /// RSSI values that mean not heard, separated by commas
    #[arg(long, value_name = "DBM", value_delimiter = ',', allow_hyphen_values = true, alias = "sentinel")]
    not_heard: Vec<f64>,
    /// Group a log by tag into fixes this long
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    window: Option<f64>,
    /// What x and y are. With degrees, x is the longitude [default: metres, unless they look like degrees]
    #[arg(long, value_parser = ["metres", "degrees"])]
    units: Option<String>,
    /// RSSI that is all positive rises with the signal, and is not dBm without its sign
    #[arg(long)]
    keep_positive: bool,
    /// Print how each column was understood
    #[arg(long)]
    show_columns: bool,
}

impl Input {
    /// Reads the survey, and prints what there is to say about it.
    pub fn read(&self) -> Result<Survey, Failure> {
        let (mut tables, mut skipped) = (Vec::new(), BTreeSet::new());
        for path in &self.readings {
            tables.extend(open(path, Kind::Readings, &mut skipped)?);
        }
        if tables.len() > self.readings.len() {
            let names: Vec<&str> = tables.iter().map(|table| table.name.as_str()).collect();
            eprintln!("The readings are those of {}.", names.join(", "));
        }
        for (path, kind) in [(&self.anchors, Kind::Anchors), (&self.truth, Kind::Truth)] {
            // A file of readings that is named again has these positions in its own rows.
            let is_read =
                |path: &Path| tables.iter().any(|table| *path == *table.name && !table.name.contains('#'));
            if let Some(path) = path.as_ref().filter(|path| !is_read(path)) {
                tables.extend(open(path, kind, &mut skipped)?);
            }
        }
        skipped.iter().for_each(|note| eprintln!("{note}."));
        for choice in &self.column {
            choose(&mut tables, choice)
                .map_err(|problem| format!("--column {}: {problem}", Quoted(choice)))?;
        }
        let options = ReadOptions {
            not_heard: self.not_heard.clone(),
            window_s: self.window,
            in_degrees: self.units.as_ref().map(|units| units == "degrees"),
            keep_positive: self.keep_positive,
        };
        let survey =
            Meter::run("Reading", |progress| Survey::read(Tables::among(&mut tables)?, &options, progress));
        for table in tables.iter().filter(|_| self.show_columns) {
            eprintln!("{} ({})", table.name, table.kind.name());
            for (number, column) in (1..).zip(&table.columns) {
                eprintln!("{number:>5}  {:<12}{}", column.role.name(), Quoted(&column.name));
            }
        }
        let survey = survey.map_err(explain)?;
        warn(survey.diagnostics());
        eprintln!("Read {}.", survey.summary());
        Ok(survey)
    }

    pub fn has_truth(&self) -> bool {
        self.truth.is_some()
    }
}

/// Reads one byte past the limit at most, and nothing of a file that is known to be too large.
pub fn read_file(path: &Path, limit: usize) -> Result<Vec<u8>, Failure> {
    let in_file = |error: io::Error| format!("{}: {error}", path.display());
    let source: Box<dyn Read> = if path == "-" {
        Box::new(io::stdin())
    } else {
        check_size(&path.display().to_string(), path.metadata().map_err(in_file)?.len())?;
        Box::new(std::fs::File::open(path).map_err(in_file)?)
    };
    let mut bytes = Vec::new();
    source.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(in_file)?;
    Ok(bytes)
}

/// The tables of this kind in a file. What there is to say of sheets that are no tables goes in `skipped`.
fn open(path: &Path, kind: Kind, skipped: &mut BTreeSet<String>) -> Result<Vec<Table>, Failure> {
    let with_sheet = path.to_str().filter(|_| !path.exists()).and_then(|path| path.rsplit_once('#'));
    let (file, wanted) = with_sheet.map_or((path, None), |(file, sheet)| (Path::new(file), Some(sheet)));
    let (name, bytes) = (file.display().to_string(), read_file(file, MAX_FILE_BYTES)?);
    if !workbook::is_workbook(&bytes) {
        return Ok(vec![Table::new(&name, bytes, Some(kind))?]);
    }
    let mut sheets =
        workbook::sheets(&bytes).map_err(|error| format!("{name} cannot be read as xlsx: {error}"))?;
    let names = sheets.iter().map(|(sheet, _)| Quoted(sheet).to_string()).collect::<Vec<_>>().join(", ");
    let full_name = |sheet: &str| format!("{name}#{}", sheet.chars().map(printable).collect::<String>());
    let mut tables = Vec::new();
    match wanted {
        Some(wanted) => {
            for (sheet, text) in sheets.into_iter().filter(|(sheet, _)| sheet.eq_ignore_ascii_case(wanted)) {
                tables.push(Table::new(&full_name(&sheet), text.into_bytes(), Some(kind))?);
            }
        }
        None if sheets.len() > 1 => {
            for (sheet, text) in sheets {
                match Table::of_sheet(&full_name(&sheet), text.into_bytes()) {
                    Ok(table) => tables.extend((table.kind == kind).then_some(table)),
                    Err(note) => drop(skipped.insert(note.to_string())),
                }
            }
        }
        None => tables.push(Table::new(&name, sheets.pop().unwrap_or_default().1.into_bytes(), Some(kind))?),
    }
    if tables.is_empty() || (tables.len() > 1 && kind != Kind::Readings) {
        Err(format!(
            "{name}: name the sheet of {}, as in {name}#SHEET. Its sheets are {names}",
            kind.name()
        ))?;
    }
    Ok(tables)
}

/// Applies one `--column` to every table that has the column and a use for the role.
fn choose(tables: &mut [Table], choice: &str) -> Result<(), String> {
    let (column, role) = choice.rsplit_once('=').ok_or("it must be COLUMN=ROLE, such as Lvl=rssi")?;
    let scoped = Kind::ALL
        .into_iter()
        .find_map(|kind| Some((kind, column.strip_prefix(kind.name())?.strip_prefix(':')?)));
    let (only, column) = scoped.map_or((None, column), |(kind, column)| (Some(kind), column));
    let mut problem = Some(format!(
        "no table has a column {}. A column's number needs its table, as in anchors:2",
        Quoted(column)
    ));
    for table in tables.iter_mut().filter(|table| only.is_none_or(|kind| kind == table.kind)) {
        let numbered = column
            .parse::<usize>()
            .ok()
            .filter(|number| only.is_some() && (1..=table.columns.len()).contains(number));
        let named = table.columns.iter().position(|other| other.name.eq_ignore_ascii_case(column));
        let Some(index) = named.or(numbered.map(|number| number - 1)) else { continue };
        if let Some(role) = Role::named(&role.replace('_', "-"), table.kind) {
            table.choose(index, role);
            problem = None;
        } else if problem.is_some() {
            let roles: Vec<_> = Role::all_for(table.kind).map(Role::name).collect();
            problem = Some(format!("a column of {} can be {}", table.kind.name(), roles.join(", ")));
        }
    }
    problem.map_or(Ok(()), Err)
}
