use crate::{Budget, Buffer, Error};
use bitvec::{slice::BitSlice, view::BitView};
use core::ops::{Deref, DerefMut};

/// A bit vector of fixed length whose memory is on lease from a [`Budget`].
///
/// It costs its length rounded up to whole machine words, and dereferences to a [`BitSlice`].
#[derive(Debug)]
pub struct Bits<'b> {
    words: Buffer<'b, usize>,
    len: usize,
}

impl<'b> Bits<'b> {
    /// `len` clear bits.
    ///
    /// # Errors
    /// If the budget or the allocator refuses.
    pub fn zeros(len: usize, budget: &'b Budget) -> Result<Self, Error> {
        if len > BitSlice::<usize>::MAX_BITS - usize::BITS as usize {
            return Err(Error::AllocationFailed { bytes: len / 8 });
        }
        Ok(Self { words: Buffer::filled(len.div_ceil(usize::BITS as usize), 0, budget)?, len })
    }

    /// The words behind the bits, lowest bit first. Bits past the length are clear.
    #[inline]
    pub fn words(&self) -> &[usize] {
        &self.words
    }
}

impl Deref for Bits<'_> {
    type Target = BitSlice;

    #[inline]
    fn deref(&self) -> &BitSlice {
        &self.words.view_bits()[..self.len]
    }
}

impl DerefMut for Bits<'_> {
    #[inline]
    fn deref_mut(&mut self) -> &mut BitSlice {
        &mut self.words.view_bits_mut()[..self.len]
    }
}
