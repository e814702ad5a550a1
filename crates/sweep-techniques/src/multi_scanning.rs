//! Multi-scanning (§9 of the paper): a plane full of boxes, taken one cell at a time.
//!
//! One sweep cuts the plane into m rows. A second runs along each row and closes a cell whenever it has met as many
//! boxes as fit in memory: those with a corner in the cell. Any other box that meets the cell crosses it from side to
//! side, and there can be far too many of those to store. While the second sweep pauses, a sweep along either axis
//! streams them in order, which is enough to tell what they cover.
//!
//! With cells of ℓ boxes and m = √(n / ℓ), each row streams O(n) events, so from piles the whole takes
//! O((n²/s + n lg s) m) time. If the boxes are sorted by their left edges (§8), the input itself is the sweep along a
//! row, each row is one cell, and [`scan_sorted`] takes O((n²/s) lg n + n lg s).
//!
//! ```
//! use sweep_techniques::{Budget, Context, Region, multi_scanning, streams::Source};
//!
//! // Where do the corners of these rugs lie under another rug, which runs right across their cell?
//! let rugs = [[0, 0, 100, 100], [40, 40, 41, 41], [50, 50, 51, 51], [60, 60, 61, 61], [70, 70, 71, 71]];
//! let extent = |&[x1, y1, x2, y2]: &[i32; 4]| Region::between([x1, y1], [x2, y2]);
//! let (budget, mut hidden) = (Budget::bytes(1024), Vec::new());
//! let floor = Region::between([10, 10], [90, 90]);
//! multi_scanning::scan(&rugs, floor, extent, 2, Source::Pile, Context::new(&budget), |cell| {
//!     cell.for_each_covered(0, |from, to| {
//!         hidden.extend(cell.boxes.iter().filter(|rug| from <= rug.low[0] && rug.high[0] <= to).map(|rug| rug.low));
//!     })
//! })?;
//! assert_eq!(hidden, [[40, 40], [50, 50], [60, 60], [70, 70]]);
//! # Ok::<(), sweep_techniques::Error>(())
//! ```

use crate::streams::{Event, Events, SortedStream, Source};
use crate::{Buffer, Context, Error, Items, Region, Scalar, scan};
use core::fmt;
use core::ops::ControlFlow;

/// The sweep that closes cells gets one part in this many of what the boxes leave. The paused sweeps get the rest, as
/// they see more events.
const EDGE_SHARE: usize = 4;

/// Takes the ends of an interval.
type Interval<'v, T> = &'v mut dyn FnMut(T, T);

/// A part of the plane with few corners in it. Cells overlap in their boundaries only.
pub struct Cell<'a, T> {
    /// The cell.
    pub region: Region<T, 2>,
    /// The boxes with a corner inside, and perhaps some with one on the boundary, clipped to the cell. One may repeat.
    pub boxes: &'a [Region<T, 2>],
    /// Streams, by their low ends on an axis, the boxes that cross the cell along the other, until told to stop.
    #[expect(clippy::type_complexity, reason = "a name for each closure would say no more")]
    crossing: &'a dyn Fn(usize, &mut dyn FnMut(&Region<T, 2>) -> ControlFlow<()>) -> Result<(), Error>,
}

impl<T: Scalar> Cell<'_, T> {
    /// Visits in order the disjoint intervals of `axis` that are covered by boxes which cross the cell along the other
    /// axis. Those of both axes and [`boxes`](Self::boxes) together cover just what the input covers in the cell.
    ///
    /// It leases what is available in the budget until it returns.
    ///
    /// # Errors
    /// If that is too little for a stream, or the allocator refuses.
    pub fn for_each_covered(&self, axis: usize, mut visit: impl FnMut(T, T)) -> Result<(), Error> {
        self.merge_crossing(axis, &mut visit)
    }

    fn merge_crossing(&self, axis: usize, visit: Interval<'_, T>) -> Result<(), Error> {
        let (mut from, mut to) = (self.region.low[axis], self.region.low[axis]);
        (self.crossing)(axis, &mut |extent| {
            let Region { low, high } = extent.clipped(&self.region);
            if low[axis] > to {
                if from < to {
                    visit(from, to);
                }
                from = low[axis];
            }
            to = to.greater(high[axis]);
            if to < self.region.high[axis] { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        if from < to {
            visit(from, to);
        }
        Ok(())
    }
}

impl<T: fmt::Debug> fmt::Debug for Cell<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cell").field("region", &self.region).field("boxes", &self.boxes).finish_non_exhaustive()
    }
}

/// Visits cells that make up `window`, each with at most `capacity` boxes. It keeps those and a quarter of the remaining
/// budget on lease.
///
/// # Errors
/// The first error of `visit`, a budget that is too small, a failed allocation, or cancellation.
pub fn scan<I: Copy, T: Scalar>(
    input: Items<'_, I>,
    window: Region<T, 2>,
    extent: impl Fn(&I) -> Region<T, 2> + Copy + Sync,
    capacity: usize,
    source: Source,
    context: Context<'_>,
    mut visit: impl FnMut(&Cell<'_, T>) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut boxes = Buffer::with_capacity(capacity.max(1), context.budget)?;
    let rows = (input.len().saturating_mul(2) / boxes.capacity()).isqrt() + 1;
    let edges_per_row = input.len().saturating_mul(2) / rows + 1;
    let everything = || context.budget.available_bytes();

    let mut rest = window;
    for step in 0.. {
        if !rest.has_interior() {
            break;
        }
        let mut row = rest;
        let row_edges = Edges { extent, region: rest, axis: 1, only_corners: false };
        if rows > 1
            && let Some(edge) = SortedStream::new(input, row_edges, source, everything(), context)?.nth(edges_per_row)
        {
            row.high[1] = T::from_key(edge.key);
        }
        rest.low[1] = row.high[1];

        let corners = Edges { extent, region: row, axis: 0, only_corners: true };
        let mut stream = SortedStream::new(input, corners, source, everything() / EDGE_SHARE, context)?;
        let mut cells = 0;
        corners.slice(&mut stream, &mut boxes, |region, boxes| {
            context.step(step, rows).report(cells, rows)?;
            cells += 1;
            let crossing = |axis, visit: &mut dyn FnMut(&Region<T, 2>) -> ControlFlow<()>| {
                let mut stream =
                    SortedStream::new(input, Crossing { extent, region, axis }, source, everything(), context)?;
                let _ = stream.try_for_each(|event| visit(&extent(&event.item)));
                Ok(())
            };
            visit(&Cell { region, boxes, crossing: &crossing })
        })?;
    }
    Ok(())
}

/// As [`scan()`], for an input whose extents are sorted by their low ends on axis 0. Each cell is a whole row, and
/// [`Cell::for_each_covered`] is a plain pass that leases nothing. It keeps on lease all of the budget but `spare` bytes.
///
/// # Errors
/// As [`scan()`].
pub fn scan_sorted<I: Copy, T: Scalar>(
    input: Items<'_, I>,
    window: Region<T, 2>,
    extent: impl Fn(&I) -> Region<T, 2> + Copy + Sync,
    (capacity, spare): (usize, usize),
    source: Source,
    context: Context<'_>,
    mut visit: impl FnMut(&Cell<'_, T>) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut boxes = Buffer::with_capacity(capacity.max(1), context.budget)?;
    let edges = Edges { extent, region: window, axis: 1, only_corners: false };
    let bytes = context.budget.available_bytes().saturating_sub(spare);
    let mut stream = SortedStream::new(input, edges, source, bytes, context)?;
    let mut done = 0;
    edges.slice(&mut stream, &mut boxes, |region, boxes| {
        context.report(done, input.len().saturating_mul(2))?;
        done += boxes.len();
        let crossing = |axis, visit: &mut dyn FnMut(&Region<T, 2>) -> ControlFlow<()>| {
            // Whatever crosses the row along its length has an edge in it, or crosses it the other way too.
            if axis == 0 {
                let crossing = Crossing { extent, region, axis };
                let _ = scan::matches(
                    input,
                    0..input.len(),
                    context.backend,
                    #[inline(always)]
                    move |item| crossing.key(item, 0).is_some(),
                    |_, item| visit(&extent(item)),
                );
            }
            Ok(())
        };
        visit(&Cell { region, boxes, crossing: &crossing })
    })
}

/// The edges on `axis` that lie strictly inside `region`, of boxes that share some area with it.
#[derive(Clone, Copy)]
struct Edges<F, T> {
    extent: F,
    region: Region<T, 2>,
    axis: usize,
    /// Leaves out the boxes that cross the region along the other axis.
    only_corners: bool,
}

impl<I, T: Scalar, F: Fn(&I) -> Region<T, 2> + Sync> Events<I> for Edges<F, T> {
    type Key = T::Key;
    const PER_ITEM: usize = 2;

    #[inline(always)]
    fn key(&self, item: &I, slot: usize) -> Option<T::Key> {
        let (extent, region) = (along(self.axis, (self.extent)(item)), along(self.axis, self.region));
        let edge = if slot == 0 { extent.low[0] } else { extent.high[0] };
        let inside = (region.low[0] < edge) & (edge < region.high[0]) & extent.clipped(&region).has_interior();
        (inside & !(self.only_corners & crosses(&extent, &region))).then_some(edge.key())
    }
}

impl<T: Scalar, F> Edges<F, T> {
    /// Cuts the region across the axis each time that `boxes` has filled with the owners of the edges in `stream`.
    fn slice<I>(
        &self,
        stream: &mut impl Iterator<Item = Event<T::Key, I>>,
        boxes: &mut Buffer<'_, Region<T, 2>>,
        mut visit: impl FnMut(Region<T, 2>, &[Region<T, 2>]) -> Result<(), Error>,
    ) -> Result<(), Error>
    where
        F: Fn(&I) -> Region<T, 2>,
    {
        let (axis, mut slice) = (self.axis, self.region);
        let mut close = |slice: Region<T, 2>, boxes: &mut Buffer<'_, Region<T, 2>>| {
            boxes.iter_mut().for_each(|extent| *extent = extent.clipped(&slice));
            boxes.retain(Region::has_interior);
            let outcome = if slice.has_interior() { visit(slice, boxes) } else { Ok(()) };
            boxes.clear();
            outcome
        };
        for edge in stream {
            let extent = (self.extent)(&edge.item);
            if edge.slot == 1 && extent.low[axis] > slice.low[axis] {
                continue; // Its low edge has brought it into this slice already.
            }
            if boxes.is_full() {
                slice.high[axis] = T::from_key(edge.key);
                close(slice, boxes)?;
                (slice.low[axis], slice.high[axis]) = (slice.high[axis], self.region.high[axis]);
            }
            boxes.push(extent);
        }
        close(slice, boxes)
    }
}

/// The low ends on `axis`, clipped to `region`, of the boxes that cross it along the other axis.
#[derive(Clone, Copy)]
struct Crossing<F, T> {
    extent: F,
    region: Region<T, 2>,
    axis: usize,
}

impl<I, T: Scalar, F: Fn(&I) -> Region<T, 2> + Sync> Events<I> for Crossing<F, T> {
    type Key = T::Key;
    const PER_ITEM: usize = 1;

    #[inline(always)]
    fn key(&self, item: &I, _: usize) -> Option<T::Key> {
        let (extent, region) = (along(self.axis, (self.extent)(item)), along(self.axis, self.region));
        let Region { low, high } = extent.clipped(&region);
        (crosses(&extent, &region) & (low[0] < high[0])).then_some(low[0].key())
    }
}

/// `region` with `axis` first, by selection instead of indexing, which would not vectorise.
#[inline(always)]
fn along<T: Copy>(axis: usize, region: Region<T, 2>) -> Region<T, 2> {
    let turn = |[x, y]: [T; 2]| if axis == 0 { [x, y] } else { [y, x] };
    Region { low: turn(region.low), high: turn(region.high) }
}

/// Whether `extent` runs from one side of `region` to the other along the second axis.
#[inline(always)]
fn crosses<T: Scalar>(extent: &Region<T, 2>, region: &Region<T, 2>) -> bool {
    (extent.low[1] <= region.low[1]) & (region.high[1] <= extent.high[1])
}
