//! Cuts space into strips whose lists fit the budget, and learns from each strip how large the next may be.

use super::cut::Cut;
use super::outline::Outline;
use super::plan::Plan;
use super::{Crowd, Problem};
use crate::{Buffer, Context, Error, Items, Region, sample, scan};
use core::ops::ControlFlow;

/// Regions that can wait their turn. Cuts are near even, so few are needed; one that finds no room counts as crowded.
const MOST_PENDING: usize = 32;
/// Extents sampled to cut a region in two, for an error near 2%.
const CUT_SAMPLE: usize = 4096;
/// Added to the sampled extents that meet the window.
const UNSEEN: usize = 4;
/// Strips are cut to fill this much of the room, so that sampling error seldom calls for a further cut.
const PLANNED_FILL: f64 = 0.94;
/// The first guess of how much straddlers add to the lists.
const FIRST_GROWTH: f64 = 1.06;
/// How much the guess rises when lists overflow.
const GROWTH_AFTER_OVERFLOW: f64 = 1.25;
/// A cut that parts more than one extent in this many multiplies the work instead of dividing it.
const MOST_PARTED: usize = 4;
/// From this many strips on, the passes that an outline can save outweigh the one that it takes.
const OUTLINE_FROM: usize = 4;
/// An outline gets one part in this many of the budget.
const OUTLINE_SHARE: usize = 48;
/// A crowd's indices get one part in this many of the budget.
const CROWD_SHARE: usize = 4;
/// A random read costs about as much as scanning this many items, so a sample stops short of costing a pass.
const PROBE_COST: usize = 8;

/// A region, and about how many extents meet it.
#[derive(Clone, Copy)]
pub(super) struct Strip<T, const D: usize> {
    pub region: Region<T, D>,
    pub len: usize,
}

type Sample<'a, T, const D: usize> = Buffer<'a, Region<T, D>>;

/// One run of the technique.
pub(super) struct Run<'a, P: Problem<D>, const D: usize> {
    pub input: Items<'a, P::Item>,
    pub problem: &'a P,
    pub plan: Plan,
    pub outline: Outline<'a, P::Scalar, D>,
    pub context: Context<'a>,
}

pub(super) fn solve<P: Problem<D>, const D: usize>(
    input: Items<'_, P::Item>,
    window: Region<P::Scalar, D>,
    problem: &P,
    plan: Plan,
    mut context: Context<'_>,
) -> Result<(), Error> {
    context.threads = plan.workers;
    let draws = CUT_SAMPLE.min(input.len());
    // With a few more than were seen, a small part of the input is seldom underrated.
    let mut met = UNSEEN;
    sample::visit(input, sample::indices(input.len(), 0).take(draws), |_, item| {
        met += usize::from(problem.includes(item) && problem.extent(item).meets(&window));
        ControlFlow::Continue(())
    });
    let whole = Strip { region: window, len: (input.len() as f64 * met.min(draws) as f64 / draws as f64) as usize };

    let available = context.budget.available_bytes();
    let strips = plan.strip_bytes(whole.len) / plan.strip_room(available).max(1);
    let outline_bytes = if strips < OUTLINE_FROM { 0 } else { available / OUTLINE_SHARE };
    Run { input, problem, plan, outline: Outline::new(input, problem, outline_bytes, context)?, context }.solve(whole)
}

impl<'a, P: Problem<D>, const D: usize> Run<'a, P, D> {
    fn solve(&self, whole: Strip<P::Scalar, D>) -> Result<(), Error> {
        // Each waits with the fractions of the whole at which its work starts and ends.
        let mut pending = Buffer::with_capacity(MOST_PENDING, self.context.budget)?;
        pending.push((whole, 0.0_f32, 1.0_f32));
        let room = self.plan.strip_room(self.context.budget.available_bytes());
        let room = room.min(self.plan.useful_strip_bytes(self.input.len())) as f64;
        let mut growth = FIRST_GROWTH;
        while let Some((strip, from, to)) = pending.pop() {
            let context = self.context.part(from.into(), to.into());
            context.report(0, 1)?;
            let bare = self.plan.strip_bytes(strip.len) as f64;
            if bare * growth <= room {
                if let Some(used) = self.solve_strip(&strip, growth, context)? {
                    growth = f64::midpoint(growth, used as f64 / bare).max(1.0);
                    continue;
                }
                growth *= GROWTH_AFTER_OVERFLOW;
            }
            let parts = ((bare * growth / (room * PLANNED_FILL)) as usize).saturating_add(1).max(2);
            let has_room = pending.len() + 2 <= pending.capacity() && strip.len > self.plan.cell_len;
            match if has_room { self.halve(&strip, (parts / 2) as f64 / parts as f64)? } else { None } {
                Some([first, second]) => {
                    let seam = from + (to - from) * first.len as f32 / (first.len + second.len).max(1) as f32;
                    pending.extend([(second, seam, to), (first, from, seam)]);
                }
                None => self.solve_crowded(&strip.region, context)?,
            }
        }
        Ok(())
    }

    /// Cuts `strip` so that about `share` of it is in the first part, if a cut helps.
    fn halve(&self, strip: &Strip<P::Scalar, D>, share: f64) -> Result<Option<[Strip<P::Scalar, D>; 2]>, Error> {
        let (mut sample, stands_for) = self.sample(strip, CUT_SAMPLE, 0)?;
        let Some((cut, below)) = Cut::choose(&mut sample, share) else { return Ok(None) };
        let above = sample.iter().filter(|extent| cut.sides(extent).1).count();
        let ([first, second], scaled) = (cut.split(&strip.region), |count| (count as f64 * stands_for) as usize);
        let halves = [Strip { region: first, len: scaled(below) }, Strip { region: second, len: scaled(above) }];
        Ok((below + above - sample.len() <= sample.len() / MOST_PARTED).then_some(halves))
    }

    /// Up to `wanted` random extents that meet the strip, clipped to it, and how many items each stands for. It leaves
    /// `spare` bytes of the budget free.
    pub(super) fn sample(
        &self,
        strip: &Strip<P::Scalar, D>,
        wanted: usize,
        spare: usize,
    ) -> Result<(Sample<'a, P::Scalar, D>, f64), Error> {
        let room = self.context.budget.available_bytes().saturating_sub(spare) / size_of::<Region<P::Scalar, D>>();
        let (len, region) = (self.input.len(), &strip.region);
        let wanted = wanted.min(room).min(strip.len);
        let draws = (wanted as f64 * len as f64 / strip.len.max(1) as f64) as usize;
        let draws = draws.min((len / PROBE_COST).max(CUT_SAMPLE));
        let (mut sample, mut met) = (Buffer::with_capacity(wanted, self.context.budget)?, 0_usize);
        let probes = sample::indices(len, strip.len as u64).take(draws);
        sample::visit(self.input, probes.filter(|&index| self.outline.admits(index, region)), |_, item| {
            let extent = self.problem.extent(item);
            if self.problem.includes(item) && extent.meets(region) {
                met += 1;
                if !sample.is_full() {
                    sample.push(extent.clipped(region));
                }
            }
            ControlFlow::Continue(())
        });
        let stands_for = len as f64 / draws.max(1) as f64 * met as f64 / sample.len().max(1) as f64;
        Ok((sample, stands_for))
    }

    /// Visits the items that meet `region`, in every `stride`-th of the blocks that can hold any, from block `first` on.
    #[inline]
    pub(super) fn scan(
        &self,
        region: Region<P::Scalar, D>,
        (first, stride): (usize, usize),
        mut visit: impl FnMut(usize, &P::Item) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let problem = self.problem;
        self.outline.blocks(region).skip(first).step_by(stride).try_for_each(|block| {
            scan::matches(
                self.input,
                block,
                self.context.backend,
                #[inline(always)]
                move |item| problem.extent(item).meets(&region),
                #[inline(always)]
                |index, item| if problem.includes(item) { visit(index, item) } else { ControlFlow::Continue(()) },
            )
        })
    }

    pub(super) fn solve_crowded(&self, region: &Region<P::Scalar, D>, context: Context<'_>) -> Result<(), Error> {
        let room = context.budget.available_bytes() / CROWD_SHARE / size_of::<usize>();
        let mut indices = Buffer::with_capacity(room.min(self.input.len()), context.budget)?;
        let scanned = self.scan(*region, (0, 1), |index, _| {
            if indices.is_full() {
                return ControlFlow::Break(());
            }
            indices.push(index);
            ControlFlow::Continue(())
        });
        let indices = Some(indices).filter(|_| scanned.is_continue());
        self.problem.solve_crowded(region, Crowd { input: self.input, indices: indices.as_deref() }, context)
    }
}
