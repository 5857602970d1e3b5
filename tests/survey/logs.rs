//! Logs with a tag and a time in place of a fix, and many packets for one reading.

use crate::site::*;

/// One minute for each node, in which the anchors report ten seconds apart.
fn log(header: &str, spell: impl Fn(usize, usize) -> String) -> String {
    each_reading(header, |node, anchor, rssi| {
        format!("T7,{},{},{rssi}", spell(node, 10 * anchor), ANCHORS[anchor].0)
    })
}

#[test]
fn a_window_groups_times_however_they_are_spelled() {
    type Spell = fn(usize, usize) -> String;
    let ways: [(&str, Spell); 10] = [
        ("time", |minute, second| format!("20240513100{minute}{second:02}")),
        ("time", |minute, second| format!("20240513T100{minute}{second:02}Z")),
        ("date,time", |minute, second| format!("20240513,100{minute}{second:02}")),
        ("time", |minute, second| format!("2024-05-13 06:0{minute}:{second:02} EDT")),
        ("timestamp", |minute, second| format!("2024-05-13 10:0{minute}:{second:02}")),
        ("timestamp", |minute, second| format!("2024-05-13T12:0{minute}:{second:02}.5+02:00")),
        ("timestamp", |minute, second| format!("5/13/2024 10:0{minute}:{second:02} AM")),
        ("Date,Time", |minute, second| format!("13.05.2024,10:0{minute}:{second:02}")),
        ("time", |minute, second| (1_715_594_400 + 60 * minute + second).to_string()),
        ("time_ms", |minute, second| format!("{}000", 1_715_594_400 + 60 * minute + second)),
    ];
    for (column, spell) in ways {
        let run = locate(anchors(), log(&format!("TagId,{column},NodeId,rssi"), spell), "--window 60");
        let last = &run.finds_the_nodes().rows()[2];
        let example = spell(0, 0);
        let is_utc =
            example.starts_with("1715") || ["Z", "EDT", "+02:00"].iter().any(|zone| example.ends_with(zone));
        let time = if is_utc { "2024-05-13T10:02:00Z" } else { "2024-05-13T10:02:00" };
        assert_eq!([last["fix"], last["tag"], last["time"]], ["T7@2024-05-13T10:02:00", "T7", time]);
    }
}

#[test]
fn a_header_gives_the_unit_of_time() {
    for (column, unit) in [("time (min)", 60.0), ("time_minutes", 60.0), ("Time [h]", 3600.0)] {
        let spell = |minute, second| ((60 * minute + second + 1) as f64 / unit).to_string();
        let run = locate(anchors(), log(&format!("tag,{column},anchor,rssi"), spell), "--window 60");
        assert_eq!(run.finds_the_nodes().rows()[2]["time"], "120", "{column}");
    }
}

#[test]
fn a_missing_window_or_a_bad_time_is_pointed_out() {
    let with = |spell: fn(usize, usize) -> String, flags| {
        locate(anchors(), log("tag,time,anchor,rssi", spell), flags)
    };
    with(|minute, second| format!("10:0{minute}:{second:02}"), "").says("--window");
    with(|_, _| "noon".into(), "--window 60")
        .refuses("r.csv, row 2, column 2 \"time\": \"noon\" is not a time");
    with(|minute, _| format!("45425.416{minute}7"), "--window 60").refuses("a spreadsheet's day number");
    with(|minute, _| format!("01/02/2024 10:0{minute}"), "--window 60")
        .finds_the_nodes()
        .says("read as day first");
    with(|_, _| "20241301100101".into(), "--window 60")
        .refuses("\"20241301100101\" would be in the year 2611");
    with(|_, _| "240501100101".into(), "--window 60").refuses("would be in the year 1977");
    with(|minute, _| format!("2024-05-13 10:0{minute} IST"), "").finds_the_nodes().says("read as UTC+5:30");
    with(|minute, _| minute.to_string(), "--window 0").refuses("the time window must be");
}

#[test]
fn tags_are_kept_apart_and_truth_is_matched_by_tag_and_time() {
    let log = each_reading("tag,time,anchor,rssi", |node, anchor, rssi| {
        format!("t{node},{anchor},{},{rssi}", ANCHORS[anchor].0)
    });
    for truth in ["tag,time,x,y\nt1,7,25,20.25\n", "tag,x,y\nt1,25,20.25\n"] {
        let run = with_truth(&format!("locate {MODEL} --window 10"), [&anchors(), &log, truth]);
        let errors: Vec<_> = run.finds_the_nodes().rows().iter().map(|row| row["error_m"]).collect();
        assert_eq!(errors, ["", "0.0000", ""]);
    }
}

#[test]
fn a_tag_spelled_two_ways_is_one_if_it_is_hex_and_else_pointed_out() {
    let with = |usual, once| {
        let log = log("tag,time,anchor,rssi", |minute, _| minute.to_string());
        locate(anchors(), log.replacen("T7", once, 1).replace("T7", usual), "")
    };
    with("5a4f01", "5A4F01").finds_the_nodes();
    with("Robin", "ROBIN").says("\"ROBIN\" and \"Robin\" differ only in spelling");
}

#[test]
fn packets_are_averaged_and_do_not_shrink_the_ellipse() {
    let packets = each_reading("fix,anchor,rssi", |node, anchor, rssi| {
        [-3.0, 1.0, 2.0]
            .map(|fading| format!("{},{},{}", NODES[node].0, ANCHORS[anchor].0, rssi + fading))
            .join("\n")
    });
    let run = locate(anchors(), packets, "");
    assert_eq!(run.says("12 readings from 36 packets").out, locate(anchors(), readings(), "").out);
}

#[test]
fn truth_with_start_and_stop_times_makes_a_fix_of_each_interval() {
    let log = log("TagId,Time,NodeId,rssi", |minute, second| format!("2024-05-13 10:0{minute}:{second:02}"))
        + "T7,2024-05-13 10:00:45,A,-50\nT8,2024-05-13 10:00:10,A,-50\n";
    let rows = [2, 0, 1].map(|node| {
        let (name, x, y) = NODES[node];
        format!("{name},T7,2024-05-13,10:0{node}:00,10:0{node}:30,{x},{y}\n")
    });
    let truth = format!("TestId,TagId,Date,Start.Time,Stop.Time,x,y\n{}", rows.concat());
    let with = |truth: &str, flags| with_truth(&format!("locate {MODEL} {flags}"), [&anchors(), &log, truth]);

    let run = with(&truth, "");
    run.finds_the_nodes().says("left out 2 rows: it is in none of the truth's intervals");
    assert!(run.rows().iter().all(|row| row["error_m"] == "0.0000"), "{}", run.out);
    assert_eq!(run.rows()[1]["fix"], "T7@2024-05-13T10:01:00");
    assert_eq!(with(&truth, "--window 5").says("the time window is not used").out, run.out);
    with(&truth.replace("10:00:30", "10:01:10"), "").refuses("t.csv, rows 3 and 4: the times overlap");
    with(&truth.replace("10:00:30", "09:00:30"), "").refuses("\"09:00:30\" is before the start");
    with(&truth.replace("TagId", "Who"), "").refuses("t.csv: found no column for the tag");
}
