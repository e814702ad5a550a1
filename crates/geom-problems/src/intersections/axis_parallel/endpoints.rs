//! The endpoints of the segments, line by line.
//!
//! In this order a segment that lies along a line is an interval, and whatever ends on it falls inside that interval.
//! So every pair that does not cross is found in one dimension, on the horizontal lines or on the vertical ones.

use crate::Coordinate;
use crate::intersections::segment::Segment;
use core::cmp::Ordering;
use sweep_techniques::streams::Events;

/// A family of parallel lines. As [`Events`], it gives the endpoints in order along them, and a point only once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lines {
    Horizontal,
    Vertical,
}

/// A point as the keys of its coordinates, ordered by line and then along the line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Spot<K> {
    pub line: K,
    pub along: K,
}

/// What an endpoint is to its segment, seen from its line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// The first end of a segment along the line.
    Start,
    /// The last end of a segment along the line.
    End,
    /// The end of a perpendicular segment that reaches to later lines.
    Foot,
    /// The end of a perpendicular segment that comes from earlier lines.
    Head,
    /// A segment of zero length.
    Dot,
}

impl Lines {
    /// The two ends of `segment`, as they are stored.
    #[inline(always)]
    pub(super) fn spots<T: Coordinate>(self, &[x1, y1, x2, y2]: &Segment<T>) -> [Spot<T::Key>; 2] {
        let spot = |x: T, y: T| {
            let (line, along) = if self == Self::Horizontal { (y, x) } else { (x, y) };
            Spot { line: line.key(), along: along.key() }
        };
        [spot(x1, y1), spot(x2, y2)]
    }

    /// The role of the end of `segment` that is stored in `slot`.
    #[inline(always)]
    pub(super) fn role<T: Coordinate>(self, segment: &Segment<T>, slot: usize) -> Role {
        let [a, b] = self.spots(segment);
        let (is_perpendicular, is_last) = (a.line != b.line, (a < b) == (slot == 1));
        let role = [Role::Start, Role::End, Role::Foot, Role::Head][2 * usize::from(is_perpendicular) + usize::from(is_last)];
        if a == b { Role::Dot } else { role }
    }
}

impl<T: Coordinate> Events<Segment<T>> for Lines {
    type Key = Spot<T::Key>;
    const PER_ITEM: usize = 2;

    #[inline(always)]
    fn key(&self, segment: &Segment<T>, slot: usize) -> Option<Self::Key> {
        let [a, b] = self.spots(segment);
        let (same_line, same_place) = (a.line == b.line, a.along == b.along);
        let exists = if slot == 0 { same_line | same_place } else { same_line ^ same_place };
        exists.then_some([a, b][slot])
    }
}

impl<K> Spot<K> {
    /// The same point, seen from the other family of lines.
    #[inline]
    pub(super) fn transposed(self) -> Self {
        Self { line: self.along, along: self.line }
    }
}

impl<K: Ord> Ord for Spot<K> {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.line, &self.along).cmp(&(&other.line, &other.along))
    }
}

/// Derived comparisons would branch, and keep scans from being vectorised.
impl<K: Ord> PartialOrd for Spot<K> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    #[inline(always)]
    fn lt(&self, other: &Self) -> bool {
        (self.line < other.line) | ((self.line == other.line) & (self.along < other.along))
    }

    #[inline(always)]
    fn le(&self, other: &Self) -> bool {
        !other.lt(self)
    }
}
