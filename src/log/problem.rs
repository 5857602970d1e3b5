//! What can be wrong with a survey as a whole. Most sentences follow the file, row or cell that they are about.

use super::Kind;
use crate::diagnostic::{Count, Problem, Quoted, Remedy, Spot};
use crate::input::time::Zone;
use crate::model::InputError;

#[derive(Debug, thiserror::Error, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub(super) enum AssemblyProblem {
    #[error("{0}")]
    BadWindow(InputError),
    #[error("{0}")]
    BadNumber(InputError),
    #[error("a table of readings is needed too")]
    NoReadings,
    #[error("and {second} are both taken as {}. Remove one, or say what else it is", .kind.name())]
    TwoOfAKind { second: String, kind: Kind },
    #[error("gives no positions of anchors, so a table of anchors is needed")]
    NoAnchors,
    #[error(
        "looks like a walk: one moving receiver, with its position for each reading. If so, its transmitters \
         can be found with no anchors. If not, a table of anchors is needed"
    )]
    Walk,
    #[error("gives no positions of the receiver, so its route is needed too, such as a GPX track")]
    NoRoute,
    #[error("is not used: on a walk, the receiver's own positions stand for the anchors")]
    AnchorsOnWalk,
    #[error("it must be COLUMN={0}")]
    BadChoice(&'static str),
    #[error("no table has a column {}. A column's number needs its table, as in anchors:2", Quoted(.0))]
    NoSuchColumn(String),
    #[error("a column of {} can be {}", .0.name(), .0.roles().collect::<Vec<_>>().join(", "))]
    NoSuchRole(Kind),
    #[error("does not agree with the other readings: a fix is {usual} in {first}, but {this} in {name}")]
    KeysDiffer { first: String, usual: &'static str, name: String, this: &'static str },
    #[error("has no reading that can be used{0}")]
    NothingUsable(String, Option<Remedy>),
    #[error(": {} is listed twice, with different values", Quoted(.0))]
    ListedTwice(String),
    #[error(": {} and {} differ only in spelling, and are kept apart", Quoted(.0), Quoted(.1))]
    SimilarIds(String, String),
    #[error(
        ": an id of 10 hex digits, such as {}, is read as the tag that has its first 8. The rest is a checksum",
        Quoted(.0)
    )]
    ChecksumIds(String),
    #[error(
        "has several positions for {}. Each is put at the median of its own, and their scatter is its σ_a \
         unless the table gives one",
        Count(*.0, "anchor")
    )]
    RepeatedReports(usize),
    #[error("gives floors, but the anchors have none, so they are not used. Give the anchors a column floor")]
    FloorsOnlyInTruth,
    #[error("is not a floor of {0}, and is added as a further one")]
    UnknownFloor(&'static str),
    #[error(
        "is a walk, whose floors are not told apart. Its transmitters are put on the site's lowest floor"
    )]
    FloorsOnWalk,
    #[error("gives no floor, and the site has several. The true floor is unknown for {}", Count(*.0, "fix"))]
    TruthWithoutFloor(usize),
    #[error(
        "is not a room of the site, or not on that floor. For {} the room is taken from the position",
        Count(*.0, "fix")
    )]
    UnknownRoom(usize),
    #[error("gives rooms, which are not used, since there is no site with rooms")]
    RoomsWithoutSite,
    #[error("is not used: a route is for a walk, whose transmitters are to be found")]
    RouteUnused,
    #[error("has readings of several tags, which are combined as one node")]
    MixedTags,
    #[error(
        "{} column {} {} has several values within {}, such as {} and {}{}. If it tells tags apart, they are merged \
         into one wrong position: set it{} to tag. If not, set it to ignore",
        if .tags.is_empty() { "has no column of tags, but" } else { "has a column of tags, but" },
        .column + 1, Quoted(.name), Count(*.fixes, "fix"), Quoted(&.values[0]), Quoted(&.values[1]),
        .db.map_or(String::new(), |db| format!(", whose levels differ by {db:.0} dB")),
        .tags.iter().map(|tag| format!(" and {}", Quoted(tag))).collect::<String>()
    )]
    UnnamedTags {
        column: usize,
        name: String,
        fixes: usize,
        values: [String; 2],
        db: Option<f64>,
        tags: Vec<String>,
    },
    #[error(
        ": {} and {} in column {} are read as one anchor, though their levels differ. If they are two, list each among \
         the anchors, and set that column to anchor. If they are tags, set it to tag, and if neither, to ignore",
        Quoted(&.values[0]), Quoted(&.values[1]), Quoted(.name)
    )]
    UnnamedAnchors { name: String, values: [String; 2] },
    #[error(
        ": {} and {} in column {} differ by {db:.0} dB at the same distances, and are fitted as one. If they are \
         different transmitters, keep the rows of one. If not, set the column to ignore",
        Quoted(&.values[0]), Quoted(&.values[1]), Quoted(.name)
    )]
    PooledLevels { name: String, values: [String; 2], db: f64 },
    #[error("is read by its local times in column {}, since those of {other} have no zone", Quoted(.column))]
    LocalTimesUsed { column: String, other: String },
    #[error(
        "one anchor is heard in several tables for {}, such as {} in {} and {}. Each is combined as one \
         position: if they are different fixes, give them different ids or dates",
        Count(*.fixes, "fix"), Quoted(.example), .tables[0], .tables[1]
    )]
    SharedFixes { fixes: usize, example: String, tables: [String; 2] },
    #[error("most fixes have under 3 anchors. A longer time window groups more packets into each")]
    ThinFixes,
    #[error("most fixes have under 3 anchors. A time window of {0} s would give most of them enough")]
    WindowNeeded(f64),
    #[error("has start and stop times, so the time window is not used")]
    WindowUnused,
    #[error("is before the start")]
    StopBeforeStart,
    #[error(": the times overlap for one tag")]
    OverlappingIntervals,
    #[error(": the true position varies within {}, and its mean is used", Count(*.0, "fix"))]
    TruthVaries(usize),
    #[error(
        "is one track, and the readings have {0} tags, and it is not clear which one it is for. Check the two clocks. \
         Or keep only its tag's rows, or name the track after its tag"
    )]
    WhoseTrack(usize),
    #[error("is taken as the track of the tag {}, whose readings rise and fall with it", Quoted(.0))]
    TrackOfTag(String),
    #[error("has no point near the time of any fix")]
    TrackMissesLog,
    #[error(
        "has times with no zone, but {other} has times at {zone}. They cannot be compared until the zone is given"
    )]
    ZonesDiffer { other: String, zone: Zone },
    #[error(
        "has times with no zone, but {other} has UTC. Both are taken as UTC, which is wrong if they are local times"
    )]
    ZoneAssumed { other: String },
    #[error("has times with no date, but {other} has dates, so that none of them match")]
    UndatedTimes { other: String },
    #[error(
        "the readings of {} start and end about {seconds:.0} s {side} those of the other anchors. If its clock \
         is off, give that in a column clock_offset of the anchors, in seconds ahead",
        Quoted(.anchor)
    )]
    ClockOff { anchor: String, seconds: f64, side: &'static str },
    #[error(": RSSI is all positive, and is read as dBm without its minus sign")]
    PositiveRssi,
    #[error(": RSSI over 127 is read as an unsigned byte, so that 187 is -69 dBm")]
    UnsignedRssi,
    #[error(": an RSSI of exactly {value} occurs {}, and may mean not heard", Count(*.times, "time"))]
    LikelySentinel { value: f64, times: usize },
    #[error("look like degrees, not metres: the anchors are all within 1 of each other")]
    LookLikeDegrees,
    #[error("look like metres, not degrees: they are small round numbers, and hundreds of kilometres apart")]
    LookLikeMetres,
    #[error("are read as degrees all the same, since their headings and their values both say so")]
    StillDegrees,
    #[error("are not a longitude and a latitude. Are they swapped, or metres?")]
    NotDegrees,
    #[error("are read as swapped, since no latitude is over 90")]
    ReadAsSwapped,
    #[error("are read as {0}, which puts them near the anchors")]
    ReadAsDegrees(&'static str),
    #[error("are swapped, or else {0} are")]
    OppositeOrders(Spot),
    #[error("are not in the same coordinates as {0}")]
    OtherCoordinates(Spot),
    #[error(
        ": this anchor is over 1000 km from the rest. Are its latitude and longitude swapped, or is a sign wrong?"
    )]
    FarAnchor,
    #[error(
        ": the latitude and longitude of {} disagree with its x and y, by {metres:.0} m or more{others}. {used} \
         are used. To use the other pair, set these columns to ignore",
        Quoted(.id)
    )]
    PairsDisagree { id: String, metres: f64, others: String, used: &'static str },
}

impl Problem for AssemblyProblem {
    fn kind(&self) -> &'static str {
        self.into()
    }

    fn remedy(&self) -> Option<Remedy> {
        use AssemblyProblem::*;
        match *self {
            BadWindow(_) | ThinFixes => Some(Remedy::Window),
            WindowNeeded(seconds) => Some(Remedy::WindowOf(seconds)),
            Walk => Some(Remedy::Find),
            ZonesDiffer { .. } | ZoneAssumed { .. } | TrackMissesLog => Some(Remedy::Zone),
            NothingUsable(_, remedy) => remedy.or(Some(Remedy::Columns)),
            WhoseTrack(_) | PooledLevels { .. } => Some(Remedy::Filter),
            PositiveRssi => Some(Remedy::KeepPositive),
            LikelySentinel { value, .. } => Some(Remedy::NotHeard(value)),
            LookLikeDegrees | LookLikeMetres | NotDegrees => Some(Remedy::Units),
            NoAnchors
            | NoRoute
            | KeysDiffer { .. }
            | MixedTags
            | UnnamedTags { .. }
            | UnnamedAnchors { .. }
            | ReadAsSwapped
            | ReadAsDegrees(_)
            | OppositeOrders(_)
            | OtherCoordinates(_)
            | PairsDisagree { .. } => Some(Remedy::Columns),
            _ => None,
        }
    }
}
