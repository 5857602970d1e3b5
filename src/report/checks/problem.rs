//! What can be amiss between a survey and a model.

use crate::diagnostic::{Count, Problem, Quoted, Remedy};
use crate::learn::calibrate::MIXED_HEIGHTS;

#[derive(Debug, thiserror::Error, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub(super) enum Fault {
    #[error(
        "anchor {} is {distance_m:.0} m from the others that hear the same fixes, which is too far for its \
         readings. Check its coordinates: it spoils every fix that it hears",
        Quoted(.anchor)
    )]
    RemoteAnchor { anchor: String, distance_m: f64 },
    #[error(
        "the anchors and the node differ in height by about {height_m:.0} m, which is more than ranges that were \
         measured. {}",
        MIXED_HEIGHTS
    )]
    MixedHeights { height_m: f64 },
    #[error(
        "in {} the ranges are far longer than the anchors are apart. p0 must be the RSSI received at {d0_m} m, \
         not the transmit power",
        Count(*.fixes, "fix")
    )]
    RangesTooLong { fixes: usize, d0_m: f64 },
    #[error("the readings of {} point outside the posterior's box", Count(*.fixes, "fix"))]
    OutsideArea { fixes: usize },
    #[error(
        "the model does not fit the readings of {}: most of them fit no position, so none is ok. Is the model of \
         another site or floor, or is its σ_p too small?",
        Count(*.fixes, "fix")
    )]
    ModelMismatch { fixes: usize },
    #[error("the model has no offset for {}, so 0 dB is used: {names}", Count(*.anchors, "anchor"))]
    UncalibratedAnchors { anchors: usize, names: String },
    #[error(
        "the radio map is not used for {}, such as {}: it is not where it stood at the calibration",
        Count(*.anchors, "anchor"),
        Quoted(.first)
    )]
    MapNotUsed { anchors: usize, first: String },
    #[error(
        "the anchors' floors are not used, since the model was calibrated without them. To have the floor \
         estimated, calibrate with a floor in the truth"
    )]
    FloorsNotUsed,
    #[error(
        "walls cost no signal, since the model was calibrated without them. Calibrate with the site to use them"
    )]
    WallsNotUsed,
    #[error("the model's radio map has a floor {} that the site lacks, so that part is not used", Quoted(.0))]
    UnknownMapFloor(String),
    #[error("the anchors' heights are not used where the node's is not known")]
    NoNodeHeight,
    #[error("the anchors' positions are taken as exact, which GPS is not")]
    ExactGps,
}

impl Problem for Fault {
    fn kind(&self) -> &'static str {
        self.into()
    }

    fn remedy(&self) -> Option<Remedy> {
        match self {
            Self::OutsideArea { .. } => Some(Remedy::Padding),
            Self::NoNodeHeight => Some(Remedy::NodeZ),
            Self::ExactGps => Some(Remedy::SigmaA),
            _ => None,
        }
    }
}
