//! How each thing looks, in a panel and in the legend alike.

use crate::infer::{Status, Task};
use crate::report::paths::tag_colour;
use crate::report::record::Columns;

pub(super) const INK: &str = "#22272e";
pub(super) const MUTED: &str = "#636c76";

/// The attributes of a path.
pub(super) const ROOM: &str = r##"class="room" fill="#f4f1ea" fill-rule="evenodd" stroke="#ddd7c9""##;
pub(super) const WALL: &str = r##"class="wall" fill="none" stroke="#444c56" stroke-width="2.5""##;
pub(super) const EDGE: &str = r##"class="edge" fill="none" stroke="#768390" stroke-width="1.5""##;
pub(super) const STAIR: &str = r##"class="stair" fill="#e4e7eb" stroke="#9aa3ad""##;
pub(super) const ANCHOR: &str = r##"class="anchor" stroke="#fff""##;
pub(super) const RECEIVER: &str = r##"class="receiver" stroke="#9aa3ad" stroke-width="2.5""##;

/// Path data that follow a move to the mark's centre.
pub(super) const TRIANGLE: &str = "m0-7 6.5 11h-13z";
pub(super) const DOT: &str = "h0";

/// Anchors that stand are triangles with names. Those that move are a dot for each place.
pub(super) fn do_anchors_stand(columns: Columns) -> bool {
    columns.task != Task::Find && columns.site.anchors_stand_still()
}

pub(super) fn colour(tag: Option<usize>) -> String {
    let [red, green, blue] = tag_colour(tag.unwrap_or(0));
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// A dot for a fix that is in order, and an open shape for each kind of doubt.
pub(super) fn shape(status: Status) -> &'static str {
    match status {
        Status::Ok => DOT,
        Status::MirrorAmbiguity => "m0-5 5 5-5 5-5-5z",
        Status::RangesDisagree => "m-4-4 8 8m0-8-8 8",
        Status::RangesTooLong => "m-5 0h10m-5-5v10",
        Status::OutsideArea => "m-4-4h8v8h-8z",
        _ => "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    }
}

pub(super) fn fix_style(status: Status, colour: &str, dot_size: f64) -> String {
    let width = if status == Status::Ok { dot_size } else { 1.5 };
    format!(r#"class="fix {}" fill="none" stroke="{colour}" stroke-width="{width}""#, status.name())
}

/// At most so many characters of a user's text.
pub(super) fn shortened(text: &str) -> String {
    const MAX_CHARS: usize = 32;
    text.chars().take(MAX_CHARS).chain(text.chars().nth(MAX_CHARS).map(|_| '…')).collect()
}

/// A generous guess, since the reader's font is not known.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    text.chars().map(|letter| if letter < '\u{1100}' { 0.6 * size } else { size }).sum()
}
