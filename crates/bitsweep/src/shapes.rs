//! A table as the library's polygons, in place: those that it holds, or its rectangles.

use geom_io::{Offsets, Table, Values};
use geom_problems::{Coordinate, Error, Input, PolygonArrays, Polygons, Shape, Visit};
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

/// The threads that can count their reads without sharing a line of cache.
const COUNTERS: usize = 64;

/// A type of number that a table can have.
pub(crate) trait Stored: Coordinate {
    /// The numbers, which are of this type.
    fn of(values: Values<'_>) -> &[Self];
}

macro_rules! stored {
    ($($type:ty => $variant:ident),*) => {$(
        impl Stored for $type {
            fn of(values: Values<'_>) -> &[Self] {
                let Values::$variant(numbers) = values else {
                    unreachable!("the inputs of a question are brought to one type when they are opened")
                };
                numbers
            }
        }
    )*};
}

stored!(i32 => I32, i64 => I64, f32 => F32, f64 => F64);

/// The polygons of a table that has these `offsets`.
pub(crate) fn polygons<'t, T: Stored>(
    table: &'t Table,
    offsets: Offsets<'t>,
    reads: &'t Reads,
) -> Result<PolygonArrays<'t, Tallied<'t, [T; 2]>, u64>, Error> {
    let vertices = Tallied { rows: T::of(table.values()).as_chunks().0, reads };
    PolygonArrays::new(vertices, offsets.rings, offsets.polygons, offsets.multipolygons)
}

/// Each row of a table as a polygon.
pub(crate) struct Rectangles<'t, T>(Tallied<'t, [T; 4]>);

impl<'t, T: Stored> Rectangles<'t, T> {
    pub(crate) fn of(table: &'t Table, reads: &'t Reads) -> Self {
        Self(Tallied { rows: T::of(table.values()).as_chunks().0, reads })
    }
}

impl<T: Stored> Polygons for Rectangles<'_, T> {
    type Coordinate = T;

    fn features(&self) -> usize {
        self.0.len()
    }

    fn polygons(&self, _feature: usize) -> usize {
        1
    }

    fn rings(&self, _feature: usize, _polygon: usize) -> usize {
        1
    }

    #[inline]
    fn ring(&self, feature: usize, _polygon: usize, _ring: usize) -> impl Input<Item: Shape<2, Coordinate = T>> {
        let [x1, y1, x2, y2] = self.0.item(feature);
        [[x1, y1], [x2, y1], [x2, y2], [x1, y2], [x1, y1]]
    }
}

/// A count of reads. Rings are read a few vertices at a time, so threads that shared one counter would wait for it.
pub(crate) struct Reads([Counter; COUNTERS]);

#[repr(align(128))]
struct Counter(AtomicU64);

impl Reads {
    pub(crate) fn new() -> Self {
        Self([const { Counter(AtomicU64::new(0)) }; COUNTERS])
    }

    pub(crate) fn total(&self) -> u64 {
        self.0.iter().map(|counter| counter.0.load(Relaxed)).sum()
    }

    #[inline]
    fn add(&self, reads: usize) {
        static THREADS: AtomicUsize = AtomicUsize::new(0);
        thread_local!(static OWN: usize = THREADS.fetch_add(1, Relaxed));
        self.0[OWN.with(|&own| own) % COUNTERS].0.fetch_add(reads as u64, Relaxed);
    }
}

/// Rows whose reads are counted.
pub(crate) struct Tallied<'t, R> {
    rows: &'t [R],
    reads: &'t Reads,
}

impl<R: Copy> Input for Tallied<'_, R> {
    type Item = R;

    fn len(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    fn item(&self, index: usize) -> R {
        self.reads.add(1);
        self.rows[index]
    }

    #[inline(always)]
    fn scan(&self, range: Range<usize>, visit: Visit<'_, R>) -> ControlFlow<()> {
        self.reads.add(range.len());
        self.rows.scan(range, visit)
    }
}
