//! Events as a sieve holds them, and the selection of the least of them in bounded memory.

use crate::Buffer;
use core::cmp::Ordering;
use readonly_core::work::tally;

/// An event without its item. No two are equal, so ties between keys need no further care.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Mark<K> {
    pub key: K,
    /// The item's index times the events per item, plus the slot.
    pub position: u32,
}

impl<K: Ord> Ord for Mark<K> {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.key, self.position).cmp(&(&other.key, other.position))
    }
}

impl<K: Ord> PartialOrd for Mark<K> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    /// Sorting and selection call this, and are fastest without a branch in it.
    #[inline(always)]
    fn lt(&self, other: &Self) -> bool {
        tally(1);
        (self.key < other.key) | ((self.key == other.key) & (self.position < other.position))
    }

    #[inline(always)]
    fn le(&self, other: &Self) -> bool {
        !other.lt(self)
    }
}

/// The marks from `floor` up to, but without, `ceiling`. `None` is no limit.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Window<K> {
    pub floor: Option<Mark<K>>,
    pub ceiling: Option<Mark<K>>,
}

impl<K: Ord + Copy> Window<K> {
    #[inline(always)]
    pub(super) fn contains(&self, mark: Mark<K>) -> bool {
        self.floor.is_none_or(|floor| floor <= mark) & self.ceiling.is_none_or(|ceiling| mark < ceiling)
    }

    /// Adds `mark` to `kept` if it is in the window, which shrinks so that `kept` holds all that were offered in it.
    ///
    /// A full buffer loses its greatest quarter, by selection, so each offer takes amortised constant time.
    #[inline(always)]
    pub(super) fn offer(&mut self, mark: Mark<K>, kept: &mut Buffer<'_, Mark<K>>) {
        if kept.is_full() && self.contains(mark) {
            self.lower(kept);
        }
        if self.contains(mark) {
            kept.push(mark);
        }
    }

    #[cold]
    fn lower(&mut self, kept: &mut Buffer<'_, Mark<K>>) {
        let staying = kept.len() - kept.len().div_ceil(4);
        self.ceiling = Some(*kept.select_nth_unstable(staying).1);
        kept.truncate(staying);
    }
}
