//! The least live entry of some items.
//!
//! Entries leave in ascending order, so one is live if it is not below the floor, and no item needs a mark.

use crate::Order;
use core::hint::select_unpredictable;
use readonly_core::work::tally;

/// Items that are ruled out together, by a test that can be vectorised.
const BLOCK: usize = 32;

/// An entry without its item.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place<K> {
    pub key: K,
    /// The item's index times the keys per item, plus the slot.
    pub position: u64,
}

impl<K: Ord + Copy> Place<K> {
    /// Whether it comes first in the stream. Like `lesser`, it does not branch: the outcome is a coin toss.
    #[inline(always)]
    fn precedes(self, other: Self) -> bool {
        (self.key < other.key) | ((self.key == other.key) & (self.position < other.position))
    }

    #[inline(always)]
    fn or_if(self, condition: bool, other: Self) -> Self {
        let key = select_unpredictable(condition, other.key, self.key);
        Self { key, position: select_unpredictable(condition, other.position, self.position) }
    }
}

/// The lesser of two places, where `None` is greater than any.
#[inline(always)]
pub(crate) fn lesser<K: Ord + Copy>(a: Option<Place<K>>, b: Option<Place<K>>) -> Option<Place<K>> {
    tally(1);
    match (a, b) {
        (Some(a), Some(b)) => Some(a.or_if(b.precedes(a), b)),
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
    /// The least live entry of `items`, whose first is at `start`, or `least` if that is less. It is of an earlier
    /// item.
    #[inline]
    pub(crate) fn least<T>(&self, mut least: Option<Place<K>>, start: usize, items: &[T]) -> Option<Place<K>>
    where
        O: Order<T, Key = K>,
    {
        for (block, items) in items.chunks(BLOCK).enumerate() {
            if least.is_none_or(|least| self.may_beat(least.key, items)) {
                least = self.least_of_few(least, start + block * BLOCK, items);
            }
        }
        least
    }

    /// As [`least`](Self::least), one entry at a time.
    #[inline(always)]
    pub(crate) fn least_of_few<T>(&self, mut least: Option<Place<K>>, start: usize, items: &[T]) -> Option<Place<K>>
    where
        O: Order<T, Key = K>,
    {
        let floor = self.floor;
        for (offset, item) in items.iter().enumerate() {
            for slot in 0..O::PER_ITEM {
                let Some(key) = self.order.key(item, slot) else { continue };
                let place = Place { key, position: (start + offset) as u64 * O::PER_ITEM as u64 + slot as u64 };
                let is_live = floor.is_none_or(|floor| !place.precedes(floor));
                least = match least {
                    Some(least) => Some(least.or_if(is_live & (key < least.key), place)),
                    None => is_live.then_some(place),
                };
            }
        }
        least
    }

    /// Whether any key of `items` is below `least` and not below the floor's.
    #[inline(always)]
    fn may_beat<T>(&self, least: K, items: &[T]) -> bool
    where
        O: Order<T, Key = K>,
    {
        let (no_floor, floor) = self.floor.map_or((true, least), |floor| (false, floor.key));
        let beats = |item, slot| {
            let key = self.order.key(item, slot).unwrap_or(least);
            (key < least) & (no_floor | (floor <= key))
        };
        items.iter().fold(false, |any, item| (0..O::PER_ITEM).fold(any, |any, slot| any | beats(item, slot)))
    }
}
