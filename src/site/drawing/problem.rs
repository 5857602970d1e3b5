//! What can be wrong with a site. Each sentence follows the file, feature or cell that it is about.

use crate::diagnostic::{Count, Problem, Quoted, Remedy};

#[derive(Debug, thiserror::Error, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum SiteProblem {
    #[error("is neither a GeoJSON FeatureCollection nor ESPresense-companion's config.yaml")]
    NotASite,
    #[error("has no rooms, walls or anchors")]
    EmptySite,
    #[error("is a second site, beside {0}. Put all the floors in one file")]
    TwoSites(String),
    #[error("is a site file of version {0}, and this rssi-locate reads only version 1. Update rssi-locate")]
    LaterSiteVersion(f64),
    #[cfg(feature = "formats")]
    #[error("is not valid YAML. The line is not shown, since this file may hold a password")]
    BadYaml,
    #[error(": {field} must be {expected}")]
    BadSiteField { field: &'static str, expected: &'static str },
    #[error("takes the site over its limit of {limit} {what}")]
    SiteTooLarge { limit: usize, what: &'static str },
    #[error("has too many walls or rooms on top of each other. Are several floors drawn as one?")]
    TangledSite,
    #[error("is left out{}: {reason}", others(*.more, "feature"))]
    UnusedFeature { reason: &'static str, more: usize },
    #[error("crosses itself{}. Are its corners in order?", others(*.more, "room"))]
    RoomCrossesItself { more: usize },
    #[error(
        "overlaps {} by about {square_metres:.1} m²{}. A position in both is in the smaller one",
        Quoted(.other), others(*.more, "pair")
    )]
    RoomsOverlap { other: String, square_metres: f64, more: usize },
    #[error(
        "is read as longitude and latitude, but its coordinates look like metres. If they are, add \
         \"units\": \"metres\" to the FeatureCollection"
    )]
    SiteLooksLikeMetres,
    #[error("is read as metres, but its coordinates look like longitude and latitude")]
    SiteLooksLikeDegrees,
    #[error(
        "is {0:.0} m across, and most rooms are as large. Is the site drawn in centimetres or millimetres?"
    )]
    HugeRooms(f64),
    #[error("is in {site}, but the anchors are in {anchors}")]
    SiteInOtherUnits { site: &'static str, anchors: &'static str },
    #[error("is {0:.0} km from the nearest anchor. Are both in the same coordinates, and in the same order?")]
    SiteElsewhere(f64),
    #[error(": the anchor {} is {metres:.0} m outside the site{}", Quoted(.anchor), others(*.more, "anchor"))]
    AnchorOutsideSite { anchor: String, metres: f64, more: usize },
    #[error(": the floor {} is taken to be the floor {}, spelled another way", Quoted(.0), Quoted(.1))]
    FloorSpelledTwoWays(String, String),
    #[error("has no floor, and the site has {0} floors. Give it a floor")]
    NoFloor(usize),
}

/// The words for the further cases of a problem, of which only the first is named.
fn others(count: usize, noun: &'static str) -> String {
    if count == 0 { String::new() } else { format!(" (and {} more)", Count(count, noun)) }
}

impl Problem for SiteProblem {
    fn kind(&self) -> &'static str {
        self.into()
    }

    fn remedy(&self) -> Option<Remedy> {
        matches!(self, Self::SiteLooksLikeMetres | Self::SiteLooksLikeDegrees).then_some(Remedy::Units)
    }
}
