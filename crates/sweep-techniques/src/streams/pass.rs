//! The ways in which a sieve reads its input: all of it, or a sample.

use super::mark::{Mark, Window};
use super::{Events, lead};
use crate::scan::{ones, prefetch_beyond};
use crate::{Backend, Buffer, Items};
use core::ops::ControlFlow;

/// Items that are tested in one vector loop.
const BLOCK: usize = 128;

/// Items whose events share one mask, and so one mispredicted branch.
const RUN: usize = 32;

/// Items fetched in one gather: enough to keep every cache miss that a core can have in flight.
pub(super) const GATHER: usize = 32;

/// Where a pass puts the events that it finds.
pub(super) trait Sink<K> {
    /// The events that are wanted. It may narrow during the pass.
    fn window(&self) -> Window<K>;

    /// Takes an event, given the radix of its key.
    fn take(&mut self, mark: Mark<K>, radix: u64);
}

/// A window, and the marks in it.
impl<K: Ord + Copy> Sink<K> for (&mut Window<K>, &mut Buffer<'_, Mark<K>>) {
    #[inline(always)]
    fn window(&self) -> Window<K> {
        *self.0
    }

    #[inline(always)]
    fn take(&mut self, mark: Mark<K>, _radix: u64) {
        self.0.offer(mark, self.1);
    }
}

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

    /// Scans the input once and hands `sink`, in order of position, the events in its window, and some that are just
    /// outside it.
    #[inline(always)]
    pub(super) fn pass(&self, sink: &mut impl Sink<E::Key>) {
        let _ = self.input.scan(0..self.input.len(), &mut |start, items| {
            self.backend.run(
                #[inline(always)]
                || self.sift(start, items, sink),
            );
            ControlFlow::Continue(())
        });
    }

    #[inline(always)]
    fn sift(&self, start: usize, items: &[T], sink: &mut impl Sink<E::Key>) {
        let mut flags = [0; BLOCK];
        for (start, block) in (start..).step_by(BLOCK).zip(items.chunks(BLOCK)) {
            prefetch_beyond(block);
            self.flag(block, &sink.window(), &mut flags);
            for (run, flags) in flags.as_chunks().0.iter().take(block.len().div_ceil(RUN)).enumerate() {
                for bit in ones(pack(flags, E::PER_ITEM)) {
                    let offset = run * RUN * E::PER_ITEM + bit;
                    // Flags past the end of the last block are left over from the one before.
                    let Some(item) = block.get(offset / E::PER_ITEM) else { break };
                    let Some(key) = self.events.key(item, offset % E::PER_ITEM) else { continue };
                    sink.take(Mark { key, position: (start * E::PER_ITEM + offset) as u32 }, E::radix(key));
                }
            }
        }
    }

    /// Gives each item a bit for each slot, set if its key may be within the window's.
    #[inline(always)]
    fn flag(&self, items: &[T], window: &Window<E::Key>, flags: &mut [u32]) {
        let lead = |mark: Mark<E::Key>| lead(E::radix(mark.key));
        let first = window.floor.map_or(0, lead);
        let last = window.ceiling.map(lead).or(window.floor.is_none().then_some(u32::MAX));
        // Leads that part the limits let an event through in error only for the two windows that end on its own.
        if let Some(last) = last.filter(|&last| first < last) {
            return Self::flag_each(
                items,
                flags,
                #[inline(always)]
                |item, slot| {
                    let lead = self.events.lead(item, slot);
                    lead.is_some() & (lead.unwrap_or(0).wrapping_sub(first) <= last - first)
                },
            );
        }
        let limit = |mark: Option<Mark<E::Key>>| (mark.is_none(), mark.unwrap_or_default().key);
        let ((no_floor, floor), (no_ceiling, ceiling)) = (limit(window.floor), limit(window.ceiling));
        Self::flag_each(
            items,
            flags,
            #[inline(always)]
            |item, slot| {
                let key = self.events.key(item, slot);
                let (exists, key) = (key.is_some(), key.unwrap_or(floor));
                exists & (no_floor | (floor <= key)) & (no_ceiling | (key <= ceiling))
            },
        );
    }

    /// The compiler vectorises this loop because its length is unknown and it reads each item, needed or not.
    #[inline(always)]
    fn flag_each(items: &[T], flags: &mut [u32], hit: impl Fn(&T, usize) -> bool) {
        for (flag, &item) in flags.iter_mut().zip(items) {
            *flag = u32::from(hit(&item, 0)) | u32::from(E::PER_ITEM == 2 && hit(&item, 1)) << 1;
        }
    }

    /// Calls `take` for the events at `positions`.
    #[inline(never)]
    pub(super) fn visit(&self, mut positions: impl Iterator<Item = u32>, mut take: impl FnMut(Mark<E::Key>)) {
        let (mut batch, mut items) = ([0; GATHER], self.room_for_items());
        loop {
            let len = batch.iter_mut().zip(&mut positions).map(|(place, position)| *place = position).count();
            let Some(items) = items.as_mut().filter(|_| len > 0) else { return };
            self.gather(batch[..len].iter().copied(), items);
            batch[..len]
                .iter()
                .zip(items)
                .filter_map(|(&position, item)| self.mark(position, item))
                .for_each(&mut take);
        }
    }

    /// Gives each of `marks` the key of the event at its position, by way of `indices` and `items`, which are as long.
    #[inline(never)]
    pub(super) fn fill_keys(&self, marks: &mut [Mark<E::Key>], indices: &mut [usize], items: &mut [T]) {
        for marks in marks.chunks_mut(indices.len()) {
            let indices = &mut indices[..marks.len()];
            indices.iter_mut().zip(&*marks).for_each(|(index, mark)| *index = mark.position as usize / E::PER_ITEM);
            self.input.gather(indices, items);
            self.backend.run(
                #[inline(always)]
                || {
                    for (mark, item) in marks.iter_mut().zip(&*items) {
                        mark.key = self.events.key(item, mark.position as usize % E::PER_ITEM).unwrap_or_default();
                    }
                },
            );
        }
    }

    /// Copies to `items` those at the first `GATHER` of `positions`.
    #[inline]
    pub(super) fn gather(&self, positions: impl Iterator<Item = u32>, items: &mut [T]) {
        let mut indices = [0; GATHER];
        let len = indices.iter_mut().zip(positions).map(|(index, at)| *index = at as usize / E::PER_ITEM).count();
        self.input.gather(&indices[..len], &mut items[..len]);
    }

    /// `T` has no default, so the first item of the input fills the array.
    #[inline(always)]
    fn room_for_items(&self) -> Option<[T; GATHER]> {
        (!self.input.is_empty()).then(|| [self.input.item(0); GATHER])
    }

    #[inline(always)]
    fn mark(&self, position: u32, item: &T) -> Option<Mark<E::Key>> {
        self.events.key(item, position as usize % E::PER_ITEM).map(|key| Mark { key, position })
    }
}

/// The low `bits` bits of each flag, side by side.
#[inline(always)]
fn pack(flags: &[u32; RUN], bits: usize) -> u64 {
    let pack = |flags: &[u32]| flags.iter().enumerate().fold(0, |mask, (at, flag)| mask | flag << (bits * at));
    if bits == 1 { pack(flags).into() } else { u64::from(pack(&flags[..16])) | u64::from(pack(&flags[16..])) << 32 }
}
