//! Chooses, from a sample, which segments go to cells and which to a bounded algorithm.
//!
//! Costs are per segment of the input, in tests of one pair of segments.

use super::cells;
use super::question::Question;
use super::segment::Segment;
use crate::overlap::{Level, Overlap, size};
use crate::shape::bounds;
use crate::{Coordinate, Method, Outcome};
use core::convert::identity;

/// What the bounded algorithms for axis-parallel segments cost, with their sorted streams.
const AXIS_PARALLEL_COST: f64 = 100.0;
/// What it costs to take a segment through a general solver, however few it meets there.
const GENERAL_COST: f64 = 100.0;
/// The general solvers' constant, in front of r^(4/3).
const GENERAL_FACTOR: f64 = 8.0;
/// About the bytes that the general solvers need for a segment.
const GENERAL_BYTES: usize = 100;

pub(super) fn solve<T: Coordinate>(question: &Question<'_, T>) -> Outcome {
    let context = question.options.context;
    let Some(longest) = longest_for_cells(question)? else { return question.within(None, &identity, context) };
    if longest == f64::INFINITY {
        return cells::solve(question, longest, context);
    }
    let is_short = |segment: &Segment<T>| size(&bounds(segment)) <= longest;
    let is_long = |segment: &Segment<T>| !is_short(segment);
    cells::solve(question, longest, context.step(0, 3))?;
    question.within(Some(&is_long), &identity, context.step(1, 3))?;
    question.between(&is_long, &is_short, &identity, context.step(2, 3))
}

/// The greatest [`size`] of segment to give to cells, or none if they should get none.
fn longest_for_cells<T: Coordinate>(question: &Question<'_, T>) -> Outcome<Option<f64>> {
    let (context, len) = (question.options.context, question.segments.len() as f64);
    if question.options.method == Method::Paper || !cells::fit::<T>(context) {
        return Ok(None);
    }
    let batch = len.min((context.budget.available_bytes() / GENERAL_BYTES) as f64);
    let overlap = Overlap::sample(question.segments, context)?;
    if question.axis_parallel {
        return Ok((overlap.pairs_per_item() <= AXIS_PARALLEL_COST).then_some(f64::INFINITY));
    }

    // A batch of r segments costs (r · long)^(2/3) against as many long ones as fit beside it.
    let against = |long: f64| {
        let at_once = long.min(batch);
        GENERAL_COST + GENERAL_FACTOR * (long / at_once) * libm::cbrt(at_once * at_once / batch)
    };
    let cost = |level: &Level| level.pairs_per_item + if level.larger > 0.0 { against(level.larger) } else { 0.0 };
    let cheapest = overlap.levels().filter(|level| 2.0 * level.larger < len).min_by(|a, b| cost(a).total_cmp(&cost(b)));
    Ok(cheapest.filter(|level| cost(level) < against(len)).map(|level| level.size))
}
