//! No bytes make a reader panic, or bring a NaN into a result.

use crate::site::*;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use rssi_locate::Estimator;
use rssi_locate::survey::{Model, Survey};

const PIECES: &str = ",|;|\t|\n|\r|\"|-|−|.|0|127|1e308|1e-300|99999999|NaN|\0|\u{feff}|é|lat|lon|z|time|tag|sigma_a|\
                      rssi|anchor_x|2024-01-01 10:00|1/2/3|:|null|{|[";

type Edit = (Index, usize, Vec<u8>);

/// Each replaces a few bytes with others that readers care about.
fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let pieces: Vec<Vec<u8>> = PIECES.split('|').map(Into::into).collect();
    let piece = prop_oneof![4 => select(pieces), 1 => prop::collection::vec(any::<u8>(), 0..4)];
    prop::collection::vec((any::<Index>(), 0..4_usize, piece), 0..4)
}

fn edited(original: impl Into<Vec<u8>>, edits: Vec<Edit>) -> Vec<u8> {
    let mut bytes = original.into();
    for (index, removed, piece) in edits {
        let start = index.index(bytes.len());
        bytes.splice(start..(start + removed).min(bytes.len()), piece);
    }
    bytes
}

fn assert_finite(survey: &Survey, model: Model) {
    for estimator in [Estimator::AnchorAware, Estimator::Posterior] {
        for (_, location) in survey.locate(&model.clone().with_estimator(estimator)) {
            let text =
                format!("{location:?} {:?}", location.position.map(|position| survey.lat_lon(position)));
            assert!(!text.contains("NaN") && !text.contains("inf"), "{text}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn damaged_tables(a in edits(), r in edits(), t in edits(), header in select(vec!["fix", "time", "tag"])) {
        let [readings, truth] = [readings(), truth()].map(|text| text.replace("fix", header));
        if let Ok(survey) = Survey::from_tables(edited(anchors(), a), edited(readings, r), Some(&edited(truth, t))) {
            let fitted = survey.calibrate(0.5).map(|model| Model::from_json(model.to_json()).unwrap());
            assert_finite(&survey, fitted.unwrap_or(Model::new(Default::default(), 2.0, 0.0).unwrap()));
        }
    }

    #[test]
    fn random_bytes(bytes in prop::collection::vec(any::<u8>(), 0..200)) {
        prop_assert!(Survey::from_tables(&bytes, readings(), None).is_err());
        prop_assert!(Survey::from_tables(anchors(), &bytes, None).is_err());
        prop_assert!(Model::from_json(&bytes).is_err());
    }

    #[test]
    fn damaged_models(edits in edits()) {
        if let Ok(model) = Model::from_json(edited(include_str!("../fixtures/model-v1.json"), edits)) {
            assert_finite(&Survey::from_tables(anchors(), readings(), None).unwrap(), model);
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn damaged_workbooks(at in any::<Index>(), byte in any::<u8>()) {
        let mut book = include_bytes!("../fixtures/survey-book.xlsx").to_vec();
        *at.get_mut(&mut book) = byte;
        let run = run(&format!("locate --anchors b.xlsx --readings b.xlsx {MODEL}"), &[("b.xlsx", &book)]);
        prop_assert!(run.succeeded || run.err.contains("error: b.xlsx"), "{}", run.err);
    }
}
