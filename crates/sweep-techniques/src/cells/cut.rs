//! Where to cut a region, judged from a sample of the extents that meet it.

use crate::{Region, Scalar};
use core::array::from_fn;

/// Extents looked at to rank the axes. More would cost as much as the cut itself.
const GLANCE: usize = 24;

/// A plane that parts coordinates below `at` from the rest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut<T> {
    pub axis: usize,
    pub at: T,
}

impl<T: Scalar> Cut<T> {
    /// A cut with about `share` of the low corners in `sample` below it, and how many those are; they are moved to the
    /// front. There is none if all low corners are the same. The extents must be clipped to the region.
    pub(super) fn choose<const D: usize>(sample: &mut [Region<T, D>], share: f64) -> Option<(Self, usize)> {
        if sample.len() < 2 {
            return None;
        }
        let wanted = ((sample.len() as f64 * share) as usize).clamp(1, sample.len() - 1);
        let mut nearest: Option<(Self, usize)> = None;
        for axis in axes_by_promise(sample) {
            let Some((cut, below)) = Self::near_rank(sample, axis, wanted) else { continue };
            if 4 * below.abs_diff(wanted) <= wanted {
                return Some((cut, below));
            }
            if nearest.is_none_or(|(_, other)| below.abs_diff(wanted) < other.abs_diff(wanted)) {
                nearest = Some((cut, below));
            }
        }
        nearest.map(|(cut, _)| (cut, cut.partition(sample)))
    }

    /// Of the two cuts around the ties at `rank`, the nearer one that has something on each side.
    fn near_rank<const D: usize>(sample: &mut [Region<T, D>], axis: usize, rank: usize) -> Option<(Self, usize)> {
        let at = sample.select_nth_unstable_by_key(rank, |extent| extent.low[axis].key()).1.low[axis];
        let before = Self { axis, at };
        if sample[..rank].iter().all(|extent| extent.low[axis] < at) {
            return Some((before, rank));
        }
        let after = Self { axis, at: at.successor() };
        let below = before.partition(&mut sample[..rank]);
        let through = rank + after.partition(&mut sample[rank..]);
        let sides = [(before, below), (after, through)];
        let useful = sides
            .into_iter()
            .filter(|&(cut, count)| 0 < count && count < sample.len() && (count == below || cut.at > at));
        useful.min_by_key(|&(_, count)| count.abs_diff(rank))
    }

    fn partition<const D: usize>(self, sample: &mut [Region<T, D>]) -> usize {
        let mut below = 0;
        for at in 0..sample.len() {
            let is_below = sample[at].low[self.axis] < self.at;
            sample.swap(below, at);
            below += usize::from(is_below);
        }
        below
    }

    /// Whether `extent` reaches below the cut, and whether it reaches the other side.
    #[inline(always)]
    pub(super) fn sides<const D: usize>(self, extent: &Region<T, D>) -> (bool, bool) {
        (extent.low[self.axis] < self.at, extent.high[self.axis] >= self.at)
    }

    /// The two parts of `region`. They share no point.
    pub(super) fn split<const D: usize>(self, region: &Region<T, D>) -> [Region<T, D>; 2] {
        if self.at == T::LOWEST {
            return [Region::NOWHERE, *region];
        }
        let (mut below, mut above) = (*region, *region);
        below.high[self.axis] = self.at.predecessor();
        above.low[self.axis] = self.at;
        [below, above]
    }
}

/// The axes, those first along which the sample is most spread out for the size of its extents: a cut there parts few.
fn axes_by_promise<T: Scalar, const D: usize>(sample: &[Region<T, D>]) -> [usize; D] {
    let glance = || sample.iter().step_by(sample.len().div_ceil(GLANCE));
    let corners = glance().fold(Region::NOWHERE, |hull, extent| hull.hull(&Region { high: extent.low, ..*extent }));
    let length =
        |region: &Region<T, D>, axis: usize| region.high[axis].to_f64() / 2.0 - region.low[axis].to_f64() / 2.0;
    let widest = (0..D).map(|axis| length(&corners, axis)).fold(f64::MIN_POSITIVE, f64::max);
    let mut risk: [f64; D] = from_fn(|axis| {
        let spread = length(&corners, axis).max(f64::MIN_POSITIVE);
        let parted: f64 = glance().map(|extent| (length(extent, axis) / spread).min(1.0)).sum();
        // Unseen extents have some size too, which keeps cells from growing thin when the seen ones have none.
        (parted + widest / spread / GLANCE as f64).min(f64::MAX)
    });
    from_fn(|_| {
        let best = (0..D).min_by(|&a, &b| risk[a].total_cmp(&risk[b])).unwrap_or(0);
        risk[best] = f64::INFINITY;
        best
    })
}
