//! `simulate` and `experiment`, run as a user runs them.
#![cfg(not(target_arch = "wasm32"))]

use rssi_locate::{Estimator, simulate::Scenario};
use serde_json::Value;
use std::io::Write;
use std::process::{Child, Command, Stdio};

const MIXED: &str = include_str!("reference/scenarios/mixed-6-3.json");

struct Ending {
    code: Option<i32>,
    out: String,
    err: String,
}

/// Starts the command among the reference scenarios.
fn start(arguments: &str) -> Child {
    Command::new(env!("CARGO_BIN_EXE_rssi-locate"))
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/scenarios"))
        .args(arguments.split_whitespace())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn run(arguments: &str, input: &str) -> Ending {
    let mut child = start(arguments);
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ending { code: output.status.code(), out, err }
}

fn succeed(arguments: &str) -> Ending {
    let ending = run(arguments, "");
    assert_eq!(ending.code, Some(0), "{arguments}: {}", ending.err);
    ending
}

fn simulate(flags: &str) -> Value {
    serde_json::from_str(&succeed(&format!("simulate mixed-6-3.json --json {flags}")).out).unwrap()
}

#[test]
fn json_and_table_give_the_figures_of_the_library() {
    let summary =
        Scenario::from_json(MIXED).unwrap().simulate(&[Estimator::Circular, Estimator::AnchorAware]).unwrap();
    let (json, table) = (simulate(""), succeed("simulate mixed-6-3.json"));
    assert_eq!(json["crlb_rmse"].as_f64(), summary.crlb_rmse);
    for estimator in [Estimator::Circular, Estimator::AnchorAware] {
        let (figures, printed) = (summary.figures(estimator).unwrap(), &json["estimators"][estimator.name()]);
        assert_eq!((printed["rmse"].as_f64(), printed["rmse_se"].as_f64()), (figures.rmse, figures.rmse_se));
        assert_eq!(printed["diverged"], 0);
        let row = table.out.lines().find(|line| line.starts_with(estimator.name())).unwrap();
        assert!(row.contains(&format!(" {:.3} ", figures.rmse.unwrap())), "{row}");
    }
    assert_eq!(table.err, "", "a pipe gets no progress bar");
}

#[test]
fn each_flag_does_what_its_field_in_the_file_does() {
    let default = simulate("");
    for (flag, field) in [
        ("--trials 2e2", r#""trials": 200"#),
        ("--seed 4294967295", r#""seed": 4294967295"#),
        ("--step 0.05", r#""solver": {"step": 0.05}"#),
        ("--iterations 3", r#""solver": {"iterations": 3}"#),
        ("--tolerance 0", r#""solver": {"tolerance": 0}"#),
    ] {
        let file = MIXED.replacen('{', &format!("{{{field},"), 1);
        let from_file = |flags| {
            serde_json::from_str::<Value>(&run(&format!("simulate - --json {flags}"), &file).out).unwrap()
        };
        assert_ne!(simulate(flag), default, "{flag}");
        assert_eq!(simulate(flag), from_file(""), "{flag}");
        assert_eq!(
            from_file("--trials 1000 --seed 1 --step safe --iterations 300 --tolerance 1e-5"),
            default
        );
    }
}

#[test]
fn an_estimator_gives_the_same_figures_alone() {
    let (alone, both) = (simulate("--estimators anchor-aware"), simulate(""));
    assert_eq!(alone["estimators"].as_object().unwrap().len(), 1);
    assert_eq!(alone["estimators"]["anchor-aware"]["rmse"], both["estimators"]["anchor-aware"]["rmse"]);
}

#[test]
fn results_do_not_depend_on_threads() {
    for command in
        ["simulate random-field.json --json --trials 100000", "experiment mixed-4-2 --trials 30000"]
    {
        let [one, two, seven] =
            [1, 2, 7].map(|threads| succeed(&format!("{command} --threads {threads}")).out);
        assert!(one == two && one == seven, "{one}\n{two}\n{seven}");
    }
}

#[test]
fn divergence_is_a_warning_and_not_a_failure() {
    let Ending { out, err, .. } = succeed("simulate mixed-6-3.json --step 100");
    assert!(err.contains("warning: circular diverged in 1000 of 1000 trials"), "{err}");
    assert!(!out.contains("NaN") && !out.contains("Gain"), "{out}");
}

#[test]
fn bad_input_fails_with_a_message_that_names_it() {
    let negative = MIXED.replacen(r#""sigma_a": 3"#, r#""sigma_a": -3"#, 1);
    for (arguments, input, expected) in [
        ("simulate -", negative.as_str(), "standard input: anchors[3].sigma_a must be from 0 to 100000 m"),
        ("simulate -", &MIXED[..200], "not valid JSON"),
        ("simulate absent.json", "", "absent.json: "),
        ("simulate mixed-6-3.json --trials 0", "", "'--trials <N>': it must be a whole number from 1 to"),
        ("simulate mixed-6-3.json --seed -1", "", "'--seed <S>': it must be a whole number from 0 to"),
        ("simulate mixed-6-3.json --iterations 10001", "", "'--iterations <N>': it must be a whole number"),
        ("simulate mixed-6-3.json --threads 1.5", "", "'--threads <N>': it must be a whole number"),
        ("simulate mixed-6-3.json --step nan", "", "--step must be from"),
        ("simulate mixed-6-3.json --step fast", "", "it must be safe, or a number"),
        ("simulate mixed-6-3.json --tolerance -1", "", "--tolerance must be from"),
        ("simulate mixed-6-3.json --estimators best", "", "circular, anchor-aware, posterior"),
        ("experiment figure-9", "", "semi-circle, semi-linear"),
    ] {
        let Ending { code, out, err } = run(arguments, input);
        assert!(
            matches!(code, Some(1 | 2)) && out.is_empty() && err.contains(expected),
            "{arguments}: {err}"
        );
    }
}

#[test]
fn all_experiments_are_the_72_reference_settings() {
    let settings = |csv: &str| -> Vec<String> {
        csv.lines().map(|line| line.split(',').take(3).collect::<Vec<_>>().join(",")).collect()
    };
    let Ending { out, err, .. } = succeed("experiment all --trials 50");
    assert_eq!(settings(&out), settings(include_str!("reference/rmse.csv")));
    assert_eq!([err.matches("paper: ").count(), err.matches("this run: ").count()], [11, 11]);
}

#[test]
fn a_row_of_an_experiment_is_a_simulation_of_its_layout() {
    let (csv, json) =
        (succeed("experiment mixed-6-3 --trials 300 --seed 5").out, simulate("--trials 300 --seed 5"));
    let row = csv.lines().find(|line| line.starts_with("mixed-6-3,,2,")).unwrap();
    let cells: std::collections::HashMap<_, _> =
        csv.lines().next().unwrap().split(',').zip(row.split(',')).collect();
    for (column, pointer) in [
        ("crlb", "/crlb_rmse"),
        ("circular", "/estimators/circular/rmse"),
        ("anchor_aware", "/estimators/anchor-aware/rmse"),
        ("anchor_aware_se", "/estimators/anchor-aware/rmse_se"),
        ("gain", "/gain"),
    ] {
        assert_eq!(cells[column], format!("{:.6}", json.pointer(pointer).unwrap().as_f64().unwrap()));
    }
}

#[test]
fn a_reader_that_leaves_early_is_no_error() {
    let mut child = start("simulate -");
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(MIXED.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn the_examples_in_the_help_run() {
    for command in ["simulate", "experiment"] {
        let help = succeed(&format!("{command} --help")).out;
        let examples: Vec<_> = help.lines().filter_map(|line| line.strip_prefix("  rssi-locate ")).collect();
        assert_eq!(examples.len(), 2, "{help}");
        for example in examples {
            let words = example.split(" > ").next().unwrap().replace("scene.json", "mixed-6-3.json");
            let brief = words.replace("100000", "10").replace("20000", "10");
            assert!(!succeed(&brief).out.is_empty());
        }
    }
}
