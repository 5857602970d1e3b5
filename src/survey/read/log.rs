//! The table of readings, long or wide.

use super::levels::Packet;
use super::untagged::Suspect;
use super::{Draft, Keys, MAX_ANCHORS, MAX_FIXES, MAX_READINGS, Marks, ReadOptions, check_limit, limited};
use crate::diagnostic::{Count, Diagnostic, Omissions, Outcome, Progress, Quoted, Remedy};
use crate::model::limits;
use crate::survey::Fix;
use crate::survey::table::{Axis, Number, Owner, Role, Rows, Table, anchor_in};

/// The positions that are to come from the readings' own rows.
pub(super) struct Inline<'a, 'b> {
    pub sites: bool,
    pub truths: Option<&'a mut Marks<'b>>,
}

/// A column of RSSI, and where the id of its anchor is.
struct Source {
    column: usize,
    anchor: AnchorId,
}

enum AnchorId {
    InColumn(usize),
    InHeader(Option<usize>),
}

impl Draft {
    pub(super) fn read_log<'a>(
        &mut self,
        (number, table): (u16, &'a Table),
        options: &ReadOptions,
        sites: &mut Marks,
        mut inline: Inline,
        progress: Progress,
    ) -> Outcome<Keys<'a>> {
        let mut notes = std::mem::take(&mut self.notes);
        let sources = self.sources(table)?;
        let keys = Keys::new(table, options.window_s, &mut notes)?;
        let height = table.column(Role::Position(Owner::Truth, Axis::Z));
        let earlier_fixes = self.fixes.len();
        let is_wide = table.column(Role::Rssi).is_none();
        if keys.is_empty() && !is_wide && inline.truths.is_none() {
            let text = format!(
                "{} has no column for the fix, a tag or a time, so it is read as one fix",
                table.name
            );
            notes.push(Remedy::Columns.note(text));
        }
        let mut suspects = if keys.tag.or(keys.fix).is_none() { Suspect::all_in(table) } else { Vec::new() };
        let (mut name, mut count, mut mixed_tags) = (String::new(), 0_usize, None);
        table.each_row(&mut notes, &mut |row, omissions| {
            count += 1;
            if count % 4096 == 0 {
                progress(row.share_read());
            }
            let tag = keys.tag.map(|column| self.tags.intern_device(row.cell(column)));
            let tag_name = tag.map(|tag| self.tags.get(tag));
            if let Some(spans) = &self.spans {
                spans.name_in_log(&keys, row, tag_name, &mut name)?;
                if name.is_empty() {
                    omissions.add("row", "it is in none of the truth's intervals", &|| keys.place(row));
                    return Ok(());
                }
            } else {
                keys.name(row, tag_name, &mut name)?;
            }
            if keys.is_empty() {
                name = match &inline.truths {
                    _ if is_wide => (earlier_fixes + count).to_string(),
                    Some(truths) => truths.axes.map(|column| row.cell(column)).join(" "),
                    None => "1".to_owned(),
                };
            }
            if name.is_empty() {
                omissions.add("row", "it is not said which fix it belongs to", &|| keys.place(row));
                return Ok(());
            }
            let fix = self.fix_names.intern(&name);
            if fix == self.fixes.len() {
                check_limit(table, fix, MAX_FIXES, "fixes")?;
                self.fixes.push(Fix {
                    tag,
                    z: limited(table, row, height, limits::COORDINATE)?,
                    ..Fix::default()
                });
            } else if self.fixes[fix].tag != tag && mixed_tags.is_none() {
                mixed_tags = Some(keys.place(row));
            }
            if let Some(truths) = &mut inline.truths {
                truths.add(truths.read(row, fix)?);
            }
            for source in &sources {
                let Some(rssi) = level(table, row, source.column, options, omissions) else { continue };
                if let Some(site) = self.site(table, row, source, sites, inline.sites, omissions)? {
                    check_limit(table, self.packets.len(), MAX_READINGS, "readings")?;
                    suspects.retain_mut(|suspect| suspect.watch(row, fix, site as u32));
                    let [fix, site, line] = [fix, site, row.line].map(|index| index as u32);
                    self.packets.push(Packet {
                        fix,
                        site,
                        line,
                        table: number,
                        column: source.column as u16,
                        rssi,
                    });
                }
            }
            Ok(())
        })?;
        notes.extend(suspects.iter().filter_map(|suspect| suspect.note(table)));
        if let Some(place) = mixed_tags {
            notes.push(
                Remedy::Columns
                    .note(format!("{place} has readings of several tags, which are combined as one node")),
            );
        }
        for names in [&mut self.tags, &mut self.fix_names] {
            if let Some([a, b]) = names.twins.take().map(|twins| twins.map(|index| Quoted(names.get(index))))
            {
                notes.push(Diagnostic::untyped(format!(
                    "{}: {a} and {b} differ only in spelling, and are kept apart",
                    table.name
                )));
                break;
            }
        }
        let is_unknown = |source: &&Source| matches!(source.anchor, AnchorId::InHeader(None));
        if let Some(first) = sources.iter().find(is_unknown) {
            let (columns, first) = (
                Count(sources.iter().filter(is_unknown).count(), "column"),
                Quoted(&table.columns[first.column].name),
            );
            notes.push(
                Remedy::Columns.note(format!(
                    "{}: no anchor is listed for {columns} of RSSI, such as {first}",
                    table.name
                )),
            );
        }
        self.notes = notes;
        Ok(keys)
    }

    fn sources(&self, table: &Table) -> Outcome<Vec<Source>> {
        if let Some(column) = table.column(Role::Rssi) {
            let id = table.column(Role::Anchor).ok_or_else(|| table.lacks("the anchor's id"))?;
            return Ok(vec![Source { column, anchor: AnchorId::InColumn(id) }]);
        }
        let wide = table.columns.iter().enumerate().filter(|(_, column)| column.role == Role::Wide);
        let find = |name| self.anchor_names.find(name).or_else(|| self.anchor_names.find(anchor_in(name)));
        let sources: Vec<Source> = wide
            .map(|(column, header)| Source { column, anchor: AnchorId::InHeader(find(&header.name)) })
            .collect();
        if sources.iter().all(|source| matches!(source.anchor, AnchorId::InHeader(None))) {
            return Err(table.lacks("RSSI, nor any that is named after an anchor"));
        }
        Ok(sources)
    }

    /// Where the anchor of a reading stood.
    fn site(
        &mut self,
        table: &Table,
        row: &Rows,
        source: &Source,
        sites: &mut Marks,
        is_inline: bool,
        omissions: &mut Omissions,
    ) -> Outcome<Option<usize>> {
        let (anchor, column) = match source.anchor {
            AnchorId::InHeader(anchor) => (anchor, source.column),
            AnchorId::InColumn(id) if is_inline && !row.cell(id).is_empty() => {
                let anchor = self.anchor_names.intern_device(row.cell(id));
                check_limit(table, anchor, MAX_ANCHORS, "anchors")?;
                return Ok(Some(sites.add(sites.read(row, anchor)?)));
            }
            AnchorId::InColumn(id) => (self.anchor_names.find(row.cell(id)), id),
        };
        if anchor.is_none() {
            let place = &|| self.unknown_anchor(row.cell(column), table.place(row, column));
            omissions.add("reading", "unknown anchor", place);
        }
        Ok(anchor.and_then(|anchor| sites.latest(anchor)))
    }
}

fn level(
    table: &Table,
    row: &Rows,
    column: usize,
    options: &ReadOptions,
    omissions: &mut Omissions,
) -> Option<f64> {
    let number = Number::parse(row.cell(column));
    let rssi = number.small().filter(|rssi| !options.not_heard.contains(rssi));
    if rssi.is_none() {
        let reason = if number == Number::Unreadable { "the RSSI is not a number" } else { "not heard" };
        omissions.add("reading", reason, &|| table.place(row, column));
    }
    rssi
}
