//! Noticing that a log with no column of tags has several tags all the same.

use crate::diagnostic::{Count, Diagnostic, Quoted, Remedy};
use crate::survey::data::names::Names;
use crate::survey::table::{Number, Rows, Table};

/// A column with more values than this is a measurement or a counter.
const MAX_VALUES: usize = 1000;
const MAX_COLUMNS: usize = 12;

/// An unused column. It may hold tags if, within one fix, two of its values each reach several anchors.
pub(super) struct Suspect {
    column: usize,
    values: Names,
    rows: usize,
    last_line: usize,
    /// Each site's first value, and whether any has had another. If none has, the column is about the anchors.
    sites: Vec<Option<u16>>,
    varies_at_a_site: bool,
    /// For each fix, its first two values.
    fixes: Vec<[Option<Heard>; 2]>,
}

#[derive(Clone, Copy)]
struct Heard {
    value: u16,
    /// The first site that heard it, until another does too.
    only_site: Option<u32>,
}

impl Suspect {
    pub fn all_in(table: &Table) -> Vec<Self> {
        let is_signed = |cell| Number::parse(cell).small().is_some_and(|value| value < 0.0);
        let suspect = |column| Self {
            column,
            values: Names::default(),
            rows: 0,
            last_line: 0,
            sites: Vec::new(),
            varies_at_a_site: false,
            fixes: Vec::new(),
        };
        let columns = table.possible_tags().filter(|&column| !table.sample(column).any(is_signed));
        columns.take(MAX_COLUMNS).map(suspect).collect()
    }

    /// Takes in one packet, and returns whether the column is still suspect.
    pub fn watch(&mut self, row: &Rows, fix: usize, site: u32) -> bool {
        if matches!(row.cell(self.column), "" | "NA") {
            return true;
        }
        let value = self.values.intern(row.cell(self.column)) as u16;
        self.rows += usize::from(std::mem::replace(&mut self.last_line, row.line) != row.line);
        self.sites.resize(self.sites.len().max(site as usize + 1), None);
        self.varies_at_a_site |= *self.sites[site as usize].get_or_insert(value) != value;
        self.fixes.resize(self.fixes.len().max(fix + 1), [None; 2]);
        if let Some(slot) =
            self.fixes[fix].iter_mut().find(|slot| slot.is_none_or(|heard| heard.value == value))
        {
            let heard = slot.get_or_insert(Heard { value, only_site: Some(site) });
            heard.only_site.take_if(|first| *first != site);
        }
        self.values.len() <= MAX_VALUES
    }

    pub fn note(&self, table: &Table) -> Option<Diagnostic> {
        let is_spread = |heard: Option<Heard>| heard.filter(|heard| heard.only_site.is_none());
        let mut mixed = self.fixes.iter().filter_map(|&[a, b]| Some([is_spread(a)?, is_spread(b)?]));
        let [a, b] = mixed.next()?.map(|heard| Quoted(self.values.get(heard.value.into())));
        let numbers_rows = self.rows == self.values.len() && a.0.parse::<u64>().is_ok();
        (self.varies_at_a_site && !numbers_rows).then(|| {
            Remedy::Columns.note(format!(
                "{} has no column of tags, but column {} {} has several values within {}, such as {a} and {b}. \
                 If it tells tags apart, they are merged into one wrong position: set it to tag. If not, set it to ignore",
                table.name,
                self.column + 1,
                Quoted(&table.columns[self.column].name),
                Count(1 + mixed.count(), "fix"),
            ))
        })
    }
}
