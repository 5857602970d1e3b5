//! Reading positions from a table's rows.

use super::table::{Axis, Number, Owner, Role, Row, Table, pair};
use super::{Conventions, InputProblem, Position};
use crate::diagnostic::{Outcome, Problem, Spot};
use crate::model::limits::{self, Limit};

pub(crate) const WANTED: &str = "the position (x and y, or lat and lon)";
pub(crate) const HEIGHT: Limit = Limit::new(-1e5, 1e5, " m");
/// The radius that holds 68 % of a round Gaussian, in standard deviations: √(−2 ln 0.32).
const RADIUS_68: f64 = 1.5096;

/// The columns that give the position of an anchor, or of a node.
pub(crate) struct PositionColumns {
    axes: [usize; 2],
    pub in_degrees: bool,
    /// Whether a coordinate can reach a thousand, so that 1,234 is in doubt.
    may_be_large: bool,
    z: Option<usize>,
    sigma_a: Option<usize>,
    sigma_p: Option<usize>,
    accuracy: Option<usize>,
    /// Longitude and latitude where x and y are used, or the reverse.
    other_axes: Option<[usize; 2]>,
}

impl PositionColumns {
    pub fn of(table: &Table, owner: Owner, conventions: &Conventions) -> Option<Self> {
        let prefer_degrees = conventions.prefer_degrees;
        let in_degrees = prefer_degrees == table.axes(owner, prefer_degrees).is_some();
        let of_anchor = |role| table.column(role).filter(|_| owner == Owner::Anchor);
        Some(Self {
            axes: table.axes(owner, in_degrees)?,
            in_degrees,
            may_be_large: !in_degrees || conventions.are_metres,
            z: table.column(Role::Position(owner, Axis::Z)),
            sigma_a: of_anchor(Role::SigmaA),
            sigma_p: of_anchor(Role::SigmaP),
            accuracy: of_anchor(Role::Accuracy),
            other_axes: table.axes(owner, !in_degrees),
        })
    }

    pub fn read(&self, table: &Table, row: &Row) -> Outcome<Position> {
        let sigma_a = table.quantity(row, self.sigma_a, limits::SIGMA_A)?;
        Ok(Position {
            coordinates: self.coordinates(table, row, self.axes)?,
            in_degrees: self.in_degrees,
            z: table.quantity(row, self.z, HEIGHT)?,
            sigma_a: sigma_a.or_else(|| self.sigma_of_accuracy(table, row)),
            sigma_p: table.quantity(row, self.sigma_p, limits::SIGMA_P)?,
            columns: self.axes.map(|column| column as u16),
            ..Position::default()
        })
    }

    /// The row's other pair of coordinates, if it has one that can be read.
    pub fn read_other(&self, table: &Table, row: &Row) -> Option<[f64; 2]> {
        self.coordinates(table, row, self.other_axes?).ok().flatten()
    }

    fn coordinates(&self, table: &Table, row: &Row, [east, north]: [usize; 2]) -> Outcome<Option<[f64; 2]>> {
        let numbers = if east != north {
            table.number(row, east, self.may_be_large)?.zip(table.number(row, north, self.may_be_large)?)
        } else if Number::parse(row.cell(east)) == Number::Missing {
            None
        } else {
            let [a, b] =
                pair(row.cell(east)).ok_or_else(|| InputProblem::NotAPair.at(table.spot(row, east)))?;
            Some(if matches!(table.columns[east].role, Role::Position(_, Axis::LatLon)) {
                (b, a)
            } else {
                (a, b)
            })
        };
        let Some((x, y)) = numbers else { return Ok(None) };
        Ok(Some([
            table.within(limits::COORDINATE, x, row, east)?,
            table.within(limits::COORDINATE, y, row, north)?,
        ]))
    }

    /// Receivers write zero, or less, when they do not know their accuracy.
    fn sigma_of_accuracy(&self, table: &Table, row: &Row) -> Option<f64> {
        let column = self.accuracy?;
        let reported = Number::parse(row.cell(column)).small().filter(|&radius| radius > 0.0)?;
        let sigmas = table.device.and_then(|device| device.accuracy_in_sigmas).unwrap_or(RADIUS_68);
        Some((reported * table.columns[column].unit().unwrap_or(1.0) / sigmas).min(limits::SIGMA_A.max))
    }

    /// Names the cell that leaves this row without a position.
    pub fn gap(&self, table: &Table, row: &Row) -> Spot {
        let has_first = matches!(table.number(row, self.axes[0], false), Ok(Some(_)));
        table.spot(row, self.axes[usize::from(has_first)])
    }
}
