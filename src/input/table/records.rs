//! Making a table from records of named fields, as JSON and GPX have them.

use super::shape::Shape;
use super::{Dialect, Kind, MAX_FILE_BYTES, Recogniser, Table, is_known_heading};
use crate::diagnostic::{Outcome, Problem, Spot};
use crate::input::InputProblem;
use std::collections::HashSet;

/// Further fields are read only if their names are known. Decoded payloads can have any number of them.
const MAX_FIELDS: usize = 500;
const MAX_NAMES_TRIED: usize = 10_000;
/// The fields that have a record's own key, that of the list or object that it is in, and the number of its message.
pub(crate) const KEY: &str = "key";
pub(crate) const PARENT: &str = "parent.key";
pub(crate) const NUMBER: &str = "record.number";

/// Whether a field says where its record was found: under a key, or in a part of a topic.
pub(super) fn is_path(name: &str) -> bool {
    [KEY, PARENT].contains(&name.trim_start_matches("outer.")) || name.starts_with("topic.")
}

/// Names and their values. A field that has no value is left off.
pub(crate) type Record = Vec<(String, String)>;

pub(crate) struct Records<'a> {
    file: &'a str,
    names: Vec<String>,
    /// One line for each record.
    text: String,
    source_lines: Vec<u32>,
    /// The names that came after the limit was reached.
    past_limit: HashSet<String>,
}

impl<'a> Records<'a> {
    pub fn new(file: &'a str) -> Self {
        Self {
            file,
            names: Vec::new(),
            text: String::new(),
            source_lines: Vec::new(),
            past_limit: HashSet::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.source_lines.is_empty()
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds a record that starts on this line of the file.
    pub fn push(&mut self, record: &Record, line: usize) -> Outcome<()> {
        let mut cells = vec![""; self.names.len()];
        for (name, value) in record.iter().take(MAX_NAMES_TRIED) {
            match self.names.iter().position(|known| known == name) {
                Some(column) => cells[column] = value,
                None if self.names.len() < MAX_FIELDS || self.admits_past_limit(name) => {
                    self.names.push(name.clone());
                    cells.push(value);
                }
                None => {}
            }
        }
        for cell in cells {
            push_cell(&mut self.text, cell);
            self.text.push(',');
        }
        self.text.push('\n');
        self.source_lines.push(line as u32);
        if self.text.len() > MAX_FILE_BYTES {
            Err(InputProblem::UnpacksTooLarge(MAX_FILE_BYTES).at(Spot::file(self.file)))?;
        }
        Ok(())
    }

    fn admits_past_limit(&mut self, name: &str) -> bool {
        let has_room = self.past_limit.len() < MAX_NAMES_TRIED && self.names.len() < 2 * MAX_FIELDS;
        has_room && self.past_limit.insert(name.to_owned()) && is_known_heading(name)
    }

    pub fn into_table(self, format: &'static str, kind: Option<Kind>) -> Outcome<Table> {
        self.into_table_of(format, kind, |_, _| None)
    }

    /// As [`into_table`](Self::into_table), for records that may be a device's.
    pub fn into_table_of(
        self,
        format: &'static str,
        kind: Option<Kind>,
        recognise: Recogniser,
    ) -> Outcome<Table> {
        if self.names.is_empty() {
            Err(InputProblem::Empty.at(Spot::file(self.file)))?;
        }
        let dialect = Dialect { delimiter: b',', has_single_quotes: false };
        let device = recognise(self.file, &self.names);
        let note = (!self.past_limit.is_empty())
            .then(|| InputProblem::TooManyFields(MAX_FIELDS).at(Spot::file(self.file)));
        let table = Table::new(
            self.file,
            self.text,
            Shape { dialect, preamble: 0, names: self.names },
            device,
            kind,
        )?;
        // These formats have only the decimal point.
        let mut table = Table {
            format: table.format.or(Some(format)),
            notes: Vec::from_iter(note),
            source_lines: self.source_lines,
            has_records: true,
            decimal_marks: [true, false],
            ..table
        };
        table.set_kind(table.kind);
        Ok(table)
    }
}

/// Writes a cell of comma-separated text, on one line.
pub(crate) fn push_cell(text: &mut String, cell: &str) {
    if cell.contains([',', '"', '\r', '\n', ';', '\t', '|']) {
        text.extend(["\"", &cell.replace(['\r', '\n'], " ").replace('"', "\"\""), "\""]);
    } else {
        text.push_str(cell);
    }
}
