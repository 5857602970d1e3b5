//! Why things are left out, and counting them.

use crate::diagnostic::{Count, Diagnostic, Origin, Problem, Remedy, Spot};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Omission {
    #[error("the header is repeated")]
    RepeatedHeader,
    #[error("a total is not data")]
    TotalRow,
    #[error("a comment is not data")]
    CommentRow,
    #[error("units are read from the header only")]
    UnitsRow,
    #[error("it does not pass the filter")]
    FilteredOut,
    #[error("the last line is cut short")]
    CutShort,
    #[error("it is not valid JSON")]
    BrokenJson,
    #[error("it reports no RSSI")]
    OtherMessage,
    #[error("only points are read. Rooms and walls are read from a site (--site)")]
    NotAPoint,
    #[error("it marks a turn of the drone, and is no pulse")]
    NotAPulse,
    #[error("the receiver reported no level")]
    NoLevel,
    #[error("Motus marks it as a likely false detection")]
    FalseDetection,
    #[error("another node relayed it, so its RSSI is the relay's")]
    Relayed,
    #[error("it repeats a cached scan, and is no new measurement")]
    CachedScan,
    #[error("it does not have the cells of the other rows")]
    OtherLine,
    #[error("it is not said which fix it belongs to")]
    NoFix,
    #[error("not heard")]
    NotHeard,
    #[error("the RSSI is not a number")]
    UnreadableRssi,
    #[error("the distance is missing or zero")]
    NoDistance,
    #[error(
        "its transmitter does not get weaker with the distance, as another does, and is taken for a bystander"
    )]
    Bystander,
    #[error("unknown anchor")]
    UnknownAnchor,
    #[error("the station heard it itself, and no anchor is listed as \"station\"")]
    StationNotListed,
    #[error("the anchor has no id")]
    AnchorWithoutId,
    #[error("the position is missing")]
    MissingPosition,
    #[error("the anchor has no floor, and the site has several")]
    MissingFloor,
    #[error("the anchor has no position")]
    AnchorWithoutPosition,
    #[error("the route has no position for its time")]
    OffRoute,
    #[error("(0, 0) is what a failed GPS fix gives")]
    FailedGpsFix,
    #[error("it is over 1000 km from the anchors")]
    FarPosition,
    #[error("it is far from the anchor's other reports, as from an earlier site")]
    OtherSite,
    #[error("no reading has this fix")]
    UnmatchedTruth,
    #[error("the true position is missing")]
    MissingTruth,
    #[error("it is in none of the truth's intervals")]
    OutsideIntervals,
    #[error("no receiver measures such an RSSI, so it is taken as a code for not heard")]
    ImpossibleRssi,
    #[error("it is a step from a code for not heard, and far below all other readings")]
    NearCode,
    #[error("-128 or -127 among much stronger readings is taken as a code for not heard")]
    ByteCode,
    #[error("it is over 40 dB from the median of the packets of its fix and anchor")]
    Outlier,
    #[error("it has no time")]
    NoTime,
    #[error("its fix was already closed when it came")]
    Late,
    #[error("its fix already has as many packets as it can hold")]
    FullFix,
}

impl Omission {
    /// What it is that is left out.
    fn noun(self) -> &'static str {
        use Omission::*;
        match self {
            RepeatedHeader | TotalRow | CommentRow | UnitsRow | FilteredOut | CutShort | NotAPulse
            | NoLevel | FalseDetection | NoFix | NoDistance | AnchorWithoutId | MissingTruth | OtherLine
            | OutsideIntervals => "row",
            BrokenJson | OtherMessage => "message",
            NotAPoint => "feature",
            NotHeard
            | UnreadableRssi
            | UnknownAnchor
            | StationNotListed
            | AnchorWithoutPosition
            | OffRoute
            | ImpossibleRssi
            | Bystander
            | CachedScan
            | NearCode => "reading",
            MissingPosition | MissingFloor | FailedGpsFix | FarPosition | OtherSite => "position",
            UnmatchedTruth => "true position",
            Relayed | ByteCode | Outlier | NoTime | Late | FullFix => "packet",
        }
    }
}

/// Everything that is left out for one reason.
#[derive(Clone, Debug)]
struct Tally {
    reason: Omission,
    count: usize,
    first: Spot,
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { reason, count, first } = self;
        let subject = if *count == 1 { "It is" } else { "The first is" };
        write!(out, "left out {}: {reason}. {subject} at {first}", Count(*count, reason.noun()))
    }
}

impl Problem for Tally {
    fn kind(&self) -> &'static str {
        self.reason.into()
    }

    fn origin(&self) -> Option<Origin> {
        Some(self.first.origin())
    }

    fn remedy(&self) -> Option<Remedy> {
        (self.reason == Omission::OffRoute).then_some(Remedy::Zone)
    }
}

/// Counts what is left out by its reason, and keeps the first case of each.
#[derive(Clone, Debug, Default)]
pub(crate) struct Omissions(Vec<Tally>);

impl Omissions {
    pub fn add(&mut self, reason: Omission, spot: &dyn Fn() -> Spot) {
        match self.0.iter_mut().find(|tally| tally.reason == reason) {
            Some(tally) => tally.count += 1,
            None => self.0.push(Tally { reason, count: 1, first: spot() }),
        }
    }

    /// One warning for each reason. The count starts again.
    pub fn take(&mut self) -> impl Iterator<Item = Diagnostic> + '_ {
        self.0.drain(..).map(Diagnostic::of)
    }
}
