//! Hardware addresses, which have many spellings.

/// A MAC address, an EUI-64 or a UUID as lower-case hex digits alone, if the text is one.
pub(crate) fn digits(text: &str) -> Option<String> {
    let text = text.strip_prefix("0x").or(text.strip_prefix("0X")).unwrap_or(text);
    let is_gap = |character: char| matches!(character, ':' | '-' | '.' | '_' | ' ');
    if !(11..=36).contains(&text.len()) || !text.chars().all(|c| c.is_ascii_hexdigit() || is_gap(c)) {
        return None;
    }
    let lengths: Vec<usize> = text.split(is_gap).map(str::len).collect();
    let is_address = match lengths[..] {
        [12 | 16 | 32] | [6, 6] | [4, 4, 4] | [4, 4, 4, 4] | [8, 4, 4, 4, 12] => true,
        // Some programs leave off a byte's leading zero.
        _ => matches!(lengths.len(), 6 | 8) && lengths.iter().all(|length| matches!(length, 1 | 2)),
    };
    let padded = |group: &str| format!("{:0>2}", group.to_ascii_lowercase());
    is_address.then(|| text.split(is_gap).map(padded).collect())
}

/// The same for all spellings of an address, or of an iBeacon's UUID, major and minor.
pub(crate) fn canonical(text: &str) -> Option<String> {
    digits(text).or_else(|| {
        let mut parts = text.rsplitn(3, [':', '-', '_', '/', ' ']);
        let [minor, major]: [u16; 2] = [parts.next()?.parse().ok()?, parts.next()?.parse().ok()?];
        Some(format!("{}_{major}_{minor}", digits(parts.next()?).filter(|uuid| uuid.len() == 32)?))
    })
}
