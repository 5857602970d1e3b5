//! Delimited text, one row at a time and without a heap allocation for each.

use super::Number;
use csv_core::{ReadRecordResult, Reader, ReaderBuilder};

pub(super) const MAX_COLUMNS: usize = 20_000;

/// A cursor on one row.
pub(crate) struct Rows<'a> {
    reader: Reader,
    text: &'a str,
    delimiter: u8,
    /// The offset of this row.
    start: usize,
    /// The offset of the next row, and the number of line ends before it.
    offset: usize,
    lines_passed: usize,
    bytes: Vec<u8>,
    ends: Vec<usize>,
    width: usize,
    /// The line on which this row starts, from 1. A spreadsheet gives the row the same number.
    pub line: usize,
    /// The line on which it ends, which is later if a quoted cell has line ends.
    pub last_line: usize,
    /// Whether a quotation mark opens in this row and swallows the lines after it.
    pub is_runaway: bool,
}

impl<'a> Rows<'a> {
    pub(super) fn new(text: &'a str, delimiter: u8) -> Self {
        Self {
            reader: ReaderBuilder::new().delimiter(delimiter).build(),
            text,
            delimiter,
            start: 0,
            offset: 0,
            lines_passed: 0,
            bytes: vec![0; 1024],
            ends: vec![0; 64],
            width: 0,
            line: 0,
            last_line: 0,
            is_runaway: false,
        }
    }

    /// Moves to the next row that is not blank, if there is one.
    pub fn advance(&mut self) -> bool {
        while self.read_record() {
            if self.cells().any(|cell| !cell.is_empty()) && !self.cell(0).starts_with("```") {
                return true;
            }
        }
        false
    }

    fn read_record(&mut self) -> bool {
        let (start, mut written) = (self.offset, 0);
        self.width = 0;
        loop {
            let (bytes, ends) = (&mut self.bytes[written..], &mut self.ends[self.width..]);
            let (result, read, wrote, fields) =
                self.reader.read_record(&self.text.as_bytes()[self.offset..], bytes, ends);
            (self.offset, written, self.width) = (self.offset + read, written + wrote, self.width + fields);
            match result {
                ReadRecordResult::InputEmpty => {}
                ReadRecordResult::OutputFull => self.bytes.resize(2 * written, 0),
                // The caller refuses a row this wide, so the rest of it need not be kept.
                ReadRecordResult::OutputEndsFull if self.width > MAX_COLUMNS => break,
                ReadRecordResult::OutputEndsFull => self.ends.resize(2 * self.width, 0),
                ReadRecordResult::Record => break,
                ReadRecordResult::End => return false,
            }
        }
        self.start = start;
        self.count_lines();
        true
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
        (self.line, self.last_line) = (first.unwrap_or(last) + 1, last + 1);
        // Two stray quotation marks pair up, but no name or remark spans this many lines.
        self.is_runaway = last >= self.line && (quotes % 2 == 1 || last - self.line > 20);
    }

    /// The row as it is in the file.
    pub(super) fn raw(&self) -> &str {
        self.text.get(self.start..self.offset).unwrap_or_default().trim_start_matches(['\r', '\n'])
    }

    /// Whether a quoted cell joins lines that are each like a whole row of a table this wide.
    pub(super) fn joins_rows(&self, width: usize) -> bool {
        let is_row = |line: &&str| {
            let mut cells = line.split(char::from(self.delimiter));
            // A row may leave off an empty last cell.
            cells.clone().count() >= width.saturating_sub(1).max(3)
                && cells.any(|cell| Number::parse(cell.trim_matches([' ', '"'])).small().is_some())
        };
        self.last_line > self.line && self.raw().split(['\r', '\n']).filter(is_row).count() > 1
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
        // After a space, the parser takes quotation marks for text.
        let unquoted = text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
        unquoted.filter(|_| raw.starts_with(' ')).unwrap_or(text)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width).map(|column| self.cell(column))
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// The share of the text that has been read.
    pub fn share_read(&self) -> f64 {
        self.offset as f64 / self.text.len().max(1) as f64
    }
}
