//! One of the user's tables: its text, its columns, and what each is taken to mean.

mod angle;
mod cells;
mod decode;
mod device;
mod filter;
mod guess;
mod guess_anchor;
mod guess_floor;
mod guess_ids;
mod guess_position;
mod headerless;
mod heading;
mod number;
mod records;
mod rows;
mod shape;
mod sheet;
mod utc;
mod visit;

pub use super::role::Kind;
pub(crate) use super::role::{Axis, Owner, Role};
pub(super) use cells::NO_VALUE;
pub(crate) use decode::decode;
pub(super) use device::TableDevice;
pub(crate) use filter::Filter;
pub(crate) use guess::Setting;
pub(crate) use guess_ids::joined_id;
pub(super) use heading::{
    anchor_in, ids_in, is_known_heading, is_level_heading, is_position_heading, is_time_heading,
};
pub(crate) use number::{Number, hertz, is_level, level, pair};
pub(crate) use records::Records;
pub(super) use records::{KEY, NUMBER, PARENT, Record, push_cell};
pub(crate) use rows::{Row, Rows};
pub(super) use sheet::{HIDDEN, Sheet, is_sheet};

use super::{InputProblem, Omissions};
use crate::diagnostic::{Diagnostic, Outcome, Problem, Spot};
use heading::Heading;
use rows::Dialect;

/// The limit on a file, and on what it unpacks to.
pub(crate) const MAX_FILE_BYTES: usize = 256_000_000;
/// Roles and the decimal mark are guessed from this many rows, or cells if that is fewer.
const SAMPLE_ROWS: usize = 200;
const SAMPLE_CELLS: usize = 200_000;

/// Finds a table's device from the name of its file and its headings.
pub(super) type Recogniser = fn(&str, &[String]) -> Option<&'static TableDevice>;

pub(crate) struct Table {
    /// The name of the file, for messages.
    pub name: String,
    /// Its place among the survey's tables.
    pub index: u16,
    pub kind: Kind,
    /// The format that was recognised, unless it is a plain table.
    pub format: Option<&'static str>,
    pub columns: Vec<Column>,
    /// The anchor of all its readings, where only the name of the file or folder gives it.
    pub anchor_of_file: Option<String>,
    /// Whether its rows are points of a track, between which positions may be interpolated.
    pub is_track: bool,
    /// Whether its rows are the anchors of a site file.
    pub is_of_site: bool,
    /// The waypoints of a track's file, which may be the truth in its place.
    pub waypoints: Option<Box<Table>>,
    /// Whether its wide columns are named after tags, and not after anchors.
    pub has_tags_as_headings: bool,
    pub filters: Vec<Filter>,
    pub(super) device: Option<&'static TableDevice>,
    /// What was left out on the way from another format to this text.
    pub(super) omissions: Omissions,
    /// What had to be assumed on that way.
    pub(super) notes: Vec<Diagnostic>,
    /// A device's column of anchors' names, if those do not tell the anchors apart.
    repeated_names: Option<usize>,
    /// For text that was made from another format, the line of the file that gave each of its lines.
    pub(super) source_lines: Vec<u32>,
    /// The first rows of data, each as wide as the header.
    first_rows: Vec<Vec<String>>,
    text: String,
    dialect: Dialect,
    preamble: usize,
    /// Whether it was made from records, of which some may be about other things than readings.
    has_records: bool,
    pub(super) is_legacy: bool,
    /// A sheet's cells are never split by mistake, so those beside its table are only notes.
    pub(super) is_sheet: bool,
    /// Whether the first rows are seen to use a point, and a comma, as a decimal mark.
    decimal_marks: [bool; 2],
}

pub(crate) struct Column {
    pub name: String,
    pub role: Role,
    /// The role that the user gave it, which no guess overrides.
    chosen: Option<Role>,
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

impl Table {
    /// Reads the top of delimited text. Without a `kind`, it is guessed.
    pub(super) fn of_text(
        name: &str,
        mut text: String,
        kind: Option<Kind>,
        recognise: Recogniser,
    ) -> Outcome<Self> {
        let mut shape = shape::Shape::of(&text);
        let refusal = |problem: InputProblem| Err(problem.at(Spot::file(name)).into());
        match shape.names.len() {
            0 => return refusal(InputProblem::Empty),
            1 => return refusal(InputProblem::NotATable),
            width if width > rows::MAX_COLUMNS => {
                return refusal(InputProblem::TooMany { limit: rows::MAX_COLUMNS, what: "columns" });
            }
            _ => {}
        }
        let device = recognise(name, &shape.names);
        if let Some(mend) = device.and_then(|device| device.mend).filter(|_| shape.dialect.delimiter == b',')
        {
            let lines = if text.contains('\n') { text } else { text.replace('\r', "\n") };
            text = mend(&lines, shape.names.len());
            shape = shape::Shape::of(&text);
        }
        Self::new(name, text, shape, device, kind)
    }

    fn new(
        name: &str,
        text: String,
        shape: shape::Shape,
        device: Option<&'static TableDevice>,
        kind: Option<Kind>,
    ) -> Outcome<Self> {
        let column =
            |name: String| Column { heading: Heading::of(&name), name, role: Role::Ignore, chosen: None };
        let mut table = Self {
            name: name.to_owned(),
            index: 0,
            kind: Kind::Readings,
            format: device.map(|device| device.name),
            columns: shape.names.into_iter().map(column).collect(),
            anchor_of_file: None,
            is_track: false,
            is_of_site: false,
            waypoints: None,
            has_tags_as_headings: false,
            notes: Vec::new(),
            repeated_names: None,
            filters: Vec::new(),
            device,
            omissions: Omissions::default(),
            source_lines: Vec::new(),
            first_rows: Vec::new(),
            text,
            dialect: shape.dialect,
            preamble: shape.preamble,
            has_records: false,
            is_legacy: false,
            is_sheet: is_sheet(name),
            decimal_marks: [false; 2],
        };
        table.first_rows = table.read_first_rows();
        if table.first_rows.is_empty() {
            Err(InputProblem::NoRows.at(Spot::file(name)))?;
        }
        for cell in table.first_rows.iter().flatten() {
            if let Some(mark) = number::decimal_mark(cell) {
                table.decimal_marks[usize::from(mark == b',')] = true;
            }
        }
        if let Some([Some(names), Some(ids)]) =
            device.and_then(|device| Some(device.anchor_name_and_id?.map(|name| table.column_named(name))))
        {
            table.repeated_names = Some(names)
                .filter(|_| !table.determines(names, ids) || table.sample(names).any(str::is_empty));
        }
        table.forget_radio_bands();
        table.guess_missing_headings();
        table.set_kind(kind.unwrap_or_else(|| table.likely_kind()));
        Ok(table)
    }

    /// Whether it holds readings or positions, as a sheet of notes does not.
    pub(super) fn has_data(&self) -> bool {
        let has_numbers =
            |row: &Vec<String>| row.iter().filter(|cell| Number::parse(cell).small().is_some()).count() > 1;
        let is_measured =
            |column: &Column| matches!(column.role, Role::Rssi | Role::Wide | Role::Position(..));
        self.columns.iter().any(is_measured) || self.first_rows.iter().any(has_numbers)
    }

    fn read_first_rows(&self) -> Vec<Vec<String>> {
        let (mut rows, mut first_rows, width) = (self.rows(), Vec::new(), self.columns.len());
        while first_rows.len() < SAMPLE_ROWS.min(SAMPLE_CELLS / width)
            && let Some(row) = rows.next_row()
        {
            first_rows.push((0..width).map(|column| row.cell(column).to_owned()).collect());
        }
        first_rows
    }

    /// Takes the table for another kind, and forgets the roles that the user chose.
    pub fn set_kind(&mut self, kind: Kind) {
        self.kind = kind;
        self.columns.iter_mut().for_each(|column| column.chosen = None);
        self.guess_roles(Setting::Alone);
    }

    /// Gives a column a role on the user's word, and takes it from any other that cannot share it.
    pub fn choose(&mut self, index: usize, role: Role) {
        for (other, column) in self.columns.iter_mut().enumerate() {
            if other == index {
                column.chosen = Some(role);
            } else if role.is_single() && column.chosen == Some(role) {
                column.chosen = None;
            }
        }
        self.guess_roles(Setting::Alone);
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.columns.iter().position(|column| column.role == role)
    }

    /// The columns with a role. Those that are parts of a beacon's id come in its order.
    pub fn columns_with(&self, role: Role) -> impl Iterator<Item = usize> + use<> {
        let mut found: Vec<usize> =
            (0..self.columns.len()).filter(|&index| self.columns[index].role == role).collect();
        found.sort_by_key(|&index| self.columns[index].heading.id_part);
        found.into_iter()
    }

    /// The column of SNR, even where a device has no use for it.
    pub fn snr_column(&self) -> Option<usize> {
        let is_snr =
            |column: &Column| column.is_free() && column.heading.meaning == Some(heading::Meaning::Snr);
        self.column(Role::Snr).or(self.columns.iter().position(is_snr))
    }

    pub fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }

    pub fn column_named(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.name.eq_ignore_ascii_case(name))
    }

    /// The columns of a position: x and y, or longitude and latitude. One column may hold both.
    pub fn axes(&self, owner: Owner, in_degrees: bool) -> Option<[usize; 2]> {
        let axes =
            if in_degrees { [Axis::Lon, Axis::Lat, Axis::LatLon] } else { [Axis::X, Axis::Y, Axis::Xy] };
        let [east, north, both] = axes.map(|axis| self.column(Role::Position(owner, axis)));
        east.zip(north).or(both.zip(both)).map(Into::into)
    }

    pub fn has_position(&self, owner: Owner) -> bool {
        self.axes(owner, false).or(self.axes(owner, true)).is_some()
    }

    /// Whether its device logs a level on a scale of its own, which rises with the signal.
    pub fn has_own_scale(&self) -> bool {
        self.device.is_some_and(|device| device.has_own_scale)
    }

    /// The column with a transmitter's name, unless the user has given that a role.
    pub fn name_column(&self) -> Option<usize> {
        self.column_named(self.device?.name_column?)
            .filter(|&column| self.columns[column].role == Role::Ignore)
    }

    /// The first cells of a column.
    pub fn sample(&self, column: usize) -> impl Iterator<Item = &str> {
        self.first_rows.iter().filter_map(move |row| row.get(column).map(String::as_str))
    }

    /// A cursor just before the first row of data.
    pub fn rows(&self) -> Rows<'_> {
        let mut rows = Rows::new(&self.text, self.dialect);
        for _ in 0..self.preamble {
            rows.next_row();
        }
        rows
    }

    /// An empty row, to fill with lines that come after the table's own text.
    pub(super) fn new_row(&self) -> Row {
        Row::new(self.dialect)
    }
}
