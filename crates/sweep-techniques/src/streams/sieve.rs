//! The sieve: each pass over the input collects the least events that have not left yet, and sorts them.
//!
//! A sample guesses a ceiling under which they will fit. If it is too high, selection lowers it during the pass. If it is
//! far too low, the next pass does without. So of any two passes one fills half the buffer, whatever the input.

use super::mark::{Mark, Window};
use super::pass::{GATHER, Reader};
use super::{Event, Events};
use crate::{Buffer, Context, Error, Items};

/// Sampled events to expect in a bufferful. It puts the guess within a fifth or so.
const SAMPLES_PER_BUFFER: usize = 32;

/// A scattered read costs many scanned ones, so a denser sample would take longer than the pass.
const MIN_STRIDE: usize = 64;

pub(super) struct Sieve<'a, T, E: Events<T>> {
    reader: Reader<'a, T, E>,
    /// The current bufferful, sorted.
    marks: Buffer<'a, Mark<E::Key>>,
    /// The next of `marks` to leave.
    cursor: usize,
    /// The items of the run of `GATHER` marks that the cursor is in.
    items: Option<[T; GATHER]>,
    /// The first mark whose item has not been gathered.
    gathered: usize,
    /// What later bufferfuls will hold, unless this is the last.
    rest: Option<Window<E::Key>>,
}

impl<'a, T: Copy, E: Events<T>> Sieve<'a, T, E> {
    pub(super) fn is_possible(len: usize, bytes: usize) -> bool {
        len <= u32::MAX as usize / E::PER_ITEM && bytes >= 2 * size_of::<Mark<E::Key>>()
    }

    pub(super) fn new(input: Items<'a, T>, events: E, bytes: usize, context: Context<'a>) -> Result<Self, Error> {
        let reader = Reader { input, events, backend: context.backend };
        let marks = Buffer::with_capacity(reader.positions().min(bytes / size_of::<Mark<E::Key>>()), context.budget)?;
        Ok(Self { reader, marks, cursor: 0, items: None, gathered: 0, rest: Some(Window::default()) })
    }

    pub(super) fn restart(&mut self, events: E) {
        self.reader.events = events;
        self.rewind(None);
    }

    pub(super) fn rewind(&mut self, from: Option<E::Key>) {
        self.marks.clear();
        (self.cursor, self.gathered) = (0, 0);
        self.rest = Some(Window { floor: from.map(|key| Mark { key, position: 0 }), ceiling: None });
    }

    #[inline]
    pub(super) fn peek(&mut self) -> Option<Event<E::Key, T>> {
        if self.cursor == self.gathered {
            self.gather()?;
        }
        let (Mark { key, position }, item) = (self.marks[self.cursor], self.items.as_ref()?[self.cursor % GATHER]);
        Some(Event { key, index: position as usize / E::PER_ITEM, slot: position as usize % E::PER_ITEM, item })
    }

    /// Lets go of the event that `peek` has returned.
    #[inline]
    pub(super) fn advance(&mut self) {
        self.cursor += 1;
    }

    /// Fetches the items of the next few events, if there are any.
    #[inline(never)]
    fn gather(&mut self) -> Option<()> {
        while self.cursor == self.marks.len() {
            let rest = self.rest?;
            self.refill(rest);
        }
        self.gathered = self.marks.len().min(self.cursor + GATHER);
        let marks = &self.marks[self.cursor..self.gathered];
        let mut indices = [0; GATHER];
        indices.iter_mut().zip(marks).for_each(|(index, mark)| *index = mark.position as usize / E::PER_ITEM);
        self.reader.gather(&indices[..marks.len()], &mut self.items);
        Some(())
    }

    fn refill(&mut self, mut window: Window<E::Key>) {
        // The first pass makes no guess either, so that a stream that fits takes one.
        if 2 * self.marks.len() >= self.marks.capacity().max(1) {
            window.ceiling = self.guess_ceiling(window);
        }
        self.marks.clear();
        self.reader.pass(&mut window, |mark, window| window.offer(mark, &mut self.marks));
        self.marks.sort_unstable();
        (self.cursor, self.gathered) = (0, 0);
        self.rest = window.ceiling.map(|ceiling| Window { floor: Some(ceiling), ceiling: None });
    }

    /// A mark that has about a bufferful of the window below it.
    fn guess_ceiling(&mut self, mut window: Window<E::Key>) -> Option<Mark<E::Key>> {
        let stride = (self.marks.capacity() / SAMPLES_PER_BUFFER).max(MIN_STRIDE);
        let sample = self.reader.sample(stride, window.floor.unwrap_or_default().position);
        self.marks.clear();
        self.reader.visit(sample, |mark| window.offer(mark, &mut self.marks));
        let rank = (self.marks.capacity() / stride).max(2) - 1;
        if rank < self.marks.len() { Some(*self.marks.select_nth_unstable(rank).1) } else { window.ceiling }
    }
}
