#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

#[cfg(test)]
extern crate std;

mod area;
mod closest;
mod coordinate;
mod error;
mod exact;
mod intersections;
mod options;
mod overlap;
pub mod paper;
mod ruler;
mod shape;
mod survey;

pub use area::union_area;
pub use closest::{ClosestPair, closest_pair};
pub use coordinate::Coordinate;
pub use error::Error;
pub use intersections::{Hit, Intersections, Kind, Kinds, Place, intersections, intersections_between};
pub use options::{Algorithm, Method, Options, Trace};
pub use readonly_core::{Budget, Counted, Input, Visit, from_fn};
pub use shape::Shape;
pub use sweep_techniques::{Backend, Scalar};

/// The budget in which every question is answered, for any number of items in up to three dimensions.
pub const MINIMUM_BYTES: usize = 1024;

/// The result of a step that can only run out of memory or be cancelled.
type Outcome<T = ()> = Result<T, readonly_core::Error>;
