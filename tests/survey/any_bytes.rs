//! No bytes make a reader panic, or bring a NaN into a result.

use crate::site::*;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;
use rssi_locate::Estimator;
use rssi_locate::survey::{Model, Reader, Survey};
use std::cell::Cell;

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

/// Runs `is_read` on each case, which must pass whether it is read or refused. Both must be common, or
/// the edits would test only one of the two.
fn check_both_outcomes<S: Strategy>(cases: u32, strategy: S, is_read: impl Fn(S::Value) -> bool) {
    let read = Cell::new(0);
    let count = |case| {
        read.set(read.get() + u32::from(is_read(case)));
        Ok(())
    };
    TestRunner::new(seeded(cases)).run(&strategy, count).unwrap();
    assert!((cases / 20..cases - cases / 20).contains(&read.get()), "{} of {cases} were read", read.get());
}

#[test]
fn damaged_tables() {
    check_both_outcomes(
        600,
        (edits(), edits(), edits(), select(vec!["fix", "time", "tag"])),
        |(a, r, t, header)| {
            // Ids that are numbers can be times too.
            let [readings, truth] =
                [readings(), truth()].map(|text| text.replace("fix", header).replace("\np", "\n"));
            match Survey::from_tables(edited(anchors(), a), edited(readings, r), Some(&edited(truth, t))) {
                Ok(survey) => {
                    let fitted =
                        survey.calibrate(0.5).map(|model| Model::from_json(model.to_json()).unwrap());
                    assert_finite(
                        &survey,
                        fitted.unwrap_or(Model::new(Default::default(), 2.0, 0.0).unwrap()),
                    );
                    true
                }
                Err(error) => {
                    let file = error.diagnostic().origin().map(|origin| origin.file.as_str());
                    assert!(matches!(file, Some("anchors" | "readings" | "truth")), "{error}");
                    false
                }
            }
        },
    );
}

#[test]
fn damaged_models() {
    let survey = Survey::from_tables(anchors(), readings(), None).unwrap();
    check_both_outcomes(600, edits(), |edits| {
        let model = Model::from_json(edited(include_str!("../fixtures/model-v1.json"), edits));
        model.map(|model| assert_finite(&survey, model)).is_ok()
    });
}

#[test]
fn damaged_workbooks() {
    check_both_outcomes(200, (any::<Index>(), any::<u8>()), |(at, byte)| {
        let mut book = include_bytes!("../fixtures/survey-book.xlsx").to_vec();
        *at.get_mut(&mut book) = byte;
        let added = Reader::new().add("b.xlsx", book, None);
        added.inspect_err(|error| assert_eq!(error.diagnostic().origin().unwrap().file, "b.xlsx")).is_ok()
    });
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn random_bytes(bytes in prop::collection::vec(any::<u8>(), 0..200)) {
        prop_assert!(Survey::from_tables(&bytes, readings(), None).is_err());
        prop_assert!(Survey::from_tables(anchors(), &bytes, None).is_err());
        prop_assert!(Model::from_json(&bytes).is_err());
    }
}
