//! The sum over a block of p points and l lines whose side is settled, in O((p + l) lg(p + l)) time.
//!
//! The lines are taken in order of slope. A Fenwick tree over the points' ranks holds what each weighs against the current
//! line, which changes only when the slope reaches its own and when it passes it.

use super::records::{Line, Point, Weights};
use crate::{Budget, Outcome};
use readonly_core::Buffer;
use readonly_core::work::{partition_point, sort_by_key, tally};

pub(super) struct RankSums<'b> {
    /// The ranks of the block's points, in order.
    ranks: Buffer<'b, u32>,
    tree: Buffer<'b, i32>,
}

impl<'b> RankSums<'b> {
    pub(super) const BYTES_PER_POINT: usize = size_of::<u32>() + size_of::<i32>();

    pub(super) fn new(points: usize, budget: &'b Budget) -> Outcome<Self> {
        Ok(Self { ranks: Buffer::with_capacity(points, budget)?, tree: Buffer::with_capacity(points, budget)? })
    }

    #[inline(never)]
    pub(super) fn sum<T>(&mut self, points: &mut [Point<T>], lines: &mut [Line<T>], weights: &Weights) -> i64 {
        self.ranks.clear();
        self.ranks.extend(points.iter().map(|point| point.rank));
        sort_by_key(&mut self.ranks, |&rank| rank);
        sort_by_key(points, Point::tag);
        sort_by_key(lines, |line| line.slope);
        self.tree.clear();
        self.tree.resize(points.len(), 0);
        points.iter().for_each(|point| self.add(point.rank, weights.of(point)[2]));

        let (mut reached, mut passed) = (points.iter().peekable(), points.iter().peekable());
        let mut total = 0;
        for line in &*lines {
            while let Some(point) = reached.next_if(|point| point.slope() <= line.slope) {
                let [_, parallel, steeper] = weights.of(point);
                self.add(point.rank, parallel - steeper);
            }
            while let Some(point) = passed.next_if(|point| point.slope() < line.slope) {
                let [less_steep, parallel, _] = weights.of(point);
                self.add(point.rank, less_steep - parallel);
            }
            total += i64::from(self.before(line.to) - self.before(line.from + 1));
        }
        total
    }

    #[inline]
    fn add(&mut self, rank: u32, weight: i32) {
        if weight == 0 {
            return;
        }
        let mut at = partition_point(&self.ranks, |&other| other < rank);
        while let Some(sum) = self.tree.get_mut(at) {
            tally(1);
            *sum += weight;
            at |= at + 1;
        }
    }

    /// The weight of the points of lower rank.
    #[inline]
    fn before(&self, rank: u32) -> i32 {
        let (mut sum, mut len) = (0, partition_point(&self.ranks, |&other| other < rank));
        while len > 0 {
            tally(1);
            sum += self.tree[len - 1];
            len &= len - 1;
        }
        sum
    }
}
