//! Files items under the cells that their extents meet.

use super::tree::{ABREAST, Tree};
use crate::lists::{Full, Lists};
use crate::{Region, Scalar};

/// Extents located together: enough to spread the cost of a call and of its loops' ends, in about 2 KiB of stack.
const GROUP: usize = 32;

pub(super) struct Filer<'a, 'b, T: Scalar, const D: usize> {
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

    #[inline(never)]
    pub(super) fn flush(&mut self) -> Result<(), Full> {
        let (cells, waiting) = (self.tree.cells(), core::mem::take(&mut self.waiting));
        let (indices, extents) = (&self.indices[..waiting], &self.extents[..waiting]);
        let settled = extents.iter().take_while(|extent| cells[self.recent].contains(extent)).count();
        indices[..settled].iter().try_for_each(|&index| self.lists.push(self.recent, index))?;

        let (indices, extents) = (&indices[settled..], &extents[settled..]);
        let (mut corners, mut homes) = ([[T::Key::default(); D]; GROUP], [0; GROUP]);
        for (corner, extent) in corners.iter_mut().zip(extents) {
            corner.iter_mut().zip(extent.low).for_each(|(key, value)| *key = value.key());
        }
        self.tree.locate(&corners, &mut homes[..extents.len().next_multiple_of(ABREAST)]);
        let homes = &homes[..extents.len()];
        for ((&index, extent), &home) in indices.iter().zip(extents).zip(homes) {
            self.lists.push(home, index)?;
            let limit = &cells[home].high;
            if (0..D).fold(false, |any, axis| any | (extent.high[axis] > limit[axis])) {
                self.tree.for_each_further(extent, home, |cell| self.lists.push(cell, index))?;
            }
        }
        self.recent = homes.last().copied().unwrap_or(self.recent);
        Ok(())
    }
}
