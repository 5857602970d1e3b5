//! Finding the messages in a text one at a time, so that a broken one costs only itself.

use crate::input::InputProblem;
use crate::input::message::{Message, has_level, is_level_topic};
use crate::input::table::is_level;
use serde_json::{Deserializer, Value};

/// serde_json's limit, which GPX shares.
pub(crate) const MAX_DEPTH: usize = 127;
/// A parsed message takes many times the room of its text.
const MAX_MESSAGE_BYTES: usize = 16_000_000;
const MAX_PEEKED_BYTES: usize = 4000;
const MAX_PREFIX_BYTES: usize = 1000;

pub(crate) enum Found {
    Message(Message),
    /// A topic whose payload is not an object.
    Other,
    Broken(String),
    OverLimit(InputProblem),
}

/// Yields what it finds, with the line on which that starts.
pub(crate) struct Messages<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
    /// The offset of the end of this line. An array may have millions of messages on one.
    line_end: usize,
}

impl<'a> Messages<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1, line_end: 0 }
    }

    fn advance(&mut self, length: usize) {
        self.line +=
            self.text.as_bytes()[self.offset..][..length].iter().filter(|&&byte| byte == b'\n').count();
        self.offset += length;
        if self.line_end <= self.offset {
            self.line_end =
                self.text[self.offset..].find('\n').map_or(self.text.len(), |end| self.offset + end);
        }
    }

    fn skip_line(&mut self) {
        self.advance(self.line_end - self.offset);
    }

    /// How far the next line is indented, and its first character after that.
    fn next_line(&self) -> Option<(usize, char)> {
        let line = self.text.get(self.line_end + 1..)?;
        line.char_indices().take(MAX_PREFIX_BYTES).find(|(_, character)| !matches!(character, ' ' | '\t'))
    }

    fn object(&mut self, time: Option<&'a str>, topic: &'a str) -> Found {
        let before = &self.text[..self.offset];
        let indent = before.len() - before.trim_end_matches([' ', '\t']).len();
        let indent = if before[..before.len() - indent].ends_with('\n') { indent } else { 0 };
        // An object goes on past its line only if the next line can be a part of it.
        let goes_on = self
            .next_line()
            .is_some_and(|(depth, first)| depth > indent || matches!(first, '"' | '}' | '\r' | '\n'));
        // A collection of GeoJSON may have each feature at the start of a line.
        let start = &self.text[self.offset..self.line_end];
        let goes_on = goes_on || start[..start.floor_char_boundary(100)].contains("\"FeatureCollection\"");
        let rest = &self.text[self.offset..if goes_on { self.text.len() } else { self.line_end }];
        let allowed = &rest[..rest.floor_char_boundary(MAX_MESSAGE_BYTES)];
        let mut values = Deserializer::from_str(allowed).into_iter::<Value>();
        let error = match values.next() {
            Some(Ok(body)) => {
                self.advance(values.byte_offset());
                return Found::Message(Message::new(time, topic, body));
            }
            Some(Err(error)) => error,
            None => return Found::Other,
        };
        let lines_read = allowed.split_inclusive('\n').take(error.line().saturating_sub(1));
        self.advance(lines_read.map(str::len).sum());
        self.skip_line();
        // The rest of an indented object is not a list of messages.
        while goes_on && self.next_line().is_some_and(|(depth, first)| depth > indent || first == '}') {
            self.advance(1);
            self.skip_line();
        }
        let cause = error.to_string();
        match cause.split(" at line ").next().unwrap_or_default() {
            "recursion limit exceeded" => Found::OverLimit(InputProblem::TooDeep(MAX_DEPTH)),
            _ if error.is_eof() && allowed.len() < rest.len() => {
                Found::OverLimit(InputProblem::TooLong(MAX_MESSAGE_BYTES))
            }
            cause => Found::Broken(cause.to_owned()),
        }
    }
}

impl<'a> Iterator for Messages<'a> {
    type Item = (usize, Found);

    fn next(&mut self) -> Option<Self::Item> {
        let rest = &self.text[self.offset..];
        let mut start =
            rest.find(|c: char| !c.is_whitespace() && !matches!(c, ',' | '[' | ']' | '\u{1e}' | '\u{feff}'))?;
        // An array is a list of messages, unless its first element is about all the others.
        start = rest[..start].rfind('[').filter(|_| is_heading(&rest[start..])).unwrap_or(start);
        self.advance(start);
        let (line, text) = (self.line, &self.text[self.offset..self.line_end]);
        let found = if text.starts_with(['{', '[']) {
            self.object(None, "")
        } else if let Some(Prefix { time, topic, length }) = split_prefix(text) {
            self.advance(length);
            self.object(time, topic)
        } else {
            self.skip_line();
            let has_topic = text.split(' ').take(3).any(|word| word.contains('/') && !word.contains('"'));
            if has_topic {
                Found::Other
            } else {
                Found::Broken("a message must be an object, in braces".to_owned())
            }
        };
        Some((line, found))
    }
}

/// Whether a text starts with an id or a flat object that has no level, and goes on to one that has.
fn is_heading(text: &str) -> bool {
    let first_of = |text: &str| {
        let mut values =
            Deserializer::from_str(&text[..text.floor_char_boundary(MAX_PEEKED_BYTES)]).into_iter::<Value>();
        Some((values.next()?.ok()?, values.byte_offset()))
    };
    let Some((first, length)) = first_of(text) else { return false };
    let is_flat = first.as_object().is_some_and(|fields| !fields.values().any(Value::is_object));
    let second = text[length..].trim_start().strip_prefix(',').and_then(first_of);
    (is_flat || first.is_string())
        && !has_level(&first)
        && second.is_some_and(|(second, _)| has_level(&second))
}

/// What stands before the object on a line.
pub(super) struct Prefix<'a> {
    time: Option<&'a str>,
    topic: &'a str,
    length: usize,
}

/// The prefix of a line such as `2024-01-31T13:05:00Z some/topic {"a": 1}`. It may lack the time or the topic.
pub(super) fn split_prefix(line: &str) -> Option<Prefix<'_>> {
    let length = match line.find('{') {
        Some(brace) => line[..brace].trim_end().strip_suffix('[').map_or(brace, str::len),
        // A topic such as ble/hall/keys/rssi has only a number.
        None => {
            line.trim_end()
                .rfind(' ')
                .filter(|&gap| is_level_topic(&line[..gap]) && is_level(line[gap..].trim()))?
                + 1
        }
    };
    let gap = line[..length]
        .chars()
        .next_back()
        .filter(|gap| length <= MAX_PREFIX_BYTES && " \t|,;".contains(*gap))?;
    if !gap.is_whitespace() {
        let (time, topic) = line[..length - 1].split_once(gap).unwrap_or(("", &line[..length - 1]));
        let time = Some(time).filter(|time| !time.is_empty());
        return (topic.contains('/') && !topic.contains([gap, '"'])).then_some(Prefix {
            time,
            topic,
            length,
        });
    }
    let prefix = line[..length].trim();
    if prefix.contains([',', ';', '"']) || line[..length].trim_end().matches('\t').count() > 1 {
        return None;
    }
    // A topic may have spaces, so the time is as many of the first words as look like one.
    let is_of_time = |word: &&str| {
        let word = word.trim_start_matches('[');
        word.starts_with(|c: char| c.is_ascii_digit())
            && !word.contains(|c: char| c.is_alphabetic() && !"TZ".contains(c))
    };
    let time_length: usize = prefix.split_inclusive([' ', '\t']).take_while(is_of_time).map(str::len).sum();
    let (time, topic) = prefix.split_at(time_length);
    let time = Some(time.trim_matches([' ', '\t', '[', ']'])).filter(|time| !time.is_empty());
    // A format such as '%I : %t : %p' sets the topic off with marks.
    let topic = [":", "|", "->", "-", "=>"].iter().fold(topic.trim(), |topic, mark| {
        let topic =
            topic.strip_prefix(mark).filter(|rest| rest.is_empty() || rest.starts_with(' ')).unwrap_or(topic);
        topic.strip_suffix(mark).filter(|rest| rest.ends_with(' ') || *mark == ":").unwrap_or(topic).trim()
    });
    (topic.contains('/') || (topic.is_empty() && time.is_some())).then_some(Prefix { time, topic, length })
}
