//! Calibrating from real readings, and locating real nodes. docs/surveys.md describes the tables.
//!
//! ```
//! use rssi_locate::survey::{Model, Status, Survey};
//!
//! let anchors = "anchor,x,y\nA,0,0\nB,30,0\nC,0,40\n";
//! let readings = "fix,A,B,C\nnear A,-53.98,-68.72,-71.16\nnear B,-68.72,-53.98,-73.06\nlost,-67.96,-67.96,-67.96\n";
//! let truth = "fix,x,y\nnear A,3,4\nnear B,27,4\n";
//! let survey = Survey::from_tables(anchors, readings, Some(truth.as_bytes()))?;
//!
//! let model = Model::from_json(survey.calibrate(0.1)?.to_json())?;
//! let (fix, location) = survey.locate(&model).pop().unwrap();
//!
//! assert_eq!((fix, location.status), ("lost", Status::Ok));
//! assert!(location.position.unwrap().distance(rssi_locate::Point::new(15.0, 20.0)) < 0.1);
//! # Ok::<(), rssi_locate::survey::SurveyError>(())
//! ```

pub(crate) mod calibrate;
mod checks;
#[cfg(not(target_arch = "wasm32"))]
pub(crate) mod evaluate;
pub(crate) mod export;
mod fix;
mod frame;
pub(crate) mod locator;
pub(crate) mod model;
pub(crate) mod model_file;
mod names;
pub(crate) mod note;
pub(crate) mod read;
mod response;
pub(crate) mod sample;
pub(crate) mod score;
pub(crate) mod statistics;
pub(crate) mod table;

pub use fix::{Location, Status, locate};
pub use model::Model;
pub use note::SurveyError;

use crate::model::{Point, Rect};
use note::Note;
use std::ops::Range;
use table::{Kind, Table};
use {frame::Frame, names::Names};

/// Anchors, the readings of each fix, and any true positions. A fix is one position of a node.
///
/// Positions are metres. Latitude and longitude are projected onto a plane at the anchors' centre.
#[derive(Clone, Debug)]
pub struct Survey {
    pub(crate) frame: Frame,
    pub(crate) anchor_names: Names,
    pub(crate) sites: Vec<Site>,
    pub(crate) fix_names: Names,
    tags: Names,
    /// Whether fixes are named after a time.
    is_log: bool,
    pub(crate) fixes: Vec<Fix>,
    readings: Vec<Reading>,
    /// The number of packets that went into the readings.
    pub(crate) packets: usize,
    was_negated: bool,
    pub(crate) notes: Vec<Note>,
}

/// Where an anchor stood. One that reports its position with each reading has many.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub anchor: usize,
    pub position: Option<Point>,
    pub z: Option<f64>,
    pub sigma_a: Option<f64>,
    pub sigma_p: Option<f64>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Fix {
    readings: Range<usize>,
    tag: Option<usize>,
    pub truth: Option<Point>,
    /// The row that gave the truth.
    pub truth_line: usize,
    pub z: Option<f64>,
}

/// All the packets of one fix at one anchor.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reading {
    pub site: u32,
    pub packets: u32,
    pub rssi: f64,
}

impl Survey {
    /// Reads a survey from the text, or the files' bytes, of its tables.
    pub fn from_tables(
        anchors: impl AsRef<[u8]>,
        readings: impl AsRef<[u8]>,
        truth: Option<&[u8]>,
    ) -> Result<Self, SurveyError> {
        let table = |kind: Kind, bytes: &[u8]| Table::new(kind.name(), bytes.to_vec(), Some(kind));
        let mut anchors = table(Kind::Anchors, anchors.as_ref())?;
        let mut readings = table(Kind::Readings, readings.as_ref())?;
        let mut truth = truth.map(|bytes| table(Kind::Truth, bytes)).transpose()?;
        let tables = read::Tables {
            anchors: Some(&mut anchors),
            readings: vec![&mut readings],
            truth: truth.as_mut(),
        };
        Self::read(tables, &Default::default(), &|_| ())
    }

    /// What reading the tables left out or had to assume, as sentences for the user.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.notes.iter().map(|note| note.text.as_str())
    }

    /// Fits a model to the fixes that have truth, and picks its estimator on held-out ones.
    /// `sigma_a` is the error in metres, on each axis, of anchors whose table gives none.
    pub fn calibrate(&self, sigma_a: f64) -> Result<Model, SurveyError> {
        let settings = model::Settings { sigma_a: Some(sigma_a), ..Default::default() };
        Ok(calibrate::calibrate(self, &self.known_fixes(), &settings, &|_| ())?.model)
    }

    /// The id and location of every fix, in the order of the readings, by the model's estimator.
    pub fn locate(&self, model: &Model) -> Vec<(&str, Location)> {
        let locations = locator::Locator::new(self, model).locate_all(&|_| ());
        locations.into_iter().enumerate().map(|(fix, location)| (self.fix_names.get(fix), location)).collect()
    }

    /// The latitude and longitude of a position, if the anchors were given in degrees.
    pub fn lat_lon(&self, position: Point) -> Option<(f64, f64)> {
        let [lon, lat] = self.frame.unproject(position);
        self.frame.is_degrees().then_some((lat, lon))
    }

    pub(crate) fn readings_of(&self, fix: usize) -> &[Reading] {
        &self.readings[self.fixes[fix].readings.clone()]
    }

    /// The site of a reading, and its position. Readings from a site without one are never kept.
    pub(crate) fn site_of(&self, reading: &Reading) -> (&Site, Point) {
        let site = &self.sites[reading.site as usize];
        (site, site.position.unwrap_or_default())
    }

    /// The fixes that have truth.
    pub(crate) fn known_fixes(&self) -> Vec<usize> {
        (0..self.fixes.len()).filter(|&fix| self.fixes[fix].truth.is_some()).collect()
    }

    /// The rectangle round the anchors.
    pub(crate) fn extent(&self) -> Rect {
        Rect::around(self.sites.iter().filter_map(|site| site.position)).unwrap_or(Rect::at(Point::default()))
    }

    /// A position in the user's coordinates, for reading.
    pub(crate) fn spell(&self, position: Point) -> String {
        match self.lat_lon(position) {
            Some((lat, lon)) => format!("{lat:.6}, {lon:.6}"),
            None => format!("{:.2}, {:.2}", position.x, position.y),
        }
    }

    /// One line on what was read.
    pub(crate) fn summary(&self) -> String {
        use note::Count;
        let (anchors, fixes) = (Count(self.anchor_names.len(), "anchor"), Count(self.fixes.len(), "fix"));
        let (known, readings) = (self.known_fixes().len(), Count(self.readings.len(), "reading"));
        let packets = if self.packets > self.readings.len() {
            format!(" from {} packets", self.packets)
        } else {
            String::new()
        };
        let units = if self.frame.is_degrees() { "latitude and longitude" } else { "metres" };
        format!("{anchors}, {fixes} ({known} with truth) and {readings}{packets}, in {units}")
    }
}
