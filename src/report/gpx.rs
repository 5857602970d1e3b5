//! GPX 1.1: a track for each tag, with a segment between gaps, and a waypoint for each fix that has no time.

use super::Export;
use super::xml::{DECLARATION, date_time, escaped};
use std::io::{Result, Write};

pub(super) fn write(export: Export, out: &mut impl Write) -> Result<()> {
    writeln!(out, "{DECLARATION}")?;
    writeln!(out, r#"<gpx version="1.1" creator="rssi-locate" xmlns="http://www.topografix.com/GPX/1/1">"#)?;
    let notes = |fix: usize| {
        let status = export.located.rows[fix].location.status.name();
        format!("<desc>{}</desc><type>{status}</type>", export.description(fix))
    };
    for (fix, [lon, lat]) in export.lone_fixes() {
        let name = escaped(&export.survey.label_of(fix));
        writeln!(out, r#"<wpt lat="{lat:.9}" lon="{lon:.9}"><name>{name}</name>{}</wpt>"#, notes(fix))?;
    }
    for path in export.paths() {
        writeln!(out, "<trk><name>{}</name>", escaped(path.name(export.survey)))?;
        for run in path.runs() {
            writeln!(out, "<trkseg>")?;
            for step in run {
                let ([lon, lat], time) =
                    (export.place_of(step.fix).unwrap_or_default(), date_time(step.time));
                let notes = notes(step.fix);
                writeln!(out, r#"<trkpt lat="{lat:.9}" lon="{lon:.9}"><time>{time}</time>{notes}</trkpt>"#)?;
            }
            writeln!(out, "</trkseg>")?;
        }
        writeln!(out, "</trk>")?;
    }
    writeln!(out, "</gpx>")
}
