//! Noticing that a log with no column of tags has several tags all the same.

use super::Kind;
use super::draft::Draft;
use super::files::Files;
use super::group::Fixes;
use super::problem::AssemblyProblem;
use crate::diagnostic::{Diagnostic, Problem, Spot};
use crate::input::Table;
use crate::input::table::{Number, Role, Row};
use crate::log::Station;
use crate::site::names::Names;

/// A column with more values than this is a measurement or a counter.
const MAX_VALUES: usize = 1000;
const MAX_COLUMNS: usize = 12;

/// Goes through each table that names no tags again, now that the fix of each row is known.
pub(super) fn warnings(draft: &Draft, fixes: &Fixes, stations: &[Station], files: Files) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let is_untagged = |table: &&Table| !table.has(Role::Tag) && !table.has(Role::Fix);
    for table in files.of_kind(Kind::Readings).filter(is_untagged) {
        let (mut suspects, mut rows) = (Suspect::all_in(table), table.rows());
        let start = draft.packets.partition_point(|packet| packet.source.table < table.index);
        let mut packets =
            draft.packets[start..].iter().take_while(|packet| packet.source.table == table.index).peekable();
        while !suspects.is_empty()
            && let Some(row) = rows.next_row()
        {
            while let Some(packet) = packets.next_if(|packet| packet.source.line as usize == row.line) {
                let Some(fix) = fixes.of_moment[packet.moment as usize] else { continue };
                let anchor = if draft.is_walk {
                    packet.station
                } else {
                    stations[packet.station as usize].anchor as u32
                };
                suspects.retain_mut(|suspect| suspect.watch(row, fix as usize, anchor));
            }
        }
        warnings.extend(suspects.iter().filter_map(|suspect| suspect.warning(table)));
    }
    warnings
}

/// An unused column. It may hold tags if, within one fix, two of its values each reach several anchors.
struct Suspect {
    column: usize,
    values: Names,
    rows: usize,
    last_line: usize,
    /// Each anchor's first value, and whether any has had another. If none has, the column is about the anchors.
    anchors: Vec<Option<u16>>,
    varies_at_an_anchor: bool,
    /// For each fix, its first two values.
    fixes: Vec<[Option<Heard>; 2]>,
}

#[derive(Clone, Copy)]
struct Heard {
    value: u16,
    /// The first anchor that heard it, until another does too.
    only_anchor: Option<u32>,
}

impl Suspect {
    fn all_in(table: &Table) -> Vec<Self> {
        let is_signed = |cell| Number::parse(cell).small().is_some_and(|value| value < 0.0);
        let suspect = |column| Self {
            column,
            values: Names::default(),
            rows: 0,
            last_line: 0,
            anchors: Vec::new(),
            varies_at_an_anchor: false,
            fixes: Vec::new(),
        };
        let columns = table.possible_tags().filter(|&column| !table.sample(column).any(is_signed));
        columns.take(MAX_COLUMNS).map(suspect).collect()
    }

    /// Takes in one packet, and returns whether the column is still suspect.
    fn watch(&mut self, row: &Row, fix: usize, anchor: u32) -> bool {
        if matches!(row.cell(self.column), "" | "NA") {
            return true;
        }
        let value = self.values.intern(row.cell(self.column)) as u16;
        self.rows += usize::from(std::mem::replace(&mut self.last_line, row.line) != row.line);
        self.anchors.resize(self.anchors.len().max(anchor as usize + 1), None);
        self.varies_at_an_anchor |= *self.anchors[anchor as usize].get_or_insert(value) != value;
        self.fixes.resize(self.fixes.len().max(fix + 1), [None; 2]);
        if let Some(slot) =
            self.fixes[fix].iter_mut().find(|slot| slot.is_none_or(|heard| heard.value == value))
        {
            let heard = slot.get_or_insert(Heard { value, only_anchor: Some(anchor) });
            heard.only_anchor.take_if(|first| *first != anchor);
        }
        self.values.len() <= MAX_VALUES
    }

    fn warning(&self, table: &Table) -> Option<Diagnostic> {
        let is_spread = |heard: Option<Heard>| heard.filter(|heard| heard.only_anchor.is_none());
        let mut mixed = self.fixes.iter().filter_map(|&[a, b]| Some([is_spread(a)?, is_spread(b)?]));
        let values = mixed.next()?.map(|heard| self.values.get(heard.value.into()).to_owned());
        let numbers_rows = self.rows == self.values.len() && values[0].parse::<u64>().is_ok();
        let (column, name, fixes) = (self.column, table.columns[self.column].name.clone(), 1 + mixed.count());
        (self.varies_at_an_anchor && !numbers_rows)
            .then(|| AssemblyProblem::UnnamedTags { column, name, fixes, values }.at(Spot::file(&table.name)))
    }
}
