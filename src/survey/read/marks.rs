//! Positions as a table gives them, before it is settled what they mean.

use super::limited;
use crate::diagnostic::{Outcome, Quoted};
use crate::model::limits::{self, Limit};
use crate::survey::table::{Axis, Owner, Role, Rows, Table};

pub(super) const POSITION: &str = "the position (x and y, or lat and lon)";
const ANGLE: Limit = Limit::new(-360.0, 360.0, " degrees");

#[derive(Clone, Copy)]
pub(super) struct Mark {
    /// The index of the anchor or of the fix.
    pub subject: usize,
    pub line: usize,
    /// How many tables came before its own.
    pub table: usize,
    /// x and y, or longitude and latitude.
    pub place: Option<[f64; 2]>,
    pub z: Option<f64>,
    pub sigma_a: Option<f64>,
    pub sigma_p: Option<f64>,
}

/// The positions of anchors or of fixes, and the table that they are being read from.
pub(super) struct Marks<'a> {
    pub table: &'a Table,
    pub axes: [usize; 2],
    pub in_degrees: bool,
    pub list: Vec<Mark>,
    /// For each subject, where in the list its latest mark is.
    latest: Vec<Option<usize>>,
    /// The columns of z, σ_a and σ_p.
    extras: [Option<usize>; 3],
    /// The tables that were read before, and their axes.
    earlier: Vec<(&'a Table, [usize; 2])>,
}

impl<'a> Marks<'a> {
    pub fn new(table: &'a Table, owner: Owner, prefer_degrees: bool) -> Option<Self> {
        let in_degrees = prefer_degrees == table.axes(owner, prefer_degrees).is_some();
        let extras =
            [Role::Position(owner, Axis::Z), Role::SigmaA, Role::SigmaP].map(|role| table.column(role));
        Some(Self {
            table,
            axes: table.axes(owner, in_degrees)?,
            in_degrees,
            list: Vec::new(),
            latest: Vec::new(),
            extras,
            earlier: Vec::new(),
        })
    }

    /// Goes on to the positions of a further table, and returns whether it has any.
    pub fn turn_to(&mut self, table: &'a Table, owner: Owner) -> Outcome<bool> {
        let Some(next) = Self::new(table, owner, self.in_degrees) else { return Ok(false) };
        if next.in_degrees != self.in_degrees {
            Err(format!("{} are not in the same coordinates as {}", next.place(None), self.place(None)))?;
        }
        self.earlier.push((self.table, self.axes));
        (self.table, self.axes, self.extras) = (table, next.axes, next.extras);
        Ok(true)
    }

    pub fn read(&self, row: &Rows, subject: usize) -> Outcome<Mark> {
        let read = |column, limit| limited(self.table, row, column, limit);
        let limit = if self.in_degrees { ANGLE } else { limits::COORDINATE };
        let (east, north) = (read(Some(self.axes[0]), limit)?, read(Some(self.axes[1]), limit)?);
        Ok(Mark {
            subject,
            line: row.line,
            table: self.earlier.len(),
            place: east.zip(north).map(Into::into),
            z: read(self.extras[0], Limit::new(-1e5, 1e5, " m"))?,
            sigma_a: read(self.extras[1], limits::SIGMA_A)?,
            sigma_p: read(self.extras[2], limits::SIGMA_P)?,
        })
    }

    pub fn latest(&self, subject: usize) -> Option<usize> {
        *self.latest.get(subject)?
    }

    /// Adds a mark unless it repeats its subject's latest, and returns its index.
    pub fn add(&mut self, mark: Mark) -> usize {
        let values = |mark: &Mark| (mark.place, mark.z, mark.sigma_a, mark.sigma_p);
        if let Some(index) =
            self.latest(mark.subject).filter(|&index| values(&self.list[index]) == values(&mark))
        {
            return index;
        }
        self.latest.resize(self.latest.len().max(mark.subject + 1), None);
        self.latest[mark.subject] = Some(self.list.len());
        self.list.push(mark);
        self.list.len() - 1
    }

    /// As [`add`](Self::add), for a subject that can have only one position.
    pub fn add_only(&mut self, mark: Mark, name: &str) -> Outcome<()> {
        match (self.latest(mark.subject), self.add(mark)) {
            (Some(before), now) if before != now => Err(format!(
                "{}, rows {} and {}: {} is listed twice, with different values",
                self.table.name,
                self.list[before].line,
                mark.line,
                Quoted(name)
            ))?,
            _ => Ok(()),
        }
    }

    /// Names the cell that leaves this row without a position.
    pub fn place_of_gap(&self, row: &Rows) -> String {
        let has_first = matches!(self.table.number(row, self.axes[0], false), Ok(Some(_)));
        self.table.place(row, self.axes[usize::from(has_first)])
    }

    /// Names the columns of the position, and the row of `mark` if there is one.
    pub fn place(&self, mark: Option<&Mark>) -> String {
        let (table, axes) =
            *mark.and_then(|mark| self.earlier.get(mark.table)).unwrap_or(&(self.table, self.axes));
        let [a, b] = axes.map(|column| Quoted(&table.columns[column].name));
        let row = mark.map_or(String::new(), |mark| format!(", row {}", mark.line));
        format!("{}{row}, columns {a} and {b}", table.name)
    }

    pub fn places(&self) -> impl Iterator<Item = [f64; 2]> {
        self.list.iter().filter_map(|mark| mark.place)
    }
}
