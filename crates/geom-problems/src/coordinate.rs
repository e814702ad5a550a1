use crate::exact::Exact;

/// A type of coordinate: `i32`, `i64` (of magnitude below 2^62), `f32` or `f64` (finite).
///
/// Every decision is exact for every such value, and -0.0 equals 0.0.
pub trait Coordinate: Exact {}

impl Coordinate for i32 {}
impl Coordinate for i64 {}
impl Coordinate for f32 {}
impl Coordinate for f64 {}
