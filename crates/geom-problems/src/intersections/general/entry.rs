//! A segment in memory, and where the pairs that are found go.

use crate::intersections::group::Report;
use crate::intersections::segment::{Segment, classify, ends};
use crate::intersections::{Hit, Kind, Kinds};
use crate::{Coordinate, Outcome};
use readonly_core::Error;
use readonly_core::work::tally;

/// A segment with its lesser end first, and its index in the input.
#[derive(Clone, Copy)]
pub(super) struct Entry<T> {
    pub segment: Segment<T>,
    pub index: usize,
}

/// The same segment with its lesser end first.
#[inline(always)]
pub(super) fn directed<T: Coordinate>(segment: &Segment<T>) -> Segment<T> {
    let ([x1, y1], [x2, y2]) = ends(segment);
    [x1, y1, x2, y2]
}

/// A key that orders points by (x, y).
#[inline(always)]
pub(super) fn point_key<T: Coordinate>(point: [T; 2]) -> u128 {
    u128::from(point[0].key().into()) << 64 | u128::from(point[1].key().into())
}

impl<T: Coordinate> Entry<T> {
    #[inline(always)]
    pub(super) fn new(index: usize, segment: &Segment<T>) -> Self {
        Self { segment: directed(segment), index }
    }

    #[inline(always)]
    pub(super) fn start(&self) -> [T; 2] {
        [self.segment[0], self.segment[1]]
    }

    #[inline(always)]
    pub(super) fn end(&self) -> [T; 2] {
        [self.segment[2], self.segment[3]]
    }

    /// Whether its length is zero, so that it has no line.
    #[inline(always)]
    pub(super) fn is_dot(&self) -> bool {
        self.start() == self.end()
    }
}

/// Takes the pairs of a listing: reports them or, when a listing serves to count, gives up once there are too many.
pub(super) struct Output<'r, T> {
    pub kinds: Kinds,
    report: Option<Report<'r, T>>,
    found: u128,
    allowed: u128,
}

impl<'r, T: Coordinate> Output<'r, T> {
    pub(super) fn reporting(kinds: Kinds, report: Report<'r, T>) -> Self {
        Self { kinds, report: Some(report), found: 0, allowed: 0 }
    }

    pub(super) fn counting(kinds: Kinds) -> Self {
        Self { kinds, report: None, found: 0, allowed: 0 }
    }

    /// Lets a count go `pairs` further.
    pub(super) fn allow(&mut self, pairs: u128) {
        self.allowed += pairs;
    }

    /// Gives up a count at once if a sample of the pairs among `entries` promises far more than are allowed.
    pub(super) fn foresee(&mut self, entries: &[Entry<T>]) -> Outcome {
        /// One segment in so many is paired with another, half the slice away.
        const SAMPLING: usize = 2;
        if self.report.is_some() {
            return Ok(());
        }
        let sample = entries.iter().zip(&entries[entries.len() / 2..]).step_by(SAMPLING);
        let tested = sample.len() as u128;
        let wanted = |(a, b): &(&Entry<T>, &Entry<T>)| {
            classify(&a.segment, &b.segment).is_some_and(|kind| self.kinds.contains(kind))
        };
        let expected = sample.filter(wanted).count() as u128 * (entries.len() as u128).pow(2) / (2 * tested);
        if expected > 4 * self.allowed {
            self.found = expected;
        }
        self.count().map(drop).ok_or(Error::Cancelled)
    }

    /// The pairs counted, unless they were more than allowed.
    pub(super) fn count(&self) -> Option<u128> {
        (self.found <= self.allowed).then_some(self.found)
    }

    /// Takes `one` with each of `others`, which all meet it in `kind`. An unwanted kind costs nothing.
    #[inline]
    pub(super) fn take<'e>(
        &mut self,
        kind: Kind,
        one: &Entry<T>,
        mut others: impl ExactSizeIterator<Item = &'e Entry<T>>,
    ) -> Outcome {
        if !self.kinds.contains(kind) {
            return Ok(());
        }
        let Some(report) = &mut self.report else {
            self.found += others.len() as u128;
            return self.count().map(drop).ok_or(Error::Cancelled);
        };
        others.try_for_each(|other| {
            tally(1);
            report(Hit::new((one.index, one.segment), (other.index, other.segment), kind))
        })
    }

    /// Takes `one` with each of `others`, which all meet it in the same way or not at all.
    #[inline]
    pub(super) fn take_alike(&mut self, one: &Entry<T>, others: &[Entry<T>]) -> Outcome {
        let kind = others.first().and_then(|other| classify(&one.segment, &other.segment));
        kind.map_or(Ok(()), |kind| self.take(kind, one, others.iter()))
    }
}
