//! Truth with start and stop times, which makes one fix of each interval in a log.

use super::{Keys, MAX_FIXES, check_limit};
use crate::diagnostic::{Diagnostic, Outcome};
use crate::survey::data::names::Names;
use crate::survey::table::time::spell;
use crate::survey::table::{Role, Rows, Table};

pub(super) struct Spans {
    /// The tags, if both the truth and the log name them.
    tags: Option<Names>,
    /// In order of tag, and then of start.
    list: Vec<Span>,
    /// The row and the start of each, in the order of the table.
    starts: Vec<(usize, f64)>,
}

#[derive(Clone, Copy)]
struct Span {
    tag: usize,
    start: f64,
    stop: f64,
    line: usize,
}

impl Spans {
    /// The truth's intervals, if it has any and the log has times but no fixes of its own.
    pub fn of(truth: &Table, log: &Table, notes: &mut Vec<Diagnostic>) -> Outcome<Option<Self>> {
        let (Some(start), Some(stop), Some(_), None) = (
            truth.column(Role::Start),
            truth.column(Role::Stop),
            log.column(Role::Time),
            log.column(Role::Fix),
        ) else {
            return Ok(None);
        };
        let keys = Keys::starting(truth, start, notes);
        let (mut tags, mut list) =
            (keys.tag.and(log.column(Role::Tag)).map(|_| Names::default()), Vec::new());
        // What is left out is counted when the positions are read.
        truth.each_row(&mut Vec::new(), &mut |row, _| {
            check_limit(truth, list.len(), MAX_FIXES, "fixes")?;
            let tag =
                tags.as_mut().zip(keys.tag).map_or(0, |(tags, column)| tags.intern_device(row.cell(column)));
            let span = Span {
                tag,
                start: keys.seconds(row, start)?,
                stop: keys.seconds(row, stop)?,
                line: row.line,
            };
            if span.stop < span.start {
                Err(format!("{} is before the start", truth.place(row, stop)))?;
            }
            list.push(span);
            Ok(())
        })?;
        let starts = list.iter().map(|span| (span.line, span.start)).collect();
        list.sort_unstable_by(|a, b| a.tag.cmp(&b.tag).then(a.start.total_cmp(&b.start)));
        for (a, b) in list.iter().zip(list.iter().skip(1)) {
            if a.tag == b.tag && (b.start < a.stop || b.start == a.start) {
                Err(format!(
                    "{}, rows {} and {}: the times overlap for one tag",
                    truth.name, a.line, b.line
                ))?;
            }
        }
        Ok(Some(Self { tags, list, starts }))
    }

    pub fn names_tags(&self) -> bool {
        self.tags.is_some()
    }

    /// Writes the name of the fix of a row of the log, or nothing if it is in no interval.
    pub fn name_in_log(&self, keys: &Keys, row: &Rows, tag: Option<&str>, name: &mut String) -> Outcome<()> {
        let time = keys.time.filter(|&time| !matches!(row.cell(time), "" | "NA"));
        let seconds = time.map(|time| keys.seconds(row, time)).transpose()?;
        let index = self.tags.as_ref().map_or(Some(0), |tags| tags.find(tag?));
        let span = index.zip(seconds).and_then(|(index, seconds)| {
            let after = self.list.partition_point(|span| (span.tag, span.start) <= (index, seconds));
            self.list[..after].last().filter(|span| span.tag == index && seconds <= span.stop)
        });
        write_name(tag, span.map(|span| span.start), name);
        Ok(())
    }

    /// Writes the name of the fix of a row of the truth.
    pub fn name_in_truth(&self, row: &Rows, tag: Option<&str>, name: &mut String) {
        let index = self.starts.binary_search_by_key(&row.line, |start| start.0).ok();
        write_name(tag, index.map(|index| self.starts[index].1), name);
    }
}

fn write_name(tag: Option<&str>, start: Option<f64>, name: &mut String) {
    name.clear();
    if let Some(start) = start {
        name.extend(tag.into_iter().flat_map(|tag| [tag, "@"]));
        name.push_str(&spell(start));
    }
}
