//! One module for each question. Each answers it where the input is, or else tile by tile.

mod area;
mod check;
mod closest;
mod clusters;
mod dealing;
mod intersect;
mod near;
mod pairs;
mod sort;
mod sphere;

pub use area::{Cover, Covered, VisitSquare};
pub use check::check;
pub use closest::closest_pair;
pub use clusters::{cluster_borders, cluster_cores, clusters};
pub use dealing::extents;
pub use intersect::{Meeting, intersections};
pub use near::{count_each, near};
pub use pairs::Mode;
pub use sort::{Sorted, sort};
pub use sphere::on_sphere;

/// The most coordinates of a point.
pub const MOST_DIMENSIONS: usize = crate::ask::MOST_DIMENSIONS;
