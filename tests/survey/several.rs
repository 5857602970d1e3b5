//! Readings in several files or sheets.

use crate::site::*;

fn locate_in(flags: &str, [first, second]: [&str; 2]) -> Run {
    let anchors = anchors();
    let files = [("a.csv", anchors.as_bytes()), ("1.csv", first.as_bytes()), ("2.csv", second.as_bytes())];
    run(&format!("locate {flags} {MODEL}"), &files)
}

/// The header with the rows that have `word`, and with the others.
fn split(table: &str, word: &str) -> [String; 2] {
    [true, false].map(|has| {
        let lines =
            table.lines().enumerate().filter(|(index, line)| *index == 0 || line.contains(word) == has);
        lines.map(|(_, line)| format!("{line}\n")).collect()
    })
}

const BOTH: &str = "--anchors a.csv --readings 1.csv --readings 2.csv";

#[test]
fn a_file_for_each_day_or_each_anchor_is_one_survey() {
    for word in ["p1,", ",A,"] {
        let [first, second] = split(&readings(), word);
        for flags in [BOTH, "--readings 1.csv 2.csv --anchors a.csv"] {
            let run = locate_in(flags, [&first, &second.replace(',', ";")]);
            assert!(!run.finds_the_nodes().err.contains("warning"), "{}", run.err);
        }
        locate_in(BOTH, [&first, &(second + "p2,B,127\n")]).finds_the_nodes().says("It is at 2.csv, row");
    }
}

#[test]
fn each_file_may_carry_its_own_positions() {
    let table = each_reading("fix,anchor,rssi,anchor_x,anchor_y", |node, anchor, rssi| {
        let (name, x, y) = ANCHORS[anchor];
        format!("{},{name},{rssi},{x},{y}", NODES[node].0)
    });
    let [first, second] = split(&table, ",A,");
    let second: String = second.lines().map(|line| format!(",{line}\n")).collect();
    locate_in("--readings 1.csv 2.csv", [&first, &second]).finds_the_nodes();
    locate_in("--readings 1.csv 2.csv", [&first, &readings()])
        .refuses("2.csv: found no column for the position");
}

#[test]
fn files_that_reuse_ids_or_differ_in_shape_are_pointed_out() {
    locate_in(BOTH, [&readings(), &readings()]).says("for 3 fixes, such as \"p1\" in 1.csv and 2.csv");
    locate_in(BOTH, [&readings(), "tag,time,anchor,rssi\nT,1,A,-60\n"])
        .refuses("a fix is an id in 1.csv, but a tag at a time in 2.csv");
}

#[test]
fn a_workbook_gives_every_sheet_of_readings_and_skips_its_notes() {
    let book = include_bytes!("../fixtures/survey-days.xlsx");
    run(&format!("locate --anchors b.xlsx --readings b.xlsx {MODEL}"), &[("b.xlsx", book)])
        .finds_the_nodes()
        .says("b.xlsx#Day1, b.xlsx#Day2")
        .says("b.xlsx#Notes is skipped");
}

#[test]
fn a_folder_gives_its_readings_and_names_what_it_passes_over() {
    let ([first, second], anchors) = (split(&readings().replace("rssi", "Pegel"), ",A,"), anchors());
    let files = [
        ("cards/a.csv", anchors.as_bytes()),
        ("cards/north/log.csv", first.as_bytes()),
        ("cards/south/log.csv", second.as_bytes()),
        ("cards/south/.log.csv", b"fix,anchor,rssi\np1,A,-20\n"),
        ("cards/south/health.csv", b"time,battery,solar,celsius\n1,3.9,5.1,21\n"),
        ("cards/photo.png", b"\x89PNG\r\n\x1a\n\0\0"),
    ];
    let run =
        run(&format!("locate --anchors cards/a.csv --readings cards --column Pegel=rssi {MODEL}"), &files);
    run.finds_the_nodes().says("in the folder cards: 2.").says("no readings: health.csv, photo.png.");
    assert!(!run.err.contains("a.csv") && !run.err.contains(".log.csv"), "{}", run.err);
}

#[test]
fn a_folder_of_tables_with_a_column_for_each_anchor_is_read() {
    let levels = |(name, x, y): (&str, f64, f64)| {
        let cells = ANCHORS.map(|(_, across, up)| rssi_at((x - across).hypot(y - up)).to_string());
        format!("fix,A,B,C,D\n{name},{}\n", cells.join(","))
    };
    let ([first, second, third], anchors) = (NODES.map(levels), anchors());
    let files =
        [("a.csv", &anchors), ("days/1.csv", &first), ("days/2.csv", &second), ("days/3.csv", &third)];
    let files = files.map(|(name, text)| (name, text.as_bytes()));
    run(&format!("locate --anchors a.csv --readings days {MODEL}"), &files).finds_the_nodes();
}
