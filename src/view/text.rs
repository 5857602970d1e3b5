//! Numbers and names as the page prints them.

/// A length with its unit, to about three figures.
pub(crate) fn metres(value: f64) -> String {
    let (number, unit) = match value.abs() {
        ..5e-5 => return "0.00 m".to_owned(),
        ..0.009_95 => (format!("{:.1}", value * 1e3), "mm"),
        ..9.995 => (format!("{value:.2}"), "m"),
        ..99.95 => (format!("{value:.1}"), "m"),
        ..9999.5 => (format!("{value:.0}"), "m"),
        ..99_950.0 => (format!("{:.1}", value / 1e3), "km"),
        _ => (grouped((value / 1e3).round()), "km"),
    };
    format!("{} {unit}", number.replace('-', "−"))
}

/// Names often differ only at their ends, so a long one loses its middle.
pub(crate) fn shortened(name: &str, most_characters: usize) -> String {
    let at = |character: usize| name.char_indices().nth(character).map_or(name.len(), |(byte, _)| byte);
    let (length, end) = (name.chars().count(), most_characters / 3);
    if length <= most_characters {
        return name.to_owned();
    }
    format!("{}…{}", &name[..at(most_characters - end)], &name[at(length - end)..])
}

/// Never −0.
pub(crate) fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10.0_f64.powi(decimals);
    (value * scale).round() / scale + 0.0
}

/// A round number, such as a tick, with commas between thousands and a true minus.
pub(crate) fn grouped(value: f64) -> String {
    let digits = value.abs().to_string();
    let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    let mut text = String::from(if value < 0.0 { "−" } else { "" });
    for (index, digit) in whole.chars().enumerate() {
        if index > 0 && (whole.len() - index) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    text + fraction
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_keep_their_figures_at_any_size() {
        let printed = [0.0, 0.0031, 4.916, 9.996, -12.34, 370.4, 25_300.0, 1.2e9].map(metres);
        let expected =
            ["0.00 m", "3.1 mm", "4.92 m", "10.0 m", "−12.3 m", "370 m", "25.3 km", "1,200,000 km"];
        assert_eq!(printed, expected);
        assert_eq!([-1234.5, 0.25, -0.0].map(grouped), ["−1,234.5", "0.25", "0"]);
    }
}
