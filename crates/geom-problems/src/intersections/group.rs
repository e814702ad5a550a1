//! Which pairs a bounded algorithm is asked about.

use super::Hit;
use super::segment::Segment;
use crate::{Coordinate, Outcome};
use core::ops::{ControlFlow, Range};
use sweep_techniques::Items;

/// Takes each hit, and returns an error to end the listing.
pub(crate) type Report<'r, T> = &'r mut (dyn FnMut(Hit<T>) -> Outcome + Send + 'r);

/// Says which segments belong to a group.
pub(crate) type Keep<'a, T> = &'a (dyn Fn(&Segment<T>) -> bool + Sync + 'a);

/// Some segments of an input: those in a range of indices that pass a test, if there is one.
#[derive(Clone)]
pub(crate) struct Group<'a, T> {
    pub input: Items<'a, Segment<T>>,
    pub range: Range<usize>,
    pub keep: Option<Keep<'a, T>>,
}

/// A set of pairs. Two groups are of one input, and share no segment.
#[derive(Clone)]
pub(crate) enum Pairs<'a, T> {
    Within(Group<'a, T>),
    Between(Group<'a, T>, Group<'a, T>),
}

impl<'a, T: Coordinate> Group<'a, T> {
    pub(crate) fn new(input: Items<'a, Segment<T>>, range: Range<usize>) -> Self {
        Self { input, range, keep: None }
    }

    /// The members among `range`.
    pub(crate) fn part(&self, range: Range<usize>) -> Self {
        Self { range, ..*self }
    }

    /// Visits each member and its index, in order.
    pub(crate) fn for_each(&self, mut visit: impl FnMut(usize, &Segment<T>)) {
        let _ = self.input.scan(self.range.clone(), &mut |start, chunk| {
            let members = (start..).zip(chunk).filter(|(_, segment)| self.keep.is_none_or(|keep| keep(segment)));
            members.for_each(|(index, segment)| visit(index, segment));
            ControlFlow::Continue(())
        });
    }

    /// The number of members, which takes a scan if there is a test.
    pub(crate) fn count(&self) -> usize {
        if self.keep.is_none() {
            return self.range.len();
        }
        let mut count = 0;
        self.for_each(|_, _| count += 1);
        count
    }

    /// Consecutive ranges of at most `size` members each, and at least one.
    pub(crate) fn batches(&self, size: usize) -> impl Iterator<Item = Range<usize>> + Clone {
        let mut rest = self.range.clone();
        core::iter::from_fn(move || {
            let (start, mut room) = (rest.start, size.max(1));
            while room > 0 && !rest.is_empty() {
                let step = rest.start..rest.start + room.min(rest.len());
                rest.start = step.end;
                room -= self.part(step).count();
            }
            (room < size.max(1)).then_some(start..rest.start)
        })
    }
}
