//! Prefix sums under updates: a Fenwick tree with 16 children to a node.
//!
//! A node holds, for each child, the sum of the children before it. An update is one masked vector addition a level and
//! a query one load, with none of the binary tree's unpredictable branches.

use crate::{Budget, Outcome};
use readonly_core::{Buffer, work::tally};

/// A node is one cache line.
const FANOUT: usize = 16;

/// Enough for 2^32 numbers.
const MAX_LEVELS: usize = 8;

/// The `FANOUT` entries from `FANOUT - 1 - child` on are a mask of the children after `child`.
const LATER: &[i32] = [[0; FANOUT], [!0; FANOUT]].as_flattened();

/// `len` numbers, all zero at first. Both operations take O(lg len) time.
pub(super) struct PrefixSums<'b> {
    /// The levels, from the leaves up to the root.
    nodes: Buffer<'b, [i32; FANOUT]>,
    /// Where each level starts among the nodes.
    starts: [usize; MAX_LEVELS],
    depth: usize,
}

impl<'b> PrefixSums<'b> {
    pub(super) fn bytes(len: usize) -> usize {
        levels(len).sum::<usize>() * size_of::<[i32; FANOUT]>()
    }

    pub(super) fn new(len: usize, budget: &'b Budget) -> Outcome<Self> {
        let (mut starts, mut nodes) = ([0; MAX_LEVELS], 0);
        for (start, level_len) in starts.iter_mut().zip(levels(len)) {
            (*start, nodes) = (nodes, nodes + level_len);
        }
        Ok(Self { nodes: Buffer::filled(nodes, [0; FANOUT], budget)?, starts, depth: levels(len).count() })
    }

    pub(super) fn clear(&mut self) {
        self.nodes.fill([0; FANOUT]);
    }

    /// Adds `amount` to the number at `place`, and returns the sum of those before it.
    #[inline(always)]
    pub(super) fn add(&mut self, mut place: usize, amount: i32) -> i32 {
        let (nodes, mut before) = (&mut *self.nodes, 0);
        for level_start in &self.starts[..self.depth] {
            tally(1);
            let (node, child) = (&mut nodes[level_start + place / FANOUT], place % FANOUT);
            before += node[child];
            let later = &LATER[FANOUT - 1 - child..][..FANOUT];
            *node = core::array::from_fn(|lane| node[lane] + (amount & later[lane]));
            place /= FANOUT;
        }
        before
    }
}

/// The number of nodes on each level.
fn levels(len: usize) -> impl Iterator<Item = usize> {
    core::iter::successors(Some(len.div_ceil(FANOUT)), |&nodes| (nodes > 1).then(|| nodes.div_ceil(FANOUT)))
}
