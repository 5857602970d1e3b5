//! Which fixes the user has selected. The list, the map and the exports all follow this.

use crate::infer::{Located, Status};
use crate::log::Survey;
use crate::statistics::sort;
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Filter {
    /// Part of an id, or the name of a status.
    text: String,
    /// Keeps only the fixes that are ok, or only those that are not.
    is_ok: Option<bool>,
    hidden_tags: Vec<usize>,
    from_s: Option<f64>,
    to_s: Option<f64>,
}

impl Filter {
    /// The fixes that pass, in the survey's order. And the time slider's stops: each time, in seconds and in
    /// order, at which there is a fix that only the range of time could keep out.
    pub fn apply(&self, survey: &Survey, located: &Located) -> (Vec<usize>, Vec<f64>) {
        let (text, mut is_hidden) = (self.text.to_lowercase(), vec![false; survey.tags().len()]);
        self.hidden_tags.iter().for_each(|&tag| is_hidden.get_mut(tag).into_iter().for_each(|it| *it = true));
        let passes = |&fix: &usize| {
            let status = located.rows[fix].location.status;
            !survey.fixes()[fix].tag.is_some_and(|tag| is_hidden[tag])
                && self.is_ok.is_none_or(|is_ok| is_ok == (status == Status::Ok))
                && (text.is_empty()
                    || status.name() == text
                    || survey.label_of(fix).to_lowercase().contains(&text))
        };
        let mut selected: Vec<usize> = (0..located.rows.len()).filter(passes).collect();

        let seconds_of = |&fix: &usize| survey.time_of(fix).map(|time| time.seconds());
        let mut moments: Vec<f64> = selected.iter().filter_map(seconds_of).collect();
        sort(&mut moments);
        moments.dedup();
        if self.from_s.or(self.to_s).is_some() {
            let range = self.from_s.unwrap_or(f64::MIN)..=self.to_s.unwrap_or(f64::MAX);
            selected.retain(|fix| seconds_of(fix).is_some_and(|seconds| range.contains(&seconds)));
        }
        (selected, moments)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::survey::{Grouping, Model, ReadOptions, Reader};
    use crate::view::task::likely_task;

    #[test]
    fn a_log_is_taken_for_tracks_and_filtered_by_tag_text_status_and_time() {
        let packet = |n: usize| format!("{},{},{},-70\n", ["Owl", "Fox"][n / 15], n / 3 * 10, n % 3);
        let (mut reader, log) = (Reader::new(), (0..18).map(packet).collect::<String>());
        reader.add("anchors", "anchor,x,y\n0,0,0\n1,20,0\n2,10,17", None).unwrap();
        reader.add("log", format!("tag,time,anchor,rssi\n{log}"), None).unwrap();
        let options = ReadOptions { grouping: Grouping::Window(10.0), ..Default::default() };
        let survey = reader.read(&options, &|_| ()).unwrap();
        assert_eq!(likely_task(&survey), "tracks");

        let model = Model::new(Default::default(), 2.0, 0.0).unwrap();
        let located = survey.locate_with(&model, &Default::default(), &|_| ()).unwrap();
        let apply = |filter: Filter| filter.apply(&survey, &located);
        assert_eq!(apply(Filter { text: "FOX".into(), ..Filter::default() }).0, [5]);
        assert_eq!(apply(Filter { is_ok: Some(false), ..Filter::default() }).0, [0; 0]);
        let late_owl = Filter { hidden_tags: vec![1], from_s: Some(30.0), ..Filter::default() };
        assert_eq!(apply(late_owl), (vec![3, 4], vec![0.0, 10.0, 20.0, 30.0, 40.0]));
    }
}
