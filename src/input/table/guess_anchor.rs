//! Finding where a table of readings names its anchors: in a column, in its header, or in its own name.

use super::heading::{Meaning, anchor_in, ids_in};
use super::{Number, Role, Setting, Table, joined_id};
use crate::input::address;

/// In a wide table, a column with a value under this holds readings even if no anchor has its name.
const LIKELY_RSSI_DBM: f64 = -20.0;

impl Table {
    pub(super) fn find_anchors(&mut self, setting: Setting) {
        match setting {
            _ if self.has(Role::Anchor) => {}
            Setting::Walk => {}
            Setting::OneAnchor(id) => self.anchor_of_file = Some(id.to_owned()),
            Setting::Alone if self.has(Role::Rssi) || self.device.is_some() => {}
            Setting::Alone => self.give_wide(&|_| false),
            Setting::Listed(is_listed) if !self.has(Role::Rssi) => {
                self.give_wide(is_listed);
                if self.are_named_after_tags(is_listed) {
                    self.give_listed(is_listed);
                    self.has_tags_as_headings = self.has(Role::Anchor) || self.anchor_of_file.is_some();
                }
            }
            Setting::Listed(is_listed) => self.give_listed(is_listed),
        }
    }

    fn give_listed(&mut self, is_listed: &dyn Fn(&str) -> bool) {
        // The anchors may be listed by all the parts of a beacon's id, or by the last ones alone.
        let parts = self.id_parts();
        let are_listed = |parts: &&[usize]| {
            self.first_rows
                .iter()
                .any(|row| is_listed(&joined_id(parts.iter().map(|&part| row[part].as_str()))))
        };
        let joined = (2..=parts.len()).rev().map(|count| &parts[parts.len() - count..]).find(are_listed);
        let columns = joined.map_or_else(|| Vec::from_iter(self.column_of_anchors(is_listed)), <[_]>::to_vec);
        if columns.is_empty() {
            let id = self.ids_in_name().find(|id| is_listed(id)).map(str::to_owned);
            self.anchor_of_file = id;
        }
        columns.into_iter().for_each(|index| self.columns[index].role = Role::Anchor);
    }

    /// Whether the columns of levels are named after tags, as when a gateway reports `{"tags": {"keys": -60}}`.
    fn are_named_after_tags(&self, is_listed: &dyn Fn(&str) -> bool) -> bool {
        let names = || self.columns_with(Role::Wide).map(|index| self.columns[index].name.as_str());
        let has_tags = self.names_a(Meaning::Tag) || self.names_a(Meaning::Id);
        let are_ids = names().all(|name| address::digits(ids_in(name)[2]).is_some())
            || (self.format.is_some() && !has_tags && names().count() > 1);
        names().count() > 0 && are_ids && !names().any(|name| ids_in(name).into_iter().any(is_listed))
    }

    fn give_wide(&mut self, is_listed: &dyn Fn(&str) -> bool) {
        for index in 0..self.columns.len() {
            let name = &self.columns[index].name;
            let is_wide = is_listed(name) || is_listed(anchor_in(name)) || self.holds_levels(index);
            if is_wide && self.columns[index].is_free() {
                self.columns[index].role = Role::Wide;
            }
        }
    }

    /// Whether a node or a beacon is the anchor depends on the system, so the ids themselves decide.
    fn column_of_anchors(&self, is_listed: &dyn Fn(&str) -> bool) -> Option<usize> {
        let is_named = self.names_a(Meaning::Anchor);
        let mut best = (0, None);
        for (index, column) in self.columns.iter().enumerate().filter(|(_, column)| column.is_free()) {
            let listed = || self.sample(index).filter(|cell| is_listed(cell)).count();
            // Small numbers in any column can pass for ids.
            let is_numeric = || self.sample(index).all(|cell| Number::parse(cell).small().is_some());
            let score = match column.heading.meaning {
                Some(Meaning::Anchor) => 4 * listed(),
                _ if (column.name.is_empty() || is_named) && is_numeric() => 0,
                None | Some(Meaning::Id | Meaning::Tag) => listed(),
                _ => 0,
            };
            if score > best.0 {
                best = (score, Some(index));
            }
        }
        best.1
    }

    /// The name of the sheet or of the file without its endings, and that of its folder.
    pub fn stem_and_folder(&self) -> (&str, Option<&str>) {
        let mut parts = self.name.rsplit(['/', '\\']);
        let file = parts.next().unwrap_or_default();
        let unpacked = file.strip_suffix(".gz").unwrap_or(file);
        let stem = match file.rsplit_once('#').filter(|_| self.is_sheet) {
            Some((_, sheet)) => sheet,
            None => unpacked.rsplit_once('.').map_or(unpacked, |(stem, _)| stem),
        };
        (stem, parts.next())
    }

    /// What may be an anchor's id in the table's name, the likeliest first.
    fn ids_in_name(&self) -> impl Iterator<Item = &str> {
        let (stem, folder) = self.stem_and_folder();
        // A bare number in a name is as likely to count files or days. A column of receivers outranks a word.
        let has_receivers = self.columns.iter().any(|column| column.heading.is_receiver());
        let is_id = move |word: &&str| !has_receivers && !word.bytes().all(|byte| byte.is_ascii_digit());
        let words = stem.split(['_', ' ', '.']).chain(stem.split(['_', ' ', '.', '-'])).filter(is_id);
        [Some(stem), folder].into_iter().flatten().chain(words)
    }

    pub(super) fn holds_levels(&self, index: usize) -> bool {
        let column = &self.columns[index];
        let is_coordinate = ["_x", "_y", "_lat", "_lon"].iter().any(|end| column.name.ends_with(end));
        let is_level = |cell| Number::parse(cell).small().is_some_and(|value| value < LIKELY_RSSI_DBM);
        let is_named = anchor_in(&column.name) != column.name;
        column.heading.meaning.is_none() && !is_coordinate && (is_named || self.sample(index).any(is_level))
    }

    /// Whether the column of anchors is named after things that receive, and not after beacons or addresses.
    pub fn names_receivers(&self) -> bool {
        let column = self.column(Role::Anchor).map(|index| &self.columns[index]);
        column.is_some_and(|column| column.chosen.is_some() || column.heading.is_receiver())
    }
}
