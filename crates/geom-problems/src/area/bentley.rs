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

/// The bytes that [`area`] leases for `rectangles`.
pub(super) const fn bytes<T: Coordinate>(rectangles: usize) -> usize {
    let edges = 2 * rectangles;
    2 * edges * size_of::<u32>() + 2 * (edges + 1) * (size_of::<T::Length>() + size_of::<Node<T::Length>>())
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
    for (&edge, &width) in columns.edges.iter().zip(&*columns.weights) {
        total = total + T::area(width, tree.covered());
        let first = edge as usize & !1;
        tree.cover(leaves[first] as usize, leaves[first + 1] as usize, edge & 1 == 0);
    }
    Ok(total)
}

/// The rectangles' edges along one axis of a cell. Edge 2k is the low edge of rectangle k, and 2k + 1 its high edge.
struct Axis<'b, T: Coordinate> {
    edges: Buffer<'b, u32>,
    /// The uncovered length before each edge, and after the last.
    weights: Buffer<'b, T::Length>,
    covered: T::Length,
    uncovered: T::Length,
}

#[inline(always)]
fn position<T: Coordinate>(cell: &Cell<'_, T>, edge: u32, axis: usize) -> T {
    let rectangle = &cell.boxes[edge as usize / 2];
    [rectangle.low, rectangle.high][edge as usize % 2][axis]
}

impl<'b, T: Coordinate> Axis<'b, T> {
    fn new(cell: &Cell<'_, T>, axis: usize, budget: &'b Budget) -> Outcome<Self> {
        let mut edges = Buffer::with_capacity(2 * cell.boxes.len(), budget)?;
        edges.extend(0..2 * cell.boxes.len() as u32);
        work::sort_by_key(&mut edges, |&edge| position(cell, edge, axis).key());
        let mut weights = Buffer::with_capacity(edges.len() + 1, budget)?;

        let (mut covered, mut weight, mut gap_start) = (Sum::default(), Sum::default(), cell.region.low[axis]);
        let mut pass_gap = |gap_end: T, next_start: T| {
            while let Some(at) = edges.get(weights.len()).map(|&edge| position(cell, edge, axis))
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
        for (&edge, &weight) in self.edges.iter().zip(&*self.weights) {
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
    covered: L,
    weight: L,
}

/// Node 1 is the root, the children of node k are 2k and 2k + 1, and the last half of the nodes are the leaves.
struct Tree<'b, L>(Buffer<'b, Node<L>>);

impl<'b, L: Copy + Default + core::ops::Add<Output = L>> Tree<'b, L> {
    fn new(weights: &[L], budget: &'b Budget) -> Outcome<Self> {
        let mut nodes = Buffer::filled(2 * weights.len(), Node::default(), budget)?;
        nodes[weights.len()..].iter_mut().zip(weights).for_each(|(leaf, &weight)| leaf.weight = weight);
        for node in (1..weights.len()).rev() {
            nodes[node].weight = nodes[2 * node].weight + nodes[2 * node + 1].weight;
        }
        Ok(Self(nodes))
    }

    fn covered(&self) -> L {
        self.0.get(1).map_or(L::default(), |root| root.covered)
    }

    /// Adds or removes an interval that covers the leaves `from..to`.
    fn cover(&mut self, from: usize, to: usize, adds: bool) {
        if from >= to {
            return;
        }
        let (first, end) = (self.0.len() / 2 + from, self.0.len() / 2 + to);
        let (mut left, mut right, change) = (first, end, if adds { 1 } else { -1 });
        while left < right {
            // Without branches, which the bits of the ends would defeat.
            for (node, is_taken) in [(left, left & 1), (right - 1, right & 1)] {
                self.0[node].count = self.0[node].count.wrapping_add_signed(change * is_taken as i32);
                self.refresh(node);
            }
            (left, right) = (left.div_ceil(2), right / 2);
        }
        for mut node in [first, end - 1] {
            while node > 1 {
                node /= 2;
                self.refresh(node);
            }
        }
    }

    #[inline(always)]
    fn refresh(&mut self, node: usize) {
        work::tally(1);
        let below = self.0.get(2 * node..2 * node + 2).map_or(L::default(), |pair| pair[0].covered + pair[1].covered);
        let node = &mut self.0[node];
        node.covered = core::hint::select_unpredictable(node.count > 0, node.weight, below);
    }
}
