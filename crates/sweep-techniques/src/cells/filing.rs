//! Files items under the cells that their extents meet.

use super::lists::{Full, Lists};
use super::tree::Tree;
use crate::{Region, Scalar};

/// Extents located together: enough independent descents to hide the latency of each, and few enough for registers.
const GROUP: usize = 8;

pub(super) struct Filer<'a, 'b, T, const D: usize> {
    tree: &'a Tree<'b, T, D>,
    lists: &'a mut Lists<'b>,
    extents: [Region<T, D>; GROUP],
    indices: [usize; GROUP],
    waiting: usize,
    /// The cell that the last item went to, where coherent input sends the next ones too.
    recent: usize,
}

impl<'a, 'b, T: Scalar, const D: usize> Filer<'a, 'b, T, D> {
    pub(super) fn new(tree: &'a Tree<'b, T, D>, lists: &'a mut Lists<'b>) -> Self {
        Self { tree, lists, extents: [Region::NOWHERE; GROUP], indices: [0; GROUP], waiting: 0, recent: 0 }
    }

    /// Takes the next item. It may wait for others until [`flush`](Self::flush).
    #[inline(always)]
    pub(super) fn file(&mut self, index: usize, extent: Region<T, D>) -> Result<(), Full> {
        let slot = self.waiting % GROUP;
        (self.indices[slot], self.extents[slot]) = (index, extent);
        self.waiting += 1;
        if self.waiting == GROUP { self.flush() } else { Ok(()) }
    }

    #[inline(always)]
    pub(super) fn flush(&mut self) -> Result<(), Full> {
        let (cells, waiting) = (self.tree.cells(), core::mem::take(&mut self.waiting));
        let (recent, indices) = (&cells[self.recent], &self.indices[..waiting]);
        if self.extents.iter().all(|extent| recent.contains(extent)) {
            return indices.iter().try_for_each(|&index| self.lists.push(self.recent, index));
        }
        let homes = self.tree.locate(&self.extents);
        for ((&index, extent), home) in indices.iter().zip(&self.extents).zip(homes) {
            self.lists.push(home, index)?;
            let limit = &cells[home].high;
            if (0..D).fold(false, |any, axis| any | (extent.high[axis] > limit[axis])) {
                self.tree.for_each_further(extent, home, |cell| self.lists.push(cell, index))?;
            }
        }
        self.recent = homes[GROUP - 1];
        Ok(())
    }
}
