//! The pairs of a cell whose boxes may overlap, found sixteen to a vector.
//!
//! Boxes are rounded outwards to 16-bit marks and dealt into narrow buckets by their left edges. Each is then tested
//! against those that follow it, up to the bucket of its right edge: about √r of them if it is small.

use crate::intersections::segment::Segment;
use crate::ruler::{Ruler, distribute};
use crate::shape::bounds;
use crate::{Budget, Coordinate, Outcome};
use readonly_core::Buffer;
use sweep_techniques::Region;

/// Boxes tested in one step: enough that most boxes need one step.
const STEP: usize = 32;
/// Pairs written out whether or not a step found so many, which spares the mispredicted end of a loop.
const EAGER: usize = 4;
/// Pairs handed on at a time.
pub(super) const BATCH: usize = 64;

/// What a segment brings to a pair. A pair is wanted if its two segments bring everything between them.
pub(super) type Badge = u16;
/// It starts inside the cell on that axis. Then so does the overlap of the boxes, and the pair belongs to this cell.
const STARTS_INSIDE: [Badge; 2] = [0b0001, 0b0010];
pub(super) const RED: Badge = 0b0100;
pub(super) const BLUE: Badge = 0b1000;
const EVERYTHING: Badge = 0b1111;

/// The left, bottom, right and top marks, the badge, and the place in the cell.
const COLUMNS: usize = 6;

pub(super) struct Boxes<'b> {
    /// The four marks of each box, in the cell's order.
    marks: Buffer<'b, [u16; 4]>,
    /// A column for each field, sorted by bucket and padded to a whole step.
    columns: Buffer<'b, u16>,
    ends: Buffer<'b, u16>,
}

impl<'b> Boxes<'b> {
    pub(super) const BYTES_PER_SEGMENT: usize = (4 + COLUMNS + 1) * size_of::<u16>();
    pub(super) const FIXED_BYTES: usize = (COLUMNS * STEP + 1) * size_of::<u16>();

    /// For fewer than 2^15 segments.
    pub(super) fn new(capacity: usize, budget: &'b Budget) -> Outcome<Self> {
        Ok(Self {
            marks: Buffer::filled(capacity, [0; 4], budget)?,
            columns: Buffer::filled(COLUMNS * (capacity + STEP), 0, budget)?,
            ends: Buffer::filled(capacity + 1, 0, budget)?,
        })
    }

    /// Hands `visit`, as places in `segments`, pairs that include all those whose boxes overlap, that belong to `cell`,
    /// and that have both colours between them.
    #[inline(always)]
    pub(super) fn for_each_pair<T: Coordinate>(
        &mut self,
        segments: &[Segment<T>],
        cell: &Region<T, 2>,
        colour: impl Fn(usize) -> Badge,
        mut visit: impl FnMut(&[[u16; 2]]) -> Outcome,
    ) -> Outcome {
        let len = segments.len();
        let hull = segments.iter().fold(Region::NOWHERE, |hull, segment| hull.hull(&bounds(segment))).clipped(cell);
        let [x, y] = [0, 1].map(|axis| Ruler::new(hull.low[axis], hull.high[axis], i16::MAX as u16));
        let marks = &mut self.marks[..len];
        for (marks, segment) in marks.iter_mut().zip(segments) {
            let Region { low, high } = bounds(segment);
            *marks = [x.mark(low[0]), y.mark(low[1]), x.mark(high[0]), y.mark(high[1])];
        }

        let bucket_bits = self.ends.len().min(2 * len).ilog2();
        let (ends, bucket) = (&mut self.ends[..1 << bucket_bits], |mark: u16| usize::from(mark >> (15 - bucket_bits)));
        let mut columns = self.columns.chunks_exact_mut(len + STEP);
        let [left, bottom, right, top, badge, place] = [(); COLUMNS].map(|()| columns.next().unwrap_or_default());
        distribute(marks.iter().map(|marks| bucket(marks[0])), ends, |to, from| {
            let low = bounds(&segments[from]).low;
            let starts = |axis: usize| STARTS_INSIDE[axis] * Badge::from(low[axis] >= cell.low[axis]);
            [left[to], bottom[to], right[to], top[to]] = marks[from];
            (badge[to], place[to]) = (starts(0) | starts(1) | colour(from), from as u16);
        });

        let (mut pairs, mut found) = ([[0; 2]; BATCH + STEP + EAGER], 0);
        for own in 0..len {
            let ([own_left, own_bottom, own_right, own_top], lacks) =
                ([left[own], bottom[own], right[own], top[own]].map(u16::cast_signed), EVERYTHING & !badge[own]);
            let own_place = place[own];
            for start in (own + 1..usize::from(ends[bucket(right[own])])).step_by(STEP) {
                let [left, bottom, right, top, badge, place] =
                    [&*left, &*bottom, &*right, &*top, &*badge, &*place].map(|column| &column[start..start + STEP]);
                let mut mask = 0_u32;
                for lane in 0..STEP {
                    let apart = (left[lane].cast_signed() > own_right)
                        | (own_left > right[lane].cast_signed())
                        | (bottom[lane].cast_signed() > own_top)
                        | (own_bottom > top[lane].cast_signed());
                    mask |= u32::from(!apart & (badge[lane] & lacks == lacks)) << lane;
                }
                let mut mask = u64::from(mask) & ((1 << (len - start).min(STEP)) - 1);
                let (count, mut at) = (mask.count_ones() as usize, found);
                loop {
                    for pair in &mut pairs[at..at + EAGER] {
                        *pair = [own_place, place[mask.trailing_zeros() as usize % STEP]];
                        mask &= mask.wrapping_sub(1);
                    }
                    if mask == 0 {
                        break;
                    }
                    at += EAGER;
                }
                found += count;
                if found >= BATCH {
                    visit(&pairs[..BATCH])?;
                    pairs.copy_within(BATCH..BATCH + STEP, 0);
                    found -= BATCH;
                }
            }
        }
        visit(&pairs[..found])
    }
}
