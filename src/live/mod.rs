//! Tracking readings as they arrive, in bounded memory.

mod warm_up;

use crate::diagnostic::{Diagnostic, SurveyError};
use crate::infer::Row;
use crate::log::{AnchorTable, ClosedFix, Grouping, ReadOptions, Reader, Stream};
use crate::log::{Observation, Survey, Timestamp};
use crate::radio::{Model, Radio, Settings};
use crate::report::{Columns, Format, Record, checks};
use crate::track::{CausalTrack, Speeds, TrackProblem, TrackSettings};
use std::collections::HashMap;
use std::io::{self, Write};
use warm_up::WarmUp;

/// Tracks are kept in two generations of this many. A tag that is not heard for a whole one starts anew.
const TAGS_PER_GENERATION: usize = 5000;
/// Long enough to hold back a whole warm-up.
const FOR_EVER_S: f64 = 1e9;

/// How to read and track a stream. Start from the default, and set fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StreamOptions {
    /// How to read the anchors and the lines. Without a window, one is chosen from the first five seconds.
    pub read: ReadOptions,
    /// What columns of the lines hold, each as `COLUMN=ROLE`.
    pub columns: Vec<String>,
    /// What the stream is called in diagnostics.
    pub name: String,
    /// How long a window stays open after its end, for packets that come out of order.
    pub wait_s: f64,
    /// As in [`TrackSettings`].
    pub speed_m_per_s: Option<f64>,
}

impl Default for StreamOptions {
    fn default() -> Self {
        let (read, columns, name) = (ReadOptions::default(), Vec::new(), "the stream".to_owned());
        Self { read, columns, name, wait_s: 0.5, speed_m_per_s: None }
    }
}

/// One window of one tag of a stream.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TrackedFix {
    /// The id that it would have in a file.
    pub id: String,
    /// The tag, if the readings name one.
    pub tag: Option<String>,
    /// The start of the window.
    pub time: Timestamp,
    /// Where the tag was.
    pub row: Row,
    pub(crate) time_text: String,
}

/// Follows tags as their readings arrive. It gives what [`Survey::track`] gives with `causal`.
///
/// It has no clock. Each call takes the time `now`, which is also the time of a reading that has none.
///
/// ```
/// use rssi_locate::survey::{Grouping, Kind, Model, Observation, Reader, Settings, StreamOptions, Timestamp, Tracker};
/// use rssi_locate::{PathLoss, Point};
///
/// let mut anchors = Reader::new();
/// anchors.add("anchors.csv", "anchor,x,y\nA,0,0\nB,30,0\nC,0,40\n", Some(Kind::Anchors))?;
/// let model = Model::new(PathLoss::new(-40.0, 1.0, 2.0)?, 1.0, 0.0)?;
/// let mut options = StreamOptions::default();
/// options.read.grouping = Grouping::Window(1.0);
/// let mut tracker = Tracker::new(&anchors, &model, &Settings::default(), &options)?;
///
/// for (anchor, rssi) in [("A", -54.0), ("B", -68.7), ("C", -71.2)] {
///     tracker.push(&Observation::new(anchor, rssi).of_tag("T"), Timestamp::elapsed(0.2));
/// }
/// tracker.tick(Timestamp::elapsed(2.0));
/// let fixes = tracker.take_fixes();
/// assert!(fixes[0].row.location.position.unwrap().distance(Point::new(3.0, 4.0)) < 1.5);
/// # Ok::<(), rssi_locate::survey::SurveyError>(())
/// ```
pub struct Tracker {
    anchors: Survey,
    radio: Radio,
    settings: Settings,
    stream: Stream,
    /// Until a window is chosen, and the anchors for the stream that will have it.
    warm_up: Option<(WarmUp, AnchorTable)>,
    options: StreamOptions,
    tags: [HashMap<Option<String>, Box<CausalTrack>>; 2],
    speeds: Speeds,
    warnings: Vec<Diagnostic>,
}

impl Tracker {
    /// A longer line is refused, so a caller need keep only one byte more of it.
    pub const MAX_LINE_BYTES: usize = Stream::MAX_LINE_BYTES;

    /// `anchors` has the table of anchors, which stand still.
    pub fn new(
        anchors: &Reader,
        model: &Model,
        settings: &Settings,
        options: &StreamOptions,
    ) -> Result<Self, SurveyError> {
        TrackSettings { speed_m_per_s: options.speed_m_per_s, causal: true }.check()?;
        crate::track::WAIT.check("wait", options.wait_s)?;
        let table = || anchors.read_anchors(&options.read);
        let open = |wait_s| Stream::new(&options.name, table()?, &options.read, &options.columns, wait_s);
        let stream = open(options.wait_s)?;
        let warm_up = match options.read.grouping {
            Grouping::Window(_) => None,
            _ => Some((WarmUp::new(open(FOR_EVER_S)?), table()?)),
        };
        let (anchors, settings) = (Survey::of_site(stream.site().clone()), settings.clone());
        let (radio, doubts) = radio_for(&anchors, model, &settings)?;
        let (tags, speeds, warnings) =
            (Default::default(), Speeds::default(), [table()?.notes, doubts].concat());
        Ok(Self {
            anchors,
            radio,
            settings,
            stream,
            warm_up,
            options: options.clone(),
            tags,
            speeds,
            warnings,
        })
    }

    /// Goes on with another model, from the next window that is tracked. The tracks carry over, and each tag's
    /// power is estimated anew.
    pub fn set_model(&mut self, model: &Model) -> Result<(), SurveyError> {
        let (radio, doubts) = radio_for(&self.anchors, model, &self.settings)?;
        for (tag, track) in self.tags.iter_mut().flatten() {
            track.restart_power(CausalTrack::new(&radio, &self.settings, tag.as_deref()));
        }
        self.radio = radio;
        self.warnings.extend(doubts);
        Ok(())
    }

    /// The survey of the anchors alone, whose [`lat_lon`](Survey::lat_lon) converts positions.
    pub fn anchors(&self) -> &Survey {
        &self.anchors
    }

    /// Reads a line of CSV, of JSON or of `mosquitto_sub -v`. An error is about this line alone.
    pub fn push_line(&mut self, line: &[u8], now: Timestamp) -> Result<(), SurveyError> {
        self.end_warm_up(Some(now));
        match &mut self.warm_up {
            Some((warm_up, _)) => warm_up.push_line(line, now),
            None => self.stream.push_line(line, now),
        }
    }

    /// Takes one packet.
    pub fn push(&mut self, observation: &Observation, now: Timestamp) {
        self.end_warm_up(Some(now));
        match &mut self.warm_up {
            Some((warm_up, _)) => warm_up.push(observation, now),
            None => self.stream.push(observation, now),
        }
    }

    /// Closes the windows that are over. Call it when no reading is waiting.
    pub fn tick(&mut self, now: Timestamp) {
        self.end_warm_up(Some(now));
        self.stream.tick(now);
    }

    /// Closes every window, at the end of the input. The speeds that were chosen join the warnings.
    pub fn finish(&mut self) -> Vec<TrackedFix> {
        self.end_warm_up(None);
        self.stream.finish();
        let fixes = self.take_fixes();
        self.warnings
            .extend(std::mem::take(&mut self.speeds).note().filter(|_| self.options.speed_m_per_s.is_none()));
        fixes
    }

    /// Tracks the windows that have closed since the last call. They are kept until then, so call it often.
    pub fn take_fixes(&mut self) -> Vec<TrackedFix> {
        self.stream.take_closed().into_iter().map(|fix| self.track(fix)).collect()
    }

    /// What was chosen, assumed or left out since the last call, with one warning for each reason.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings).into_iter().chain(self.stream.take_warnings()).collect()
    }

    /// How many packets in all came after their window had closed.
    pub fn late_packets(&self) -> usize {
        self.stream.late()
    }

    /// The device's format that the lines were recognised as, if any.
    pub fn format(&self) -> Option<&'static str> {
        self.stream.format()
    }

    /// Writes the line that names the columns of [`write_csv`](Self::write_csv).
    pub fn write_csv_header(&self, out: &mut dyn Write) -> io::Result<()> {
        Format::Csv.sink(Columns::of_stream(&self.anchors.site), out).start()
    }

    /// Writes a row for each fix, as [`Survey::write`] would.
    pub fn write_csv(&self, fixes: &[TrackedFix], out: &mut dyn Write) -> io::Result<()> {
        self.write(Format::Csv, fixes, out)
    }

    /// The same as JSON lines, which need no header.
    pub fn write_json_lines(&self, fixes: &[TrackedFix], out: &mut dyn Write) -> io::Result<()> {
        self.write(Format::JsonLines, fixes, out)
    }

    fn write(&self, format: Format, fixes: &[TrackedFix], out: &mut dyn Write) -> io::Result<()> {
        let mut sink = format.sink(Columns::of_stream(&self.anchors.site), out);
        fixes.iter().try_for_each(|TrackedFix { id, tag, time, row, time_text }| {
            let (tag, time, time_text) = (tag.as_deref().unwrap_or_default(), Some(*time), time_text.into());
            sink.record(Record { id, tag, time, time_text, ..Record::from(*row) })
        })
    }

    /// Ends it if it is over, or if there is no more time.
    fn end_warm_up(&mut self, now: Option<Timestamp>) {
        let is_over = |(warm_up, _): &mut (WarmUp, _)| now.is_none_or(|now| warm_up.is_over(now));
        let Some((mut warm_up, anchors)) = self.warm_up.take_if(is_over) else { return };
        if let Some(seconds) = warm_up.window_s() {
            let StreamOptions { read, columns, name, wait_s, .. } = &mut self.options;
            read.grouping = Grouping::Window(seconds);
            // These options have made a stream before, so they will again.
            if let Ok(stream) = Stream::new(name, anchors, read, columns, *wait_s) {
                self.stream = stream;
                self.warnings.push(Diagnostic::of(TrackProblem::ChosenWindow(seconds)));
            }
        }
        warm_up.replay(&mut self.stream);
    }

    fn track(&mut self, ClosedFix { id, tag, time, time_text, readings }: ClosedFix) -> TrackedFix {
        let [recent, earlier] = &mut self.tags;
        let known = recent.remove(&tag).or_else(|| earlier.remove(&tag));
        let mut state =
            known.unwrap_or_else(|| Box::new(CausalTrack::new(&self.radio, &self.settings, tag.as_deref())));
        let (row, speed) = state.advance(&self.radio, self.options.speed_m_per_s, Some(time), &readings);
        if recent.len() >= TAGS_PER_GENERATION {
            *earlier = std::mem::take(recent);
        }
        recent.insert(tag.clone(), state);
        self.speeds.extend(speed);
        TrackedFix { id, tag, time, row, time_text }
    }
}

/// With the warnings about how the model meets the anchors.
fn radio_for(
    anchors: &Survey,
    model: &Model,
    settings: &Settings,
) -> Result<(Radio, Vec<Diagnostic>), SurveyError> {
    let radio = Radio::new(&anchors.site, &model.clone().with_settings(settings)?);
    let warnings =
        checks::unused_map(&radio).into_iter().chain(checks::assumptions(anchors, &radio)).collect();
    Ok((radio, warnings))
}
