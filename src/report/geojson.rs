//! GeoJSON. Coordinates in metres are left as they came, which the member `units` records.

use super::json_lines::write_object;
use super::paths::Path;
use super::record::{Cells, Columns, Record, Value::Text};
use super::sink::Sink;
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

/// Writes features as they come. As a sink, it writes one point for each fix.
pub(super) struct Collection<'a, 'o> {
    columns: Columns<'a>,
    out: &'o mut dyn Write,
    is_empty: bool,
}

impl<'a> Sink<'a> for Collection<'a, '_> {
    fn start(&mut self) -> Result<()> {
        let units = if self.columns.site.frame.is_degrees() { "degrees" } else { "metres" };
        write!(
            self.out,
            r#"{{"type": "FeatureCollection", "version": {VERSION}, "units": "{units}", "features": ["#
        )
    }

    fn record(&mut self, record: Record<'a>) -> Result<()> {
        self.add(record.row.location.position.map(Geometry::Point), self.columns.cells(&record))
    }

    fn finish(&mut self) -> Result<()> {
        writeln!(self.out, "\n]}}")
    }
}

/// Ellipses, lines, points and anchors, in the order in which a map should stack them.
pub(super) fn write_layers(columns: Columns, records: &[Record], out: &mut dyn Write) -> Result<()> {
    let mut collection = Collection::new(columns, out);
    collection.start()?;
    let mut add = |layer: &'static str, geometry, mut cells: Cells| {
        cells.insert(0, ("layer", Text(layer)));
        collection.add(geometry, cells)
    };
    for record in records {
        if let Some((centre, ellipse)) = record.row.location.position.zip(record.row.location.ellipse) {
            add("ellipse", Some(Geometry::Ring(ellipse_outline(centre, ellipse))), columns.cells(record))?;
        }
    }
    for path in Path::through(columns, records) {
        for run in path.runs() {
            let [first, .., last] = run else { continue };
            let line = run.iter().filter_map(|step| records[step.fix].row.location.position).collect();
            let [start, end] = [first, last].map(|step| Text(&records[step.fix].time_text));
            let cells = vec![("tag", Text(path.name(records))), ("time", start), ("end_time", end)];
            add("track", Some(Geometry::Line(line)), cells)?;
        }
    }
    for record in records {
        add("fix", record.row.location.position.map(Geometry::Point), columns.cells(record))?;
    }
    for station in columns.site.stations.iter().filter(|station| station.position.is_some()) {
        let cells = vec![("anchor", Text(columns.site.anchor_names.get(station.anchor)))];
        add("anchor", station.position.map(Geometry::Point), cells)?;
    }
    collection.finish()
}

fn ellipse_outline(centre: Point, ellipse: Ellipse) -> Vec<Point> {
    let along = Vec2::from_angle((90.0 - ellipse.bearing_deg).to_radians());
    let (major, minor) = (along * ellipse.major_m, along.turned() * ellipse.minor_m);
    let corner = |side: u32| {
        let share = f64::from(side % ELLIPSE_SIDES) / f64::from(ELLIPSE_SIDES);
        let turn = Vec2::from_angle(std::f64::consts::TAU * share);
        centre.moved(major * turn.x + minor * turn.y)
    };
    (0..=ELLIPSE_SIDES).map(corner).collect()
}

impl<'a, 'o> Collection<'a, 'o> {
    pub fn new(columns: Columns<'a>, out: &'o mut dyn Write) -> Self {
        Self { columns, out, is_empty: true }
    }

    fn add(&mut self, geometry: Option<Geometry>, properties: Cells) -> Result<()> {
        let comma = if std::mem::take(&mut self.is_empty) { "" } else { "," };
        write!(self.out, "{comma}\n{{\"type\": \"Feature\", \"geometry\": ")?;
        match geometry {
            Some(Geometry::Point(point)) => self.geometry("Point", 0, &[point]),
            Some(Geometry::Line(points)) => self.geometry("LineString", 1, &points),
            Some(Geometry::Ring(points)) => self.geometry("Polygon", 2, &points),
            None => write!(self.out, "null"),
        }?;
        write!(self.out, r#", "properties": "#)?;
        write_object(properties, self.out)?;
        write!(self.out, "}}")
    }

    /// `depth` is the number of arrays round the positions.
    fn geometry(&mut self, kind: &str, depth: usize, points: &[Point]) -> Result<()> {
        let (decimals, is_degrees) = (self.columns.decimals(), self.columns.site.frame.is_degrees());
        write!(self.out, r#"{{"type": "{kind}", "coordinates": {}"#, "[".repeat(depth))?;
        let mut first_x = None;
        for &point in points {
            let (comma, [x, y]) = (if first_x.is_some() { ", " } else { "" }, self.columns.on_map(point));
            // A shape that crosses the date line runs on past 180°, and not back round the world.
            let turns = if is_degrees { ((x - first_x.unwrap_or(x)) / 360.0).round() } else { 0.0 };
            first_x.get_or_insert(x);
            write!(self.out, "{comma}[{:.decimals$}, {y:.decimals$}]", x - 360.0 * turns)?;
        }
        write!(self.out, "{}}}", "]".repeat(depth))
    }
}
