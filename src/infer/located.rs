//! What locating, tracking and finding all give: one row for each fix of a survey.

use super::corrections::Corrections;
use super::place::Place;
use super::solution::{Location, Status};
use crate::diagnostic::Diagnostic;
use crate::log::Survey;
use crate::model::{PathLoss, Rect};
use crate::radio::Model;
use crate::site::Site;

/// Where every fix of a survey is, and what there is to say about that.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Located {
    /// One for each fix, in the survey's order.
    pub rows: Vec<Row>,
    /// What was corrected, assumed or found amiss.
    pub warnings: Vec<Diagnostic>,
    /// The model that was used, with the user's settings. A walk has none.
    pub model: Option<Model>,
    pub(crate) task: Task,
    /// The box in which the posterior looked, if it was used.
    #[cfg_attr(
        not(all(feature = "web", target_arch = "wasm32")),
        allow(dead_code, reason = "only the page draws it")
    )]
    pub(crate) area: Option<Rect>,
    /// What was corrected from the log.
    #[cfg_attr(
        not(all(feature = "web", target_arch = "wasm32")),
        allow(dead_code, reason = "only the page explains a fix")
    )]
    pub(crate) corrections: Option<Corrections>,
}

/// What the rows stand for, which decides the columns of the output.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Task {
    Locate,
    Track,
    Find,
}

/// The result for one fix.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The position, its ellipse and its status.
    pub location: Location,
    /// How many dB stronger than the model's test tag this fix's tag was taken to be.
    pub power_shift_db: f64,
    /// For a transmitter that was found from a walk, the path loss that was fitted to it.
    pub path_loss: Option<PathLoss>,
    /// The anchor that read far too weakly for this position.
    pub(crate) blocked: Option<usize>,
    /// None unless the site has a building.
    pub(crate) place: Option<Place>,
}

impl From<Location> for Row {
    fn from(location: Location) -> Self {
        Self { location, power_shift_db: 0.0, path_loss: None, blocked: None, place: None }
    }
}

impl Row {
    /// It is 0 in a site that has none.
    pub(crate) fn storey(&self) -> usize {
        self.place.map_or(0, |place| place.zone.storey)
    }

    pub(crate) fn floor<'a>(&self, site: &'a Site) -> Option<(&'a str, f64)> {
        let place = self.place?;
        Some((&site.building.storeys.get(place.zone.storey)?.name, place.storey_probability.into()))
    }

    pub(crate) fn room<'a>(&self, site: &'a Site) -> Option<(Option<&'a str>, f64)> {
        let (rooms, place) = (&site.building.rooms, self.place?);
        let name = place.zone.room.and_then(|room| Some(rooms.get(room)?.name.as_str()));
        (!rooms.is_empty()).then_some((name, place.room_probability.into()))
    }
}

impl Survey {
    /// Whatever else is amiss with a position from several transmitters' readings, that is the cause.
    pub(crate) fn mark_merged(&self, rows: &mut [Row]) {
        for (Row { location, .. }, fix) in rows.iter_mut().zip(self.fixes()) {
            if fix.is_merged && location.position.is_some() && location.status != Status::NoSignal {
                (location.status, location.mirror) = (Status::MixedTransmitters, None);
            }
        }
    }
}
