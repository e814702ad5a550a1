//! Intersections by cells. A pair belongs to the cell that holds the low corner of its boxes' overlap.

mod boxes;
mod verdicts;

use super::Hit;
use super::question::Question;
use super::segment::Segment;
use crate::overlap::size;
use crate::shape::bounds;
use crate::{Algorithm, Budget, Coordinate, Outcome};
use boxes::{BLUE, Boxes, RED};
use sweep_techniques::cells::{self, Cell, Crowd, Problem};
use sweep_techniques::{Context, Region, scan};
use verdicts::Judge;

/// The question, for the segments up to a [`size`].
struct Short<'q, 'a, T> {
    question: &'q Question<'a, T>,
    longest: f64,
}

pub(super) fn fit<T: Coordinate>(context: Context<'_>) -> bool {
    cells::fits::<Short<'_, '_, T>, 2>(context)
}

/// Answers for the pairs of segments that are no larger than `longest`.
pub(super) fn solve<T: Coordinate>(question: &Question<'_, T>, longest: f64, context: Context<'_>) -> Outcome {
    question.options.note(Algorithm::Cells);
    cells::solve(question.segments, Region::EVERYWHERE, &Short { question, longest }, context)
}

impl<T: Coordinate> Problem<2> for Short<'_, '_, T> {
    type Item = Segment<T>;
    type Scalar = T;
    type Solver<'b> = Boxes<'b>;

    /// The boxes that each is tested against grow with the root of this, and the straddlers shrink with it.
    const MOST_ITEMS: usize = 6144;
    const BYTES_PER_ITEM: usize = Boxes::BYTES_PER_SEGMENT;
    const FIXED_BYTES: usize = Boxes::FIXED_BYTES;

    #[inline(always)]
    fn extent(&self, segment: &Segment<T>) -> Region<T, 2> {
        bounds(segment)
    }

    #[inline(always)]
    fn includes(&self, segment: &Segment<T>) -> bool {
        self.longest == f64::INFINITY || size(&bounds(segment)) <= self.longest
    }

    fn solver<'b>(&self, capacity: usize, budget: &'b Budget) -> Outcome<Boxes<'b>> {
        Boxes::new(capacity, self.question.options.context.backend, budget)
    }

    fn solve(&self, boxes: &mut Boxes<'_>, Cell { region, items, indices, .. }: Cell<'_, Segment<T>, T, 2>) -> Outcome {
        let Question { kinds, seam, axis_parallel, answer, options, .. } = *self.question;
        let colour = |at: usize| seam.map_or(RED | BLUE, |seam| if indices[at] < seam { RED } else { BLUE });
        let mut judge = Judge::new(items, kinds, axis_parallel, options.context.backend);
        let (is_listing, mut count) = (answer.is_listing(), 0_u32);
        let indexed = |at: u16| (indices[usize::from(at)], items[usize::from(at)]);
        boxes.load(items, &region, colour);
        boxes.for_each_pair(&mut |pairs| {
            for pairs in pairs.chunks(verdicts::GROUP) {
                let selected = judge.select(pairs);
                count += selected.count_ones();
                if is_listing && selected != 0 {
                    let hit =
                        |lane: usize| Hit::new(indexed(pairs[lane][0]), indexed(pairs[lane][1]), judge.kind(lane));
                    answer.report(&mut scan::ones(selected.into()).map(hit))?;
                }
            }
            Ok(())
        })?;
        answer.add(count.into());
        Ok(())
    }

    /// Segments are classed by the axes on which they start inside the region. A pair belongs here if its two segments
    /// start inside on both axes between them.
    fn solve_crowded(&self, region: &Region<T, 2>, crowd: Crowd<'_, Segment<T>>, context: Context<'_>) -> Outcome {
        let class = |wanted: &'static [[bool; 2]]| {
            move |segment: &Segment<T>| {
                let extent = bounds(segment);
                let starts_inside = [0, 1].map(|axis| region.holds_low_end(&extent, axis));
                extent.meets(region) && self.includes(segment) && wanted.contains(&starts_inside)
            }
        };
        let (both, not_both) = (class(&[[true, true]]), class(&[[true, false], [false, true], [false, false]]));
        let (only_x, only_y) = (class(&[[true, false]]), class(&[[false, true]]));

        let seam = self.question.seam.map(|seam| crowd.rank(seam));
        let local = Question { segments: &crowd, seam, ..*self.question };
        let original = |index| crowd.original(index);
        local.within(Some(&both), &original, context.step(0, 3))?;
        local.between(&both, &not_both, &original, context.step(1, 3))?;
        local.between(&only_x, &only_y, &original, context.step(2, 3))
    }
}
