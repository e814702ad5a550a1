//! Many lists of ascending indices in one arena, at about 17 bits an index.
//!
//! A list is a chain of blocks of 16-bit words. A word is the gap from one index to the next, or a long skip.

use crate::{Budget, Buffer, Error};
use readonly_core::prefetch;

/// Words from this up are skips, in multiples of it. The split keeps skips rare, and lets one cover 250 million items.
const SKIP: usize = 0xF000;
const LONGEST_SKIP: usize = u16::MAX as usize - SKIP + 1;

/// The words in a cache line.
const WORDS_PER_LINE: usize = 32;

/// The arena has no block left.
#[derive(Debug)]
pub(crate) struct Full;

#[derive(Clone, Copy)]
struct List {
    last: usize,
    len: u32,
    /// The place of the next word. Its block is always allotted.
    end: u32,
}

pub(crate) struct Lists<'b> {
    lists: Buffer<'b, List>,
    words: Buffer<'b, u16>,
    /// For each block in use, the one that follows it. List k starts in block k.
    next: Buffer<'b, u32>,
    block_bits: u32,
}

impl<'b> Lists<'b> {
    /// The most words that positions of 32 bits can address.
    const MOST_WORDS: usize = i32::MAX as usize;

    /// About the bytes that `lists` lists need for `indices` indices in all.
    pub(crate) fn bytes(lists: usize, indices: usize) -> usize {
        let block = 1 << block_bits(indices / lists.max(1));
        (indices / block + lists).saturating_mul(2 * block + size_of::<u32>()).saturating_add(lists * size_of::<List>())
    }

    /// `lists` empty lists of about `typical_len` each, in `bytes` or the least that holds them.
    pub(crate) fn new(lists: usize, typical_len: usize, bytes: usize, budget: &'b Budget) -> Result<Self, Error> {
        let block_bits = block_bits(typical_len);
        let blocks = bytes.saturating_sub(lists * size_of::<List>()) / ((2 << block_bits) + size_of::<u32>());
        let blocks = blocks.min(Self::MOST_WORDS >> block_bits).max(lists);
        let mut empty = Self {
            lists: Buffer::with_capacity(lists, budget)?,
            words: Buffer::filled(blocks << block_bits, 0, budget)?,
            next: Buffer::with_capacity(blocks, budget)?,
            block_bits,
        };
        empty.lists.extend((0..lists).map(|list| List { last: 0, len: 0, end: (list << block_bits) as u32 }));
        empty.next.resize(lists, 0);
        Ok(empty)
    }

    /// The bytes that hold something.
    pub(crate) fn used_bytes(&self) -> usize {
        self.lists.len() * size_of::<List>() + self.next.len() * ((2 << self.block_bits) + size_of::<u32>())
    }

    pub(crate) fn len(&self, list: usize) -> usize {
        self.lists[list].len as usize
    }

    /// Appends `index`, which is at least the list's last.
    #[inline(always)]
    pub(crate) fn push(&mut self, list: usize, index: usize) -> Result<(), Full> {
        let List { last, len, mut end } = self.lists[list];
        let mut gap = index - last;
        while gap >= SKIP {
            let skips = (gap / SKIP).min(LONGEST_SKIP);
            end = self.write(end, SKIP + skips - 1)?;
            gap -= skips * SKIP;
        }
        self.lists[list] = List { last: index, len: len + 1, end: self.write(end, gap)? };
        Ok(())
    }

    #[inline(always)]
    fn write(&mut self, at: u32, word: usize) -> Result<u32, Full> {
        self.words[at as usize] = word as u16;
        if (at + 1) & ((1 << self.block_bits) - 1) != 0 {
            return Ok(at + 1);
        }
        if self.next.is_full() {
            return Err(Full);
        }
        let fresh = self.next.len() as u32;
        self.next[(at >> self.block_bits) as usize] = fresh;
        self.next.push(0);
        self.prefetch(fresh as usize + 1);
        Ok(fresh << self.block_bits)
    }

    #[inline(always)]
    fn prefetch(&self, block: usize) {
        for line in (0..1 << self.block_bits).step_by(WORDS_PER_LINE) {
            prefetch(&self.words, (block << self.block_bits) + line);
        }
    }

    /// Fills `indices`, which is as long as the list, with its indices.
    pub(crate) fn read(&self, list: usize, indices: &mut [usize]) {
        // The blocks are scattered, so all are asked for before any is read.
        let mut block = list;
        for _ in 0..=indices.len() >> self.block_bits {
            self.prefetch(block);
            block = self.next[block] as usize;
        }
        let (mut block, mut index, mut filled) = (list, 0, 0);
        while filled < indices.len() {
            for &word in &self.words[block << self.block_bits..][..1 << self.block_bits] {
                let (word, Some(slot)) = (usize::from(word), indices.get_mut(filled)) else { return };
                if word < SKIP {
                    index += word;
                    *slot = index;
                    filled += 1;
                } else {
                    index += (word - SKIP + 1) * SKIP;
                }
            }
            block = self.next[block] as usize;
        }
    }
}

/// Blocks of about the square root of four times the length balance the links against the unused tail of the last.
fn block_bits(typical_len: usize) -> u32 {
    (typical_len.max(1).ilog2() / 2 + 1).clamp(3, 7)
}
