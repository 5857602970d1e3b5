//! Making a table from records of named fields, as JSON and GPX have them.

use super::shape::Shape;
use super::{Dialect, Kind, MAX_FILE_BYTES, Table};
use crate::diagnostic::{Outcome, Problem, Spot};
use crate::input::InputProblem;

/// Fields with further names are not read. Decoded payloads can have any number of them.
const MAX_FIELDS: usize = 500;

/// Names and their values. A field that has no value is left off.
pub(crate) type Record = Vec<(String, String)>;

pub(crate) struct Records<'a> {
    file: &'a str,
    names: Vec<String>,
    /// One line for each record.
    text: String,
    source_lines: Vec<u32>,
}

impl<'a> Records<'a> {
    pub fn new(file: &'a str) -> Self {
        Self { file, names: Vec::new(), text: String::new(), source_lines: Vec::new() }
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
        for (name, value) in record.iter().take(MAX_FIELDS) {
            match self.names.iter().position(|known| known == name) {
                Some(column) => cells[column] = value,
                None if self.names.len() < MAX_FIELDS => {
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

    pub fn into_table(self, format: &'static str, kind: Option<Kind>) -> Outcome<Table> {
        if self.names.is_empty() {
            Err(InputProblem::Empty.at(Spot::file(self.file)))?;
        }
        let dialect = Dialect { delimiter: b',', has_single_quotes: false };
        let table =
            Table::new(self.file, self.text, Shape { dialect, preamble: 0, names: self.names }, None, kind)?;
        // These formats have only the decimal point.
        Ok(Table {
            format: Some(format),
            source_lines: self.source_lines,
            decimal_marks: [true, false],
            ..table
        })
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
