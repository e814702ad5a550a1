//! Rings as signed edges.

use super::clip::Clipper;
use super::frame::Scene;
use super::piece::Winding;
use super::plane::Plane;
use crate::exact::{ROUNDING, UNDERFLOW, WideSum};
use crate::polygons::{RingId, RingReader, Vertex};
use core::cmp::Ordering;

/// Gives `clipper` a whole ring, closed if it is not.
#[inline]
pub(super) fn clip<N: Plane>(
    scene: &Scene<'_>,
    ring: RingId,
    reader: &mut RingReader<N>,
    clipper: &mut Clipper<'_, N>,
) {
    if let Some(vertices) = reader.whole(scene, ring) {
        let [first, .., last] = *vertices else { return };
        let mut shoelace = Shoelace::default();
        shoelace.add(first, vertices);
        let weight = turned(scene, ring, shoelace.sign().unwrap_or_else(|| exact_turn::<N>(scene, ring)));
        clipper.path(vertices, weight);
        if first != last {
            clipper.path(&[last, first], weight);
        }
        return;
    }
    let weight = weight(scene, ring, reader);
    let len = reader.slide(scene, ring, |chunk| clipper.path(chunk, weight));
    clipper.path(&[N::vertex(scene, ring, len - 1), N::vertex(scene, ring, 0)], weight);
}

/// The weight of the edges of a ring that is not empty, as they run.
pub(super) fn weight<N: Plane>(scene: &Scene<'_>, ring: RingId, reader: &mut RingReader<N>) -> Winding {
    let (origin, mut shoelace) = (N::vertex(scene, ring, 0), Shoelace::default());
    reader.slide(scene, ring, |chunk| shoelace.add(origin, chunk));
    turned(scene, ring, shoelace.sign().unwrap_or_else(|| exact_turn::<N>(scene, ring)))
}

/// The weight that makes a shell's area positive and a hole's negative, given the `sign` of that area as the ring runs.
#[inline(always)]
fn turned(scene: &Scene<'_>, ring: RingId, sign: Ordering) -> Winding {
    let is_reversed = if ring.is_shell() { sign.is_lt() } else { sign.is_gt() };
    let (weight, is_second) = (if is_reversed { -1 } else { 1 }, scene.input_of(ring.feature) == 1);
    Winding(if is_second { [0, weight] } else { [weight, 0] })
}

/// Twice the signed area of a ring, about its first vertex, with what it takes to bound the error.
#[derive(Default)]
struct Shoelace {
    sum: f64,
    magnitude: f64,
    terms: usize,
}

impl Shoelace {
    #[inline(always)]
    fn add<N: Plane>(&mut self, [x, y]: Vertex<N>, path: &[Vertex<N>]) {
        for edge in path.windows(2) {
            let (left, right) = (edge[0][0].minus(x) * edge[1][1].minus(y), edge[0][1].minus(y) * edge[1][0].minus(x));
            self.sum += left - right;
            self.magnitude += left.abs() + right.abs();
        }
        self.terms += path.len();
    }

    #[inline(always)]
    fn sign(&self) -> Option<Ordering> {
        // Four roundings in a term, one for each addition, and twice that to cover the bound's own.
        let error = 2.0 * (self.terms as f64 + 4.0) * ROUNDING * self.magnitude + UNDERFLOW;
        self.sum.partial_cmp(&0.0).filter(|_| self.sum.abs() > error)
    }
}

#[cold]
#[inline(never)]
fn exact_turn<N: Plane>(scene: &Scene<'_>, ring: RingId) -> Ordering {
    let mut sum = WideSum::new();
    let mut add = |path: &[Vertex<N>]| {
        for edge in path.windows(2) {
            sum.add([edge[0][0], edge[1][1]]);
            sum.subtract([edge[0][1], edge[1][0]]);
        }
    };
    let len = RingReader::new().slide(scene, ring, &mut add);
    add(&[N::vertex(scene, ring, len - 1), N::vertex(scene, ring, 0)]);
    sum.sign()
}
