//! What a table, and each of its columns, can stand for.

/// What a table holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// The positions of the anchors.
    Anchors,
    /// RSSI, and perhaps positions too.
    Readings,
    /// Where nodes really were.
    Truth,
    /// Where a moving receiver was at each time, for readings that have only times.
    Route,
}

impl Kind {
    /// Its name in flags and menus, such as `anchors`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Anchors => "anchors",
            Self::Readings => "readings",
            Self::Truth => "truth",
            Self::Route => "route",
        }
    }

    /// The kind with this name.
    pub fn named(name: &str) -> Option<Self> {
        [Self::Anchors, Self::Readings, Self::Truth, Self::Route].into_iter().find(|kind| kind.name() == name)
    }

    /// The names of the roles that a column of such a table can have.
    pub fn roles(self) -> impl Iterator<Item = &'static str> {
        Role::all_for(self).map(Role::name)
    }

    /// Whose position a column that is named only `x` or `lat` gives.
    pub(crate) fn owner(self) -> Owner {
        if matches!(self, Self::Anchors | Self::Route) { Owner::Anchor } else { Owner::Truth }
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
    /// Both in one cell.
    Xy,
    LatLon,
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
    /// The radius within which a GPS receiver expects to be 68 % of the time.
    Accuracy,
    /// How far an anchor's clock is ahead.
    ClockOffset,
    Snr,
    /// The measured distance between the node and the anchor.
    Distance,
    /// In a mesh: the hops that a packet was allowed, that it has left, and that it has made.
    HopStart,
    HopLimit,
    Hops,
    /// When a phone really measured a result that it may list again, or how long ago.
    LastSeen,
    Age,
    Floor(Owner),
    /// The room of a true position.
    Room,
}

/// Each role, and its name in flags and menus.
const NAMES: [(Role, &str); 38] = {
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
        (Position(Anchor, Xy), "anchor-xy"),
        (Position(Anchor, LatLon), "anchor-lat-lon"),
        (Position(Truth, Xy), "true-xy"),
        (Position(Truth, LatLon), "true-lat-lon"),
        (Role::Accuracy, "accuracy"),
        (Role::ClockOffset, "clock-offset"),
        (Role::Snr, "snr"),
        (Role::Distance, "distance"),
        (Role::HopStart, "hop-start"),
        (Role::HopLimit, "hop-limit"),
        (Role::Hops, "hops"),
        (Role::LastSeen, "last-seen"),
        (Role::Age, "age"),
        (Role::Floor(Anchor), "anchor-floor"),
        (Role::Floor(Truth), "true-floor"),
        (Role::Room, "true-room"),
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
            Self::Ignore | Self::Time | Self::Date => true,
            Self::Start | Self::Stop => kind == Kind::Truth,
            Self::ClockOffset => kind == Kind::Anchors,
            Self::Rssi
            | Self::Wide
            | Self::Snr
            | Self::Distance
            | Self::HopStart
            | Self::HopLimit
            | Self::Hops
            | Self::LastSeen
            | Self::Age => kind == Kind::Readings,
            Self::Anchor | Self::SigmaP | Self::Floor(Owner::Anchor) => {
                matches!(kind, Kind::Anchors | Kind::Readings)
            }
            Self::Position(Owner::Anchor, _) | Self::SigmaA | Self::Accuracy => kind != Kind::Truth,
            Self::Fix
            | Self::Tag
            | Self::Position(Owner::Truth, _)
            | Self::Floor(Owner::Truth)
            | Self::Room => {
                matches!(kind, Kind::Readings | Kind::Truth)
            }
        }
    }

    /// Whether a table can have this role in only one column. An id may span several.
    pub fn is_single(self) -> bool {
        !matches!(self, Self::Ignore | Self::Wide | Self::Tag | Self::Anchor)
    }
}
