//! How pairs of segments meet, several to a vector. What floats cannot settle is left to [`classify`].

use crate::Coordinate;
use crate::exact::determinant;
use crate::intersections::Kind;
use crate::intersections::segment::{Segment, classify};
use crate::shape::bounds;
use sweep_techniques::Region;

/// Pairs judged together.
const GROUP: usize = 16;

/// A [`Kind`] as a number, [`APART`] or [`UNSURE`].
type Verdict = u32;
const APART: Verdict = 4;
const UNSURE: Verdict = 5;

/// Calls `visit` with each of `pairs`, which are places in `segments`, and how it meets.
#[inline(always)]
pub(super) fn judge<T: Coordinate>(
    segments: &[Segment<T>],
    pairs: &[[u16; 2]],
    axis_parallel: bool,
    mut visit: impl FnMut([u16; 2], Option<Kind>),
) {
    let mut columns = [[T::default(); GROUP]; 8];
    for pairs in pairs.chunks(GROUP) {
        for (lane, pair) in pairs.iter().enumerate() {
            let (s, t) = (&segments[usize::from(pair[0])], &segments[usize::from(pair[1])]);
            for field in 0..4 {
                (columns[field][lane], columns[4 + field][lane]) = (s[field], t[field]);
            }
        }
        let [ax, ay, bx, by, cx, cy, dx, dy] = &columns;
        let pair = |lane: usize| ([ax[lane], ay[lane], bx[lane], by[lane]], [cx[lane], cy[lane], dx[lane], dy[lane]]);
        let mut verdicts = [APART; GROUP];
        if axis_parallel {
            verdicts.iter_mut().enumerate().for_each(|(lane, verdict)| *verdict = of_axis_parallel(pair(lane)));
        } else {
            verdicts.iter_mut().enumerate().for_each(|(lane, verdict)| *verdict = of_any(pair(lane)));
        }
        for (lane, (&places, verdict)) in pairs.iter().zip(verdicts).enumerate() {
            const KINDS: [Option<Kind>; 5] =
                [Some(Kind::Cross), Some(Kind::Touch), Some(Kind::Joint), Some(Kind::Overlap), None];
            let settled = KINDS.get(verdict as usize).copied();
            visit(places, settled.unwrap_or_else(|| classify(&pair(lane).0, &pair(lane).1)));
        }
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

#[inline(always)]
fn of_any<T: Coordinate>((s, t): (Segment<T>, Segment<T>)) -> Verdict {
    let (a, b, c, d) = ([s[0], s[1]], [s[2], s[3]], [t[0], t[1]], [t[2], t[3]]);
    let side = |p, q, r| {
        let (value, error) = determinant(p, q, r);
        (value > error, -value > error)
    };
    let ((c_left, c_right), (d_left, d_right)) = (side(a, b, c), side(a, b, d));
    let ((a_left, a_right), (b_left, b_right)) = (side(c, d, a), side(c, d, b));
    let (boxes_apart, one_point, _) = overlap(&s, &t);

    let apart = boxes_apart | (c_left & d_left) | (c_right & d_right) | (a_left & b_left) | (a_right & b_right);
    let cross = ((c_left & d_right) | (c_right & d_left)) & ((a_left & b_right) | (a_right & b_left));
    let joint = (ends_at(&s, c) | ends_at(&s, d)) & (one_point | c_left | c_right | d_left | d_right);
    choose(apart, APART, choose(cross, Kind::Cross as Verdict, choose(joint, Kind::Joint as Verdict, UNSURE)))
}
