//! Faults that users of other tools report. Each gives the right value or a status.

use crate::site::*;

fn without(anchors: &[&str]) -> String {
    let is_kept = |line: &&str| !anchors.iter().any(|anchor| line.starts_with(&format!("p1,{anchor},")));
    readings().lines().filter(is_kept).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_stray_code_among_packets_is_left_out() {
    for code in [127, 100, 0, -200] {
        let run = locate(anchors(), readings() + &format!("p2,B,{code}\n"), "");
        run.finds_the_nodes().says(&format!("r.csv, row 14, column 3 \"rssi\": {code} from \"B\""));
    }
}

#[test]
fn a_reading_from_an_unknown_anchor_is_counted() {
    let run = locate(anchors(), readings() + "p1,Z,-50\np2,Z,-51\n", "");
    run.finds_the_nodes().says(
        "left out 2 readings: unknown anchor. The first is at r.csv, row 14, column 2 \"anchor\": \"Z\"",
    );
}

#[test]
fn few_anchors_give_a_status_and_no_position() {
    let heard_twice = without(&["C", "D"]) + "\np1,A,-66\n";
    let twin = without(&["C", "D"]) + "\np1,A2,-66\n";
    let silent = without(&["A", "B", "C", "D"]).replace("rssi\n", "rssi\np1,A,NA\n");
    for (readings, heard) in
        [(without(&["B", "C", "D"]), "1"), (heard_twice, "2"), (twin, "3"), (silent, "0")]
    {
        for estimator in ["anchor-aware", "posterior"] {
            let run = locate(anchors() + "A2,0,0\n", &readings, &format!("--estimator {estimator}"));
            let row = &run.rows()[0];
            assert_eq!(
                [row["status"], row["x"], row["major_95_m"], row["anchors_used"]],
                ["too-few-anchors", "", "", heard]
            );
        }
    }
}

#[test]
fn two_anchors_in_one_place_do_no_harm() {
    let twins: String = readings()
        .lines()
        .filter(|line| line.contains(",A,"))
        .map(|line| line.replace('A', "A2") + "\n")
        .collect();
    locate(anchors() + "A2,0,0\n", readings() + &twins, "").finds_the_nodes();
}

#[test]
fn anchors_on_a_line_report_both_images() {
    let line = [("A", 0.0, 0.0), ("B", 15.0, 0.0), ("C", 30.0, 0.0)];
    let heard: String =
        line.map(|(name, x, _)| format!("p,{name},{}\n", rssi_at(f64::hypot(x - 12.0, 9.0)))).concat();
    for (flags, tolerance) in [("", 1e-3), ("--estimator posterior --padding 20", 0.1)] {
        let run = locate(positions("anchor,x,y", &line), format!("fix,anchor,rssi\n{heard}"), flags);
        let row = &run.rows()[0];
        assert_eq!(row["status"], "mirror-ambiguity");
        let errors = [
            number(row, "x") - 12.0,
            number(row, "y").abs() - 9.0,
            number(row, "mirror_y") + number(row, "y"),
        ];
        assert!(errors.iter().all(|error| error.abs() < tolerance), "{row:?}");
    }
}

#[test]
fn ranges_that_cannot_meet_get_a_status() {
    for estimator in ["circular", "anchor-aware", "posterior"] {
        let run = locate(anchors(), "fix,A,B,C,D\np,-47,-47,-48,-46\n", &format!("--estimator {estimator}"));
        assert_eq!(run.rows()[0]["status"], "ranges-disagree");
    }
}

#[test]
fn transmit_power_as_p0_is_named() {
    for estimator in ["anchor-aware", "posterior"] {
        let command = format!("locate --p0 14 --eta 2.5 --sigma-p 4 --estimator {estimator}");
        let run = with_truth(&command, [&anchors(), &readings(), &truth()]);
        assert!(
            run.says("not the transmit power").rows().iter().all(|row| row["status"] == "ranges-too-long")
        );
    }
}

#[test]
fn the_posterior_says_when_the_node_is_outside_its_box() {
    let levels = ANCHORS.map(|(_, x, y)| rssi_at((x - 90.0).hypot(y - 15.0)).to_string());
    let far = format!("fix,A,B,C,D\np,{}\n", levels.join(","));
    let boxed = locate(anchors(), &far, "--estimator posterior");
    assert_eq!(boxed.says("--padding").rows()[0]["status"], "outside-area");
    let widened = locate(anchors(), &far, "--estimator posterior --padding 100");
    assert!(number(&widened.rows()[0], "x") > 70.0, "{}", widened.out);
}

#[test]
fn flags_out_of_range_are_named() {
    locate(anchors(), readings(), "--sigma-a -1").refuses("--sigma-a must be from 0");
    locate(anchors(), readings(), "--padding NaN").refuses("--padding must be from 0");
    run("locate --readings r.csv --p0 -40 --eta 0 --sigma-p 2", &[]).refuses("--eta must be from 0.5");
    locate(anchors(), readings(), "--tag-power 400").refuses("--tag-power must be from -100");
    run(&format!("locate --readings gone.csv {MODEL}"), &[]).refuses("gone.csv: ");
    run(&format!("locate --readings . {MODEL}"), &[]).refuses("the folder . has no table of readings");
    run(&format!("locate --readings r.csv --anchors . {MODEL}"), &[("r.csv", readings().as_bytes())])
        .refuses(". is a folder. Only --readings takes one");
}
