//! From a site file to a [`Building`](super::building::Building). docs/site-file.md describes the formats.
//!
//! A reader gives a [`Drawing`], in the user's own coordinates. It becomes a building once the anchors have
//! decided the frame, and every table has named its floors.

mod box_tree;
mod build;
#[cfg(feature = "formats")]
mod espresense;
mod feature;
mod floors;
mod geojson;
mod problem;
mod rooms;
mod walls;
#[cfg(feature = "formats")]
mod yaml;

pub(crate) use {feature::Drawing, floors::Floors, problem::SiteProblem, rooms::RoomFinder, rooms::spans};

use crate::diagnostic::{Outcome, Problem, Spot};
use crate::input::table::{Kind, Records, decode};
use crate::input::{InputProblem, Table};

const MAX_BYTES: usize = 100_000_000;

/// The drawing in a site file, and its anchors as a table if it has any.
pub(crate) fn read(name: &str, bytes: Vec<u8>) -> Outcome<(Drawing, Option<Table>)> {
    if bytes.len() > MAX_BYTES {
        Err(InputProblem::TooLarge(MAX_BYTES).at(Spot::file(name)))?;
    }
    let (text, is_legacy) = decode(bytes);
    let (mut drawing, mut anchors) =
        (Drawing { file: name.to_owned(), ..Drawing::default() }, Records::new(name));
    drawing.notes.extend(is_legacy.then(|| InputProblem::LegacyEncoding.at(Spot::file(name))));
    let format = match text.trim_start().chars().next() {
        None => Err(InputProblem::Empty.at(Spot::file(name)))?,
        Some('{' | '[' | geojson::RECORD_SEPARATOR) => geojson::read(&text, &mut drawing, &mut anchors)?,
        #[cfg(feature = "formats")]
        Some(_) if crate::input::is_espresense_config(&text) => {
            espresense::read(&text, &mut drawing, &mut anchors)?
        }
        Some(_) => Err(SiteProblem::NotASite.at(Spot::file(name)))?,
    };
    if anchors.is_empty() && drawing.features.is_empty() {
        Err(SiteProblem::EmptySite.at(Spot::file(name)))?;
    }
    let table = (!anchors.is_empty()).then(|| anchors.into_table(format, Some(Kind::Anchors))).transpose()?;
    Ok((drawing, table))
}
