//! Keeping only the rows that have a value in a column.

use super::{Number, Row};
use crate::input::address;

#[derive(Clone)]
pub(crate) struct Filter {
    pub column: usize,
    pub value: String,
    /// Whether it keeps the rows that do not have the value.
    pub is_negated: bool,
}

impl Filter {
    /// Case and the spelling of an address do not matter, and 1 is 1.0. But 0101 is an id, and is not 101.
    fn matches(&self, row: &Row) -> bool {
        let number = |text: &str| Number::parse(text).small().filter(|_| !text.contains(['e', 'E']));
        let (cell, value) = (row.cell(self.column), self.value.as_str());
        let has_fraction = cell.contains(['.', ',']) || value.contains('.');
        cell.eq_ignore_ascii_case(value)
            || address::canonical(value).is_some_and(|value| Some(value) == address::canonical(cell))
            || (has_fraction && number(cell).is_some_and(|cell| Some(cell) == number(value)))
    }

    /// A row must have one of the values that are wanted in each column, and none that is not wanted.
    pub(super) fn all_pass(filters: &[Self], row: &Row) -> bool {
        filters.iter().all(|filter| match filter.is_negated {
            true => !filter.matches(row),
            false => filters
                .iter()
                .any(|other| other.column == filter.column && !other.is_negated && other.matches(row)),
        })
    }
}
