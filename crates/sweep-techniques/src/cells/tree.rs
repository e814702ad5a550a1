//! The cells of one strip: a complete k-d tree, cut at the medians of a sample.

use super::cut::Cut;
use crate::{Budget, Buffer, Error, Region, Scalar};

/// Node 1 is the root, the children of node k are 2k and 2k + 1, and the last half of the nodes are the cells.
pub(super) struct Tree<'b, T, const D: usize> {
    cuts: Buffer<'b, Cut<T>>,
    cells: Buffer<'b, Region<T, D>>,
}

impl<'b, T: Scalar, const D: usize> Tree<'b, T, D> {
    pub(super) const BYTES_PER_CELL: usize = size_of::<Cut<T>>() + size_of::<Region<T, D>>();

    /// Divides `strip` into `cells` cells, a power of two.
    pub(super) fn new(
        strip: &Region<T, D>,
        cells: usize,
        sample: &mut [Region<T, D>],
        budget: &'b Budget,
    ) -> Result<Self, Error> {
        let mut tree =
            Self { cuts: Buffer::filled(cells, Cut::IDLE, budget)?, cells: Buffer::filled(cells, *strip, budget)? };
        tree.choose_cuts(1, sample);
        // Each level's regions are spread out in place, from the back, into those of the next.
        for level in (0..cells.ilog2()).map(|depth| 1 << depth) {
            for at in (0..level).rev() {
                [tree.cells[2 * at], tree.cells[2 * at + 1]] = tree.cuts[level + at].split(&tree.cells[at]);
            }
        }
        Ok(tree)
    }

    fn choose_cuts(&mut self, node: usize, sample: &mut [Region<T, D>]) {
        if node < self.cuts.len()
            && let Some((cut, below)) = Cut::choose(sample, 0.5)
        {
            self.cuts[node] = cut;
            let (below, above) = sample.split_at_mut(below);
            self.choose_cuts(2 * node, below);
            self.choose_cuts(2 * node + 1, above);
        }
    }

    pub(super) fn cells(&self) -> &[Region<T, D>] {
        &self.cells
    }

    /// The cell of each extent's low corner. The descents go level by level, so that none waits for its own loads.
    #[inline(always)]
    pub(super) fn locate<const N: usize>(&self, extents: &[Region<T, D>; N]) -> [usize; N] {
        let (cuts, mut nodes) = (&*self.cuts, [1; N]);
        for _ in 0..cuts.len().ilog2() {
            for (node, extent) in nodes.iter_mut().zip(extents) {
                let cut = cuts[*node];
                *node = 2 * *node + usize::from(extent.low[cut.axis % D] >= cut.at);
            }
        }
        nodes.map(|node| node - cuts.len())
    }

    /// Visits the cells that `extent` meets, other than `first`, the cell of its low corner.
    pub(super) fn for_each_further<E>(
        &self,
        extent: &Region<T, D>,
        first: usize,
        mut visit: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let cuts = &*self.cuts;
        let mut node = cuts.len() + first;
        loop {
            // Bit k is set if the ancestor k + 1 levels up was left by its lower side, and the extent reaches the other.
            let reaches = |up: u32| node >> up & 1 == 0 && cuts[node >> up >> 1].sides(extent).1;
            let turns = (0..cuts.len().ilog2()).fold(0_usize, |turns, up| turns | usize::from(reaches(up)) << up);
            if turns == 0 {
                return Ok(());
            }
            node = node >> turns.trailing_zeros() | 1;
            while let Some(cut) = cuts.get(node) {
                node = 2 * node + usize::from(!cut.sides(extent).0);
            }
            visit(node - cuts.len())?;
        }
    }
}
