//! Located fixes as CSV and as GeoJSON.

use super::locate::Task;
use super::{Located, Location, Row, Survey};
use crate::model::Point;
use std::fmt::{self, Write};

const GEOJSON_VERSION: u32 = 1;

/// A kind of file that positions can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Format {
    /// One row for each fix.
    Csv,
    /// One point for each fix.
    #[strum(serialize = "geojson")]
    GeoJson,
}

enum Value<'a> {
    Text(&'a str),
    /// With its number of decimals.
    Number(Option<f64>, usize),
}

/// A string as JSON.
pub(super) fn json_text(text: &str) -> String {
    let mut json = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => json.extend(['\\', character]),
            ..' ' => json += &format!("\\u{:04x}", character as u32),
            _ => json.push(character),
        }
    }
    json + "\""
}

impl Survey {
    /// Writes the positions, in the coordinates that the anchors came in.
    pub fn write(
        &self,
        located: &Located,
        format: Format,
        out: &mut dyn std::io::Write,
    ) -> std::io::Result<()> {
        let mut text = String::new();
        match format {
            Format::Csv => self.write_csv(located, &mut text),
            Format::GeoJson => self.write_geojson(located, &mut text),
        }
        .map_err(std::io::Error::other)?;
        out.write_all(text.as_bytes())
    }

    /// The output's columns for one fix. Every fix of a survey has the same ones.
    fn record(&self, fix: usize, located: &Located, has_truth: bool) -> Vec<(&'static str, Value<'_>)> {
        let (name, about) = (self.fix_id(fix), &self.fixes()[fix]);
        let pair = |point: Option<Point>, [x, y, lat, lon]: [&'static str; 4]| {
            let place = point.map(|point| self.frame().unproject(point));
            let part = |axis: usize| Value::Number(place.map(|place| place[axis]), self.decimals());
            if self.frame().is_degrees() {
                [(lat, part(1)), (lon, part(0))]
            } else {
                [(x, part(0)), (y, part(1))]
            }
        };
        let Row { location, power_shift_db, path_loss, blocked } = located.rows[fix];
        let Location { position, ellipse, mirror, anchors_used, status } = location;
        let bearing =
            position.zip(ellipse).map(|(at, ellipse)| self.frame().true_bearing(at, ellipse.bearing_deg));

        let mut record = vec![(if located.task == Task::Find { "tag" } else { "fix" }, Value::Text(name))];
        record.extend(pair(position, ["x", "y", "lat", "lon"]));
        record.extend([
            ("major_95_m", Value::Number(ellipse.map(|ellipse| ellipse.major_m), 4)),
            ("minor_95_m", Value::Number(ellipse.map(|ellipse| ellipse.minor_m), 4)),
            ("bearing_deg", Value::Number(bearing.map(|bearing| (bearing * 10.0).round() / 10.0 % 180.0), 1)),
            ("anchors_used", Value::Number(Some(anchors_used as f64), 0)),
            ("status", Value::Text(status.name())),
        ]);
        record.extend(pair(mirror, ["mirror_x", "mirror_y", "mirror_lat", "mirror_lon"]));
        if self.is_log() {
            let tag = about.tag.map(|tag| self.tags().get(tag));
            record.extend(tag.map(|tag| ("tag", Value::Text(tag))));
            record
                .push(("time", Value::Text(name.get(tag.map_or(0, |tag| tag.len() + 1)..).unwrap_or(name))));
        }
        if has_truth {
            record.push((
                "error_m",
                Value::Number(position.zip(about.truth).map(|(at, truth)| at.distance(truth)), 4),
            ));
        }
        record.extend(if located.task == Task::Find {
            [
                ("p0_dbm", Value::Number(path_loss.map(|fit| fit.rssi_at(1.0)), 1)),
                ("eta", Value::Number(path_loss.map(|fit| fit.eta), 2)),
            ]
        } else {
            [
                ("power_shift_db", Value::Number(Some(power_shift_db), 1)),
                ("blocked_anchor", Value::Text(blocked.map_or("", |anchor| self.anchor_names().get(anchor)))),
            ]
        });
        record
    }

    /// Enough for a tenth of a millimetre.
    fn decimals(&self) -> usize {
        if self.frame().is_degrees() { 9 } else { 4 }
    }

    fn write_csv(&self, located: &Located, out: &mut dyn Write) -> fmt::Result {
        let has_truth = !self.known_fixes().is_empty();
        for fix in 0..located.rows.len() {
            let record = self.record(fix, located, has_truth);
            if fix == 0 {
                writeln!(out, "{}", record.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(","))?;
            }
            for (index, (_, value)) in record.iter().enumerate() {
                match *value {
                    Value::Text(text) => write_cell(out, text)?,
                    Value::Number(Some(number), decimals) => write!(out, "{number:.decimals$}")?,
                    Value::Number(None, _) => {}
                }
                out.write_char(if index + 1 == record.len() { '\n' } else { ',' })?;
            }
        }
        Ok(())
    }

    /// One point a fix. Coordinates in metres are left as they came, which `units` records.
    fn write_geojson(&self, located: &Located, out: &mut dyn Write) -> fmt::Result {
        let (has_truth, decimals) = (!self.known_fixes().is_empty(), self.decimals());
        let units = if self.frame().is_degrees() { "degrees" } else { "metres" };
        write!(
            out,
            r#"{{"type": "FeatureCollection", "version": {GEOJSON_VERSION}, "units": "{units}", "features": ["#
        )?;
        for (fix, Row { location, .. }) in located.rows.iter().enumerate() {
            write!(out, "{}\n{{\"type\": \"Feature\", \"geometry\": ", if fix == 0 { "" } else { "," })?;
            match location.position.map(|position| self.frame().unproject(position)) {
                Some([x, y]) => {
                    let x = if self.frame().is_degrees() && x > 180.0 { x - 360.0 } else { x };
                    write!(out, r#"{{"type": "Point", "coordinates": [{x:.decimals$}, {y:.decimals$}]}}"#)?;
                }
                None => out.write_str("null")?,
            }
            for (index, (name, value)) in self.record(fix, located, has_truth).iter().enumerate() {
                write!(out, r#", {}"{name}": "#, if index == 0 { r#""properties": {"# } else { "" })?;
                match *value {
                    Value::Text(text) => out.write_str(&json_text(text))?,
                    Value::Number(Some(number), decimals) => write!(out, "{number:.decimals$}")?,
                    Value::Number(None, _) => out.write_str("null")?,
                }
            }
            out.write_str("}}")?;
        }
        out.write_str("\n]}\n")
    }
}

/// Writes text so that a spreadsheet cannot take it for a formula, whichever separator it splits on.
fn write_cell(out: &mut dyn Write, text: &str) -> fmt::Result {
    const SEPARATORS: [char; 5] = [',', ';', '\t', '\n', '\r'];
    let (is_quoted, is_number) =
        (text.contains(SEPARATORS) || text.contains('"'), text.parse().is_ok_and(f64::is_finite));
    let (quote, mut may_start_cell) = (if is_quoted { "\"" } else { "" }, !is_number);
    out.write_str(quote)?;
    for character in text.chars() {
        if may_start_cell && matches!(character, '=' | '+' | '-' | '@') {
            out.write_char('\'')?;
        } else if character == '"' {
            out.write_char('"')?;
        }
        out.write_char(if SEPARATORS.contains(&character) {
            character
        } else {
            crate::diagnostic::printable(character)
        })?;
        may_start_cell =
            SEPARATORS.contains(&character) || (may_start_cell && matches!(character, ' ' | '"'));
    }
    out.write_str(quote)
}
