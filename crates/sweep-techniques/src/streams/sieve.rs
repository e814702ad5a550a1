//! The sieve: each pass over the input collects the least events that have not left yet.
//!
//! A small sieve collects them as marks, and sorts those. A sample guesses a ceiling under which they will fit, and
//! selection lowers it during the pass if it is too high. A large sieve files their positions on
//! [shelves](super::shelves) that a sample divides, and then collects the marks of one shelf at a time, in cache.
//!
//! A pass that a sample has led to less than half a buffer of marks is followed by one that takes no advice. So of any
//! two passes one yields Θ(s / lg n) events, whatever the input.

use super::mark::{Mark, Window};
use super::pass::{GATHER, Reader};
use super::shelves::Shelves;
use super::{Event, Events};
use crate::radix::Bins;
use crate::{Buffer, Context, Error, Items, sample};
use core::ops::{ControlFlow, Range};

/// Sampled events to expect in a bufferful. It puts the guess within a fifth or so.
const SAMPLES_PER_BUFFER: usize = 32;

/// Sampled events to a shelf. With this many, hardly any shelf is twice as long as planned.
const SAMPLES_PER_SHELF: usize = 16;

/// The planned length of a shelf. The marks of a longer one, and its items, would not stay in the second-level cache.
const LONGEST_SHELF: usize = 8192;

/// Items that have been fetched get at most one part in this many of the memory.
const ITEM_SHARE: usize = 32;

/// The items of a shelf that are fetched at a time. The wait for the first of them is then a small part of the whole.
const SHELF_GATHER: usize = 512;

/// A scattered read costs many scanned ones, so a denser sample would take longer than the pass.
const MIN_STRIDE: usize = 64;

/// The items that a small sieve can scan in the time that the pile takes for an event, as measured where they tie.
const ITEMS_PER_MARK: usize = 400;

pub(super) struct Sieve<'a, T, E: Events<T>> {
    reader: Reader<'a, T, E>,
    /// The current bufferful, sorted.
    marks: Buffer<'a, Mark<E::Key>>,
    /// The next of `marks` to leave.
    cursor: usize,
    /// The items of the `gathered` marks. A tiny sieve has no room for any, and reads them one at a time.
    items: Buffer<'a, T>,
    gathered: Range<usize>,
    /// What later bufferfuls will hold, unless this is the last.
    rest: Option<Window<E::Key>>,
    /// The events that have left since the last pass, or `None` before the first.
    yielded: Option<usize>,
    store: Option<Store<'a, T, E::Key>>,
}

/// What only a large sieve has.
struct Store<'a, T, K> {
    shelves: Shelves<'a, K>,
    shelf_len: usize,
    bins: Bins<'a>,
    scratch: Buffer<'a, Mark<K>>,
    /// Room to fetch the items of a shelf.
    indices: Buffer<'a, usize>,
    items: Buffer<'a, T>,
}

impl<'a, T: Copy, E: Events<T>> Sieve<'a, T, E> {
    pub(super) fn is_possible(len: usize, bytes: usize) -> bool {
        len <= u32::MAX as usize / E::PER_ITEM && bytes - bytes / ITEM_SHARE >= 2 * size_of::<Mark<E::Key>>()
    }

    pub(super) fn beats_the_pile(len: usize, bytes: usize) -> bool {
        let marks = bytes / size_of::<Mark<E::Key>>();
        Self::is_possible(len, bytes)
            && (len / marks <= ITEMS_PER_MARK || Self::shelving(len * E::PER_ITEM, bytes).is_some())
    }

    /// How many items to gather at a time for the events that leave.
    fn item_room(positions: usize, bytes: usize) -> usize {
        (bytes / ITEM_SHARE / size_of::<T>().max(1)).min(GATHER).min(positions)
    }

    /// The room for marks and the planned length of a shelf, if the sieve is large enough for shelves to pay.
    fn shelving(positions: usize, bytes: usize) -> Option<(usize, usize)> {
        // Up to a fifth of the memory goes to the marks of a shelf of twice the planned length, and a copy to sort by.
        let shelf_len = ((bytes / 5 / size_of::<Mark<E::Key>>()).min(positions) / 4).min(LONGEST_SHELF);
        // The marks also take the sample for all the shelves, which have about two bytes an event.
        let room = (2 * shelf_len).max(bytes.min(positions.saturating_mul(2)) / shelf_len.max(1) * SAMPLES_PER_SHELF);
        let pays = shelf_len >= SAMPLES_PER_SHELF * MIN_STRIDE && positions >= 8 * shelf_len;
        (pays && size_of::<T>() <= bytes / ITEM_SHARE).then_some((room, shelf_len))
    }

    pub(super) fn new(input: Items<'a, T>, events: E, bytes: usize, context: Context<'a>) -> Result<Self, Error> {
        let reader = Reader { input, events, backend: context.backend };
        let (positions, mark, budget) = (reader.positions(), size_of::<Mark<E::Key>>(), context.budget);
        let item_room = Self::item_room(positions, bytes);
        let (items, bytes) = (Buffer::with_capacity(item_room, budget)?, bytes - item_room * size_of::<T>());
        let (marks, store) = match Self::shelving(positions, bytes) {
            None => (Buffer::with_capacity(positions.min(bytes / mark), budget)?, None),
            Some((room, shelf_len)) => {
                let (longest, per_item) = (2 * shelf_len, size_of::<usize>() + size_of::<T>());
                let batch = (bytes / ITEM_SHARE / per_item).clamp(1, SHELF_GATHER);
                let rest = bytes - (room + longest) * mark - Bins::bytes(longest) - batch * per_item;
                let store = Store {
                    shelves: Shelves::new(shelf_len, positions, rest, budget)?,
                    shelf_len,
                    bins: Bins::new(longest, budget)?,
                    scratch: Buffer::filled(longest, Mark::default(), budget)?,
                    indices: Buffer::filled(batch, 0, budget)?,
                    items: Buffer::filled(batch, input.item(0), budget)?,
                };
                (Buffer::with_capacity(room, budget)?, Some(store))
            }
        };
        Ok(Self {
            reader,
            marks,
            cursor: 0,
            items,
            gathered: 0..0,
            rest: Some(Window::default()),
            yielded: None,
            store,
        })
    }

    pub(super) fn restart(&mut self, events: E) {
        self.reader.events = events;
        self.rewind(None);
    }

    pub(super) fn rewind(&mut self, from: Option<E::Key>) {
        self.marks.clear();
        self.store.iter_mut().for_each(|store| store.shelves.clear());
        (self.cursor, self.gathered, self.yielded) = (0, 0..0, None);
        self.rest = Some(Window { floor: from.map(|key| Mark { key, position: 0 }), ceiling: None });
    }

    #[inline(always)]
    fn peek_mark(&mut self) -> Option<Mark<E::Key>> {
        while self.cursor >= self.marks.len() {
            self.refill(self.rest?);
        }
        Some(self.marks[self.cursor])
    }

    #[inline]
    pub(super) fn peek(&mut self) -> Option<Event<E::Key, T>> {
        let Mark { key, position } = self.peek_mark()?;
        let (index, slot) = (position as usize / E::PER_ITEM, position as usize % E::PER_ITEM);
        if self.cursor >= self.gathered.end && self.items.capacity() > 0 {
            self.gathered = self.cursor..self.marks.len().min(self.cursor + self.items.capacity());
            if self.items.is_empty() {
                self.items.resize(self.items.capacity(), self.reader.input.item(index));
            }
            self.reader.gather(self.marks[self.gathered.clone()].iter().map(|mark| mark.position), &mut self.items);
        }
        let gathered = self.items.get(self.cursor - self.gathered.start).copied();
        Some(Event { key, index, slot, item: gathered.unwrap_or_else(|| self.reader.input.item(index)) })
    }

    #[inline(always)]
    pub(super) fn try_for_each_key<B>(&mut self, mut visit: impl FnMut(E::Key) -> ControlFlow<B>) -> ControlFlow<B> {
        while self.peek_mark().is_some() {
            let mut ready = self.marks[self.cursor..].iter();
            let flow = ready.try_for_each(
                #[inline(always)]
                |mark| visit(mark.key),
            );
            self.cursor = self.marks.len() - ready.len();
            flow?;
        }
        ControlFlow::Continue(())
    }

    /// Lets go of the event that was last peeked at.
    #[inline(always)]
    pub(super) fn advance(&mut self) {
        self.cursor += 1;
    }

    /// Collects and sorts the least marks of `rest`.
    #[inline(never)]
    fn refill(&mut self, rest: Window<E::Key>) {
        let collected = self.collect_shelf(rest).unwrap_or_else(|| self.collect_input(rest));
        match &mut self.store {
            Some(store) => store.bins.sort(&mut self.marks, &mut store.scratch, |mark| E::radix(mark.key)),
            None => self.marks.sort_unstable(),
        }
        (self.cursor, self.gathered) = (0, 0..0);
        self.yielded = Some(self.yielded.unwrap_or(0) + self.marks.len());
        self.rest = collected.ceiling.map(|ceiling| Window { floor: Some(ceiling), ceiling: None });
    }

    /// Collects the least marks of `rest` if they are on a shelf, and returns their window.
    fn collect_shelf(&mut self, rest: Window<E::Key>) -> Option<Window<E::Key>> {
        let Store { shelves, indices, items, .. } = self.store.as_mut()?;
        let (mut window, whole_len) = shelves.seek(rest.floor)?;
        self.marks.clear();
        if whole_len.is_some_and(|len| len <= self.marks.capacity()) {
            self.marks.extend(shelves.positions().map(|position| Mark { position, ..Mark::default() }));
            self.reader.fill_keys(&mut self.marks, indices, items);
        } else {
            self.reader.visit(shelves.positions(), |mark| window.offer(mark, &mut self.marks));
        }
        Some(window)
    }

    /// Collects the least marks of `rest` from the input, and returns their window.
    fn collect_input(&mut self, rest: Window<E::Key>) -> Window<E::Key> {
        let last_yield = self.yielded.replace(0);
        let was_misled = last_yield.is_some_and(|events| 2 * events < self.marks.capacity());
        let mut window = rest;
        if self.store.is_some() && !was_misled {
            self.shelve(rest);
            // Only if the first shelf had to be given up is there none.
            if let Some(collected) = self.collect_shelf(rest) {
                return collected;
            }
        } else if last_yield.is_some() && !was_misled {
            // The first pass makes no guess, so that a stream that fits takes one.
            let stride = (self.marks.capacity() / SAMPLES_PER_BUFFER).max(MIN_STRIDE);
            let rank = (self.marks.capacity() / stride).max(2) - 1;
            window.ceiling = self.sample(rest, stride, rank + 1).get(rank).copied();
        }
        self.marks.clear();
        self.reader.pass(&mut (&mut window, &mut self.marks));
        window
    }

    /// Fills the shelves with the least events of `rest`.
    fn shelve(&mut self, rest: Window<E::Key>) {
        let Some(Store { shelves, shelf_len, .. }) = &self.store else { return };
        self.sample(rest, shelf_len / SAMPLES_PER_SHELF, shelves.capacity() * SAMPLES_PER_SHELF);
        let Some(Store { shelves, .. }) = &mut self.store else { return };
        let limits = self.marks.chunks_exact(SAMPLES_PER_SHELF).map(|samples| samples[SAMPLES_PER_SHELF - 1]);
        shelves.arrange(rest.floor, limits, |mark| E::radix(mark.key));
        self.reader.pass(shelves);
        shelves.flush();
    }

    /// Leaves in `marks` the least `count` of a sample of `window`, sorted.
    fn sample(&mut self, mut window: Window<E::Key>, stride: usize, count: usize) -> &[Mark<E::Key>] {
        let seed = window.floor.unwrap_or_default().position.into();
        let positions = sample::stratified(self.reader.positions(), stride, seed).map(|position| position as u32);
        self.marks.clear();
        self.reader.visit(positions, |mark| window.offer(mark, &mut self.marks));
        if count < self.marks.len() {
            self.marks.select_nth_unstable(count);
            self.marks.truncate(count);
        }
        self.marks.sort_unstable();
        &self.marks
    }
}
