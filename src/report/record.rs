//! The columns of one fix, which every format draws on.

use super::Export;
use crate::infer::Task;
use crate::infer::{Location, Row};
use crate::model::Point;
use std::borrow::Cow;

pub(super) enum Value<'a> {
    Text(Cow<'a, str>),
    /// With its number of decimals.
    Number(Option<f64>, usize),
}

pub(super) type Record<'a> = Vec<(&'static str, Value<'a>)>;

pub(super) fn text<'a>(text: impl Into<Cow<'a, str>>) -> Value<'a> {
    Value::Text(text.into())
}

impl<'a> Export<'a> {
    /// Every fix of a survey has the same columns.
    pub(super) fn record(&self, fix: usize) -> Record<'a> {
        let (survey, is_walk) = (self.survey, self.located.task == Task::Find);
        let Row { location, power_shift_db, path_loss, blocked } = self.located.rows[fix];
        let Location { position, ellipse, mirror, anchors_used, status } = location;
        let about = &survey.fixes()[fix];
        let bearing =
            position.zip(ellipse).map(|(at, ellipse)| survey.frame().true_bearing(at, ellipse.bearing_deg));

        let mut record = vec![(if is_walk { "tag" } else { "fix" }, text(survey.fix_id(fix)))];
        record.extend(self.coordinates(position, ["x", "y", "lat", "lon"]));
        record.extend([
            ("major_95_m", Value::Number(ellipse.map(|ellipse| ellipse.major_m), 4)),
            ("minor_95_m", Value::Number(ellipse.map(|ellipse| ellipse.minor_m), 4)),
            ("bearing_deg", Value::Number(bearing.map(|bearing| (bearing * 10.0).round() / 10.0 % 180.0), 1)),
            ("anchors_used", Value::Number(Some(anchors_used as f64), 0)),
            ("status", text(status.name())),
        ]);
        record.extend(self.coordinates(mirror, ["mirror_x", "mirror_y", "mirror_lat", "mirror_lon"]));
        if survey.is_log() && !is_walk {
            if survey.tags().len() > 0 {
                record.push(("tag", text(about.tag.map_or("", |tag| survey.tags().get(tag)))));
            }
            record.push(("time", text(survey.time_text(fix).unwrap_or_default())));
        }
        if self.has_truth {
            let error = position.zip(about.truth).map(|(at, truth)| at.distance(truth));
            record.push(("error_m", Value::Number(error, 4)));
        }
        record.extend(if is_walk {
            [
                ("p0_dbm", Value::Number(path_loss.map(|fit| fit.rssi_at(1.0)), 1)),
                ("eta", Value::Number(path_loss.map(|fit| fit.eta), 2)),
            ]
        } else {
            [
                ("power_shift_db", Value::Number(Some(power_shift_db), 1)),
                ("blocked_anchor", text(blocked.map_or("", |anchor| survey.anchor_names().get(anchor)))),
            ]
        });
        if !survey.tag_names.is_empty() {
            record.push(("name", text(survey.name_of(fix).unwrap_or_default())));
        }
        record
    }

    fn coordinates(
        &self,
        point: Option<Point>,
        [x, y, lat, lon]: [&'static str; 4],
    ) -> [(&'static str, Value<'a>); 2] {
        let place = point.map(|point| self.survey.frame().unproject(point));
        let part = |axis: usize| Value::Number(place.map(|place| place[axis]), self.decimals());
        if self.survey.frame().is_degrees() {
            [(lat, part(1)), (lon, part(0))]
        } else {
            [(x, part(0)), (y, part(1))]
        }
    }
}
