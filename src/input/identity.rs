//! The id of a row's tag or anchor, which may span several columns, or be a measured frequency.

use super::table::{Role, Row, Table, hertz, joined_id};
use super::{InputProblem, Omissions};
use crate::diagnostic::{Diagnostic, Problem};
use std::collections::BTreeMap;

/// VHF tags are usually 10 kHz apart or more, and a receiver's estimate is off by an FFT bin or two.
const JITTER_HZ: i64 = 4000;
const BIN_HZ: i64 = 100;
/// So that a stream needs bounded memory.
const MAX_CHANNELS: usize = 10_000;

pub(crate) struct IdColumns {
    columns: Vec<usize>,
    /// The one of them that is a frequency.
    pub frequency: Option<usize>,
    joined: String,
}

impl IdColumns {
    pub fn of(table: &Table, role: Role) -> Option<Self> {
        let (columns, frequency) = (Vec::from_iter(table.columns_with(role)), table.frequency_with(role));
        (!columns.is_empty()).then_some(Self { columns, frequency, joined: String::new() })
    }

    pub fn first(&self) -> usize {
        self.columns[0]
    }

    pub fn read<'a>(&'a mut self, row: &'a Row, channels: &'a Channels) -> &'a str {
        let part = |column| {
            if Some(column) == self.frequency { channels.tag(row.cell(column)) } else { row.cell(column) }
        };
        if let [only] = self.columns[..] {
            return part(only);
        }
        self.joined = joined_id(self.columns.iter().copied().map(part));
        &self.joined
    }
}

/// The frequencies that stand for tags, in Hz, each with its spelling.
#[derive(Clone, Debug, Default)]
pub(crate) struct Channels {
    known: BTreeMap<i64, String>,
    pub(super) warning: Option<Diagnostic>,
}

impl Channels {
    /// Starts from the frequencies of these tables that have the most others near them: the middles of their channels.
    pub fn of<'a>(tables: impl Iterator<Item = &'a Table>) -> Self {
        let mut bins = BTreeMap::<i64, (i64, String)>::new();
        for (table, column) in tables.filter_map(|table| Some((table, table.frequency_with(Role::Tag)?))) {
            let (mut rows, mut omissions) = (table.rows(), Omissions::default());
            while let Some(row) = rows.next_row() {
                let is_data = table.admits(row, &mut omissions).unwrap_or(false);
                if let Some(frequency) = hertz(row.cell(column)).filter(|_| is_data) {
                    bins.entry(frequency / BIN_HZ).or_insert_with(|| (0, row.cell(column).to_owned())).0 += 1;
                }
            }
        }
        let reach = JITTER_HZ / BIN_HZ;
        let density = |bin: i64| -> i64 {
            bins.range(bin - reach..bin + reach)
                .map(|(other, (count, _))| count * (reach - (other - bin).abs()))
                .sum()
        };
        let mut order: Vec<i64> = bins.keys().copied().collect();
        order.sort_by_cached_key(|&bin| -density(bin));
        let mut channels = Self::default();
        order.iter().for_each(|bin| channels.add(&bins[bin].1));
        channels
    }

    /// The nearest channel within the jitter of a frequency, and how many Hz away that is.
    fn nearest(&self, text: &str) -> Option<(&str, i64)> {
        let frequency = hertz(text)?;
        let near = self.known.range(frequency - JITTER_HZ..=frequency + JITTER_HZ);
        near.map(|(known, name)| (name.as_str(), (known - frequency).abs())).min_by_key(|channel| channel.1)
    }

    /// Starts a channel at this frequency, unless it is in one.
    pub fn add(&mut self, text: &str) {
        if self.nearest(text).is_none() && self.known.len() < MAX_CHANNELS {
            self.known.extend(hertz(text).map(|hertz| (hertz, text.to_owned())));
        }
    }

    /// The tag of a frequency. Any other text is its own tag.
    pub fn tag<'a>(&'a self, text: &'a str) -> &'a str {
        self.nearest(text).map_or(text, |channel| channel.0)
    }

    /// Takes in the frequency in a cell, which may start a new channel.
    pub(super) fn watch(&mut self, table: &Table, row: &Row, column: usize) {
        self.add(row.cell(column));
        if let (None, Some((name, 1..))) = (&self.warning, self.nearest(row.cell(column))) {
            self.warning = Some(InputProblem::JoinedFrequencies(name.to_owned()).at(table.spot(row, column)));
        }
    }
}
