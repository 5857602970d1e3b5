//! Noticing the packets of a mesh that came by way of another node.

use super::InputProblem;
use super::table::{Number, Role, Row, Table};
use crate::diagnostic::{Diagnostic, Problem};
use std::collections::HashMap;

/// Hop limits are watched for this many senders, so that a stream needs bounded memory.
const MAX_SENDERS: usize = 10_000;

pub(super) struct Hops {
    start: Option<usize>,
    limit: Option<usize>,
    made: Option<usize>,
    /// Each sender's first hop limit, and the line that has it.
    first_limits: HashMap<String, (f64, usize)>,
    pub warning: Option<Diagnostic>,
}

impl Hops {
    pub fn of(table: &Table) -> Self {
        let [start, limit, made] =
            [Role::HopStart, Role::HopLimit, Role::Hops].map(|role| table.column(role));
        Self { start, limit, made, first_limits: HashMap::new(), warning: None }
    }

    /// The column that shows this row's packet to have been relayed, if one does.
    pub fn relayed(&mut self, table: &Table, row: &Row, sender: &str) -> Option<usize> {
        let number = |column: Option<usize>| Number::parse(row.cell(column?)).small();
        if let Some(made) = number(self.made) {
            return self.made.filter(|_| made > 0.0);
        }
        let (column, limit) = (self.limit?, number(self.limit)?);
        // Older firmware leaves the start at zero.
        if let Some(start) = number(self.start).filter(|&start| start >= limit) {
            return (limit < start).then_some(column);
        }
        // Without the start, a lower limit may also be a setting that was changed.
        match self.first_limits.get(sender) {
            Some(&(first, line)) if first != limit && self.warning.is_none() => {
                let spot = table.cell_spot(if limit < first { row.line } else { line }, column);
                let problem = InputProblem::MaybeRelayed { highest: first.max(limit) };
                self.warning = Some(problem.at(spot.holding(first.min(limit))));
            }
            None if self.first_limits.len() < MAX_SENDERS => {
                self.first_limits.insert(sender.to_owned(), (limit, row.line));
            }
            _ => {}
        }
        None
    }
}
