//! Why a calibration is refused, or is in doubt.

use crate::diagnostic::{Count, Problem, Quoted, Remedy};
use crate::model::InputError;

pub(crate) const MIXED_HEIGHTS: &str = "Is one an elevation and the other a height above the ground? Measure the \
    anchors' and the node's from the same level";

/// With fewer held-out fixes, not even the largest miss is a 95 % bound.
pub(crate) const MIN_FOR_SCALE: usize = 19;

#[derive(Clone, Debug, thiserror::Error, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Trouble {
    #[error(
        "most fixes have under 3 anchors, which is too few to calibrate on. The log needs a time window long \
         enough to group its packets into fixes"
    )]
    NeedsWindow,
    #[error("the site has several floors, so the truth needs a column that gives the floor")]
    NoFloorInTruth,
    #[error("left out {} whose truth gives no floor", Count(*.0, "fix"))]
    TruthWithoutFloor(usize),
    #[error(
        "no fix of the readings has a true position. Do the two tables use the same tags and clock? Times must \
         be equal, or in one time window"
    )]
    TruthAtOtherTimes,
    #[error(
        "no fix of the readings has a true position. Is there a table of truth, and does it use the same ids?"
    )]
    NoTruth,
    #[error(
        "calibration needs at least 3 readings at known and different distances, and has {} from a fix with \
         truth, farther from the anchor than its σ_a",
        Count(*.0, "reading")
    )]
    TooFewReadings(usize),
    #[error(
        "RSSI does not fall with distance (η = {eta:.2} ± {error:.2}), so this data cannot locate anything. {}",
        if *.was_negated { "It was all positive, and was given a minus sign" } else { "Check that the ids and positions belong together" }
    )]
    NoFallWithDistance { eta: f64, error: f64, was_negated: bool },
    #[error("the fit is not a radio's (p0 = {p0_dbm:.1} dBm, η = {eta:.2}): {limit}. Is the RSSI in dB?")]
    ImpossibleFit { p0_dbm: f64, eta: f64, limit: InputError },
    #[error("no model fits, and the likely cause is that {0}")]
    FaultyTable(Box<Trouble>),
    #[error("the readings fit better without the heights. {}", MIXED_HEIGHTS)]
    MixedHeights,
    #[error(
        "anchor {} reads {:.0} dB {} the others, for its stated distance from the test points. Check its \
         coordinates, id and antenna",
        Quoted(.anchor),
        .excess_db.abs(),
        if *.excess_db > 0.0 { "above" } else { "below" }
    )]
    ExtremeAnchor { anchor: String, excess_db: f64 },
    #[error(
        "the readings of anchor {} do not fit its stated position. They fit one {moved_m:.1} m away, near \
         ({near}), with a spread of {after_db:.1} dB in place of {before_db:.1} dB. Check its coordinates, id \
         and antenna",
        Quoted(.anchor)
    )]
    MisplacedAnchor { anchor: String, moved_m: f64, near: String, before_db: f64, after_db: f64 },
    #[error(
        "only {} could be held out and located. Ellipses are scaled from {} on: until then they are widened for \
         what the fit leaves unsure, and are only a rough guide{}",
        Count(*.points, "test point"),
        MIN_FOR_SCALE,
        if *.has_repeats { ". Fixes at one true position count once" } else { "" }
    )]
    FewTestPoints { points: usize, has_repeats: bool },
    #[error(
        "a table of distances cannot show how anchors differ, or test the ellipses. Expect real errors to be \
         larger than the ellipses say"
    )]
    DistancesOnly,
}

/// A fault in the tables, and the anchor that it is about.
pub(crate) struct Fault {
    pub anchor: Option<usize>,
    pub trouble: Trouble,
}

impl Problem for Trouble {
    fn kind(&self) -> &'static str {
        self.into()
    }

    fn remedy(&self) -> Option<Remedy> {
        match self {
            Self::NeedsWindow | Self::TruthAtOtherTimes => Some(Remedy::Window),
            Self::NoFallWithDistance { was_negated: true, .. } => Some(Remedy::KeepPositive),
            _ => None,
        }
    }
}
