//! The numbers in a table's cells, and naming a cell in a message.

use super::{Number, Row, Table, angle};
use crate::diagnostic::{Diagnostic, Outcome, Problem, Quoted, Spot};
use crate::input::{InputProblem, Source};
use crate::model::limits::Limit;

/// Stands in a sheet's text for a formula that was saved without its value.
pub(crate) const NO_VALUE: &str = "#NO-VALUE!";

impl Table {
    pub fn source(&self, row: &Row, column: usize) -> Source {
        Source { table: self.index, column: column as u16, line: row.line as u32 }
    }

    /// The line of the user's file that gave this line of the table.
    pub fn file_line(&self, line: usize) -> usize {
        self.source_lines.get(line.wrapping_sub(1)).map_or(line, |&source| source as usize)
    }

    pub fn row_spot(&self, line: usize) -> Spot {
        Spot::row(&self.name, self.file_line(line))
    }

    pub fn cell_spot(&self, line: usize, column: usize) -> Spot {
        self.row_spot(line).in_column(column, &self.columns[column].name)
    }

    /// Names a cell: its file, row, column and text.
    pub fn spot(&self, row: &Row, column: usize) -> Spot {
        self.cell_spot(row.line, column).holding(Quoted(row.cell(column)))
    }

    /// The number in a cell, if it has one. `may_be_large` is for quantities that can reach a thousand.
    pub fn number(&self, row: &Row, column: usize, may_be_large: bool) -> Outcome<Option<f64>> {
        let (text, refusal) = (row.cell(column), |problem: InputProblem| problem.at(self.spot(row, column)));
        match Number::parse(text) {
            Number::Unreadable => Ok(Some(angle::degrees(text, self.columns[column].role).map_err(refusal)?)),
            Number::Doubtful(mark, _) if may_be_large && !self.is_decimal_mark(mark) => {
                Err(refusal(InputProblem::DoubtfulNumber))?
            }
            number => Ok(number.small()),
        }
    }

    /// The number in an optional column, in metres, seconds or dB, within its limit.
    pub fn quantity(&self, row: &Row, column: Option<usize>, limit: Limit) -> Outcome<Option<f64>> {
        let Some(column) = column else { return Ok(None) };
        let number = self.number(row, column, limit.max > 1e3)?;
        number.map(|number| self.within(limit, number, row, column)).transpose()
    }

    /// A cell's number in metres, seconds or dB, if that is within its limit.
    pub fn within(&self, limit: Limit, number: f64, row: &Row, column: usize) -> Outcome<f64> {
        let checked = limit.check("it", number * self.columns[column].unit().unwrap_or(1.0));
        Ok(checked.map_err(|error| InputProblem::OutOfRange(error).at(self.spot(row, column)))?)
    }

    fn is_decimal_mark(&self, mark: u8) -> bool {
        match self.decimal_marks {
            [true, true] => true,
            [false, false] => mark == b'.' || self.dialect.delimiter != b',',
            [_, has_comma] => has_comma == (mark == b','),
        }
    }

    /// The refusal of a table that lacks a column.
    pub fn lacks(&self, what: &'static str) -> Diagnostic {
        let shown = self.columns.iter().take(12).map(|column| Quoted(&column.name).to_string());
        let more = if self.columns.len() > 12 { ", …" } else { "" };
        let columns = match self.columns.iter().all(|column| column.name.is_empty()) {
            true => "It has no header row: add one, or give its columns their roles by number".to_owned(),
            false => format!("Its columns are {}{more}", shown.collect::<Vec<_>>().join(", ")),
        };
        let columns = self.notes.iter().fold(columns, |text, note| format!("{text}\n{note}"));
        InputProblem::MissingColumn { what, columns }.at(Spot::file(&self.name))
    }
}
