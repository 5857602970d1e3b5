//! GPX: waypoints as named positions, and tracks as timed ones.

use super::InputProblem;
use super::json::MAX_DEPTH;
use super::table::{Kind, Record, Records, Table};
use crate::diagnostic::{Outcome, Problem, Spot, printable};
use quick_xml::events::Event;

const WAYPOINTS: &str = "GPX waypoints";

/// The points of a file, as far as it has been read.
struct Points<'a> {
    waypoints: Records<'a>,
    track: Records<'a>,
    /// The names of the elements that are open.
    path: Vec<String>,
    /// The text of the innermost.
    content: String,
    track_name: String,
    /// The fields of the point that is open, and its line.
    point: (Record, usize),
}

/// The waypoints if anchors are wanted or there is no track, and else the track.
pub(crate) fn table(name: &str, text: &str, kind: Option<Kind>) -> Outcome<Table> {
    let Points { waypoints, track, .. } = read(name, text)?;
    let is_track = !track.is_empty() && (kind != Some(Kind::Anchors) || waypoints.is_empty());
    if is_track {
        let kind = if kind == Some(Kind::Truth) { Kind::Truth } else { Kind::Route };
        let mut table = track.into_table("a GPX track", Some(kind))?;
        table.is_track = true;
        table.waypoints = waypoints.into_table(WAYPOINTS, Some(Kind::Truth)).ok().map(Box::new);
        Ok(table)
    } else if waypoints.is_empty() {
        Err(InputProblem::NoRecords { format: "GPX", wanted: "waypoint and no track with times" }
            .at(Spot::file(name)))?
    } else {
        waypoints.into_table(WAYPOINTS, kind.filter(|&kind| kind != Kind::Readings))
    }
}

fn read<'a>(name: &'a str, text: &str) -> Outcome<Points<'a>> {
    let mut points = Points {
        waypoints: Records::new(name),
        track: Records::new(name),
        path: Vec::new(),
        content: String::new(),
        track_name: String::new(),
        point: (Record::new(), 0),
    };
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut counted, mut line) = (0, 1);
    loop {
        let offset = (reader.buffer_position() as usize).clamp(counted, text.len());
        line += text.as_bytes()[counted..offset].iter().filter(|&&byte| byte == b'\n').count();
        counted = offset;
        let damaged = |cause: &dyn ToString| {
            let cause = cause.to_string().chars().take(200).map(printable).collect();
            InputProblem::Damaged { format: "GPX", cause }.at(Spot::row(name, line))
        };
        match reader.read_event().map_err(|error| damaged(&error))? {
            Event::Start(_) if points.path.len() >= MAX_DEPTH => {
                Err(InputProblem::TooDeep(MAX_DEPTH).at(Spot::row(name, line)))?;
            }
            Event::Start(element) => {
                let tag = element.local_name().as_ref().to_owned();
                if is_point(&tag) {
                    points.point = (Record::new(), line);
                    for axis in ["lat", "lon"] {
                        let value = element.try_get_attribute(axis).map_err(|error| damaged(&error))?;
                        points.point.0.extend(value.map(|value| (axis.to_owned(), value.value.to_string())));
                    }
                }
                points.content.clear();
                points.path.push(tag);
            }
            Event::Text(content) => points.content.push_str(&content),
            Event::CData(content) => points.content.push_str(&content),
            Event::GeneralRef(reference) => {
                let entity = format!("&{};", &*reference);
                points
                    .content
                    .push_str(&quick_xml::escape::unescape(&entity).map_err(|error| damaged(&error))?);
            }
            Event::End(_) => points.close()?,
            Event::Eof if points.path.is_empty() => return Ok(points),
            Event::Eof => Err(damaged(&"it is cut short"))?,
            _ => {}
        }
    }
}

fn is_point(tag: &str) -> bool {
    matches!(tag, "wpt" | "rtept" | "trkpt")
}

impl Points<'_> {
    fn close(&mut self) -> Outcome<()> {
        let (tag, (record, line)) = (self.path.pop().unwrap_or_default(), &mut self.point);
        let content = self.content.trim();
        match (self.path.last().map_or("", String::as_str), tag.as_str()) {
            ("wpt" | "rtept", "name") | ("trkpt", "time") => record.push((tag, content.to_owned())),
            (parent, "ele") if is_point(parent) => record.push(("elevation".to_owned(), content.to_owned())),
            ("trk", "name") => self.track_name = content.chars().take(200).collect(),
            (_, "trk") => self.track_name.clear(),
            (_, "wpt" | "rtept") => self.waypoints.push(&std::mem::take(record), *line)?,
            (_, "trkpt") if record.iter().any(|field| field.0 == "time") => {
                record.push(("tag".to_owned(), self.track_name.clone()));
                self.track.push(&std::mem::take(record), *line)?;
            }
            _ => {}
        }
        Ok(())
    }
}
