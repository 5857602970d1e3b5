//! A bounding volume hierarchy: finding which of many rectangles touch one, without trying them all.

use crate::model::Rect;

/// A balanced tree in one list. The middle entry of each range is a node, and the halves are its children.
pub(super) struct BoxTree(Vec<Entry>);

struct Entry {
    item: usize,
    own: Rect,
    /// Round itself and all its children.
    all: Rect,
}

/// How many more comparisons may be made. Shapes that all lie on each other would need every pair.
pub(super) struct Budget(pub usize);

impl Budget {
    pub fn spend(&mut self, comparisons: usize) -> Option<()> {
        self.0 = self.0.checked_sub(comparisons)?;
        Some(())
    }
}

impl BoxTree {
    pub fn of(boxes: impl Iterator<Item = Rect>) -> Self {
        let mut entries: Vec<_> =
            boxes.enumerate().map(|(item, own)| Entry { item, own, all: own }).collect();
        arrange(&mut entries);
        Self(entries)
    }

    /// The indices of the boxes that touch this one, in rising order.
    pub fn touching(&self, wanted: Rect) -> Vec<usize> {
        let mut found = Vec::new();
        search(&self.0, wanted, &mut found);
        found.sort_unstable();
        found
    }
}

fn arrange(entries: &mut [Entry]) {
    let Some(all) = entries.iter().map(|entry| entry.own).reduce(Rect::union) else { return };
    let spread = Rect::around(entries.iter().map(|entry| entry.own.centre())).unwrap_or(all).size();
    let key = |entry: &Entry| if spread.x > spread.y { entry.own.centre().x } else { entry.own.centre().y };
    let (before, node, after) =
        entries.select_nth_unstable_by(entries.len() / 2, |a, b| key(a).total_cmp(&key(b)));
    node.all = all;
    arrange(before);
    arrange(after);
}

fn search(entries: &[Entry], wanted: Rect, found: &mut Vec<usize>) {
    let middle = entries.len() / 2;
    if let Some(node) = entries.get(middle).filter(|node| wanted.touches(node.all)) {
        found.extend(wanted.touches(node.own).then_some(node.item));
        search(&entries[..middle], wanted, found);
        search(&entries[middle + 1..], wanted, found);
    }
}
