//! Counting (§5), in O(n²/s + n lg s) time and at least Θ(√n lg n) bits.
//!
//! With a sign on each endpoint, the number of crossings is a sum over the pairs of sites of which one is below and left
//! of the other: the horizontal weight of the first times the vertical weight of the second. The sweep upwards cuts the
//! sites into rows, and sums the pairs within each in memory. The sweep to the right sums the pairs from different rows,
//! with one running total for each row. Between them they count every other kind too (see [`super::sites`]).
//!
//! The paper solves the columns as well, and then needs a table with a place for every cell, hence n^(2/3) lg n bits.

use super::endpoints::{Lines, Spot, Tip};
use super::members::Members;
use super::prefix_sums::PrefixSums;
use super::sites::{Site, Sites, Weights};
use crate::intersections::{Kind, Kinds};
use crate::{Coordinate, Input, Options, Outcome};
use core::hint::select_unpredictable;
use readonly_core::Buffer;
use readonly_core::work::{sort_by_key, tally};
use sweep_techniques::streams::{Events, Strips};
use sweep_techniques::{Context, Shared};

/// Fewer segments than this are not worth starting a thread for.
const SEGMENTS_PER_WORKER: usize = 1 << 14;

/// Lines sampled to share a sweep among threads. It puts each share within a few per cent.
const SAMPLED_LINES: usize = 1024;

/// The sizes of the tables for a number of segments.
#[derive(Clone, Copy)]
struct Plan {
    row_len: usize,
    rows: usize,
    /// The bytes that one worker's tables and the limits of the rows take.
    bytes: usize,
}

impl Plan {
    /// Balances the memory for the sites of one row against that for all the rows.
    fn new<K>(segments: usize, workers: usize) -> Self {
        let (per_site, per_row) = (size_of::<Site<K>>() + size_of::<(K, u32)>(), size_of::<Spot<K>>());
        let sites = 2 * segments as u64;
        let row_len = (sites * per_row as u64 / per_site as u64).isqrt() as usize + 1;
        let rows = (sites / row_len as u64) as usize + workers;
        Self { row_len, rows, bytes: row_len * per_site + rows * per_row + PrefixSums::bytes(rows.max(row_len)) }
    }
}

/// Whether so many segments can be counted at once. The stream is left a quarter of the memory at least.
pub(super) fn fits<T: Coordinate>(segments: usize, bytes: usize) -> bool {
    Plan::new::<T::Key>(segments, 1).bytes <= bytes / 4 * 3
}

/// The number of pairs of `members` that meet in one of `kinds`, whatever their colours. They must [fit](fits).
pub(super) fn count<T: Coordinate>(members: &Members<'_, T>, kinds: Kinds, options: Options<'_>) -> Outcome<u64> {
    let ample =
        4 * Plan::new::<T::Key>(members.count(), options.context.threads).bytes + SAMPLED_LINES * size_of::<T::Key>();
    let workers = options.context.workers(ample).min(members.count() / SEGMENTS_PER_WORKER).max(1);
    let counter = Counter { members, kinds, workers, plan: Plan::new::<T::Key>(members.count(), workers) };
    let (within_rows, row_ends) = counter.sweep_up(options.step(0, 2))?;
    Ok((within_rows + counter.sweep_right(&row_ends, options.step(1, 2))?) as u64)
}

struct Counter<'a, T> {
    members: &'a Members<'a, T>,
    kinds: Kinds,
    workers: usize,
    plan: Plan,
}

impl<T: Coordinate> Counter<'_, T> {
    /// Counts what is on the horizontal lines and within the rows. Also returns the last site of each row.
    fn sweep_up<'b>(&self, options: Options<'b>) -> Outcome<(i128, Buffer<'b, Spot<T::Key>>)> {
        let (budget, row_len) = (options.budget(), self.plan.row_len);
        let mut row_ends = Buffer::with_capacity(self.plan.rows, budget)?;
        let shared_ends = Shared::new(&mut row_ends);
        let tables = row_len * size_of::<(T::Key, u32)>() + PrefixSums::bytes(row_len);
        let count = self.sweep(Lines::Horizontal, tables, options, || {
            let (mut by_x, mut below) = (Buffer::with_capacity(row_len, budget)?, PrefixSums::new(row_len, budget)?);
            let shared_ends = &shared_ends;
            Ok(move |_, row: &[Site<T::Key>]| {
                shared_ends.with(|ends| ends.extend(row.last().map(|site| site.spot)));
                by_x.clear();
                by_x.extend(row.iter().zip(0..).map(|(site, height)| (site.spot.along, height)));
                sort_by_key(&mut by_x, |&(x, height): &(T::Key, u32)| u128::from(x.into()) << 32 | u128::from(height));
                below.clear();
                by_x.iter().map(|&(_, height)| pair_up(&mut below, height as usize, row[height as usize].weights)).sum()
            })
        })?;
        sort_by_key(&mut row_ends, |&end| end);
        Ok((count, row_ends))
    }

    /// Counts what is on the vertical lines and between the rows.
    fn sweep_right(&self, row_ends: &[Spot<T::Key>], options: Options<'_>) -> Outcome<i128> {
        let (budget, rows) = (options.budget(), row_ends.len());
        let totals_len = if self.workers > 1 { self.workers * rows } else { 0 };
        let mut totals = Buffer::filled(totals_len, Weights::default(), budget)?;
        let shared_totals = Shared::new(&mut totals);
        let tables = self.plan.row_len * size_of::<u32>() + PrefixSums::bytes(rows);
        let count = self.sweep(Lines::Vertical, tables, options, || {
            let (mut row_of, mut below) =
                (Buffer::with_capacity(self.plan.row_len, budget)?, PrefixSums::new(rows, budget)?);
            let shared_totals = &shared_totals;
            Ok(move |band: usize, column: &[Site<T::Key>]| {
                row_of.clear();
                row_of.resize(column.len(), 0);
                find_rows(column, row_ends, &mut row_of);
                let sites = || row_of.iter().zip(column).map(|(&row, site)| (row as usize, site.weights));
                if totals_len > 0 {
                    shared_totals
                        .with(|totals| sites().for_each(|(row, weights)| totals[band * rows + row] += weights));
                }
                sites().map(|(row, weights)| pair_up(&mut below, row, weights)).sum()
            })
        })?;
        Ok(count + between_bands(&mut totals, rows))
    }

    /// Sweeps along `lines`, with a band of them for each worker, and adds up what it finds of the wanted kinds.
    ///
    /// Each worker calls `solver`, which leases `tables` bytes, for a function that sums the pairs that a strip of sites
    /// adds to a band.
    fn sweep<S: FnMut(usize, &[Site<T::Key>]) -> i128>(
        &self,
        lines: Lines,
        tables: usize,
        options: Options<'_>,
        solver: impl Fn() -> Outcome<S> + Sync,
    ) -> Outcome<i128> {
        let sample = self.sample(lines, options)?;
        let first_line =
            |band: usize| (1..self.workers).contains(&band).then(|| sample[band * sample.len() / self.workers]);
        let share = (options.budget().available_bytes() - Context::thread_bytes(self.workers)) / self.workers;
        let stream_bytes = share.saturating_sub(tables + self.plan.row_len * size_of::<Site<T::Key>>());
        let (total, swept) = (Shared::new(0), Shared::new(0));
        options.context.run_all(0..self.workers, |band| {
            let mut stream = super::stream(self.members, lines, stream_bytes, options)?;
            if let Some(line) = first_line(band) {
                stream.restart_at(Tip { spot: Spot { line, ..Spot::default() }, ..Tip::default() });
            }
            let mut strips =
                Strips::new(Sites::new(stream, lines, first_line(band + 1)), self.plan.row_len, options.budget())?;
            let (mut solve, mut crossings) = (solver()?, 0);
            while let Some(strip) = strips.next_strip() {
                if self.kinds.contains(Kind::Cross) {
                    crossings += solve(band, strip);
                }
                let swept = swept.with(|swept: &mut usize| {
                    *swept += strip.len();
                    *swept
                });
                options.report(swept / 2, self.members.count())?;
            }
            total.with(|total| *total += crossings + strips.stream().counts.of(self.kinds));
            Ok(())
        })?;
        Ok(total.with(|total| *total))
    }

    /// The lines of some endpoints, sorted, if there are workers to share them among.
    fn sample<'b>(&self, lines: Lines, options: Options<'b>) -> Outcome<Buffer<'b, T::Key>> {
        let mut sample = Buffer::with_capacity(if self.workers > 1 { SAMPLED_LINES } else { 0 }, options.budget())?;
        let indices = sweep_techniques::sample::indices(self.members.len(), 0).take(sample.capacity()).enumerate();
        sample.extend(
            indices.filter_map(|(draw, index)| Some(lines.key(&self.members.item(index), draw % 2)?.spot.line)),
        );
        if sample.is_empty() && !sample.is_full() {
            sample.push(T::Key::default());
        }
        sort_by_key(&mut sample, |&line| line);
        Ok(sample)
    }
}

/// Moves each of `rows`, which are 0, to the row of its site. The binary searches go in step, so that none waits for a load.
fn find_rows<K: Copy + Ord + Into<u64>>(column: &[Site<K>], row_ends: &[Spot<K>], rows: &mut [u32]) {
    let mut candidates = row_ends.len() as u32;
    while candidates > 1 {
        tally(column.len());
        let half = candidates / 2;
        for (row, site) in rows.iter_mut().zip(column) {
            let is_above = row_ends[(*row + half - 1) as usize] < site.spot.transposed();
            *row = select_unpredictable(is_above, *row + half, *row);
        }
        candidates -= half;
    }
}

/// Pairs a site with those that came before it at a lesser height, and adds it to them.
#[inline(always)]
fn pair_up(below: &mut PrefixSums<'_>, height: usize, weights: Weights) -> i128 {
    (i64::from(below.add(height, weights.horizontal)) * i64::from(weights.vertical)).into()
}

/// Sums the pairs whose sites are in different bands and rows, given the total weights of each band in each row.
fn between_bands(totals: &mut [Weights], rows: usize) -> i128 {
    let mut sum = 0;
    for band in (rows..totals.len()).step_by(rows.max(1)) {
        let mut below_left = 0;
        for cell in band..band + rows {
            let left = totals[cell - rows].horizontal;
            sum += i128::from(below_left) * i128::from(totals[cell].vertical);
            below_left += left;
            totals[cell].horizontal += left;
        }
    }
    sum
}
