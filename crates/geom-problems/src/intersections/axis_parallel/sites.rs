//! The sweep along one family of lines: it counts the pairs that do not cross, and weighs the points for those that do.
//!
//! All endpoints at one point are taken together, as a *site*, so that ties cost nothing and the sweep holds only the
//! number of segments that are open on its line.

use super::endpoints::{Lines, ROLES, Role, Spot, Tip};
use crate::Coordinate;
use crate::intersections::segment::Segment;
use crate::intersections::{Kind, Kinds};
use sweep_techniques::streams::SortedStream;

/// A point at which segments end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Site<K> {
    pub spot: Spot<K>,
    pub weights: Weights,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Weights {
    /// Left ends of horizontal segments, less right ends.
    pub horizontal: i32,
    /// Top ends of vertical segments, less bottom ends.
    pub vertical: i32,
}

/// Pairs of each kind. Until all parts are added up, that of crossings may be negative.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Counts {
    pub cross: i128,
    touch: u64,
    joint: u64,
    overlap: u64,
}

impl Counts {
    pub(super) fn of(&self, kinds: Kinds) -> i128 {
        let counts = [self.cross, self.touch.into(), self.joint.into(), self.overlap.into()];
        Kind::ALL.into_iter().zip(counts).filter(|&(kind, _)| kinds.contains(kind)).map(|(_, count)| count).sum()
    }
}

/// The sites of a stream that have any weight.
pub(super) struct Sites<'a, T: Coordinate> {
    stream: SortedStream<'a, Segment<T>, Lines>,
    lines: Lines,
    /// The first line that is not this sweep's.
    end: Option<T::Key>,
    /// The segments along the line that have started and not ended.
    open: u64,
    /// What an endpoint in each role adds to its site.
    weights: [Weights; ROLES],
    pub counts: Counts,
}

impl<'a, T: Coordinate> Sites<'a, T> {
    pub(super) fn new(stream: SortedStream<'a, Segment<T>, Lines>, lines: Lines, end: Option<T::Key>) -> Self {
        let [left, right, bottom, top, dot] =
            [(1, 0), (-1, 0), (0, -1), (0, 1), (0, 0)].map(|(horizontal, vertical)| Weights { horizontal, vertical });
        let weights = match lines {
            Lines::Horizontal => [left, right, bottom, top, dot],
            Lines::Vertical => [bottom, top, left, right, dot],
        };
        Self { stream, lines, end, weights, open: 0, counts: Counts::default() }
    }

    /// Counts the pairs that meet first at a site, given its first endpoint and the next if that is there too.
    #[inline(never)]
    fn pass_crowd(&mut self, first: Tip<T::Key>, mut tie: Option<Tip<T::Key>>) -> Weights {
        let (mut roles, mut weights) = ([0_u64; ROLES], self.weights[first.role as usize]);
        roles[first.role as usize] = 1;
        while let Some(Tip { role, .. }) = tie {
            roles[role as usize] += 1;
            weights += self.weights[role as usize];
            tie = self.stream.next_key_if(|&tip| tip == first);
        }
        let [starts, ends, feet, heads, dots] = roles;
        let through = self.open - ends;
        self.open = through + starts;

        let (counts, pairs_of) = (&mut self.counts, |count: u64| count * count.saturating_sub(1) / 2);
        counts.overlap += starts * through + pairs_of(starts);
        counts.touch += through * (feet + heads + dots);
        counts.joint += starts * ends + (starts + ends) * dots;
        // The weights pair a horizontal [x1, x2) with a vertical (y1, y2], but never a site with itself. Take off the
        // touches that this includes, and the joints that are left over.
        if self.lines == Lines::Horizontal {
            counts.joint += (starts + ends) * (feet + heads) + pairs_of(dots);
            counts.cross += i128::from(ends * feet) - i128::from((through + ends) * heads + starts * feet);
        } else {
            counts.cross -= i128::from(through * feet);
        }
        weights
    }
}

impl<T: Coordinate> Iterator for Sites<'_, T> {
    type Item = Site<T::Key>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let first = self.stream.next_key_if(|tip| self.end.is_none_or(|end| tip.spot.line < end))?;
            let tie = self.stream.next_key_if(|&tip| tip == first);
            // Most sites are a lone endpoint that nothing passes through.
            let weights = if tie.is_none() & (self.open == u64::from(first.role == Role::End)) {
                self.open = u64::from(first.role == Role::Start);
                self.weights[first.role as usize]
            } else {
                self.pass_crowd(first, tie)
            };
            if weights.horizontal | weights.vertical != 0 {
                return Some(Site { spot: first.spot, weights });
            }
        }
    }
}

impl core::ops::AddAssign for Weights {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.horizontal += other.horizontal;
        self.vertical += other.vertical;
    }
}
