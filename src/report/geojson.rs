//! GeoJSON. Coordinates in metres are left as they came, which the member `units` records.

use super::Export;
use super::record::{Record, Value, text};
use crate::model::{Ellipse, Point, Vec2};
use std::io::{Result, Write};

const VERSION: u32 = 1;
/// With these, the polygon holds 99.5 % of its ellipse's area.
const ELLIPSE_SIDES: u32 = 36;

enum Geometry {
    Point(Point),
    Line(Vec<Point>),
    /// Anticlockwise, and ending where it starts.
    Ring(Vec<Point>),
}

/// Writes features as they come.
struct Collection<'a, W> {
    export: Export<'a>,
    out: &'a mut W,
    is_empty: bool,
}

/// One point a fix.
pub(super) fn write_points(export: Export, out: &mut impl Write) -> Result<()> {
    let mut collection = Collection::open(export, out)?;
    for fix in export.in_order() {
        collection
            .add(export.located.rows[fix].location.position.map(Geometry::Point), export.record(fix))?;
    }
    collection.close()
}

/// Ellipses, lines, points and anchors, in the order in which a map should stack them.
pub(super) fn write_layers(export: Export, out: &mut impl Write) -> Result<()> {
    let (survey, mut collection) = (export.survey, Collection::open(export, out)?);
    let location = |fix: usize| export.located.rows[fix].location;
    let mut add = |layer: &'static str, geometry, mut record: Record| {
        record.insert(0, ("layer", text(layer)));
        collection.add(geometry, record)
    };
    for fix in export.in_order() {
        if let Some((centre, ellipse)) = location(fix).position.zip(location(fix).ellipse) {
            add("ellipse", Some(Geometry::Ring(ellipse_outline(centre, ellipse))), export.record(fix))?;
        }
    }
    for path in export.paths() {
        for run in path.runs() {
            let [first, .., last] = run else { continue };
            let line = run.iter().filter_map(|step| location(step.fix).position).collect();
            let [start, end] = [first, last].map(|step| text(survey.time_text(step.fix).unwrap_or_default()));
            let record = vec![("tag", text(path.name(survey))), ("time", start), ("end_time", end)];
            add("track", Some(Geometry::Line(line)), record)?;
        }
    }
    for fix in export.in_order() {
        add("fix", location(fix).position.map(Geometry::Point), export.record(fix))?;
    }
    for station in survey.stations().iter().filter(|station| station.position.is_some()) {
        let record = vec![("anchor", text(survey.anchor_names().get(station.anchor)))];
        add("anchor", station.position.map(Geometry::Point), record)?;
    }
    collection.close()
}

fn ellipse_outline(centre: Point, ellipse: Ellipse) -> Vec<Point> {
    let along = Vec2::from_angle((90.0 - ellipse.bearing_deg).to_radians());
    let (major, minor) = (along * ellipse.major_m, Vec2::new(-along.y, along.x) * ellipse.minor_m);
    let corner = |side: u32| {
        let share = f64::from(side % ELLIPSE_SIDES) / f64::from(ELLIPSE_SIDES);
        let turn = Vec2::from_angle(std::f64::consts::TAU * share);
        centre.moved(major * turn.x + minor * turn.y)
    };
    (0..=ELLIPSE_SIDES).map(corner).collect()
}

impl<'a, W: Write> Collection<'a, W> {
    fn open(export: Export<'a>, out: &'a mut W) -> Result<Self> {
        let units = if export.survey.frame().is_degrees() { "degrees" } else { "metres" };
        write!(
            out,
            r#"{{"type": "FeatureCollection", "version": {VERSION}, "units": "{units}", "features": ["#
        )?;
        Ok(Self { export, out, is_empty: true })
    }

    fn add(&mut self, geometry: Option<Geometry>, record: Record) -> Result<()> {
        let comma = if std::mem::take(&mut self.is_empty) { "" } else { "," };
        write!(self.out, "{comma}\n{{\"type\": \"Feature\", \"geometry\": ")?;
        match geometry {
            Some(Geometry::Point(point)) => self.geometry("Point", 0, &[point]),
            Some(Geometry::Line(points)) => self.geometry("LineString", 1, &points),
            Some(Geometry::Ring(points)) => self.geometry("Polygon", 2, &points),
            None => write!(self.out, "null"),
        }?;
        for (index, (name, value)) in record.into_iter().enumerate() {
            write!(self.out, r#", {}"{name}": "#, if index == 0 { r#""properties": {"# } else { "" })?;
            match value {
                Value::Text(text) => write!(self.out, "{}", serde_json::Value::from(text)),
                Value::Number(Some(number), decimals) => write!(self.out, "{number:.decimals$}"),
                Value::Number(None, _) => write!(self.out, "null"),
            }?;
        }
        write!(self.out, "}}}}")
    }

    /// `depth` is the number of arrays round the positions.
    fn geometry(&mut self, kind: &str, depth: usize, points: &[Point]) -> Result<()> {
        let (decimals, is_degrees) = (self.export.decimals(), self.export.survey.frame().is_degrees());
        write!(self.out, r#"{{"type": "{kind}", "coordinates": {}"#, "[".repeat(depth))?;
        let mut first_x = None;
        for &point in points {
            let (comma, [x, y]) = (if first_x.is_some() { ", " } else { "" }, self.export.on_map(point));
            // A shape that crosses the date line runs on past 180°, and not back round the world.
            let turns = if is_degrees { ((x - first_x.unwrap_or(x)) / 360.0).round() } else { 0.0 };
            first_x.get_or_insert(x);
            write!(self.out, "{comma}[{:.decimals$}, {y:.decimals$}]", x - 360.0 * turns)?;
        }
        write!(self.out, "{}}}", "]".repeat(depth))
    }

    fn close(self) -> Result<()> {
        writeln!(self.out, "\n]}}")
    }
}
