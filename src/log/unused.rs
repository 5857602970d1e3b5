//! The values that the columns with no role have for each packet.

use super::Kind;
use super::draft::Draft;
use super::files::Files;
use crate::input::Table;
use crate::input::identity::Channels;
use crate::input::table::{Role, is_level};
use crate::site::names::Names;

/// A column with more values than this is a measurement or a counter.
const MAX_VALUES: usize = 1000;
const MAX_COLUMNS: usize = 16;

/// A column that could tell transmitters apart, with those of the same name in other tables.
pub(super) struct UnusedColumn<'a> {
    /// The first table that has it, and its place there.
    pub table: &'a Table,
    pub index: usize,
    /// Whether its name, too, allows that it is an id.
    pub may_be_named_id: bool,
    /// The first is the empty one.
    pub values: Names,
    pub rows: usize,
    /// For a column of frequencies, which may jitter.
    channels: Option<Channels>,
    /// The packets from which on each value holds. A column that never changes costs nothing.
    runs: Vec<(u32, u16)>,
}

impl<'a> UnusedColumn<'a> {
    /// Those that have several values, and those with a role that is `idle`. This reads the tables again.
    pub fn all(draft: &Draft, idle: &[Role], files: Files<'a>) -> Vec<Self> {
        let mut all: Vec<Self> = Vec::new();
        for table in files.of_kind(Kind::Readings) {
            let mut watched = Vec::new();
            for (index, may_be_named_id) in candidates(table, idle) {
                let name = &table.columns[index].name;
                let known = all
                    .iter()
                    .position(|known| known.name() == name && (!name.is_empty() || known.index == index));
                if known.is_none() && all.len() < MAX_COLUMNS {
                    let mut values = Names::default();
                    values.intern("");
                    watched.push((all.len(), index));
                    let channels = table.is_frequency(index).then(Channels::default);
                    all.push(Self {
                        table,
                        index,
                        may_be_named_id,
                        values,
                        channels,
                        rows: 0,
                        runs: Vec::new(),
                    });
                }
                watched.extend(known.map(|known| (known, index)));
            }
            let mut next = draft.packets.partition_point(|packet| packet.source.table < table.index);
            let end = draft.packets.partition_point(|packet| packet.source.table <= table.index);
            let mut rows = table.rows();
            while let Some(row) = rows.next_row().filter(|_| !watched.is_empty()) {
                let packets = draft.packets[next..end]
                    .iter()
                    .take_while(|packet| packet.source.line as usize == row.line)
                    .count();
                watched.retain(|&(column, index)| packets == 0 || all[column].push(next, row.cell(index)));
                next += packets;
            }
            watched.iter().for_each(|&(column, _)| all[column].runs.push((end as u32, 0)));
        }
        all.retain(|column| (3..=MAX_VALUES).contains(&column.values.len()));
        all
    }

    pub fn name(&self) -> &'a str {
        &self.table.columns[self.index].name
    }

    /// Takes the cell of the row whose first packet this is, and returns whether the column is worth watching on.
    fn push(&mut self, packet: usize, cell: &str) -> bool {
        let cell = if cell == "NA" { "" } else { cell };
        self.channels.iter_mut().for_each(|channels| channels.add(cell));
        let cell = self.channels.as_ref().map_or(cell, |channels| channels.tag(cell));
        self.rows += 1;
        if self.runs.last().is_none_or(|run| self.values.get(run.1.into()) != cell) {
            self.runs.push((packet as u32, self.values.intern_device(cell) as u16));
        }
        self.values.len() <= MAX_VALUES
    }

    /// The value of each of so many packets, as an index into `values`.
    pub fn by_packet(&self, packets: usize) -> Vec<u16> {
        let (mut values, mut latest) = (Vec::with_capacity(packets), 0);
        for &(start, value) in self.runs.iter().chain([&(packets as u32, 0)]) {
            values.resize(start as usize, std::mem::replace(&mut latest, value));
        }
        values
    }
}

/// Those that vary in the first rows come first.
fn candidates(table: &Table, idle: &[Role]) -> Vec<(usize, bool)> {
    let ids = idle.iter().flat_map(|&role| table.columns_with(role)).map(|index| (index, true));
    let mut columns: Vec<_> = ids.chain(table.possible_tags()).collect();
    columns.retain(|column| !table.sample(column.0).any(is_level));
    columns.sort_by_cached_key(|column| {
        table.sample(column.0).all(|cell| Some(cell) == table.sample(column.0).next())
    });
    columns
}
