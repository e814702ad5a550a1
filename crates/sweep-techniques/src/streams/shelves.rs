//! The first level of a large sieve: positions of events, filed under consecutive windows at about 17 bits each.
//!
//! That is five to ten times less than a mark takes, and saves as many passes. A shelf is a chain of blocks of 16-bit
//! words, each the gap from one position to the next. When the blocks run out, the last shelf is given up for them.

use super::mark::{Mark, Window};
use super::pass::{Sink, prefetch};
use crate::radix::Bins;
use crate::{Budget, Buffer, Error};

/// Words to a block. It balances the links against the unused part of each shelf's last block.
const BLOCK: usize = 64;

/// The word that stands for a gap of its own value with no event at the end.
const SKIP: u16 = u16::MAX;

/// Bins to a shelf. With this many, most bins have no limit of a shelf in them.
const BINS_PER_SHELF: usize = 16;

/// Events that are written at a time.
const PENDING: usize = 128;

#[derive(Clone, Copy)]
struct Shelf {
    first_block: u32,
    /// The place of the next word. Its block is already the shelf's.
    end: u32,
    last_position: u32,
    len: u32,
}

pub(super) struct Shelves<'b, K> {
    /// The shelves that have not been given up, in order.
    shelves: Buffer<'b, Shelf>,
    /// The least mark of each shelf but the first.
    limits: Buffer<'b, Mark<K>>,
    bins: Bins<'b>,
    words: Buffer<'b, u16>,
    /// The block after each, in its shelf or among the free ones.
    links: Buffer<'b, u32>,
    /// The first free block, or the number of blocks.
    free: u32,
    /// Shelves and positions that wait to be written. Searches overlap only if no write comes between them.
    pending: Buffer<'b, (u32, u32)>,
    /// What the shelves hold together.
    window: Window<K>,
    /// The shelf that is being read.
    current: usize,
}

impl<'b, K: Ord + Copy> Shelves<'b, K> {
    /// Shelves of about `shelf_len` events each, in at most `bytes` and for at most `events`.
    pub(super) fn new(shelf_len: usize, events: usize, bytes: usize, budget: &'b Budget) -> Result<Self, Error> {
        let blocks_each = shelf_len.div_ceil(BLOCK) + 1;
        let bytes_each = blocks_each * (BLOCK * size_of::<u16>() + size_of::<u32>())
            + size_of::<Shelf>()
            + size_of::<Mark<K>>()
            + Bins::bytes(BINS_PER_SHELF);
        // A sample misjudges the number of events a little, and gaps that are long take more than one word.
        let needed = events.saturating_add(events / 8).div_ceil(shelf_len).max(2);
        let count = ((bytes - PENDING * size_of::<(u32, u32)>()) / bytes_each)
            .min(needed)
            .min(i32::MAX as usize / BLOCK / blocks_each);
        Ok(Self {
            shelves: Buffer::with_capacity(count, budget)?,
            limits: Buffer::with_capacity(count, budget)?,
            bins: Bins::new(count * BINS_PER_SHELF, budget)?,
            words: Buffer::filled(count * blocks_each * BLOCK, 0, budget)?,
            links: Buffer::filled(count * blocks_each, 0, budget)?,
            pending: Buffer::with_capacity(PENDING, budget)?,
            free: 0,
            window: Window { floor: None, ceiling: None },
            current: 0,
        })
    }

    /// The most shelves that there can be.
    pub(super) fn capacity(&self) -> usize {
        self.shelves.capacity()
    }

    /// Gives up every shelf.
    pub(super) fn clear(&mut self) {
        self.shelves.clear();
    }

    /// Sets up empty shelves from `floor` on, divided at the ascending `limits`.
    pub(super) fn arrange(
        &mut self,
        floor: Option<Mark<K>>,
        limits: impl Iterator<Item = Mark<K>>,
        radix: impl Fn(&Mark<K>) -> u64,
    ) {
        self.limits.clear();
        self.limits.extend(limits.take(self.shelves.capacity()));
        let ceiling = if self.limits.is_full() { self.limits.pop() } else { None };
        self.bins.spread(&self.limits, radix);

        let count = self.limits.len() as u32 + 1;
        self.shelves.clear();
        self.shelves.extend((0..count).map(|block| Shelf {
            first_block: block,
            end: block * BLOCK as u32,
            last_position: 0,
            len: 0,
        }));
        self.links.iter_mut().zip(1..).for_each(|(link, next)| *link = next);
        (self.free, self.window, self.current) = (count, Window { floor, ceiling }, 0);
    }

    /// Writes the events that are pending. A pass must end with this.
    #[inline(never)]
    pub(super) fn flush(&mut self) {
        for at in 0..self.pending.len() {
            let (shelf, position) = (self.pending[at].0 as usize, self.pending[at].1);
            let Some(Shelf { last_position, len, .. }) = self.shelves.get_mut(shelf) else { continue };
            let mut gap = position - core::mem::replace(last_position, position);
            *len += 1;
            while gap >= SKIP.into() {
                self.write(shelf, SKIP);
                gap -= u32::from(SKIP);
            }
            self.write(shelf, gap as u16);
        }
        self.pending.clear();
    }

    #[inline(always)]
    fn write(&mut self, shelf: usize, word: u16) {
        let Some(Shelf { end, .. }) = self.shelves.get_mut(shelf) else { return };
        self.words[*end as usize] = word;
        if (*end as usize + 1).is_multiple_of(BLOCK) { self.extend(shelf) } else { *end += 1 }
    }

    /// Links a free block to a shelf whose last is full, unless the shelf is given up to free one.
    #[cold]
    fn extend(&mut self, shelf: usize) {
        if self.free as usize == self.links.len()
            && let Some(given_up) = self.shelves.pop()
        {
            self.links[given_up.end as usize / BLOCK] = self.free;
            self.free = given_up.first_block;
            self.window.ceiling = self.shelves.len().checked_sub(1).map(|last| self.limits[last]);
        }
        if let Some(Shelf { end, .. }) = self.shelves.get_mut(shelf) {
            let block = self.free;
            self.free = self.links[block as usize];
            self.links[*end as usize / BLOCK] = block;
            *end = block * BLOCK as u32;
        }
    }

    /// Moves on to the first shelf that has marks at or above `floor`, if there is one. Returns the window of those,
    /// and their number if they are the whole shelf.
    pub(super) fn seek(&mut self, floor: Option<Mark<K>>) -> Option<(Window<K>, Option<usize>)> {
        while self.limits.get(self.current).is_some_and(|&limit| Some(limit) <= floor) {
            self.current += 1;
        }
        let len = self.shelves.get(self.current)?.len as usize;
        let own_floor = self.current.checked_sub(1).map_or(self.window.floor, |before| Some(self.limits[before]));
        let ceiling = self.limits.get(self.current).copied().or(self.window.ceiling);
        let is_spent = ceiling.is_some() && ceiling <= floor;
        (!is_spent).then_some((Window { floor, ceiling }, (floor == own_floor).then_some(len)))
    }

    /// The positions on the shelf that [`seek`](Self::seek) found.
    #[inline]
    pub(super) fn positions(&self) -> impl Iterator<Item = u32> {
        let (words, links, shelf) = (&*self.words, &*self.links, self.shelves[self.current]);
        // The blocks are scattered, and this walk of their links lets all of their cache misses overlap.
        let last_block = shelf.end / BLOCK as u32;
        core::iter::successors(Some(shelf.first_block), |&block| (block != last_block).then(|| links[block as usize]))
            .for_each(|block| prefetch(&words[block as usize * BLOCK], BLOCK));

        let (mut at, mut position) = (shelf.first_block as usize * BLOCK, 0);
        core::iter::from_fn(move || {
            while at != shelf.end as usize {
                let word = words[at];
                at = if (at + 1).is_multiple_of(BLOCK) { links[at / BLOCK] as usize * BLOCK } else { at + 1 };
                position += u32::from(word);
                if word != SKIP {
                    return Some(position);
                }
            }
            None
        })
    }
}

impl<K: Ord + Copy> Sink<K> for Shelves<'_, K> {
    #[inline(always)]
    fn window(&self) -> Window<K> {
        self.window
    }

    #[inline(always)]
    fn take(&mut self, mark: Mark<K>, radix: u64) {
        let shelf = self.bins.rank(&self.limits, &mark, radix);
        // Only the outer shelves can be offered a mark that is not theirs.
        if (shelf == 0 || shelf + 1 >= self.shelves.len()) && !self.window.contains(mark) {
            return;
        }
        self.pending.push((shelf as u32, mark.position));
        if self.pending.is_full() {
            self.flush();
        }
    }
}
