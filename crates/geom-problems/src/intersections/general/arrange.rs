//! Searching and reordering in place.

use core::cmp::Ordering;
use readonly_core::work::{partition_point, tally};

/// Moves the items that pass `test` to the front, without a branch, and returns how many they are.
#[inline(always)]
pub(super) fn partition<I>(items: &mut [I], mut test: impl FnMut(&I) -> bool) -> usize {
    tally(items.len());
    let mut passed = 0;
    for at in 0..items.len() {
        let passes = test(&items[at]);
        items.swap(at, passed);
        passed += usize::from(passes);
    }
    passed
}

/// Sorts the items into those that are `Less`, `Equal` and `Greater`, without a branch.
#[inline(always)]
pub(super) fn partition_three<I>(items: &mut [I], mut class: impl FnMut(&I) -> Ordering) -> [&mut [I]; 3] {
    let (mut less, mut not_greater) = (0, 0);
    for at in 0..items.len() {
        let class = class(&items[at]);
        items.swap(at, not_greater);
        items.swap(not_greater, if class.is_lt() { less } else { not_greater });
        less += usize::from(class.is_lt());
        not_greater += usize::from(class.is_le());
    }
    let (rest, greater) = items.split_at_mut(not_greater);
    let (less, equal) = rest.split_at_mut(less);
    [less, equal, greater]
}

/// [`partition_point`] in time logarithmic in the distance from `hint` to the answer.
#[inline(always)]
pub(super) fn gallop<I>(items: &[I], hint: usize, is_before: impl Fn(&I) -> bool) -> usize {
    let (mut low, mut high, mut stride) = (hint, hint, 1);
    while high < items.len() && is_before(&items[high]) {
        (low, high, stride) = (high + 1, (high + stride).min(items.len()), stride * 2);
    }
    if low == hint {
        while low > 0 && !is_before(&items[low - 1]) {
            (low, high, stride) = (low.saturating_sub(stride), low - 1, stride * 2);
        }
    }
    low + partition_point(&items[low..high], is_before)
}
