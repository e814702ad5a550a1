//! How pairs of segments meet, several to a vector. What floats cannot settle is left to [`classify`].

use crate::exact::determinant;
use crate::intersections::segment::{Segment, classify};
use crate::intersections::{Kind, Kinds};
use crate::shape::bounds;
use crate::{Backend, Coordinate};
use sweep_techniques::{Region, scan};

/// Pairs judged together.
pub(super) const GROUP: usize = 32;

/// A [`Kind`] as a number, [`APART`] or [`UNSURE`].
type Verdict = u32;
const APART: Verdict = 4;
const UNSURE: Verdict = 5;

/// Judges the pairs of one cell, a group at a time.
pub(super) struct Judge<'a, T> {
    segments: &'a [Segment<T>],
    /// Bit k is set if verdict k is wanted.
    wanted: u32,
    axis_parallel: bool,
    backend: Backend,
    /// The eight coordinates of each pair in the group, a column for each.
    columns: [[T; GROUP]; 8],
    verdicts: [Verdict; GROUP],
}

impl<'a, T: Coordinate> Judge<'a, T> {
    pub(super) fn new(segments: &'a [Segment<T>], kinds: Kinds, axis_parallel: bool, backend: Backend) -> Self {
        let wanted = Kind::ALL.iter().map(|&kind| u32::from(kinds.contains(kind)) << kind as Verdict).sum();
        Self { segments, wanted, axis_parallel, backend, columns: [[T::default(); GROUP]; 8], verdicts: [APART; GROUP] }
    }

    /// Bit k says whether pair k, two places in the cell, meets in a wanted kind. There are 1 to [`GROUP`] pairs.
    pub(super) fn select(&mut self, pairs: &[[u16; 2]]) -> u32 {
        for (lane, &[s, t]) in (0..GROUP).zip(pairs) {
            let (s, t) = (self.segments[usize::from(s)], self.segments[usize::from(t)]);
            for field in 0..4 {
                (self.columns[field][lane], self.columns[4 + field][lane]) = (s[field], t[field]);
            }
        }
        let in_use = u32::MAX >> (GROUP - pairs.len());
        let (mut selected, unsure) = self.backend.run(
            #[inline(always)]
            || self.filter(),
        );
        for lane in scan::ones((unsure & in_use).into()) {
            let (s, t) = self.pair(lane);
            self.verdicts[lane] = classify(&s, &t).map_or(APART, |kind| kind as Verdict);
            selected |= (self.wanted >> self.verdicts[lane] & 1) << lane;
        }
        selected & in_use
    }

    /// How a pair that was just selected meets.
    pub(super) fn kind(&self, lane: usize) -> Kind {
        Kind::ALL[self.verdicts[lane] as usize]
    }

    /// Gives each pair a verdict, and returns masks of the wanted and of the unsure.
    #[inline(always)]
    fn filter(&mut self) -> (u32, u32) {
        if self.axis_parallel {
            for lane in 0..GROUP {
                self.verdicts[lane] = of_axis_parallel(self.pair(lane));
            }
        } else {
            for lane in 0..GROUP {
                self.verdicts[lane] = of_any(self.pair(lane));
            }
        }
        let (verdicts, wanted) = (&self.verdicts, self.wanted);
        (scan::lanes(|lane| wanted >> verdicts[lane] & 1 != 0), scan::lanes(|lane| verdicts[lane] == UNSURE))
    }

    #[inline(always)]
    fn pair(&self, lane: usize) -> (Segment<T>, Segment<T>) {
        let [ax, ay, bx, by, cx, cy, dx, dy] = &self.columns;
        ([ax[lane], ay[lane], bx[lane], by[lane]], [cx[lane], cy[lane], dx[lane], dy[lane]])
    }
}

#[inline(always)]
fn choose(condition: bool, yes: Verdict, no: Verdict) -> Verdict {
    if condition { yes } else { no }
}

/// Whether the boxes are apart, and if not, whether they share just one point; and the low corner of what they share.
#[inline(always)]
fn overlap<T: Coordinate>(s: &Segment<T>, t: &Segment<T>) -> (bool, bool, [T; 2]) {
    let Region { low, high } = bounds(s).clipped(&bounds(t));
    ((low[0] > high[0]) | (low[1] > high[1]), (low[0] == high[0]) & (low[1] == high[1]), low)
}

#[inline(always)]
fn ends_at<T: Coordinate>(&[x1, y1, x2, y2]: &Segment<T>, [x, y]: [T; 2]) -> bool {
    ((x1 == x) & (y1 == y)) | ((x2 == x) & (y2 == y))
}

/// Such segments are their own boxes, so comparisons settle everything.
#[inline(always)]
fn of_axis_parallel<T: Coordinate>((s, t): (Segment<T>, Segment<T>)) -> Verdict {
    let (apart, one_point, point) = overlap(&s, &t);
    // Cross, touch and joint are numbered by the segments that end at the point.
    let ends = Verdict::from(ends_at(&s, point)) + Verdict::from(ends_at(&t, point));
    choose(apart, APART, choose(one_point, ends, Kind::Overlap as Verdict))
}

/// Whether `r` is surely left of the line from `p` to `q`, and whether it is surely right.
#[inline(always)]
fn side<T: Coordinate>(p: [T; 2], q: [T; 2], r: [T; 2]) -> (bool, bool) {
    let area = determinant(p, q, r);
    (area.is_positive(), area.is_negative())
}

#[inline(always)]
fn of_any<T: Coordinate>((s, t): (Segment<T>, Segment<T>)) -> Verdict {
    let (a, b, c, d) = ([s[0], s[1]], [s[2], s[3]], [t[0], t[1]], [t[2], t[3]]);
    let ((c_left, c_right), (d_left, d_right)) = (side(a, b, c), side(a, b, d));
    let ((a_left, a_right), (b_left, b_right)) = (side(c, d, a), side(c, d, b));
    let (boxes_apart, one_point, _) = overlap(&s, &t);

    let apart = boxes_apart | (c_left & d_left) | (c_right & d_right) | (a_left & b_left) | (a_right & b_right);
    let cross = ((c_left & d_right) | (c_right & d_left)) & ((a_left & b_right) | (a_right & b_left));
    let joint = (ends_at(&s, c) | ends_at(&s, d)) & (one_point | c_left | c_right | d_left | d_right);
    choose(apart, APART, choose(cross, Kind::Cross as Verdict, choose(joint, Kind::Joint as Verdict, UNSURE)))
}
