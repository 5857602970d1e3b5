//! GPX 1.1: a track for each tag, with a segment between gaps, and a waypoint for each fix that has no time.

use super::paths::Path;
use super::record::{Columns, Record};
use super::xml::{DECLARATION, date_time, escaped};
use std::io::{Result, Write};

pub(super) fn write(columns: Columns, records: &[Record], out: &mut dyn Write) -> Result<()> {
    writeln!(out, "{DECLARATION}")?;
    writeln!(out, r#"<gpx version="1.1" creator="rssi-locate" xmlns="http://www.topografix.com/GPX/1/1">"#)?;
    let notes = |record: &Record| {
        let status = record.row.location.status.name();
        format!("<desc>{}</desc><type>{status}</type>", record.description(columns.site))
    };
    for record in records {
        let Some([lon, lat]) = columns.lone_place(record) else { continue };
        let name = escaped(&record.label());
        writeln!(out, r#"<wpt lat="{lat:.9}" lon="{lon:.9}"><name>{name}</name>{}</wpt>"#, notes(record))?;
    }
    for path in Path::through(columns, records) {
        writeln!(out, "<trk><name>{}</name>", escaped(path.name(records)))?;
        for run in path.runs() {
            writeln!(out, "<trkseg>")?;
            for step in run {
                let ([lon, lat], time) =
                    (columns.place_of(&records[step.fix]).unwrap_or_default(), date_time(step.time));
                let notes = notes(&records[step.fix]);
                writeln!(out, r#"<trkpt lat="{lat:.9}" lon="{lon:.9}"><time>{time}</time>{notes}</trkpt>"#)?;
            }
            writeln!(out, "</trkseg>")?;
        }
        writeln!(out, "</trk>")?;
    }
    writeln!(out, "</gpx>")
}
