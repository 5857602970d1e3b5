//! JSON that a person can read, and in which a radio map stays small.

use serde_json::ser::{Formatter, Serializer};
use std::io::{Result, Write};

/// Objects that lie deeper than this, and all lists, stay on one line.
const MAX_BROKEN_DEPTH: usize = 3;

pub(super) fn to_string(value: &impl serde::Serialize) -> String {
    let mut bytes = Vec::new();
    // Writing to memory cannot fail, and every key is text.
    let _ = value.serialize(&mut Serializer::with_formatter(&mut bytes, Layout { depth: 0 }));
    String::from_utf8_lossy(&bytes).into_owned() + "\n"
}

struct Layout {
    depth: usize,
}

impl Layout {
    fn gap<W: Write + ?Sized>(&self, out: &mut W, indent: usize) -> Result<()> {
        if self.depth > MAX_BROKEN_DEPTH {
            write!(out, " ")
        } else {
            write!(out, "\n{}", "  ".repeat(indent))
        }
    }
}

impl Formatter for Layout {
    fn write_f32<W: Write + ?Sized>(&mut self, out: &mut W, value: f32) -> Result<()> {
        write!(out, "{value}")
    }

    fn write_f64<W: Write + ?Sized>(&mut self, out: &mut W, value: f64) -> Result<()> {
        write!(out, "{value}")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        self.depth += 1;
        write!(out, "{{")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, is_first: bool) -> Result<()> {
        write!(out, "{}", if is_first { "" } else { "," })?;
        self.gap(out, self.depth)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        write!(out, ": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        self.gap(out, self.depth - 1)?;
        self.depth -= 1;
        write!(out, "}}")
    }
}
