//! Which fixes the user has selected. The list, the map and the exports all follow this.

use super::PageSurvey;
use crate::statistics::sort;
use crate::survey::{Status, Survey};
use crate::web::convert::from_js;
use serde::Deserialize;
use wasm_bindgen::prelude::*;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Filter {
    /// Part of an id, or the name of a status.
    text: String,
    /// Keeps only the fixes that are ok, or only those that are not.
    is_ok: Option<bool>,
    hidden_tags: Vec<usize>,
    from_s: Option<f64>,
    to_s: Option<f64>,
}

fn seconds_of(survey: &Survey, fix: usize) -> Option<f64> {
    survey.fixes()[fix].time().map(|time| time.seconds())
}

#[wasm_bindgen]
impl PageSurvey {
    /// Selects what `filter` lets through. Gives the time slider's stops: each time, in seconds and in
    /// order, at which there is a fix that only the range of time could keep out.
    pub fn select(&mut self, filter: JsValue) -> Result<Vec<f64>, JsError> {
        let ((survey, located), filter) = (self.results()?, from_js::<Filter>(filter)?);
        let (text, mut is_hidden) = (filter.text.to_lowercase(), vec![false; survey.tags().len()]);
        filter
            .hidden_tags
            .iter()
            .for_each(|&tag| is_hidden.get_mut(tag).into_iter().for_each(|it| *it = true));
        let passes = |&fix: &usize| {
            let status = located.rows[fix].location.status;
            !survey.fixes()[fix].tag.is_some_and(|tag| is_hidden[tag])
                && filter.is_ok.is_none_or(|is_ok| is_ok == (status == Status::Ok))
                && (text.is_empty()
                    || status.name() == text
                    || survey.label_of(fix).to_lowercase().contains(&text))
        };
        let mut selected: Vec<usize> = (0..located.rows.len()).filter(passes).collect();

        let mut moments: Vec<f64> = selected.iter().filter_map(|&fix| seconds_of(survey, fix)).collect();
        sort(&mut moments);
        moments.dedup();
        if filter.from_s.or(filter.to_s).is_some() {
            let range = filter.from_s.unwrap_or(f64::MIN)..=filter.to_s.unwrap_or(f64::MAX);
            selected.retain(|&fix| seconds_of(survey, fix).is_some_and(|seconds| range.contains(&seconds)));
        }
        self.selected = selected;
        Ok(moments)
    }

    /// The selected fixes, in the survey's order.
    pub fn selected(&self) -> Vec<usize> {
        self.selected.clone()
    }
}
