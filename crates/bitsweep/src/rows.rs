//! The numbers of a table as the library's input: in place, or widened and padded as they are read.

use crate::report::Json;
use crate::value::{Value, with_numbers};
use geom_io::{Table, Values};
use geom_problems::{Counted, Input, Visit};
use std::ops::{ControlFlow, Range};

/// The rows that are widened at a time: enough to hide the cost of a visit, and few enough to stay in the first cache.
const CHUNK_ROWS: usize = 128;

/// Every input goes to the library as this type, so that it is compiled once for each type of row.
pub(crate) type Rows<'t, T, const N: usize> = &'t (dyn Input<Item = [T; N]> + Sync + 't);

/// Numbers, `width` to a row.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Matrix<'t> {
    pub values: Values<'t>,
    pub width: usize,
}

impl<'t> Matrix<'t> {
    pub(crate) fn of(table: &'t Table) -> Self {
        Self { values: table.values(), width: table.width() }
    }

    pub(crate) fn len(&self) -> usize {
        with_numbers!(numbers = self.values => numbers.len() / self.width)
    }

    /// Whether each number is a double too. For `i64` it takes a scan.
    pub(crate) fn is_exact_in_f64(&self) -> bool {
        let Values::I64(numbers) = self.values else { return true };
        numbers.iter().all(|number| number.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS)
    }
}

/// An input that counts its reads.
pub(crate) trait View: Input + Sync {
    fn reads(&self) -> u64;
}

impl<I: Input + Sync> View for Counted<I> {
    fn reads(&self) -> u64 {
        Counted::reads(self)
    }
}

type BoxedView<'t, T, const N: usize> = Box<dyn View<Item = [T; N]> + 't>;

/// A type that the geometry is compiled for.
pub(crate) trait Coordinate: geom_problems::Coordinate<Area: Json> + Into<Value> {
    /// The rows of `matrix`, padded with zeros to `N` coordinates. This type holds its numbers exactly.
    fn view<const N: usize>(matrix: Matrix<'_>) -> BoxedView<'_, Self, N>;
}

/// As `From`, for numbers that are known to fit.
trait Holds<S> {
    fn exactly(number: S) -> Self;
}

macro_rules! coordinate {
    ($type:ty, in place $own:ident $(, widened $narrow:ident from $narrow_type:ty)*) => {
        impl Holds<$type> for $type {
            #[inline(always)]
            fn exactly(number: Self) -> Self {
                number
            }
        }

        $(impl Holds<$narrow_type> for $type {
            #[inline(always)]
            fn exactly(number: $narrow_type) -> Self {
                number as Self
            }
        })*

        impl Coordinate for $type {
            fn view<const N: usize>(Matrix { values, width }: Matrix<'_>) -> BoxedView<'_, Self, N> {
                match values {
                    Values::$own(numbers) if width == N => Box::new(Counted::new(numbers.as_chunks::<N>().0)),
                    Values::$own(numbers) => Box::new(Counted::new(Widened::new(numbers, width))),
                    $(Values::$narrow(numbers) => Box::new(Counted::new(Widened::new(numbers, width))),)*
                    #[allow(unreachable_patterns, reason = "f64 takes every type")]
                    _ => unreachable!("the inputs of a question are brought to one type when they are opened"),
                }
            }
        }
    };
}

coordinate!(i32, in place I32);
coordinate!(i64, in place I64);
coordinate!(f64, in place F64, widened F32 from f32, widened I32 from i32, widened I64 from i64);

/// Rows of `width` numbers of type `S`, seen as `N` of type `T`.
///
/// The zeros come last: the first axes are divided first, and dividing a constant one is all waste.
struct Widened<'t, S, T, const N: usize> {
    numbers: &'t [S],
    width: usize,
    zeros: [T; N],
}

impl<'t, S: Copy, T: Copy + Default + Holds<S>, const N: usize> Widened<'t, S, T, N> {
    fn new(numbers: &'t [S], width: usize) -> Self {
        Self { numbers, width, zeros: [T::default(); N] }
    }

    /// Overwrites the first `width` coordinates of `rows` with the rows from `start` on.
    fn fill(&self, start: usize, rows: &mut [[T; N]]) {
        let narrow = &self.numbers[start * self.width..];
        if self.width == N {
            widen(narrow, rows.as_flattened_mut());
        } else {
            narrow.chunks_exact(self.width).zip(rows).for_each(|(narrow, row)| widen(narrow, row));
        }
    }
}

#[inline(always)]
fn widen<S: Copy, T: Holds<S>>(narrow: &[S], wide: &mut [T]) {
    wide.iter_mut().zip(narrow).for_each(|(wide, &narrow)| *wide = T::exactly(narrow));
}

impl<S: Copy + Default, T: Copy + Default + Holds<S>, const N: usize> Input for Widened<'_, S, T, N> {
    type Item = [T; N];

    fn len(&self) -> usize {
        self.numbers.len() / self.width
    }

    #[inline]
    fn item(&self, index: usize) -> [T; N] {
        let mut row = self.zeros;
        widen(&self.numbers[index * self.width..][..self.width], &mut row);
        row
    }

    fn scan(&self, range: Range<usize>, visit: Visit<'_, [T; N]>) -> ControlFlow<()> {
        let mut buffer = [self.zeros; CHUNK_ROWS];
        for start in range.clone().step_by(CHUNK_ROWS) {
            let chunk = &mut buffer[..CHUNK_ROWS.min(range.end - start)];
            self.fill(start, chunk);
            visit(start, chunk)?;
        }
        ControlFlow::Continue(())
    }

    fn gather(&self, indices: &[usize], rows: &mut [[T; N]]) {
        if self.width < N {
            return rows.iter_mut().zip(indices).for_each(|(row, &index)| *row = self.item(index));
        }
        // A slice gathers with prefetching, so it does the scattered reads.
        let narrow_rows = self.numbers.as_chunks::<N>().0;
        let mut buffer = [[S::default(); N]; CHUNK_ROWS];
        for (indices, rows) in indices.chunks(CHUNK_ROWS).zip(rows.chunks_mut(CHUNK_ROWS)) {
            let gathered = &mut buffer[..indices.len()];
            narrow_rows.gather(indices, gathered);
            widen(gathered.as_flattened(), rows.as_flattened_mut());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Checks each way of reading against `expected`.
    fn check<const N: usize>(matrix: Matrix<'_>, expected: &[[f64; N]]) {
        let view = f64::view::<N>(matrix);
        let items: Vec<_> = (0..view.len()).map(|index| view.item(index)).collect();
        assert_eq!(items, expected);

        let mut scanned = vec![expected[0]];
        _ = view.scan(1..view.len(), &mut |start, chunk| {
            assert_eq!(start, scanned.len());
            scanned.extend(chunk);
            ControlFlow::Continue(())
        });
        assert_eq!(scanned, expected);

        let backwards: Vec<_> = (0..view.len()).rev().collect();
        let mut gathered = vec![[f64::NAN; N]; view.len()];
        view.gather(&backwards, &mut gathered);
        gathered.reverse();
        assert_eq!(gathered, expected);
    }

    #[test]
    fn integers_are_doubles_up_to_two_to_the_53() {
        let is_exact = |number| Matrix { values: Values::I64(&[0, number]), width: 1 }.is_exact_in_f64();
        assert_eq!([1 << 53, -(1 << 53), (1 << 53) + 1, i64::MIN].map(is_exact), [true, true, false, false]);
        check(Matrix { values: Values::I64(&[-3, 1 << 53]), width: 1 }, &[[-3.0, 0.0], [2_f64.powi(53), 0.0]]);
    }

    #[test]
    fn widens_and_pads_exactly() {
        let narrow: Vec<_> = (0..5 * CHUNK_ROWS + 2).map(|number| number as f32 * 0.1).collect();
        let wide: Vec<_> = narrow.iter().copied().map(f64::from).collect();
        check(Matrix { values: Values::F32(&narrow), width: 2 }, wide.as_chunks::<2>().0);

        let padded: Vec<_> = wide.iter().map(|&x| [x, 0.0]).collect();
        check(Matrix { values: Values::F32(&narrow), width: 1 }, &padded);
        check(Matrix { values: Values::F64(&wide), width: 1 }, &padded);
    }
}
