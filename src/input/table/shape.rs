//! Finding the delimiter and the header of a table, below any title.

use super::{Dialect, Number, Rows, heading::Heading};

/// The header is looked for in this many rows, and in no more than this much text.
const ROWS_SEARCHED: usize = 60;
const BYTES_SEARCHED: usize = 1 << 20;

pub(super) struct Shape {
    pub dialect: Dialect,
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
        let text = &text[..text.floor_char_boundary(BYTES_SEARCHED)];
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
        let at_header = |dialect| {
            let mut rows = Rows::new(text, dialect);
            for _ in 0..=header {
                rows.next_row();
            }
            rows
        };
        let is_quoted = |cell: &str| cell.len() > 1 && cell.starts_with('\'') && cell.ends_with('\'');
        let plain = at_header(Dialect { delimiter, has_single_quotes: false });
        let dialect = Dialect { delimiter, has_single_quotes: plain.row.cells().any(is_quoted) };
        let rows = at_header(dialect);
        let mut names: Vec<String> =
            rows.row.cells().map(|cell| if is_data { String::new() } else { cell.to_owned() }).collect();
        // numpy.savetxt writes the header as a comment.
        if let Some(first) = names.first_mut().filter(|first| first.starts_with("# ") && first.len() > 2) {
            first.drain(..2);
        }
        if !is_data && has_row_numbers(rows, names.len()) {
            names.insert(0, String::new());
        }
        Self { dialect, preamble: header + usize::from(!is_data), names }
    }
}

/// R's write.table starts each row with its number in quotation marks, and gives that no heading.
fn has_row_numbers(mut rows: Rows, width: usize) -> bool {
    let (mut numbers, mut fills_last) = (Vec::new(), false);
    // The last row of the searched text may be cut short.
    while numbers.len() < ROWS_SEARCHED
        && rows.next_row().is_some()
        && (rows.share_read() < 1.0 || rows.row.width() > width)
    {
        match rows.row.cell(0).parse::<u64>() {
            Ok(number)
                if rows.row.width() == width + 1
                    && rows.raw().starts_with('"')
                    && !numbers.contains(&number) =>
            {
                numbers.push(number);
            }
            _ => return false,
        }
        fills_last |= !rows.row.cell(width).is_empty();
    }
    fills_last
}

fn candidates(text: &str, delimiter: u8) -> Vec<Candidate> {
    let (mut rows, mut candidates) =
        (Rows::new(text, Dialect { delimiter, has_single_quotes: false }), Vec::new());
    while candidates.len() < ROWS_SEARCHED
        && let Some(cells) = rows.next_row()
    {
        let mut row = Candidate { width: cells.width(), filled: 0, known: 0, has_measurement: false };
        for cell in cells.cells().filter(|cell| !cell.is_empty()) {
            row.filled += 1;
            match Number::parse(cell).small() {
                // A whole number can be the name of an anchor.
                Some(value) => row.has_measurement |= value <= 0.0 || value.fract() != 0.0,
                // Such a cell is several, split by the wrong delimiter.
                None if cell.contains([';', '\t']) => {}
                None => row.known += usize::from(Heading::of(cell).meaning.is_some()),
            }
        }
        candidates.push(row);
    }
    candidates
}
