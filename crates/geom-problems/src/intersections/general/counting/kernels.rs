//! The small cases of a count: every point against every line, in vector lanes.

use super::records::{Line, Point, Weights};
use crate::exact::{ROUNDING, UNDERFLOW, side_of};
use crate::intersections::Kinds;
use crate::intersections::general::all_pairs::{LANES, STRIDE};
use crate::{Backend, Coordinate};
use core::cmp::Ordering;
use readonly_core::work::tally;

/// The sum over a block whose side is settled.
pub(super) fn sum_settled<T: Coordinate>(
    points: &[Point<T>],
    lines: &[Line<T>],
    weights: &Weights,
    backend: Backend,
) -> i64 {
    tally(points.len() * lines.len());
    backend.run(
        #[inline(always)]
        || {
            let mut total = 0;
            for block in points.chunks(LANES) {
                // Unused lanes weigh nothing.
                let (mut ranks, mut slopes, mut by_slope) = ([0; LANES], [0; LANES], [[0; LANES]; 3]);
                for (lane, point) in block.iter().enumerate() {
                    (ranks[lane], slopes[lane]) = (point.rank, point.slope().cast_signed());
                    [by_slope[0][lane], by_slope[1][lane], by_slope[2][lane]] = weights.of(point);
                }
                for line in lines {
                    let (mut sum, slope) = (0_i32, line.slope.cast_signed());
                    for lane in 0..LANES {
                        let [less_steep, parallel, steeper] = [by_slope[0][lane], by_slope[1][lane], by_slope[2][lane]];
                        let weight = if slopes[lane] < slope { less_steep } else { parallel };
                        let weight = if slopes[lane] > slope { steeper } else { weight };
                        sum = sum.wrapping_add(if line.surrounds(ranks[lane]) { weight } else { 0 });
                    }
                    total += i64::from(sum);
                }
            }
            total
        },
    )
}

/// The sum over a block whose sides are unknown.
pub(super) fn sum_unsettled<T: Coordinate>(
    points: &[Point<T>],
    lines: &[Line<T>],
    kinds: Kinds,
    backend: Backend,
) -> i64 {
    tally(points.len() * lines.len());
    let weights = [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|side| Weights::new(kinds, side));
    backend.run(
        #[inline(always)]
        || {
            let mut total = 0;
            for block in points.chunks(LANES) {
                let lanes = Lanes::new(block, &weights[0]);
                for line in lines {
                    total += lanes.sum(line).unwrap_or_else(|| sum_exactly(block, line, &weights));
                }
            }
            total
        },
    )
}

#[inline(never)]
fn sum_exactly<T: Coordinate>(points: &[Point<T>], line: &Line<T>, weights: &[Weights; 3]) -> i64 {
    let place = |ordering: Ordering| (ordering as i8 + 1) as usize;
    let weigh = |point: &Point<T>| {
        weights[place(side_of(&line.segment, point.at))].of(point)[place(point.slope().cmp(&line.slope))]
    };
    points.iter().filter(|point| line.surrounds(point.rank)).map(weigh).map(i64::from).sum()
}

/// A block of points in columns, measured from the first. Unused lanes have rank 0, which no line surrounds.
#[repr(C, align(64))]
struct Lanes<T> {
    xs: [f64; LANES],
    ys: [f64; LANES],
    ranks: [f64; LANES],
    slopes: [f64; LANES],
    /// What each point weighs if its segment is closing in on the line.
    closing: [i64; LANES],
    len: usize,
    /// The greatest magnitudes of x and of y.
    extents: [f64; 2],
    origin: [T; 2],
}

impl<T: Coordinate> Lanes<T> {
    #[inline(always)]
    fn new(block: &[Point<T>], below: &Weights) -> Self {
        let (zeros, origin) = ([0.0; LANES], block[0].at);
        let (len, extents) = (block.len(), [0.0; 2]);
        let mut lanes =
            Self { xs: zeros, ys: zeros, ranks: zeros, slopes: zeros, closing: [0; LANES], len, extents, origin };
        for (lane, point) in block.iter().enumerate().take(LANES) {
            let (x, y) = (point.at[0].minus(origin[0]), point.at[1].minus(origin[1]));
            (lanes.xs[lane], lanes.ys[lane]) = (x, y);
            (lanes.ranks[lane], lanes.slopes[lane]) = (point.rank.into(), point.slope().into());
            lanes.closing[lane] = below.of(point)[2].into();
            lanes.extents = [lanes.extents[0].max(x.abs()), lanes.extents[1].max(y.abs())];
        }
        lanes
    }

    /// The weight of the block against `line`, unless the side of a point that matters is in doubt.
    #[inline(always)]
    fn sum(&self, line: &Line<T>) -> Option<i64> {
        let [x1, y1, x2, y2] = line.segment;
        let (x, y, dx, dy) = (x1.minus(self.origin[0]), y1.minus(self.origin[1]), x2.minus(x1), y2.minus(y1));
        let offset = dy * x - dx * y;
        // Each of the four terms passes through at most five roundings.
        let size = dx * (self.extents[1] + y.abs()) + dy.abs() * (self.extents[0] + x.abs());
        let error = size * (8.0 * ROUNDING) + UNDERFLOW;
        let (from, to, slope) = (f64::from(line.from), f64::from(line.to), f64::from(line.slope));

        let (mut sum, mut doubts) = (0_i64, 0_u64);
        for lane in 0..self.len.next_multiple_of(STRIDE).min(LANES) {
            let side = dx * self.ys[lane] - dy * self.xs[lane] + offset;
            let within = (from < self.ranks[lane]) & (self.ranks[lane] < to);
            let closing = side * (self.slopes[lane] - slope) < 0.0;
            let sure = side.abs() > error;
            sum = sum.wrapping_add(if within & closing { self.closing[lane] } else { 0 });
            doubts = doubts.wrapping_add(u64::from(within & !sure));
        }
        (doubts == 0).then_some(sum)
    }
}
