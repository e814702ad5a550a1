//! The pairs of a cell whose boxes may overlap, found 32 at a time.
//!
//! Boxes are rounded to 16-bit marks and dealt into narrow buckets by their left edges. Each is then tested against
//! those that follow it, up to the bucket of its right edge: about √r of them if it is small.

use crate::intersections::segment::Segment;
use crate::ruler::{Ruler, distribute};
use crate::shape::bounds;
use crate::{Backend, Budget, Coordinate, Outcome};
use readonly_core::Buffer;
use sweep_techniques::{Region, scan};

/// Boxes tested in one step.
const STEP: usize = 32;
/// Pairs written out whether or not a step found so many, which spares the mispredicted end of a loop.
const EAGER: usize = 3;
/// Pairs handed on at a time.
const BATCH: usize = 128;
/// Marks are signed and not negative, as vector comparisons are signed.
const MARK_BITS: u32 = 15;

/// What a segment brings to a pair. A pair is wanted if its two segments bring everything between them.
pub(super) type Badge = u8;
/// It starts inside the cell on that axis. Then so does the overlap of the boxes, and the pair belongs to this cell.
const STARTS_INSIDE: [Badge; 2] = [0b0001, 0b0010];
pub(super) const RED: Badge = 0b0100;
pub(super) const BLUE: Badge = 0b1000;
const EVERYTHING: Badge = 0b1111;

/// The boxes of one step, a column for each field.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Block {
    left: [i16; STEP],
    bottom: [i16; STEP],
    right: [i16; STEP],
    top: [i16; STEP],
    badge: [Badge; STEP],
}

pub(super) struct Boxes<'b> {
    /// The marks of each segment's coordinates, in the cell's order.
    marks: Buffer<'b, [u16; 4]>,
    /// The boxes, sorted by bucket, and the place in the cell of each.
    blocks: Buffer<'b, Block>,
    places: Buffer<'b, u16>,
    ends: Buffer<'b, u16>,
    /// A mark shifted right by this is its bucket.
    shift: u32,
    backend: Backend,
}

impl<'b> Boxes<'b> {
    pub(super) const BYTES_PER_SEGMENT: usize = (4 + 2) * size_of::<u16>() + size_of::<Block>() / STEP;
    pub(super) const FIXED_BYTES: usize = size_of::<Block>();

    /// For fewer than 2^15 segments.
    pub(super) fn new(capacity: usize, backend: Backend, budget: &'b Budget) -> Outcome<Self> {
        Ok(Self {
            marks: Buffer::with_capacity(capacity, budget)?,
            blocks: Buffer::filled(capacity.div_ceil(STEP), Block::default(), budget)?,
            places: Buffer::filled(capacity, 0, budget)?,
            ends: Buffer::filled(capacity, 0, budget)?,
            shift: 0,
            backend,
        })
    }

    /// Takes the boxes of a cell's segments, of which there is at least one.
    pub(super) fn load<T: Coordinate>(
        &mut self,
        segments: &[Segment<T>],
        cell: &Region<T, 2>,
        colour: impl Fn(usize) -> Badge,
    ) {
        self.marks.resize(segments.len(), [0; 4]);
        let marks = &mut *self.marks;
        self.backend.run(
            #[inline(always)]
            || mark(segments, cell, marks),
        );

        let bucket_bits = self.ends.len().min(2 * segments.len()).ilog2();
        self.shift = MARK_BITS - bucket_bits;
        let (blocks, places, shift) = (&mut *self.blocks, &mut *self.places, self.shift);
        let buckets = marks.iter().map(|&[x1, _, x2, _]| usize::from(x1.min(x2) >> shift));
        distribute(buckets, &mut self.ends[..1 << bucket_bits], |to, from| {
            let ([x1, y1, x2, y2], low) = (marks[from], bounds(&segments[from]).low);
            let starts = |axis: usize| STARTS_INSIDE[axis] * Badge::from(low[axis] >= cell.low[axis]);
            let (block, lane) = (&mut blocks[to / STEP], to % STEP);
            (block.left[lane], block.right[lane]) = (x1.min(x2).cast_signed(), x1.max(x2).cast_signed());
            (block.bottom[lane], block.top[lane]) = (y1.min(y2).cast_signed(), y1.max(y2).cast_signed());
            (block.badge[lane], places[to]) = (starts(0) | starts(1) | colour(from), from as u16);
        });
    }

    /// Hands `visit`, as places in the cell, pairs that include all those whose boxes overlap, that belong to the cell,
    /// and that have both colours between them.
    pub(super) fn for_each_pair(&self, visit: &mut dyn FnMut(&[[u16; 2]]) -> Outcome) -> Outcome {
        let mut hand_on = |pairs: &mut [[u16; 2]]| {
            pairs.as_flattened_mut().iter_mut().for_each(|at| *at = self.places[usize::from(*at)]);
            visit(pairs)
        };
        self.backend.run(
            #[inline(always)]
            || self.sweep(&mut hand_on),
        )
    }

    /// Finds the pairs as positions in the sorted order.
    #[inline(always)]
    fn sweep(&self, visit: &mut dyn FnMut(&mut [[u16; 2]]) -> Outcome) -> Outcome {
        let (blocks, ends) = (&*self.blocks, &*self.ends);
        let (mut pairs, mut found) = ([[0; 2]; BATCH + STEP + EAGER], 0);
        for own in 0..self.marks.len() {
            let (home, at) = (&blocks[own / STEP], own % STEP);
            let (left, bottom, right, top) = (home.left[at], home.bottom[at], home.right[at], home.top[at]);
            let (lacks, end) = (EVERYTHING & !home.badge[at], usize::from(ends[right as usize >> self.shift]));
            let mut next = own + 1;
            while next < end {
                let (block, start) = (&blocks[next / STEP], next / STEP * STEP);
                let apart = scan::lanes(
                    #[inline(always)]
                    |lane| {
                        (block.left[lane] > right)
                            | (left > block.right[lane])
                            | (block.bottom[lane] > top)
                            | (bottom > block.top[lane])
                    },
                );
                let wanted = scan::lanes(
                    #[inline(always)]
                    |lane| block.badge[lane] & lacks == lacks,
                );
                let mut mask =
                    wanted & !apart & u32::MAX << (next % STEP) & u32::MAX >> (start + STEP).saturating_sub(end);
                let mut slot = found;
                found += mask.count_ones() as usize;
                loop {
                    for pair in &mut pairs[slot..slot + EAGER] {
                        *pair = [own as u16, start as u16 + mask.trailing_zeros() as u16];
                        mask &= mask.wrapping_sub(1);
                    }
                    slot += EAGER;
                    if mask == 0 {
                        break;
                    }
                }
                if found >= BATCH {
                    visit(&mut pairs[..BATCH])?;
                    pairs.copy_within(BATCH..BATCH + STEP, 0);
                    found -= BATCH;
                }
                next = start + STEP;
            }
        }
        visit(&mut pairs[..found])
    }
}

/// Marks each coordinate on a ruler that spans what the segments cover of the cell.
#[inline(always)]
fn mark<T: Coordinate>(segments: &[Segment<T>], cell: &Region<T, 2>, marks: &mut [[u16; 4]]) {
    let (mut least, mut greatest) = (segments[0], segments[0]);
    for segment in segments {
        for field in 0..4 {
            (least[field], greatest[field]) =
                (least[field].lesser(segment[field]), greatest[field].greater(segment[field]));
        }
    }
    let Region { low, high } = bounds(&least).hull(&bounds(&greatest)).clipped(cell);
    let rulers = [Ruler::new(low[0], high[0], (1 << MARK_BITS) - 1), Ruler::new(low[1], high[1], (1 << MARK_BITS) - 1)];
    for (marks, &[x1, y1, x2, y2]) in marks.iter_mut().zip(segments) {
        *marks = [rulers[0].mark(x1), rulers[1].mark(y1), rulers[0].mark(x2), rulers[1].mark(y2)];
    }
}
