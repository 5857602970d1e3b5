//! KML 2.2: a `gx:Track` for each tag, and a point for each fix that has no time.

use super::paths::{Path, tag_colour};
use super::record::{Columns, Record, Value};
use super::xml::{DECLARATION, date_time, escaped};
use std::io::{Result, Write};

/// The columns that a track carries for each of its fixes, where the output has them, with their KML types.
const FIELDS: [(&str, &str); 7] = [
    ("major_95_m", "float"),
    ("minor_95_m", "float"),
    ("status", "string"),
    ("floor", "string"),
    ("floor_probability", "float"),
    ("room", "string"),
    ("room_probability", "float"),
];

fn fields(columns: Columns) -> impl Iterator<Item = (usize, (&'static str, &'static str))> {
    let names = columns.names();
    FIELDS.into_iter().filter_map(move |field| Some((names.iter().position(|name| *name == field.0)?, field)))
}

pub(super) fn write(columns: Columns, records: &[Record], out: &mut dyn Write) -> Result<()> {
    writeln!(out, "{DECLARATION}")?;
    writeln!(
        out,
        r#"<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2">"#
    )?;
    writeln!(out, "<Document><name>rssi-locate</name>\n<Schema id=\"fix\">")?;
    for (_, (name, kind)) in fields(columns) {
        writeln!(out, r#"<gx:SimpleArrayField name="{name}" type="{kind}"/>"#)?;
    }
    writeln!(out, "</Schema>")?;
    for record in records {
        let Some([lon, lat]) = columns.lone_place(record) else { continue };
        let (name, description) = (escaped(&record.label()), record.description(columns.site));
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
    for (column, (name, _)) in fields(columns) {
        writeln!(out, r#"<gx:SimpleArrayData name="{name}">"#)?;
        for step in &path.steps {
            let value = match columns.cells(&records[step.fix])[column].1 {
                Value::Text(text) => escaped(text),
                Value::Number(number, decimals) => format!("{:.decimals$}", number.unwrap_or(0.0)),
            };
            writeln!(out, "<gx:value>{value}</gx:value>")?;
        }
        writeln!(out, "</gx:SimpleArrayData>")?;
    }
    writeln!(out, "</SchemaData></ExtendedData>\n</gx:Track></Placemark>")
}
