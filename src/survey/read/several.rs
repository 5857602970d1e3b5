//! Readings that come in several tables, such as one for each day or each receiver.

use super::levels::each_group;
use super::log::Inline;
use super::{Draft, Keys, Marks, ReadOptions, marks};
use crate::diagnostic::{Count, Diagnostic, Outcome, Progress, Quoted, Remedy};
use crate::survey::Station;
use crate::survey::table::time::{DateOrder, seconds_of_date};
use crate::survey::table::{Owner, Table};

const MAX_TABLES: usize = 10_000;

impl Draft {
    /// Reads the tables as one, and returns the keys of the first.
    pub(super) fn read_logs<'a>(
        &mut self,
        tables: &[&'a Table],
        options: &ReadOptions,
        sites: &mut Marks<'a>,
        mut inline: Inline<'_, 'a>,
        progress: Progress,
    ) -> Outcome<Keys<'a>> {
        if tables.len() > MAX_TABLES {
            Err(format!("there are over {MAX_TABLES} tables of readings, which is the limit"))?;
        }
        let mut first: Option<Keys> = None;
        for (number, &table) in (0..).zip(tables) {
            if inline.sites && !sites.turn_to(table, Owner::Anchor)? {
                return Err(table.lacks(marks::POSITION));
            }
            let mut truths = inline.truths.as_deref_mut();
            if let Some(marks) = &mut truths
                && !marks.turn_to(table, Owner::Truth)?
            {
                truths = None;
            }
            let progress = &|share| progress((f64::from(number) + share) / tables.len() as f64);
            let keys = self.read_log(
                (number, table),
                options,
                sites,
                Inline { sites: inline.sites, truths },
                progress,
            )?;
            let (this, usual) = (keys.describe(), first.get_or_insert(keys).describe());
            if this != usual {
                Err(Remedy::Columns.error(format!(
                    "a fix is {usual} in {}, but {this} in {}. Tables of readings must agree",
                    tables[0].name, table.name
                )))?;
            }
        }
        Ok(first.ok_or_else(super::no_readings)?)
    }

    /// Ids, and times with no date, may start again in each day's file.
    pub(super) fn note_shared_fixes(&mut self, tables: &[&Table], sites: &[Station]) {
        let (mut first, mut latest, mut count) = (None, None, 0);
        each_group(&self.packets, sites, self.fixes.len(), &mut |group| {
            let [start, end] = [0, group.len() - 1].map(|at| self.packets[group[at] as usize]);
            let name = self.fix_names.get(start.fix as usize);
            let is_dated = || {
                let time = name.rsplit('@').next().unwrap_or(name);
                time.contains('-') && seconds_of_date(time, DateOrder::DayFirst).is_some()
            };
            if start.table != end.table && !is_dated() && latest.replace(start.fix) != Some(start.fix) {
                count += 1;
                first = first
                    .or(Some((name, [start, end].map(|packet| &tables[usize::from(packet.table)].name))));
            }
        });
        if let Some((name, [a, b])) = first {
            self.notes.push(Diagnostic::untyped(format!(
                "one anchor is heard in several tables for {}, such as {} in {a} and {b}. Each is combined as one \
                 position: if they are different fixes, give them different ids or dates",
                Count(count, "fix"),
                Quoted(name)
            )));
        }
    }
}

/// Names the tables in a message about them all.
pub(super) fn names_of(tables: &[&Table]) -> String {
    match tables {
        [] => String::new(),
        [only] => only.name.clone(),
        [first, rest @ ..] => format!("{} (with {})", first.name, Count(rest.len(), "other table")),
    }
}
