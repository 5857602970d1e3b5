//! JSON lines: one object for each fix.

use super::record::{Cells, Columns, Record, Value};
use super::sink::Sink;
use std::io::{Result, Write};

pub(super) struct JsonLines<'a, 'o> {
    pub columns: Columns<'a>,
    pub out: &'o mut dyn Write,
}

impl<'a> Sink<'a> for JsonLines<'a, '_> {
    fn record(&mut self, record: Record<'a>) -> Result<()> {
        write_object(self.columns.cells(&record), self.out)?;
        writeln!(self.out)
    }
}

pub(super) fn write_object(cells: Cells, out: &mut dyn Write) -> Result<()> {
    for (index, (name, value)) in cells.into_iter().enumerate() {
        write!(out, r#"{}"{name}": "#, if index == 0 { "{" } else { ", " })?;
        match value {
            Value::Text(text) => write!(out, "{}", serde_json::Value::from(text)),
            Value::Number(Some(number), decimals) => write!(out, "{number:.decimals$}"),
            Value::Number(None, _) => write!(out, "null"),
        }?;
    }
    write!(out, "}}")
}
