//! The cells of one strip: a complete k-d tree, cut at the medians of a sample.

use super::cut::Cut;
use crate::{Budget, Buffer, Error, Region, Scalar};

/// Descents that go side by side: as many as the registers hold.
pub(super) const ABREAST: usize = 4;

/// Node 1 is the root, the children of node k are 2k and 2k + 1, and the last half of the nodes are the cells. A node
/// whose sample cannot be parted cuts at the lowest value, and has nothing below.
pub(super) struct Tree<'b, T: Scalar, const D: usize> {
    /// The axis of each cut and its key. Integers compare in a third of the time that floats take.
    cuts: Buffer<'b, (usize, T::Key)>,
    cells: Buffer<'b, Region<T, D>>,
}

impl<'b, T: Scalar, const D: usize> Tree<'b, T, D> {
    pub(super) const BYTES_PER_CELL: usize = size_of::<(usize, T::Key)>() + size_of::<Region<T, D>>();

    /// Divides `strip` into `cells` cells, a power of two.
    pub(super) fn new(
        strip: &Region<T, D>,
        cells: usize,
        sample: &mut [Region<T, D>],
        budget: &'b Budget,
    ) -> Result<Self, Error> {
        let mut tree = Self {
            cuts: Buffer::filled(cells, (0, T::LOWEST.key()), budget)?,
            cells: Buffer::filled(cells, *strip, budget)?,
        };
        tree.choose_cuts(1, sample);
        // Each level's regions are spread out in place, from the back, into those of the next.
        for level in (0..cells.ilog2()).map(|depth| 1 << depth) {
            for at in (0..level).rev() {
                [tree.cells[2 * at], tree.cells[2 * at + 1]] = tree.cut(level + at).split(&tree.cells[at]);
            }
        }
        Ok(tree)
    }

    fn choose_cuts(&mut self, node: usize, sample: &mut [Region<T, D>]) {
        if node < self.cuts.len()
            && let Some((cut, below)) = Cut::choose(sample, 0.5)
        {
            self.cuts[node] = (cut.axis, cut.at.key());
            let (below, above) = sample.split_at_mut(below);
            self.choose_cuts(2 * node, below);
            self.choose_cuts(2 * node + 1, above);
        }
    }

    #[inline(always)]
    fn cut(&self, node: usize) -> Cut<T> {
        let (axis, key) = self.cuts[node];
        Cut { axis, at: T::from_key(key) }
    }

    pub(super) fn cells(&self) -> &[Region<T, D>] {
        &self.cells
    }

    /// The cell of each of `corners`, given as keys. The descents go level by level, so that none waits for its own loads.
    /// There are whole groups of [`ABREAST`].
    pub(super) fn locate(&self, corners: &[[T::Key; D]], cells: &mut [usize]) {
        let cuts = &*self.cuts;
        // Masking with the last index spares a bounds check, and at the bottom turns a node into its cell.
        let Some(last) = cuts.len().checked_sub(1) else { return };
        for (cells, corners) in cells.as_chunks_mut::<ABREAST>().0.iter_mut().zip(corners.as_chunks::<ABREAST>().0) {
            let mut nodes = [1 & last; ABREAST];
            for _ in 0..cuts.len().ilog2() {
                for (node, corner) in nodes.iter_mut().zip(corners) {
                    let (axis, key) = cuts[*node & last];
                    *node = 2 * *node + usize::from(corner[axis % D.next_power_of_two()] >= key);
                }
            }
            *cells = nodes.map(|node| node & last);
        }
    }

    /// Visits the cells that `extent` meets, other than `first`, the cell of its low corner.
    pub(super) fn for_each_further<E>(
        &self,
        extent: &Region<T, D>,
        first: usize,
        mut visit: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let cuts = self.cuts.len();
        let mut node = cuts + first;
        // Bit k is set if the node k levels up is a lower side, and the extent reaches the other side too.
        let mut turns = 0_usize;
        for up in 0..cuts.ilog2() {
            turns |= usize::from(self.cut(node >> up >> 1).sides(extent).1) << up;
        }
        turns &= !node;
        while turns != 0 {
            let levels = turns.trailing_zeros();
            turns &= turns - 1;
            node = node >> levels | 1;
            for up in (0..levels).rev() {
                let (below, above) = self.cut(node).sides(extent);
                turns |= usize::from(below & above) << up;
                node = 2 * node + usize::from(!below);
            }
            visit(node - cuts)?;
        }
        Ok(())
    }
}
