//! UTF-16, in which Windows programs save both JSON and tables.

/// The text, if `bytes` are UTF-16. Any byte-order mark stays in it.
pub(crate) fn decode(bytes: &[u8]) -> Option<String> {
    // Without a mark, the zero byte of the first ASCII character gives UTF-16 away.
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => u16::from_be_bytes,
        _ => return None,
    };
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    Some(char::decode_utf16(units).map(|unit| unit.unwrap_or('\u{fffd}')).collect())
}
