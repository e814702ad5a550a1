//! One strip: a sample gives its cells, one pass files its items, and each cell is gathered and solved in cache.
//!
//! The last two steps are not inlined, so that their stack is free again when a crowd is solved.

use super::filing::Filer;
use super::strips::{Run, Strip};
use super::tree::Tree;
use super::{Cell, Problem};
use crate::lists::Lists;
use crate::{Buffer, Context, Error, Shared};
use core::ops::ControlFlow;
use succinct::BitTree;

/// Extents sampled for each cell. With twelve, about one cell in a million gets three times its share.
const SAMPLE_PER_CELL: usize = 12;
/// Where the budget has room to spare, lists get this many times the bytes that they are expected to need.
const LIST_HEADROOM: f64 = 1.5;

impl<'a, P: Problem<D>, const D: usize> Run<'a, P, D> {
    /// Solves `strip` and returns the bytes that it took, or solves none of it if its lists do not fit.
    pub(super) fn solve_strip(
        &self,
        strip: &Strip<P::Scalar, D>,
        growth: f64,
        context: Context<'_>,
    ) -> Result<Option<usize>, Error> {
        let (plan, budget) = (&self.plan, self.context.budget);
        let cells = plan.cells(strip.len);
        let tree_bytes = cells * Tree::<P::Scalar, D>::BYTES_PER_CELL;
        let tree = {
            let (mut sample, _) = self.sample(strip, (cells - 1) * SAMPLE_PER_CELL, tree_bytes)?;
            Tree::new(&strip.region, cells, &mut sample, budget)?
        };
        let mut crowded = BitTree::new(cells, budget)?;

        let ample = (plan.strip_bytes(strip.len) as f64 * growth * LIST_HEADROOM) as usize;
        let bytes_each = plan.strip_room(budget.available_bytes()).min(ample) / plan.workers;
        if bytes_each < Lists::bytes(cells, strip.len / plan.workers / 2) {
            return Ok(None);
        }
        let mut lists = Buffer::with_capacity(plan.workers, budget)?;
        while !lists.is_full() {
            lists.push(Lists::new(cells, strip.len / cells / plan.workers, bytes_each, budget)?);
        }
        if !self.file(strip, &tree, &mut lists)? {
            return Ok(None);
        }

        let len = |cell: usize| lists.iter().map(|lists| lists.len(cell)).sum::<usize>();
        (0..cells).filter(|&cell| len(cell) > plan.capacity).for_each(|cell| crowded.insert(cell));
        let all = (0..cells).map(len).sum::<usize>().max(1);
        let in_crowds = crowded.ones(0..cells).map(len).sum::<usize>();
        let seam = 1.0 - in_crowds as f64 / all as f64;
        self.solve_cells(&tree, &lists, context.part(0.0, seam))?;

        let used = tree_bytes + lists.iter().map(Lists::used_bytes).max().unwrap_or(0) * plan.workers;
        drop(lists);
        let (context, crowds) = (context.part(seam, 1.0), crowded.ones(0..cells).count());
        for (step, cell) in crowded.ones(0..cells).enumerate() {
            self.solve_crowded(&tree.cells()[cell], context.step(step, crowds))?;
        }
        Ok(Some(used))
    }

    /// Each worker files its share of the input in lists of its own. Returns whether they all fit.
    #[inline(never)]
    fn file(
        &self,
        strip: &Strip<P::Scalar, D>,
        tree: &Tree<'a, P::Scalar, D>,
        lists: &mut [Lists<'a>],
    ) -> Result<bool, Error> {
        let (workers, all_fit) = (lists.len(), Shared::new(true));
        self.context.run_all(lists.iter_mut().enumerate(), |(worker, lists)| {
            lists.start(tree.cells().len());
            let mut filer = Filer::new(tree, lists);
            let scanned = self.scan(
                strip.region,
                (worker, workers),
                #[inline(always)]
                |index, item| match filer.file(index, self.problem.extent(item)) {
                    Ok(()) => ControlFlow::Continue(()),
                    Err(_) => ControlFlow::Break(()),
                },
            );
            if scanned.is_break() || filer.flush().is_err() {
                all_fit.with(|all_fit| *all_fit = false);
            }
            Ok(())
        })?;
        Ok(all_fit.with(|all_fit| *all_fit))
    }

    /// Solves each cell that a solver can hold.
    #[inline(never)]
    fn solve_cells(
        &self,
        tree: &Tree<'a, P::Scalar, D>,
        lists: &[Lists<'a>],
        context: Context<'_>,
    ) -> Result<(), Error> {
        let (capacity, cells) = (self.plan.capacity, tree.cells().len());
        let waiting = Shared::new(0..cells);
        let work = || {
            let mut indices = Buffer::with_capacity(capacity, context.budget)?;
            let mut items = Buffer::filled(capacity, self.input.item(0), context.budget)?;
            let mut solver = self.problem.solver(capacity, context.budget)?;
            while let Some(cell) = waiting.with(Iterator::next) {
                if !(1..=capacity).contains(&lists.iter().map(|lists| lists.len(cell)).sum()) {
                    continue;
                }
                indices.clear();
                lists.iter().for_each(|lists| indices.extend(lists.indices(cell)));
                let (indices, items) = (&*indices, &mut items[..indices.len()]);
                self.input.gather(indices, items);
                self.problem.solve(&mut solver, Cell { region: tree.cells()[cell], indices, items })?;
                context.report(cell, cells)?;
            }
            Ok(())
        };
        self.context.run_all(0..self.plan.workers, |_| work().inspect_err(|_| waiting.with(|waiting| *waiting = 0..0)))
    }
}
