use crate::{Input, Items};
use core::fmt;
use core::ops::ControlFlow;
use core::ops::Range;
use readonly_core::{Visit, from_fn};

/// The items of a region that could not be cut down to a cell, as an input of their own, in their order.
///
/// When even their indices would take too much of the budget, it is the whole input.
#[derive(Clone, Copy)]
pub struct Crowd<'a, T> {
    pub(super) input: Items<'a, T>,
    pub(super) indices: Option<&'a [usize]>,
}

impl<T> Crowd<'_, T> {
    /// Whether this is the whole input, items outside the region included.
    pub fn is_whole_input(&self) -> bool {
        self.indices.is_none()
    }

    /// The index in the whole input of the item at `index`, which is below the length.
    pub fn original(&self, index: usize) -> usize {
        self.indices.map_or(index, |indices| indices[index])
    }

    /// How many of the items come before `original` in the whole input.
    pub fn rank(&self, original: usize) -> usize {
        self.indices.map_or(original, |indices| indices.partition_point(|&index| index < original))
    }
}

impl<T: Copy> Input for Crowd<'_, T> {
    type Item = T;

    fn len(&self) -> usize {
        self.indices.map_or(self.input.len(), <[usize]>::len)
    }

    fn item(&self, index: usize) -> T {
        self.input.item(self.original(index))
    }

    fn scan(&self, range: Range<usize>, visit: Visit<'_, T>) -> ControlFlow<()> {
        match self.indices {
            Some(_) => from_fn(self.len(), |index| self.item(index)).scan(range, visit),
            None => self.input.scan(range, visit),
        }
    }
}

impl<T> fmt::Debug for Crowd<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Crowd").field("indices", &self.indices).finish_non_exhaustive()
    }
}
