//! The near pairs of a cell by a cell list, which takes linear time where no box is crowded.
//!
//! The points are counted into boxes that are wider than the radius, on up to three axes. Boxes are numbered row by row,
//! so the three of a row that are next to a point are one run of points, which the vector filter tests in a step or two.
//! Each point looks along its own row and at the later rows beside it: one in the plane, and four in space.

use super::findings::{Findings, Place};
use super::halving::{hull_of, longest_side};
use super::lanes::{Filter, Frame, LANES, Mask, first_lanes};
use super::radius::Radius;
use crate::{Backend, Budget, Coordinate, Outcome};
use core::array::from_fn;
use readonly_core::Buffer;
use readonly_core::work::tally;
use sweep_techniques::quantizer::counting_sort;
use sweep_techniques::{Region, scan};

/// The most points. Their positions and their boxes are then numbered in 16 bits.
pub(super) const MOST_POINTS: usize = 30_000;
/// Boxes for each point of the capacity. Points along curves and on surfaces leave most of them empty.
const BOXES_PER_POINT: usize = 2;
/// Of a sparse cell that needs fewer, so many boxes for each of its points cost more to clear than they save.
const USEFUL_BOXES_PER_POINT: usize = 8;
const AXES: usize = 3;
/// The later rows that are beside a row, in three dimensions.
const MOST_ROWS: usize = 4;
/// A box is at least this many radii wide, which covers the rounding of local coordinates up to 2^16.
const LEAST_PITCH: f64 = 1.0 + 1.0 / 64.0;
/// Boxes grow by this factor until there are few enough.
const PITCH_STEP: f64 = 1.125;
/// With more points than this in the average point's box, strips and halving are faster.
const MOST_CROWDING: f64 = 192.0;
/// The same where each pair takes time of its own, for boxes as narrow as the radius.
const MOST_CROWDING_BY_PAIRS: f64 = 24.0;

pub(super) struct Grid<'b> {
    /// The box of each point, in the cell's order.
    boxes: Buffer<'b, u16>,
    /// Where the points of each box end in the sorted order.
    ends: Buffer<'b, u16>,
    /// In sorted order, and with a step to spare: a column of local coordinates for each axis, the places and the conflicts.
    columns: Buffer<'b, f32>,
    places: Buffer<'b, Place>,
    conflicts: Buffer<'b, u32>,
    backend: Backend,
}

/// How boxes are numbered. Each axis in use has an empty box before the first, which also serves as one after the last.
#[derive(Clone, Copy)]
struct Layout<const D: usize> {
    /// What a step along each axis adds to the number of a box. It is 0 for an axis that is not in use.
    strides: [u32; D],
    /// What is added to get to each of the later rows.
    rows: [usize; MOST_ROWS],
    row_count: usize,
    boxes: usize,
}

impl<const D: usize> Layout<D> {
    /// For boxes of this `pitch` on the longest of the `sides`, unless there would be more than `most`.
    fn new(mut sides: [f64; D], pitch: f64, most: usize) -> Option<Self> {
        let (mut strides, mut used, mut boxes) = ([0; D], [0; AXES], 1_usize);
        for (rank, used) in used.iter_mut().enumerate().take(D) {
            let axis = (0..D).max_by(|&a, &b| sides[a].total_cmp(&sides[b]))?;
            let last = (core::mem::replace(&mut sides[axis], 0.0) * (1.0 / pitch)) as f32 as u16;
            if rank == 0 || last > 0 {
                (strides[axis], *used) = (boxes as u32, boxes);
                boxes = boxes.checked_mul(usize::from(last) + 2)?;
            }
        }
        let (rows, row_count) = match used {
            [_, 0, _] => ([0; MOST_ROWS], 0),
            [_, row, 0] => ([row; MOST_ROWS], 1),
            [_, row, layer] => ([row, layer - row, layer, layer + row], MOST_ROWS),
        };
        // The last point's last run ends within this.
        let boxes = boxes.checked_add(rows[MOST_ROWS - 1] + 2)?;
        (boxes <= most).then_some(Self { strides, rows, row_count, boxes })
    }

    #[inline(always)]
    fn box_of(&self, local: [f32; D]) -> usize {
        (0..D).map(|axis| whole_part(local[axis]).wrapping_mul(self.strides[axis])).fold(1, u32::wrapping_add) as usize
    }
}

/// As `as`, for a value from 0 to 2^16, in instructions that need not saturate.
#[inline(always)]
fn whole_part(value: f32) -> u32 {
    /// Adding this rounds to a whole number, which then stands in the low bits.
    const ROUNDER: f32 = (1 << (f32::MANTISSA_DIGITS - 1)) as f32;
    let nearest = value + ROUNDER;
    (nearest.to_bits() & u32::from(u16::MAX)).wrapping_sub(u32::from(nearest - ROUNDER > value))
}

impl<'b> Grid<'b> {
    pub(super) const fn bytes_per_point(dimensions: usize) -> usize {
        (1 + BOXES_PER_POINT) * size_of::<u16>() + Self::bytes_per_lane(dimensions)
    }

    pub(super) const fn fixed_bytes(dimensions: usize) -> usize {
        LANES * Self::bytes_per_lane(dimensions)
    }

    const fn bytes_per_lane(dimensions: usize) -> usize {
        dimensions * size_of::<f32>() + size_of::<Place>() + size_of::<u32>()
    }

    pub(super) fn new(capacity: usize, dimensions: usize, backend: Backend, budget: &'b Budget) -> Outcome<Self> {
        Ok(Self {
            boxes: Buffer::filled(capacity, 0, budget)?,
            ends: Buffer::filled(capacity * BOXES_PER_POINT, 0, budget)?,
            columns: Buffer::filled((capacity + LANES) * dimensions, 0.0, budget)?,
            places: Buffer::filled(capacity + LANES, 0, budget)?,
            conflicts: Buffer::filled(capacity + LANES, 0, budget)?,
            backend,
        })
    }

    /// The room for places, which another algorithm may use if this one does not.
    pub(super) fn places(&mut self) -> &mut [Place] {
        &mut self.places
    }

    /// Finds the near pairs that have no conflict in common. It finds none, and returns false, if the cell does not suit.
    pub(super) fn solve<T: Coordinate, const D: usize>(
        &mut self,
        points: &[[T; D]],
        conflicts: &[u32],
        radius: &Radius<T, D>,
        findings: &mut Findings<'_>,
    ) -> Outcome<bool> {
        let Region { low, high } = self.backend.run(
            #[inline(always)]
            || hull_of(points.iter()),
        );
        let (sides, (_, width)) = (from_fn(|axis| high[axis].minus(low[axis])), longest_side(&Region { low, high }));
        let most_boxes = self.ends.len().min(USEFUL_BOXES_PER_POINT * points.len());
        let Some((pitch, layout)) = choose_pitch::<D>(sides, width, radius.length, most_boxes) else {
            return Ok(false);
        };
        let (frame, filter) = Frame::new(low, width, pitch, radius.length);

        let crowding = self.sort(points, conflicts, frame, &layout);
        let pairs_are_dear =
            findings.prefers_bicliques() && crowding * (radius.length / pitch) > MOST_CROWDING_BY_PAIRS;
        if crowding > MOST_CROWDING || pairs_are_dear {
            return Ok(false);
        }
        let is_near = |a: Place, b: Place| radius.spans(&points[a as usize], &points[b as usize]);
        self.sweep(points.len(), &layout, filter, &is_near, findings).map(|()| true)
    }

    /// Sorts the points by box, and returns how many are in the average point's box.
    fn sort<T: Coordinate, const D: usize>(
        &mut self,
        points: &[[T; D]],
        conflicts: &[u32],
        frame: Frame<T, D>,
        layout: &Layout<D>,
    ) -> f64 {
        tally(points.len() + layout.boxes);
        let (boxes, ends) = (&mut self.boxes[..points.len()], &mut self.ends[..layout.boxes]);
        let (columns, places, sorted_conflicts) = (&mut *self.columns, &mut *self.places, &mut *self.conflicts);
        self.backend.run(
            #[inline(always)]
            || {
                for (home, point) in boxes.iter_mut().zip(points) {
                    *home = layout.box_of(frame.local(point)) as u16;
                }
                counting_sort(boxes.iter().map(|&home| home.into()), ends, |to, from| {
                    for (axis, coordinate) in frame.local(&points[from]).into_iter().enumerate() {
                        columns[axis * places.len() + to] = coordinate;
                    }
                    (places[to], sorted_conflicts[to]) = (from as Place, conflicts[from]);
                });
                let sizes = ends.iter().zip(&ends[1..]).map(|(start, end)| u32::from(end.wrapping_sub(*start)));
                f64::from(sizes.map(|size| size.wrapping_mul(size)).fold(0, u32::wrapping_add)) / points.len() as f64
            },
        )
    }

    #[inline(never)]
    fn sweep<const D: usize>(
        &self,
        len: usize,
        layout: &Layout<D>,
        filter: Filter,
        is_near: &dyn Fn(Place, Place) -> bool,
        findings: &mut Findings<'_>,
    ) -> Outcome {
        let (ends, places) = (&*self.ends, &*self.places);
        let conflicts = &self.conflicts[..places.len()];
        let columns: [&[f32]; D] = from_fn(|axis| &self.columns[axis * places.len()..][..places.len()]);
        let rows = &layout.rows[..layout.row_count];
        self.backend.run(
            #[inline(always)]
            || {
                for own in 0..len {
                    let point = from_fn(|axis| columns[axis][own]);
                    let (home, place, own_conflicts) = (layout.box_of(point), places[own], conflicts[own]);
                    let mut run = own + 1..usize::from(ends[home + 1]);
                    let mut later_rows = rows.iter();
                    loop {
                        let mut wanted = first_lanes(run.end - run.start);
                        if own_conflicts != 0 {
                            wanted &=
                                scan::mask(step(conflicts, run.start), |other| other & own_conflicts == 0) as Mask;
                        }
                        let others = from_fn(|axis| step(columns[axis], run.start));
                        let partners = step(places, run.start);
                        let near = filter.near(&point, others, wanted, |lane| is_near(place, partners[lane]));
                        findings.add_lanes(place, partners, near)?;

                        run.start += LANES;
                        if run.is_empty() {
                            let Some(row) = later_rows.next() else { break };
                            run = ends[home + row - 2].into()..ends[home + row + 1].into();
                        }
                    }
                }
                Ok(())
            },
        )
    }
}

/// The narrowest boxes that are wide enough for `radius` and at most `most`, unless the doubles have no such width.
fn choose_pitch<const D: usize>(sides: [f64; D], width: f64, radius: f64, most: usize) -> Option<(f64, Layout<D>)> {
    let least = (radius * LEAST_PITCH).max(width / most as f64);
    let pitches = core::iter::successors(Some(least), |&pitch| (pitch <= width).then_some(pitch * PITCH_STEP));
    let mut usable = pitches.take_while(|pitch| pitch.is_normal() && (1.0 / pitch).is_normal());
    usable.find_map(|pitch| Some((pitch, Layout::new(sides, pitch, most)?)))
}

#[inline(always)]
fn step<T>(column: &[T], start: usize) -> &[T; LANES] {
    column[start..].first_chunk().expect("each column has a step to spare")
}
