//! A stream's fixes as CSV. Each is written as a survey of one fix, so that its columns are those of a file.

use super::{TrackedFix, Tracker};
use crate::infer::{Located, Location, Task};
use crate::log::{Fix, Timestamp};
use crate::report::Format;
use std::io::{self, Write};

const HEADER: usize = 0;
const ROW: usize = 1;

impl Tracker {
    /// Writes the line that names the columns of [`write_csv`](Self::write_csv).
    pub fn write_csv_header(&self, out: &mut dyn Write) -> io::Result<()> {
        let (id, time_text, row) = (String::new(), String::new(), Location::new(None, 0).into());
        self.write_part(
            HEADER,
            &[TrackedFix { id, tag: None, time: Timestamp::elapsed(0.0), row, time_text }],
            out,
        )
    }

    /// Writes a row for each fix, as [`Survey::write`](crate::survey::Survey::write) would.
    pub fn write_csv(&self, fixes: &[TrackedFix], out: &mut dyn Write) -> io::Result<()> {
        if fixes.is_empty() { Ok(()) } else { self.write_part(ROW, fixes, out) }
    }

    fn write_part(&self, part: usize, fixes: &[TrackedFix], out: &mut dyn Write) -> io::Result<()> {
        let (mut survey, mut text) = (self.anchors().clone(), Vec::new());
        for TrackedFix { id, tag, time, row, time_text } in fixes {
            (survey.fix_names, survey.tags, survey.is_log) = (Default::default(), Default::default(), true);
            survey.fix_names.intern(id);
            // Any line may name a tag, so the column is always there.
            let index = survey.tags.intern(tag.as_deref().unwrap_or_default());
            let has_written_time = *time_text != time.to_string();
            let tag = tag.as_ref().map(|_| index);
            survey.fixes = vec![Fix { tag, time: Some(*time), has_written_time, ..Fix::default() }];
            let (warnings, model, area, corrections) = Default::default();
            let located = Located { rows: vec![*row], task: Task::Track, warnings, model, area, corrections };
            text.clear();
            survey.write(&located, Format::Csv, &mut text)?;
            let (header, row) =
                text.split_at(text.iter().position(|&byte| byte == b'\n').map_or(0, |end| end + 1));
            out.write_all([header, row][part])?;
        }
        Ok(())
    }
}
