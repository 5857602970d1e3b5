//! What a table, and each of its columns, can stand for.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Anchors,
    Readings,
    Truth,
}

impl Kind {
    pub const ALL: [Self; 3] = [Self::Anchors, Self::Readings, Self::Truth];

    pub fn name(self) -> &'static str {
        ["anchors", "readings", "truth"][self as usize]
    }

    /// Whose position a column that is named only `x` or `lat` gives.
    pub fn owner(self) -> Owner {
        if self == Self::Anchors { Owner::Anchor } else { Owner::Truth }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    Anchor,
    Truth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Axis {
    X,
    Y,
    Z,
    Lat,
    Lon,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Ignore,
    Fix,
    Tag,
    Time,
    /// The day, where the time of day has a column of its own.
    Date,
    /// The times between which a node stood at its true position.
    Start,
    Stop,
    Anchor,
    Rssi,
    /// In a wide table, the RSSI at the anchor that the column is named after.
    Wide,
    Position(Owner, Axis),
    SigmaA,
    SigmaP,
}

/// Each role, and its name in flags and menus.
const NAMES: [(Role, &str); 22] = {
    use {Axis::*, Owner::*, Role::Position};
    [
        (Role::Ignore, "ignore"),
        (Role::Fix, "fix"),
        (Role::Tag, "tag"),
        (Role::Time, "time"),
        (Role::Date, "date"),
        (Role::Start, "start"),
        (Role::Stop, "stop"),
        (Role::Anchor, "anchor"),
        (Role::Rssi, "rssi"),
        (Role::Wide, "wide-rssi"),
        (Position(Anchor, X), "anchor-x"),
        (Position(Anchor, Y), "anchor-y"),
        (Position(Anchor, Z), "anchor-z"),
        (Position(Anchor, Lat), "anchor-lat"),
        (Position(Anchor, Lon), "anchor-lon"),
        (Position(Truth, X), "true-x"),
        (Position(Truth, Y), "true-y"),
        (Position(Truth, Z), "true-z"),
        (Position(Truth, Lat), "true-lat"),
        (Position(Truth, Lon), "true-lon"),
        (Role::SigmaA, "sigma-a"),
        (Role::SigmaP, "sigma-p"),
    ]
};

impl Role {
    pub fn name(self) -> &'static str {
        NAMES.iter().find(|entry| entry.0 == self).map_or("", |entry| entry.1)
    }

    /// The roles that a table of this kind has a use for.
    pub fn all_for(kind: Kind) -> impl Iterator<Item = Self> {
        NAMES.iter().map(|entry| entry.0).filter(move |role| role.suits(kind))
    }

    /// The role with this name. A bare `x` or `lat` belongs to the table's own subject.
    pub fn named(name: &str, kind: Kind) -> Option<Self> {
        let prefix = if kind.owner() == Owner::Anchor { "anchor-" } else { "true-" };
        Self::all_for(kind).find(|role| role.name() == name || role.name().strip_prefix(prefix) == Some(name))
    }

    pub fn suits(self, kind: Kind) -> bool {
        match self {
            Self::Ignore => true,
            Self::Start | Self::Stop => kind == Kind::Truth,
            Self::Rssi | Self::Wide => kind == Kind::Readings,
            Self::Anchor | Self::Position(Owner::Anchor, _) | Self::SigmaA | Self::SigmaP => {
                kind != Kind::Truth
            }
            Self::Fix | Self::Tag | Self::Time | Self::Date | Self::Position(Owner::Truth, _) => {
                kind != Kind::Anchors
            }
        }
    }

    /// Whether a table can have this role in only one column.
    pub fn is_single(self) -> bool {
        !matches!(self, Self::Ignore | Self::Wide)
    }
}
