//! Exact predicates: a floating-point filter first, and wide integers on the stack when it is unsure.

mod crossing;
mod double;
mod estimate;
mod lines;
mod orientation;
mod wide;

pub(crate) use crossing::crossing_point;
pub(crate) use estimate::{Estimate, determinant, estimate_turn};
pub(crate) use lines::{compare_heights, compare_slopes, estimate_heights, estimate_side, side_of, turn};
pub(crate) use orientation::orientation;
pub(crate) use wide::WideSum;

use sweep_techniques::Scalar;

/// The greatest relative error of one rounded `f64` operation.
pub(crate) const ROUNDING: f64 = f64::EPSILON / 2.0;

/// Added to a filter's error bound, it covers whatever products lose to underflow.
pub(crate) const UNDERFLOW: f64 = f64::MIN_POSITIVE;

/// The arithmetic behind [`Coordinate`](crate::Coordinate).
pub(crate) trait Exact: Scalar + core::ops::Neg<Output = Self> {
    /// Whether the type holds whole numbers.
    const IS_INTEGER: bool;

    /// Whether the predicates are exact for this value.
    fn is_valid(self) -> bool;

    /// `self + other`, rounded or saturated, so that it keeps its order with any value of the type.
    fn plus(self, other: Self) -> Self;

    /// A value that no difference up to `length` exceeds, if the type has one.
    fn spanning(length: f64) -> Option<Self>;

    /// The value as `(m, e)`, meaning m · 2^e. For integers, e is 0.
    fn split(self) -> (i64, i32);
}

impl Exact for i32 {
    const IS_INTEGER: bool = true;

    #[inline(always)]
    fn is_valid(self) -> bool {
        true
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.saturating_add(other)
    }

    fn spanning(length: f64) -> Option<Self> {
        (length < Self::MAX.to_f64()).then_some(length as Self)
    }

    #[inline(always)]
    fn split(self) -> (i64, i32) {
        (self.into(), 0)
    }
}

impl Exact for i64 {
    const IS_INTEGER: bool = true;

    #[inline(always)]
    fn is_valid(self) -> bool {
        self.unsigned_abs() < 1 << 62
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.saturating_add(other)
    }

    fn spanning(length: f64) -> Option<Self> {
        (length < Self::MAX.to_f64()).then_some(length as Self)
    }

    #[inline(always)]
    fn split(self) -> (i64, i32) {
        (self, 0)
    }
}

impl Exact for f32 {
    const IS_INTEGER: bool = false;

    #[inline(always)]
    fn is_valid(self) -> bool {
        self.abs() <= Self::MAX
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    fn spanning(length: f64) -> Option<Self> {
        Some(if length == 0.0 { 0.0 } else { (length as Self).next_up() }).filter(|span| span.is_finite())
    }

    #[inline]
    fn split(self) -> (i64, i32) {
        f64::from(self).split()
    }
}

impl Exact for f64 {
    const IS_INTEGER: bool = false;

    #[inline(always)]
    fn is_valid(self) -> bool {
        self.abs() <= Self::MAX
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    fn spanning(length: f64) -> Option<Self> {
        length.is_finite().then_some(length)
    }

    #[inline]
    fn split(self) -> (i64, i32) {
        const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
        let bits = self.abs().to_bits();
        let (biased, fraction) = ((bits >> FRACTION_BITS) as i32, (bits & ((1 << FRACTION_BITS) - 1)) as i64);
        let magnitude = fraction | i64::from(biased != 0) << FRACTION_BITS;
        (if self < 0.0 { -magnitude } else { magnitude }, wide::LEAST_EXPONENT + (biased - 1).max(0))
    }
}
