//! The first moments of a stream, which are held back until they have shown what window to use.

use crate::diagnostic::Outcome;
use crate::log::{ClosedFix, Grouping, Stream, SurveyBuilder};
use crate::log::{Observation, Position, Timestamp};
use crate::model::limits::MIN_ANCHORS;

/// It ends after so long on the caller's clock, or once it holds so much.
const SECONDS: f64 = 5.0;
const MAX_BYTES: usize = 4_000_000;
/// For a stream whose first moments show nothing.
const DEFAULT_WINDOW_S: f64 = 1.0;

enum Held {
    Line(Vec<u8>),
    /// With its tag and its anchor, which it cannot borrow.
    Observation(Option<String>, String, Box<Observation<'static>>),
}

pub(super) struct WarmUp {
    /// It has no window, and closes nothing.
    trial: Stream,
    held: Vec<(Held, Timestamp)>,
    bytes: usize,
}

impl WarmUp {
    pub fn new(trial: Stream) -> Self {
        Self { trial, held: Vec::new(), bytes: 0 }
    }

    pub fn push_line(&mut self, line: &[u8], now: Timestamp) -> Outcome<()> {
        self.hold(Held::Line(line.to_vec()), line.len(), now);
        self.trial.push_line(line, now)
    }

    pub fn push(&mut self, observation: &Observation, now: Timestamp) {
        let Observation { tag, anchor, time, rssi, snr, .. } = *observation;
        let numbers = Box::new(Observation { time, rssi, snr, ..Observation::default() });
        let bytes = size_of::<Observation>() + anchor.len() + tag.map_or(0, str::len);
        self.hold(Held::Observation(tag.map(str::to_owned), anchor.to_owned(), numbers), bytes, now);
        self.trial.push(observation, now);
    }

    fn hold(&mut self, held: Held, bytes: usize, now: Timestamp) {
        self.bytes += bytes + size_of::<Held>();
        self.held.push((held, now));
    }

    pub fn is_over(&self, now: Timestamp) -> bool {
        self.bytes > MAX_BYTES
            || self.held.first().is_some_and(|first| now.seconds() > first.1.seconds() + SECONDS)
    }

    /// The window that a file of these lines would get. There is none if their own times make good fixes.
    pub fn window_s(&mut self) -> Option<f64> {
        self.trial.finish();
        let fixes = self.trial.take_closed();
        let enough = fixes.iter().filter(|fix| fix.readings.len() >= MIN_ANCHORS).count();
        // Lines that came together had no time of their own, and the next ones need not come together.
        let is_arrival =
            |fix: &ClosedFix| self.held.iter().any(|held| held.1.micros() / 1000 == fix.time.micros() / 1000);
        let are_times_enough = 2 * enough > fixes.len() && !fixes.first().is_some_and(is_arrival);
        self.chosen(&fixes).ok().flatten().or((!are_times_enough).then_some(DEFAULT_WINDOW_S))
    }

    fn chosen(&self, fixes: &[ClosedFix]) -> Outcome<Option<f64>> {
        let (anchors, mut builder) = (self.trial.site(), SurveyBuilder::new());
        for fix in fixes {
            for reading in &fix.readings {
                let station = &anchors.stations[reading.station as usize];
                let at = station.position.unwrap_or_default();
                let observation = Observation::new(anchors.anchor_names.get(station.anchor), reading.rssi);
                let observation = observation.at_time(fix.time).heard_at(Position::metres(at.x, at.y));
                builder.observe(Observation { tag: fix.tag.as_deref(), ..observation })?;
            }
        }
        Ok(builder.build(Grouping::ChosenWindow)?.window_s())
    }

    /// Passes on all that was held.
    pub fn replay(self, stream: &mut Stream) {
        for (held, now) in self.held {
            match held {
                // A bad line was reported when it came.
                Held::Line(line) => drop(stream.push_line(&line, now)),
                Held::Observation(tag, anchor, numbers) => {
                    stream.push(&Observation { tag: tag.as_deref(), anchor: &anchor, ..*numbers }, now);
                }
            }
        }
    }
}
