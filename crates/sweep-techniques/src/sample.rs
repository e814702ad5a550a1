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
// Inlined, its batch would stay on the stack for all the work that follows a sample.
#[inline(never)]
pub fn visit<T: Copy>(
    input: Items<'_, T>,
    mut indices: impl Iterator<Item = usize>,
    mut visit: impl FnMut(usize, &T) -> ControlFlow<()>,
) {
    let Some(first) = indices.next() else { return };
    let (mut batch, mut items) = ([first; PROBES], [input.item(first); PROBES]);
    let mut len = 1;
    while len > 0 && (0..len).all(|at| visit(batch[at], &items[at]).is_continue()) {
        len = batch.iter_mut().zip(&mut indices).map(|(slot, index)| *slot = index).count();
        input.gather(&batch[..len], &mut items);
    }
}
