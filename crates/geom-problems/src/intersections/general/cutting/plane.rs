//! The two planes in which points and lines can be cut apart.
//!
//! | | items | cutters | order of the items | a wall is |
//! |---|---|---|---|---|
//! | primal | points | lines | (x, y) | the points that tie with an item |
//! | dual | lines | points | slope | the lines parallel to an item |
//!
//! Nothing is ever transformed or rounded: each question about the dual plane is a predicate on the input.

use super::Sides;
use crate::exact::{Estimate, compare_heights, compare_slopes, estimate_heights, estimate_turn, side_of, turn};
use crate::intersections::general::entry::point_key;
use crate::intersections::segment::Segment;
use core::cmp::Ordering;
use readonly_core::work::tally;

/// A view of the points and lines of `S`, in which one kind is divided by the other.
pub(super) trait Plane<S: Sides> {
    type Item;
    type Cutter;
    /// The geometry of an item.
    type Spot: Copy;
    /// The geometry of a cutter.
    type Edge: Copy;
    type Opposite: Plane<S, Item = Self::Cutter, Cutter = Self::Item>;

    fn spot(sides: &S, item: &Self::Item) -> Self::Spot;

    fn edge(sides: &S, cutter: &Self::Cutter) -> Self::Edge;

    /// Whether `a` is left of `b`.
    fn order(a: &Self::Spot, b: &Self::Spot) -> Ordering;

    /// Whether `a` is above `b` at the wall through `wall`.
    fn heights(a: &Self::Edge, b: &Self::Edge, wall: &Self::Spot) -> Ordering;

    /// The same without a branch.
    fn estimate_heights(a: &Self::Edge, b: &Self::Edge, wall: &Self::Spot) -> Estimate;

    /// Whether `spot` is above `edge`.
    fn side(spot: &Self::Spot, edge: &Self::Edge) -> Ordering;

    /// Whether a point is above a line, given whether the cutter among them is above the item.
    fn point_side(cutter_side: Ordering) -> Ordering;

    fn points_and_lines<'a>(
        items: &'a mut [Self::Item],
        cutters: &'a mut [Self::Cutter],
    ) -> (&'a mut [S::Point], &'a mut [S::Line]);

    fn items_and_cutters<'a>(
        points: &'a mut [S::Point],
        lines: &'a mut [S::Line],
    ) -> (&'a mut [Self::Item], &'a mut [Self::Cutter]);
}

pub(super) struct Primal;
pub(super) struct Dual;

impl<S: Sides> Plane<S> for Primal {
    type Item = S::Point;
    type Cutter = S::Line;
    type Spot = [S::Coordinate; 2];
    type Edge = Segment<S::Coordinate>;
    type Opposite = Dual;

    #[inline(always)]
    fn spot(sides: &S, point: &S::Point) -> Self::Spot {
        sides.point(point)
    }

    #[inline(always)]
    fn edge(_: &S, line: &S::Line) -> Self::Edge {
        S::line(line)
    }

    #[inline(always)]
    fn order(a: &Self::Spot, b: &Self::Spot) -> Ordering {
        tally(1);
        point_key(*a).cmp(&point_key(*b))
    }

    #[inline(always)]
    fn heights(a: &Self::Edge, b: &Self::Edge, wall: &Self::Spot) -> Ordering {
        compare_heights(a, b, *wall)
    }

    #[inline(always)]
    fn estimate_heights(a: &Self::Edge, b: &Self::Edge, wall: &Self::Spot) -> Estimate {
        estimate_heights(a, b, *wall)
    }

    #[inline(always)]
    fn side(point: &Self::Spot, line: &Self::Edge) -> Ordering {
        side_of(line, *point)
    }

    fn point_side(line_side: Ordering) -> Ordering {
        line_side.reverse()
    }

    fn points_and_lines<'a>(
        points: &'a mut [S::Point],
        lines: &'a mut [S::Line],
    ) -> (&'a mut [S::Point], &'a mut [S::Line]) {
        (points, lines)
    }

    fn items_and_cutters<'a>(
        points: &'a mut [S::Point],
        lines: &'a mut [S::Line],
    ) -> (&'a mut [S::Point], &'a mut [S::Line]) {
        (points, lines)
    }
}

impl<S: Sides> Plane<S> for Dual {
    type Item = S::Line;
    type Cutter = S::Point;
    type Spot = Segment<S::Coordinate>;
    type Edge = [S::Coordinate; 2];
    type Opposite = Primal;

    #[inline(always)]
    fn spot(_: &S, line: &S::Line) -> Self::Spot {
        S::line(line)
    }

    #[inline(always)]
    fn edge(sides: &S, point: &S::Point) -> Self::Edge {
        sides.point(point)
    }

    #[inline(always)]
    fn order(a: &Self::Spot, b: &Self::Spot) -> Ordering {
        compare_slopes(a, b)
    }

    #[inline(always)]
    fn heights(a: &Self::Edge, b: &Self::Edge, wall: &Self::Spot) -> Ordering {
        turn(wall, &[b[0], b[1], a[0], a[1]])
    }

    #[inline(always)]
    fn estimate_heights(a: &Self::Edge, b: &Self::Edge, wall: &Self::Spot) -> Estimate {
        estimate_turn(wall, &[b[0], b[1], a[0], a[1]])
    }

    #[inline(always)]
    fn side(line: &Self::Spot, point: &Self::Edge) -> Ordering {
        side_of(line, *point).reverse()
    }

    fn point_side(point_side: Ordering) -> Ordering {
        point_side
    }

    fn points_and_lines<'a>(
        lines: &'a mut [S::Line],
        points: &'a mut [S::Point],
    ) -> (&'a mut [S::Point], &'a mut [S::Line]) {
        (points, lines)
    }

    fn items_and_cutters<'a>(
        points: &'a mut [S::Point],
        lines: &'a mut [S::Line],
    ) -> (&'a mut [S::Line], &'a mut [S::Point]) {
        (lines, points)
    }
}
