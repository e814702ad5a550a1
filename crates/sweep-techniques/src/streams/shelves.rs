//! The first level of a large sieve: positions of events, filed under consecutive windows at about 17 bits each.
//!
//! That is five to ten times less than a mark takes, and saves as many passes. When the room runs out, the last shelf
//! is given up for it.

use super::mark::{Mark, Window};
use super::pass::Sink;
use crate::lists::Lists;
use crate::radix::Bins;
use crate::{Budget, Buffer, Error};

/// Bins to a shelf. With this many, most bins have no limit of a shelf in them.
const BINS_PER_SHELF: usize = 16;

/// Events that are written at a time.
const PENDING: usize = 128;

pub(super) struct Shelves<'b, K> {
    /// The shelves that have not been given up, in order.
    shelves: Lists<'b>,
    /// The least mark of each shelf but the first.
    limits: Buffer<'b, Mark<K>>,
    bins: Bins<'b>,
    /// Marks that wait to be written, each with its radix and then its shelf. Searches overlap only in a loop of their own.
    pending: Buffer<'b, (Mark<K>, u64)>,
    /// What the shelves hold together.
    window: Window<K>,
    /// The shelf that is being read.
    current: usize,
}

impl<'b, K: Ord + Copy> Shelves<'b, K> {
    /// Shelves of about `shelf_len` events each, in at most `bytes` and for at most `events`.
    pub(super) fn new(shelf_len: usize, events: usize, bytes: usize, budget: &'b Budget) -> Result<Self, Error> {
        let list_bytes = Lists::bytes(1, shelf_len);
        let bytes_each = list_bytes + size_of::<Mark<K>>() + Bins::bytes(BINS_PER_SHELF);
        // A sample misjudges the number of events a little, and gaps that are long take more than one word.
        let needed = events.saturating_add(events / 8).div_ceil(shelf_len).max(2);
        let count = ((bytes - PENDING * size_of::<(Mark<K>, u64)>()) / bytes_each)
            .min(needed)
            .min(Lists::MOST_WORDS / list_bytes * size_of::<u16>());
        Ok(Self {
            shelves: Lists::new(count, shelf_len, count * list_bytes, budget)?,
            limits: Buffer::with_capacity(count, budget)?,
            bins: Bins::new(count * BINS_PER_SHELF, budget)?,
            pending: Buffer::with_capacity(PENDING, budget)?,
            window: Window { floor: None, ceiling: None },
            current: 0,
        })
    }

    /// The most shelves that there can be.
    pub(super) fn capacity(&self) -> usize {
        self.limits.capacity()
    }

    /// Gives up every shelf.
    pub(super) fn clear(&mut self) {
        self.shelves.start(0);
    }

    /// Sets up empty shelves from `floor` on, divided at the ascending `limits`.
    pub(super) fn arrange(
        &mut self,
        floor: Option<Mark<K>>,
        limits: impl Iterator<Item = Mark<K>>,
        radix: impl Fn(&Mark<K>) -> u64,
    ) {
        self.limits.clear();
        self.limits.extend(limits.take(self.limits.capacity()));
        let ceiling = if self.limits.is_full() { self.limits.pop() } else { None };
        self.bins.spread(&self.limits, radix);

        self.shelves.start(self.limits.len() + 1);
        (self.window, self.current) = (Window { floor, ceiling }, 0);
    }

    /// Writes the events that are pending. A pass must end with this.
    #[inline(never)]
    pub(super) fn flush(&mut self) {
        let (bins, limits) = (&self.bins, &*self.limits);
        self.pending.iter_mut().for_each(|(mark, radix)| *radix = bins.rank(limits, mark, *radix) as u64);
        for &(mark, shelf) in &*self.pending {
            let shelf = shelf as usize;
            // Only the outer shelves can be offered a mark that is not theirs.
            if (shelf == 0 || shelf + 1 >= self.shelves.count()) && !self.window.contains(mark) {
                continue;
            }
            while shelf < self.shelves.count() && self.shelves.push(shelf, mark.position as usize).is_err() {
                self.shelves.pop();
                self.window.ceiling = self.shelves.count().checked_sub(1).map(|last| self.limits[last]);
            }
        }
        self.pending.clear();
    }

    /// Moves on to the first shelf that has marks at or above `floor`, if there is one. Returns the window of those,
    /// and their number if they are the whole shelf.
    pub(super) fn seek(&mut self, floor: Option<Mark<K>>) -> Option<(Window<K>, Option<usize>)> {
        while self.limits.get(self.current).is_some_and(|&limit| Some(limit) <= floor) {
            self.current += 1;
        }
        let len = (self.current < self.shelves.count()).then(|| self.shelves.len(self.current))?;
        let own_floor = self.current.checked_sub(1).map_or(self.window.floor, |before| Some(self.limits[before]));
        let ceiling = self.limits.get(self.current).copied().or(self.window.ceiling);
        let is_spent = ceiling.is_some() && ceiling <= floor;
        (!is_spent).then_some((Window { floor, ceiling }, (floor == own_floor).then_some(len)))
    }

    /// The positions on the shelf that [`seek`](Self::seek) found.
    #[inline]
    pub(super) fn positions(&self) -> impl Iterator<Item = u32> {
        self.shelves.indices(self.current).map(|position| position as u32)
    }
}

impl<K: Ord + Copy> Sink<K> for Shelves<'_, K> {
    #[inline(always)]
    fn window(&self) -> Window<K> {
        self.window
    }

    #[inline(always)]
    fn take(&mut self, mark: Mark<K>, radix: u64) {
        self.pending.push((mark, radix));
        if self.pending.is_full() {
            self.flush();
        }
    }
}
