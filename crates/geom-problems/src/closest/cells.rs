//! The closest pair by cells. A sample bounds the distance, and each point stands for the box that runs that far from it
//! along every axis, so the boxes of the closest pair overlap and some cell has both.

use super::best::Best;
use super::divide::Points;
use super::grid::Grid;
use super::held::Held;
use super::strips;
use crate::{Algorithm, Budget, Coordinate, Options, Outcome};
use core::ops::ControlFlow;
use readonly_core::Input;
use sweep_techniques::cells::{self, Cell, Crowd, Problem};
use sweep_techniques::{Context, Items, Region, Shared, sample};

/// Points sampled for the first bound, as a multiple of √n. The bound is then a small fraction of a cell's width.
const SAMPLED_PER_ROOT: usize = 4;

struct Closest<'a, T, const D: usize> {
    reach: T,
    best: Shared<Best<T, D>>,
    /// Set once a crowd has been the whole input, which leaves nothing to do.
    settled: Shared<bool>,
    options: Options<'a>,
}

/// The closest pair, unless cells do not suit the budget or the points are too far apart for their type.
pub(super) fn solve<T: Coordinate, const D: usize>(
    input: Items<'_, [T; D]>,
    options: Options<'_>,
) -> Outcome<Option<Best<T, D>>> {
    if !cells::fit::<Closest<'_, T, D>, D>(&options.context) {
        return Ok(None);
    }
    let best = best_of_sample(input, options.budget())?;
    let Some(reach) = T::spanning(best.reach()) else { return Ok(None) };
    options.note(Algorithm::Cells);
    let problem = Closest { reach, best: Shared::new(best), settled: Shared::new(false), options };
    match cells::solve(input, Region::EVERYWHERE, &problem, options.context) {
        Err(error) if !problem.settled.with(|settled| *settled) => Err(error),
        _ => Ok(Some(problem.best.with(|best| *best))),
    }
}

fn best_of_sample<T: Coordinate, const D: usize>(input: Items<'_, [T; D]>, budget: &Budget) -> Outcome<Best<T, D>> {
    let wanted = (SAMPLED_PER_ROOT * input.len().isqrt()).min(input.len());
    let wanted = wanted.min(Held::<T, D>::capacity_in(budget.available_bytes()));
    let (mut held, mut best) = (Held::new(wanted, budget)?, Best::NONE);
    // One from each stretch of the input, so that none is drawn twice.
    let stretch = input.len() / wanted.max(1);
    let picks = sample::indices(stretch, 0).take(wanted).enumerate().map(|(nth, offset)| nth * stretch + offset);
    sample::visit(input, picks, |index, &point| {
        held.push((index, point));
        ControlFlow::Continue(())
    });
    held.solve(&mut best);
    Ok(best)
}

impl<T: Coordinate, const D: usize> Problem<D> for Closest<'_, T, D> {
    type Item = [T; D];
    type Scalar = T;
    type Solver<'b> = Grid<'b>;

    /// The grid takes linear time, so cells are as large as the second-level cache allows: half a MiB when a third full.
    const MOST_ITEMS: usize = 42_000;
    const BYTES_PER_ITEM: usize = Grid::bytes_per_point(D);

    #[inline(always)]
    fn extent(&self, point: &[T; D]) -> Region<T, D> {
        Region { low: *point, high: core::array::from_fn(|axis| point[axis].plus(self.reach)) }
    }

    fn solver<'b>(&self, capacity: usize, budget: &'b Budget) -> Outcome<Grid<'b>> {
        Grid::new(capacity, D, self.options.context.backend, budget)
    }

    fn solve(&self, grid: &mut Grid<'_>, cell: Cell<'_, [T; D], T, D>) -> Outcome {
        let mut best = self.best.with(|best| *best);
        grid.solve(Points { points: cell.items, indices: cell.indices }, &mut best);
        self.best.with(|shared| shared.merge(&best));
        Ok(())
    }

    fn solve_crowded(&self, _: &Region<T, D>, crowd: Crowd<'_, [T; D]>, context: Context<'_>) -> Outcome {
        if let Some(pair) = strips::solve(&crowd, self.options.within(context))?.answer() {
            let [a, b] = [pair.i, pair.j].map(|index| (crowd.original(index), crowd.item(index)));
            self.best.with(|best| best.offer(a, b));
        }
        self.settled.with(|settled| *settled = crowd.is_whole_input());
        if crowd.is_whole_input() { Err(readonly_core::Error::Cancelled) } else { Ok(()) }
    }
}
