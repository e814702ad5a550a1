//! The least live entry of some items.
//!
//! Entries leave in ascending order, so one is live if it is not below the floor, and no item needs a mark.

use crate::Order;
use readonly_core::work::tally;

/// An entry without its item, ordered as the stream is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place<K> {
    pub key: K,
    pub index: usize,
    pub slot: usize,
}

impl<K: Ord> Place<K> {
    /// `self < other`, without a branch: in a pile, the outcome is a coin toss.
    #[inline(always)]
    fn precedes(&self, other: &Self) -> bool {
        let earlier = (self.index < other.index) | ((self.index == other.index) & (self.slot < other.slot));
        (self.key < other.key) | ((self.key == other.key) & earlier)
    }
}

/// The lesser of two places, where `None` is greater than any.
#[inline(always)]
pub(crate) fn lesser<K: Ord>(a: Option<Place<K>>, b: Option<Place<K>>) -> Option<Place<K>> {
    tally(1);
    match (a, b) {
        (Some(a), Some(b)) => Some(core::hint::select_unpredictable(a.precedes(&b), a, b)),
        (a, b) => a.or(b),
    }
}

/// An order, and how far its stream has come.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Search<O, K> {
    pub order: O,
    pub floor: Option<Place<K>>,
}

impl<O, K: Ord + Copy> Search<O, K> {
    /// The least of `least` and the live entries of `items`, whose first is at `start`.
    #[inline(always)]
    pub(crate) fn least<T>(&self, mut least: Option<Place<K>>, start: usize, items: &[T]) -> Option<Place<K>>
    where
        O: Order<T, Key = K>,
    {
        for (offset, item) in items.iter().enumerate() {
            for slot in 0..O::PER_ITEM {
                let place = self.order.key(item, slot).map(|key| Place { key, index: start + offset, slot });
                let live = place.filter(|place| self.floor.as_ref().is_none_or(|floor| !place.precedes(floor)));
                least = lesser(least, live);
            }
        }
        least
    }
}
