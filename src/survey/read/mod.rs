//! From tables to a survey.

mod key;
mod levels;
mod log;
mod marks;
mod settle;
mod several;
mod spans;
mod strays;
mod untagged;

use super::table::{Kind, Owner, Role, Rows, Table};
use super::{Fix, Station, Survey};
use crate::diagnostic::{Count, Diagnostic, Outcome, Progress, Quoted, Remedy, SurveyError};
use crate::model::{Point, Vec2, limits};
use crate::survey::data::names::Names;
use key::Keys;
use marks::{Mark, Marks};
use several::names_of;
use spans::Spans;

pub(crate) const MAX_ANCHORS: usize = 10_000;
pub(crate) const MAX_READINGS: usize = 10_000_000;
pub(crate) const MAX_FIXES: usize = 2_000_000;
const WINDOW: limits::Limit = limits::Limit::new(1e-3, 1e9, " s");

/// What tables cannot say about themselves.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ReadOptions {
    /// RSSI values that mean not heard.
    pub not_heard: Vec<f64>,
    /// Groups a log into fixes of this many seconds.
    pub window_s: Option<f64>,
    /// Whether x and y are degrees, if the user has said.
    pub in_degrees: Option<bool>,
    /// Whether RSSI that is all positive is a scale of its own, and not dBm without the sign.
    pub keep_positive: bool,
}

/// The readings may carry the positions of the anchors and the truth themselves.
pub(crate) struct Tables<'a> {
    pub anchors: Option<&'a mut Table>,
    pub readings: Vec<&'a mut Table>,
    pub truth: Option<&'a mut Table>,
}

impl<'a> Tables<'a> {
    /// Sorts tables by their kinds, of which only the readings may have several.
    pub fn among(tables: &'a mut [Table]) -> Outcome<Self> {
        let mut found = Self { anchors: None, readings: Vec::new(), truth: None };
        for table in tables {
            let slot = match table.kind {
                Kind::Anchors => &mut found.anchors,
                Kind::Truth => &mut found.truth,
                Kind::Readings => {
                    found.readings.push(table);
                    continue;
                }
            };
            if let Some(first) = slot {
                let (first, second, kind) = (&first.name, &table.name, table.kind.name());
                Err(format!(
                    "{first} and {second} are both taken as {kind}. Remove one, or say what else it is"
                ))?;
            }
            *slot = Some(table);
        }
        Ok(found)
    }
}

fn no_readings() -> String {
    "a table of readings is needed too".to_owned()
}

/// A survey in the making.
#[derive(Default)]
struct Draft {
    anchor_names: Names,
    fix_names: Names,
    tags: Names,
    fixes: Vec<Fix>,
    packets: Vec<levels::Packet>,
    spans: Option<Spans>,
    notes: Vec<Diagnostic>,
}

impl Survey {
    /// Reads a survey from the text, or the files' bytes, of its tables.
    pub fn from_tables(
        anchors: impl AsRef<[u8]>,
        readings: impl AsRef<[u8]>,
        truth: Option<&[u8]>,
    ) -> Result<Self, SurveyError> {
        let table = |kind: Kind, bytes: &[u8]| Table::new(kind.name(), bytes.to_vec(), Some(kind));
        let mut anchors = table(Kind::Anchors, anchors.as_ref())?;
        let mut readings = table(Kind::Readings, readings.as_ref())?;
        let mut truth = truth.map(|bytes| table(Kind::Truth, bytes)).transpose()?;
        let tables =
            Tables { anchors: Some(&mut anchors), readings: vec![&mut readings], truth: truth.as_mut() };
        Self::read(tables, &Default::default(), &|_| ())
    }

    pub(crate) fn read(tables: Tables, options: &ReadOptions, progress: Progress) -> Outcome<Self> {
        if let Some(window) = options.window_s {
            WINDOW
                .check("the time window", window)
                .map_err(|error| Remedy::Window.error(error.to_string()))?;
        }
        let Tables { anchors, mut readings, truth } = tables;
        let (anchors, truth, mut draft) = (anchors.as_deref(), truth.as_deref(), Draft::default());
        // Where a table has both, metres are used unless the truth is only in degrees.
        let only_degrees = |table: &Table| {
            table.axes(Owner::Truth, false).is_none() && table.axes(Owner::Truth, true).is_some()
        };
        let prefer_degrees = only_degrees(truth.unwrap_or(readings.first().ok_or_else(no_readings)?));

        let listed = anchors.map(|table| draft.read_anchors(table, prefer_degrees)).transpose()?;
        readings.iter_mut().for_each(|table| table.guess_roles(&draft.anchor_names));
        let logs: Vec<&Table> = readings.iter().map(|table| &**table).collect();
        if let Some(truth) = truth {
            draft.spans = Spans::of(truth, logs[0], &mut draft.notes)?;
            if draft.spans.is_some() && options.window_s.is_some() {
                let text = format!("{} has start and stop times, so the time window is not used", truth.name);
                draft.notes.push(Diagnostic::untyped(text));
            }
        }
        let mut sites = match listed {
            Some(sites) => sites,
            None => Marks::new(logs[0], Owner::Anchor, prefer_degrees).ok_or_else(|| {
                Remedy::Columns.error(format!(
                    "{} gives no positions of anchors, so a table of anchors is needed",
                    logs[0].name
                ))
            })?,
        };
        let mut truths =
            logs.iter().find_map(|log| Marks::new(truth.unwrap_or(log), Owner::Truth, sites.in_degrees));
        let inline =
            log::Inline { sites: anchors.is_none(), truths: truths.as_mut().filter(|_| truth.is_none()) };
        let keys = draft.read_logs(&logs, options, &mut sites, inline, progress)?;
        if let Some(table) = truth {
            let truths = truths.as_mut().ok_or_else(|| table.lacks(marks::POSITION))?;
            draft.read_truth(table, options, &keys, truths)?;
        }

        let frame = settle::settle(&mut sites, truths.as_mut(), options.in_degrees, &mut draft.notes)?;
        let place = |mark: &Mark| mark.place.map(|place| frame.project(place));
        if let Some(truths) = &truths {
            draft.attach_truth(truths, &place);
        }
        let site = |mark: &Mark| Station {
            anchor: mark.subject,
            position: place(mark),
            z: mark.z,
            sigma_a: mark.sigma_a,
            sigma_p: mark.sigma_p,
        };
        let sites: Vec<Station> = sites.list.iter().map(site).collect();
        let was_negated = levels::screen(&mut draft, &sites, &logs, options);
        if logs.len() > 1 {
            draft.note_shared_fixes(&logs, &sites);
        }
        let combined = levels::combine(&draft.packets, &sites, &mut draft.fixes);
        if combined.is_empty() {
            let reasons: String = draft.notes.iter().map(|note| format!("\n{}", note.text)).collect();
            Err(Remedy::Columns
                .error(format!("{} has no reading that can be used{reasons}", names_of(&logs))))?;
        }
        let Draft { anchor_names, fix_names, tags, fixes, packets, spans, notes } = draft;
        let is_log = keys.is_timed();
        let mut survey = Self {
            frame,
            anchor_names,
            stations: sites,
            fix_names,
            tags,
            is_log,
            fixes,
            readings: combined,
            packets: packets.len(),
            was_negated,
            notes,
        };
        if logs[0].column(Role::Time).is_some() && spans.is_none() {
            survey.note_thin_fixes();
        }
        Ok(survey)
    }

    fn note_thin_fixes(&mut self) {
        let thin = self.fixes.iter().filter(|fix| fix.readings.len() < limits::MIN_ANCHORS).count();
        if 2 * thin > self.fixes.len() {
            let text = "most fixes have under 3 anchors. A longer time window groups more packets into each";
            self.notes.push(Remedy::Window.note(text.to_owned()));
        }
    }
}

impl Draft {
    fn read_anchors<'a>(&mut self, table: &'a Table, prefer_degrees: bool) -> Outcome<Marks<'a>> {
        let id = table.column(Role::Anchor).ok_or_else(|| table.lacks("the anchor's id"))?;
        let mut sites =
            Marks::new(table, Owner::Anchor, prefer_degrees).ok_or_else(|| table.lacks(marks::POSITION))?;
        table.each_row(&mut self.notes, &mut |row, omissions| {
            if row.cell(id).is_empty() {
                omissions.add("row", "the anchor has no id", &|| table.place(row, id));
                return Ok(());
            }
            let anchor = self.anchor_names.intern(row.cell(id));
            check_limit(table, anchor, MAX_ANCHORS, "anchors")?;
            let mark = sites.read(row, anchor)?;
            if mark.place.is_none() {
                omissions.add("anchor", "the position is missing", &|| sites.place_of_gap(row));
            }
            sites.add_only(mark, row.cell(id))
        })?;
        Ok(sites)
    }

    fn read_truth(
        &mut self,
        table: &Table,
        options: &ReadOptions,
        log: &Keys,
        truths: &mut Marks,
    ) -> Outcome<()> {
        let keys = Keys::new(
            table,
            options.window_s.filter(|_| table.column(Role::Time).is_some()),
            &mut self.notes,
        )?;
        if self.spans.as_ref().is_some_and(|spans| !spans.names_tags()) && self.tags.len() > 1 {
            return Err(table.lacks("the tag, of which the readings have several"));
        } else if keys.is_empty() && self.spans.is_none() {
            return Err(table.lacks("the fix, or a tag and a time"));
        }
        // A row that names only a tag is the truth for all of its fixes.
        let mut fixes_of_tag = vec![Vec::new(); self.tags.len()];
        for (index, fix) in self.fixes.iter().enumerate() {
            if let Some(tag) = fix.tag {
                fixes_of_tag[tag].push(index);
            }
        }
        let is_track = options.window_s.is_some() && keys.is_timed();
        let mut name = String::new();
        table.each_row(&mut self.notes, &mut |row, omissions| {
            let tag = keys.tag.and_then(|column| self.tags.find(row.cell(column)));
            let tag = tag.or((keys.tag.is_none() && self.tags.len() == 1).then_some(0));
            let tag = tag.filter(|_| log.tag.is_some()).map(|tag| self.tags.get(tag));
            match &self.spans {
                Some(spans) => spans.name_in_truth(row, tag, &mut name),
                None => keys.name(row, tag, &mut name)?,
            }
            let fix = self.fix_names.find(&name);
            let tagged = self.tags.find(&name).map_or(&[][..], |tag| &fixes_of_tag[tag]);
            let fixes = if fix.is_some() { fix.as_slice() } else { tagged };
            let mark = truths.read(row, 0)?;
            if fixes.is_empty() {
                omissions.add("true position", "no reading has this fix", &|| keys.place(row));
            } else if mark.place.is_none() {
                omissions.add("row", "the true position is missing", &|| truths.place_of_gap(row));
                return Ok(());
            }
            for &subject in fixes {
                match is_track {
                    true => drop(truths.add(Mark { subject, ..mark })),
                    false => truths.add_only(Mark { subject, ..mark }, &name)?,
                }
            }
            Ok(())
        })
    }

    /// Gives each fix the mean of its true positions.
    fn attach_truth(&mut self, truths: &Marks, place: &dyn Fn(&Mark) -> Option<Point>) {
        let (mut counts, mut averaged) = (vec![0_u32; self.fixes.len()], 0);
        for mark in &truths.list {
            let (Some(point), fix, count) =
                (place(mark), &mut self.fixes[mark.subject], &mut counts[mark.subject])
            else {
                continue;
            };
            *count += 1;
            averaged += usize::from(*count == 2);
            let mean = fix.truth.unwrap_or(point);
            let step: Vec2 = mean.to(point) * (1.0 / f64::from(*count));
            (fix.truth, fix.truth_line, fix.z) = (Some(mean.moved(step)), mark.line, mark.z.or(fix.z));
        }
        if averaged > 0 {
            let (name, fixes) = (&truths.table.name, Count(averaged, "fix"));
            self.notes.push(Diagnostic::untyped(format!(
                "{name}: the true position varies within {fixes}, and its mean is used"
            )));
        }
    }

    /// Says why an id may not have matched.
    fn unknown_anchor(&self, name: &str, place: String) -> String {
        match self.anchor_names.same_number(name) {
            Some(other) => format!("{place}. Ids are text: has a spreadsheet changed {}?", Quoted(other)),
            None => place,
        }
    }
}

fn check_limit(table: &Table, index: usize, limit: usize, what: &str) -> Outcome<()> {
    if index >= limit {
        Err(format!("{} has over {limit} {what}, which is the limit. Split it into parts", table.name))?;
    }
    Ok(())
}

/// The number in an optional column, in metres or dB, within its limit.
fn limited(table: &Table, row: &Rows, column: Option<usize>, limit: limits::Limit) -> Outcome<Option<f64>> {
    let Some(column) = column else { return Ok(None) };
    let Some(value) = table.number(row, column, limit.max > 1e3)? else { return Ok(None) };
    let checked = limit.check("it", value * table.columns[column].unit().unwrap_or(1.0));
    Ok(Some(checked.map_err(|error| format!("{} is out of range: {error}", table.place(row, column)))?))
}
