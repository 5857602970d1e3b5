//! Giving each column its role, from its name and the first rows.

use super::heading::{Meaning, anchor_in, is_telemetry};
use super::{Axis, Kind, Number, Owner, Role, Table};
use crate::survey::data::names::Names;

/// In a wide table, a column with a value under this holds readings even if no anchor has its name.
const LIKELY_RSSI_DBM: f64 = -20.0;

impl Table {
    /// The kind of table that the columns, or else the name of the file, suggest.
    pub fn likely_kind(&self) -> Kind {
        let has = |wanted| self.columns.iter().any(|column| column.heading.meaning == Some(wanted));
        let levels = (0..self.columns.len()).filter(|&index| self.holds_levels(index)).count();
        let name = self.name.to_ascii_lowercase();
        if has(Meaning::Rssi) || levels >= 3 {
            Kind::Readings
        } else if has(Meaning::Fix) != has(Meaning::Anchor) {
            if has(Meaning::Fix) { Kind::Truth } else { Kind::Anchors }
        } else if has(Meaning::Tag) || ["tru", "test", "calib"].iter().any(|word| name.contains(word)) {
            Kind::Truth
        } else {
            Kind::Anchors
        }
    }

    /// Whether nothing but its being a list of positions made it a table of anchors.
    #[cfg(target_arch = "wasm32")]
    pub fn may_be_truth(&self) -> bool {
        self.columns.iter().all(|column| column.heading.meaning != Some(Meaning::Anchor))
    }

    /// Sets every role that the user has not chosen. `anchors` are those known from their own table.
    pub(in crate::survey) fn guess_roles(&mut self, anchors: &Names) {
        for column in &mut self.columns {
            column.role = column.chosen.unwrap_or(Role::Ignore);
        }
        if self.kind == Kind::Readings {
            self.give(Role::Rssi, Meaning::Rssi);
            self.find_anchors_by_name(anchors);
        }
        for (role, meaning) in [
            (Role::Anchor, Meaning::Anchor),
            (Role::Fix, Meaning::Fix),
            (Role::Tag, Meaning::Tag),
            (Role::Time, Meaning::Time),
            (Role::Date, Meaning::Date),
            (Role::Start, Meaning::Start),
            (Role::Stop, Meaning::Stop),
            (Role::SigmaA, Meaning::SigmaA),
            (Role::SigmaP, Meaning::SigmaP),
        ] {
            if role != Role::Anchor || self.column(Role::Wide).is_none() {
                self.give(role, meaning);
            }
        }
        self.give_ids();
        for axis in [Axis::X, Axis::Y, Axis::Lat, Axis::Lon, Axis::Z] {
            for owner in [Owner::Anchor, Owner::Truth] {
                self.give(Role::Position(owner, axis), Meaning::Position(Some(owner), axis));
            }
        }
        let owner = self.owner_of_bare_positions();
        for axis in [Axis::X, Axis::Y, Axis::Lat, Axis::Lon, Axis::Z] {
            self.give(Role::Position(owner, axis), Meaning::Position(None, axis));
            if self.kind != Kind::Readings {
                // A table of anchors may call them transmitters, and a table of truth its subject a node.
                let other = if owner == Owner::Anchor { Owner::Truth } else { Owner::Anchor };
                if !self.columns.iter().any(|column| column.heading.meaning == Some(Meaning::Rssi)) {
                    self.give(Role::Position(owner, axis), Meaning::Position(Some(other), axis));
                }
            }
        }
        self.give_initials(owner);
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
        let is_placed = self.column(x).or(self.column(y)).is_some() || self.axes(owner, true).is_some();
        if let (Some(east), Some(north)) = (find("e"), find("n"))
            && !is_placed
            && self.kind != Kind::Readings
        {
            (self.columns[east].role, self.columns[north].role) = (x, y);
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
    pub(in crate::survey) fn possible_tags(&self) -> impl Iterator<Item = usize> {
        (0..self.columns.len()).filter(|&index| {
            let column = &self.columns[index];
            let may_be_id = matches!(column.heading.meaning, None | Some(Meaning::Id | Meaning::Anchor));
            column.is_free() && may_be_id && !column.name.is_empty() && !is_telemetry(&column.name)
        })
    }

    /// In a log, a hardware address is the tag's, unless it is only another name for the anchor.
    fn give_address(&mut self) {
        let is_alias = |index: usize| {
            let (Some(anchor), rows) = (self.column(Role::Anchor), &self.first_rows) else { return false };
            let agree = |a: &Vec<String>, b: &Vec<String>| (a[anchor] == b[anchor]) == (a[index] == b[index]);
            rows.iter().any(|row| row[anchor] != rows[0][anchor])
                && rows.iter().all(|a| rows.iter().all(|b| agree(a, b)))
        };
        let is_tag = |&index: &usize| {
            self.columns[index].is_free() && self.columns[index].heading.is_address() && !is_alias(index)
        };
        if let Some(index) = (0..self.columns.len()).find(is_tag) {
            self.columns[index].role = Role::Tag;
        }
    }

    /// Gives a role that no column has yet to the surest free column with this meaning.
    fn give(&mut self, role: Role, meaning: Meaning) {
        if role.suits(self.kind) && self.column(role).is_none() {
            let free = self.columns.iter_mut().filter(|column| column.is_free());
            let fitting = free.filter(|column| column.heading.meaning == Some(meaning));
            if let Some(column) = fitting.min_by_key(|column| column.heading.doubt) {
                column.role = role;
            }
        }
    }

    /// Whether a node or a beacon is the anchor depends on the system, so the ids themselves decide.
    fn find_anchors_by_name(&mut self, anchors: &Names) {
        if self.column(Role::Anchor).is_some() {
            return;
        }
        let is_wide = self.column(Role::Rssi).is_none();
        let is_named = self.columns.iter().any(|other| other.heading.meaning == Some(Meaning::Anchor));
        let mut best = (0, 0);
        for index in 0..self.columns.len() {
            let column = &self.columns[index];
            if !column.is_free() {
                continue;
            }
            if is_wide {
                let is_known = anchors.find(&column.name).or(anchors.find(anchor_in(&column.name))).is_some();
                if is_known || self.holds_levels(index) {
                    self.columns[index].role = Role::Wide;
                }
                continue;
            }
            let known = self.sample(index).filter(|cell| anchors.find(cell).is_some());
            // Small numbers in any column can pass for ids.
            let score = match column.heading.meaning {
                Some(Meaning::Anchor) => 4 * known.count(),
                None | Some(Meaning::Id | Meaning::Tag) if !column.name.is_empty() => known.count(),
                _ => 0,
            };
            let is_numeric = self.sample(index).all(|cell| Number::parse(cell).small().is_some());
            if score > best.0 && !(is_named && is_numeric && column.heading.meaning != Some(Meaning::Anchor))
            {
                best = (score, index);
            }
        }
        if best.0 > 0 {
            self.columns[best.1].role = Role::Anchor;
        }
    }

    fn holds_levels(&self, index: usize) -> bool {
        let column = &self.columns[index];
        let is_coordinate = ["_x", "_y", "_lat", "_lon"].iter().any(|end| column.name.ends_with(end));
        let is_level = |cell| Number::parse(cell).small().is_some_and(|value| value < LIKELY_RSSI_DBM);
        let is_named = anchor_in(&column.name) != column.name;
        column.heading.meaning.is_none() && !is_coordinate && (is_named || self.sample(index).any(is_level))
    }

    /// Finds a use for columns such as `id`, once those with clearer names have theirs.
    fn give_ids(&mut self) {
        let has = |table: &Self, role| table.column(role).is_some();
        if self.kind == Kind::Anchors {
            for meaning in [Meaning::Id, Meaning::Tag, Meaning::Fix] {
                self.give(Role::Anchor, meaning);
            }
        } else {
            if has(self, Role::Rssi) {
                self.give(Role::Anchor, Meaning::Id);
            }
            if !has(self, Role::Fix) && !has(self, Role::Tag) {
                // Beside a gateway, a node is the thing to locate.
                self.give(Role::Tag, Meaning::Anchor);
                let is_timed = has(self, Role::Time) || has(self, Role::Date);
                if is_timed && !has(self, Role::Tag) {
                    self.give_address();
                }
                // In a log, an id only numbers the rows.
                if !has(self, Role::Rssi) || !(has(self, Role::Time) || has(self, Role::Tag)) {
                    self.give(Role::Fix, Meaning::Id);
                }
            }
        }
        // A first column with a name of its own, or none as R writes it, is the last resort.
        let role = if self.kind == Kind::Anchors { Role::Anchor } else { Role::Fix };
        let is_keyed =
            [role, Role::Tag, Role::Time, Role::Date, Role::Rssi].iter().any(|&key| has(self, key));
        let free = self
            .columns
            .iter_mut()
            .take(2)
            .filter(|column| column.is_free() && column.heading.meaning.is_none());
        if let Some(column) = free.min_by_key(|column| column.name.is_empty()).filter(|_| !is_keyed) {
            column.role = role;
        }
    }

    /// In a table of readings, a bare `x` is the anchor's if it never differs between an anchor's rows.
    fn owner_of_bare_positions(&self) -> Owner {
        let is_placed = |owner| self.axes(owner, false).or(self.axes(owner, true)).is_some();
        let Some(anchor) = self.column(Role::Anchor).filter(|_| self.kind == Kind::Readings) else {
            return self.kind.owner();
        };
        let bare: Vec<usize> = (0..self.columns.len())
            .filter(|&index| matches!(self.columns[index].heading.meaning, Some(Meaning::Position(None, _))))
            .collect();
        let follows = |key: usize| {
            self.first_rows.iter().all(|row| {
                let first = self.first_rows.iter().find(|other| other[key] == row[key]).unwrap_or(row);
                bare.iter().all(|&index| first[index] == row[index])
            })
        };
        let follows_fix = self.column(Role::Fix).or(self.column(Role::Time)).is_some_and(follows);
        let is_anchors = is_placed(Owner::Truth) || (follows(anchor) && !follows_fix);
        if is_anchors && !is_placed(Owner::Anchor) { Owner::Anchor } else { Owner::Truth }
    }
}
