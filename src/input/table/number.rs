//! Numbers as people and spreadsheets write them.

/// Ways of writing that there is no value, in lower case.
const MISSING: &str = "|-|--|–|—|.|?|na|n/a|n.a.|#n/a|<na>|nan|null|none|nil|∞|-∞|+∞|−∞|−inf|−infinity";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number {
    Value(f64),
    /// One mark and then three digits, as in 1,234: the mark, and the value if it is a decimal mark.
    Doubtful(u8, f64),
    /// Empty, NA or infinite.
    Missing,
    Unreadable,
}

impl Number {
    pub fn parse(text: &str) -> Self {
        let value = match text.parse::<f64>() {
            Ok(value) => value,
            Err(_) if MISSING.split('|').any(|word| word.eq_ignore_ascii_case(text)) => f64::NAN,
            Err(_) => match plain(text).and_then(|plain| plain.parse().ok()) {
                Some(value) => value,
                None => return Self::Unreadable,
            },
        };
        match doubtful_mark(text) {
            _ if !value.is_finite() => Self::Missing,
            Some(mark) => Self::Doubtful(mark, value),
            None => Self::Value(value),
        }
    }

    /// The value, for a quantity that never reaches a thousand.
    pub fn small(self) -> Option<f64> {
        match self {
            Self::Value(value) | Self::Doubtful(_, value) => Some(value),
            Self::Missing | Self::Unreadable => None,
        }
    }
}

/// The two numbers of a cell such as `3.5, 12`, `(3,5; 12)` or `3.5 12`.
pub(crate) fn pair(text: &str) -> Option<[f64; 2]> {
    let text = text.trim_matches(['(', ')', '[', ']', ' ']);
    let (first, second) = [";", ", ", " ", ","].iter().find_map(|gap| text.split_once(gap))?;
    let number = |text: &str| {
        text.trim().replace('−', "-").replace(',', ".").parse().ok().filter(|value: &f64| value.is_finite())
    };
    // In 1,2,3 the second comma is no decimal mark.
    let has_third = !text.contains([';', ' ']) && second.contains(',');
    Some([number(first)?, number(second)?]).filter(|_| !has_third)
}

/// A radio frequency in Hz, from its number in Hz, kHz or MHz. From 10 MHz to 10 GHz its size shows which.
pub(crate) fn hertz(text: &str) -> Option<i64> {
    let number = Number::parse(text).small()?;
    let scaled =
        [1.0, 1e3, 1e6].into_iter().map(|unit| number * unit).find(|hertz| (1e7..1e10).contains(hertz));
    scaled.map(|hertz| hertz.round() as i64)
}

/// The level in a cell. Of a list such as tshark's `-69,-71,-73` it is the first, which is all antennas' together.
pub(crate) fn level(text: &str) -> Number {
    match Number::parse(text) {
        Number::Unreadable if text.starts_with("0x") => {
            u8::from_str_radix(&text[2..], 16).map_or(Number::Unreadable, |byte| Number::Value(byte.into()))
        }
        Number::Unreadable => {
            text.split_once(",-").map_or(Number::Unreadable, |(first, _)| Number::parse(first))
        }
        // A negative number that was printed as an unsigned one of 16 or 32 bits.
        Number::Value(value @ 65_336.0..65_536.0) => Number::Value(value - 65_536.0),
        Number::Value(value @ 4_294_967_096.0..4_294_967_296.0) => Number::Value(value - 4_294_967_296.0),
        number => number,
    }
}

/// Whether a cell can be a level in dBm.
pub(crate) fn is_level(text: &str) -> bool {
    level(text).small().is_some_and(|level| (-160.0..-5.0).contains(&level))
}

/// The decimal mark that this text is certain to have.
pub(super) fn decimal_mark(text: &str) -> Option<u8> {
    let mark = text.bytes().rfind(|byte| matches!(byte, b'.' | b','))?;
    let is_single = text.bytes().filter(|&byte| byte == mark).count() == 1;
    (is_single && matches!(Number::parse(text), Number::Value(_))).then_some(mark)
}

fn doubtful_mark(text: &str) -> Option<u8> {
    match text.trim_start_matches(['-', '+', '−']).as_bytes() {
        [whole @ .., mark @ (b'.' | b','), a, b, c] if (1..=3).contains(&whole.len()) && whole[0] != b'0' => {
            whole.iter().chain([a, b, c]).all(u8::is_ascii_digit).then_some(*mark)
        }
        _ => None,
    }
}

/// Respells a number with an ASCII minus, a decimal point, and no grouping or unit.
fn plain(text: &str) -> Option<String> {
    let units = ["dBm", "dbm", "dB", "°", "m"];
    let text = units.iter().find_map(|unit| text.strip_suffix(unit)).unwrap_or(text).trim_end();
    // A spreadsheet shows an apostrophe before a number that it was made to keep as text.
    let text = text.strip_prefix('\'').unwrap_or(text);
    let last_mark = text.chars().rfind(|character| matches!(character, '.' | ','));
    let decimal = last_mark.filter(|&mark| text.chars().filter(|&other| other == mark).count() == 1);
    let mut plain = String::with_capacity(text.len());
    for (index, character) in text.char_indices() {
        match character {
            '−' | '–' | '‐' | '‑' => plain.push('-'),
            _ if Some(character) == decimal => plain.push('.'),
            '.' | ',' | ' ' | '\u{a0}' | '\u{202f}' | '\'' | '’' => {
                let group = text[index + character.len_utf8()..].bytes().take_while(u8::is_ascii_digit);
                if group.count() != 3 || !plain.ends_with(|digit: char| digit.is_ascii_digit()) {
                    return None;
                }
            }
            _ => plain.push(character),
        }
    }
    Some(plain)
}

#[cfg(test)]
mod tests {
    use super::Number::{self, *};

    #[test]
    fn numbers_read_as_their_writers_meant() {
        for (text, expected) in [
            ("−70,5", Value(-70.5)),
            ("-70 dBm", Value(-70.0)),
            ("4.512.345,25", Value(4_512_345.25)),
            ("4,512,345", Value(4_512_345.0)),
            ("4 512 345.5", Value(4_512_345.5)),
            ("0,125", Value(0.125)),
            ("512,345", Doubtful(b',', 512.345)),
            ("-Infinity", Missing),
            ("NA", Missing),
            ("", Missing),
            ("1.2.3", Unreadable),
            ("40 45", Unreadable),
            ("about -70", Unreadable),
        ] {
            assert_eq!(Number::parse(text), expected, "{text}");
        }
    }
}
