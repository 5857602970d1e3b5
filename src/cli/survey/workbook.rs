//! The sheets of an xlsx workbook, as CSV for the one table reader.

use super::Failure;
use crate::survey::table::{check_size, time::spell};
use calamine::{DataRef, Reader, Xlsx};
use std::io::Cursor;

/// The spreadsheet's own limits.
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// The name and the text of each sheet that has any. Rows keep their numbers.
pub fn sheets(bytes: &[u8]) -> Result<Vec<(String, String)>, Failure> {
    let mut workbook = Xlsx::new(Cursor::new(bytes))?;
    let (mut sheets, mut earlier_bytes) = (Vec::new(), 0);
    let worksheets =
        workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    for name in worksheets.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        // Cell by cell: one stray cell in the far corner would make a dense range huge.
        let mut cells = workbook.worksheet_cells_reader(&name)?;
        let (mut text, mut row, mut column) = (String::new(), 0, 0);
        while let Some(cell) = cells.next_cell()? {
            let (at, value) = (cell.get_position(), spell_cell(cell.get_value()));
            if value.is_empty() {
                continue;
            } else if at < (row, column) || at.0 >= MAX_ROWS || at.1 >= MAX_COLUMNS {
                Err(format!("the cells of sheet {name:?} are out of order"))?;
            }
            text.extend(std::iter::repeat_n('\n', (at.0 - row) as usize));
            text.extend(std::iter::repeat_n(',', (at.1 - if at.0 > row { 0 } else { column }) as usize));
            text.push_str(&value);
            (row, column) = at;
            check_size("its text", (earlier_bytes + text.len()) as u64)?;
        }
        earlier_bytes += text.len();
        sheets.extend((!text.is_empty()).then_some((name, text)));
    }
    Ok(sheets)
}

fn spell_cell(value: &DataRef) -> String {
    let quoted = |text: &str| format!("\"{}\"", text.replace(['\r', '\n'], " ").replace('"', "\"\""));
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::SharedString(text) => quoted(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => quoted(text),
        DataRef::DateTime(time) if !(1.0..3e6).contains(&time.as_f64()) => {
            let (date, clock) = (86_400.0 * 10_000.0, 86_400.0 * time.as_f64().rem_euclid(1.0));
            spell(date + clock).split_off("1997-05-19T".len())
        }
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
            let clock = format!("T{hour:02}:{minute:02}:{second:02}.{milli:03}");
            format!(
                "{year}-{month:02}-{day:02}{}",
                clock.trim_end_matches(".000").trim_end_matches("T00:00:00")
            )
        }
    }
}
