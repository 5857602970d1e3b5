//! Reading the floor and the room that a row gives with a position.

use crate::input::table::{Number, Owner, Role, Row};
use crate::input::{Position, Table};
use crate::site::names::Names;

#[derive(Clone, Copy)]
pub(super) struct LabelColumns {
    floor: Option<usize>,
    room: Option<usize>,
}

impl LabelColumns {
    pub fn of(table: &Table, owner: Owner) -> Self {
        let room = table.column(Role::Room).filter(|_| owner == Owner::Truth);
        Self { floor: table.column(Role::Floor(owner)), room }
    }

    pub fn is_empty(self) -> bool {
        self.floor.or(self.room).is_none()
    }

    /// The position with its floor and room, whose names are added to `labels`.
    pub fn label(self, position: Position, row: &Row, labels: &mut Names) -> Position {
        let [floor, room] = [self.floor, self.room].map(|column| {
            let name = Some(row.cell(column?)).filter(|name| Number::parse(name) != Number::Missing)?;
            Some(labels.intern(name) as u32)
        });
        Position { floor, room, ..position }
    }
}
