//! Lists the pairs of a red and a blue segment that meet, whatever happens within one colour.
//!
//! How two segments meet follows from four sides: that of each end to the other's line. Nested [cuttings](super::cutting)
//! settle them one after another for whole blocks of pairs, and drop a block as soon as both ends of one colour are on
//! the same side. A block that survives all four meets in one way throughout. One that lies on a single line is a
//! question about intervals. The expected time is r^(4/3) times a polylogarithm, plus k, and the only space is the stack.

use super::all_pairs::{self, Among};
use super::arrange::{gallop, partition};
use super::cutting::{Sides, separate};
use super::entry::{Entry, Output, point_key};
use super::pace::Pace;
use crate::exact::estimate_side;
use crate::intersections::segment::Segment;
use crate::{Algorithm, Backend, Coordinate, Options, Outcome};
use core::cmp::Ordering;
use core::hint::select_unpredictable;
use readonly_core::work::{sort_by_key, tally};

/// Hands `output` the pairs from `red` and `blue` that meet. Up to `cutoff` segments of a colour are tested with all.
pub(super) fn list<T: Coordinate>(
    red: &mut [Entry<T>],
    blue: &mut [Entry<T>],
    cutoff: usize,
    options: Options<'_>,
    output: &mut Output<'_, T>,
) -> Outcome {
    let (red, blue) = if red.len() >= blue.len() { (red, blue) } else { (blue, red) };
    let pace = Pace::new(options, red.len(), blue.len());
    let mut search = Search { stage: Stage::Starts { last: false }, cutoff, pace, output };
    if blue.len() <= cutoff {
        return search.small(red, blue);
    }
    options.note(Algorithm::Cuttings);
    let (red_dots, red) = split_off_dots(red);
    let (blue_dots, blue) = split_off_dots(blue);
    search.along_a_line(red_dots, blue_dots)?;
    search.run(Stage::Dots, red_dots, blue)?;
    search.run(Stage::Dots, blue_dots, red)?;
    search.run(Stage::Starts { last: false }, red, blue)
}

/// Lists the pairs among `entries` by colouring halves, then quarters, and so on. Pairs of unwanted kinds cost nothing.
pub(super) fn list_by_halves<T: Coordinate>(
    entries: &mut [Entry<T>],
    cutoff: usize,
    options: Options<'_>,
    output: &mut Output<'_, T>,
) -> Outcome {
    for block in entries.chunks(cutoff) {
        all_pairs::list(Among::One(block), options.context.backend, output)?;
    }
    let rounds = entries.len().div_ceil(cutoff).next_power_of_two().ilog2() as usize;
    for round in 0..rounds {
        let (half, options) = (cutoff << round, options.step(round, rounds));
        let blocks = entries.len().div_ceil(2 * half);
        for (step, block) in entries.chunks_mut(2 * half).enumerate() {
            let (red, blue) = block.split_at_mut(half.min(block.len()));
            list(red, blue, cutoff, options.step(step, blocks), output)?;
        }
    }
    Ok(())
}

/// Which end of one colour is being placed against the lines of the other. The colours change roles once.
#[derive(Clone, Copy)]
enum Stage {
    Dots,
    Starts { last: bool },
    Ends { last: bool, start_side: Ordering },
}

struct Search<'a, 'r, T> {
    stage: Stage,
    cutoff: usize,
    pace: Pace<'a>,
    output: &'a mut Output<'r, T>,
}

impl<T: Coordinate> Search<'_, '_, T> {
    fn run(&mut self, stage: Stage, points: &mut [Entry<T>], lines: &mut [Entry<T>]) -> Outcome {
        let outer = core::mem::replace(&mut self.stage, stage);
        separate(self, points, lines)?;
        self.stage = outer;
        Ok(())
    }

    /// Lists pairs that meet exactly when their stretches of the (x, y) order do. Each colour is all dots, or has none.
    #[inline(never)]
    fn along_a_line(&mut self, red: &mut [Entry<T>], blue: &mut [Entry<T>]) -> Outcome {
        let start = |entry: &Entry<T>| point_key(entry.start());
        for colour in [&mut *red, &mut *blue] {
            sort_by_key(colour, start);
        }
        // A pair is listed from the one that starts first, and from the red one if they start together.
        for (ones, others, takes_ties) in [(&*red, &*blue, true), (&*blue, &*red, false)] {
            let mut tied = 0;
            for one in ones {
                tally(1);
                let (from, to) = (start(one), point_key(one.end()));
                tied = gallop(others, tied, |other| start(other) < from);
                let inside = gallop(others, tied, |other| start(other) <= from);
                let at_end = gallop(others, inside, |other| start(other) < to).max(inside);
                let beyond = gallop(others, at_end, |other| start(other) <= to);
                for alike in [if takes_ties { tied } else { inside }..inside, inside..at_end, at_end..beyond] {
                    self.output.take_alike(one, &others[alike])?;
                }
            }
        }
        self.pace.settle(red.len(), blue.len())
    }

    #[inline(never)]
    fn all_meet(&mut self, red: &[Entry<T>], blue: &[Entry<T>]) -> Outcome {
        red.iter().try_for_each(|one| {
            self.output.take_alike(one, blue)?;
            self.pace.settle(1, blue.len())
        })
    }
}

impl<T: Coordinate> Sides for Search<'_, '_, T> {
    type Coordinate = T;
    type Point = Entry<T>;
    type Line = Entry<T>;

    #[inline(always)]
    fn point(&self, entry: &Entry<T>) -> [T; 2] {
        if matches!(self.stage, Stage::Ends { .. }) { entry.end() } else { entry.start() }
    }

    #[inline(always)]
    fn line(entry: &Entry<T>) -> Segment<T> {
        entry.segment
    }

    fn backend(&self) -> Backend {
        self.pace.options.context.backend
    }

    fn cutoff(&self) -> usize {
        self.cutoff
    }

    /// Bounding boxes promise nothing, but on ordinary input they spare the later stages most of their work.
    #[inline(never)]
    fn narrow(&mut self, points: &[Entry<T>], lines: &mut [Entry<T>]) -> Outcome<usize> {
        let boxes = Boxes::around(points);
        let kept = self.backend().run(
            #[inline(always)]
            || {
                partition(
                    lines,
                    #[inline(always)]
                    |line| boxes.may_meet(&line.segment),
                )
            },
        );
        self.pace.settle(points.len(), lines.len() - kept)?;
        Ok(kept)
    }

    fn settled(&mut self, points: &mut [Entry<T>], lines: &mut [Entry<T>], side: Ordering) -> Outcome {
        match self.stage {
            Stage::Starts { last } => self.run(Stage::Ends { last, start_side: side }, points, lines),
            Stage::Ends { last: false, start_side } if start_side != side => {
                self.run(Stage::Starts { last: true }, lines, points)
            }
            Stage::Ends { last: true, start_side } if start_side != side => self.all_meet(points, lines),
            _ if side.is_eq() => self.along_a_line(points, lines),
            _ => self.pace.settle(points.len(), lines.len()),
        }
    }

    fn small(&mut self, points: &mut [Entry<T>], lines: &mut [Entry<T>]) -> Outcome {
        all_pairs::list(Among::Two(points, lines), self.backend(), self.output)?;
        self.pace.settle(points.len(), lines.len())
    }
}

/// The dots among `entries`, and the rest.
fn split_off_dots<T: Coordinate>(entries: &mut [Entry<T>]) -> (&mut [Entry<T>], &mut [Entry<T>]) {
    let dots = partition(entries, Entry::is_dot);
    entries.split_at_mut(dots)
}

/// The least and the greatest of each coordinate of some segments: a box round their starts and one round their ends.
struct Boxes<T> {
    low: Segment<T>,
    high: Segment<T>,
}

impl<T: Coordinate> Boxes<T> {
    fn around(entries: &[Entry<T>]) -> Self {
        tally(entries.len());
        let (mut low, mut high) = ([T::HIGHEST; 4], [T::LOWEST; 4]);
        for entry in entries {
            for (at, value) in entry.segment.into_iter().enumerate() {
                (low[at], high[at]) = (low[at].lesser(value), high[at].greater(value));
            }
        }
        Self { low, high }
    }

    #[inline(always)]
    fn may_meet(&self, line: &Segment<T>) -> bool {
        let (Self { low, high }, &[x1, y1, x2, y2]) = (self, line);
        let beside = (x2 < low[0]) | (x1 > high[2]);
        let beyond = (y1.greater(y2) < low[1].lesser(low[3])) | (y1.lesser(y2) > high[1].greater(high[3]));
        // Of each box, the corner that is furthest below the line and the one that is furthest above it.
        let x =
            |first: &Segment<T>, second: &Segment<T>, at: usize| select_unpredictable(y1 < y2, first[at], second[at]);
        let lowest = |at: usize| estimate_side(line, [x(high, low, at), low[at + 1]]);
        let highest = |at: usize| estimate_side(line, [x(low, high, at), high[at + 1]]);
        let all_above = lowest(0).is_positive() & lowest(2).is_positive();
        let all_below = highest(0).is_negative() & highest(2).is_negative();
        !(beside | beyond | all_above | all_below)
    }
}
