//! Naming, in a message, where a packet or a position came from.

use super::Kind;
use crate::diagnostic::{Count, Spot};
use crate::input::table::Role;
use crate::input::{Position, Source, Table};

/// What stands for the file in a survey that is built from numbers. Its rows are the builder's calls.
const NO_FILE: &str = "the survey";

/// A survey's tables, of which one that is built from numbers has none.
#[derive(Clone, Copy, Default)]
pub(super) struct Files<'a>(pub &'a [Table]);

impl<'a> Files<'a> {
    pub fn of_kind(self, kind: Kind) -> impl Iterator<Item = &'a Table> {
        self.0.iter().filter(move |table| table.kind == kind)
    }

    pub fn table(self, source: Source) -> Option<&'a Table> {
        self.0.get(usize::from(source.table))
    }

    pub fn name(self, source: Source) -> &'a str {
        self.table(source).map_or(NO_FILE, |table| &table.name)
    }

    pub fn file(self, source: Source) -> Spot {
        Spot::file(self.name(source))
    }

    fn line(self, source: Source) -> usize {
        self.table(source).map_or(source.line as usize, |table| table.file_line(source.line as usize))
    }

    pub fn row(self, source: Source) -> Spot {
        Spot::row(self.name(source), self.line(source))
    }

    pub fn two_rows(self, first: Source, second: Source) -> Spot {
        Spot::rows(self.name(first), self.line(first), "and", self.line(second))
    }

    pub fn cell(self, source: Source) -> Spot {
        let cell = |table: &Table| table.cell_spot(source.line as usize, source.column.into());
        self.table(source).map_or_else(|| self.row(source), cell)
    }

    /// The cell of the same row that has the first of these roles, or else the source's own.
    pub fn cell_with(self, source: Source, roles: &[Role]) -> Spot {
        let column = self.table(source).and_then(|table| roles.iter().find_map(|&role| table.column(role)));
        self.cell(Source { column: column.map_or(source.column, |column| column as u16), ..source })
    }

    /// Adds the columns of a position to `spot`.
    pub fn with_axes(self, spot: Spot, source: Source, position: &Position) -> Spot {
        let Some(table) = self.table(source) else { return spot };
        match position.columns.map(usize::from) {
            [both, same] if both == same => spot.in_column(both, &table.columns[both].name),
            columns => spot.in_columns(columns[0], columns.map(|column| table.columns[column].name.as_str())),
        }
    }

    /// All the tables of readings.
    pub fn readings(self) -> Spot {
        let mut tables = self.of_kind(Kind::Readings);
        let first = Spot::file(tables.next().map_or(NO_FILE, |table| &table.name));
        match tables.count() {
            0 => first,
            others => first.and(format_args!(" (with {})", Count(others, "other table"))),
        }
    }
}
