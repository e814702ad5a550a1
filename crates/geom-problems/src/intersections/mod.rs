//! Segment intersections.

mod axis_parallel;
mod cells;
mod general;
mod group;
mod hit;
mod kind;
mod planner;
mod query;
mod question;
mod segment;

pub use hit::{Hit, Place};
pub use kind::{Kind, Kinds};
pub(crate) use query::Slope;
pub use query::{Intersections, intersections, intersections_between};
