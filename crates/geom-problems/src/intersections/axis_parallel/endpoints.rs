//! The endpoints of the segments, line by line.
//!
//! In this order a segment that lies along a line is an interval, and whatever ends on it falls inside that interval.
//! So every pair that does not cross is found in one dimension, on the horizontal lines or on the vertical ones.

use crate::Coordinate;
use crate::intersections::segment::Segment;
use core::cmp::Ordering;
use core::hint::select_unpredictable;
use sweep_techniques::streams::Events;

/// A family of parallel lines. As [`Events`], it gives the endpoints in order along them, and a point only once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lines {
    Horizontal,
    Vertical,
}

/// A point as the keys of its coordinates, ordered by line and then along the line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)] // On a little-endian machine, this order makes `packed` a single load.
pub(super) struct Spot<K> {
    pub along: K,
    pub line: K,
}

/// The key of an endpoint. It carries the role, so that a count reads no segment twice, but compares as its spot.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tip<K> {
    pub spot: Spot<K>,
    pub role: Role,
}

/// What an endpoint is to its segment, seen from its line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Role {
    /// The first end of a segment along the line.
    #[default]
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

pub(super) const ROLES: usize = Role::Dot as usize + 1;

impl Lines {
    /// The two ends of `segment`, as they are stored.
    #[inline(always)]
    pub(super) fn spots<T: Coordinate>(self, segment: &Segment<T>) -> [Spot<T::Key>; 2] {
        [self.spot(segment, 0), self.spot(segment, 1)]
    }

    #[inline(always)]
    fn spot<T: Coordinate>(self, segment: &Segment<T>, slot: usize) -> Spot<T::Key> {
        let (x, y) = (segment[slot % 2 * 2], segment[slot % 2 * 2 + 1]);
        let (line, along) = if self == Self::Horizontal { (y, x) } else { (x, y) };
        Spot { line: line.key(), along: along.key() }
    }
}

impl<T: Coordinate> Events<Segment<T>> for Lines {
    type Key = Tip<T::Key>;
    const PER_ITEM: usize = 2;

    #[inline(always)]
    fn key(&self, segment: &Segment<T>, slot: usize) -> Option<Self::Key> {
        let (spot, other) = (self.spot(segment, slot), self.spot(segment, slot + 1));
        let (same_line, same_place) = (spot.line == other.line, spot.along == other.along);
        let is_last = other < spot;
        let along = select_unpredictable(is_last, Role::End, Role::Start);
        let role = select_unpredictable(same_line, along, select_unpredictable(is_last, Role::Head, Role::Foot));
        let role = select_unpredictable(same_line & same_place, Role::Dot, role);
        let exists = (same_line ^ same_place) | (same_line & (slot == 0));
        exists.then_some(Tip { spot, role })
    }

    #[inline(always)]
    fn radix(tip: Self::Key) -> u64 {
        tip.spot.radix()
    }

    #[inline(always)]
    fn lead(&self, segment: &Segment<T>, slot: usize) -> Option<u32> {
        Some((self.spot(segment, slot).radix() >> u32::BITS) as u32)
    }
}

impl<K: Copy + Into<u64>> Spot<K> {
    /// The same point, seen from the other family of lines.
    #[inline]
    pub(super) fn transposed(self) -> Self {
        Self { line: self.along, along: self.line }
    }

    /// The leading 64 bits.
    #[inline(always)]
    pub(super) fn radix(self) -> u64 {
        (self.packed() >> (2 * 8 * size_of::<K>() - 64)) as u64
    }

    #[inline(always)]
    fn packed(self) -> u128 {
        u128::from(self.line.into()) << (8 * size_of::<K>()) | u128::from(self.along.into())
    }
}

impl<K: Copy + Ord + Into<u64>> Ord for Spot<K> {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        self.packed().cmp(&other.packed())
    }
}

impl<K: Copy + Ord + Into<u64>> PartialOrd for Spot<K> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    /// Scans test with this one. Unpacked, it keeps the lanes of their vectors narrow.
    #[inline(always)]
    fn le(&self, other: &Self) -> bool {
        (self.line < other.line) | ((self.line == other.line) & (self.along <= other.along))
    }
}

impl<K: Copy + Ord + Into<u64>> PartialEq for Tip<K> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.spot.packed() == other.spot.packed()
    }
}

impl<K: Copy + Ord + Into<u64>> Eq for Tip<K> {}

impl<K: Copy + Ord + Into<u64>> Ord for Tip<K> {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        self.spot.cmp(&other.spot)
    }
}

impl<K: Copy + Ord + Into<u64>> PartialOrd for Tip<K> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    #[inline(always)]
    fn le(&self, other: &Self) -> bool {
        self.spot <= other.spot
    }
}
