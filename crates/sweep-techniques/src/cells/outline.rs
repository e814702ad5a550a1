//! Bounding boxes of blocks of the input. Where neighbours in the input are neighbours in space, as along a polyline,
//! they let a pass skip most of it.

use super::Problem;
use crate::{Buffer, Context, Error, Items, Region, Scalar};
use core::ops::{ControlFlow, Range};

/// The least block: smaller ones would cost more to test than to scan.
const LEAST_BLOCK: usize = 1024;
/// The block when there are no boxes, which is what a thread takes at a time.
const PLAIN_BLOCK: usize = 8192;

pub(super) struct Outline<'b, T, const D: usize> {
    /// Empty if the boxes were not worth their pass.
    boxes: Buffer<'b, Region<T, D>>,
    block_bits: u32,
    len: usize,
}

impl<'b, T: Scalar, const D: usize> Outline<'b, T, D> {
    /// Makes one pass to fill at most `bytes` with boxes, or none if there is room for none.
    pub(super) fn new<P: Problem<D, Scalar = T>>(
        input: Items<'_, P::Item>,
        problem: &P,
        bytes: usize,
        context: Context<'b>,
    ) -> Result<Self, Error> {
        let (len, room) = (input.len(), bytes / size_of::<Region<T, D>>());
        let block = if room < 2 { PLAIN_BLOCK } else { len.div_ceil(room).max(LEAST_BLOCK).next_power_of_two() };
        let mut boxes =
            Buffer::filled(if room < 2 { 0 } else { len.div_ceil(block) }, Region::NOWHERE, context.budget)?;
        context.run_all(boxes.iter_mut().enumerate(), |(at, hull)| {
            let _ = input.scan(at * block..len.min((at * block).saturating_add(block)), &mut |_, items| {
                *hull = context.backend.run(
                    #[inline(always)]
                    || items.iter().fold(*hull, |hull, item| hull.hull(&problem.extent(item))),
                );
                ControlFlow::Continue(())
            });
            Ok(())
        })?;
        Ok(Self { boxes, block_bits: block.ilog2(), len })
    }

    /// Whether the item at `index` can meet `region`.
    #[inline]
    pub(super) fn admits(&self, index: usize, region: &Region<T, D>) -> bool {
        self.boxes.get(index >> self.block_bits).is_none_or(|hull| hull.meets(region))
    }

    /// The blocks that can hold an item that meets `region`, in order.
    pub(super) fn blocks(&self, region: Region<T, D>) -> impl Iterator<Item = Range<usize>> {
        let block = 1 << self.block_bits;
        let starts = (0..self.len).step_by(block).filter(move |&start| self.admits(start, &region));
        starts.map(move |start| start..self.len.min(start.saturating_add(block)))
    }
}
