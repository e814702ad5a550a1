//! Stretching (§2): brings the pairs into memory a batch or two at a time.

use crate::intersections::group::{Group, Pairs};
use crate::intersections::segment::Segment;
use crate::{Algorithm, Coordinate, Options, Outcome};
use core::ops::Range;
use readonly_core::Buffer;
use sweep_techniques::stretching::{self, Meeting};

/// Solvers number their segments in 32 bits, and keep some of those for flags.
const MOST_IN_MEMORY: usize = 1 << 28;

/// A set of pairs, measured once. Of two groups the smaller is red, and stays in memory for longer.
pub(super) struct Job<'a, T> {
    red: (Group<'a, T>, usize),
    blue: Option<(Group<'a, T>, usize)>,
}

/// The most segments in a red batch and in a blue one.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub red: usize,
    pub blue: usize,
}

impl Room {
    pub(super) fn total(self) -> usize {
        self.red + self.blue
    }
}

impl<'a, T: Coordinate> Job<'a, T> {
    pub(super) fn new(pairs: &Pairs<'a, T>) -> Self {
        let measured = |group: &Group<'a, T>| (group.clone(), group.count());
        match pairs {
            Pairs::Within(group) => Self { red: measured(group), blue: None },
            Pairs::Between(first, second) => {
                let (first, second) = (measured(first), measured(second));
                let (red, blue) = if first.1 <= second.1 { (first, second) } else { (second, first) };
                Self { red, blue: Some(blue) }
            }
        }
    }

    pub(super) fn is_within(&self) -> bool {
        self.blue.is_none()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.red.1 < if self.is_within() { 2 } else { 1 }
    }

    /// The largest even batches that fit in `bytes`, if a segment takes `each`, and one in the red batch `red_extra` more.
    pub(super) fn room(&self, bytes: usize, each: usize, red_extra: usize) -> Room {
        let fitting = |bytes: usize, each: usize| (bytes / each).clamp(1, MOST_IN_MEMORY / 2);
        let even = |len: usize, most: usize| len.div_ceil(len.div_ceil(most).max(1));
        let (reds, shared) = (self.red.1, fitting(bytes, 2 * each + red_extra));
        match self.blue {
            None if reds <= fitting(bytes, each + red_extra) => Room { red: reds, blue: 0 },
            None => Room { red: even(reds, shared), blue: even(reds, shared) },
            Some((_, blues)) => {
                let red = even(reds, shared);
                Room { red, blue: even(blues, fitting(bytes.saturating_sub(red * (each + red_extra)), each)) }
            }
        }
    }

    /// Calls `solve` so that it sees every pair once: either within the records, or between those before and those after
    /// a split. It may reorder them, as long as none crosses the split.
    pub(super) fn for_each_meeting<'o, R>(
        &self,
        room: Room,
        options: Options<'o>,
        record: impl Fn(usize, &Segment<T>) -> R,
        mut solve: impl FnMut(&mut [R], Option<usize>, Options<'o>) -> Outcome,
    ) -> Outcome {
        let (red, blue) = (&self.red, self.blue.as_ref().unwrap_or(&self.red));
        let mut records = Buffer::with_capacity(room.total(), options.budget())?;
        let (mut resident, mut split) = (0..0, 0);
        let mut meet = |reds: Range<usize>, blues: Option<Range<usize>>, options| {
            if reds != resident {
                records.clear();
                red.0.part(reds.clone()).for_each(|index, segment| records.push(record(index, segment)));
                (resident, split) = (reds, records.len());
            }
            records.truncate(split);
            let split = blues.map(|blues| {
                blue.0.part(blues).for_each(|index, segment| records.push(record(index, segment)));
                split
            });
            solve(&mut records, split, options)
        };

        if room.red >= red.1 && (self.is_within() || room.blue >= blue.1) {
            return meet(red.0.range.clone(), self.blue.as_ref().map(|blue| blue.0.range.clone()), options);
        }
        options.note(Algorithm::Stretching);
        if self.is_within() {
            return stretching::list(red.0.batches(room.red), options.context, |meeting, context| match meeting {
                Meeting::Within(batch) => meet(batch, None, options.within(context)),
                Meeting::Between(reds, blues) => meet(reds, Some(blues), options.within(context)),
            });
        }
        let (reds, blues) = (red.0.batches(room.red), blue.0.batches(room.blue));
        stretching::list_between(reds, blues, options.context, |reds, blues, context| {
            meet(reds, Some(blues), options.within(context))
        })
    }
}
