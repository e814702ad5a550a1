//! The one place where the type of an input, known at run time, becomes a type that the library is compiled for.
//!
//! Each type costs a copy of the geometry, so there are three: `i32`, `i64` and `f64`. Every `f32` is exactly an `f64`.

use crate::rows::{Coordinate, Matrix, Rows};
use crate::session::{Session, Stats};
use geom_io::Values;
use geom_problems::{Error, Options};
use smallvec::SmallVec;

/// A call of the library, on inputs whose items are `N` coordinates of any one type.
pub(crate) trait Question<const N: usize> {
    type Answer;

    fn answer<T: Coordinate>(self, inputs: &[Rows<'_, T, N>], options: Options<'_>) -> Result<Self::Answer, Error>;
}

/// Answers `question` about `inputs`, of which there is at least one. They are all of one type.
pub(crate) fn ask<const N: usize, Q: Question<N>>(
    question: Q,
    inputs: &[Matrix<'_>],
    session: Session,
) -> Result<(Q::Answer, Stats), Error> {
    match inputs[0].values {
        Values::I32(_) => ask_as::<i32, N, Q>(question, inputs, session),
        Values::I64(_) => ask_as::<i64, N, Q>(question, inputs, session),
        Values::F32(_) | Values::F64(_) => ask_as::<f64, N, Q>(question, inputs, session),
    }
}

/// As [`ask`], in a type that holds the inputs exactly. A question that has code for each dimension uses fewer types.
pub(crate) fn ask_as<T: Coordinate, const N: usize, Q: Question<N>>(
    question: Q,
    inputs: &[Matrix<'_>],
    session: Session,
) -> Result<(Q::Answer, Stats), Error> {
    let views: SmallVec<[_; 2]> = inputs.iter().map(|&input| T::view::<N>(input)).collect();
    let rows: SmallVec<[Rows<'_, T, N>; 2]> = views.iter().map(|view| &**view as _).collect();
    let answer = session.with_options(|options| question.answer(&rows, options))?;
    let reads = views.iter().map(|view| view.reads()).sum();
    Ok((answer, session.finish(reads)))
}
