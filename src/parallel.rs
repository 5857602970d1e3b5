//! Work on every core natively, and on the calling thread in wasm.

#[cfg(not(target_arch = "wasm32"))]
use rayon::prelude::*;

/// `work` on each item, with the results in the items' order.
pub(crate) fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync + Send) -> Vec<R> {
    #[cfg(not(target_arch = "wasm32"))]
    return items.par_iter().map(work).collect();
    #[cfg(target_arch = "wasm32")]
    items.iter().map(work).collect()
}
