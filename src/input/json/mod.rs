//! JSON: an array of messages, one on each line, or the lines that `mosquitto_sub -v` prints.

pub(crate) mod crs;
pub(crate) mod geojson;
pub(super) mod plain;
mod scan;

#[cfg(feature = "formats")]
pub(super) use scan::MAX_DEPTH;
pub(super) use scan::{Found, Messages};

/// Whether one of the first lines starts a JSON object or array, after any time and topic.
pub(super) fn is_json(text: &str) -> bool {
    let start = text[..text.floor_char_boundary(1 << 16)].trim_start();
    // A pasted text may start with a comment, or with Markdown's fence.
    let is_remark = |line: &&str| line.starts_with("```") || line.starts_with("//") || line.starts_with("# ");
    let start = start[start.split_inclusive('\n').take_while(is_remark).map(str::len).sum()..].trim_start();
    let opens_array =
        start.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', '[', ']', '"']));
    opens_array || start.starts_with('{') || start.lines().take(50).any(is_message)
}

/// Whether a line is a JSON object, after any time and topic.
fn is_message(line: &str) -> bool {
    line.starts_with("{\"") || scan::split_prefix(line).is_some()
}
