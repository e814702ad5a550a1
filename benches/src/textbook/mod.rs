//! What one would write by hand, given all the memory that it wants.

mod bentley;
mod cell_list;
mod fenwick;
mod sort_and_scan;

pub use bentley::area;
pub use cell_list::near_pairs;
pub use fenwick::wire_pairs;
pub use sort_and_scan::closest;

/// A row as `[left, bottom, right, top]`.
fn ordered(&[x1, y1, x2, y2]: &[i32; 4]) -> [i32; 4] {
    [x1.min(x2), y1.min(y2), x1.max(x2), y1.max(y2)]
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items
}

fn distinct(values: impl Iterator<Item = i32>) -> Vec<i32> {
    let mut values = sorted(values);
    values.dedup();
    values.shrink_to_fit();
    values
}
