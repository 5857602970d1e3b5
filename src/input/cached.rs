//! Noticing the rows in which a phone repeats an earlier scan, by the time that it gives for each result.

use super::Observation;
use super::table::{Number, Role, Row, Table};
use std::collections::HashMap;

/// Past this many pairs of tag and anchor all are forgotten, so that a stream needs bounded memory.
const MAX_LINKS: usize = 100_000;

pub(super) struct CachedScans {
    column: usize,
    is_age: bool,
    /// For each tag and anchor, the latest level and the cell that said when it was measured.
    latest: HashMap<[String; 2], (f64, String)>,
}

impl CachedScans {
    pub fn of(table: &Table) -> Option<Self> {
        let column = table.column(Role::LastSeen).or(table.column(Role::Age))?;
        Some(Self { column, is_age: !table.has(Role::LastSeen), latest: HashMap::new() })
    }

    /// The column that shows an observation to be the last one of its tag and anchor again, if it is.
    pub fn repeated(&mut self, row: &Row, observation: &Observation) -> Option<usize> {
        let (rssi, seen) = (observation.rssi?, row.cell(self.column));
        if matches!(seen, "" | "NA" | "0") && !self.is_age {
            return None;
        } else if self.latest.len() >= MAX_LINKS {
            self.latest.clear();
        }
        let link = [observation.tag.unwrap_or_default(), observation.anchor].map(str::to_owned);
        let (level, before) = self.latest.insert(link, (rssi, seen.to_owned()))?;
        let is_older = || Some(Number::parse(seen).small()? > Number::parse(&before).small()?);
        let is_same_scan = if self.is_age { is_older()? } else { seen == before };
        (level == rssi && is_same_scan).then_some(self.column)
    }
}
