//! Segment intersections.

mod axis_parallel;
mod general;
mod group;
mod hit;
mod kind;
mod segment;

pub use hit::{Hit, Place};
pub use kind::{Kind, Kinds};
