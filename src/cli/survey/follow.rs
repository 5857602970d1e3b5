//! `track --follow`: lines in as they arrive, and each fix out when its window closes.

use super::Failure;
use super::report::explain;
use rssi_locate::survey::{Diagnostic, Format, SurveyError, Timestamp, TrackedFix, Tracker};
use std::io::{self, BufWriter, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::{Duration, Instant, SystemTime};

/// How often a quiet input is checked for windows that are over.
const TICK: Duration = Duration::from_millis(50);
const CHUNK_BYTES: usize = 16_384;
const CHUNKS_AHEAD: usize = 16;
/// So many bad lines are each reported. Later ones are summed up.
const BAD_LINES_SHOWN: usize = 10;
/// While there is something to report, the time between reports doubles from the first to the second.
const REPORT_INTERVALS: [Duration; 2] = [Duration::from_millis(500), Duration::from_secs(600)];

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Some bytes, and when they came.
type Chunk = io::Result<(Vec<u8>, Timestamp)>;

struct Follower<W> {
    tracker: Tracker,
    format: Format,
    out: W,
    /// The start of a line whose end has not come.
    line: Vec<u8>,
    fixes: usize,
    bad_lines: usize,
    unreported: Option<SurveyError>,
    has_named_format: bool,
    reported: Instant,
    report_interval: Duration,
}

pub fn follow(tracker: Tracker, format: Format, source: Box<dyn Read + Send>) -> Result<(), Failure> {
    ctrlc::set_handler(|| IS_INTERRUPTED.store(true, Relaxed))?;
    let mut follower = Follower {
        tracker,
        format,
        out: BufWriter::new(io::stdout().lock()),
        line: Vec::new(),
        fixes: 0,
        bad_lines: 0,
        unreported: None,
        has_named_format: false,
        reported: Instant::now(),
        report_interval: REPORT_INTERVALS[0],
    };
    let outcome = follower.run(&read_in_background(source));
    follower.report();
    let (fixes, bad, late) = (follower.fixes, follower.bad_lines, follower.tracker.late_packets());
    say(format!("Fixes tracked: {fixes}. Bad lines: {bad}. Late packets: {late}."));
    Ok(outcome?)
}

/// A read waits for as long as the input is quiet, so it has a thread of its own.
fn read_in_background(mut source: Box<dyn Read + Send>) -> Receiver<Chunk> {
    let (sender, receiver) = sync_channel(CHUNKS_AHEAD);
    std::thread::spawn(move || {
        let mut buffer = [0; CHUNK_BYTES];
        loop {
            let chunk = match source.read(&mut buffer) {
                Ok(0) => return,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                read => read.map(|length| (buffer[..length].to_vec(), now())),
            };
            if sender.send(chunk).is_err() {
                return;
            }
        }
    });
    receiver
}

impl<W: Write> Follower<W> {
    fn run(&mut self, chunks: &Receiver<Chunk>) -> io::Result<()> {
        if self.format == Format::Csv {
            self.tracker.write_csv_header(&mut self.out)?;
        }
        self.out.flush()?;
        let mut ticked = Instant::now();
        while !IS_INTERRUPTED.load(Relaxed) {
            // Lines that are waiting may belong to an open window, however late it is by the clock.
            let next = chunks.try_recv().or_else(|_| {
                if ticked.elapsed() >= TICK {
                    self.tracker.tick(now());
                    ticked = Instant::now();
                }
                chunks.recv_timeout(TICK)
            });
            match next {
                Ok(chunk) => chunk.map(|(bytes, time)| self.read(&bytes, time))?,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    self.read(b"\n", now());
                    break;
                }
            }
            let fixes = self.tracker.take_fixes();
            self.write(&fixes)?;
            if self.reported.elapsed() >= self.report_interval {
                self.report();
            }
        }
        let fixes = self.tracker.finish();
        self.write(&fixes)
    }

    fn read(&mut self, bytes: &[u8], time: Timestamp) {
        for part in bytes.split_inclusive(|&byte| byte == b'\n') {
            let (text, is_whole) = part.strip_suffix(b"\n").map_or((part, false), |text| (text, true));
            let room = Tracker::MAX_LINE_BYTES + 1 - self.line.len();
            self.line.extend(&text[..text.len().min(room)]);
            if is_whole {
                if let Err(error) = self.tracker.push_line(&self.line, time) {
                    self.note_bad_line(error);
                }
                self.line.clear();
            }
        }
    }

    fn note_bad_line(&mut self, error: SurveyError) {
        self.bad_lines += 1;
        if self.bad_lines <= BAD_LINES_SHOWN {
            say(format!("warning: {}", explain(error)));
        } else {
            self.unreported = Some(error);
        }
    }

    fn write(&mut self, fixes: &[TrackedFix]) -> io::Result<()> {
        self.fixes += fixes.len();
        let write = if self.format == Format::Csv { Tracker::write_csv } else { Tracker::write_json_lines };
        write(&self.tracker, fixes, &mut self.out)?;
        self.out.flush()
    }

    fn report(&mut self) {
        if let Some(format) = self.tracker.format().filter(|_| !self.has_named_format) {
            say(format!("Recognised the lines as {format}."));
            self.has_named_format = true;
        }
        let mut messages: Vec<String> = self.tracker.take_warnings().into_iter().map(message).collect();
        let latest = |error| format!("warning: {} bad lines so far. The latest: {error}", self.bad_lines);
        messages.extend(self.unreported.take().map(latest));
        let [shortest, longest] = REPORT_INTERVALS;
        self.report_interval =
            if messages.is_empty() { shortest } else { longest.min(2 * self.report_interval) };
        self.reported = Instant::now();
        messages.into_iter().for_each(say);
    }
}

/// A choice that the tracker made as a plain sentence, and anything else as a warning.
pub fn message(note: Diagnostic) -> String {
    match note.kind().strip_prefix("chosen-") {
        Some(flag) => format!("Tracking: {note}. --{flag} sets another."),
        None => format!("warning: {}", explain(note.into())),
    }
}

/// Unlike `eprintln`, it goes on when nobody is listening.
fn say(message: String) {
    let _ = writeln!(io::stderr(), "{message}");
}

fn now() -> Timestamp {
    Timestamp::utc(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64())
}
