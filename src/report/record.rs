//! One result with all that the output says of it, and the columns that every format draws on.

use crate::infer::{Location, Row, Task};
use crate::log::{Survey, Timestamp};
use crate::model::Point;
use crate::site::Site;
use std::borrow::Cow;

pub(crate) struct Record<'a> {
    pub id: &'a str,
    /// Empty if the log names none. The index is the tag's among the survey's, and picks its colour.
    pub tag: &'a str,
    pub tag_index: Option<usize>,
    pub time: Option<Timestamp>,
    pub time_text: Cow<'a, str>,
    /// What a walk's log calls a transmitter beside its id.
    pub name: Option<&'a str>,
    pub truth: Option<Point>,
    pub row: Row,
}

/// What all the records of one output share.
#[derive(Clone, Copy)]
pub(crate) struct Columns<'a> {
    pub site: &'a Site,
    pub task: Task,
    has_tag: bool,
    has_time: bool,
    has_truth: bool,
    has_name: bool,
}

pub(super) enum Value<'a> {
    Text(&'a str),
    /// With its number of decimals.
    Number(Option<f64>, usize),
}

pub(super) type Cells<'a> = Vec<(&'static str, Value<'a>)>;

impl From<Row> for Record<'_> {
    fn from(row: Row) -> Self {
        Self {
            id: "",
            tag: "",
            tag_index: None,
            time: None,
            time_text: "".into(),
            name: None,
            truth: None,
            row,
        }
    }
}

impl<'a> Record<'a> {
    pub fn of(survey: &'a Survey, fix: usize, row: Row) -> Self {
        let about = &survey.fixes()[fix];
        Self {
            id: survey.fix_id(fix),
            tag: survey.tag_of(fix).unwrap_or_default(),
            tag_index: about.tag,
            time: about.time(),
            time_text: survey.time_text(fix).unwrap_or_default().into(),
            name: survey.name_of(fix),
            truth: about.truth,
            row,
        }
    }

    /// The id, after the name if there is one.
    pub fn label(&self) -> String {
        self.name.map_or(self.id.to_owned(), |name| format!("{name} ({})", self.id))
    }
}

impl<'a> Columns<'a> {
    pub fn of(survey: &'a Survey, task: Task) -> Self {
        let has_time = survey.is_log() && task != Task::Find;
        Self {
            site: &survey.site,
            task,
            has_tag: has_time && survey.tags().len() > 0,
            has_time,
            has_truth: survey.fixes_with_truth() > 0,
            has_name: !survey.tag_names.is_empty(),
        }
    }

    /// Any line of a stream may name a tag, so that column is always there.
    pub fn of_stream(site: &'a Site) -> Self {
        Self { site, task: Task::Track, has_tag: true, has_time: true, has_truth: false, has_name: false }
    }

    pub(super) fn names(&self) -> Vec<&'static str> {
        self.cells(&Row::from(Location::new(None, 0)).into()).into_iter().map(|(name, _)| name).collect()
    }

    pub(super) fn cells<'r>(&self, record: &'r Record) -> Cells<'r>
    where
        'a: 'r,
    {
        use Value::{Number, Text};
        let Row { location, power_shift_db, path_loss, blocked, .. } = record.row;
        let Location { position, ellipse, mirror, anchors_used, status } = location;
        let bearing =
            position.zip(ellipse).map(|(at, ellipse)| self.site.frame.true_bearing(at, ellipse.bearing_deg));

        let mut cells = vec![(if self.task == Task::Find { "tag" } else { "fix" }, Text(record.id))];
        cells.extend(self.coordinates(position, ["x", "y", "lat", "lon"]));
        cells.extend([
            ("major_95_m", Number(ellipse.map(|ellipse| ellipse.major_m), 4)),
            ("minor_95_m", Number(ellipse.map(|ellipse| ellipse.minor_m), 4)),
            ("bearing_deg", Number(bearing.map(|bearing| (bearing * 10.0).round() / 10.0 % 180.0), 1)),
            ("anchors_used", Number(Some(anchors_used as f64), 0)),
            ("status", Text(status.name())),
        ]);
        cells.extend(self.coordinates(mirror, ["mirror_x", "mirror_y", "mirror_lat", "mirror_lon"]));
        cells.extend(self.has_tag.then_some(("tag", Text(record.tag))));
        cells.extend(self.has_time.then_some(("time", Text(&record.time_text))));
        let error = position.zip(record.truth).map(|(at, truth)| at.distance(truth));
        cells.extend(self.has_truth.then_some(("error_m", Number(error, 4))));
        cells.extend(match self.task {
            Task::Find => [
                ("p0_dbm", Number(path_loss.map(|fit| fit.rssi_at(1.0)), 1)),
                ("eta", Number(path_loss.map(|fit| fit.eta), 2)),
            ],
            Task::Locate | Task::Track => [
                ("power_shift_db", Number(Some(power_shift_db), 1)),
                ("blocked_anchor", Text(blocked.map_or("", |anchor| self.site.anchor_names.get(anchor)))),
            ],
        });
        cells.extend(self.has_name.then_some(("name", Text(record.name.unwrap_or_default()))));
        let (building, floor, room) =
            (&self.site.building, record.row.floor(self.site), record.row.room(self.site));
        if building.storeys.len() > usize::from(!building.has_plan()) && self.task != Task::Find {
            cells.extend([
                ("floor", Text(floor.map_or("", |it| it.0))),
                ("floor_probability", Number(floor.map(|it| it.1), 3)),
            ]);
        }
        if !building.rooms.is_empty() && self.task != Task::Find {
            let name = room.and_then(|it| it.0).unwrap_or_default();
            cells.extend([("room", Text(name)), ("room_probability", Number(room.map(|it| it.1), 3))]);
        }
        cells
    }

    fn coordinates(
        &self,
        point: Option<Point>,
        [x, y, lat, lon]: [&'static str; 4],
    ) -> [(&'static str, Value<'static>); 2] {
        let place = point.map(|point| self.site.frame.unproject(point));
        let part = |axis: usize| Value::Number(place.map(|place| place[axis]), self.decimals());
        if self.site.frame.is_degrees() {
            [(lat, part(1)), (lon, part(0))]
        } else {
            [(x, part(0)), (y, part(1))]
        }
    }

    /// Enough for a tenth of a millimetre.
    pub(super) fn decimals(&self) -> usize {
        if self.site.frame.is_degrees() { 9 } else { 4 }
    }

    /// x and y, or the longitude and latitude. Maps want longitudes from −180 to 180, however they came.
    pub(super) fn on_map(&self, position: Point) -> [f64; 2] {
        let [x, y] = self.site.frame.unproject(position);
        [if self.site.frame.is_degrees() && x > 180.0 { x - 360.0 } else { x }, y]
    }
}
