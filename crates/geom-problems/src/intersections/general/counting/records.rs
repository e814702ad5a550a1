//! The lines and endpoints of a count, and what a pair of them weighs.

use crate::Coordinate;
use crate::intersections::general::entry::directed;
use crate::intersections::segment::Segment;
use crate::intersections::{Kind, Kinds};
use core::cmp::Ordering;

/// A segment with its lesser end first, the ranks of its ends among all endpoints, and that of its slope.
#[derive(Clone, Copy)]
pub(in super::super) struct Line<T> {
    pub(super) segment: Segment<T>,
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) slope: u32,
    pub(super) is_blue: bool,
}

impl<T: Coordinate> Line<T> {
    pub(in super::super) fn new(segment: &Segment<T>) -> Self {
        Self { segment: directed(segment), from: 0, to: 0, slope: 0, is_blue: false }
    }

    pub(super) fn is_dot(&self) -> bool {
        self.segment[..2] == self.segment[2..]
    }

    /// Its two ends, or its one point.
    pub(super) fn endpoints(&self, rank: u32) -> impl Iterator<Item = Point<T>> {
        let [x1, y1, x2, y2] = self.segment;
        let point = |at, role| Point { at, rank, tag: self.slope << 3 | (role as u32) << 1 | u32::from(self.is_blue) };
        let start = point([x1, y1], if self.is_dot() { Role::Dot } else { Role::Start });
        [start, point([x2, y2], Role::End)].into_iter().take(if self.is_dot() { 1 } else { 2 })
    }

    /// Whether a point of this rank is strictly between the ends, which differ.
    #[inline(always)]
    pub(super) fn surrounds(&self, rank: u32) -> bool {
        rank.wrapping_sub(self.from + 1) < self.to - self.from - 1
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Start,
    End,
    Dot,
}

/// An endpoint and its rank.
#[derive(Clone, Copy)]
pub(super) struct Point<T> {
    pub at: [T; 2],
    pub rank: u32,
    /// The rank of its segment's slope, two bits of role and one of colour, packed because bytes decide the batch size.
    tag: u32,
}

impl<T> Point<T> {
    /// Orders by slope first.
    #[inline(always)]
    pub(super) fn tag(&self) -> u32 {
        self.tag
    }

    #[inline(always)]
    pub(super) fn slope(&self) -> u32 {
        self.tag >> 3
    }

    #[inline(always)]
    pub(super) fn role(&self) -> Role {
        [Role::Start, Role::End, Role::Dot, Role::Dot][(self.tag >> 1 & 3) as usize]
    }

    #[inline(always)]
    pub(super) fn is_blue(&self) -> bool {
        self.tag & 1 == 1
    }
}

/// What an endpoint adds to the count when it is within the stretch of a line, and on a given side of it.
pub(super) struct Weights([[i32; 3]; 3]);

impl Weights {
    pub(super) fn new(kinds: Kinds, side: Ordering) -> Self {
        let [cross, touch, overlap] = [Kind::Cross, Kind::Touch, Kind::Overlap].map(|kind| kinds.contains(kind).into());
        Self(match side {
            Ordering::Less => [[0, 0, cross], [0, 0, -cross], [0; 3]],
            Ordering::Greater => [[cross, 0, 0], [-cross, 0, 0], [0; 3]],
            // An end on the line has closed in, and has not crossed.
            Ordering::Equal => [[touch, overlap, touch], [touch - cross, 0, touch - cross], [touch; 3]],
        })
    }

    /// The weight if the point's segment is less steep than the line, parallel to it, and steeper.
    #[inline(always)]
    pub(super) fn of<T>(&self, point: &Point<T>) -> [i32; 3] {
        self.0[point.role() as usize]
    }
}
