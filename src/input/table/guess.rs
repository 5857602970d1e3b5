//! Giving each column its role, from its name and the first rows.

use super::heading::{Meaning, is_telemetry};
use super::{Kind, Role, Table};
use crate::input::InputProblem;

/// What else is known when a table's roles are guessed.
#[derive(Clone, Copy)]
pub(crate) enum Setting<'a> {
    Alone,
    /// There is a table of anchors, and this says whether it lists an id.
    Listed(&'a dyn Fn(&str) -> bool),
    /// Each row has a transmitter, and where one moving receiver heard it.
    Walk,
    /// The whole file is from the anchor with this id, and the rows give its position.
    OneAnchor(&'a str),
}

/// The roles that a column's name alone decides.
const PLAIN_ROLES: [(Role, Meaning); 15] = [
    (Role::Fix, Meaning::Fix),
    (Role::Tag, Meaning::Tag),
    (Role::Time, Meaning::Time),
    (Role::Date, Meaning::Date),
    (Role::Start, Meaning::Start),
    (Role::Stop, Meaning::Stop),
    (Role::SigmaA, Meaning::SigmaA),
    (Role::SigmaP, Meaning::SigmaP),
    (Role::Accuracy, Meaning::Accuracy),
    (Role::ClockOffset, Meaning::ClockOffset),
    (Role::Snr, Meaning::Snr),
    (Role::Distance, Meaning::Distance),
    (Role::HopStart, Meaning::HopStart),
    (Role::HopLimit, Meaning::HopLimit),
    (Role::Hops, Meaning::Hops),
];

/// Further names of a transmitter, which count only on a walk.
const SENDERS: [&str; 6] = ["from", "sender", "source", "src", "ssid", "essid"];

impl Table {
    /// The kind of table that the columns, or else the name of the file, suggest.
    pub(super) fn likely_kind(&self) -> Kind {
        let has = |wanted| self.names_a(wanted);
        let levels = (0..self.columns.len()).filter(|&index| self.holds_levels(index)).count();
        let name = self.name.to_ascii_lowercase();
        if let Some(device) = self.device {
            device.kind
        } else if has(Meaning::Rssi) || levels >= 3 {
            Kind::Readings
        } else if has(Meaning::Fix) != has(Meaning::Anchor) {
            if has(Meaning::Fix) { Kind::Truth } else { Kind::Anchors }
        } else if has(Meaning::Tag) || ["tru", "test", "calib"].iter().any(|word| name.contains(word)) {
            Kind::Truth
        } else {
            Kind::Anchors
        }
    }

    /// Whether the name of any column has this meaning.
    pub(super) fn names_a(&self, meaning: Meaning) -> bool {
        self.columns.iter().any(|column| column.heading.meaning == Some(meaning))
    }

    /// Whether nothing but its being a list of positions made it a table of anchors.
    pub fn may_be_truth(&self) -> bool {
        !self.names_a(Meaning::Anchor)
    }

    /// Sets every role that the user has not chosen.
    pub fn guess_roles(&mut self, setting: Setting) {
        for column in &mut self.columns {
            column.role = column.chosen.unwrap_or(Role::Ignore);
        }
        self.anchor_of_file = None;
        let is_walk = matches!(setting, Setting::Walk);
        if self.kind == Kind::Readings {
            if self.device.is_none() {
                self.give(Role::Rssi, Meaning::Rssi);
            }
            self.give_device_roles(|role| role == Role::Rssi);
            self.find_anchors(setting);
        }
        self.give_device_roles(|_| true);
        if self.device.is_some_and(|device| device.has_fixed_columns && device.kind == self.kind) {
            return;
        }
        if !is_walk && !self.has(Role::Wide) && self.anchor_of_file.is_none() {
            self.give(Role::Anchor, Meaning::Anchor);
        }
        for (role, meaning) in PLAIN_ROLES {
            if !(is_walk && role == Role::Fix) {
                self.give(role, meaning);
            }
        }
        match self.kind {
            Kind::Readings if is_walk => self.give_transmitter(),
            Kind::Route => {}
            _ => self.give_ids(),
        }
        self.give_positions(setting);
    }

    fn give_device_roles(&mut self, is_wanted: fn(Role) -> bool) {
        for &(name, role) in self.device.map_or(&[][..], |device| device.roles) {
            let is_open = is_wanted(role) && role.suits(self.kind) && !self.has(role);
            if let Some(index) =
                self.column_named(name).filter(|&index| is_open && self.columns[index].is_free())
            {
                self.columns[index].role = role;
            }
        }
    }

    /// Gives a role that no column has yet to the surest free column with this meaning.
    pub(super) fn give(&mut self, role: Role, meaning: Meaning) {
        if role.suits(self.kind) && !self.has(role) {
            let free = self.columns.iter_mut().filter(|column| column.is_free());
            let fitting = free.filter(|column| column.heading.meaning == Some(meaning));
            if let Some(column) = fitting.min_by_key(|column| column.heading.doubt) {
                column.role = role;
            }
        }
    }

    /// On a walk, what is heard is a transmitter even if it is called a beacon or an access point.
    fn give_transmitter(&mut self) {
        let sureness = |index: usize| {
            let heading = self.columns[index].heading;
            let is_sender =
                || SENDERS.iter().any(|name| name.eq_ignore_ascii_case(&self.columns[index].name));
            match heading.meaning {
                _ if heading.pair.is_some() => None,
                Some(Meaning::Anchor) if !heading.is_receiver() => Some(0),
                Some(Meaning::Id) if heading.is_address() => Some(1),
                None if is_sender() => Some(2),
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
    }

    fn has_repeats(&self, column: usize) -> bool {
        self.sample(column)
            .enumerate()
            .any(|(row, cell)| self.sample(column).take(row).any(|other| other == cell))
    }

    /// Finds a use for columns such as `id`, once those with clearer names have theirs.
    fn give_ids(&mut self) {
        if self.kind == Kind::Anchors {
            for meaning in [Meaning::Id, Meaning::Tag, Meaning::Fix] {
                self.give(Role::Anchor, meaning);
            }
        } else {
            if self.has(Role::Rssi) && self.anchor_of_file.is_none() {
                self.give(Role::Anchor, Meaning::Id);
            }
            if !self.has(Role::Fix) && !self.has(Role::Tag) {
                // Beside a gateway, a node is the thing to locate.
                self.give(Role::Tag, Meaning::Anchor);
                let is_timed = self.has(Role::Time) || self.has(Role::Date);
                if is_timed && !self.has(Role::Tag) {
                    self.give_address();
                }
                // In a log, an id only numbers the rows.
                if !self.has(Role::Rssi) || !(self.has(Role::Time) || self.has(Role::Tag)) {
                    self.give(Role::Fix, Meaning::Id);
                }
            }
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

    /// In a log, a hardware address is the tag's, unless it is only another name for the anchor.
    /// In JSON, and in one anchor's own file, so is any id that comes again.
    fn give_address(&mut self) {
        let is_alias = |index: usize| {
            let (Some(anchor), rows) = (self.column(Role::Anchor), &self.first_rows) else { return false };
            let agree = |a: &Vec<String>, b: &Vec<String>| (a[anchor] == b[anchor]) == (a[index] == b[index]);
            rows.iter().any(|row| row[anchor] != rows[0][anchor])
                && rows.iter().all(|a| rows.iter().all(|b| agree(a, b)))
        };
        let is_tag = |&index: &usize| {
            let heading = self.columns[index].heading;
            // A stream's records come one at a time, with no others to compare.
            let is_own_id = (self.anchor_of_file.is_some() || self.format.is_some())
                && heading.meaning == Some(Meaning::Id)
                && (self.has_repeats(index) || self.first_rows.len() == 1);
            self.columns[index].is_free() && (is_own_id || (heading.is_address() && !is_alias(index)))
        };
        if let Some(index) = (0..self.columns.len()).find(is_tag) {
            self.columns[index].role = Role::Tag;
        }
    }

    /// A band is on a bird's leg, unless its values are those of radio bands.
    pub(super) fn forget_radio_bands(&mut self) {
        let is_radio = |cell: &str| {
            cell.to_ascii_lowercase().ends_with("hz")
                || ["2.4", "2,4", "5", "6", "433", "868", "915"].contains(&cell)
        };
        for index in 0..self.columns.len() {
            if self.columns[index].name.eq_ignore_ascii_case("band") && self.sample(index).all(is_radio) {
                self.columns[index].heading.meaning = None;
            }
        }
    }

    /// The unused columns whose names do not rule out that they tell tags apart.
    pub fn possible_tags(&self) -> impl Iterator<Item = usize> {
        (0..self.columns.len()).filter(|&index| {
            let column = &self.columns[index];
            let may_be_id = matches!(column.heading.meaning, None | Some(Meaning::Id | Meaning::Anchor));
            column.is_free() && may_be_id && !column.name.is_empty() && !is_telemetry(&column.name)
        })
    }

    /// Each guessed column that has an unused twin with as good a name.
    pub(super) fn twin_columns(&self) -> impl Iterator<Item = InputProblem> {
        let guessed =
            self.columns.iter().filter(|column| column.chosen.is_none() && column.role != Role::Ignore);
        guessed.filter(|used| used.heading.meaning.is_some() && self.device.is_none()).filter_map(|used| {
            let name_of = |column: &super::Column| (column.heading.meaning, column.heading.doubt);
            let twin =
                self.columns.iter().find(|other| other.is_free() && name_of(other) == name_of(used))?;
            Some(InputProblem::TwinColumns {
                used: used.name.clone(),
                other: twin.name.clone(),
                role: used.role.name(),
            })
        })
    }
}
