//! Opening a file as tables: unpacking it, and choosing among its sheets.

pub(crate) use super::table::MAX_FILE_BYTES;

use super::InputProblem;
use super::detect::{delimited, table};
use super::table::{HIDDEN, Kind, Sheet, Table, decode, is_sheet};
use crate::diagnostic::{Diagnostic, Outcome, Problem, Quoted, Spot};

/// The tables of a file, and why any of its sheets are not among them.
#[derive(Default)]
pub(crate) struct Opened {
    pub tables: Vec<Table>,
    pub skipped: Vec<Diagnostic>,
}

pub(crate) fn check_size(name: &str, bytes: u64) -> Outcome<()> {
    if bytes > MAX_FILE_BYTES as u64 {
        Err(InputProblem::TooLarge(MAX_FILE_BYTES).at(Spot::file(name)))?;
    }
    Ok(())
}

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// Of a workbook, this gives the sheet that is named, or else those of this kind.
pub(crate) fn open(name: &str, bytes: Vec<u8>, kind: Option<Kind>, sheet: Option<&str>) -> Outcome<Opened> {
    check_size(name, bytes.len() as u64)?;
    let bytes = unpacked(name, bytes)?;
    if is_workbook(&bytes) {
        return choose_sheets(name, sheets(name, &bytes)?, kind, sheet);
    }
    let table = match kind {
        None if is_sheet(name) && name.contains('#') => sheet_of_data(name, bytes)?,
        Some(_) if is_sheet(name) && name.contains('#') => delimited(name, decode(bytes).0, kind)?,
        _ => table(name, bytes, kind)?,
    };
    Ok(Opened { tables: vec![table], skipped: Vec::new() })
}

/// A sheet, of a guessed kind. One that is hidden or holds notes is refused with words that say it is skipped.
fn sheet_of_data(name: &str, bytes: Vec<u8>) -> Outcome<Table> {
    if let Some(name) = name.strip_suffix(HIDDEN) {
        Err(InputProblem::HiddenSheet.at(Spot::file(name)))?;
    }
    let table = delimited(name, decode(bytes).0, None).ok().filter(Table::has_data);
    Ok(table.ok_or_else(|| InputProblem::SheetOfNotes.at(Spot::file(name)))?)
}

fn choose_sheets(
    file: &str,
    mut sheets: Vec<Sheet>,
    kind: Option<Kind>,
    wanted: Option<&str>,
) -> Outcome<Opened> {
    let names = sheets.iter().map(|sheet| Quoted(&sheet.name).to_string()).collect::<Vec<_>>().join(", ");
    let mut opened = Opened::default();
    if let Some(wanted) = wanted {
        sheets.retain(|sheet| sheet.name.eq_ignore_ascii_case(wanted));
    }
    let (is_alone, visible) = (sheets.len() == 1, sheets.iter().filter(|sheet| !sheet.is_hidden).count());
    for sheet in sheets {
        if wanted.is_some() {
            let shown = Sheet { is_hidden: false, ..sheet };
            opened.tables.push(delimited(&shown.full_name(file), shown.text, kind)?);
        } else if visible == 1 && !sheet.is_hidden {
            let name = if is_alone { file.to_owned() } else { sheet.full_name(file) };
            opened.tables.push(delimited(&name, sheet.text, kind)?);
        } else {
            match sheet_of_data(&sheet.full_name(file), sheet.text.into_bytes()) {
                Ok(table) => {
                    opened.tables.extend(kind.is_none_or(|kind| kind == table.kind).then_some(table))
                }
                Err(error) => opened.skipped.push(error.diagnostic().clone()),
            }
        }
    }
    if opened.tables.is_empty()
        || (opened.tables.len() > 1 && kind.is_some_and(|kind| kind != Kind::Readings))
    {
        let kind = kind.unwrap_or(Kind::Readings);
        Err(InputProblem::WhichSheet { file: file.to_owned(), kind, sheets: names }.at(Spot::file(file)))?;
    }
    opened.tables.iter_mut().for_each(|table| table.is_sheet = true);
    Ok(opened)
}

#[cfg(feature = "formats")]
pub(crate) use super::workbook::sheets;

/// The content of a gzip file, or else the bytes as they are.
#[cfg(feature = "formats")]
fn unpacked(name: &str, bytes: Vec<u8>) -> Outcome<Vec<u8>> {
    use std::io::Read;
    if !bytes.starts_with(b"\x1f\x8b") {
        return Ok(bytes);
    }
    let (mut content, limit) = (Vec::new(), MAX_FILE_BYTES as u64 + 1);
    let problem = match flate2::read::MultiGzDecoder::new(&bytes[..]).take(limit).read_to_end(&mut content) {
        Err(error) => InputProblem::Damaged { format: "gzip", cause: error.to_string() },
        Ok(length) if length > MAX_FILE_BYTES => InputProblem::UnpacksTooLarge(MAX_FILE_BYTES),
        Ok(_) => return Ok(content),
    };
    Err(problem.at(Spot::file(name)))?
}

#[cfg(not(feature = "formats"))]
fn unpacked(_: &str, bytes: Vec<u8>) -> Outcome<Vec<u8>> {
    Ok(bytes)
}

#[cfg(not(feature = "formats"))]
pub(crate) fn sheets(name: &str, _: &[u8]) -> Outcome<Vec<Sheet>> {
    Err(super::unread::in_this_build("a workbook").at(Spot::file(name)))?
}
