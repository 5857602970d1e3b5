//! Positions as files: CSV, GeoJSON, KML and GPX, each written row by row. docs/exports.md describes them.

pub(crate) mod checks;
mod csv;
mod geojson;
mod gpx;
pub(crate) mod home_range;
mod kml;
pub(crate) mod paths;
mod record;
pub(crate) mod score;
mod xml;

#[cfg(all(feature = "web", target_arch = "wasm32"))]
pub(crate) use csv::cell as csv_cell;

use crate::diagnostic::SurveyError;
use crate::diagnostic::{Diagnostic, Problem, Remedy};
use crate::infer::Located;
use crate::infer::Task;
use crate::log::{Clock, Survey};
use crate::model::Point;
use std::io::{self, BufWriter, Write};

/// A kind of file that positions can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Format {
    /// One row for each fix.
    Csv,
    /// One point for each fix.
    #[strum(serialize = "geojson")]
    GeoJson,
    /// The same points, with each tag's line, each fix's ellipse and the anchors.
    #[strum(serialize = "geojson-layers")]
    GeoJsonLayers,
    /// One `gx:Track` for each tag. It needs latitude and longitude.
    Kml,
    /// One `trk` for each tag. It needs latitude and longitude.
    Gpx,
}

/// How a format fails to suit a survey.
#[derive(Clone, Copy, Debug, thiserror::Error, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
enum Mismatch {
    #[error("the GeoJSON is in the anchors' metres, so a map must be told their coordinate system")]
    GeojsonInMetres,
    #[error(
        "{0} holds only latitude and longitude, and this survey is in metres. Give the anchors as lat and lon, \
         or write CSV or GeoJSON"
    )]
    NeedsDegrees(&'static str),
    #[error("the log's times have no date, so the {0} counts them from the start of 1970")]
    TimesWithoutDate(&'static str),
    #[error("the log's times have no zone, so a program that reads the {0} may take them for UTC")]
    TimesWithoutZone(&'static str),
}

impl Problem for Mismatch {
    fn kind(&self) -> &'static str {
        self.into()
    }

    fn remedy(&self) -> Option<Remedy> {
        matches!(self, Self::TimesWithoutZone(_)).then_some(Remedy::Zone)
    }
}

/// What is to be written.
#[derive(Clone, Copy)]
struct Export<'a> {
    survey: &'a Survey,
    located: &'a Located,
    /// In the survey's order.
    fixes: &'a [usize],
    has_truth: bool,
}

impl Survey {
    /// Refuses a format that cannot hold this survey, and gives a warning for one that may be misread.
    pub fn check_format(&self, format: Format) -> Result<Option<Diagnostic>, SurveyError> {
        let in_metres = !self.frame().is_degrees();
        let name = match format {
            Format::Csv => return Ok(None),
            Format::GeoJson | Format::GeoJsonLayers => {
                return Ok(in_metres.then(|| Diagnostic::of(Mismatch::GeojsonInMetres)));
            }
            Format::Kml => "KML",
            Format::Gpx => "GPX",
        };
        if in_metres {
            return Err(Mismatch::NeedsDegrees(name).into());
        }
        let mismatch = match self.fixes().iter().find_map(|fix| fix.time()).map(|time| time.clock()) {
            Some(Clock::Elapsed) => Some(Mismatch::TimesWithoutDate(name)),
            Some(Clock::Wall) => Some(Mismatch::TimesWithoutZone(name)),
            Some(Clock::Utc) | None => None,
        };
        Ok(mismatch.map(Diagnostic::of))
    }

    /// Writes the positions, in the coordinates that the anchors came in.
    ///
    /// It fails with [`io::ErrorKind::InvalidInput`], and writes nothing, if [`Self::check_format`] refuses
    /// the format or `located` is of another survey.
    pub fn write(&self, located: &Located, format: Format, out: &mut dyn Write) -> io::Result<()> {
        self.write_only(&(0..self.fixes().len()).collect::<Vec<_>>(), located, format, out)
    }

    /// The same for some of the fixes.
    pub(crate) fn write_only(
        &self,
        fixes: &[usize],
        located: &Located,
        format: Format,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        self.check_format(format).map_err(|refusal| io::Error::new(io::ErrorKind::InvalidInput, refusal))?;
        if located.rows.len() != self.fixes().len() {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "the positions are of another survey"));
        }
        let export = Export { survey: self, located, fixes, has_truth: self.fixes_with_truth() > 0 };
        let out = &mut BufWriter::new(out);
        match format {
            Format::Csv => csv::write(export, out),
            Format::GeoJson => geojson::write_points(export, out),
            Format::GeoJsonLayers => geojson::write_layers(export, out),
            Format::Kml => kml::write(export, out),
            Format::Gpx => gpx::write(export, out),
        }?;
        out.flush()
    }
}

impl Export<'_> {
    /// The fixes in the order of their rows. Those of one tag's track change places until they are in time
    /// order, which a log in several files is not.
    fn in_order(&self) -> Vec<usize> {
        let mut fixes = self.fixes.to_vec();
        if self.located.task == Task::Track {
            for by_time in crate::track::in_order(self.survey, self.fixes) {
                let mut places = by_time.clone();
                places.sort_unstable();
                places.into_iter().zip(by_time).for_each(|(place, from)| fixes[place] = self.fixes[from]);
            }
        }
        fixes
    }

    /// Enough for a tenth of a millimetre.
    fn decimals(&self) -> usize {
        if self.survey.frame().is_degrees() { 9 } else { 4 }
    }

    /// x and y, or the longitude and latitude. Maps want longitudes from −180 to 180, however they came.
    fn on_map(&self, position: Point) -> [f64; 2] {
        let [x, y] = self.survey.frame().unproject(position);
        [if self.survey.frame().is_degrees() && x > 180.0 { x - 360.0 } else { x }, y]
    }

    fn place_of(&self, fix: usize) -> Option<[f64; 2]> {
        self.located.rows[fix].location.position.map(|position| self.on_map(position))
    }
}
