//! Seeded random samples of an input. They steer the speed of an algorithm, and never its answer.

use crate::Items;
use core::ops::ControlFlow;

/// Indices drawn before their items are fetched, so that the cache misses overlap.
const PROBES: usize = 32;

/// An endless, repeatable sequence of indices below `len`, drawn independently. Empty if `len` is 0.
pub fn indices(len: usize, seed: u64) -> impl Iterator<Item = usize> {
    let mut random = fastrand::Rng::with_seed(seed);
    core::iter::from_fn(move || (len > 0).then(|| random.usize(..len)))
}

/// One index out of each `stride` below `len`, ascending. None is drawn twice, and no period of the input can hide.
pub fn stratified(len: usize, stride: usize, seed: u64) -> impl Iterator<Item = usize> {
    let stride = stride.max(1);
    indices(stride, seed).zip(0..len / stride).map(move |(offset, stratum)| stratum * stride + offset)
}

/// Visits the item at each of `indices`, until `visit` breaks.
#[inline]
pub fn visit<T: Copy>(
    input: Items<'_, T>,
    mut indices: impl Iterator<Item = usize>,
    mut visit: impl FnMut(usize, &T) -> ControlFlow<()>,
) {
    visit_batches(
        input,
        &mut |batch| batch.iter_mut().zip(&mut indices).map(|(slot, index)| *slot = index).count(),
        &mut |batch, items| batch.iter().zip(items).try_for_each(|(&index, item)| visit(index, item)),
    );
}

/// Takes some indices and their items, and says whether it wants more.
type VisitBatch<'v, T> = &'v mut dyn FnMut(&[usize], &[T]) -> ControlFlow<()>;

/// Fetches and visits the items at the indices that `draw` writes and counts, until it has none.
// Inlined, its batch would stay on the stack for all the work that follows a sample.
#[inline(never)]
fn visit_batches<T: Copy>(input: Items<'_, T>, draw: &mut dyn FnMut(&mut [usize]) -> usize, visit: VisitBatch<'_, T>) {
    let mut batch = [0; PROBES];
    let mut len = draw(&mut batch[..1]);
    if len == 0 {
        return;
    }
    // `T` has no default, so the first item fills the array.
    let mut items = [input.item(batch[0]); PROBES];
    while len > 0 && visit(&batch[..len], &items[..len]).is_continue() {
        len = draw(&mut batch);
        input.gather(&batch[..len], &mut items);
    }
}
