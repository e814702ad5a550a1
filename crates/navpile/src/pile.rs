//! The pile: a tournament whose nodes say only roughly where their winner is.
//!
//! A node's winner is found by scanning the part that it points to. When an entry leaves, its pair of buckets is
//! scanned again, and then one part for each sibling on the way to the root. Parts halve with each level, so that costs
//! O(n/s + lg s) reads. A node with no live entry needs no mark: wherever it points, the scan finds nothing.

use crate::layout::{Layout, MAX_LEVELS};
use crate::search::{Place, Search, lesser};
use crate::{Entry, Input, Order};
use core::fmt;
use core::iter::FusedIterator;
use core::ops::{ControlFlow, Range};
#[cfg(feature = "alloc")]
use readonly_core::{Budget, Buffer, Error};

/// An iterator over the [`Entry`]s of a read-only input, in ascending order.
///
/// It reads nothing until an entry is asked for. In s bits, of which it uses up to about n/2, the first costs one scan
/// and each later one O(n/s + lg s) reads.
#[must_use = "a pile reads nothing until it is iterated"]
pub struct Pile<I: Input, O: Order<I::Item>, W> {
    input: I,
    search: Search<O, O::Key>,
    layout: Layout,
    words: W,
    head: Head<O::Key, I::Item>,
}

enum Head<K, T> {
    /// The tree has yet to be built.
    Unbuilt,
    /// The least live entry, if there is one.
    Known(Option<Entry<K, T>>),
    /// The nodes above this entry, which has left, are out of date.
    Taken(Entry<K, T>),
}

#[cfg(feature = "alloc")]
impl<'b, I: Input, O: Order<I::Item>> Pile<I, O, Buffer<'b, u64>> {
    /// A pile that leases what is available in `budget`, up to half a bit an item.
    ///
    /// # Errors
    /// If the allocator refuses.
    pub fn new(input: I, order: O, budget: &'b Budget) -> Result<Self, Error> {
        Self::with_bytes(input, order, budget.available_bytes(), budget)
    }

    /// A pile that leases at most `bytes` from `budget`.
    ///
    /// # Errors
    /// If the budget or the allocator refuses.
    pub fn with_bytes(input: I, order: O, bytes: usize, budget: &'b Budget) -> Result<Self, Error> {
        let layout = Layout::fitting(input.len(), bytes / size_of::<u64>());
        Ok(Self::with_layout(input, order, layout, Buffer::filled(layout.words(), 0, budget)?))
    }
}

impl<I: Input, O: Order<I::Item>, W: AsMut<[u64]>> Pile<I, O, W> {
    /// A pile in the caller's `words`, whatever they hold. With none at all, each entry costs a scan of the input.
    pub fn in_buffer(input: I, order: O, mut words: W) -> Self {
        let layout = Layout::fitting(input.len(), words.as_mut().len());
        Self::with_layout(input, order, layout, words)
    }

    fn with_layout(input: I, order: O, layout: Layout, words: W) -> Self {
        Self { input, search: Search { order, floor: None }, layout, words, head: Head::Unbuilt }
    }

    /// The entry that [`next`](Iterator::next) will return.
    #[inline]
    pub fn peek(&mut self) -> Option<&Entry<O::Key, I::Item>> {
        match self.head {
            Head::Known(_) => {}
            Head::Unbuilt => self.head = Head::Known(self.build().map(|least| self.entry(least))),
            Head::Taken(taken) => self.head = Head::Known(self.replay(taken).map(|least| self.entry(least))),
        }
        if let Head::Known(head) = &self.head { head.as_ref() } else { None }
    }

    /// Starts again from the least key, in the same memory.
    pub fn restart(&mut self) {
        (self.search.floor, self.head) = (None, Head::Unbuilt);
    }

    /// Starts again from the least key that is at least `key`, in the same memory.
    pub fn restart_at(&mut self, key: O::Key) {
        (self.search.floor, self.head) = (Some(Place { key, position: 0 }), Head::Unbuilt);
    }

    /// Starts again from the least key of another order, in the same memory.
    pub fn restart_with(&mut self, order: O) {
        self.search.order = order;
        self.restart();
    }

    fn entry(&self, place: Place<O::Key>) -> Entry<O::Key, I::Item> {
        let (index, slot) = (Self::index(place), (place.position % O::PER_ITEM as u64) as usize);
        Entry { key: place.key, index, slot, item: self.input.item(index) }
    }

    #[inline]
    fn index(place: Place<O::Key>) -> usize {
        (place.position / O::PER_ITEM as u64) as usize
    }

    /// Plays the whole tournament in one scan, and returns its winner. As in a binary counter, a left child waits at
    /// its level until its sibling is complete.
    fn build(&mut self) -> Option<Place<O::Key>> {
        let (layout, search, words) = (&self.layout, &self.search, self.words.as_mut());
        // Every node then points to its own first item, which is always a valid place.
        words[..layout.words()].fill(0);
        let mut waiting = [None; MAX_LEVELS];
        let (mut bucket, mut pair_end, mut least) = (0_usize, layout.pair_of(0).end, None);
        let len = self.input.len();
        let _ = self.input.scan(0..len, &mut |mut start, mut items| {
            while !items.is_empty() {
                let (run, rest) = items.split_at(items.len().min(pair_end - start));
                least = search.least(least, start, run);
                (start, items) = (start + run.len(), rest);
                if start < pair_end {
                    break;
                }
                for (level, left) in layout.levels().zip(&mut waiting) {
                    if let Some(winner) = least {
                        layout.point(words, level, Self::index(winner));
                    }
                    if (bucket >> level.height).is_multiple_of(2) && start < len {
                        *left = least.take();
                        break;
                    }
                    least = lesser(left.take(), least);
                }
                if start < len {
                    bucket += 2;
                    pair_end = layout.pair_of(bucket).end;
                }
            }
            ControlFlow::Continue(())
        });
        least
    }

    /// Plays again the matches that `taken` had won, and returns the new winner.
    fn replay(&mut self, taken: Entry<O::Key, I::Item>) -> Option<Place<O::Key>> {
        let position = taken.index as u64 * O::PER_ITEM as u64 + taken.slot as u64;
        self.search.floor = Some(Place { key: taken.key, position: position + 1 });
        let (input, layout, search, words) = (&self.input, &self.layout, &self.search, self.words.as_mut());
        let scan = |mut least, range: Range<usize>| {
            let _ = input.scan(range, &mut |start, items| {
                least = search.least(least, start, items);
                ControlFlow::Continue(())
            });
            least
        };

        // Where the rivals are does not depend on who wins, so their cache misses can overlap in one gather. A node
        // without a sibling meets the item that has just left, which changes nothing.
        let bucket = layout.bucket_of(taken.index);
        let (mut starts, mut ends, mut rivals) = ([taken.index; MAX_LEVELS], [0; MAX_LEVELS], 0);
        for level in layout.levels() {
            let sibling = (bucket >> level.height) ^ 1;
            if sibling < level.nodes {
                Range { start: starts[rivals], end: ends[rivals] } = layout.part(words, level, sibling);
            }
            rivals += 1;
        }
        let mut firsts = [taken.item; MAX_LEVELS];
        input.gather(&starts[..rivals], &mut firsts[..rivals]);

        let mut least = scan(None, layout.pair_of(bucket));
        for (level, ((start, end), first)) in layout.levels().zip(starts.iter().zip(&ends).zip(&firsts)) {
            if let Some(winner) = least {
                layout.point(words, level, Self::index(winner));
            }
            let rival = search.least_of_few(None, *start, core::slice::from_ref(first));
            least = lesser(least, if start + 1 < *end { scan(rival, start + 1..*end) } else { rival });
        }
        least
    }
}

impl<I: Input, O: Order<I::Item>, W: AsMut<[u64]>> Iterator for Pile<I, O, W> {
    type Item = Entry<O::Key, I::Item>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let entry = *self.peek()?;
        self.head = Head::Taken(entry);
        Some(entry)
    }
}

impl<I: Input, O: Order<I::Item>, W: AsMut<[u64]>> FusedIterator for Pile<I, O, W> {}

impl<I: Input, O: Order<I::Item>, W> fmt::Debug for Pile<I, O, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pile").field("layout", &self.layout).finish_non_exhaustive()
    }
}
