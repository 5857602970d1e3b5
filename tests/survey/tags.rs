//! Several tags in one log are kept apart, or the column that may name them is pointed out.

use crate::site::*;

/// All the nodes at one moment. `value` gives the first column, from the node and the anchor.
fn log(column: &str, value: impl Fn(usize, usize) -> String) -> String {
    each_reading(&format!("{column},timestamp,gateway,rssi"), |node, anchor, rssi| {
        format!("{},2024-05-01T10:00:00Z,{},{rssi}", value(node, anchor), ANCHORS[anchor].0)
    })
}

#[test]
fn the_usual_names_of_a_tag_are_known() {
    for column in ["Bird", "BirdID", "Individual", "Collar", "Band", "motusTagID", "mac", "address"] {
        let run = locate(anchors(), log(column, |node, _| format!("t{node}")), "--window 60");
        assert_eq!(run.finds_the_nodes().rows()[1]["tag"], "t1", "{column}");
    }
}

#[test]
fn an_unused_column_that_may_tell_tags_apart_is_named() {
    let log = log("Carrier", |node, _| format!("150.{node}5"));
    locate(anchors(), &log, "--window 60")
        .says("column 1 \"Carrier\" has several values within 1 fix, such as \"150.05\" and \"150.15\"");
    locate(anchors(), &log, "--window 60 --column Carrier=tag").finds_the_nodes();
    assert!(!locate(anchors(), &log, "--column Carrier=ignore").err.contains("Carrier"));
}

#[test]
fn what_describes_a_packet_or_an_anchor_is_no_tag() {
    type Value = fn(usize, usize) -> String;
    let columns: [(&str, Value); 5] = [
        ("habitat", |_, anchor| ["wood", "reeds"][anchor % 2].into()),
        ("channel", |node, _| (37 + node).to_string()),
        ("id", |node, anchor| (4 * node + anchor).to_string()),
        ("mac", |_, anchor| format!("aa:0{anchor}")),
        ("band", |_, anchor| ["2.4 GHz", "5 GHz"][anchor % 2].into()),
    ];
    for (column, value) in columns {
        let run = locate(anchors(), log(column, value), "--window 60");
        assert_eq!(run.rows().len(), 1, "{column}");
        assert!(!run.err.contains("column of tags"), "{}", run.err);
    }
}
