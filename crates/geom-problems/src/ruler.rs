//! Coordinates as 16-bit marks, for filters and sorts that decide nothing by themselves.

use crate::Coordinate;

/// Adding this to a float below 2^51 in magnitude rounds it to a whole number, which then stands in the low bits.
pub(crate) const ROUNDER: f64 = (3_u64 << 51) as f64;

/// A map from coordinates to marks that never decreases, so that it can merge values but not reverse them.
#[derive(Clone, Copy)]
pub(crate) struct Ruler<T> {
    origin: T,
    scale: f64,
    last_mark: f64,
}

impl<T: Coordinate> Ruler<T> {
    /// Spreads `low..=high` over the marks up to `last_mark`. Values outside take the nearest.
    #[inline(always)]
    pub(crate) fn new(low: T, high: T, last_mark: u16) -> Self {
        let last_mark = f64::from(last_mark);
        Self { origin: low, scale: last_mark / high.minus(low).abs(), last_mark }
    }

    #[inline(always)]
    pub(crate) fn mark(&self, value: T) -> u16 {
        use sweep_techniques::Scalar as _;
        // The NaN of zero times infinity lands on mark 0, which is where it belongs.
        let place = (value.minus(self.origin) * self.scale).greater(0.0).lesser(self.last_mark);
        (place + ROUNDER).to_bits() as u16
    }
}

/// Sorts by counting. Calls `place(position, item)` for each item of `buckets`, which names the item's bucket, and
/// leaves in `ends` where each bucket ends.
#[inline(always)]
pub(crate) fn distribute(
    buckets: impl Iterator<Item = usize> + Clone,
    ends: &mut [u16],
    mut place: impl FnMut(usize, usize),
) {
    ends.fill(0);
    buckets.clone().for_each(|bucket| ends[bucket] += 1);
    ends.iter_mut().fold(0, |start, slot| start + core::mem::replace(slot, start));
    for (item, bucket) in buckets.enumerate() {
        place(usize::from(ends[bucket]), item);
        ends[bucket] += 1;
    }
}
