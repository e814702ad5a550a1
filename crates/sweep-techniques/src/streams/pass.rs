//! The ways in which a sieve reads its input: all of it, or a sample.

use super::Events;
use super::mark::{Mark, Window};
use crate::{Backend, Items};
use core::ops::ControlFlow;

/// Items whose events share one 32-bit mask. Wider masks would halve the lanes of the vectors that build them.
const LANES: usize = 16;

/// Items fetched in one gather: enough to keep every cache miss that a core can have in flight.
pub(super) const GATHER: usize = 32;

/// An input and its events.
pub(super) struct Reader<'a, T, E> {
    pub input: Items<'a, T>,
    pub events: E,
    pub backend: Backend,
}

impl<T: Copy, E: Events<T>> Reader<'_, T, E> {
    /// The number of positions, whether they have an event or not.
    pub(super) fn positions(&self) -> usize {
        self.input.len() * E::PER_ITEM
    }

    /// Scans the input once and calls `take`, in order of position, for each event in the window, and for some that tie
    /// with its limits. `take` may narrow the window.
    #[inline(always)]
    pub(super) fn pass(&self, window: &mut Window<E::Key>, mut take: impl FnMut(Mark<E::Key>, &mut Window<E::Key>)) {
        let _ = self.input.scan(0..self.input.len(), &mut |start, items| {
            self.backend.run(
                #[inline(always)]
                || {
                    for (start, block) in (start..).step_by(2 * LANES).zip(items.chunks(2 * LANES)) {
                        let mut hits = match block.as_chunks::<LANES>().0 {
                            [low, high] => self.hits(low, window) | self.hits(high, window) << (LANES * E::PER_ITEM),
                            _ => (1 << (block.len() * E::PER_ITEM)) - 1,
                        };
                        while hits != 0 {
                            let offset = hits.trailing_zeros() as usize;
                            hits &= hits - 1;
                            if let Some(mark) = self.mark(start * E::PER_ITEM + offset, &block[offset / E::PER_ITEM]) {
                                take(mark, window);
                            }
                        }
                    }
                },
            );
            ControlFlow::Continue(())
        });
    }

    /// A bit for each position of `items`, set if its key is within the window's.
    #[inline(always)]
    fn hits(&self, items: &[T; LANES], window: &Window<E::Key>) -> u64 {
        let limit = |mark: Option<Mark<E::Key>>| (mark.is_none(), mark.unwrap_or_default().key);
        let ((no_floor, floor), (no_ceiling, ceiling)) = (limit(window.floor), limit(window.ceiling));
        let mut hits = 0_u32;
        for (lane, item) in items.iter().enumerate() {
            for slot in 0..E::PER_ITEM {
                let key = self.events.key(item, slot);
                let (exists, key) = (key.is_some(), key.unwrap_or_default());
                let hit = exists & (no_floor | (floor <= key)) & (no_ceiling | (key <= ceiling));
                hits |= u32::from(hit) << (lane * E::PER_ITEM + slot);
            }
        }
        hits.into()
    }

    /// Calls `take` for the events at `positions`.
    #[inline(always)]
    pub(super) fn visit(&self, mut positions: impl Iterator<Item = usize>, mut take: impl FnMut(Mark<E::Key>)) {
        let (mut batch, mut indices, mut items) = ([0; GATHER], [0; GATHER], None);
        loop {
            let mut len = 0;
            for position in positions.by_ref().take(GATHER) {
                (batch[len], indices[len]) = (position, position / E::PER_ITEM);
                len += 1;
            }
            if len == 0 {
                return;
            }
            let items = self.gather(&indices[..len], &mut items);
            batch.iter().zip(items).filter_map(|(&position, item)| self.mark(position, item)).for_each(&mut take);
        }
    }

    /// The items at `indices`, of which there is at least one. `T` has no default, so the first item fills the array.
    #[inline(always)]
    pub(super) fn gather<'i>(&self, indices: &[usize], items: &'i mut Option<[T; GATHER]>) -> &'i [T] {
        let items = &mut items.get_or_insert_with(|| [self.input.item(indices[0]); GATHER])[..indices.len()];
        self.input.gather(indices, items);
        items
    }

    #[inline(always)]
    fn mark(&self, position: usize, item: &T) -> Option<Mark<E::Key>> {
        self.events.key(item, position % E::PER_ITEM).map(|key| Mark { key, position: position as u32 })
    }

    /// One position out of each `stride`, chosen by a hash so that no period of the input can hide from it.
    pub(super) fn sample(&self, stride: usize, seed: u32) -> impl Iterator<Item = usize> + use<T, E> {
        const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;
        (0..self.positions() / stride).map(move |stratum| {
            let hash = (u64::from(seed) << 32 | stratum as u64).wrapping_mul(GOLDEN);
            let fraction = (hash ^ hash >> 32).wrapping_mul(GOLDEN) >> 32;
            stratum * stride + ((fraction * stride as u64) >> 32) as usize
        })
    }
}
