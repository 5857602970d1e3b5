//! `rssi-locate track` on files, run as a user runs it.

use crate::site::{GRID, Site, straight_walk};
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;
use tempfile::TempDir;

pub const TYPED: &str = "--p0 -40 --eta 2.5 --sigma-p 3.6";
const MOVING: &str = "--anchors moving-anchors.csv --readings moving.csv";

/// The samples, and a model that is calibrated on the moving one.
static SAMPLE: LazyLock<TempDir> = LazyLock::new(|| {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    run(folder.path(), "sample .").unwrap();
    let [model, _] = run(folder.path(), &format!("calibrate {MOVING} --truth moving-truth.csv")).unwrap();
    std::fs::write(folder.path().join("model.json"), model).unwrap();
    folder
});

pub fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rssi-locate"));
    command.current_dir(folder).args(arguments.split(' '));
    command
}

/// The output and the messages, or the messages of a failure.
fn run(folder: &Path, arguments: &str) -> Result<[String; 2], String> {
    let output = command(folder, arguments).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    if output.status.success() { Ok([out, err]) } else { Err(err) }
}

pub fn folder_with(site: &Site) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("anchors.csv"), site.anchors()).unwrap();
    std::fs::write(folder.path().join("log.csv"), &site.readings).unwrap();
    folder
}

#[test]
fn a_track_has_the_columns_of_locate_and_says_what_it_chose() {
    let [tracked, messages] = run(SAMPLE.path(), &format!("track {MOVING} --model model.json")).unwrap();
    let [located, _] = run(SAMPLE.path(), &format!("locate {MOVING} --model model.json")).unwrap();
    assert_eq!(tracked.lines().next(), located.lines().next());
    assert_eq!(tracked.lines().count(), located.lines().count());
    assert!(tracked.contains(",fox,2025-05-01T06:00:10Z,"));
    assert!(messages.contains("m/s. --speed sets another."), "{messages}");
}

#[test]
fn json_lines_hold_the_cells_of_the_csv_from_a_file_and_from_a_stream() {
    for mode in ["", " --follow"] {
        let [csv, lines] = ["csv", "jsonl"].map(|format| {
            run(SAMPLE.path(), &format!("track {MOVING} --model model.json --format {format}{mode}")).unwrap()
                [0]
            .clone()
        });
        let (names, rows) = csv.split_once('\n').unwrap();
        assert_eq!(rows.lines().count(), lines.lines().count());
        for (row, line) in rows.lines().zip(lines.lines()) {
            let object: serde_json::Map<String, serde_json::Value> = serde_json::from_str(line).unwrap();
            assert_eq!(object.len(), names.split(',').count());
            for (name, cell) in names.split(',').zip(row.split(',')) {
                let value = &object[name];
                assert!(
                    value.as_str().map_or(value.as_f64() == cell.parse().ok(), |text| text == cell),
                    "{name}: {line}"
                );
            }
        }
    }
}

#[test]
fn following_a_file_gives_the_rows_of_causal() {
    for window in ["", " --window 30"] {
        let [causal, followed] = ["--causal", "--follow"].map(|mode| {
            let [out, _] =
                run(SAMPLE.path(), &format!("track {MOVING} --model model.json {mode}{window}")).unwrap();
            let mut lines: Vec<String> = out.lines().map(str::to_owned).collect();
            lines.sort();
            lines
        });
        assert!(causal.len() > 150);
        assert_eq!(causal, followed);
    }
}

#[test]
fn evaluate_scores_tracks_beside_a_moving_mean() {
    let [table, _] = run(SAMPLE.path(), &format!("evaluate {MOVING} --truth moving-truth.csv")).unwrap();
    let rmse = |name: &str| -> f64 {
        let mut rows = table.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
        rows.find(|row| row[0] == name).unwrap()[3].parse().unwrap()
    };
    assert!(rmse("tracked") < rmse("mean-of-nine") && rmse("tracked-causal") < rmse("chosen"), "{table}");
}

#[test]
fn a_clock_offset_in_the_anchors_table_is_taken_off() {
    let mut site = straight_walk(Site::new(&GRID, 1));
    let track = |folder: &TempDir, mode: &str| {
        run(
            folder.path(),
            &format!("track --anchors anchors.csv --readings log.csv --window 1 {TYPED} {mode}"),
        )
        .unwrap()[0]
            .clone()
    };
    let expected = track(&folder_with(&site), "--causal");
    let ahead = |line: &str| match line.split(',').collect::<Vec<_>>()[..] {
        [tag, time, "A4", rssi] => format!("{tag},{},A4,{rssi}\n", time.parse::<u32>().unwrap() + 180),
        _ => format!("{line}\n"),
    };
    site.readings = site.readings.lines().map(ahead).collect();
    let offset = |line: &str| format!("{line},{}\n", if line.starts_with("A4") { "180" } else { "" });
    let anchors = site.anchors().lines().map(offset).collect::<String>().replace("y,", "y,clock_offset");
    let folder = folder_with(&site);
    std::fs::write(folder.path().join("anchors.csv"), anchors).unwrap();

    assert_eq!([track(&folder, "--causal"), track(&folder, "--follow")], [expected.clone(), expected]);
}

#[test]
fn wrong_flags_are_refused_by_name() {
    let folder = folder_with(&straight_walk(Site::new(&GRID, 1)));
    for (flags, message) in [
        ("--speed -1".to_owned(), "--speed must be from 0 to 1000 m/s"),
        ("--speed NaN".to_owned(), "--speed must be"),
        ("--follow".to_owned(), "--follow needs --model"),
        (format!("--follow {TYPED} --format geojson"), "only CSV"),
        (format!("--follow {TYPED} --wait -1"), "wait must be"),
        (format!("--follow {TYPED} --truth log.csv"), "--truth"),
    ] {
        let error = run(folder.path(), &format!("track --anchors anchors.csv --readings log.csv {flags}"))
            .unwrap_err();
        assert!(error.contains(message), "{flags}: {error}");
    }
}

#[test]
fn the_order_of_the_files_changes_no_position_and_each_tag_is_in_time_order() {
    let log = std::fs::read_to_string(SAMPLE.path().join("moving.csv")).unwrap();
    let (header, rows) = log.split_once('\n').unwrap();
    let (folder, rows) = (tempfile::tempdir().unwrap(), rows.lines().take(3000).collect::<Vec<_>>());
    std::fs::copy(SAMPLE.path().join("moving-anchors.csv"), folder.path().join("a.csv")).unwrap();
    for (name, part) in [("1.csv", &rows[..1400]), ("2.csv", &rows[1400..])] {
        std::fs::write(folder.path().join(name), format!("{header}\n{}\n", part.join("\n"))).unwrap();
    }
    let by_tag = |files: &str| {
        let [tracked, _] = run(folder.path(), &format!("track --anchors a.csv --readings {files}")).unwrap();
        // The id and the position.
        let brief = |row: &str| row.split(',').take(3).map(str::to_owned).collect::<Vec<_>>();
        let mut rows: Vec<Vec<String>> = tracked.lines().skip(1).map(brief).collect();
        rows.sort_by_key(|row| row[0].split('@').next().unwrap().to_owned());
        rows
    };
    let (forwards, backwards) = (by_tag("1.csv 2.csv"), by_tag("2.csv 1.csv"));
    assert!(backwards.len() > 100 && backwards.is_sorted_by_key(|row| row[0].clone()));
    assert_eq!(forwards.len(), backwards.len());
    for (a, b) in forwards.iter().zip(&backwards) {
        // The model's sums are rounded in another order, which can turn the last digit: a tenth of a millimetre.
        let apart =
            |column: usize| (a[column].parse::<f64>().unwrap() - b[column].parse::<f64>().unwrap()).abs();
        assert!(a[0] == b[0] && apart(1).max(apart(2)) < 1.5e-9, "{a:?} {b:?}");
    }
}

#[test]
fn an_id_that_was_heard_once_gets_no_track() {
    let mut site = Site::new(&GRID, 1);
    (0..20).for_each(|time| site.hear(time, [20.0 + f64::from(time), 30.0]));
    site.readings += "noise,7,A0,-90\n";
    let folder = folder_with(&site);
    let [tracked, _] =
        run(folder.path(), &format!("track --anchors anchors.csv --readings log.csv {TYPED}")).unwrap();
    assert!(tracked.contains("noise@7,,,,,,1,too-few-anchors,"), "{tracked}");
    assert_eq!(tracked.matches("too-few-anchors").count(), 1);
}
