//! Rows and cells placed by samples, with one pass for each. What does not fit is left to the sweeps.

use super::cell::{Cell, TakeInterval};
use super::events::{Edges, along, crosses};
use super::{Plane, Visitor};
use crate::streams::Events;
use crate::{Buffer, Context, Error, Region, Scalar, scan};
use core::ops::ControlFlow;

/// A slice is planned from at least this many sampled edges, or the plan would be mostly noise.
const LEAST_SAMPLED_PER_SLICE: usize = 32;
/// A slice is planned to fall this many standard deviations short of what fits.
const DEVIATIONS: usize = 3;
/// The cuts of a region get one part in this many of the budget.
const CUT_SHARE: usize = 16;

impl<'a, I: Copy, T: Scalar, F: Fn(&I) -> Region<T, 2> + Copy + Sync> Plane<'a, I, F> {
    /// Cuts `region` across `axis`: into rows for axis 1, and a row into cells for axis 0.
    pub(super) fn sample(
        &self,
        region: Region<T, 2>,
        axis: usize,
        context: Context<'_>,
        visit: Visitor<'_, T>,
    ) -> Result<(), Error> {
        let Some(cuts) = self.cuts(region, axis, context)? else { return self.sweep(region, context, visit) };
        let mut slice = region;
        for (step, &cut) in cuts.iter().chain([&region.high[axis]]).enumerate() {
            let context = context.step(step, cuts.len() + 1);
            context.report(0, 1)?;
            slice.high[axis] = cut;
            if axis == 1 {
                self.sample(slice, 0, context, visit)?;
            } else if !self.collect(slice, context, visit)? {
                self.sweep(slice, context, visit)?;
            }
            slice.low[axis] = cut;
        }
        Ok(())
    }

    /// Ascending cuts that share out the corners in `region`, unless they are too many to place from one sample.
    fn cuts<'b>(
        &self,
        region: Region<T, 2>,
        axis: usize,
        context: Context<'b>,
    ) -> Result<Option<Buffer<'b, T>>, Error> {
        let (budget, most_edges) = (context.budget, self.input.len().saturating_mul(2));
        let room = budget.available_bytes() / CUT_SHARE;
        // Each edge, and the low edge of its box.
        let mut sample = Buffer::with_capacity(most_edges.min(room * (CUT_SHARE - 1) / size_of::<[T; 2]>()), budget)?;
        let (edges, mut seen) = (Edges { extent: self.extent, region, axis, only_corners: true }, 0);
        let mut random = fastrand::Rng::with_seed(0);
        self.for_each_meeting(region, context, &mut |item| {
            for key in (0..2).filter_map(|slot| edges.key(item, slot)) {
                let edge = [T::from_key(key), (self.extent)(item).low[axis]];
                seen += 1;
                if !sample.is_full() {
                    sample.push(edge);
                } else if let Some(replaced) = sample.get_mut(random.usize(..seen)) {
                    *replaced = edge;
                }
            }
            ControlFlow::Continue(())
        });

        let per_slice = if axis == 1 { seen / self.rows(seen) + 1 } else { self.room.boxes };
        let sampled = (per_slice as f64 * sample.len() as f64 / seen.max(1) as f64) as usize;
        let quota = if sample.len() == seen { per_slice } else { sampled.saturating_sub(DEVIATIONS * sampled.isqrt()) };
        let most_cuts = sample.len() / quota.max(1);
        if (sample.len() < seen && sampled < LEAST_SAMPLED_PER_SLICE) || most_cuts > room / size_of::<T>() {
            return Ok(None);
        }
        sort_by_first(&mut sample);
        let (mut cuts, mut start, mut boxes) = (Buffer::with_capacity(most_cuts, budget)?, region.low[axis], 0);
        for &[at, low] in &*sample {
            // A box counts once in a slice, and not for an edge on its boundary.
            if at > start && (at == low || low <= start) {
                boxes += 1;
            }
            if boxes > quota {
                cuts.push(at);
                (start, boxes) = (at, 0);
            }
        }
        Ok(Some(cuts))
    }

    /// Visits `region` as a cell, if its corners fit.
    fn collect(&self, region: Region<T, 2>, context: Context<'_>, visit: Visitor<'_, T>) -> Result<bool, Error> {
        let budget = context.budget;
        let mut boxes = Buffer::with_capacity(self.room.boxes, budget)?;
        let room = budget.available_bytes().saturating_sub(self.room.spare) / 2 / size_of::<[T; 2]>();
        let intervals = || Buffer::with_capacity(room.min(self.input.len()), budget).map(Some);
        // For each axis, the intervals of what crosses the cell, or none if they did not fit.
        let mut crossing = [intervals()?, intervals()?];
        let (mut is_covered, mut fits) = (false, true);
        self.for_each_meeting(region, context, &mut |item| {
            let extent = (self.extent)(item).clipped(&region);
            let across = [crosses(&extent, &region), crosses(&along(1, extent), &along(1, region))];
            match across {
                _ if !extent.has_interior() => {}
                [true, true] => is_covered = true,
                [false, false] if boxes.is_full() => fits = false,
                [false, false] => boxes.push(extent),
                [_, across_rows] => {
                    let axis = usize::from(across_rows);
                    match &mut crossing[axis] {
                        Some(intervals) if !intervals.is_full() => {
                            intervals.push([extent.low[axis], extent.high[axis]])
                        }
                        overflowed => *overflowed = None,
                    }
                }
            }
            if is_covered || !fits { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if is_covered {
            drop(crossing);
            visit(&Cell {
                region,
                boxes: &[],
                crossing: &|axis, take| {
                    let _ = take([region.low[axis], region.high[axis]]);
                    Ok(())
                },
            })?;
        } else if fits {
            // Each is given back as soon as it has been read, which makes room for the visitor.
            let crossing = crossing.map(core::cell::Cell::new);
            let crossing = |axis: usize, take: TakeInterval<'_, T>| {
                let Some(mut intervals) = crossing[axis].take() else {
                    return self.stream_crossing(region, axis, context, take);
                };
                sort_by_first(&mut intervals);
                let _ = intervals.iter().copied().try_for_each(take);
                Ok(())
            };
            visit(&Cell { region, boxes: &boxes, crossing: &crossing })?;
        }
        Ok(is_covered || fits)
    }

    fn for_each_meeting(
        &self,
        region: Region<T, 2>,
        context: Context<'_>,
        visit: &mut dyn FnMut(&I) -> ControlFlow<()>,
    ) {
        let extent = self.extent;
        let _ = scan::matches(
            self.input,
            0..self.input.len(),
            context.backend,
            #[inline(always)]
            move |item| extent(item).meets(&region),
            |_, item| visit(item),
        );
    }
}

fn sort_by_first<T: Scalar>(pairs: &mut [[T; 2]]) {
    pairs.sort_unstable_by_key(|pair| pair[0].key());
}
