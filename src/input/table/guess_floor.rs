//! Finding the columns that give the floor or the room of a table's positions.

use super::{Kind, Owner, Role, Table, is_level};

const FLOORS: &str = "floor storey story floorlevel";
const ANCHORS: &str = "anchor receiver gateway ap";
const TRUTHS: &str = "true truth actual tag";

impl Table {
    pub(super) fn give_floors_and_room(&mut self) {
        // Among readings, a "floor" of -95 is the receiver's noise.
        let is_noise = |index: usize| self.kind == Kind::Readings && self.sample(index).any(is_level);
        let bare = self.column_for(FLOORS, "").filter(|&index| !is_noise(index));
        let found = [
            (self.column_for(FLOORS, ANCHORS), Role::Floor(Owner::Anchor)),
            (self.column_for(FLOORS, TRUTHS), Role::Floor(Owner::Truth)),
            (bare, bare.map_or(Role::Ignore, |index| Role::Floor(self.owner_of_bare_floor(index)))),
            (self.column_for("room", TRUTHS).or(self.column_for("room", "")), Role::Room),
        ];
        for (index, role) in found {
            let owner = if let Role::Floor(owner) = role { owner } else { Owner::Truth };
            let is_wanted = role.suits(self.kind) && !self.has(role) && self.has_position(owner);
            if let Some(index) = index.filter(|_| is_wanted) {
                self.columns[index].role = role;
            }
        }
    }

    /// The first free column that is named after one of these things, with one of these words before it.
    fn column_for(&self, things: &str, owners: &str) -> Option<usize> {
        self.columns.iter().position(|column| {
            let name = column.name.to_ascii_lowercase().replace([' ', '_', '-', '.'], "");
            let ending = ["id", "name", "number", "no"].iter().find_map(|ending| name.strip_suffix(ending));
            let mut rests = owners.split(' ').filter_map(|owner| ending.unwrap_or(&name).strip_prefix(owner));
            column.is_free() && rests.any(|rest| things.split(' ').any(|thing| thing == rest))
        })
    }

    /// Among readings, a floor is the anchor's if it goes with the anchor and not with the fix.
    fn owner_of_bare_floor(&self, column: usize) -> Owner {
        if self.kind != Kind::Readings {
            return self.kind.owner();
        }
        let follows = |role| self.column(role).is_some_and(|key| self.follow(&[column], key));
        let varies = self.sample(column).any(|cell| Some(cell) != self.sample(column).next());
        let is_truths = self.has_position(Owner::Truth) && (!varies || follows(Role::Fix));
        let is_anchors = follows(Role::Anchor) || self.anchor_of_file.is_some();
        if is_anchors && !is_truths { Owner::Anchor } else { Owner::Truth }
    }
}
