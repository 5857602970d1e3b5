//! Reading a table of anchors with no readings.

use super::draft::Draft;
use super::files::Files;
use super::finish::place_anchors;
use super::load::Loader;
use super::problem::AssemblyProblem;
use super::{Kind, ReadOptions, Reader, layout};
use crate::diagnostic::{Diagnostic, Outcome, Problem};
use crate::site::Site;
use std::sync::Arc;

/// A site whose stations are its anchors, in their order.
pub(crate) struct AnchorTable {
    pub site: Arc<Site>,
    pub notes: Vec<Diagnostic>,
    /// How far each anchor's clock is ahead, in microseconds.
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
        let site = Arc::new(Site { frame, anchor_names: draft.anchor_names, stations, ..Site::default() });
        let notes = draft.notes.into_iter().chain(draft.omissions.take()).collect();
        Ok(AnchorTable { site, notes, clock_offsets: draft.clock_offsets })
    }
}
