//! What the user is told: refusals, warnings, and counts of what was left out.
//!
//! Each part of the crate has its own enum of what can go wrong, which implements [`Problem`]. The
//! sentence is made last, when a problem becomes a [`Diagnostic`].

use std::fmt;

/// Why a survey or a model cannot be used. Its text names the cause and, where there is one, the
/// file, row and column.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", .0.text)]
pub struct SurveyError(pub(crate) Box<Diagnostic>);

pub(crate) type Outcome<T> = Result<T, SurveyError>;

/// Reports a share of the work, from 0 to 1, as done.
pub(crate) type Progress<'a> = &'a dyn Fn(f64);

/// One thing that can go wrong, with its facts. `Display` gives the sentence.
pub(crate) trait Problem: fmt::Display {
    /// Its name in kebab-case, which `strum::IntoStaticStr` derives.
    fn kind(&self) -> &'static str;

    fn origin(&self) -> Option<Origin> {
        None
    }

    fn remedy(&self) -> Option<Remedy> {
        None
    }

    /// The problem as it is at one spot of a file, which starts the sentence.
    fn at(self, spot: Spot) -> Diagnostic
    where
        Self: Sized,
    {
        let rest = self.to_string();
        let text = format!("{spot}{}{rest}", if rest.starts_with(':') { "" } else { " " });
        Diagnostic { kind: self.kind(), origin: Some(spot.origin), remedy: self.remedy(), text }
    }
}

/// An [`Origin`], and the words for it, such as `log.csv, row 2, column 3 "rssi": "NA"`.
#[derive(Clone, Debug)]
pub(crate) struct Spot {
    origin: Origin,
    words: String,
}

impl Spot {
    pub fn file(file: &str) -> Self {
        Self { origin: Origin { file: file.to_owned(), row: None, column: None }, words: file.to_owned() }
    }

    pub fn row(file: &str, row: usize) -> Self {
        let origin = Origin { file: file.to_owned(), row: Some(row), column: None };
        Self { origin, words: format!("{file}, row {row}") }
    }

    /// Two rows, with "and" or "to" between them.
    pub fn rows(file: &str, first: usize, link: &str, last: usize) -> Self {
        Self { words: format!("{file}, rows {first} {link} {last}"), ..Self::row(file, first) }
    }

    /// `index` counts from 0.
    pub fn in_column(mut self, index: usize, name: &str) -> Self {
        self.origin.column = Some(index + 1);
        self.and(format_args!(", column {} {}", index + 1, Quoted(name)))
    }

    /// Two columns that belong together, of which the first has this index.
    pub fn in_columns(mut self, index: usize, [first, second]: [&str; 2]) -> Self {
        self.origin.column = Some(index + 1);
        self.and(format_args!(", columns {} and {}", Quoted(first), Quoted(second)))
    }

    pub fn holding(self, content: impl fmt::Display) -> Self {
        self.and(format_args!(": {content}"))
    }

    pub fn and(self, words: impl fmt::Display) -> Self {
        Self { words: format!("{}{words}", self.words), ..self }
    }

    pub fn origin(&self) -> Origin {
        self.origin.clone()
    }
}

impl fmt::Display for Spot {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.words)
    }
}

/// An error or a warning. `Display` gives it as a sentence for the user.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    kind: &'static str,
    origin: Option<Origin>,
    pub(crate) remedy: Option<Remedy>,
    pub(crate) text: String,
}

/// Where in which file something is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Origin {
    /// The name that the file was given.
    pub file: String,
    /// From 1, as an editor or a spreadsheet counts.
    pub row: Option<usize>,
    /// From 1.
    pub column: Option<usize>,
}

/// The setting that answers a diagnostic. The command line names its flag, and the page its control.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Remedy {
    /// Give a column another role.
    Columns,
    /// Say whether x and y are metres or degrees.
    Units,
    /// Say that this RSSI means not heard.
    NotHeard(f64),
    /// Set the time window.
    Window,
    /// Say that positive RSSI rises with the signal.
    KeepPositive,
    /// Give the node's height.
    NodeZ,
    /// Give the error of the anchors' positions.
    SigmaA,
    /// Widen the posterior's box.
    Padding,
    /// Fix a tag's power, or switch its estimate off.
    TagPower,
    /// Switch the correction of the anchors' gains off.
    Drift,
    /// Give the tags' speed.
    Speed,
    /// Take the log as a walk, and find its transmitters.
    Find,
    /// Set the time window to this many seconds.
    WindowOf(f64),
    /// Give the zone of times that have none.
    Zone,
    /// Say whether a date starts with the day, the month or the year.
    DateOrder,
    /// Keep only the rows with some value in a column.
    Filter,
}

impl Diagnostic {
    /// A name for this kind of problem, such as `weak-tag`, for programs to match on.
    pub fn kind(&self) -> &'static str {
        self.kind
    }

    /// Where the problem is, or where it first occurs.
    pub fn origin(&self) -> Option<&Origin> {
        self.origin.as_ref()
    }

    /// The setting that answers it, if one does.
    pub fn remedy(&self) -> Option<Remedy> {
        self.remedy
    }

    pub(crate) fn of(problem: impl Problem) -> Self {
        let (origin, remedy) = (problem.origin(), problem.remedy());
        Self { kind: problem.kind(), origin, remedy, text: problem.to_string() }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.text)
    }
}

impl SurveyError {
    /// The kind of the error, its place in a file and its remedy.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.0
    }
}

impl From<Diagnostic> for SurveyError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(Box::new(diagnostic))
    }
}

impl<P: Problem> From<P> for SurveyError {
    fn from(problem: P) -> Self {
        Self(Box::new(Diagnostic::of(problem)))
    }
}

impl Remedy {
    /// What to do on the command line.
    pub fn advice(self) -> String {
        match self {
            Self::Columns => "--show-columns lists how columns are read, and --column NAME=ROLE changes it",
            Self::Units => "Say which with --units degrees (x is the longitude) or --units metres",
            Self::NotHeard(value) => return format!("If so, pass --not-heard {value}"),
            Self::Window => "Set it with --window SECONDS",
            Self::KeepPositive => "If a larger value is a stronger signal, pass --keep-positive",
            Self::NodeZ => "Give it with --node-z",
            Self::SigmaA => "Give their error with --sigma-a",
            Self::Padding => "Widen it with --padding",
            Self::TagPower => "To set it yourself, pass --tag-power [TAG=]DB or --tag-power off",
            Self::Drift => "Calibrate again when you can. --no-drift uses the model as it is",
            Self::Speed => "Set it with --speed M_PER_S",
            Self::Find => "Use rssi-locate find",
            Self::WindowOf(seconds) => return format!("Set it with --window {seconds}"),
            Self::Zone => {
                "Give the zone of local times with --zone, such as --zone Europe/Berlin or --zone +02:00"
            }
            Self::DateOrder => "Say which with --dates day-first, month-first or year-first",
            Self::Filter => "Keep rows with --where COLUMN=VALUE",
        }
        .to_owned()
    }

    /// The name of the page's control.
    #[cfg(all(feature = "web", target_arch = "wasm32"))]
    pub(crate) fn control(self) -> &'static str {
        match self {
            Self::Columns => "columns",
            Self::Units => "units",
            Self::NotHeard(_) => "notHeard",
            Self::Window | Self::WindowOf(_) => "window",
            Self::Zone => "zone",
            Self::DateOrder => "dates",
            Self::Filter => "filters",
            Self::KeepPositive => "keepPositive",
            Self::NodeZ => "nodeZ",
            Self::SigmaA => "sigmaA",
            Self::Padding => "padding",
            Self::TagPower => "tagPower",
            Self::Drift => "drift",
            Self::Speed => "speed",
            Self::Find => "task",
        }
    }
}

impl From<String> for SurveyError {
    fn from(text: String) -> Self {
        Self(Box::new(Diagnostic { kind: "other", origin: None, remedy: None, text }))
    }
}

/// A user's text inside a message: quoted, short, and unable to steer a terminal.
pub(crate) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        const MAX_CHARS: usize = 48;
        let shown: String = self.0.chars().take(MAX_CHARS).map(printable).collect();
        write!(out, "\"{shown}{}\"", if self.0.chars().nth(MAX_CHARS).is_some() { "…" } else { "" })
    }
}

pub(crate) fn printable(character: char) -> char {
    if character.is_control() { '\u{fffd}' } else { character }
}

/// A number of things, such as "1 fix" or "2 fixes".
pub(crate) struct Count(pub usize, pub &'static str);

impl fmt::Display for Count {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self(count, noun) = *self;
        let plural = if noun.ends_with('x') { "es" } else { "s" };
        write!(out, "{count} {noun}{}", if count == 1 { "" } else { plural })
    }
}
