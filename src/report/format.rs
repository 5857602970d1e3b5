//! The kinds of file that a survey's results can be written as.

use super::record::{Columns, Record};
use super::sink::{Gathering, Sink};
use super::{csv::Csv, geojson, gpx, json_lines::JsonLines, kml, svg};
use crate::diagnostic::{Diagnostic, Problem, Remedy, SurveyError};
use crate::infer::{Located, Task};
use crate::log::{Clock, Survey};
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
    /// One JSON object on a line for each fix, whose members are the columns of the CSV.
    #[strum(serialize = "jsonl")]
    JsonLines,
    /// A picture of the site, the anchors and the positions, with a panel for each floor.
    Svg,
}

impl Format {
    pub(crate) fn sink<'a, 'o>(self, columns: Columns<'a>, out: &'o mut dyn Write) -> Box<dyn Sink<'a> + 'o>
    where
        'a: 'o,
    {
        let write_all = match self {
            Self::Csv => return Box::new(Csv { columns, out }),
            Self::JsonLines => return Box::new(JsonLines { columns, out }),
            Self::GeoJson => return Box::new(geojson::Collection::new(columns, out)),
            Self::GeoJsonLayers => geojson::write_layers,
            Self::Kml => kml::write,
            Self::Gpx => gpx::write,
            Self::Svg => svg::write,
        };
        Box::new(Gathering { columns, out, records: Vec::new(), write_all })
    }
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

impl Survey {
    /// Refuses a format that cannot hold this survey, and gives a warning for one that may be misread.
    pub fn check_format(&self, format: Format) -> Result<Option<Diagnostic>, SurveyError> {
        let in_metres = !self.frame().is_degrees();
        let name = match format {
            Format::Csv | Format::JsonLines | Format::Svg => return Ok(None),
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
        let mut ordered = fixes.to_vec();
        if located.task == Task::Track {
            // One tag's fixes change places until they are in time order, which a log in several files is not.
            for by_time in crate::track::batch::in_order(self, fixes) {
                let mut places = by_time.clone();
                places.sort_unstable();
                places.into_iter().zip(by_time).for_each(|(place, from)| ordered[place] = fixes[from]);
            }
        }
        let mut out = BufWriter::new(out);
        let mut sink = format.sink(Columns::of(self, located.task), &mut out);
        sink.start()?;
        ordered.into_iter().try_for_each(|fix| sink.record(Record::of(self, fix, located.rows[fix])))?;
        sink.finish()?;
        drop(sink);
        out.flush()
    }
}
