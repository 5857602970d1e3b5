//! Delimited text, one row at a time and without a heap allocation for each.

use super::Number;
use csv_core::{ReadRecordResult, Reader, ReaderBuilder};

pub(super) const MAX_COLUMNS: usize = 20_000;

/// How a table sets its cells apart.
#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub delimiter: u8,
    /// Whether text is in single quotation marks, as MATLAB and Python write it.
    pub has_single_quotes: bool,
}

/// The cells of one row. It is filled again for each.
pub(crate) struct Row {
    reader: Reader,
    dialect: Dialect,
    bytes: Vec<u8>,
    ends: Vec<usize>,
    width: usize,
    /// The line on which this row starts, from 1. A spreadsheet gives the row the same number.
    pub line: usize,
    /// The line on which it ends, which is later if a quoted cell has line ends.
    pub last_line: usize,
    /// Whether a quotation mark opens in this row and swallows the lines after it.
    pub is_runaway: bool,
    /// Whether the text ends in this row, with no line end.
    pub is_unfinished: bool,
}

impl Row {
    pub(super) fn new(dialect: Dialect) -> Self {
        Self {
            reader: ReaderBuilder::new().delimiter(dialect.delimiter).build(),
            dialect,
            bytes: vec![0; 1024],
            ends: vec![0; 64],
            width: 0,
            line: 0,
            last_line: 0,
            is_runaway: false,
            is_unfinished: false,
        }
    }

    /// Takes its cells from one line that stands alone.
    pub fn fill(&mut self, text: &str, line: usize) {
        self.reader.reset();
        self.read_from(text.as_bytes());
        (self.line, self.last_line) = (line, line);
    }

    /// Reads the first row of `text`, and returns its length if there is one.
    fn read_from(&mut self, text: &[u8]) -> Option<usize> {
        let (mut offset, mut written) = (0, 0);
        self.width = 0;
        loop {
            let (bytes, ends) = (&mut self.bytes[written..], &mut self.ends[self.width..]);
            let (result, read, wrote, fields) = self.reader.read_record(&text[offset..], bytes, ends);
            (offset, written, self.width) = (offset + read, written + wrote, self.width + fields);
            match result {
                ReadRecordResult::InputEmpty => {}
                ReadRecordResult::OutputFull => self.bytes.resize(2 * written, 0),
                // The caller refuses a row this wide, so the rest of it need not be kept.
                ReadRecordResult::OutputEndsFull if self.width > MAX_COLUMNS => return Some(offset),
                ReadRecordResult::OutputEndsFull => self.ends.resize(2 * self.width, 0),
                ReadRecordResult::Record => return Some(offset),
                ReadRecordResult::End => return None,
            }
        }
    }

    /// The text of a cell without the space round it. A cell past the end of the row is empty.
    pub fn cell(&self, column: usize) -> &str {
        if column >= self.width {
            return "";
        }
        let start = column.checked_sub(1).map_or(0, |before| self.ends[before]);
        let raw = std::str::from_utf8(&self.bytes[start..self.ends[column]]).unwrap_or_default();
        let text =
            raw.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{200b}' | '\u{feff}'));
        let inside = |mark| text.strip_prefix(mark).and_then(|text| text.strip_suffix(mark)).unwrap_or(text);
        match self.dialect.has_single_quotes {
            true => inside('\''),
            // After a space, the parser takes quotation marks for text.
            false if raw.starts_with(' ') => inside('"'),
            false => text,
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width).map(|column| self.cell(column))
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn is_blank(&self) -> bool {
        self.cells().all(str::is_empty) || self.cell(0).starts_with("```")
    }
}

/// A cursor on the rows of a text.
pub(crate) struct Rows<'a> {
    pub row: Row,
    text: &'a str,
    /// The offset of this row.
    start: usize,
    /// The offset of the next row, and the number of line ends before it.
    offset: usize,
    lines_passed: usize,
}

impl<'a> Rows<'a> {
    pub(super) fn new(text: &'a str, dialect: Dialect) -> Self {
        Self { row: Row::new(dialect), text, start: 0, offset: 0, lines_passed: 0 }
    }

    /// Moves to the next row that is not blank, if there is one.
    pub fn next_row(&mut self) -> Option<&Row> {
        loop {
            let length = self.row.read_from(&self.text.as_bytes()[self.offset..])?;
            (self.start, self.offset) = (self.offset, self.offset + length);
            self.count_lines();
            if !self.row.is_blank() {
                return Some(&self.row);
            }
        }
    }

    fn count_lines(&mut self) {
        let text = self.text.as_bytes();
        let (mut first, mut last, mut quotes) = (None, 0, 0_usize);
        for index in self.start..self.offset {
            match text[index] {
                b'\n' if index > 0 && text[index - 1] == b'\r' => {}
                b'\n' | b'\r' => self.lines_passed += 1,
                byte => {
                    last = self.lines_passed;
                    first = first.or(Some(last));
                    quotes += usize::from(byte == b'"');
                }
            }
        }
        let row = &mut self.row;
        (row.line, row.last_line) = (first.unwrap_or(last) + 1, last + 1);
        // Two stray quotation marks pair up, but no name or remark spans this many lines.
        row.is_runaway = last >= row.line && (quotes % 2 == 1 || last - row.line > 20);
        row.is_unfinished = self.offset == text.len() && !matches!(text.last(), Some(b'\n' | b'\r'));
    }

    /// The row as it is in the file.
    pub(super) fn raw(&self) -> &str {
        self.text.get(self.start..self.offset).unwrap_or_default().trim_start_matches(['\r', '\n'])
    }

    /// Whether a quoted cell joins lines that are each like a whole row of a table this wide.
    pub(super) fn joins_rows(&self, width: usize) -> bool {
        let is_row = |line: &&str| {
            let mut cells = line.split(char::from(self.row.dialect.delimiter));
            // A row may leave off an empty last cell.
            cells.clone().count() >= width.saturating_sub(1).max(3)
                && cells.any(|cell| Number::parse(cell.trim_matches([' ', '"'])).small().is_some())
        };
        self.row.last_line > self.row.line && self.raw().split(['\r', '\n']).filter(is_row).count() > 1
    }

    /// The share of the text that has been read.
    pub(super) fn share_read(&self) -> f64 {
        self.offset as f64 / self.text.len().max(1) as f64
    }
}
