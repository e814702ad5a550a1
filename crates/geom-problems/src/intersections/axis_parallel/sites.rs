//! The sweep along one family of lines: it counts the pairs that do not cross, and weighs the points for those that do.
//!
//! All endpoints at one point are taken together, as a *site*, so that ties cost nothing and the sweep holds only the
//! number of segments that are open on its line.

use super::endpoints::{Lines, Role, Spot};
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
    pub counts: Counts,
}

impl<'a, T: Coordinate> Sites<'a, T> {
    pub(super) fn new(stream: SortedStream<'a, Segment<T>, Lines>, lines: Lines, end: Option<T::Key>) -> Self {
        Self { stream, lines, end, open: 0, counts: Counts::default() }
    }

    /// Counts the pairs that meet first at a site, given how many of its endpoints have each role.
    #[inline(always)]
    fn pass(&mut self, roles: [u32; 5]) -> Weights {
        let [starts, ends, feet, heads, dots] = roles.map(u64::from);
        let through = self.open - ends;
        self.open = through + starts;
        // Most sites are a lone endpoint that nothing passes through.
        if through + starts + ends + feet + heads + dots > 1 {
            let (counts, pairs_of) = (&mut self.counts, |count: u64| count * count.saturating_sub(1) / 2);
            counts.overlap += starts * through + pairs_of(starts);
            counts.touch += through * (feet + heads + dots);
            counts.joint += starts * ends + (starts + ends) * dots;
            // The weights pair a horizontal [x1, x2) with a vertical (y1, y2], but never a site with itself. Take off
            // the touches that this includes, and the joints that are left over.
            if self.lines == Lines::Horizontal {
                counts.joint += (starts + ends) * (feet + heads) + pairs_of(dots);
                counts.cross += i128::from(ends * feet) - i128::from((through + ends) * heads + starts * feet);
            } else {
                counts.cross -= i128::from(through * feet);
            }
        }
        let (along, across) = (starts as i32 - ends as i32, heads as i32 - feet as i32);
        match self.lines {
            Lines::Horizontal => Weights { horizontal: along, vertical: across },
            Lines::Vertical => Weights { horizontal: -across, vertical: -along },
        }
    }
}

impl<T: Coordinate> Iterator for Sites<'_, T> {
    type Item = Site<T::Key>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let first = self.stream.next_if(|event| self.end.is_none_or(|end| event.key.line < end))?;
            let mut roles = [0; Role::Dot as usize + 1];
            roles[self.lines.role(&first.item, first.slot) as usize] = 1;
            while let Some(tie) = self.stream.next_if(|event| event.key == first.key) {
                roles[self.lines.role(&tie.item, tie.slot) as usize] += 1;
            }
            let weights = self.pass(roles);
            if weights != Weights::default() {
                return Some(Site { spot: first.key, weights });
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
