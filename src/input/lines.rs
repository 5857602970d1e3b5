//! Reading observations line by line, as they arrive.

use super::json::{self, Found, Messages};
use super::readings::{Inline, Purpose, ReadingColumns};
use super::table::{
    Filter, Kind, Number, Record, Records, Role, Row, Setting, Table, anchor_in, decode, is_known_heading,
};
use super::text::{DELIMITERS, labelled};
use super::time::split_stamp;
use super::{Conventions, InputProblem, Observation, Omission, Omissions, detect, devices};
use crate::diagnostic::{Diagnostic, Outcome, Problem, Spot};

/// A longer line is refused, so a caller need never keep more than one byte past this.
pub(crate) const MAX_LINE_BYTES: usize = 1_000_000;
/// JSON records may differ in their fields. The roles of this many sets of fields are remembered.
const MAX_LAYOUTS: usize = 16;

/// What the user has said about columns. Each applies wherever a column has that name.
#[derive(Clone, Default)]
pub(crate) struct Choices {
    pub roles: Vec<(String, Role)>,
    /// A column's name, and a filter whose own column is not yet known.
    pub filters: Vec<(String, Filter)>,
}

/// A set of columns, and how to read rows that have them.
struct Layout {
    table: Table,
    columns: ReadingColumns,
    row: Row,
    warnings_given: usize,
}

/// Reads a header and then rows of delimited text, JSON messages, labelled values, or a mixture.
pub(crate) struct Lines {
    name: String,
    conventions: Conventions,
    choices: Choices,
    count: usize,
    header: Option<String>,
    /// It needs a first row as well as the header.
    of_header: Option<Layout>,
    of_records: Vec<Layout>,
    pub omissions: Omissions,
    /// The first warning of each kind, and how many of them the caller has taken.
    warnings: Vec<Diagnostic>,
    warnings_taken: usize,
    pub format: Option<&'static str>,
    /// Whether a device's own messages have come, beside which plain JSON is not data.
    has_device: bool,
}

/// What the reading of one line needs from its caller.
pub(crate) struct Arrival<'a> {
    pub is_listed: &'a dyn Fn(&str) -> bool,
    pub take: &'a mut dyn FnMut(&Observation),
}

impl Lines {
    pub fn new(name: &str, conventions: Conventions, choices: Choices) -> Self {
        Self {
            name: name.to_owned(),
            conventions,
            choices,
            count: 0,
            header: None,
            of_header: None,
            of_records: Vec::new(),
            omissions: Omissions::default(),
            warnings: Vec::new(),
            warnings_taken: 0,
            format: None,
            has_device: false,
        }
    }

    /// Reads one line. An error is about this line alone, and the next may be read all the same.
    pub fn read(&mut self, bytes: &[u8], arrival: &mut Arrival) -> Outcome<()> {
        self.count += 1;
        if bytes.len() > MAX_LINE_BYTES {
            Err(InputProblem::TooLong(MAX_LINE_BYTES).at(self.spot()))?;
        }
        let (text, _) = decode(bytes.to_vec());
        let text = text.trim_end_matches(['\r', '\n']);
        if text.trim().is_empty() {
            Ok(())
        } else if json::is_json(text) {
            self.read_json(text, arrival)
        } else if self.header.is_none() && labelled::has_reading(text) {
            let records = labelled::readings(labelled::fields(text), self.count);
            records.iter().try_for_each(|record| self.read_record(record, labelled::NAME, arrival))
        } else if let (Some(stamp), rest) = split_stamp(text) {
            // A serial monitor's time becomes the first column.
            let delimiter = rest.chars().find(|mark| DELIMITERS.contains(mark)).unwrap_or(',');
            let first = if self.is_header(rest, arrival) { "time" } else { stamp };
            self.read_delimited(&format!("{first}{delimiter}{rest}"), arrival)
        } else if text.starts_with('[') {
            self.read_json(text, arrival)
        } else {
            self.read_delimited(text, arrival)
        }
    }

    fn read_delimited(&mut self, text: &str, arrival: &mut Arrival) -> Outcome<()> {
        if self.of_header.is_none() && self.is_header(text, arrival) {
            self.header = Some(text.to_owned());
            Ok(())
        } else if self.header.is_some() {
            self.read_row(text, arrival)
        } else if text.contains('/') || self.format.is_some() {
            self.read_json(text, arrival)
        } else {
            Err(InputProblem::NoHeaderYet.at(self.spot()))?
        }
    }

    /// The warnings that are new since the last call.
    pub fn take_doubts(&mut self) -> Vec<Diagnostic> {
        self.warnings[std::mem::replace(&mut self.warnings_taken, self.warnings.len())..].to_vec()
    }

    fn spot(&self) -> Spot {
        Spot::row(&self.name, self.count)
    }

    fn is_header(&self, text: &str, arrival: &Arrival) -> bool {
        let cells = || text.split(DELIMITERS).map(|cell| cell.trim_matches([' ', '"', '\'']));
        let is_chosen =
            |cell: &str| self.choices.roles.iter().any(|(name, _)| name.eq_ignore_ascii_case(cell));
        let is_known =
            |cell: &&str| is_known_heading(cell) || is_chosen(cell) || (arrival.is_listed)(anchor_in(cell));
        let is_number = |cell| Number::parse(cell).small().is_some() && !(arrival.is_listed)(cell);
        cells().filter(is_known).count() >= 2 && !cells().any(is_number)
    }

    fn read_row(&mut self, text: &str, arrival: &mut Arrival) -> Outcome<()> {
        let mut layout = match self.of_header.take() {
            Some(layout) => layout,
            None => {
                let header = self.header.as_deref().unwrap_or_default();
                let table =
                    detect::delimited(&self.name, format!("{header}\n{text}\n"), Some(Kind::Readings))?;
                self.layout(table, arrival)?
            }
        };
        let outcome = self.read_with(&mut layout, text, arrival);
        self.of_header = Some(layout);
        outcome
    }

    fn read_json(&mut self, text: &str, arrival: &mut Arrival) -> Outcome<()> {
        let spot = self.spot();
        for (_, found) in Messages::new(text) {
            let message = match found {
                Found::Message(message) => message,
                Found::Other => {
                    self.omissions.add(Omission::OtherMessage, &|| spot.clone());
                    continue;
                }
                Found::Broken(cause) => {
                    Err(InputProblem::Damaged { format: "JSON", cause }.at(spot.clone()))?
                }
                Found::OverLimit(problem) => Err(problem.at(spot.clone()))?,
            };
            let (format, mut records) = detect::records(&message, self.count);
            // A broker's other traffic, beside a device's messages, is not data.
            let is_other = format == json::plain::NAME && self.has_device;
            if records.peek().is_none() || is_other {
                self.omissions.add(Omission::OtherMessage, &|| spot.clone());
                continue;
            }
            self.has_device |= format != json::plain::NAME;
            records.try_for_each(|record| self.read_record(&record, format, arrival))?;
        }
        Ok(())
    }

    fn read_record(&mut self, record: &Record, format: &'static str, arrival: &mut Arrival) -> Outcome<()> {
        let (name, spot) = (self.name.clone(), self.spot());
        let mut single = Records::new(&name);
        single.push(record, self.count)?;
        let text = single.text().to_owned();
        let has_fields =
            |layout: &Layout| layout.table.columns.iter().map(|column| &column.name).eq(single.names());
        let has_levels = self.of_records.iter().any(|layout| layout.table.has(Role::Rssi));
        let mut layout = match self.of_records.iter().position(has_fields) {
            Some(index) => self.of_records.remove(index),
            None => {
                let table = single.into_table_of(format, Some(Kind::Readings), devices::of_records)?;
                let is_other = has_levels && !table.has(Role::Rssi);
                match self.layout(table, arrival) {
                    Err(_) if is_other => {
                        self.omissions.add(Omission::OtherMessage, &|| spot.clone());
                        return Ok(());
                    }
                    layout => layout?,
                }
            }
        };
        let outcome = self.read_with(&mut layout, &text, arrival);
        self.of_records.insert(0, layout);
        self.of_records.truncate(MAX_LAYOUTS);
        outcome
    }

    fn layout(&mut self, mut table: Table, arrival: &Arrival) -> Outcome<Layout> {
        // The rows to come have the stream's own line numbers.
        table.source_lines.clear();
        for (name, role) in &self.choices.roles {
            if let Some(column) = table.column_named(name) {
                table.choose(column, *role);
            }
        }
        for (name, filter) in &self.choices.filters {
            let column = table.column_named(name).ok_or_else(|| table.lacks("the filter"))?;
            table.filters.push(Filter { column, ..filter.clone() });
        }
        table.guess_roles(Setting::Listed(arrival.is_listed));
        let columns = ReadingColumns::of(
            &table,
            Purpose::Stream,
            Inline::default(),
            &self.conventions,
            arrival.is_listed,
        )?;
        self.format = table.format.or(self.format);
        Ok(Layout { row: table.new_row(), table, columns, warnings_given: 0 })
    }

    fn read_with(&mut self, layout: &mut Layout, text: &str, arrival: &mut Arrival) -> Outcome<()> {
        let Layout { table, columns, row, warnings_given } = layout;
        row.fill(text, self.count);
        if row.is_blank() || !table.admits(row, &mut self.omissions)? {
            return Ok(());
        }
        let outcome = columns.read(table, row, &mut self.omissions, &mut |observation| {
            (arrival.take)(&Observation { fix: None, ..*observation });
            Ok(())
        });
        if columns.warnings().count() > *warnings_given {
            *warnings_given = columns.warnings().count();
            for warning in columns.warnings() {
                if self.warnings.iter().all(|known| known.kind() != warning.kind()) {
                    self.warnings.push(warning.clone());
                }
            }
        }
        outcome
    }
}
