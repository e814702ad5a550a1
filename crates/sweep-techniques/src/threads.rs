//! Threads that share one budget. No other module knows whether there are any.

use crate::{Context, Error};

/// A value that the workers of [`Context::run_all`] take turns with.
#[derive(Debug)]
pub struct Shared<T>(
    #[cfg(feature = "std")] std::sync::Mutex<T>,
    #[cfg(not(feature = "std"))] spin::mutex::SpinMutex<T>,
);

#[cfg(feature = "std")]
mod with_std {
    use super::{Context, Error, Shared};
    use std::sync::{Mutex, PoisonError};
    use std::thread::{Builder, scope};

    /// Covers the handles and thread-local records that the standard library allocates to start a thread.
    const HEAP_PER_THREAD: usize = 1024;
    /// Ample for the techniques and a caller's visitor, and small enough not to count against a process limit.
    const STACK_PER_THREAD: usize = 256 * 1024;

    impl<T> Shared<T> {
        /// Wraps `value`.
        pub fn new(value: T) -> Self {
            Self(Mutex::new(value))
        }

        /// Waits for a turn with the value.
        pub fn with<R>(&self, turn: impl FnOnce(&mut T) -> R) -> R {
            turn(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
        }
    }

    impl Context<'_> {
        /// How many workers to use if each needs `bytes_each`: at least one.
        pub fn workers(&self, bytes_each: usize) -> usize {
            self.threads.min(self.budget.available_bytes() / (bytes_each + HEAP_PER_THREAD)).max(1)
        }

        /// The bytes that [`run_all`](Self::run_all) leases to run so many workers.
        pub fn thread_bytes(workers: usize) -> usize {
            workers.saturating_sub(1) * HEAP_PER_THREAD
        }

        pub(super) fn run_on_threads(&self, threads: usize, drain: &(dyn Fn() + Sync)) -> Result<(), Error> {
            if threads <= 1 {
                drain();
                return Ok(());
            }
            let _lease = self.budget.lease_bytes(Self::thread_bytes(threads))?;
            scope(|scope| {
                for _ in 1..threads {
                    // If the system refuses a thread, the others do its share.
                    let _ = Builder::new().stack_size(STACK_PER_THREAD).spawn_scoped(scope, drain);
                }
                drain();
            });
            Ok(())
        }
    }
}

#[cfg(not(feature = "std"))]
mod without_std {
    use super::{Context, Error, Shared};

    impl<T> Shared<T> {
        /// Wraps `value`.
        pub fn new(value: T) -> Self {
            Self(spin::mutex::SpinMutex::new(value))
        }

        /// Takes a turn with the value.
        pub fn with<R>(&self, turn: impl FnOnce(&mut T) -> R) -> R {
            turn(&mut self.0.lock())
        }
    }

    impl Context<'_> {
        /// How many workers to use: one.
        pub fn workers(&self, _bytes_each: usize) -> usize {
            1
        }

        /// The bytes that [`run_all`](Self::run_all) leases: none.
        pub fn thread_bytes(_workers: usize) -> usize {
            0
        }

        pub(super) fn run_on_threads(&self, _threads: usize, drain: &dyn Fn()) -> Result<(), Error> {
            drain();
            Ok(())
        }
    }
}

impl Context<'_> {
    /// Calls `work` once for each of `workers`, side by side if this context has threads.
    ///
    /// # Errors
    /// The first error of any call, after the others have ended.
    pub fn run_all<W: Send>(
        &self,
        workers: impl ExactSizeIterator<Item = W> + Send,
        work: impl Fn(W) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        let threads = self.threads.min(workers.len());
        let (waiting, outcome) = (Shared::new(workers), Shared::new(Ok(())));
        self.run_on_threads(threads, &|| {
            while let Some(worker) = waiting.with(Iterator::next) {
                let result = work(worker);
                outcome.with(|outcome| *outcome = outcome.and(result));
            }
        })?;
        outcome.with(|outcome| *outcome)
    }
}
