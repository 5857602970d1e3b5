//! One of the user's tables: its text, its columns, and what each is taken to mean.

mod angle;
mod decode;
mod guess;
mod heading;
mod number;
mod role;
mod rows;
mod shape;
pub(crate) mod time;

pub(super) use heading::anchor_in;
pub(crate) use number::Number;
pub(crate) use role::{Axis, Kind, Owner, Role};
pub(super) use rows::Rows;

use crate::diagnostic::{Count, Diagnostic, Omissions, Outcome, Quoted, Remedy};
use crate::survey::data::names::Names;
use heading::Heading;

pub(crate) const MAX_FILE_BYTES: usize = 256_000_000;
/// Roles and the decimal mark are guessed from this many rows, or cells if that is fewer.
const SAMPLE_ROWS: usize = 200;
const SAMPLE_CELLS: usize = 200_000;

pub(crate) struct Table {
    /// The name of the file, for messages.
    pub name: String,
    pub kind: Kind,
    pub columns: Vec<Column>,
    /// The first rows of data, each as wide as the header.
    pub first_rows: Vec<Vec<String>>,
    text: String,
    delimiter: u8,
    preamble: usize,
    is_legacy: bool,
    /// Whether the first rows are seen to use a point, and a comma, as a decimal mark.
    decimal_marks: [bool; 2],
}

pub(crate) struct Column {
    pub name: String,
    pub role: Role,
    /// The role that the user gave it, which no guess overrides.
    pub chosen: Option<Role>,
    heading: Heading,
}

impl Column {
    fn is_free(&self) -> bool {
        self.chosen.is_none() && self.role == Role::Ignore
    }

    /// The unit that its name gives, in metres or seconds.
    pub fn unit(&self) -> Option<f64> {
        self.heading.unit
    }
}

pub(crate) fn check_size(name: &str, bytes: u64) -> Outcome<()> {
    if bytes > MAX_FILE_BYTES as u64 {
        Err(format!("{name} is over the limit of {} MB. Split it into parts", MAX_FILE_BYTES / 1_000_000))?;
    }
    Ok(())
}

impl Table {
    /// Reads the top of a table. Without a `kind`, it is guessed.
    pub fn new(name: &str, bytes: Vec<u8>, kind: Option<Kind>) -> Outcome<Self> {
        check_size(name, bytes.len() as u64)?;
        if [&b"PK\x03\x04"[..], b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"%PDF"]
            .iter()
            .any(|mark| bytes.starts_with(mark))
        {
            Err(format!("{name} is compressed, an old workbook or a document. Save the table as CSV"))?;
        }
        let (text, is_legacy) = decode::decode(bytes);
        let shape::Shape { delimiter, preamble, names } = shape::Shape::of(&text);
        if names.len() > rows::MAX_COLUMNS {
            Err(format!("{name} has over {} columns, which is the limit", rows::MAX_COLUMNS))?;
        } else if names.is_empty() {
            Err(format!("{name} is empty"))?;
        } else if names.len() == 1 || text.trim_start().starts_with(['{', '<']) {
            Err(format!("{name} is not a table with commas, semicolons or tabs between its columns"))?;
        }
        let column =
            |name: String| Column { heading: Heading::of(&name), name, role: Role::Ignore, chosen: None };
        let mut table = Self {
            name: name.to_owned(),
            kind: Kind::Readings,
            columns: names.into_iter().map(column).collect(),
            first_rows: Vec::new(),
            text,
            delimiter,
            preamble,
            is_legacy,
            decimal_marks: [false; 2],
        };
        table.first_rows = table.read_first_rows();
        if table.first_rows.is_empty() {
            Err(format!("{name} has a header but no rows"))?;
        }
        for cell in table.first_rows.iter().flatten() {
            if let Some(mark) = number::decimal_mark(cell) {
                table.decimal_marks[usize::from(mark == b',')] = true;
            }
        }
        table.forget_radio_bands();
        table.set_kind(kind.unwrap_or_else(|| table.likely_kind()));
        Ok(table)
    }

    /// A sheet of a workbook, of a guessed kind. One of notes is refused with words that say it is skipped.
    pub fn of_sheet(name: &str, bytes: Vec<u8>) -> Outcome<Self> {
        check_size(name, bytes.len() as u64)?;
        let has_numbers =
            |row: &Vec<String>| row.iter().filter(|cell| Number::parse(cell).small().is_some()).count() > 1;
        let is_data = |table: &Self| {
            let is_measured =
                |column: &Column| matches!(column.role, Role::Rssi | Role::Wide | Role::Position(..));
            table.columns.iter().any(is_measured) || table.first_rows.iter().any(has_numbers)
        };
        let table = Self::new(name, bytes, None).ok().filter(is_data);
        Ok(table.ok_or_else(|| format!("{name} is skipped: it holds no table of readings or positions"))?)
    }

    fn read_first_rows(&self) -> Vec<Vec<String>> {
        let (mut rows, mut first_rows, width) = (self.rows(), Vec::new(), self.columns.len());
        while first_rows.len() < SAMPLE_ROWS.min(SAMPLE_CELLS / width) && rows.advance() {
            first_rows.push((0..width).map(|column| rows.cell(column).to_owned()).collect());
        }
        first_rows
    }

    /// Takes the table for another kind, and forgets the roles that the user chose.
    pub fn set_kind(&mut self, kind: Kind) {
        self.kind = kind;
        self.columns.iter_mut().for_each(|column| column.chosen = None);
        self.guess_roles(&Names::default());
    }

    /// Gives a column a role on the user's word, and takes that role from any other.
    pub fn choose(&mut self, index: usize, role: Role) {
        for (other, column) in self.columns.iter_mut().enumerate() {
            if other == index {
                column.chosen = Some(role);
            } else if role.is_single() && column.chosen == Some(role) {
                column.chosen = None;
            }
        }
        self.guess_roles(&Names::default());
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.columns.iter().position(|column| column.role == role)
    }

    /// The columns of a position: x and y, or longitude and latitude.
    pub(super) fn axes(&self, owner: Owner, in_degrees: bool) -> Option<[usize; 2]> {
        let [east, north] = if in_degrees { [Axis::Lon, Axis::Lat] } else { [Axis::X, Axis::Y] };
        Some([self.column(Role::Position(owner, east))?, self.column(Role::Position(owner, north))?])
    }

    pub(super) fn sample(&self, column: usize) -> impl Iterator<Item = &str> {
        self.first_rows.iter().map(move |row| row[column].as_str())
    }

    /// A cursor just before the first row of data.
    pub(super) fn rows(&self) -> Rows<'_> {
        let mut rows = Rows::new(&self.text, self.delimiter);
        for _ in 0..self.preamble {
            rows.advance();
        }
        rows
    }

    /// Calls `visit` on each row of data, and adds to `notes` a count of all that is left out.
    pub(super) fn each_row(
        &self,
        notes: &mut Vec<Diagnostic>,
        visit: &mut dyn FnMut(&Rows, &mut Omissions) -> Outcome<()>,
    ) -> Outcome<()> {
        self.note_doubts(notes);
        let (mut rows, mut omissions, mut is_first) = (self.rows(), Omissions::default(), true);
        while rows.advance() {
            let place = &|| format!("{}, row {}", self.name, rows.line);
            if rows.is_runaway {
                let end = rows.last_line;
                Err(format!("{}: a quotation mark opens here and is not closed before row {end}", place()))?;
            } else if rows.joins_rows(self.columns.len()) {
                Err(format!(
                    "{}, rows {} to {}: a quotation mark opens in the first and closes in the last, so that \
                     they would be read as one row. Remove both marks",
                    self.name, rows.line, rows.last_line
                ))?;
            }
            if let Some(reason) = self.why_not_data(&rows, std::mem::take(&mut is_first)) {
                omissions.add("row", reason, place);
            } else if (self.columns.len()..rows.width()).any(|column| !rows.cell(column).is_empty()) {
                Err(format!(
                    "{} has {}, and the header has {}. Is there a decimal comma, or a separator inside a \
                     name, without quotation marks round it?",
                    place(),
                    Count(rows.width(), "cell"),
                    self.columns.len()
                ))?;
            } else {
                visit(&rows, &mut omissions)?;
            }
        }
        omissions.report(notes);
        Ok(())
    }

    fn why_not_data(&self, row: &Rows, is_first: bool) -> Option<&'static str> {
        let first = row.cell(0);
        let is_unit = |cell: &str| Heading::of(&format!("({cell})")).unit.is_some();
        if self.columns.iter().enumerate().all(|(index, column)| column.name == row.cell(index)) {
            Some("the header is repeated")
        } else if first.eq_ignore_ascii_case("total") || first.eq_ignore_ascii_case("totals") {
            Some("a total is not data")
        } else if first.starts_with("# ") {
            Some("a comment is not data")
        } else if is_first
            && row.cells().any(is_unit)
            && row.cells().all(|cell| Number::parse(cell).small().is_none())
        {
            Some("units are read from the header only")
        } else {
            None
        }
    }

    fn note_doubts(&self, notes: &mut Vec<Diagnostic>) {
        let name = &self.name;
        if self.is_legacy {
            notes.push(Diagnostic::untyped(format!(
                "{name} is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8"
            )));
        }
        for used in
            self.columns.iter().filter(|column| column.chosen.is_none() && column.role != Role::Ignore)
        {
            let Heading { meaning: meaning @ Some(_), doubt, .. } = used.heading else { continue };
            let is_twin = |other: &&Column| {
                other.is_free() && (other.heading.meaning, other.heading.doubt) == (meaning, doubt)
            };
            if let Some(twin) = self.columns.iter().find(is_twin) {
                let (used, twin, role) = (Quoted(&used.name), Quoted(&twin.name), used.role.name());
                notes.push(
                    Remedy::Columns
                        .note(format!("{name}: {used} is used as {role}, though {twin} could be too")),
                );
            }
        }
    }

    /// Names a cell: its file, row, column and text.
    pub(super) fn place(&self, row: &Rows, column: usize) -> String {
        let (name, text) = (Quoted(&self.columns[column].name), Quoted(row.cell(column)));
        format!("{}, row {}, column {} {name}: {text}", self.name, row.line, column + 1)
    }

    /// The number in a cell, if it has one. `may_be_large` is for quantities that can reach a thousand.
    pub(super) fn number(&self, row: &Rows, column: usize, may_be_large: bool) -> Outcome<Option<f64>> {
        match Number::parse(row.cell(column)) {
            Number::Unreadable => {
                let (text, role) = (row.cell(column), self.columns[column].role);
                let refusal = |problem| format!("{} {problem}", self.place(row, column));
                Ok(Some(angle::degrees(text, role).map_err(refusal)?))
            }
            Number::Doubtful(mark, _) if may_be_large && !self.is_decimal_mark(mark) => Err(format!(
                "{} could have a decimal mark or a thousands separator. Write it with a decimal point and no separator",
                self.place(row, column)
            ))?,
            number => Ok(number.small()),
        }
    }

    fn is_decimal_mark(&self, mark: u8) -> bool {
        match self.decimal_marks {
            [true, true] => true,
            [false, false] => mark == b'.' || self.delimiter != b',',
            [_, has_comma] => has_comma == (mark == b','),
        }
    }

    /// The refusal of a table that lacks a column.
    pub(super) fn lacks(&self, what: &str) -> super::SurveyError {
        let shown = self.columns.iter().take(12).map(|column| Quoted(&column.name).to_string());
        let more = if self.columns.len() > 12 { ", …" } else { "" };
        let has = match self.columns.iter().all(|column| column.name.is_empty()) {
            true => "It has no header row".to_owned(),
            false => format!("Its columns are {}{more}", shown.collect::<Vec<_>>().join(", ")),
        };
        Remedy::Columns.error(format!("{}: found no column for {what}. {has}", self.name))
    }
}
