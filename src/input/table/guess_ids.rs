//! Finding the columns that say who sent a packet, where no name says "tag".

use super::heading::Meaning;
use super::records::{KEY, NUMBER, PARENT, is_path};
use super::{Kind, Number, Role, Table, hertz};
use crate::input::{InputProblem, address};
use std::collections::HashSet;

/// Further names of a transmitter. The first three count beside anchors too, and the rest only on a walk.
const SENDERS: [&str; 6] = ["from", "sender", "src", "source", "ssid", "essid"];
/// Wildlife tags keep to one frequency in this band. Radios above it hop between channels.
const VHF_HZ: std::ops::Range<i64> = 27_000_000..300_000_000;
/// The parts of a topic that name a kind of message, and no device.
const TOPIC_WORDS: &str =
    "rssi status state data event events up scan device devices tag tags beacon beacons ble";

/// One id from the cells of several columns. A spreadsheet would take 1-2 or 1:2 for a date or a time.
pub(crate) fn joined_id<'a>(cells: impl Iterator<Item = &'a str>) -> String {
    cells.filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join("_")
}

impl Table {
    /// On a walk, what is heard is a transmitter even if it is called a beacon or an access point.
    pub(super) fn give_transmitter(&mut self) {
        let sureness = |index: usize| {
            let heading = self.columns[index].heading;
            let is_sender =
                || SENDERS.iter().any(|name| name.eq_ignore_ascii_case(&self.columns[index].name));
            match heading.meaning {
                _ if heading.pair.is_some() => None,
                Some(Meaning::Anchor) if !heading.is_receiver() => Some(0),
                Some(Meaning::Id) if heading.is_address() => Some(1),
                None if is_sender() || self.columns[index].name == KEY => Some(2),
                _ if heading.id_part.is_some() || self.is_vhf(index) => Some(2),
                // An id that differs in every row only numbers them.
                Some(Meaning::Id | Meaning::Fix) if self.has_repeats(index) => Some(3),
                Some(Meaning::Anchor) => Some(4),
                _ => None,
            }
        };
        let free = (0..self.columns.len()).filter(|&index| self.columns[index].is_free());
        let best =
            free.filter_map(|index| Some((sureness(index)?, self.columns[index].heading.doubt, index))).min();
        if let Some((.., index)) = best.filter(|_| !self.has(Role::Tag) && !self.has(Role::Fix)) {
            self.columns[index].role = Role::Tag;
        }
        self.give_path();
    }

    fn has_repeats(&self, column: usize) -> bool {
        self.sample(column)
            .enumerate()
            .any(|(row, cell)| self.sample(column).take(row).any(|other| other == cell))
    }

    /// Finds a use for columns such as `id`, once those with clearer names have theirs.
    pub(super) fn give_ids(&mut self) {
        if self.kind == Kind::Anchors {
            for meaning in [Meaning::Id, Meaning::Tag, Meaning::Fix] {
                self.give(Role::Anchor, meaning);
            }
        } else {
            if self.has(Role::Rssi) && self.anchor_of_file.is_none() {
                self.give(Role::Anchor, Meaning::Id);
            }
            let is_timed = self.has(Role::Time) || self.has(Role::Date);
            let packet = self.column(Role::Fix).filter(|&index| {
                is_timed && self.columns[index].chosen.is_none() && self.columns[index].heading.is_packet()
            });
            // An id that each receiver gives to its own copy of a packet names no fix.
            if let Some(index) = packet.filter(|&index| self.has(Role::Rssi) && !self.has_repeats(index)) {
                self.columns[index].role = Role::Ignore;
            }
            if (!self.has(Role::Fix) || packet.is_some()) && !self.has(Role::Tag) {
                // Beside a gateway, a node is the thing to locate.
                self.give(Role::Tag, Meaning::Anchor);
                self.give_sender(is_timed);
                // In a log, an id only numbers the rows.
                if !self.has(Role::Rssi) || !(self.has(Role::Time) || self.has(Role::Tag)) {
                    self.give(Role::Fix, Meaning::Id);
                }
            }
        }
        // Where one message or line lists the anchors by their keys, it is a fix, as a row of a wide table is.
        let is_by_key = self.column(Role::Anchor).is_some_and(|index| self.columns[index].name == KEY);
        let is_unnamed = ![Role::Fix, Role::Tag, Role::Time, Role::Date].iter().any(|&role| self.has(role));
        if let Some(index) = self.column_named(NUMBER).filter(|&index| self.columns[index].is_free())
            && is_by_key
            && is_unnamed
        {
            self.columns[index].role = Role::Fix;
        }
        // A first column with a name of its own, or none as R writes it, is the last resort.
        let (role, keys) = match self.kind {
            Kind::Anchors => (Role::Anchor, &[Role::Anchor][..]),
            _ => (Role::Fix, &[Role::Fix, Role::Tag, Role::Time, Role::Date, Role::Rssi][..]),
        };
        let filled = (0..self.columns.len()).filter(|&index| self.sample(index).any(|cell| !cell.is_empty()));
        let free = filled
            .take(2)
            .filter(|&index| self.columns[index].is_free() && self.columns[index].heading.is_plain());
        let first = free.min_by_key(|&index| self.columns[index].name.is_empty());
        if let Some(index) = first.filter(|_| !keys.iter().any(|&key| self.has(key))) {
            self.columns[index].role = role;
        }
    }

    /// Gives the role of tag to the likeliest column that is not just another name for the anchor.
    fn give_sender(&mut self, is_timed: bool) {
        let anchor_is_beacon =
            self.columns_with(Role::Anchor).any(|index| self.columns[index].heading.id_part.is_some());
        let has_path = !self.path_to_tag().is_empty();
        let sureness = |index: usize| {
            let (name, heading) = (&self.columns[index].name, self.columns[index].heading);
            // In JSON, and in one anchor's own file, an id that comes again is the tag's. A stream's records come
            // one at a time, with no others to compare.
            let is_own_id = (self.anchor_of_file.is_some() || self.format.is_some())
                && heading.meaning == Some(Meaning::Id)
                && (self.has_repeats(index) || self.first_rows.len() == 1);
            match () {
                () if heading.id_part.is_some() && anchor_is_beacon => None,
                () if heading.is_address() && is_timed => Some(0),
                () if heading.id_part.is_some()
                    && (is_timed || !self.names_a(Meaning::Id) || heading.is_address()) =>
                {
                    Some(1)
                }
                () if SENDERS[..3].iter().any(|sender| sender.eq_ignore_ascii_case(name)) => Some(2),
                () if is_own_id && is_timed && !self.is_once_at_each_anchor(index) => Some(3),
                () if self.is_vhf(index) => Some(4),
                () => (is_own_id && is_timed && !has_path).then_some(5),
            }
        };
        let free = (0..self.columns.len()).filter(|&index| self.columns[index].is_free());
        let ranked = free.filter_map(|index| Some((sureness(index)?, index)));
        let best = ranked.filter(|&(rank, index)| rank >= 3 || !self.is_alias(index)).min();
        if let Some((_, index)) = best.filter(|_| !self.has(Role::Tag)) {
            self.columns[index].role = Role::Tag;
        }
        self.give_path();
    }

    /// The parts of a topic, and the keys of objects, that name the tag.
    fn path_to_tag(&self) -> Vec<usize> {
        let anchor = self.column(Role::Anchor);
        let first = |index| self.sample(index).next().unwrap_or_default();
        let is_anchors = |index| anchor.is_some_and(|anchor| self.is_copy(index, anchor));
        let paths = || (0..self.columns.len()).filter(|&index| is_path(&self.columns[index].name));
        let free = paths()
            .filter(|&index| self.columns[index].is_free() && !is_anchors(index) && !self.is_alias(index));
        let is_address = |index| address::digits(first(index)).is_some();
        if self.first_rows.len() > 1 {
            // What the anchor determines, such as its floor, is about the anchor.
            let varies =
                |index| anchor.map_or_else(|| self.varies(index), |anchor| !self.determines(anchor, index));
            return free.filter(|&index| is_address(index) || varies(index)).collect();
        }
        // A stream shows one record at a time. A topic goes from the general to the particular.
        let is_word = |index: usize| {
            ["topic.1", PARENT].contains(&self.columns[index].name.as_str())
                || TOPIC_WORDS.split(' ').any(|word| word == first(index))
        };
        let mut ids: Vec<usize> = free.filter(|&index| is_address(index) || !is_word(index)).collect();
        let anchor = paths().rfind(|&index| is_anchors(index));
        if ids.last().copied() > anchor {
            ids.retain(|&index| Some(index) > anchor || is_address(index));
        }
        ids
    }

    fn give_path(&mut self) {
        if !self.has(Role::Tag) && self.kind == Kind::Readings {
            self.path_to_tag().into_iter().for_each(|index| self.columns[index].role = Role::Tag);
        }
    }

    /// Whether the first row has one id in both columns.
    fn is_copy(&self, index: usize, other: usize) -> bool {
        let [a, b] = [index, other].map(|column| self.sample(column).next().unwrap_or_default());
        a == b || address::digits(a).is_some_and(|digits| Some(digits) == address::digits(b))
    }

    /// Whether a column changes exactly when the anchor does.
    fn is_alias(&self, index: usize) -> bool {
        let (Some(anchor), rows) = (self.column(Role::Anchor), &self.first_rows) else { return false };
        let agree = |a: &Vec<String>, b: &Vec<String>| (a[anchor] == b[anchor]) == (a[index] == b[index]);
        rows.iter().any(|row| row[anchor] != rows[0][anchor])
            && rows.iter().all(|a| rows.iter().all(|b| agree(a, b)))
    }

    /// Whether no anchor hears a value of a column twice, as it would a tag, and not a packet.
    fn is_once_at_each_anchor(&self, index: usize) -> bool {
        let (anchor, mut heard) = (self.column(Role::Anchor), HashSet::new());
        self.first_rows.len() > 1
            && self
                .first_rows
                .iter()
                .all(|row| heard.insert((&row[index], anchor.map(|anchor| &row[anchor]))))
    }

    /// The doubt about a plain `id` that is taken as the tag, and behaves like the id of a packet.
    pub(super) fn packet_ids(&self) -> Option<InputProblem> {
        let (index, time) = (self.column(Role::Tag)?, self.column(Role::Time)?);
        let column = &self.columns[index];
        let is_plain = column.heading.meaning == Some(Meaning::Id) && !column.heading.is_address();
        let is_log = self.kind == Kind::Readings && self.sample(time).collect::<HashSet<_>>().len() > 2;
        (is_plain
            && is_log
            && column.chosen.is_none()
            && self.device.is_none()
            && self.is_once_at_each_anchor(index))
        .then(|| InputProblem::PacketIds(column.name.clone()))
    }

    fn is_vhf(&self, index: usize) -> bool {
        let is_in_band = |cell| hertz(cell).is_some_and(|hertz| VHF_HZ.contains(&hertz));
        self.is_frequency(index)
            && self.sample(index).any(is_in_band)
            && self.sample(index).all(|cell| is_in_band(cell) || Number::parse(cell).small().is_none())
    }

    pub fn is_frequency(&self, index: usize) -> bool {
        self.columns[index].heading.meaning == Some(Meaning::Frequency)
    }

    pub fn frequency_with(&self, role: Role) -> Option<usize> {
        self.columns_with(role).find(|&index| self.is_frequency(index))
    }

    /// The free columns that are parts of a beacon's id, in their order.
    pub(super) fn id_parts(&self) -> Vec<usize> {
        let is_part =
            |&index: &usize| self.columns[index].is_free() && self.columns[index].heading.id_part.is_some();
        let mut parts: Vec<usize> = (0..self.columns.len()).filter(is_part).collect();
        parts.sort_by_key(|&index| self.columns[index].heading.id_part);
        parts
    }

    /// A site's beacons share their UUID, so an id that was guessed to be one part of theirs takes the others too.
    pub(super) fn join_id_parts(&mut self) {
        let is_id = |role| role == Role::Tag || (role == Role::Anchor && self.kind == Kind::Anchors);
        let is_guessed_part = |index: &usize| {
            let column = &self.columns[*index];
            column.chosen.is_none() && column.heading.id_part.is_some() && is_id(column.role)
        };
        if let Some(role) =
            (0..self.columns.len()).find(is_guessed_part).map(|index| self.columns[index].role)
        {
            self.id_parts().into_iter().for_each(|index| self.columns[index].role = role);
        }
    }
}
