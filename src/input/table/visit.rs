//! Going through a table's rows, past those that are not data.

use super::heading::Heading;
use super::{Column, Filter, NO_VALUE, Number, Role, Row, Table};
use crate::diagnostic::{Diagnostic, Outcome, Problem, Progress, Spot};
use crate::input::{InputProblem, Omission, Omissions};

impl Table {
    /// Calls `visit` on each row of data, and adds to `notes` a count of all that is left out.
    pub fn each_row(
        &self,
        notes: &mut Vec<Diagnostic>,
        progress: Progress,
        visit: &mut dyn FnMut(&Row, &mut Omissions) -> Outcome<()>,
    ) -> Outcome<()> {
        notes.extend(self.notes.iter().cloned().chain(self.doubts()));
        let (mut rows, mut omissions, mut count) = (self.rows(), self.omissions.clone(), 0_usize);
        while rows.next_row().is_some() {
            let row = &rows.row;
            if row.is_runaway {
                Err(InputProblem::UnclosedQuote(row.last_line).at(self.row_spot(row.line)))?;
            } else if rows.joins_rows(self.columns.len()) {
                Err(InputProblem::JoinedRows.at(Spot::rows(&self.name, row.line, "to", row.last_line)))?;
            }
            if count == 0 && is_row_of_units(row) {
                omissions.add(Omission::UnitsRow, &|| self.row_spot(row.line));
            } else if self.admits(row, &mut omissions)? {
                visit(row, &mut omissions)?;
            }
            count += 1;
            if count % 4096 == 0 {
                progress(rows.share_read());
            }
        }
        notes.extend(omissions.take());
        Ok(())
    }

    /// Whether a row is data that is wanted. If not, it is counted.
    pub fn admits(&self, row: &Row, omissions: &mut Omissions) -> Outcome<bool> {
        if let Some(reason) = self.why_left_out(row) {
            omissions.add(reason, &|| self.row_spot(row.line));
            return Ok(false);
        }
        let header = self.columns.len();
        if self.is_sheet {
            let lacks_value =
                |&column: &usize| self.columns[column].role != Role::Ignore && row.cell(column) == NO_VALUE;
            if let Some(column) = (0..header).find(lacks_value) {
                Err(InputProblem::FormulaWithoutValue.at(self.cell_spot(row.line, column)))?;
            }
        } else if (header..row.width()).any(|column| !row.cell(column).is_empty()) {
            Err(InputProblem::TooManyCells { cells: row.width(), header }.at(self.row_spot(row.line)))?;
        }
        Ok(true)
    }

    fn why_left_out(&self, row: &Row) -> Option<Omission> {
        let first = row.cell(0);
        let repeats = |(index, column): (usize, &Column)| column.name == row.cell(index);
        if first == self.columns[0].name && self.columns.iter().enumerate().all(repeats) {
            Some(Omission::RepeatedHeader)
        } else if first.eq_ignore_ascii_case("total") || first.eq_ignore_ascii_case("totals") {
            Some(Omission::TotalRow)
        } else if first.starts_with("# ") {
            Some(Omission::CommentRow)
        } else if self.has_records && self.column(Role::Rssi).is_some_and(|rssi| row.cell(rssi).is_empty()) {
            Some(Omission::OtherMessage)
        } else if let Some(reason) = self.device.and_then(|device| (device.why_left_out)(self, row)) {
            Some(reason)
        } else {
            (!Filter::all_pass(&self.filters, row)).then_some(Omission::FilteredOut)
        }
    }

    /// What is unsure about the table as a whole.
    fn doubts(&self) -> Vec<Diagnostic> {
        let mut problems: Vec<_> =
            self.is_legacy.then_some(InputProblem::LegacyEncoding).into_iter().collect();
        problems.extend(self.twin_columns().chain(self.packet_ids()));
        problems.extend(self.device.and_then(|device| (device.warning)(self)));
        problems.into_iter().map(|problem| problem.at(Spot::file(&self.name))).collect()
    }
}

fn is_row_of_units(row: &Row) -> bool {
    row.cells().any(|cell| Heading::of(&format!("({cell})")).unit.is_some())
        && row.cells().all(|cell| Number::parse(cell).small().is_none())
}
