//! The count itself. Unless the `tally` feature is on, it compiles to nothing.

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
