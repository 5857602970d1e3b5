//! Finding the delimiter and the header of a table, below any title.

use super::{Number, Rows, heading::Heading};

/// The header is looked for in this many rows, and in no more than this much text.
const ROWS_SEARCHED: usize = 60;
const BYTES_SEARCHED: usize = 1 << 20;

pub(super) struct Shape {
    pub delimiter: u8,
    /// The number of rows that come before the data.
    pub preamble: usize,
    /// The names of the columns. Without a header they are all empty.
    pub names: Vec<String>,
}

struct Candidate {
    width: usize,
    filled: usize,
    known: usize,
    has_measurement: bool,
}

impl Shape {
    pub fn of(text: &str) -> Self {
        let end = (0..=BYTES_SEARCHED).rev().find(|&end| text.is_char_boundary(end)).unwrap_or(0);
        let text = &text[..end];
        let mut best = (Default::default(), b',', 0, false);
        // On a tie the earlier wins: commas inside a semicolon table are decimal marks.
        // R's write.table puts spaces between quoted names.
        let is_spaced =
            text.lines().next().is_some_and(|line| line.starts_with('"') && line.contains("\" \""));
        for delimiter in b"\t;|,".iter().copied().chain(is_spaced.then_some(b' ')) {
            let rows = candidates(text, delimiter);
            let rows_as_wide = |width| rows.iter().filter(|row| row.width == width).count();
            let usual =
                rows.iter().map(|row| row.width).max_by_key(|&width| rows_as_wide(width)).unwrap_or(0);
            for (index, row) in rows.iter().enumerate().filter(|(_, row)| row.filled > 1) {
                // A title or an export's details can have known words too, but do not span the table.
                let spans = usual > 1 && 2 * row.filled > usual;
                let score = (spans, if row.has_measurement && row.known < 2 { 0 } else { row.known }, true);
                if score > best.0 {
                    best = (score, delimiter, index, score.1 == 0 && row.has_measurement);
                }
            }
        }
        let (_, delimiter, header, is_data) = best;
        let mut rows = Rows::new(text, delimiter);
        for _ in 0..=header {
            rows.advance();
        }
        let mut names: Vec<String> =
            rows.cells().map(|cell| if is_data { String::new() } else { cell.to_owned() }).collect();
        if !is_data && has_row_numbers(rows, names.len()) {
            names.insert(0, String::new());
        }
        Self { delimiter, preamble: header + usize::from(!is_data), names }
    }
}

/// R's write.table starts each row with its number in quotation marks, and gives that no heading.
fn has_row_numbers(mut rows: Rows, width: usize) -> bool {
    let (mut numbers, mut fills_last) = (Vec::new(), false);
    // The last row of the searched text may be cut short.
    while numbers.len() < ROWS_SEARCHED && rows.advance() && (rows.share_read() < 1.0 || rows.width() > width)
    {
        match rows.cell(0).parse::<u64>() {
            Ok(number)
                if rows.width() == width + 1 && rows.raw().starts_with('"') && !numbers.contains(&number) =>
            {
                numbers.push(number);
            }
            _ => return false,
        }
        fills_last |= !rows.cell(width).is_empty();
    }
    fills_last
}

fn candidates(text: &str, delimiter: u8) -> Vec<Candidate> {
    let (mut rows, mut candidates) = (Rows::new(text, delimiter), Vec::new());
    while candidates.len() < ROWS_SEARCHED && rows.advance() {
        let mut row = Candidate { width: rows.width(), filled: 0, known: 0, has_measurement: false };
        for cell in rows.cells().filter(|cell| !cell.is_empty()) {
            row.filled += 1;
            match Number::parse(cell).small() {
                // A whole number can be the name of an anchor.
                Some(value) => row.has_measurement |= value <= 0.0 || value.fract() != 0.0,
                None => row.known += usize::from(Heading::of(cell).meaning.is_some()),
            }
        }
        candidates.push(row);
    }
    candidates
}
