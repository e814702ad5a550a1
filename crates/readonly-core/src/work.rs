//! A count of the comparisons and like steps that an algorithm makes in its own memory.
//!
//! With [`Counted`](crate::Counted) reads, it lets a test check a time bound without a clock. Unless the `tally`
//! feature is on, it compiles to nothing.

#[cfg(feature = "tally")]
std::thread_local! {
    static STEPS: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
}

/// Records that this thread took `steps` elementary steps.
#[inline(always)]
pub fn tally(steps: usize) {
    #[cfg(feature = "tally")]
    STEPS.set(STEPS.get() + steps as u64);
    #[cfg(not(feature = "tally"))]
    let _ = steps;
}

/// The steps that this thread has recorded.
#[cfg(feature = "tally")]
pub fn steps() -> u64 {
    STEPS.get()
}

/// Sorts in place, without allocating, and records each comparison.
#[inline]
pub fn sort_unstable_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    items.sort_unstable_by(|a, b| {
        tally(1);
        key(a).cmp(&key(b))
    });
}

/// [`slice::partition_point`], recording each comparison.
#[inline]
pub fn partition_point<T>(items: &[T], is_before: impl Fn(&T) -> bool) -> usize {
    items.partition_point(|item| {
        tally(1);
        is_before(item)
    })
}
