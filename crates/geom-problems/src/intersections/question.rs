//! One question about intersections, and how its parts reach the bounded algorithms.

use super::group::{Group, Keep, Pairs, Report};
use super::segment::Segment;
use super::{Hit, Kinds, axis_parallel, general};
use crate::{Coordinate, Options, Outcome};
use core::ops::Range;
use readonly_core::Error::Cancelled;
use sweep_techniques::{Context, Items, Shared};

/// Where the answer is gathered, from any thread.
pub(super) trait Answer<T>: Sync {
    /// Whether it wants the hits themselves, or only how many they are.
    fn is_listing(&self) -> bool;
    /// Takes hits, if it is a listing.
    fn report(&self, hits: &mut dyn Iterator<Item = Hit<T>>) -> Outcome;
    /// Takes a number of hits, if it is not.
    fn add(&self, count: u128);
}

pub(super) struct Count(pub Shared<u128>);

impl<T> Answer<T> for Count {
    fn is_listing(&self) -> bool {
        false
    }

    fn report(&self, _: &mut dyn Iterator<Item = Hit<T>>) -> Outcome {
        Ok(())
    }

    fn add(&self, count: u128) {
        self.0.with(|total| *total += count);
    }
}

/// The visitor, until it stops or panics. No thread calls it after that.
pub(super) struct Listing<'r, T>(pub Shared<Option<Report<'r, T>>>);

impl<T> Answer<T> for Listing<'_, T> {
    fn is_listing(&self) -> bool {
        true
    }

    fn report(&self, hits: &mut dyn Iterator<Item = Hit<T>>) -> Outcome {
        self.0.with(|slot| {
            let report = slot.take().ok_or(Cancelled)?;
            for hit in hits {
                report(hit)?;
            }
            *slot = Some(report);
            Ok(())
        })
    }

    fn add(&self, _: u128) {}
}

#[derive(Clone, Copy)]
pub(super) struct Question<'a, T> {
    pub segments: Items<'a, Segment<T>>,
    /// With two colours, where the blue segments start.
    pub seam: Option<usize>,
    pub kinds: Kinds,
    /// Whether to treat the segments as axis-parallel, which they all are then.
    pub axis_parallel: bool,
    pub answer: &'a dyn Answer<T>,
    pub options: Options<'a>,
}

/// Maps an index of [`Question::segments`] to the one that hits are to carry. It keeps their order.
type Original<'a> = &'a (dyn Fn(usize) -> usize + Sync);

impl<T: Coordinate> Question<'_, T> {
    /// Answers for the pairs of segments that `keep` accepts.
    pub(super) fn within(&self, keep: Option<Keep<'_, T>>, original: Original<'_>, context: Context<'_>) -> Outcome {
        let pairs = match self.colours() {
            Some([red, blue]) => Pairs::Between(self.group(red, keep), self.group(blue, keep)),
            None => Pairs::Within(self.group(0..self.segments.len(), keep)),
        };
        self.solve(&pairs, original, context)
    }

    /// Answers for the pairs with one segment of each of two disjoint classes.
    pub(super) fn between(
        &self,
        one: Keep<'_, T>,
        other: Keep<'_, T>,
        original: Original<'_>,
        context: Context<'_>,
    ) -> Outcome {
        let solve = |[first, second]: [Range<usize>; 2], context| {
            self.solve(
                &Pairs::Between(self.group(first, Some(one)), self.group(second, Some(other))),
                original,
                context,
            )
        };
        let Some([red, blue]) = self.colours() else {
            return solve([0..self.segments.len(), 0..self.segments.len()], context);
        };
        solve([red.clone(), blue.clone()], context.step(0, 2))?;
        solve([blue, red], context.step(1, 2))
    }

    fn colours(&self) -> Option<[Range<usize>; 2]> {
        self.seam.map(|seam| [0..seam, seam..self.segments.len()])
    }

    fn group<'g>(&'g self, range: Range<usize>, keep: Option<Keep<'g, T>>) -> Group<'g, T> {
        Group { keep, ..Group::new(self.segments, range) }
    }

    fn solve(&self, pairs: &Pairs<'_, T>, original: Original<'_>, context: Context<'_>) -> Outcome {
        let (kinds, answer, options) = (self.kinds, self.answer, self.options.within(context));
        if answer.is_listing() {
            let list = if self.axis_parallel { axis_parallel::list } else { general::list };
            return list(pairs, kinds, options, &mut |hit: Hit<T>| {
                answer.report(&mut core::iter::once(Hit { i: original(hit.i), j: original(hit.j), ..hit }))
            });
        }
        let count = if self.axis_parallel { axis_parallel::count } else { general::count };
        answer.add(count(pairs, kinds, options)?);
        Ok(())
    }
}
