//! CSV, one row a fix.

use super::record::{Columns, Record, Value};
use super::sink::Sink;
use crate::diagnostic::printable;
use std::io::{Result, Write};

const SEPARATORS: [char; 5] = [',', ';', '\t', '\n', '\r'];
/// Spreadsheets in East Asian languages take the full-width forms for these too.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

pub(super) struct Csv<'a, 'o> {
    pub columns: Columns<'a>,
    pub out: &'o mut dyn Write,
}

impl<'a> Sink<'a> for Csv<'a, '_> {
    fn start(&mut self) -> Result<()> {
        writeln!(self.out, "{}", self.columns.names().join(","))
    }

    fn record(&mut self, record: Record<'a>) -> Result<()> {
        for (index, (_, value)) in self.columns.cells(&record).into_iter().enumerate() {
            self.out.write_all(if index == 0 { b"" } else { b"," })?;
            match value {
                Value::Text(text) => self.out.write_all(cell(text).as_bytes())?,
                Value::Number(Some(number), decimals) => write!(self.out, "{number:.decimals$}")?,
                Value::Number(None, _) => {}
            }
        }
        writeln!(self.out)
    }
}

/// Text that a spreadsheet cannot take for a formula, whichever separator it splits on.
pub(crate) fn cell(text: &str) -> String {
    let mut cell = String::with_capacity(text.len());
    // A negative number is safe, but a spreadsheet drops the plus of an id such as a phone number.
    let mut may_start_cell = text.starts_with('+') || !text.parse().is_ok_and(f64::is_finite);
    for character in text.chars() {
        if may_start_cell && FORMULA_STARTS.contains(&character) {
            cell.push('\'');
        } else if character == '"' {
            cell.push('"');
        }
        let is_separator = SEPARATORS.contains(&character);
        cell.push(if is_separator { character } else { printable(character) });
        may_start_cell = is_separator || (may_start_cell && (character.is_whitespace() || character == '"'));
    }
    if text.contains(SEPARATORS) || text.contains('"') { format!("\"{cell}\"") } else { cell }
}
