use crate::{Input, Visit};
use core::ops::{ControlFlow, Range};
use portable_atomic::{AtomicU64, Ordering::Relaxed};

/// An input that counts its reads: every item, each time it is handed out.
#[derive(Debug)]
pub struct Counted<I> {
    input: I,
    reads: AtomicU64,
}

impl<I> Counted<I> {
    /// Starts counting from zero.
    pub const fn new(input: I) -> Self {
        Self { input, reads: AtomicU64::new(0) }
    }

    /// The reads so far, by all threads.
    pub fn reads(&self) -> u64 {
        self.reads.load(Relaxed)
    }

    /// The input.
    pub fn into_inner(self) -> I {
        self.input
    }

    #[inline]
    fn count(&self, reads: usize) {
        self.reads.fetch_add(reads as u64, Relaxed);
    }
}

impl<I: Input> Input for Counted<I> {
    type Item = I::Item;

    #[inline]
    fn len(&self) -> usize {
        self.input.len()
    }

    #[inline]
    fn item(&self, index: usize) -> I::Item {
        self.count(1);
        self.input.item(index)
    }

    #[inline]
    fn scan(&self, range: Range<usize>, visit: Visit<'_, I::Item>) -> ControlFlow<()> {
        self.input.scan(range, &mut |start, chunk| {
            self.count(chunk.len());
            visit(start, chunk)
        })
    }

    #[inline]
    fn gather(&self, indices: &[usize], items: &mut [I::Item]) {
        self.count(indices.len().min(items.len()));
        self.input.gather(indices, items);
    }
}
