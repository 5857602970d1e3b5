//! On the command line, the advice works, and the output has the form that is asked for.

use crate::common::*;
use std::process::Command;

const RADIO: &str = "--anchors anchors.csv --p0 -33.44 --eta 3.567 --sigma-p 2";

/// Runs a command on the three anchors and a log, which is also the only file in the folder `logs`.
/// Returns what it wrote, and what it said.
fn run(arguments: &str, log: &str) -> [String; 2] {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("logs")).unwrap();
    for (name, text) in [("anchors.csv", ANCHORS), ("log", log), ("logs/log", log)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_rssi-locate"));
    let output =
        command.args(arguments.split(' ').chain(RADIO.split(' '))).current_dir(&folder).output().unwrap();
    [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
}

fn column(csv: &str, name: &str) -> Vec<String> {
    let index = csv.lines().next().unwrap().split(',').position(|heading| heading == name).unwrap();
    csv.lines().skip(1).map(|line| line.split(',').nth(index).unwrap().to_owned()).collect()
}

#[test]
fn a_flag_fixes_the_form_of_the_time() {
    let (unix, iso) = (["1715680800", "1715680860"], ["2024-05-14T10:00:00Z", "2024-05-14T10:01:00Z"]);
    for (arguments, expected) in [
        ("locate", unix),
        ("locate --window 60", iso),
        ("locate --time-format iso", iso),
        ("locate --window 60 --time-format unix", unix),
        ("track --follow --window 60 --time-format unix", unix),
    ] {
        let [csv, _] = run(&format!("{arguments} --readings log"), &log("time", unix));
        assert_eq!(column(&csv, "time"), expected, "{arguments}");
    }
    let local = log("time", ["2024-05-14 12:00", "2024-05-14 12:01"]);
    assert!(run("locate --readings log --time-format unix", &local)[1].contains("--zone Europe/Berlin"));
    let [csv, said] = run("locate --readings log --time-format unix --zone Europe/Berlin", &local);
    assert!(column(&csv, "time") == unix && !said.contains("warning"), "{said}");
}

#[test]
fn a_folder_with_no_known_rssi_says_how_to_name_it() {
    let log = log("fix", ["a", "b"]).replace("rssi", "Pegel");
    let [_, said] = run("locate --readings logs", &log);
    assert!(said.contains("\"Pegel\"") && said.contains("--column readings:3=rssi"), "{said}");
    assert_eq!(
        column(&run("locate --readings logs --column readings:3=rssi", &log)[0], "status"),
        ["ok", "ok"]
    );
}

#[test]
fn the_advice_on_a_box_that_is_too_small_works_for_track() {
    let log = "time,A1,A2,A3\n0,-96.8,-86.9,-94.3\n1,-96.8,-86.9,-94.3\n2,-96.8,-86.9,-94.3\n";
    let [csv, said] = run("track --readings log --padding 1", log);
    assert_eq!(column(&csv, "status")[2], "outside-area");
    assert!(said.contains("--padding") && !said.contains("--estimator"), "{said}");
    assert_eq!(column(&run("track --readings log --padding 60", log)[0], "status")[2], "ok");
}

#[test]
fn a_serial_monitor_and_a_topic_can_be_followed() {
    for (header, line) in [
        ("09:00:00.000 -> tag,anchor,rssi\n", "10:00:0T.000 -> fox,ID,LEVEL"),
        ("", "10:00:0T.000 -> tag=fox node=ID RSSI: LEVEL"),
        ("", "T site/hall/ID/fox {\"rssi\":LEVEL}"),
    ] {
        let lines = HEARD[0].map(|(id, rssi)| {
            line.replace("ID", id).replace("LEVEL", &rssi.to_string()).replace('T', "1") + "\n"
        });
        let [csv, said] =
            run("track --follow --readings log --window 10", &(header.to_owned() + &lines.concat()));
        assert_eq!([column(&csv, "tag"), column(&csv, "anchors_used")], [["fox"], ["3"]], "{said}");
    }
}

#[test]
fn a_fix_of_two_transmitters_is_not_ok() {
    let rows = (0..4).map(|second| {
        HEARD[second % 2].map(|(id, rssi)| format!("7,{second},{},{id},{rssi}\n", second % 2)).concat()
    });
    let log = format!("device,time,unit,anchor,rssi\n{}", rows.collect::<String>());
    for command in ["locate", "track", "track --causal"] {
        let statuses =
            |flags| column(&run(&format!("{command} --readings log --window 10{flags}"), &log)[0], "status");
        assert_eq!(statuses(""), ["mixed-transmitters"]);
        assert_eq!(statuses(" --column unit=tag --column device=tag"), ["ok", "ok"]);
    }
    // The same holds where the id of a fix overrides its tags.
    let by_id = log.replace("device,time,unit", "fix,time,tag");
    assert_eq!(column(&run("locate --readings log", &by_id)[0], "status"), ["mixed-transmitters"]);
}

#[test]
fn an_id_like_a_phone_number_is_guarded_against_spreadsheets() {
    let [csv, _] = run("locate --readings log", &log("fix", ["+4915100000001", "-12"]));
    assert_eq!(column(&csv, "fix"), ["'+4915100000001", "-12"]);
}
