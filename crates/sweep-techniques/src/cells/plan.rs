//! How the budget is shared out among the parts of the technique.

use super::Problem;
use super::tree::Tree;
use crate::Context;
use crate::lists::Lists;
use crate::threads::thread_bytes;

/// The solvers get at most one part in this many of the budget. The rest is for lists, whose size sets the passes.
const SOLVER_SHARE: usize = 5;
/// A solver holds this many times the items that a cell is cut for, which covers sampling error and straddlers.
const HEADROOM: usize = 3;
/// Below this capacity so many items straddle cells that stretching is no slower.
const LEAST_CAPACITY: usize = 48;
/// A thread is not worth starting for fewer cells of the input than this.
const LEAST_CELLS_PER_WORKER: usize = 8;
/// A further thread must not shrink the solvers below this capacity, or straddlers would eat its gain.
const LEAST_SHARED_CAPACITY: usize = 192;
/// With more cells in a strip than this, their tree and the ends of their lists no longer stay in the second-level cache.
const CACHED_CELLS: usize = 4096;
/// The most strips that are cut for the cache alone. The passes for more would cost more than its misses.
const MOST_STRIPS_FOR_CACHE: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    pub workers: usize,
    /// The most items that a solver takes.
    pub capacity: usize,
    /// The most items that a cell is cut for.
    pub cell_len: usize,
    solver_bytes: usize,
    tree_bytes_per_cell: usize,
}

impl Plan {
    /// None if the budget is too small for cells to be of use.
    pub(super) fn new<P: Problem<D>, const D: usize>(len: usize, context: &Context<'_>) -> Option<Self> {
        let per_item = size_of::<P::Item>() + size_of::<usize>() + P::BYTES_PER_ITEM;
        let room = (context.budget.available_bytes() / SOLVER_SHARE).saturating_sub(P::FIXED_BYTES) / per_item;
        let cells = len / (room.min(P::MOST_ITEMS) / HEADROOM).max(1);
        let workers = context.with_workers(SOLVER_SHARE * (LEAST_SHARED_CAPACITY * per_item + P::FIXED_BYTES)).threads;
        let workers = workers.min(cells / LEAST_CELLS_PER_WORKER).max(1);
        let capacity = (room / workers).min(P::MOST_ITEMS);
        (capacity >= LEAST_CAPACITY).then_some(Self {
            workers,
            capacity: capacity.min(len),
            cell_len: capacity / HEADROOM,
            solver_bytes: workers * (capacity.min(len) * per_item + P::FIXED_BYTES + size_of::<Lists<'_>>())
                + thread_bytes(workers),
            tree_bytes_per_cell: Tree::<P::Scalar, D>::BYTES_PER_CELL,
        })
    }

    /// The cells for a strip of `len` items.
    pub(super) fn cells(&self, len: usize) -> usize {
        len.div_ceil(self.cell_len).next_power_of_two()
    }

    /// What `available` bytes leave for a strip's tree and lists.
    pub(super) fn strip_room(&self, available: usize) -> usize {
        available.saturating_sub(self.solver_bytes)
    }

    /// The most bytes that a strip of an input of `len` items is the faster for.
    pub(super) fn useful_strip_bytes(&self, len: usize) -> usize {
        self.strip_bytes((CACHED_CELLS * self.cell_len).max(len / MOST_STRIPS_FOR_CACHE))
    }

    /// The bytes of the tree and the lists for a strip of `len` items, if none straddles two cells.
    pub(super) fn strip_bytes(&self, len: usize) -> usize {
        let cells = self.cells(len);
        let lists = Lists::bytes(cells, len.div_ceil(self.workers));
        lists.saturating_mul(self.workers).saturating_add(cells * self.tree_bytes_per_cell)
    }
}
