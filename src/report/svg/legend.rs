//! The legend: the tags' colours, the statuses' shapes, and the rest that is drawn.

use super::marks::{self, MUTED, colour, fix_style, shape, shortened, text_width};
use crate::diagnostic::Count;
use crate::infer::Status;
use crate::report::record::{Columns, Record};
use crate::report::xml::escaped;
use std::collections::BTreeMap;

/// After so many tags the colours repeat.
const MAX_TAGS: usize = 12;
const LINE_HEIGHT: f64 = 22.0;
const MARK_WIDTH: f64 = 22.0;

/// A path's attributes, its data from the mark's centre, and the words.
type Entry = (String, &'static str, String);

/// Returns the legend, and the y at which it ends.
pub(super) fn draw(
    columns: Columns,
    records: &[Record],
    is_thinned: bool,
    [left, right]: [f64; 2],
    mut y: f64,
) -> (String, f64) {
    let mut svg = String::from("<g class=\"legend\">\n");
    let rows = [tags(records), statuses(records), others(columns, is_thinned)];
    for entries in rows.into_iter().filter(|entries| !entries.is_empty()) {
        let mut x = left;
        for (style, data, words) in entries {
            let width = MARK_WIDTH + text_width(&words, 12.0) + 12.0;
            if x + width > right {
                (x, y) = (left, y + LINE_HEIGHT);
            }
            svg += &format!("<path {style} d=\"M{:.0} {:.0}{data}\"/>", x + 8.0, y - 4.0);
            svg += &format!("<text x=\"{:.0}\" y=\"{y:.0}\">{}</text>\n", x + MARK_WIDTH, escaped(&words));
            x += width;
        }
        y += LINE_HEIGHT;
    }
    (svg + "</g>\n", y - LINE_HEIGHT)
}

fn tags(records: &[Record]) -> Vec<Entry> {
    let tags: BTreeMap<usize, &Record> = records.iter().filter_map(|it| Some((it.tag_index?, it))).collect();
    let entry = |(&tag, record): (&usize, &&Record)| {
        let style = format!("fill=\"{}\"", colour(Some(tag)));
        (style, "m-6-6h12v12h-12z", shortened(record.name.unwrap_or(record.tag)))
    };
    let more = tags.len().saturating_sub(MAX_TAGS);
    let rest = (more > 0)
        .then(|| (String::new(), "", format!("and {} in the same colours", Count(more, "more tag"))));
    tags.iter().take(MAX_TAGS).map(entry).chain(rest).collect()
}

fn statuses(records: &[Record]) -> Vec<Entry> {
    let mut counts = BTreeMap::<u8, (Status, usize)>::new();
    for location in records.iter().map(|record| record.row.location).filter(|it| it.position.is_some()) {
        counts.entry(location.status as u8).or_insert((location.status, 0)).1 += 1;
    }
    let entry = |(status, count)| {
        (fix_style(status, MUTED, 6.0), shape(status), format!("{} ({count})", status.name()))
    };
    counts.into_values().map(entry).collect()
}

fn others(columns: Columns, is_thinned: bool) -> Vec<Entry> {
    let (building, stand_still) = (&columns.site.building, marks::do_anchors_stand(columns));
    let has_walls = |is_solid| building.walls.iter().any(|wall| wall.is_solid == is_solid);
    let ellipse = format!("fill=\"{MUTED}\" fill-opacity=\".1\" stroke=\"{MUTED}\" stroke-opacity=\".6\"");
    let which = if is_thinned { "95 % ellipse, for a sample of the fixes" } else { "95 % ellipse" };
    let entries = [
        (true, ellipse.as_str(), "m-8 0a8 5 0 1 0 16 0a8 5 0 1 0-16 0", which),
        (stand_still, marks::ANCHOR, marks::TRIANGLE, "anchor"),
        (!stand_still, marks::RECEIVER, "m-6 0h0m6 0h0m6 0h0", "where a receiver was"),
        (has_walls(true), marks::WALL, "m-7 0h14", "wall"),
        (has_walls(false), marks::EDGE, "m-7 0h14", "edge of a room"),
        (!building.stairs.is_empty(), marks::STAIR, "m-6-6h12v12h-12zm0 4h12m-12 4h12", "stair"),
    ];
    let shown = entries.into_iter().filter(|entry| entry.0);
    shown.map(|(_, style, data, words)| (style.to_owned(), data, words.to_owned())).collect()
}
