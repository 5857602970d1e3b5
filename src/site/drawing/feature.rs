//! A site as its file draws it, and what the readers of both formats share.

use super::floors::Floors;
use super::problem::SiteProblem;
use crate::diagnostic::{Diagnostic, Outcome, Problem, Quoted, Spot};
use crate::input::table::Number;
use crate::model::limits::COORDINATE;
use serde_json::Value;

const MAX_ROOMS: usize = 20_000;
const MAX_STAIRS: usize = 2_000;
/// Straight pieces of walls, and edges of rooms and stairs, all together.
const MAX_PIECES: usize = 500_000;

#[derive(Default)]
pub(crate) struct Drawing {
    pub file: String,
    /// Whether the file says, or leaves it to be assumed, that it is in longitude and latitude.
    pub in_degrees: bool,
    pub floors: Floors,
    pub notes: Vec<Diagnostic>,
    pub(super) features: Vec<Feature>,
    pub(super) counts: Counts,
}

#[derive(Default)]
pub(super) struct Counts {
    rooms: usize,
    stairs: usize,
    pieces: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Room,
    Wall { loss_db: Option<f64> },
    Stair,
}

pub(super) struct Feature {
    pub part: Part,
    pub name: String,
    /// An index into the drawing's floors.
    pub floor: Option<usize>,
    /// The rings of a room, or the lines of a wall. None is empty.
    pub lines: Vec<Vec<[f64; 2]>>,
    pub spot: Spot,
}

impl Drawing {
    /// Names a thing by its line in the file, and by its name if it has one.
    pub(super) fn spot(&self, line: Option<usize>, what: &str, name: Option<&str>) -> Spot {
        let spot = line.map_or_else(|| Spot::file(&self.file), |line| Spot::row(&self.file, line));
        spot.and(format_args!(", {what}{}", name.map_or(String::new(), |name| format!(" {}", Quoted(name)))))
    }

    pub(super) fn add(&mut self, mut feature: Feature) -> Outcome<()> {
        for line in &mut feature.lines {
            line.dedup();
            if feature.part == Part::Room && line.first() != line.last() {
                line.push(line[0]);
            }
        }
        if feature.part == Part::Room && feature.lines.iter().any(|ring| ring.len() < 4) {
            Err(must_be("its outline", "at least 3 different points", &feature.spot))?;
        }
        let Counts { rooms, stairs, pieces } = &mut self.counts;
        *rooms += usize::from(feature.part == Part::Room);
        *stairs += usize::from(feature.part == Part::Stair);
        *pieces += feature.lines.iter().map(|line| line.len() - 1).sum::<usize>();
        for (count, limit, what) in [
            (*rooms, MAX_ROOMS, "rooms"),
            (*stairs, MAX_STAIRS, "stairs"),
            (*pieces, MAX_PIECES, "pieces of walls and edges of rooms"),
        ] {
            if count > limit {
                Err(SiteProblem::SiteTooLarge { limit, what }.at(feature.spot.clone()))?;
            }
        }
        self.features.push(feature);
        Ok(())
    }

    /// Warns of the first of the things that are left out for one reason.
    pub(super) fn leave_out(&mut self, spots: Vec<Spot>, reason: &'static str) {
        let problem = SiteProblem::UnusedFeature { reason, more: spots.len().saturating_sub(1) };
        self.notes.extend(spots.into_iter().next().map(|spot| problem.at(spot)));
    }
}

pub(super) fn must_be(field: &'static str, expected: &'static str, spot: &Spot) -> Diagnostic {
    SiteProblem::BadSiteField { field, expected }.at(spot.clone())
}

/// A name, which may have been written as a number.
pub(super) fn text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.trim().to_owned()).filter(|text| !text.is_empty()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

/// A finite number, which may have been written as text.
pub(super) fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| Number::parse(value.as_str()?.trim()).small())
}

/// The first two numbers of a list.
pub(super) fn point(value: &Value) -> Option<[f64; 2]> {
    let coordinate = |axis: usize| COORDINATE.check("", number(value.get(axis)?)?).ok();
    Some([coordinate(0)?, coordinate(1)?])
}

/// A list of one point or more.
pub(super) fn line(value: &Value) -> Option<Vec<[f64; 2]>> {
    value.as_array().filter(|points| !points.is_empty())?.iter().map(point).collect()
}
