//! KML 2.2: a `gx:Track` for each tag, and a point for each fix that has no time.

use super::Export;
use super::paths::{Path, tag_colour};
use super::xml::{DECLARATION, date_time, escaped};
use crate::infer::Location;
use std::io::{Result, Write};

/// A name, a KML type and the value.
type Column = (&'static str, &'static str, fn(Location) -> String);

/// What a track carries for each of its fixes.
const COLUMNS: [Column; 3] = [
    ("major_95_m", "float", |it| format!("{:.4}", it.ellipse.map_or(0.0, |ellipse| ellipse.major_m))),
    ("minor_95_m", "float", |it| format!("{:.4}", it.ellipse.map_or(0.0, |ellipse| ellipse.minor_m))),
    ("status", "string", |it| it.status.name().to_owned()),
];

pub(super) fn write(export: Export, out: &mut impl Write) -> Result<()> {
    writeln!(out, "{DECLARATION}")?;
    writeln!(
        out,
        r#"<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2">"#
    )?;
    writeln!(out, "<Document><name>rssi-locate</name>\n<Schema id=\"fix\">")?;
    for (name, kind, _) in COLUMNS {
        writeln!(out, r#"<gx:SimpleArrayField name="{name}" type="{kind}"/>"#)?;
    }
    writeln!(out, "</Schema>")?;
    for (fix, [lon, lat]) in export.lone_fixes() {
        let (name, description) = (escaped(&export.survey.label_of(fix)), export.description(fix));
        write!(out, "<Placemark><name>{name}</name><description>{description}</description>")?;
        writeln!(out, "<Point><coordinates>{lon:.9},{lat:.9}</coordinates></Point></Placemark>")?;
    }
    export.paths().iter().try_for_each(|path| write_track(export, path, out))?;
    writeln!(out, "</Document>\n</kml>")
}

fn write_track(export: Export, path: &Path, out: &mut impl Write) -> Result<()> {
    let [red, green, blue] = tag_colour(path.tag.unwrap_or(0));
    writeln!(out, "<Placemark><name>{}</name>", escaped(path.name(export.survey)))?;
    let colour = format!("<color>ff{blue:02x}{green:02x}{red:02x}</color>");
    writeln!(out, "<Style><LineStyle>{colour}<width>3</width></LineStyle></Style>\n<gx:Track>")?;
    for step in &path.steps {
        writeln!(out, "<when>{}</when>", date_time(step.time))?;
    }
    for [lon, lat] in path.steps.iter().filter_map(|step| export.place_of(step.fix)) {
        writeln!(out, "<gx:coord>{lon:.9} {lat:.9} 0</gx:coord>")?;
    }
    writeln!(out, r##"<ExtendedData><SchemaData schemaUrl="#fix">"##)?;
    for (name, _, value_of) in COLUMNS {
        writeln!(out, r#"<gx:SimpleArrayData name="{name}">"#)?;
        for step in &path.steps {
            writeln!(out, "<gx:value>{}</gx:value>", value_of(export.located.rows[step.fix].location))?;
        }
        writeln!(out, "</gx:SimpleArrayData>")?;
    }
    writeln!(out, "</SchemaData></ExtendedData>\n</gx:Track></Placemark>")
}
