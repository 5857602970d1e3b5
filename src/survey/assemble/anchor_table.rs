//! Reading a table of anchors with no readings.

use super::draft::Draft;
use super::files::Files;
use super::finish::place_anchors;
use super::load::Loader;
use super::problem::AssemblyProblem;
use super::{Kind, ReadOptions, Reader, layout};
use crate::diagnostic::{Outcome, Problem};
use crate::survey::data::Survey;

/// A survey with anchors and no fixes, and how far each anchor's clock is ahead, in microseconds.
/// Its stations are its anchors, in their order.
pub(crate) struct AnchorTable {
    pub survey: Survey,
    pub(super) clock_offsets: Vec<i64>,
}

impl Reader {
    /// Reads only the table of anchors.
    pub(crate) fn read_anchors(&self, options: &ReadOptions) -> Outcome<AnchorTable> {
        let (files, mut draft) = (Files(&self.tables), Draft::default());
        let table = layout::only(&self.tables, Kind::Anchors)?
            .ok_or_else(|| AssemblyProblem::NoAnchors.at(files.readings()))?;
        Loader { files, conventions: options.conventions(), draft: &mut draft }
            .anchors(&self.tables[table])?;
        let (frame, stations) = place_anchors(&mut draft, options, files)?;
        let survey = Survey {
            frame,
            anchor_names: draft.anchor_names,
            stations,
            fix_names: Default::default(),
            tags: Default::default(),
            tag_names: Default::default(),
            is_log: true,
            is_walk: false,
            window_s: None,
            ranged: Vec::new(),
            fixes: Vec::new(),
            readings: Vec::new(),
            packets: 0,
            was_negated: false,
            notes: draft.notes.into_iter().chain(draft.omissions.take()).collect(),
        };
        Ok(AnchorTable { survey, clock_offsets: draft.clock_offsets })
    }
}
