//! How much the boxes of an input overlap, estimated from a sample. It is what cells cost.

use crate::shape::bounds;
use crate::{Coordinate, Outcome};
use core::ops::ControlFlow;
use readonly_core::Buffer;
use sweep_techniques::{Context, Items, Region, sample};

/// The sample's pairs are all tested, which at this size takes about a millisecond.
const MOST_SAMPLED: usize = 2048;
/// A sample of this many times √n costs about as much as a few passes over the input.
const SAMPLED_PER_ROOT: usize = 4;

/// Random boxes of an input, smallest first, each with its index.
pub(crate) struct Overlap<'b, T> {
    boxes: Buffer<'b, (Region<T, 2>, usize)>,
    len: usize,
}

/// The estimate for the items up to some size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    /// A [`size`] that parts them from the larger ones.
    pub size: f64,
    /// The number of larger ones.
    pub larger: f64,
    /// The overlapping pairs among them, divided by the length of the input.
    pub pairs_per_item: f64,
}

/// The longer side of a box.
#[inline(always)]
pub(crate) fn size<T: Coordinate>(Region { low, high }: &Region<T, 2>) -> f64 {
    high[0].minus(low[0]).max(high[1].minus(low[1]))
}

impl<'b, T: Coordinate> Overlap<'b, T> {
    pub(crate) fn sample(input: Items<'_, [T; 4]>, context: Context<'b>) -> Outcome<Self> {
        let (len, room) = (input.len(), context.budget.available_bytes() / size_of::<(Region<T, 2>, usize)>());
        let wanted = MOST_SAMPLED.min(SAMPLED_PER_ROOT * len.isqrt()).min(room);
        let mut boxes = Buffer::with_capacity(wanted, context.budget)?;
        sample::visit(input, sample::indices(len, 0).take(wanted), |index, row| {
            boxes.push((bounds(row), index));
            ControlFlow::Continue(())
        });
        boxes.sort_unstable_by(|a, b| size(&a.0).total_cmp(&size(&b.0)));
        Ok(Self { boxes, len })
    }

    /// The estimates for ever larger sizes. The last is for the whole input.
    pub(crate) fn levels(&self) -> impl Iterator<Item = Level> {
        let (sampled, mut pairs) = (self.boxes.len() as f64, 0_usize);
        let stands_for = self.len as f64 / sampled;
        self.boxes.iter().enumerate().filter_map(move |(rank, (own, index))| {
            pairs += self.boxes[..rank].iter().filter(|(other, at)| own.meets(other) & (at != index)).count();
            let next = self.boxes.get(rank + 1).map_or(f64::INFINITY, |(next, _)| size(next));
            (size(own) < next || rank + 1 == self.boxes.len()).then(|| Level {
                size: size(own).midpoint(next),
                larger: (self.boxes.len() - rank - 1) as f64 * stands_for,
                // A pair or two in the sample can be chance, and each stands for very many.
                pairs_per_item: pairs.saturating_sub(2) as f64 * stands_for / sampled,
            })
        })
    }

    /// The overlapping pairs of the whole input, divided by its length.
    pub(crate) fn pairs_per_item(&self) -> f64 {
        self.levels().last().map_or(0.0, |level| level.pairs_per_item)
    }
}
