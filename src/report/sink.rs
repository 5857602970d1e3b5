//! Where records go.

use super::record::{Columns, Record};
use std::io::{Result, Write};

pub(crate) trait Sink<'a> {
    /// Writes what comes before the first record.
    fn start(&mut self) -> Result<()> {
        Ok(())
    }

    fn record(&mut self, record: Record<'a>) -> Result<()>;

    fn finish(&mut self) -> Result<()> {
        Ok(())
    }
}

/// For a format that joins each tag's records into a line, and so needs them all first.
pub(super) struct Gathering<'a, 'o> {
    pub columns: Columns<'a>,
    pub out: &'o mut dyn Write,
    pub records: Vec<Record<'a>>,
    pub write_all: fn(Columns, &[Record], &mut dyn Write) -> Result<()>,
}

impl<'a> Sink<'a> for Gathering<'a, '_> {
    fn record(&mut self, record: Record<'a>) -> Result<()> {
        self.records.push(record);
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        (self.write_all)(self.columns, &self.records, self.out)
    }
}
