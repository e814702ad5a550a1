//! Bounded algorithms.

use super::Kinds;
use super::group::{Pairs, Report};
use crate::{Coordinate, Options, Outcome};

/// Counts the `pairs` that meet in one of `kinds`.
pub(crate) fn count<T: Coordinate>(pairs: &Pairs<'_, T>, kinds: Kinds, options: Options<'_>) -> Outcome<u128> {
    let mut count = 0;
    list(pairs, kinds, options, &mut |_| {
        count += 1;
        Ok(())
    })?;
    Ok(count)
}

/// Reports, once each, the `pairs` that meet in one of `kinds`, by testing them all.
pub(crate) fn list<T: Coordinate>(
    pairs: &Pairs<'_, T>,
    kinds: Kinds,
    _: Options<'_>,
    report: Report<'_, T>,
) -> Outcome {
    let (red, blue, within) = match pairs {
        Pairs::Within(group) => (group, group, true),
        Pairs::Between(red, blue) => (red, blue, false),
    };
    let mut outcome = Ok(());
    red.for_each(|i, s| {
        blue.for_each(|j, t| {
            if let Some(kind) =
                super::segment::classify(s, t).filter(|&kind| kinds.contains(kind) && (i < j || !within))
            {
                outcome = outcome.and_then(|()| report(super::Hit::new((i, *s), (j, *t), kind)));
            }
        });
    });
    outcome
}
