//! Cells: the fast way through items that are small next to the whole, as most real ones are.
//!
//! Space is cut into strips, and each strip into cells of a few thousand items, at the medians of random samples. One
//! vectorised pass a strip files the indices of its items under the cells that their extents meet, at about 17 bits
//! each. Each cell is then gathered and solved in cache, on any thread. With s bits that is about 20 n / s passes, and
//! one random read an item.
//!
//! The cells share no point and leave none out, so a pair of items whose extents overlap can be given to exactly one:
//! the cell that holds the low corner of the overlap. [`Region::holds_low_end`] tells which that is.
//!
//! The technique has no bound of its own. A region that will not shrink, such as one under a million copies of an item,
//! is handed to [`Problem::solve_crowded`] with the whole budget.
//!
//! ```
//! use sweep_techniques::cells::{self, Cell, Crowd, Problem};
//! use sweep_techniques::{Budget, Context, Error, Input, Region, Shared};
//!
//! /// Counts the pairs of bookings `[first day, last day]` that clash.
//! struct Clashes(Shared<usize>);
//!
//! impl Clashes {
//!     fn count(&self, region: &Region<i32, 1>, bookings: impl Input<Item = [i32; 2]>) {
//!         for (i, j) in (0..bookings.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
//!             let (a, b) = (self.extent(&bookings.item(i)), self.extent(&bookings.item(j)));
//!             if a.meets(&b) && region.holds_low_end(&a.clipped(&b), 0) {
//!                 self.0.with(|count| *count += 1);
//!             }
//!         }
//!     }
//! }
//!
//! impl Problem<1> for Clashes {
//!     type Item = [i32; 2];
//!     type Scalar = i32;
//!     type Solver<'b> = ();
//!     const MOST_ITEMS: usize = 64;
//!     const BYTES_PER_ITEM: usize = 0;
//!
//!     fn extent(&self, &[first, last]: &[i32; 2]) -> Region<i32, 1> {
//!         Region::between([first], [last])
//!     }
//!     fn solver(&self, _: usize, _: &Budget) -> Result<(), Error> {
//!         Ok(())
//!     }
//!     fn solve(&self, _: &mut (), cell: Cell<'_, [i32; 2], i32, 1>) -> Result<(), Error> {
//!         Ok(self.count(&cell.region, cell.items))
//!     }
//!     fn solve_crowded(&self, region: &Region<i32, 1>, crowd: Crowd<'_, [i32; 2]>, _: Context<'_>) -> Result<(), Error> {
//!         Ok(self.count(region, crowd))
//!     }
//! }
//!
//! let bookings: Vec<_> = (0..50_000).map(|week| [7 * week, 7 * week + 7]).collect();
//! let (budget, clashes) = (Budget::bytes(16 * 1024), Clashes(Shared::new(0)));
//! cells::solve(&bookings, Region::EVERYWHERE, &clashes, Context::new(&budget))?;
//! assert_eq!(clashes.0.into_inner(), 49_999);
//! # Ok::<(), Error>(())
//! ```

mod crowd;
mod cut;
mod filing;
mod outline;
mod plan;
mod strip;
mod strips;
mod tree;

pub use crowd::Crowd;

use crate::{Budget, Context, Error, Items, Region, Scalar};
use plan::Plan;

/// A question that can be answered cell by cell, in `D` dimensions. It gathers its own answer, in a
/// [`Shared`](crate::Shared) for instance.
pub trait Problem<const D: usize>: Sync {
    /// What the input holds.
    type Item: Copy;
    /// The type of its coordinates.
    type Scalar: Scalar;
    /// The working memory of one thread.
    type Solver<'b>;

    /// The most items that a solver should be given at once. Most cells have a sixth to a third of this.
    const MOST_ITEMS: usize;
    /// What a solver leases for each item of its capacity.
    const BYTES_PER_ITEM: usize;
    /// What a solver leases beyond that.
    const FIXED_BYTES: usize = 0;

    /// The box in which an item matters. Keep it free of branches, and mark it `#[inline(always)]`.
    fn extent(&self, item: &Self::Item) -> Region<Self::Scalar, D>;

    /// Whether an item takes part at all.
    #[inline(always)]
    fn includes(&self, _item: &Self::Item) -> bool {
        true
    }

    /// Working memory for cells of up to `capacity` items.
    ///
    /// # Errors
    /// If the budget or the allocator refuses.
    fn solver<'b>(&self, capacity: usize, budget: &'b Budget) -> Result<Self::Solver<'b>, Error>;

    /// Solves one cell, leasing nothing more.
    ///
    /// # Errors
    /// Any error ends the run.
    fn solve(&self, solver: &mut Self::Solver<'_>, cell: Cell<'_, Self::Item, Self::Scalar, D>) -> Result<(), Error>;

    /// Solves a region that has too many items for a solver, with what is available in the budget.
    ///
    /// # Errors
    /// Any error ends the run.
    fn solve_crowded(
        &self,
        region: &Region<Self::Scalar, D>,
        crowd: Crowd<'_, Self::Item>,
        context: Context<'_>,
    ) -> Result<(), Error>;
}

/// A region, and the items whose extents meet it, in no particular order.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Cell<'a, I, T, const D: usize> {
    /// The part of space that this cell answers for.
    pub region: Region<T, D>,
    /// The items.
    pub items: &'a [I],
    /// The index of each in the input.
    pub indices: &'a [usize],
}

/// Whether the available budget is large enough for cells of `P`: about 200 times the bytes of an item and its solver.
pub fn fits<P: Problem<D>, const D: usize>(context: Context<'_>) -> bool {
    Plan::new::<P, D>(0, &context).is_some()
}

/// Has `problem` solve regions that together make up `window`, leaving out those that no item meets. Unless the problem
/// [`fits`], the whole window is one crowded region.
///
/// # Errors
/// The first error of `problem`, a failed allocation, or cancellation.
pub fn solve<P: Problem<D>, const D: usize>(
    input: Items<'_, P::Item>,
    window: Region<P::Scalar, D>,
    problem: &P,
    context: Context<'_>,
) -> Result<(), Error> {
    match Plan::new::<P, D>(input.len(), &context) {
        _ if input.is_empty() => Ok(()),
        Some(plan) => strips::solve(input, window, problem, plan, context),
        None => problem.solve_crowded(&window, Crowd { input, indices: None }, context),
    }
}
