//! Reading a table of anchors with no readings.

use super::draft::Draft;
use super::files::Files;
use super::finish::place_anchors;
use super::load::Loader;
use super::problem::AssemblyProblem;
use super::{ReadOptions, Reader, layout};
use crate::diagnostic::{Diagnostic, Outcome, Problem, Spot};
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
    /// Reads only the anchors and the site.
    pub(crate) fn read_anchors(&self, options: &ReadOptions) -> Outcome<AnchorTable> {
        let (files, mut draft) = (Files(&self.tables), Draft::default());
        let tables = layout::anchor_tables(&self.tables)?;
        if tables.is_empty() {
            let spot = self.drawing.as_ref().map_or(files.readings(), |drawing| Spot::file(&drawing.file));
            Err(AssemblyProblem::NoAnchors.at(spot))?;
        }
        let mut loader = Loader { files, conventions: self.conventions(options), draft: &mut draft };
        tables.into_iter().try_for_each(|table| loader.anchors(table))?;
        let (frame, building, stations) = place_anchors(&mut draft, self.drawing.as_ref(), options, files)?;
        let site =
            Arc::new(Site { frame, anchor_names: draft.anchor_names, stations, building, ..Site::default() });
        let notes = draft.notes.into_iter().chain(draft.omissions.take()).collect();
        Ok(AnchorTable { site, notes, clock_offsets: draft.clock_offsets })
    }
}
