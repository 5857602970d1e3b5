//! Taking in the user's tables, and showing how they are understood.

use super::{NoteView, PageSurvey, note_views, reporter};
use crate::diagnostic::{Quoted, Remedy};
use crate::survey::read::{ReadOptions, Tables};
use crate::survey::table::{Kind, MAX_FILE_BYTES, Number, Role, Table};
use crate::survey::{Survey, sample};
use crate::web::convert::to_js;
use serde::Serialize;
use wasm_bindgen::prelude::*;

const PREVIEW_ROWS: usize = 3;
const PREVIEW_COLUMNS: usize = 200;

#[derive(Serialize)]
struct Preview<'a> {
    kind: &'static str,
    roles: Vec<&'a str>,
    width: usize,
    /// For each column: its name, its role, and its first cells.
    columns: Vec<Vec<&'a str>>,
}

#[derive(Serialize)]
struct SurveyView<'a> {
    notes: Vec<NoteView<'a>>,
    summary: String,
    known: usize,
}

/// The simulated sample's anchors, readings and truth.
#[wasm_bindgen(js_name = pageSampleSurvey)]
pub fn sample_survey() -> Vec<String> {
    sample::tables().into()
}

#[wasm_bindgen(js_name = pageMaxTableBytes)]
pub fn max_table_bytes() -> usize {
    MAX_FILE_BYTES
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
        let kind = Kind::ALL.into_iter().find(|known| known.name() == kind);
        let is_sheet = name.to_ascii_lowercase().contains(".xlsx#");
        let mut table = if is_sheet && kind.is_none() {
            Table::of_sheet(name, bytes)
        } else {
            Table::new(name, bytes, kind)
        }?;
        let has = |kind| self.tables.iter().any(|table| table.kind == kind);
        if kind.is_none()
            && table.kind == Kind::Anchors
            && has(Kind::Anchors)
            && !has(Kind::Truth)
            && table.may_be_truth()
        {
            table.set_kind(Kind::Truth);
        }
        for (column, name) in roles.split(',').enumerate() {
            if let Some(role) = Role::named(name, table.kind) {
                table.choose(column, role);
            }
        }
        self.tables.push(table);
        Ok(self.tables.len() - 1)
    }

    /// `not_heard` is a list of numbers, and `units` is "metres", "degrees" or empty.
    pub fn read(
        &mut self,
        not_heard: &str,
        window_s: Option<f64>,
        units: &str,
        keep_positive: bool,
        progress: &js_sys::Function,
    ) -> Result<JsValue, JsValue> {
        let in_degrees = (!units.is_empty()).then_some(units == "degrees");
        let mut options = ReadOptions { not_heard: Vec::new(), window_s, in_degrees, keep_positive };
        for word in not_heard.split([',', ';', ' ']).filter(|word| !word.is_empty()) {
            let refusal = || Remedy::Columns.error(format!("not heard: {} is not a number", Quoted(word)));
            options.not_heard.push(Number::parse(word).small().ok_or_else(refusal)?);
        }
        let survey = self.survey.insert(Survey::read(
            Tables::among(&mut self.tables)?,
            &options,
            &reporter(progress),
        )?);
        Ok(to_js(&SurveyView {
            notes: note_views(survey.diagnostics()),
            summary: survey.summary(),
            known: survey.known_fixes().len(),
        })?)
    }

    /// How a table is understood. For the readings that is final only after [`read`](Self::read).
    pub fn preview(&self, index: usize) -> Result<JsValue, JsError> {
        let Some(table) = self.tables.get(index) else { return Ok(JsValue::NULL) };
        let column = |index: usize| {
            let mut cells = vec![table.columns[index].name.as_str(), table.columns[index].role.name()];
            cells.extend(table.first_rows.iter().take(PREVIEW_ROWS).map(|row| row[index].as_str()));
            cells
        };
        let (kind, width) = (table.kind, table.columns.len());
        let columns = (0..width.min(PREVIEW_COLUMNS)).map(column).collect();
        to_js(&Preview {
            kind: kind.name(),
            roles: Role::all_for(kind).map(Role::name).collect(),
            width,
            columns,
        })
    }
}
