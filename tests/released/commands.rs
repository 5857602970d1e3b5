//! Each command's flags and output fields. Flags, rows, members and trailing columns may be added.

use crate::{SAMPLE, cells, fixture, run, run_with};
use serde_json::Value;

const TABLES: &str = "--anchors --readings --truth --column --not-heard --window --units --keep-positive \
                      --show-columns --sigma-a --node-z --padding";
const TRIALS: &str = "--trials --seed --step --iterations --tolerance --threads";
const LOG: &str = "locate --readings log.csv --window 60 --p0 -42 --eta 2.7 --sigma-p 4";

/// Every member of `then` is in `now` with the same type. One that was null may hold anything.
fn assert_has_shape(now: &Value, then: &Value, path: &str) {
    match then {
        Value::Null => {}
        Value::Object(members) => {
            for (key, member) in members {
                let path = format!("{path}.{key}");
                assert_has_shape(now.get(key).unwrap_or_else(|| panic!("{path} is gone")), member, &path);
            }
        }
        Value::Array(items) => assert_has_shape(&now[0], &items[0], path),
        _ => assert_eq!(std::mem::discriminant(now), std::mem::discriminant(then), "{path}"),
    }
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

fn assert_starts_with_columns(csv: &str, columns: &str) {
    let header = csv.lines().next().unwrap();
    assert!(format!("{header},").starts_with(&format!("{columns},")), "{header}");
}

/// The words of the row of a printed table that starts with `name`.
fn row<'a>(table: &'a str, name: &str) -> Vec<&'a str> {
    let mut rows = table.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    rows.find(|words| words.first() == Some(&name)).unwrap_or_else(|| panic!("no {name} in {table}"))
}

fn numbers_in(words: &[&str]) -> usize {
    words[1..].iter().take_while(|word| word.parse::<f64>().is_ok()).count()
}

#[test]
fn every_flag_is_still_offered() {
    for (command, flags) in [
        ("simulate", format!("{TRIALS} --estimators --json")),
        ("experiment", TRIALS.to_owned()),
        ("calibrate", TABLES.to_owned()),
        ("evaluate", TABLES.to_owned()),
        ("locate", format!("{TABLES} --model --p0 --eta --sigma-p --estimator --format")),
    ] {
        let help = run(&format!("{command} --help"));
        let offered: Vec<_> = help.lines().filter_map(|line| line.split_whitespace().next()).collect();
        for flag in flags.split_whitespace() {
            assert!(offered.contains(&flag), "{command} {flag}");
        }
    }
    assert!(run("--version").starts_with("rssi-locate "));
}

#[test]
fn flags_take_the_values_that_they_took() {
    let plain = run(&format!("locate {SAMPLE} --p0 -42 --eta 2.7 --sigma-p 4"));
    let flags = "--column rssi=rssi --column anchors:2=x --not-heard -200,100 --sentinel -201 --units metres \
                 --keep-positive --show-columns --sigma-a 0 --node-z -1 --padding 10 --estimator anchor-aware \
                 --format csv";
    assert_eq!(run(&format!("locate {SAMPLE} --p0 -42 --eta 2.7 --sigma-p 4 {flags}")), plain);
    for step in ["safe", "0.1"] {
        let flags = format!("--trials 2e1 --seed 5 --step {step} --iterations 9 --tolerance 0 --threads 1");
        let summary = json(&run(&format!("simulate scenario.json --json {flags}")));
        assert_eq!([&summary["trials"], &summary["seed"]], [20, 5]);
    }
}

#[test]
fn simulate_keeps_its_fields() {
    let command = "simulate scenario.json --trials 20 --estimators circular,anchor-aware,posterior";
    assert_has_shape(&json(&run(&format!("{command} --json"))), &json(&fixture("summary.json")), "summary");
    let table = run(command);
    let header = row(&table, "estimator").join(" ");
    assert!(header.starts_with("estimator RMSE (m) ± SE (m) bias (m) diverged unconverged"), "{header}");
    for (name, count) in [("circular", 5), ("anchor-aware", 5), ("posterior", 5), ("CRLB", 1)] {
        assert!(numbers_in(&row(&table, name)) >= count, "{table}");
    }
}

#[test]
fn experiment_keeps_its_names_and_columns() {
    let (now, then) = (run("experiment all --trials 2 --iterations 2"), fixture("experiments.csv"));
    assert_starts_with_columns(&now, then.lines().next().unwrap());
    let now = cells(&now);
    for row in cells(&then) {
        assert!(now.iter().any(|other| other[..3] == row[..3]), "{row:?}");
    }
    assert_eq!(cells(&run("experiment mixed-6-3 --trials 2"))[1][0], "mixed-6-3");
}

#[test]
fn calibrate_keeps_its_fields() {
    let model = run(&format!("calibrate {SAMPLE} --truth truth.csv"));
    assert_has_shape(&json(&model), &json(&fixture("model.json")), "model");
}

#[test]
fn evaluate_keeps_its_rows_and_columns() {
    let table = run(&format!("evaluate {SAMPLE} --truth truth.csv"));
    let header = row(&table, "estimator").join(" ");
    assert!(header.starts_with("estimator fixes median (m) RMSE (m) in 95 % ellipse"), "{header}");
    for name in ["circular", "anchor-aware", "posterior", "chosen"] {
        let words = row(&table, name);
        assert!(words[1] == "48" && numbers_in(&words) == 4 && words[5] == "%", "{table}");
    }
}

#[test]
fn locate_keeps_its_columns() {
    let metres = "fix,x,y,major_95_m,minor_95_m,bearing_deg,anchors_used,status,mirror_x,mirror_y";
    let command = format!("locate {SAMPLE} --model model.json");
    assert_starts_with_columns(&run(&command), metres);
    assert_starts_with_columns(&run(&format!("{command} --truth truth.csv")), &format!("{metres},error_m"));

    let (now, then) = (run(LOG), fixture("positions/log.csv"));
    assert_starts_with_columns(&now, then.lines().next().unwrap());
    let names = |csv| cells(csv).iter().map(|row| [row[0], row[10], row[11]]).collect::<Vec<_>>();
    assert_eq!(names(&now), names(&then));
}

#[test]
fn geojson_is_one_point_a_fix_with_the_same_properties() {
    let (now, then) = (json(&run(&format!("{LOG} --format geojson"))), json(&fixture("positions/log.json")));
    assert_has_shape(&now, &then, "collection");
    for member in ["type", "version", "units"] {
        assert_eq!(now[member], then[member]);
    }
    let [now, then] = [&now, &then].map(|collection| collection["features"].as_array().unwrap());
    assert_eq!(now.len(), then.len());
    for (now, then) in now.iter().zip(then) {
        assert_eq!(now["properties"]["fix"], then["properties"]["fix"]);
        assert_eq!(now["geometry"]["type"], "Point");
        for axis in [0, 1] {
            let [now, then] = [now, then].map(|it| it["geometry"]["coordinates"][axis].as_f64().unwrap());
            assert!((now - then).abs() < 2e-8, "{now} was {then}");
        }
    }
}

#[test]
fn sample_writes_the_same_three_tables() {
    let folder = tempfile::tempdir().unwrap();
    run_with(&["sample", folder.path().to_str().unwrap()]);
    for name in ["anchors.csv", "readings.csv", "truth.csv"] {
        let written = std::fs::read_to_string(folder.path().join(name)).unwrap();
        assert_starts_with_columns(&written, fixture(name).lines().next().unwrap());
    }
}
