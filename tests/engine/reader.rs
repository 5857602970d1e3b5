//! The scenario file: what it accepts, and how it refuses the rest.

use crate::common::{DESCENTS, layout};
use rssi_locate::simulate::Scenario;
use serde_json::{Value, json};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

/// A scenario with every optional field present.
pub fn complete() -> Value {
    serde_json::from_str(&Scenario::from_json(layout("mixed-6-3").to_string()).unwrap().to_json()).unwrap()
}

/// The field that messages call `path`, as in `anchors[2].x`.
fn field<'a>(scenario: &'a mut Value, path: &str) -> &'a mut Value {
    let keys = path.split(['.', '[', ']']).filter(|key| !key.is_empty());
    keys.fold(scenario, |parent, key| match key.parse::<usize>() {
        Ok(index) => &mut parent[index],
        Err(_) => &mut parent[key],
    })
}

fn read_with(path: &str, value: Value) -> Result<Scenario, String> {
    let mut scenario = complete();
    *field(&mut scenario, path) = value;
    Scenario::from_json(scenario.to_string()).map_err(|error| error.to_string())
}

#[track_caller]
fn assert_refused(path: &str, value: Value, reason: &str) {
    let message = read_with(path, value.clone()).err().unwrap_or_else(|| panic!("{path} took {value}"));
    assert!(message.starts_with(&format!("{path} {reason}")), "{path} = {value}: {message}");
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    Scenario::from_json(bytes).unwrap_err().to_string()
}

const NUMBERS: [(&str, f64, f64); 13] = [
    ("path_loss.p0_dbm", -300.0, 300.0),
    ("path_loss.d0_m", 1e-3, 1e5),
    ("path_loss.eta", 0.5, 10.0),
    ("anchors[0].x", -1e8, 1e8),
    ("anchors[5].y", -1e8, 1e8),
    ("anchors[2].sigma_a", 0.0, 1e5),
    ("anchors[3].sigma_p", 0.0, 30.0),
    ("blind.x", -1e8, 1e8),
    ("blind.y", -1e8, 1e8),
    ("start.x", -1e8, 1e8),
    ("start.y", -1e8, 1e8),
    ("solver.step", 1e-9, 1e9),
    ("solver.tolerance", 0.0, 1e3),
];
const WHOLE_NUMBERS: [(&str, i64, i64); 3] =
    [("solver.iterations", 0, 10_000), ("trials", 1, 100_000_000), ("seed", 0, 4_294_967_295)];

#[test]
fn each_number_is_read_up_to_its_limits_and_no_further() {
    for (path, min, max) in NUMBERS {
        for (limit, beyond) in [(min, min.next_down()), (max, max.next_up())] {
            let mut written =
                serde_json::from_str(&read_with(path, json!(limit)).unwrap().to_json()).unwrap();
            assert_eq!(field(&mut written, path).as_f64(), Some(limit));
            assert_refused(path, json!(beyond), &format!("must be from {min} to {max}"));
        }
    }
    for (path, min, max) in WHOLE_NUMBERS {
        for limit in [min, max] {
            let mut written =
                serde_json::from_str(&read_with(path, json!(limit)).unwrap().to_json()).unwrap();
            assert_eq!(field(&mut written, path).as_i64(), Some(limit));
        }
        for bad in [json!(min - 1), json!(max + 1), json!(1.5)] {
            assert_refused(path, bad, &format!("must be a whole number from {min} to {max}"));
        }
    }
}

#[test]
fn spans_are_ordered_and_within_the_coordinate_limits() {
    for path in ["area.x", "area.y", "anchors[1].x", "blind.y", "start.x"] {
        assert!(read_with(path, json!([-1e8, 1e8])).is_ok());
        assert_refused(path, json!([-1.1e8, 0]), "must be from");
        assert_refused(path, json!([0, 1.1e8]), "must be from");
        assert_refused(path, json!([2, 1]), "must be a range whose low end");
        for bad in [json!([]), json!([1]), json!([1, 2, 3]), json!([1, "2"])] {
            assert_refused(path, bad, "must be a number, or [low, high]");
        }
    }
    assert!(read_with("area.x", json!([0, 0.001])).is_ok());
    assert_refused("area", json!({"x": [0, 0.0009], "y": [0, 1]}), "must be at least 0.001 m wide");
}

#[test]
fn there_are_3_to_256_anchors_of_which_3_must_be_on_to_run() {
    let anchors = |count| json!(vec![complete()["anchors"][0].clone(); count]);
    assert!(read_with("anchors", anchors(3)).is_ok() && read_with("anchors", anchors(256)).is_ok());
    for count in [0, 2, 257] {
        assert_refused(
            "anchors",
            anchors(count),
            &format!("must be a list of 3 to 256 anchors, and has {count}"),
        );
    }
    let mut one_off = anchors(3);
    one_off[1]["enabled"] = json!(false);
    let error = read_with("anchors", one_off).unwrap().simulate(&DESCENTS).unwrap_err();
    assert_eq!(error.to_string(), "anchors must have at least 3 enabled, and has 2");
}

#[test]
fn a_wrong_type_a_gap_or_a_misspelling_is_named() {
    let others =
        ["version", "path_loss", "area", "anchors", "anchors[4]", "anchors[4].enabled", "blind", "solver"];
    for path in NUMBERS.map(|row| row.0).into_iter().chain(WHOLE_NUMBERS.map(|row| row.0)).chain(others) {
        assert_refused(path, json!("3"), "must be");
    }
    for path in
        ["version", "anchors", "anchors[1].sigma_a", "anchors[1].sigma_p", "blind", "start", "start.y"]
    {
        assert_refused(path, Value::Null, "is missing");
    }
    for path in ["trails", "path_loss.n", "area.z", "anchors[1].sigma", "blind.z", "solver.alpha"] {
        assert_refused(path, json!(1), "is not a known field");
    }
    assert_refused("blind.x", json!("17"), r#"must be a number, or [low, high], not the text "17""#);
    assert_eq!(refusal("[]"), "the top level must be an object");
    assert!(refusal(r#"{"version": 2, "novelty": true}"#).starts_with("version must be 1"));
}

#[test]
fn a_file_may_be_a_megabyte() {
    let text = complete().to_string();
    let padded = |length: usize| text.clone() + &" ".repeat(length - text.len());
    assert!(Scenario::from_json(padded(1_000_000)).is_ok());
    assert_eq!(refusal(padded(1_000_001)), "a scenario may be at most 1 MB");
}

#[test]
fn broken_json_is_located() {
    assert!(refusal("{\r\n\"seed\": NaN,\r\n").ends_with("at line 2 column 9, which reads NaN,"));
    assert_eq!(refusal(" \n"), "not valid JSON: it is empty");
    for text in ["{", "// note\n{}", r#"{"é": “1”}"#, r#"{"seed": 1e999}"#, &"[".repeat(100_000)] {
        assert!(refusal(text).starts_with("not valid JSON"));
    }
}

#[test]
fn a_field_given_twice_is_refused() {
    let twice = complete().to_string().replacen(r#""sigma_a":6"#, r#""sigma_a":6,"sigma_a":1"#, 1);
    assert!(refusal(twice).starts_with("sigma_a is given twice at line 1"));
}

#[test]
fn every_encoding_that_editors_save_reads_alike() {
    let text = format!("{:#}", complete()).replace('\n', "\r\n");
    let expected = Scenario::from_json(&text).unwrap();
    for text in [format!("\u{feff}{text}"), text] {
        let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        for bytes in [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert_eq!(Scenario::from_json(bytes).as_ref(), Ok(&expected));
        }
    }
}

#[test]
fn names_and_an_origin_are_kept_as_they_were_written() {
    let mut written = complete();
    written["anchors"][0]["name"] = json!("Gate \"7\", \\ <b>\n\u{1f4e1}");
    written["origin"] = json!({"lat": -33.8568, "lon": 151.2153});
    let scenario = Scenario::from_json(written.to_string()).unwrap();
    assert_eq!(serde_json::from_str::<Value>(&scenario.to_json()).unwrap(), written);
    assert_eq!(scenario.simulate(&DESCENTS), read_with("seed", json!(1)).unwrap().simulate(&DESCENTS));
}

#[test]
fn a_name_or_an_origin_that_cannot_be_is_refused() {
    assert!(read_with("anchors[1].name", json!("é".repeat(200))).is_ok());
    for name in [json!("é".repeat(201)), json!(7)] {
        assert_refused("anchors[1].name", name, "must be text of at most 200 characters");
    }
    let refused = |origin| read_with("origin", origin).unwrap_err();
    assert_eq!(refused(json!({"lat": 91, "lon": 0})), "origin.lat must be from -90 to 90°");
    assert_eq!(refused(json!({"lat": 0})), "origin.lon is missing");
}
