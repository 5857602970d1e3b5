//! Whether a tag's recent windows together point out of the site, or fit nowhere.

use super::correlation::FadingMean;
use crate::infer::Doubt;
use crate::tuning::TUNING;

#[derive(Default)]
pub(super) struct Doubts {
    /// The share of windows that have one, and their evidence.
    share: FadingMean,
    evidence: FadingMean,
    /// How many independent windows they are worth.
    worth: f64,
    latest: Option<Box<Doubt>>,
    was_clear: bool,
}

impl Doubts {
    /// Takes a window's own doubt, and gives that of the recent ones. It needs most of them, so one bad window
    /// raises none. Once clear, it stays so while a third of them share it. The earlier ones fade to the share `kept`.
    pub fn add(&mut self, own: Option<&Doubt>, weight: f64, kept: f64) -> Option<Doubt> {
        self.share.add(kept, f64::from(own.is_some()), 1.0);
        self.evidence.add(kept, own.map_or(0.0, |own| own.evidence.min(2.0 * TUNING.outside_evidence)), 1.0);
        self.worth = self.worth * kept + weight;
        self.latest = own.copied().map(Box::new).or(self.latest.take());
        let evidence =
            if self.was_clear { f64::INFINITY } else { self.evidence.mean() * self.worth.max(1.0) };
        let is_shared = self.share.mean() > if self.was_clear { 0.3 } else { 0.5 };
        let doubt = self.latest.as_deref().filter(|_| is_shared).map(|&it| Doubt { evidence, ..it });
        self.was_clear = doubt.as_ref().is_some_and(Doubt::is_clear);
        doubt
    }
}
