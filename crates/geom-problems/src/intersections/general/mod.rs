//! Intersections of arbitrary segments within a time bound (§3): expected (n² / s^(2/3)) polylog s, plus k to list.
//!
//! [Stretching](meetings) brings the input into memory a batch or two at a time. A listing gives one batch to
//! [`balaban`] and two to [`red_blue`]; a count gives both to [`counting`]. The last two rest on [`cutting`], and small
//! cases go to [`all_pairs`].
//!
//! [`Method::Auto`] adds shortcuts that keep the bound: larger small cases, bounding boxes, dense listings by halves,
//! and a count that first tries to list.

mod all_pairs;
mod arrange;
mod balaban;
mod counting;
mod cutting;
mod entry;
mod meetings;
mod pace;
mod red_blue;
#[cfg(test)]
mod tests;

use super::group::{Pairs, Report};
use super::{Kind, Kinds};
use crate::{Coordinate, Method, Options, Outcome};
use all_pairs::Among;
use balaban::Balaban;
use counting::{Counter, Line};
use entry::{Entry, Output, estimate_crossings};
use meetings::Job;
use readonly_core::Error;

/// A count by listing goes on while it finds no more pairs than this for each segment loaded. Cuttings take longer over a
/// segment than a listing takes over so many pairs.
const PAIRS_PER_SEGMENT: u128 = 64;
/// Nor may more than one pair in so many meet, or testing them all in vector lanes is quicker.
const TESTS_PER_HIT: u128 = 32;
/// A count of all pairs goes on while no more than one in so many needs exact arithmetic, which is so much slower.
const PAIRS_PER_DOUBT: u128 = 64;

/// With more crossings than this times r^(4/3), listing them in blocks beats finding them one staircase at a time.
const SPARSE: f64 = 0.5;

/// The sizes up to which testing every pair is the better way.
#[derive(Clone, Copy)]
struct Cutoffs {
    /// Segments in a listing, of one colour if there are two.
    listing: usize,
    /// Points or lines in a cell of a count.
    counting: usize,
    /// Points or lines in a block of a count whose side is settled.
    prefix_sums: usize,
    /// The same, for lines that end among the points.
    fenwick: usize,
    /// Segments in a batch of a count, as long as few pairs are in doubt.
    clean_batch: usize,
}

impl Cutoffs {
    /// Where the number of steps is least.
    const FEWEST_STEPS: Self = Self { listing: 32, counting: 32, prefix_sums: 16, fenwick: 64, clean_batch: 0 };
    /// Where the time is least, since a pair in a vector lane takes a thirtieth of the time of any other step.
    const FASTEST: Self = Self { listing: 64, counting: 384, prefix_sums: 64, fenwick: 1024, clean_batch: 8192 };

    fn of(method: Method) -> Self {
        if method == Method::Auto { Self::FASTEST } else { Self::FEWEST_STEPS }
    }
}

/// Counts the `pairs` that meet in one of `kinds`, without visiting them.
pub(crate) fn count<T: Coordinate>(pairs: &Pairs<'_, T>, kinds: Kinds, options: Options<'_>) -> Outcome<u128> {
    count_with(&Job::new(pairs), kinds, Cutoffs::of(options.method), options)
}

/// Reports, once each, the `pairs` that meet in one of `kinds`.
pub(crate) fn list<T: Coordinate>(
    pairs: &Pairs<'_, T>,
    kinds: Kinds,
    options: Options<'_>,
    report: Report<'_, T>,
) -> Outcome {
    list_with(&Job::new(pairs), Cutoffs::of(options.method), options, &mut Output::reporting(kinds, report))
}

fn list_with<T: Coordinate>(
    job: &Job<'_, T>,
    cutoffs: Cutoffs,
    options: Options<'_>,
    output: &mut Output<'_, T>,
) -> Outcome {
    if job.is_empty() {
        return Ok(());
    }
    // Balaban's algorithm pays for crossings whether they are wanted or not.
    let sweeps = job.is_within() && (options.method == Method::Paper || output.kinds.contains(Kind::Cross));
    let red_extra = if sweeps { Balaban::BYTES_PER_SEGMENT } else { 0 };
    let room = job.room(options.budget().available_bytes(), size_of::<Entry<T>>(), red_extra);
    let mut balaban = sweeps.then(|| Balaban::new(room.red, options.budget())).transpose()?;
    job.for_each_meeting(room, options, Entry::new, |entries, split, options| {
        let len = entries.len() as u128;
        let pairs = split.map_or(len * len / 2, |split| split as u128 * (len - split as u128));
        output.allow((PAIRS_PER_SEGMENT * len).min(pairs.div_ceil(TESTS_PER_HIT)));
        if let Some(split) = split {
            let (red, blue) = entries.split_at_mut(split);
            return red_blue::list(red, blue, cutoffs.listing, options, output);
        }
        if let Some(balaban) = balaban.as_mut().filter(|_| entries.len() > cutoffs.listing) {
            let crossings = if options.method == Method::Auto { estimate_crossings(entries) } else { 0 };
            output.foresee(crossings)?;
            if crossings as f64 <= SPARSE * libm::pow(entries.len() as f64, 4.0 / 3.0) {
                return balaban.list(entries, options, output);
            }
        }
        red_blue::list_by_halves(entries, cutoffs.listing, options, output)
    })
}

fn count_with<T: Coordinate>(job: &Job<'_, T>, kinds: Kinds, cutoffs: Cutoffs, options: Options<'_>) -> Outcome<u128> {
    if job.is_empty() {
        return Ok(0);
    }
    let room = job.room(options.budget().available_bytes(), Counter::<T>::BYTES_PER_SEGMENT, 0);
    let is_small = room.red <= cutoffs.listing;
    // In one batch, a listing of no crossings cannot tell early that the input is dense, and a count is quick anyway.
    if options.method == Method::Auto && !is_small && (kinds.contains(Kind::Cross) || room.blue > 0) {
        let mut output = Output::counting(kinds);
        let outcome = list_with(job, cutoffs, options, &mut output);
        if let Some(count) = output.count() {
            return outcome.map(|()| count);
        }
    }
    if (is_small || room.red <= cutoffs.clean_batch)
        && let Some(count) = count_all_pairs(job, kinds, is_small, options)?
    {
        return Ok(count);
    }

    let (mut counter, mut count) = (Counter::new(room.total(), options.budget())?, 0);
    job.for_each_meeting(
        room,
        options,
        |_, segment| Line::new(segment),
        |lines, split, options| {
            count += u128::from(counter.count(lines, split, kinds, cutoffs, options)?);
            Ok(())
        },
    )?;
    Ok(count)
}

/// Counts by testing every pair. Unless it is `patient`, it gives up when too many are in doubt.
fn count_all_pairs<T: Coordinate>(
    job: &Job<'_, T>,
    kinds: Kinds,
    patient: bool,
    options: Options<'_>,
) -> Outcome<Option<u128>> {
    /// Batches of this many segments stay in the cache, and soon show whether to give up.
    const BATCH: usize = 1024;
    let each = size_of::<Entry<T>>();
    let room = job.room(options.budget().available_bytes().min(2 * BATCH * each), each, 0);
    let (mut count, mut tested, mut doubts, mut gave_up) = (0, 0, 0, false);
    let outcome = job.for_each_meeting(room, options, Entry::new, |entries, split, _| {
        let (red, blue) = entries.split_at(split.unwrap_or(entries.len()));
        let (among, pairs) = match split {
            Some(_) => (Among::Two(red, blue), red.len() * blue.len()),
            None => (Among::One(red), red.len() * red.len() / 2),
        };
        let (met, doubtful) = all_pairs::count(among, kinds, options.context.backend)?;
        (count, tested, doubts) = (count + u128::from(met), tested + pairs as u128, doubts + u128::from(doubtful));
        gave_up = !patient && doubts * PAIRS_PER_DOUBT > tested;
        if gave_up { Err(Error::Cancelled) } else { Ok(()) }
    });
    if gave_up { Ok(None) } else { outcome.map(|()| Some(count)) }
}
