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
const PLAIN_ROLES: [(Role, Meaning); 17] = [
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
    (Role::LastSeen, Meaning::LastSeen),
    (Role::Age, Meaning::Age),
];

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
        (self.anchor_of_file, self.has_tags_as_headings) = (None, false);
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
        self.join_id_parts();
        self.give_positions(setting);
        if !is_walk && self.device.is_none() {
            self.give_floors_and_room();
        }
    }

    fn give_device_roles(&mut self, is_wanted: fn(Role) -> bool) {
        for &(name, role) in self.device.map_or(&[][..], |device| device.roles) {
            let is_open = is_wanted(role) && role.suits(self.kind) && !self.has(role);
            let is_fit = |&index: &usize| self.columns[index].is_free() && Some(index) != self.repeated_names;
            if let Some(index) = self.column_named(name).filter(|index| is_open && is_fit(index)) {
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

    /// The unused columns that could tell transmitters apart, and for each whether its name allows that too.
    pub fn possible_tags(&self) -> impl Iterator<Item = (usize, bool)> {
        // Bluetooth's three advertising channels fade apart, even from one transmitter.
        let is_advertising = |cell| ["", "37", "38", "39", "2402", "2426", "2480"].contains(&cell);
        let is_known = self.device.is_some_and(|device| device.has_fixed_columns);
        self.columns.iter().enumerate().filter_map(move |(index, column)| {
            use Meaning::*;
            let meaning = column.heading.meaning;
            let may_be_id = matches!(meaning, None | Some(Id | Anchor | Tag | Frequency));
            let is_hopping =
                self.sample(index).all(is_advertising) && self.sample(index).any(|cell| !cell.is_empty());
            let is_named_so = !column.name.is_empty() && !is_telemetry(&column.name);
            (column.is_free() && may_be_id && !is_hopping && !is_known).then_some((index, is_named_so))
        })
    }

    /// Each guessed column that has an unused twin with as good a name.
    pub(super) fn twin_columns(&self) -> impl Iterator<Item = InputProblem> {
        let guessed = self.columns.iter().filter(|column| {
            column.chosen.is_none() && column.role != Role::Ignore && !column.name.is_empty()
        });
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
