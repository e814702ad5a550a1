//! Prefix sums under updates: a Fenwick tree with 16 children to a node.
//!
//! A node holds, for each child, the sum of the children before it. An update is one masked vector addition a level and
//! a query one load, with none of the binary tree's unpredictable branches.

use crate::{Budget, Outcome};
use readonly_core::{Buffer, work::tally};

/// A node is one cache line.
const FANOUT: usize = 16;

/// Any `FANOUT` entries from `FANOUT - 1 - child` on are a mask of the children after `child`.
const LATER: [i32; 2 * FANOUT] = {
    let mut mask = [0; 2 * FANOUT];
    let mut at = FANOUT;
    while at < mask.len() {
        mask[at] = !0;
        at += 1;
    }
    mask
};

/// `len` numbers, all zero at first. Both operations take O(lg len) time.
pub(super) struct PrefixSums<'b> {
    /// The levels, from the leaves up to the root.
    nodes: Buffer<'b, [i32; FANOUT]>,
    len: usize,
}

impl<'b> PrefixSums<'b> {
    pub(super) fn bytes(len: usize) -> usize {
        levels(len).sum::<usize>() * size_of::<[i32; FANOUT]>()
    }

    pub(super) fn new(len: usize, budget: &'b Budget) -> Outcome<Self> {
        Ok(Self { nodes: Buffer::filled(levels(len).sum(), [0; FANOUT], budget)?, len })
    }

    pub(super) fn clear(&mut self) {
        self.nodes.fill([0; FANOUT]);
    }

    /// Adds `amount` to the number at `place`, and returns the sum of those before it.
    #[inline(always)]
    pub(super) fn add(&mut self, mut place: usize, amount: i32) -> i32 {
        let (mut before, mut level_start) = (0, 0);
        for level_len in levels(self.len) {
            tally(1);
            let (node, child) = (&mut self.nodes[level_start + place / FANOUT], place % FANOUT);
            before += node[child];
            let later = &LATER[FANOUT - 1 - child..][..FANOUT];
            *node = core::array::from_fn(|lane| node[lane] + (amount & later[lane]));
            (place, level_start) = (place / FANOUT, level_start + level_len);
        }
        before
    }
}

/// The number of nodes on each level.
#[inline(always)]
fn levels(len: usize) -> impl Iterator<Item = usize> {
    core::iter::successors(Some(len.div_ceil(FANOUT)), |&nodes| (nodes > 1).then(|| nodes.div_ceil(FANOUT)))
}
