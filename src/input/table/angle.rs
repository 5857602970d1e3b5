//! Latitudes and longitudes written with a hemisphere, or with minutes and seconds.

use super::{Axis, Number, Role};
use crate::input::InputProblem::{self, NotANumber, WrongHemisphere};

/// The degrees in a cell such as `5.1°E` or `S 33°52'4"`, or else what is wrong with it.
pub(super) fn degrees(text: &str, role: Role) -> Result<f64, InputProblem> {
    let (letters, other_axis) = match role {
        Role::Position(_, Axis::Lat) => {
            (['N', 'S'], WrongHemisphere { found: "longitude", expected: "latitude" })
        }
        Role::Position(_, Axis::Lon) => {
            (['E', 'W'], WrongHemisphere { found: "latitude", expected: "longitude" })
        }
        _ => return Err(NotANumber),
    };
    let text = text.to_ascii_uppercase();
    let without = |letter| text.strip_suffix(letter).or(text.strip_prefix(letter));
    let marked = ['N', 'S', 'E', 'W'].into_iter().find_map(|letter| Some((letter, without(letter)?)));
    match marked {
        Some((letter, rest)) => {
            let size = size(rest).ok_or(NotANumber)?;
            let side = letters.iter().position(|&known| known == letter).ok_or(other_axis)?;
            Ok(if side == 0 { size } else { -size })
        }
        None if !text.contains(['°', 'º']) => Err(NotANumber),
        None => match text.strip_prefix(['-', '−']) {
            Some(rest) => size(rest).map(|size| -size).ok_or(NotANumber),
            None => size(&text).ok_or(NotANumber),
        },
    }
}

/// Degrees, then any minutes and seconds, with no sign. Only the last may have a fraction.
fn size(text: &str) -> Option<f64> {
    let parts = text.split(['°', 'º', '\'', '′', '’', '"', '″', '”', ' ']).filter(|part| !part.is_empty());
    let (mut sum, mut is_whole) = (None, true);
    for (index, part) in parts.enumerate() {
        let value = Number::parse(part).small().filter(|value| value.is_sign_positive())?;
        if !is_whole || (index > 0 && value >= 60.0) {
            return None;
        }
        sum = Some(sum.unwrap_or(0.0) + value / [1.0, 60.0, 3600.0].get(index)?);
        is_whole = value.fract() == 0.0;
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::{super::Owner, *};

    #[test]
    fn a_hemisphere_gives_the_sign() {
        let latitude = |text| degrees(text, Role::Position(Owner::Anchor, Axis::Lat));
        for text in ["33.5125°S", "33,5125 s", "S 33° 30.75'", "33°30'45\"S", "-33°30′45″"] {
            assert!((latitude(text).unwrap() + 33.5125).abs() < 1e-12, "{text}");
        }
        assert_eq!(latitude("52.5°N").ok(), Some(52.5));
        assert!(matches!(latitude("5.1°E"), Err(WrongHemisphere { found: "longitude", .. })));
        for text in ["-33.5°S", "33°61'S", "33.5°30'S", "N", "40 45", "unknown"] {
            assert!(matches!(latitude(text), Err(NotANumber)), "{text}");
        }
    }
}
