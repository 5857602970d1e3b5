//! Recognising a file by its content, and opening it as tables.

use super::table::{Kind, Table, decode, is_sheet};
use super::{InputProblem, json, unread};
use crate::diagnostic::{Diagnostic, Outcome, Problem, Quoted, Spot, SurveyError, printable};

/// The limit on a file, and on what it unpacks to.
pub(crate) const MAX_FILE_BYTES: usize = 256_000_000;
/// Ends the name of a sheet that its workbook hides.
const HIDDEN: &str = " (hidden)";

/// One sheet of a workbook, as comma-separated text in which rows keep their numbers.
pub(crate) struct Sheet {
    pub name: String,
    pub text: String,
    pub is_hidden: bool,
}

impl Sheet {
    /// The name under which [`open`] takes its text for this sheet of `file`.
    pub fn full_name(&self, file: &str) -> String {
        let name: String = self.name.chars().map(printable).collect();
        format!("{file}#{name}{}", if self.is_hidden { HIDDEN } else { "" })
    }
}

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

/// Whether a file is a saved model, and not readings in JSON.
pub(crate) fn is_model(bytes: &[u8]) -> bool {
    let (start, _) = decode(bytes[..bytes.len().min(1 << 20)].to_vec());
    let has_key = |key: &str| start.contains(&format!("\"{key}\""));
    start.trim_start().starts_with('{') && has_key("path_loss") && (has_key("version") || !has_key("rssi"))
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
        Some(_) if is_sheet(name) && name.contains('#') => Table::of_text(name, decode(bytes).0, kind)?,
        _ => table(name, bytes, kind)?,
    };
    Ok(Opened { tables: vec![table], skipped: Vec::new() })
}

fn table(name: &str, bytes: Vec<u8>, kind: Option<Kind>) -> Outcome<Table> {
    let refusal = |problem: InputProblem| SurveyError::from(problem.at(Spot::file(name)));
    if let Some(problem) = unread::by_bytes(&bytes) {
        return Err(refusal(problem));
    }
    let (text, is_legacy) = decode(bytes);
    let mut table = match unread::by_text(&text) {
        Some(problem) => return Err(refusal(problem)),
        None if text.trim_start().starts_with('<') => gpx(name, &text, kind)?,
        None if json::is_json(&text) => json::table(name, &text, kind)?,
        None => Table::of_text(name, text, kind)?,
    };
    table.is_legacy = is_legacy;
    Ok(table)
}

/// A sheet, of a guessed kind. One that is hidden or holds notes is refused with words that say it is skipped.
fn sheet_of_data(name: &str, bytes: Vec<u8>) -> Outcome<Table> {
    if let Some(name) = name.strip_suffix(HIDDEN) {
        Err(InputProblem::HiddenSheet.at(Spot::file(name)))?;
    }
    let table = Table::of_text(name, decode(bytes).0, None).ok().filter(Table::has_data);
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
            opened.tables.push(Table::of_text(&shown.full_name(file), shown.text, kind)?);
        } else if visible == 1 && !sheet.is_hidden {
            let name = if is_alone { file.to_owned() } else { sheet.full_name(file) };
            opened.tables.push(Table::of_text(&name, sheet.text, kind)?);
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
pub(crate) use super::{gpx::table as gpx, workbook::sheets};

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

/// A build without the libraries for them refuses gzip, workbooks and GPX by name.
#[cfg(not(feature = "formats"))]
pub(crate) use without_formats::{gpx, sheets, unpacked};

#[cfg(not(feature = "formats"))]
mod without_formats {
    use super::*;

    fn refusal(name: &str, format: &'static str) -> SurveyError {
        InputProblem::UnreadFormat { format, advice: "Save the table as CSV" }.at(Spot::file(name)).into()
    }

    pub fn unpacked(_: &str, bytes: Vec<u8>) -> Outcome<Vec<u8>> {
        Ok(bytes)
    }

    pub fn sheets(name: &str, _: &[u8]) -> Outcome<Vec<Sheet>> {
        Err(refusal(name, "a workbook"))
    }

    pub fn gpx(name: &str, _: &str, _: Option<Kind>) -> Outcome<Table> {
        Err(refusal(name, "GPX"))
    }
}
