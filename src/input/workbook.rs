//! The sheets of an xlsx workbook, as comma-separated text.

use super::table::{MAX_FILE_BYTES, NO_VALUE, Sheet, push_cell};
use super::{InputProblem, unread};
use crate::diagnostic::{Outcome, Problem, Spot, printable};
use calamine::{DataRef, Dimensions, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};

/// The spreadsheet's own limits.
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// Each sheet that has any text.
pub(crate) fn sheets(name: &str, bytes: &[u8]) -> Outcome<Vec<Sheet>> {
    Ok(read_sheets(bytes).map_err(|problem| problem.at(Spot::file(name)))?)
}

fn damaged(cause: impl ToString) -> InputProblem {
    InputProblem::Damaged {
        format: "xlsx",
        cause: cause.to_string().chars().take(200).map(printable).collect(),
    }
}

fn read_sheets(bytes: &[u8]) -> Result<Vec<Sheet>, InputProblem> {
    check_parts(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut sheets, mut room) = (Vec::new(), MAX_FILE_BYTES);
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ == SheetType::WorkSheet {
            let text = sheet_text(&mut workbook, &sheet.name, room)?;
            room -= text.len();
            let is_hidden = sheet.visible != SheetVisible::Visible;
            sheets.extend((!text.is_empty()).then_some(Sheet { name: sheet.name, text, is_hidden }));
        }
    }
    if sheets.is_empty() { Err(InputProblem::Empty) } else { Ok(sheets) }
}

/// Unpacks every part once, since the sizes that an archive states need not be true.
fn check_parts(bytes: &[u8]) -> Result<(), InputProblem> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let has = |part: &str| archive.index_for_name(part).is_some();
    if has("xl/workbook.bin") || !(has("[Content_Types].xml") || has("xl/workbook.xml")) {
        return Err(unread::by_zip_parts(&has));
    }
    let mut room = MAX_FILE_BYTES as u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or(InputProblem::UnpacksTooLarge(MAX_FILE_BYTES))?;
    }
    Ok(())
}

/// Cell by cell: one stray cell in the far corner would make a dense range huge.
fn sheet_text(workbook: &mut Workbook, name: &str, room: usize) -> Result<String, InputProblem> {
    let merged = workbook.merge_cells_by_sheet_name(name).map_err(damaged)?;
    let last_rows: BTreeMap<_, _> = merged.iter().map(|&Dimensions { start, end }| (start, end.0)).collect();
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut text = SheetText { room, ..SheetText::default() };
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        let value = match cell.value {
            DataRef::Empty if cell.formula.is_some() => NO_VALUE.to_owned(),
            value => spell(&value),
        };
        if !value.is_empty() {
            text.put(cell.pos, value, last_rows.get(&cell.pos).copied())?;
        }
    }
    text.end_row()?;
    Ok(text.text)
}

#[derive(Default)]
struct SheetText {
    text: String,
    room: usize,
    row: u32,
    /// The cells of this row by column, each with the last row that it reaches down to.
    cells: BTreeMap<u32, (String, u32)>,
}

impl SheetText {
    /// A cell that is merged with those under it is repeated in each of its rows that has other cells.
    fn put(
        &mut self,
        (row, column): (u32, u32),
        value: String,
        last_row: Option<u32>,
    ) -> Result<(), InputProblem> {
        if row < self.row || row >= MAX_ROWS || column >= MAX_COLUMNS {
            return Err(damaged("its cells are out of order"));
        } else if row > self.row {
            self.end_row()?;
            self.text.extend(std::iter::repeat_n('\n', (row - self.row) as usize));
            self.cells.retain(|_, cell| cell.1 >= row);
            self.row = row;
        }
        self.cells.insert(column, (value, last_row.unwrap_or(row)));
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), InputProblem> {
        let mut written = 0;
        for (&column, (value, _)) in &self.cells {
            self.text.extend(std::iter::repeat_n(',', (column - written) as usize));
            push_cell(&mut self.text, value);
            written = column;
            if self.text.len() > self.room {
                return Err(InputProblem::UnpacksTooLarge(MAX_FILE_BYTES));
            }
        }
        Ok(())
    }
}

fn spell(value: &DataRef) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::DateTime(time) => spell_time(time),
    }
}

fn spell_time(time: &ExcelDateTime) -> String {
    let fraction = |millis| if millis == 0 { String::new() } else { format!(".{millis:03}") };
    let days = time.as_f64();
    if !(0.0..2.9e6).contains(&days) {
        return days.to_string();
    }
    // No survey was made in the spreadsheet's first year, so such a time is a clock that passed 24 hours.
    if days < 366.0 || (time.is_duration() && days < 30_000.0) {
        let millis = (days * 86_400_000.0).round() as u64;
        let [hour, minute, second] = [millis / 3_600_000, millis / 60_000 % 60, millis / 1000 % 60];
        return format!("{hour:02}:{minute:02}:{second:02}{}", fraction(millis % 1000));
    }
    match time.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, 0) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, millis) => {
            format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{}", fraction(millis.into()))
        }
    }
}
