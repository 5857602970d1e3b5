//! Finding a table's coordinates, and whose they are.

use super::heading::Meaning;
use super::number::pair;
use super::{Axis, Kind, Owner, Role, Setting, Table};
use std::collections::HashMap;

const AXES: [Axis; 5] = [Axis::X, Axis::Y, Axis::Lat, Axis::Lon, Axis::Z];

impl Table {
    pub(super) fn give_positions(&mut self, setting: Setting) {
        for owner in [Owner::Anchor, Owner::Truth] {
            for axis in AXES {
                self.give(Role::Position(owner, axis), Meaning::Position(Some(owner), axis));
            }
            self.give_pair(owner, Some(owner));
        }
        let owner = match setting {
            Setting::Walk | Setting::OneAnchor(_) if !self.has_position(Owner::Anchor) => Owner::Anchor,
            _ => self.owner_of_bare_positions(),
        };
        for axis in AXES {
            self.give(Role::Position(owner, axis), Meaning::Position(None, axis));
            // A table of anchors may call them transmitters, and a table of truth its subject a node.
            if self.kind != Kind::Readings && !self.names_a(Meaning::Rssi) {
                let other = if owner == Owner::Anchor { Owner::Truth } else { Owner::Anchor };
                self.give(Role::Position(owner, axis), Meaning::Position(Some(other), axis));
            }
        }
        self.give_initials(owner);
        self.give_pair(owner, None);
    }

    /// `E` and `N` are a position only as a pair, and not among readings, where they can be anchors.
    fn give_initials(&mut self, owner: Owner) {
        let find = |initial: &str| {
            self.columns.iter().position(|column| {
                let name = column.name.split(['(', '[', '_', ' ']).next().unwrap_or_default();
                column.is_free() && name.eq_ignore_ascii_case(initial)
            })
        };
        let [x, y] = [Axis::X, Axis::Y].map(|axis| Role::Position(owner, axis));
        let is_placed = self.has(x) || self.has(y) || self.has_position(owner);
        if let (Some(east), Some(north)) = (find("e"), find("n"))
            && !is_placed
            && self.kind != Kind::Readings
        {
            (self.columns[east].role, self.columns[north].role) = (x, y);
        }
    }

    /// Looks for a column with both coordinates in each cell, whose name says that they are `named`'s.
    fn give_pair(&mut self, owner: Owner, named: Option<Owner>) {
        let axis_of = |index: usize| {
            let (column, mut cells) =
                (&self.columns[index], self.sample(index).filter(|cell| !cell.is_empty()).peekable());
            let (whose, axis) = column.heading.pair.filter(|_| column.is_free())?;
            (whose == named && cells.peek().is_some() && cells.all(|cell| pair(cell).is_some()))
                .then_some(axis)
        };
        let found =
            (0..self.columns.len()).find_map(|index| Some((index, Role::Position(owner, axis_of(index)?))));
        if let Some((index, role)) =
            found.filter(|(_, role)| role.suits(self.kind) && !self.has_position(owner))
        {
            self.columns[index].role = role;
        }
    }

    /// In a table of readings, a bare `x` is the anchor's if it never differs between an anchor's rows.
    fn owner_of_bare_positions(&self) -> Owner {
        let has_anchors = self.has(Role::Anchor) || self.anchor_of_file.is_some();
        if self.kind != Kind::Readings || !has_anchors {
            return self.kind.owner();
        }
        let bare: Vec<usize> = (0..self.columns.len())
            .filter(|&index| matches!(self.columns[index].heading.meaning, Some(Meaning::Position(None, _))))
            .collect();
        let follows = |key: usize| self.follow(&bare, key);
        let follows_fix = self.column(Role::Fix).or(self.column(Role::Time)).is_some_and(follows);
        let follows_anchor = self.column(Role::Anchor).is_some_and(follows);
        let is_anchors = self.has_position(Owner::Truth)
            || (follows_anchor && !follows_fix)
            || self.differ_by_anchor(&bare);
        if is_anchors && !self.has_position(Owner::Anchor) { Owner::Anchor } else { Owner::Truth }
    }

    /// Whether these columns always differ between the anchors that heard a tag at one time. A tag is in one place.
    fn differ_by_anchor(&self, columns: &[usize]) -> bool {
        let (Some(anchor), Some(time)) = (self.column(Role::Anchor), self.column(Role::Time)) else {
            return false;
        };
        let keys: Vec<usize> =
            self.columns_with(Role::Tag).chain(self.column(Role::Fix)).chain([time]).collect();
        let agree =
            |pair: &[Vec<String>], columns: &[usize]| columns.iter().all(|&at| pair[0][at] == pair[1][at]);
        let pairs =
            || self.first_rows.windows(2).filter(|pair| agree(pair, &keys) && !agree(pair, &[anchor]));
        pairs().count() > 1 && pairs().all(|pair| !agree(pair, columns))
    }

    /// Whether, in the first rows, these columns never differ between rows with the same `key`.
    pub(super) fn follow(&self, columns: &[usize], key: usize) -> bool {
        self.first_rows.iter().all(|row| {
            let first = self.first_rows.iter().find(|other| other[key] == row[key]).unwrap_or(row);
            columns.iter().all(|&index| first[index] == row[index])
        })
    }

    /// Whether the first rows give each anchor one position.
    pub fn anchors_stand(&self) -> bool {
        let axes = self.axes(Owner::Anchor, false).or(self.axes(Owner::Anchor, true));
        axes.zip(self.column(Role::Anchor)).is_some_and(|(axes, anchor)| self.follow(&axes, anchor))
    }

    /// Whether the rows give the anchor, or the receiver, more than one position.
    pub fn anchor_moves(&self) -> bool {
        let axes = self.axes(Owner::Anchor, false).or(self.axes(Owner::Anchor, true));
        axes.into_iter().flatten().any(|column| self.varies(column))
    }

    /// Whether each value of one column goes with just one of another. This may read the whole table.
    pub(super) fn determines(&self, keys: usize, values: usize) -> bool {
        let (mut rows, mut known) = (self.rows(), HashMap::<String, String>::new());
        while let Some(row) = rows.next_row() {
            let (key, value) = (row.cell(keys), row.cell(values));
            let is_data =
                !key.is_empty() && self.column(Role::Rssi).is_none_or(|rssi| !row.cell(rssi).is_empty());
            if is_data && known.entry(key.to_owned()).or_insert_with(|| value.to_owned()) != value {
                return false;
            }
        }
        true
    }

    /// Whether a column has more than one value. This may read the whole table.
    pub fn varies(&self, column: usize) -> bool {
        let (mut rows, mut first) = (self.rows(), None);
        while let Some(row) = rows.next_row() {
            let cell = row.cell(column);
            let has_value = !matches!(cell, "" | "NA") && cell != self.columns[column].name;
            if has_value && first.get_or_insert_with(|| cell.to_owned()) != cell {
                return true;
            }
        }
        false
    }
}
