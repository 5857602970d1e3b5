//! Taking in the user's tables, and showing how they are understood.

use super::{NoteView, PageSurvey, note_views, reporter};
use crate::diagnostic::{Problem, Quoted, Remedy, SurveyError};
use crate::input::table::Number;
use crate::input::{detect, file};
use crate::survey::{DateOrder, Grouping, Kind, ReadOptions, Reader, Units};
use crate::web::convert::{from_js, to_js};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

const PREVIEW_ROWS: usize = 3;
const PREVIEW_COLUMNS: usize = 200;

#[derive(Serialize)]
struct Preview<'a> {
    kind: &'static str,
    format: Option<&'static str>,
    /// The anchor that the name of the file or its folder gives.
    anchor: Option<&'a str>,
    roles: Vec<&'static str>,
    width: usize,
    columns: Vec<ColumnView<'a>>,
}

#[derive(Serialize)]
struct ColumnView<'a> {
    name: &'a str,
    role: &'static str,
    cells: Vec<&'a str>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct SurveyView<'a> {
    notes: Vec<NoteView<'a>>,
    summary: String,
    known: usize,
    is_walk: bool,
    window: Option<f64>,
    /// The number of readings at measured distances, in a survey that has only those.
    ranged: usize,
}

/// The page's controls, as they are. One that is empty has not been set.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Choices {
    /// Numbers, with commas or spaces between them.
    not_heard: String,
    window: Option<f64>,
    choose_window: bool,
    /// "fixes" or "walk". Without it, the tables decide.
    task: String,
    units: String,
    keep_positive: bool,
    zone: String,
    dates: String,
    filters: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
#[error("not heard: {} is not a number", Quoted(.0))]
struct BadNotHeard(String);

impl Problem for BadNotHeard {
    fn kind(&self) -> &'static str {
        "bad-not-heard"
    }

    fn remedy(&self) -> Option<Remedy> {
        Some(Remedy::Columns)
    }
}

impl Choices {
    fn options(self, reader: &mut Reader) -> Result<ReadOptions, SurveyError> {
        let is_walk = self.task == "walk" || (self.task.is_empty() && reader.is_walk());
        let words = self.not_heard.split([',', ';', ' ']).filter(|word| !word.is_empty());
        let number = |word: &str| Number::parse(word).small().ok_or_else(|| BadNotHeard(word.to_owned()));
        Ok(ReadOptions {
            grouping: match self.window {
                _ if is_walk => Grouping::Walk,
                Some(seconds) => Grouping::Window(seconds),
                None if self.choose_window => Grouping::ChosenWindow,
                None => Grouping::AsTable,
            },
            not_heard: words.map(number).collect::<Result<_, _>>()?,
            units: match self.units.as_str() {
                "metres" => Some(Units::Metres),
                "degrees" => Some(Units::Degrees),
                _ => None,
            },
            keep_positive: self.keep_positive,
            zone: (!self.zone.trim().is_empty()).then(|| self.zone.parse()).transpose()?,
            date_order: DateOrder::ALL.into_iter().find(|order| order.name() == self.dates),
            filters: self.filters,
            time_format: None,
        })
    }
}

#[wasm_bindgen(js_name = pageMaxTableBytes)]
pub fn max_table_bytes() -> usize {
    Reader::MAX_FILE_BYTES
}

/// "model", "workbook" or "table". The first few kilobytes of a file are enough to tell.
#[wasm_bindgen(js_name = pageFileType)]
pub fn file_type(bytes: &[u8]) -> String {
    match bytes {
        _ if file::is_workbook(bytes) => "workbook",
        _ if detect::is_model(bytes) => "model",
        _ => "table",
    }
    .to_owned()
}

/// What a file in a folder seems to hold: "readings", "positions", or "" if it is of no use.
#[wasm_bindgen(js_name = pageTableUse)]
pub fn table_use(name: &str, bytes: Vec<u8>) -> String {
    let opened = file::open(name, bytes, None, None).ok();
    match opened.as_ref().and_then(|opened| opened.tables.first()) {
        Some(table) if table.kind == Kind::Readings => "readings",
        Some(table) if table.has_position(table.kind.owner()) => "positions",
        _ => "",
    }
    .to_owned()
}

/// Each sheet as text, under the name with which [`PageSurvey::add_table`] takes it for a sheet.
#[wasm_bindgen(js_name = pageWorkbookSheets)]
pub fn workbook_sheets(name: &str, bytes: &[u8]) -> Result<JsValue, JsValue> {
    #[derive(Serialize)]
    struct SheetView {
        name: String,
        text: String,
    }
    let sheets = file::sheets(name, bytes)?.into_iter();
    let views = sheets.map(|sheet| SheetView { name: sheet.full_name(name), text: sheet.text });
    Ok(to_js(&views.collect::<Vec<_>>())?)
}

#[wasm_bindgen]
impl PageSurvey {
    /// Adds a table and returns its index. `kind` is empty, to guess it. `roles` are the user's
    /// choices, in the order of the columns and separated by commas.
    #[wasm_bindgen(js_name = addTable)]
    pub fn add_table(
        &mut self,
        name: &str,
        bytes: Vec<u8>,
        kind: &str,
        roles: &str,
    ) -> Result<usize, JsValue> {
        let table = self.tables.add(name, bytes, Kind::named(kind))?.start;
        for (column, role) in roles.split(',').enumerate() {
            // A column with no choice, or with one that was made for another kind, keeps its guess.
            drop(self.tables.set_role(table, column, role));
        }
        Ok(table)
    }

    pub fn read(&mut self, choices: JsValue, progress: &js_sys::Function) -> Result<JsValue, JsValue> {
        let options = from_js::<Choices>(choices)?.options(&mut self.tables)?;
        let survey = self.survey.insert(self.tables.read(&options, &reporter(progress))?);
        Ok(to_js(&SurveyView {
            notes: note_views(survey.diagnostics()),
            summary: survey.summary(),
            known: survey.fixes_with_truth(),
            is_walk: survey.is_walk(),
            window: survey.window_s(),
            ranged: survey.ranged().len(),
        })?)
    }

    /// How a table is understood. For the readings that is final only after [`read`](Self::read).
    pub fn preview(&self, index: usize) -> Result<JsValue, JsError> {
        let Some(table) = self.tables.tables().nth(index) else { return Ok(JsValue::NULL) };
        let column = |(index, (name, role))| ColumnView {
            name,
            role,
            cells: table.cells(index).take(PREVIEW_ROWS).collect(),
        };
        to_js(&Preview {
            kind: table.kind().name(),
            format: table.format(),
            anchor: table.anchor(),
            roles: table.kind().roles().collect(),
            width: table.columns().len(),
            columns: table.columns().enumerate().take(PREVIEW_COLUMNS).map(column).collect(),
        })
    }
}
