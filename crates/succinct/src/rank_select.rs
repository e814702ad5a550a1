//! Rank and select by one directory entry for each block of eight words.
//!
//! The textbook lists ones by calling a constant-time select for each. Here select is a binary search, and a link from
//! each block to the next that is not empty lists them in constant time, in less memory.

use crate::{BitSlice, Budget, Error, WORD};
use bitvec::view::BitView;
use core::ops::Range;
use readonly_core::Buffer;
use readonly_core::work::{partition_point, tally};
use sucds::broadword::select_in_word;

/// Words to a block: a cache line on a 64-bit machine.
const BLOCK: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
struct Block {
    ones_before: usize,
    /// The first word that is not zero, in this block or a later one.
    next_occupied: usize,
}

/// A bit vector of fixed length n with rank, select, and iteration over its ones.
///
/// | operation | time, with w bits to a word |
/// |---|---|
/// | [`rank`](Self::rank), [`count_ones`](Self::count_ones), each of [`ones`](Self::ones) | O(1) |
/// | [`select`](Self::select) | O(lg n) |
/// | [`edit`](Self::edit) | O(n/w), in place |
///
/// It takes 1.25 n bits, rounded up to words.
#[derive(Debug)]
pub struct RankSelect<'b> {
    words: Buffer<'b, usize>,
    blocks: Buffer<'b, Block>,
    len: usize,
}

impl<'b> RankSelect<'b> {
    /// The bytes that `len` bits lease.
    pub const fn bytes(len: usize) -> usize {
        let words = len.div_ceil(WORD);
        words * size_of::<usize>() + words.div_ceil(BLOCK) * size_of::<Block>()
    }

    /// `len` clear bits.
    ///
    /// # Errors
    /// If the budget or the allocator refuses, or `len` is more than a [`BitSlice`] can hold.
    pub fn zeros(len: usize, budget: &'b Budget) -> Result<Self, Error> {
        budget.require(Self::bytes(len))?;
        if len > BitSlice::<usize>::MAX_BITS - WORD {
            return Err(Error::AllocationFailed { bytes: Self::bytes(len) });
        }
        let words = Buffer::filled(len.div_ceil(WORD), 0, budget)?;
        let empty = Block { ones_before: 0, next_occupied: words.len() };
        Ok(Self { blocks: Buffer::filled(words.len().div_ceil(BLOCK), empty, budget)?, words, len })
    }

    /// The bits.
    #[inline]
    pub fn bits(&self) -> &BitSlice {
        &self.words.view_bits()[..self.len]
    }

    /// Has `edit` change the bits, and rebuilds the directory.
    pub fn edit(&mut self, edit: impl FnOnce(&mut BitSlice)) {
        let len = self.len;
        self.edit_words(|words| edit(&mut words.view_bits_mut()[..len]));
    }

    /// As [`edit`](Self::edit), a word at a time, lowest bit first. Bits past the length are ignored.
    pub fn edit_words(&mut self, edit: impl FnOnce(&mut [usize])) {
        edit(&mut self.words);
        self.words.view_bits_mut::<bitvec::order::Lsb0>()[self.len..].fill(false);
        tally(self.words.len());

        let mut ones = 0;
        for (block, words) in self.blocks.iter_mut().zip(self.words.chunks(BLOCK)) {
            block.ones_before = ones;
            ones += count_ones(words);
        }
        let mut next = self.words.len();
        for (index, (block, words)) in self.blocks.iter_mut().zip(self.words.chunks(BLOCK)).enumerate().rev() {
            next = words.iter().position(|&word| word != 0).map_or(next, |offset| index * BLOCK + offset);
            block.next_occupied = next;
        }
    }

    /// The number of ones.
    pub fn count_ones(&self) -> usize {
        self.rank(self.len)
    }

    /// The number of ones before `position`, which may be past the end.
    #[inline]
    pub fn rank(&self, position: usize) -> usize {
        let Some(last) = position.min(self.len).checked_sub(1) else { return 0 };
        let (word, block) = (last / WORD, last / WORD / BLOCK);
        let in_word = (self.words[word] << (WORD - 1 - last % WORD)).count_ones() as usize;
        self.blocks[block].ones_before + count_ones(&self.words[block * BLOCK..word]) + in_word
    }

    /// The position of the one that has `rank` ones before it, if there is one.
    pub fn select(&self, rank: usize) -> Option<usize> {
        let block = partition_point(&self.blocks, |block| block.ones_before <= rank).checked_sub(1)?;
        let mut rest = rank - self.blocks[block].ones_before;
        for (index, &word) in self.words.iter().enumerate().skip(block * BLOCK).take(BLOCK) {
            match rest.checked_sub(word.count_ones() as usize) {
                Some(later) => rest = later,
                None => return select_in_word(word as u64, rest).map(|bit| index * WORD + bit),
            }
        }
        None
    }

    /// The positions of the ones in `range`, ascending. The range may reach past the end.
    #[inline]
    pub fn ones(&self, range: Range<usize>) -> impl Iterator<Item = usize> + '_ {
        crate::ones(&self.words, range, |from| {
            let next_block = from.div_ceil(BLOCK);
            let nearby = (from..self.words.len().min(next_block * BLOCK)).find(|&word| self.words[word] != 0);
            nearby.or_else(|| Some(self.blocks.get(next_block)?.next_occupied).filter(|&word| word < self.words.len()))
        })
    }
}

#[inline]
fn count_ones(words: &[usize]) -> usize {
    words.iter().map(|word| word.count_ones() as usize).sum()
}
