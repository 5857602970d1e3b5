//! What the user is told: refusals, warnings, and counts of what was left out.

use std::fmt;

/// Why a survey or a model cannot be used. Its text names the cause and, where there is one, the
/// file, row and column.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", .0.text)]
pub struct SurveyError(pub(crate) Note);

pub(crate) type Outcome<T> = Result<T, SurveyError>;

/// Reports a share of the work, from 0 to 1, as done.
pub(crate) type Progress<'a> = &'a dyn Fn(f64);

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Note {
    pub text: String,
    pub remedy: Option<Remedy>,
}

/// The setting that answers a note. The command line names its flag, and the page its control.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Remedy {
    Columns,
    Units,
    NotHeard(f64),
    Window,
    KeepPositive,
    NodeZ,
    SigmaA,
    Padding,
}

impl Note {
    pub fn new(text: String) -> Self {
        Self { text, remedy: None }
    }
}

impl Remedy {
    pub fn note(self, text: String) -> Note {
        Note { text, remedy: Some(self) }
    }

    pub fn error(self, text: String) -> SurveyError {
        SurveyError(self.note(text))
    }
}

impl From<String> for SurveyError {
    fn from(text: String) -> Self {
        Self(Note::new(text))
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

/// Counts what is left out of one table by its reason, and keeps the first case of each.
#[derive(Default)]
pub(crate) struct Omissions(Vec<(&'static str, &'static str, usize, String)>);

impl Omissions {
    pub fn add(&mut self, noun: &'static str, reason: &'static str, place: &dyn Fn() -> String) {
        match self.0.iter_mut().find(|entry| entry.1 == reason) {
            Some(entry) => entry.2 += 1,
            None => self.0.push((noun, reason, 1, place())),
        }
    }

    pub fn report(self, notes: &mut Vec<Note>) {
        for (noun, reason, count, place) in self.0 {
            let first = if count == 1 { "It is" } else { "The first is" };
            notes.push(Note::new(format!("left out {}: {reason}. {first} at {place}", Count(count, noun))));
        }
    }
}
