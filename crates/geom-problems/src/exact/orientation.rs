use super::{Exact, ROUNDING, UNDERFLOW, WideSum};
use core::cmp::Ordering;
use readonly_core::work::tally;

/// Which side of the line from `a` to `b` the point `c` is on: `Greater` is left, and `Equal` is on it.
#[inline]
pub(crate) fn orientation<T: Exact>(a: [T; 2], b: [T; 2], c: [T; 2]) -> Ordering {
    tally(1);
    let (value, error) = determinant(a, b, c);
    if value.abs() > error {
        if value > 0.0 { Ordering::Greater } else { Ordering::Less }
    } else {
        exact_orientation(a, b, c)
    }
}

/// Twice the signed area of a triangle, and a bound on its error. After an overflow, the first does not exceed the
/// second in magnitude.
#[inline(always)]
pub(crate) fn determinant<T: Exact>(a: [T; 2], b: [T; 2], c: [T; 2]) -> (f64, f64) {
    let left = b[0].minus(a[0]) * c[1].minus(a[1]);
    let right = b[1].minus(a[1]) * c[0].minus(a[0]);
    // Three roundings in each product and one in their difference, and one to spare for the bound's own.
    (left - right, (left.abs() + right.abs()) * (5.0 * ROUNDING) + UNDERFLOW)
}

fn exact_orientation<T: Exact>(a: [T; 2], b: [T; 2], c: [T; 2]) -> Ordering {
    if T::IS_INTEGER {
        let span = |to: T, from: T| i128::from(to.split().0 - from.split().0);
        return (span(b[0], a[0]) * span(c[1], a[1])).cmp(&(span(b[1], a[1]) * span(c[0], a[0])));
    }
    if b == c || ((a[0] == b[0] || a[1] == c[1]) && (a[1] == b[1] || a[0] == c[0])) {
        return Ordering::Equal;
    }
    if [a, b, c].as_flattened().iter().all(|value| is_moderate(value.to_f64())) {
        let [a, b, c] = [a, b, c].map(|[x, y]| robust::Coord { x: x.to_f64(), y: y.to_f64() });
        return robust::orient2d(a, b, c).partial_cmp(&0.0).unwrap_or(Ordering::Equal);
    }
    wide_orientation(a, b, c)
}

/// Whether floating-point expansions stay exact: no product of three such values, or of their last bits, leaves the range.
pub(super) fn is_moderate(value: f64) -> bool {
    value == 0.0 || (1e-60..1e60).contains(&value.abs())
}

#[cold]
fn wide_orientation<T: Exact>(a: [T; 2], b: [T; 2], c: [T; 2]) -> Ordering {
    let mut sum = WideSum::new();
    for (p, q) in [(a, b), (b, c), (c, a)] {
        sum.add([p[0], q[1]]);
        sum.subtract([p[1], q[0]]);
    }
    sum.sign()
}
