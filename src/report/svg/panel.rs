//! The map of one floor.

use super::marks::{self, INK, MUTED, colour, fix_style, shape, shortened, text_width};
use super::view::View;
use crate::infer::{Status, Task};
use crate::model::{Point, Rect};
use crate::report::paths::Path;
use crate::report::record::{Columns, Record};
use crate::report::xml::escaped;
use crate::site::{building::Room, drawing::spans};
use crate::statistics::thinned;
use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::PI;

/// Ellipses that covered the panel more often than this would hide the map, so an even sample is drawn.
const MAX_COVER: f64 = 1.5;
const SAMPLE_SIZES: [usize; 2] = [6, 200];
/// Up to so many fixes are each named.
const MAX_NAMED_FIXES: usize = 30;
const MAX_LABELS: usize = 400;
const LABEL_SIZE: f64 = 11.0;

pub(super) struct Panel<'a> {
    columns: Columns<'a>,
    view: &'a View,
    storey: usize,
    shapes: String,
    /// Drawn over the shapes.
    labels: String,
    /// The pixels that labels cover.
    taken: Vec<Rect>,
}

impl<'a> Panel<'a> {
    pub fn new(columns: Columns<'a>, view: &'a View, storey: usize) -> Self {
        Self { columns, view, storey, shapes: String::new(), labels: String::new(), taken: Vec::new() }
    }

    /// Returns whether some ellipses were left out.
    pub fn draw(&mut self, records: &[Record], paths: &[Path]) -> bool {
        let place = |record: &Record| record.row.location.position.filter(|&at| self.view.area.contains(at));
        let here = records.iter().filter(|record| record.row.storey() == self.storey);
        let mut fixes: Vec<(&Record, Point)> =
            here.filter_map(|record| Some((record, place(record)?))).collect();
        // Tags take turns in a log, so that every third fix could be of the same one.
        fixes.sort_by_key(|(record, _)| record.tag_index);
        let sample = thinned(&fixes, self.sample_size(&fixes));
        self.building();
        self.ellipses(&sample);
        self.walls();
        paths.iter().for_each(|path| self.track(records, path));
        self.fixes(&fixes);
        self.anchors();
        if self.columns.task != Task::Track && fixes.len() <= MAX_NAMED_FIXES {
            for &(record, at) in &fixes {
                self.label_beside(at, record.name.unwrap_or(record.id), &colour(record.tag_index));
            }
        }
        sample.len() < fixes.len()
    }

    /// An inner `svg`, which clips what reaches over its edge.
    pub fn finish(self) -> String {
        let (Self { shapes, labels, .. }, View { width, height, .. }) = (&self, self.view);
        format!(
            "<svg width=\"{width}\" height=\"{height}\">\n{shapes}<g font-size=\"{LABEL_SIZE}\" text-anchor=\"middle\" \
             stroke=\"#fff\" stroke-width=\"3\" stroke-opacity=\".8\" paint-order=\"stroke\">\n{labels}</g></svg>\n"
        )
    }

    /// Parsers refuse an attribute of some megabytes, so many parts make several paths.
    fn path(&mut self, style: &str, parts: impl IntoIterator<Item = String>) {
        for chunk in parts.into_iter().collect::<Vec<_>>().chunks(2000) {
            self.shapes += &format!("<path {style} d=\"{}\"/>\n", chunk.concat());
        }
    }

    fn building(&mut self) {
        let (building, view, storey) = (&self.columns.site.building, self.view, self.storey);
        let rooms = || building.rooms.iter().filter(|room| room.storey == storey && !room.rings.is_empty());
        // Smaller rooms come first, and must be on top.
        for room in rooms().rev() {
            let data: String = room.rings.iter().map(|ring| view.line(ring.iter().copied()) + "Z").collect();
            let name = escaped(&room.name);
            self.shapes += &format!("<path {} d=\"{data}\"><title>{name}</title></path>\n", marks::ROOM);
            self.name_room(room);
        }
        for Rect { min, max } in building.stairs.iter().filter(|it| it.storey == storey).map(|it| it.bounds) {
            let (bounds, is_upright) = (Rect { min, max }, max.y - min.y >= max.x - min.x);
            let outline = view.line([min, Point::new(max.x, min.y), max, Point::new(min.x, max.y), min]);
            let tread =
                |step: u8| {
                    let share = f64::from(step) / 6.0;
                    view.line([0.0, 1.0].map(|end| {
                        if is_upright { bounds.lerp(end, share) } else { bounds.lerp(share, end) }
                    }))
                };
            self.path(marks::STAIR, [outline].into_iter().chain((1..6).map(tread)));
        }
    }

    fn walls(&mut self) {
        let (walls, view, storey) = (&self.columns.site.building.walls, self.view, self.storey);
        for (is_solid, style) in [(false, marks::EDGE), (true, marks::WALL)] {
            let walls = walls.iter().filter(|wall| wall.storey == storey && wall.is_solid == is_solid);
            self.path(style, walls.map(|wall| view.line(wall.ends)));
        }
    }

    fn sample_size(&self, fixes: &[(&Record, Point)]) -> usize {
        let (size, [fewest, most]) = (self.view.area.size(), SAMPLE_SIZES);
        let ellipses = fixes.iter().filter_map(|(record, _)| record.row.location.ellipse);
        let cover: f64 = ellipses.map(|it| (PI * it.major_m * it.minor_m / (size.x * size.y)).min(1.0)).sum();
        ((fixes.len() as f64 * MAX_COVER / cover) as usize).clamp(fewest, most)
    }

    fn ellipses(&mut self, fixes: &[(&Record, Point)]) {
        let (fill, stroke) = if fixes.len() > MAX_NAMED_FIXES { (0.03, 0.3) } else { (0.05, 0.45) };
        self.shapes += &format!("<g fill-opacity=\"{fill}\" stroke-opacity=\"{stroke}\">\n");
        for &(record, at) in fixes {
            let Some(ellipse) = record.row.location.ellipse else { continue };
            let ([x, y], colour) = (self.view.pixel(at), colour(record.tag_index));
            let [major, minor] = [ellipse.major_m, ellipse.minor_m].map(|it| (it * self.view.scale).min(1e5));
            self.shapes += &format!(
                "<ellipse rx=\"{minor:.1}\" ry=\"{major:.1}\" transform=\"translate({x:.1} {y:.1}) rotate({:.1})\" \
                 fill=\"{colour}\" stroke=\"{colour}\"/>\n",
                ellipse.bearing_deg
            );
        }
        self.shapes += "</g>\n";
    }

    /// The line is broken at a gap in time, and where the tag is on another floor.
    fn track(&mut self, records: &[Record], path: &Path) {
        let (view, storey) = (self.view, self.storey);
        let stays = path
            .runs()
            .flat_map(|run| run.chunk_by(|a, b| records[a.fix].row.storey() == records[b.fix].row.storey()));
        let style = format!(
            r#"class="track" fill="none" stroke="{}" stroke-width="1.5" stroke-opacity=".8""#,
            colour(path.tag)
        );
        for stay in stays.filter(|stay| stay.len() > 1 && records[stay[0].fix].row.storey() == storey) {
            let points: Vec<Point> =
                stay.iter().filter_map(|step| records[step.fix].row.location.position).collect();
            for start in (0..points.len() - 1).step_by(2000) {
                self.path(&style, [view.line(points[start..].iter().copied().take(2001))]);
            }
        }
    }

    fn fixes(&mut self, fixes: &[(&Record, Point)]) {
        let dot_size = match fixes.len() {
            5001.. => 2.0,
            count if count > 300 || self.columns.task == Task::Track => 3.5,
            _ => 6.0,
        };
        // Doubtful fixes are drawn last, so that they are seen.
        let mut groups = BTreeMap::<_, (Status, Vec<Point>)>::new();
        for &(record, at) in fixes {
            let status = record.row.location.status;
            groups.entry((status as u8, record.tag_index)).or_insert((status, Vec::new())).1.push(at);
        }
        for ((_, tag), (status, points)) in groups {
            self.marks(&fix_style(status, &colour(tag), dot_size), shape(status), points);
        }
    }

    /// Marks that fall within half a pixel of each other are drawn once.
    fn marks(&mut self, style: &str, shape: &str, points: impl IntoIterator<Item = Point>) {
        let halves: BTreeSet<[i32; 2]> =
            points.into_iter().map(|at| self.view.pixel(at).map(|it| (2.0 * it).round() as i32)).collect();
        self.path(
            style,
            halves.iter().map(|&[x, y]| format!("M{} {}{shape}", f64::from(x) / 2.0, f64::from(y) / 2.0)),
        );
    }

    fn anchors(&mut self) {
        let (site, storey) = (self.columns.site, self.storey);
        let here = site.stations.iter().filter(|station| station.storey == storey);
        let placed = here.filter_map(|station| Some((station.anchor, station.position?)));
        if !marks::do_anchors_stand(self.columns) {
            return self.marks(marks::RECEIVER, marks::DOT, placed.map(|(_, at)| at));
        }
        self.marks(marks::ANCHOR, marks::TRIANGLE, placed.clone().map(|(_, at)| at));
        // No name may hide an anchor.
        let pixels = placed.clone().take(MAX_LABELS / 2).map(|(_, at)| self.view.pixel(at));
        self.taken.extend(pixels.map(|[x, y]| Rect::at(Point::new(x, y)).padded(6.0)));
        placed.for_each(|(anchor, at)| self.label_beside(at, site.anchor_names.get(anchor), INK));
    }

    /// In the middle of the room's widest part, if the name fits there.
    fn name_room(&mut self, room: &Room) {
        let heights = [0.5, 0.35, 0.65, 0.2, 0.8].map(|share| room.bounds.lerp(0.0, share).y);
        let places = heights.into_iter().flat_map(|y| {
            spans(room, y)
                .into_iter()
                .map(move |[left, right]| (right - left, Point::new((left + right) / 2.0, y)))
        });
        let Some((width, at)) = places.reduce(|best, next| if next.0 > 1.2 * best.0 { next } else { best })
        else {
            return;
        };
        let name = shortened(&room.name);
        let size = (width * self.view.scale / text_width(&name, 1.0)).min(13.0);
        if size >= 7.0 {
            self.label(
                self.view.pixel(at),
                &name,
                size,
                &format!("font-size=\"{size:.0}\" font-style=\"italic\" fill=\"{MUTED}\""),
            );
        }
    }

    /// On the first side of a mark that is free, if any is.
    fn label_beside(&mut self, at: Point, name: &str, colour: &str) {
        let ([x, y], name) = (self.view.pixel(at), shortened(name));
        let (aside, style) = (text_width(&name, LABEL_SIZE) / 2.0 + 7.0, format!("fill=\"{colour}\""));
        for centre in [[x, y - 15.0], [x, y + 13.0], [x + aside, y], [x - aside, y]] {
            if self.label(centre, &name, LABEL_SIZE, &style) {
                return;
            }
        }
    }

    /// Returns whether there was space for it.
    fn label(&mut self, [x, y]: [f64; 2], text: &str, size: f64, style: &str) -> bool {
        let half = text_width(text, size) / 2.0;
        let space = Rect::new(Point::new(x - half, y - size / 2.0), Point::new(x + half, y + size / 2.0));
        let panel = Rect::new(Point::default(), Point::new(self.view.width, self.view.height));
        let is_free = self.taken.len() < MAX_LABELS
            && panel.union(space) == panel
            && !self.taken.iter().any(|other| space.touches(*other));
        if is_free {
            self.taken.push(space);
            self.labels += &format!(
                "<text x=\"{x:.1}\" y=\"{:.1}\" {style}>{}</text>\n",
                y + 0.35 * size,
                escaped(text)
            );
        }
        is_free
    }
}
