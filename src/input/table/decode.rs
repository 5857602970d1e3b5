//! From a file's bytes to text.
//!
//! `encoding_rs` would bring its CJK tables into the page, for three encodings that take a few lines.

/// Windows-1252 from 0x80 to 0x9F. The rest of it is Latin-1.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}',
    '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

const COLOUR_START: &str = "\x1b[";

/// The text, and whether any of it had to be taken as Windows-1252.
pub(crate) fn decode(bytes: Vec<u8>) -> (String, bool) {
    let (mut text, is_legacy) = match crate::utf16::decode(&bytes) {
        Some(text) => (text, false),
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(error) => (mend(error.as_bytes()), true),
        },
    };
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    (if text.contains(COLOUR_START) { without_colours(&text) } else { text }, is_legacy)
}

/// A terminal's colours, as in `ESC[0;32m`, stay in a log that is saved from it.
fn without_colours(text: &str) -> String {
    let mut parts = text.split(COLOUR_START);
    let first = parts.next().unwrap_or_default();
    let rest = parts.map(|part| {
        part.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').strip_prefix('m').unwrap_or(part)
    });
    [first].into_iter().chain(rest).collect()
}

/// Keeps what is valid UTF-8, since a file edited on two systems can hold both encodings.
fn mend(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            text.push(*WINDOWS_1252.get(usize::from(byte).wrapping_sub(0x80)).unwrap_or(&byte.into()));
        }
    }
    text
}
