//! The public face of the technique, and the steps of an answer.

use super::answer::Answer;
use super::bounded::{Bounded, Side};
use super::error::Error;
use super::guests::Guests;
use super::in_cells::InCells;
use super::pair::Pair;
use super::planner::{Planner, Strategy};
use super::question::{Question, Stage};
use super::search::Search;
use super::survey::{self, Histogram};
use super::{Outcome, crowds};
use crate::cells::{self, Census, Crowd};
use crate::{Context, FAST_PATHS, Items, Region, Shared};
use core::convert::identity;
use core::fmt;
use core::ops::ControlFlow;
use readonly_core::Chain;

/// An item counts as large if it is as broad as a cube that holds one in this many of a cell's items.
const LARGE_SHARE_OF_A_CELL: usize = 2;
/// About the share of the time that guests take to meet each other.
const SHARE_AMONG_GUESTS: f64 = 0.05;

/// A [`Question`] about an input or two, waiting to be counted or listed.
///
/// # Errors
/// Each way of answering fails on an item that is not valid, before any pair; and on a budget that is too small, a failed
/// allocation, or cancellation.
#[must_use = "nothing is computed until it is counted or listed"]
pub struct Pairs<'a, Q: Question<D>, const D: usize> {
    red: Items<'a, Q::Item>,
    blue: Option<Items<'a, Q::Item>>,
    question: &'a Q,
    window: Region<Q::Scalar, D>,
    is_bounded_only: bool,
    context: Context<'a>,
}

type PairOf<Q, const D: usize> = Pair<<Q as Question<D>>::Item, <Q as Question<D>>::Finding>;

impl<'a, Q: Question<D>, const D: usize> Pairs<'a, Q, D> {
    /// The pairs `i < j` of one input.
    pub fn within(input: Items<'a, Q::Item>, question: &'a Q, context: Context<'a>) -> Self {
        const { assert!(D > 0, "extents need at least one dimension") };
        Self { red: input, blue: None, question, window: Region::EVERYWHERE, is_bounded_only: false, context }
    }

    /// The pairs of item `i` of `red` and item `j` of `blue`.
    pub fn between(red: Items<'a, Q::Item>, blue: Items<'a, Q::Item>, question: &'a Q, context: Context<'a>) -> Self {
        Self { blue: Some(blue), ..Self::within(red, question, context) }
    }

    /// Keeps the pairs that `window` owns: those for which it holds the low corner of the extents' overlap. Windows that
    /// share no point and leave none out give each pair once.
    pub fn window(self, window: Region<Q::Scalar, D>) -> Self {
        Self { window, ..self }
    }

    /// Whether to use the bounded algorithm alone. By default, cells go before it.
    pub fn bounded_only(self, is_bounded_only: bool) -> Self {
        Self { is_bounded_only, ..self }
    }

    /// The number of pairs.
    ///
    /// # Errors
    /// Those of [`Pairs`].
    pub fn count(self) -> Result<u128, Error> {
        let total = Shared::new(0);
        self.answer(Answer::Count(&total))?;
        Ok(total.into_inner())
    }

    /// Some pair, if there is one. Which it is can vary with the context.
    ///
    /// # Errors
    /// Those of [`Pairs`].
    pub fn any(self) -> Result<Option<PairOf<Q, D>>, Error> {
        Ok(self.try_for_each(ControlFlow::Break)?.break_value())
    }

    /// Visits each pair once, in no particular order, until `visit` breaks. Threads take turns with it.
    ///
    /// # Errors
    /// Those of [`Pairs`].
    pub fn try_for_each<V: Send>(
        self,
        mut visit: impl FnMut(PairOf<Q, D>) -> ControlFlow<V> + Send,
    ) -> Result<ControlFlow<V>, Error> {
        let mut flow = ControlFlow::Continue(());
        let outcome = self.list(&mut |pair| {
            flow = visit(pair);
            flow.is_continue()
        });
        if flow.is_break() { Ok(flow) } else { outcome.map(|()| flow) }
    }

    /// Hands each pair to `wants_more`. When that says no, the rest of the work is cancelled.
    fn list(&self, wants_more: &mut (dyn FnMut(PairOf<Q, D>) -> bool + Send)) -> Result<(), Error> {
        let blue_from = self.blue.map_or(0, |_| self.red.len());
        // A visitor that stops or panics is not put back, so no thread calls it after that.
        let visitor = Shared::new(Some(wants_more));
        self.answer(Answer::List(&|pairs| {
            visitor.with(|visitor| {
                let wants_more = visitor.take().ok_or(crate::Error::Cancelled)?;
                for pair in pairs {
                    if !wants_more(Pair { j: pair.j - blue_from, ..pair }) {
                        return Err(crate::Error::Cancelled);
                    }
                }
                *visitor = Some(wants_more);
                Ok(())
            })
        }))
    }

    fn answer(&self, answer: Answer<'_, Q::Item, Q::Finding>) -> Result<(), Error> {
        let both = self.blue.map(|blue| Chain::new(self.red, blue));
        let input = both.as_ref().map_or(self.red, |both| both);
        let blue_from = self.blue.map(|_| self.red.len());
        let Self { question, window, context, .. } = *self;
        let search = &Search { question, input, blue_from, window, answer, backend: context.backend };

        let cell_len = cells::cell_len::<InCells<'_, Q, D>, D>(context).filter(|_| FAST_PATHS && !self.is_bounded_only);
        let Some(cell_len) = cell_len else {
            validate(search, f64::INFINITY, context)?;
            return Ok(crowds::solve_bounded(search, &Crowd::whole(input), window, None, context)?);
        };
        Ok(carry_out(plan(search, cell_len, context)?, search, context)?)
    }
}

/// Checks every item, and counts those from `least_breadth` up.
fn validate<Q: Question<D>, const D: usize>(
    search: &Search<'_, Q, D>,
    least_breadth: f64,
    context: Context<'_>,
) -> Result<Histogram, Error> {
    let survey = survey::take(search.input, search.question, least_breadth, context)?;
    match (survey.first_invalid, search.blue_from) {
        (None, _) => Ok(survey.sizes),
        (Some(row), Some(blue_from)) if row >= blue_from => Err(Error::Invalid { input: 1, row: row - blue_from }),
        (Some(row), _) => Err(Error::Invalid { input: 0, row }),
    }
}

#[inline(never)]
fn plan<Q: Question<D>, const D: usize>(
    search: &Search<'_, Q, D>,
    cell_len: usize,
    context: Context<'_>,
) -> Result<Strategy, Error> {
    let Search { question, input, .. } = *search;
    let bytes = context.budget.available_bytes();
    let census = &Census::take(input, context.budget, |item| question.is_valid(item).then(|| question.extent(item)))?;
    let held_by_least = cell_len / LARGE_SHARE_OF_A_CELL;
    let sizes = &validate(search, census.side_holding(held_by_least), context)?;
    let most_guests = Guests::<Q::Item>::most(bytes, cell_len, cells::least_bytes::<InCells<'_, Q, D>, D>());
    let bounded_cost = &|len| question.bounded_cost(len, bytes);
    Ok(Planner { census, sizes, len: input.len(), held_by_least, most_guests, bounded_cost }.choose())
}

fn carry_out<Q: Question<D>, const D: usize>(
    strategy: Strategy,
    search: &Search<'_, Q, D>,
    context: Context<'_>,
) -> Outcome {
    let Search { question, input, blue_from, window, .. } = *search;
    let in_cells = |large_from, guests: Option<&Guests<'_, Q::Item>>, context: Context<'_>| {
        let problem = InCells { search, large_from, guests, bytes: context.budget.available_bytes() };
        cells::solve(input, window, &problem, context)
    };
    let at_least = |breadth: f64| {
        #[inline(always)]
        move |item: &Q::Item| question.extent(item).breadth() >= breadth
    };
    match strategy {
        Strategy::Bounded => crowds::solve(search, &Crowd::whole(input), window, None, context),
        Strategy::Cells => in_cells(f64::INFINITY, None, context),
        Strategy::Guests { breadth, count } => {
            question.note(Stage::Guests);
            let guests = Guests::fetch(search, count, at_least(breadth), context.budget)?;
            guests.meet_each_other(search, context.part(0.0, SHARE_AMONG_GUESTS))?;
            in_cells(breadth, Some(&guests), context.part(SHARE_AMONG_GUESTS, 1.0))
        }
        Strategy::SetApart { breadth } => {
            let is_large = at_least(breadth);
            let is_small = |item: &Q::Item| !is_large(item);
            let large = Side { range: 0..input.len(), blue_from, keep: Some(&is_large) };
            let small = Side { keep: Some(&is_small), ..large.clone() };
            in_cells(breadth, None, context.step(0, 3))?;
            crowds::solve(search, &Crowd::whole(input), window, large.keep, context.step(1, 3))?;
            Bounded { search, items: input, original: &identity, region: window }.between(
                &large,
                &small,
                context.step(2, 3),
            )
        }
    }
}

impl<Q: Question<D>, const D: usize> fmt::Debug for Pairs<'_, Q, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pairs").field("window", &self.window).field("context", &self.context).finish_non_exhaustive()
    }
}
