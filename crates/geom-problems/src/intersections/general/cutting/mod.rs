//! On which side of each line is each point? Answered in blocks, by random cuttings (Hopcroft's problem).
//!
//! The points lie in a trapezoid: two walls, through the first and the last of them, between two of the lines. A line that
//! passes above or below it is settled with all its points at once. If many of the others run from wall to wall inside
//! it, a random one of those cuts it in two; otherwise a wall through the median point does. With g² trapezoids, each
//! keeps about one line in g. Once the points are few for their lines, the two change roles, in the dual plane.
//!
//! For r points and lines the expected time is r^(4/3) times a polylogarithm. Unlike the textbook's cuttings, these are
//! never built: a trapezoid lives on the stack, and its items are a slice, reordered in place. Walls stand at items and
//! never at crossings, so every decision is an exact predicate of degree at most three.

mod plane;
#[cfg(test)]
mod tests;
mod trapezoid;

use crate::intersections::segment::Segment;
use crate::{Backend, Coordinate, Outcome};
use core::cmp::Ordering;
use fastrand::Rng;
use plane::{Dual, Plane, Primal};
use trapezoid::Trapezoid;

/// The planes change roles so that points and lines would become equally many at this size. A change costs a pass or two
/// in unbounded cells, so aiming at a larger cut-off does not pay.
const BALANCED_SIZE: usize = 32;

/// What to do about points and lines. Every pair ends in exactly one of `narrow`, `settled` and `small`, each of which
/// may reorder its slices.
pub(super) trait Sides: Sized {
    type Coordinate: Coordinate;
    type Point: 'static;
    type Line: 'static;

    fn point(&self, point: &Self::Point) -> [Self::Coordinate; 2];

    /// A segment of the line, with its lesser end first. It has positive length if the line has passed `narrow`.
    fn line(line: &Self::Line) -> Segment<Self::Coordinate>;

    fn backend(&self) -> Backend;

    /// The number of points, or of lines, that is too small to cut: at least one.
    fn cutoff(&self) -> usize;

    /// Moves the lines that can matter to these points to the front, and returns how many they are.
    fn narrow(&mut self, points: &[Self::Point], lines: &mut [Self::Line]) -> Outcome<usize>;

    /// Every point is on this `side` of every line: `Greater` is above.
    fn settled(&mut self, points: &mut [Self::Point], lines: &mut [Self::Line], side: Ordering) -> Outcome;

    /// Nothing is known, and the points or the lines are no more than the cut-off.
    fn small(&mut self, points: &mut [Self::Point], lines: &mut [Self::Line]) -> Outcome;
}

/// Hands every pair of a point and a line to `sides`.
pub(super) fn separate<S: Sides>(sides: &mut S, points: &mut [S::Point], lines: &mut [S::Line]) -> Outcome {
    // Seeded by the problem, so that runs repeat.
    let random = &mut Rng::with_seed((points.len() as u64) << u32::BITS ^ lines.len() as u64);
    if points.len() >= lines.len() {
        cut::<S, Primal>(sides, random, points, lines, &mut Trapezoid::whole())
    } else {
        cut::<S, Dual>(sides, random, lines, points, &mut Trapezoid::whole())
    }
}

/// Recurses only into parts with at most half the items, so the depth is logarithmic whatever the pivots are.
fn cut<'a, S: Sides, P: Plane<S>>(
    sides: &mut S,
    random: &mut Rng,
    mut items: &'a mut [P::Item],
    mut cutters: &'a mut [P::Cutter],
    cell: &mut Trapezoid<S, P>,
) -> Outcome {
    while !items.is_empty() && !cutters.is_empty() {
        let (points, lines) = P::points_and_lines(items, cutters);
        let kept = sides.narrow(points, lines)?;
        let lines = &mut lines[..kept];
        if kept == 0 {
            break;
        }
        if points.len().min(kept) <= sides.cutoff() {
            return sides.small(points, lines);
        }
        (items, cutters) = P::items_and_cutters(points, lines);

        let walls = Trapezoid::<S, P>::walls(sides, items);
        let ([below, rest, above], spanning) = cell.sift(sides, &walls, cutters);
        cutters = rest;
        settle::<S, P>(sides, items, below, Ordering::Less)?;
        settle::<S, P>(sides, items, above, Ordering::Greater)?;
        if cell.is_flat() {
            let along;
            (along, cutters) = cell.take_spanning(sides, &walls, cutters);
            settle::<S, P>(sides, items, along, Ordering::Equal)?;
        }
        if cutters.len() <= sides.cutoff() {
            continue;
        }
        // The opposite plane halves the cutters for every √2 that it takes off the items, so from here both get small
        // together. Both are above the cut-off, so it will not hand them straight back.
        if (items.len() as u64).pow(2) <= sides.cutoff().min(BALANCED_SIZE) as u64 * cutters.len() as u64 {
            return cut::<S, P::Opposite>(sides, random, cutters, items, &mut Trapezoid::whole());
        }

        let pivot = cell.pivot(sides, random, &walls, cutters, spanning);
        let mut parts = Trapezoid::<S, P>::divide(sides, items, pivot.as_ref());
        parts.sort_unstable_by_key(|(_, items)| items.len());
        let [small @ .., (side, largest)] = parts;
        for (side, items) in small {
            cut(sides, random, items, cutters, &mut cell.part(pivot, side))?;
        }
        (*cell, items) = (cell.part(pivot, side), largest);
    }
    Ok(())
}

fn settle<S: Sides, P: Plane<S>>(
    sides: &mut S,
    items: &mut [P::Item],
    cutters: &mut [P::Cutter],
    cutter_side: Ordering,
) -> Outcome {
    if cutters.is_empty() {
        return Ok(());
    }
    let (points, lines) = P::points_and_lines(items, cutters);
    sides.settled(points, lines, P::point_side(cutter_side))
}
