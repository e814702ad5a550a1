//! The area covered in one cell of a multi-scan: Bentley's sweep over a segment tree, in O(r lg r) time.
//!
//! The rectangles that cross the cell cover whole columns and rows of it. The paper squeezes those out by moving the
//! other rectangles' corners, which would round. Here each interval between corners has a weight instead: the length of
//! it that is still uncovered.

use super::measure::Sum;
use crate::{Budget, Coordinate, Outcome};
use readonly_core::{Buffer, work};
use sweep_techniques::Region;
use sweep_techniques::multi_scanning::Cell;

/// The most rectangles whose edges 32 bits can name.
pub(super) const MOST_RECTANGLES: usize = (u32::MAX / 4) as usize;

/// The bytes that [`area`] leases for `rectangles` before it has asked what is covered on an axis, and in all.
pub(super) const fn bytes<T: Coordinate>(rectangles: usize) -> (usize, usize) {
    let edges = 2 * rectangles;
    let axis = edges * size_of::<(T::Key, u32)>() + (edges + 1) * size_of::<T::Length>();
    let tree = edges * size_of::<u32>() + 2 * (edges + 3) * size_of::<Node<T::Length>>();
    (axis, 2 * axis - edges * size_of::<(T::Key, u32)>() + tree)
}

pub(super) fn area<T: Coordinate>(cell: &Cell<'_, T>, budget: &Budget) -> Outcome<T::Total> {
    let Region { low, high } = cell.region;
    let columns = Axis::new(cell, 0, budget)?;
    let mut total = T::area(columns.covered, low[1].length_to(high[1]));
    if columns.uncovered == T::Length::default() {
        return Ok(total);
    }
    let rows = Axis::new(cell, 1, budget)?;
    total = total + T::area(columns.uncovered, rows.covered);

    let (mut tree, leaves) = rows.into_tree(cell, budget)?;
    for (&(_, edge), &width) in columns.edges.iter().zip(&*columns.weights) {
        total = total + T::area(width, tree.covered());
        let first = edge as usize & !1;
        tree.cover(leaves[first] as usize, leaves[first + 1] as usize, edge & 1 == 0);
    }
    Ok(total)
}

/// The rectangles' edges along one axis of a cell. Edge 2k is the low edge of rectangle k, and 2k + 1 its high edge.
struct Axis<'b, T: Coordinate> {
    edges: Buffer<'b, (T::Key, u32)>,
    /// The uncovered length before each edge, and after the last.
    weights: Buffer<'b, T::Length>,
    covered: T::Length,
    uncovered: T::Length,
}

impl<'b, T: Coordinate> Axis<'b, T> {
    fn new(cell: &Cell<'_, T>, axis: usize, budget: &'b Budget) -> Outcome<Self> {
        let mut edges = Buffer::with_capacity(2 * cell.boxes.len(), budget)?;
        edges.extend(
            cell.boxes.iter().flat_map(|rectangle| [rectangle.low[axis].key(), rectangle.high[axis].key()]).zip(0..),
        );
        work::sort_by_key(&mut edges, |&(key, _)| key);
        let mut weights = Buffer::with_capacity(edges.len() + 1, budget)?;

        let (mut covered, mut weight, mut gap_start) = (Sum::default(), Sum::default(), cell.region.low[axis]);
        let mut pass_gap = |gap_end: T, next_start: T| {
            while let Some(at) = edges.get(weights.len()).map(|&(key, _)| T::from_key(key))
                && at <= gap_end
            {
                weight.add(gap_start.length_to(at.greater(gap_start)));
                weights.push(core::mem::take(&mut weight).get());
                gap_start = at.greater(gap_start);
            }
            weight.add(gap_start.length_to(gap_end));
            covered.add(gap_end.length_to(next_start));
            gap_start = next_start;
        };
        cell.for_each_covered(axis, &mut pass_gap)?;
        pass_gap(cell.region.high[axis], cell.region.high[axis]);
        weights.push(weight.get());

        let mut uncovered = Sum::default();
        weights.iter().for_each(|&weight| uncovered.add(weight));
        Ok(Self { edges, weights, covered: covered.get(), uncovered: uncovered.get() })
    }

    /// A tree over the intervals that have weight, and for each edge the first leaf after it.
    fn into_tree(mut self, cell: &Cell<'_, T>, budget: &'b Budget) -> Outcome<(Tree<'b, T::Length>, Buffer<'b, u32>)> {
        let mut leaves = Buffer::filled(2 * cell.boxes.len(), 0, budget)?;
        let mut count = 0;
        for (&(_, edge), &weight) in self.edges.iter().zip(&*self.weights) {
            count += u32::from(weight != T::Length::default());
            leaves[edge as usize] = count;
        }
        drop(self.edges);
        self.weights.retain(|&weight| weight != T::Length::default());
        Ok((Tree::new(&self.weights, budget)?, leaves))
    }
}

#[derive(Clone, Copy, Default)]
struct Node<L> {
    /// The intervals that cover all of this node and not its parent.
    count: u32,
    /// What is covered in its children.
    below: L,
    weight: L,
}

impl<L: Copy> Node<L> {
    #[inline(always)]
    fn covered(&self) -> L {
        core::hint::select_unpredictable(self.count > 0, self.weight, self.below)
    }
}

/// Node 1 is the root, and the children of node k are pair k. The last half of the nodes are the leaves, of which the
/// first and the last have no weight, so that every interval has a leaf on each side.
struct Tree<'b, L>(Buffer<'b, [Node<L>; 2]>);

impl<'b, L: Copy + Default + core::ops::Add<Output = L>> Tree<'b, L> {
    fn new(weights: &[L], budget: &'b Budget) -> Outcome<Self> {
        let leaves = weights.len() + 2;
        let mut pairs = Buffer::filled(leaves, [Node::default(); 2], budget)?;
        let nodes = pairs.as_flattened_mut();
        nodes[leaves + 1..].iter_mut().zip(weights).for_each(|(leaf, &weight)| leaf.weight = weight);
        for node in (1..leaves).rev() {
            nodes[node].weight = nodes[2 * node].weight + nodes[2 * node + 1].weight;
        }
        Ok(Self(pairs))
    }

    fn covered(&self) -> L {
        self.0[0][1].covered()
    }

    /// Adds or removes an interval that covers the weights `from..to`, by climbing from the leaves on each side of it.
    fn cover(&mut self, from: usize, to: usize, adds: bool) {
        if from == to {
            return;
        }
        let (mut left, mut right) = (self.0.len() + from, self.0.len() + to + 1);
        let (pairs, change) = (&mut *self.0, if adds { 1 } else { -1 });
        // Multiplying instead of branching, which the bits of the ends would defeat.
        let bump =
            |node: &mut Node<L>, times: usize| node.count = node.count.wrapping_add_signed(change * times as i32);
        let climb = |pairs: &mut [[Node<L>; 2]], node: usize| {
            work::tally(1);
            // The left side can reach the root a level early, and stays there.
            let parent = (node / 2).max(1);
            let [first, second] = pairs[parent];
            pairs[parent / 2][parent % 2].below = first.covered() + second.covered();
            parent
        };
        while right - left > 1 {
            bump(&mut pairs[left / 2][1], 1 - left % 2);
            bump(&mut pairs[right / 2][0], right % 2);
            (left, right) = (climb(pairs, left), climb(pairs, right));
        }
        while left != right && right > 1 {
            (left, right) = (climb(pairs, left), climb(pairs, right));
        }
        while right > 1 {
            right = climb(pairs, right);
        }
    }
}
