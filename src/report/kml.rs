//! KML 2.2: a `gx:Track` for each tag, and a point for each fix that has no time.

use super::paths::{Path, tag_colour};
use super::record::{Columns, Record};
use super::xml::{DECLARATION, date_time, escaped};
use crate::infer::Location;
use std::io::{Result, Write};

/// A name, a KML type and the value.
type Field = (&'static str, &'static str, fn(Location) -> String);

/// What a track carries for each of its fixes.
const FIELDS: [Field; 3] = [
    ("major_95_m", "float", |it| format!("{:.4}", it.ellipse.map_or(0.0, |ellipse| ellipse.major_m))),
    ("minor_95_m", "float", |it| format!("{:.4}", it.ellipse.map_or(0.0, |ellipse| ellipse.minor_m))),
    ("status", "string", |it| it.status.name().to_owned()),
];

pub(super) fn write(columns: Columns, records: &[Record], out: &mut dyn Write) -> Result<()> {
    writeln!(out, "{DECLARATION}")?;
    writeln!(
        out,
        r#"<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2">"#
    )?;
    writeln!(out, "<Document><name>rssi-locate</name>\n<Schema id=\"fix\">")?;
    for (name, kind, _) in FIELDS {
        writeln!(out, r#"<gx:SimpleArrayField name="{name}" type="{kind}"/>"#)?;
    }
    writeln!(out, "</Schema>")?;
    for record in records {
        let Some([lon, lat]) = columns.lone_place(record) else { continue };
        let (name, description) = (escaped(&record.label()), record.description());
        write!(out, "<Placemark><name>{name}</name><description>{description}</description>")?;
        writeln!(out, "<Point><coordinates>{lon:.9},{lat:.9}</coordinates></Point></Placemark>")?;
    }
    Path::through(columns, records).iter().try_for_each(|path| write_track(columns, records, path, out))?;
    writeln!(out, "</Document>\n</kml>")
}

fn write_track(columns: Columns, records: &[Record], path: &Path, out: &mut dyn Write) -> Result<()> {
    let [red, green, blue] = tag_colour(path.tag.unwrap_or(0));
    writeln!(out, "<Placemark><name>{}</name>", escaped(path.name(records)))?;
    let colour = format!("<color>ff{blue:02x}{green:02x}{red:02x}</color>");
    writeln!(out, "<Style><LineStyle>{colour}<width>3</width></LineStyle></Style>\n<gx:Track>")?;
    for step in &path.steps {
        writeln!(out, "<when>{}</when>", date_time(step.time))?;
    }
    for [lon, lat] in path.steps.iter().filter_map(|step| columns.place_of(&records[step.fix])) {
        writeln!(out, "<gx:coord>{lon:.9} {lat:.9} 0</gx:coord>")?;
    }
    writeln!(out, r##"<ExtendedData><SchemaData schemaUrl="#fix">"##)?;
    for (name, _, value_of) in FIELDS {
        writeln!(out, r#"<gx:SimpleArrayData name="{name}">"#)?;
        for step in &path.steps {
            writeln!(out, "<gx:value>{}</gx:value>", value_of(records[step.fix].row.location))?;
        }
        writeln!(out, "</gx:SimpleArrayData>")?;
    }
    writeln!(out, "</SchemaData></ExtendedData>\n</gx:Track></Placemark>")
}
