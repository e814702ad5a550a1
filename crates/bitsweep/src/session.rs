//! One question put to the library: its budget, its progress, and the account of what it cost.

use crate::failure::Failure;
use crate::progress::{Bar, Forecast};
use crate::report::Report;
use crate::settings::Settings;
use geom_problems::{Budget, Error, Options, Trace};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, Scope};
use std::time::{Duration, Instant};

/// How often progress is looked at: smooth to the eye.
const TICK: Duration = Duration::from_millis(100);

/// A stack counts against `ulimit -d`, and drawing a bar needs little.
const WATCHER_STACK_BYTES: usize = 128 << 10;

/// What an answer cost.
#[derive(Debug)]
pub(crate) struct Stats {
    pub budget_bytes: usize,
    pub peak_bytes: usize,
    pub reads: u64,
    pub seconds: f64,
    pub method: String,
}

impl Stats {
    pub(crate) fn report(self) -> Report {
        let memory = Report::default().member("budget_bytes", self.budget_bytes).member("peak_bytes", self.peak_bytes);
        memory.member("reads", self.reads).member("seconds", self.seconds).member("method", &*self.method)
    }
}

#[derive(Debug)]
pub(crate) struct Session {
    settings: Settings,
    pub budget: Budget,
    trace: Trace,
    started: Instant,
    bar: Bar,
    items: usize,
    /// The bits of the fraction of the work that is done.
    done: AtomicU64,
}

impl Session {
    /// Starts the clock for a question about so many `items`.
    pub(crate) fn new(settings: &Settings, items: usize) -> Self {
        Self {
            settings: *settings,
            budget: Budget::bytes(settings.memory),
            trace: Trace::new(),
            started: Instant::now(),
            bar: Bar::new("sweeping"),
            items,
            done: AtomicU64::new(0f64.to_bits()),
        }
    }

    /// Leaves out the bar if `results_are_printed`, as it would garble them.
    pub(crate) fn quiet_if(self, results_are_printed: bool) -> Self {
        if results_are_printed { Self { bar: Bar::hidden(), ..self } } else { self }
    }

    fn threads(&self) -> usize {
        self.settings.threads.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from)
    }

    /// Has `question` run with the user's options.
    pub(crate) fn with_options<T>(&self, question: impl FnOnce(Options<'_>) -> T) -> T {
        let progress = |fraction| {
            self.advance(fraction);
            ControlFlow::Continue(())
        };
        let options = Options::new(&self.budget).method(self.settings.method).threads(self.threads());
        self.watch(|| question(options.trace(&self.trace).progress(&progress)))
    }

    /// Takes note that `fraction` of the work is done.
    pub(crate) fn advance(&self, fraction: f64) {
        self.done.store(fraction.to_bits(), Relaxed);
    }

    /// Does `work` while an idle thread keeps the user informed, which it can even when the work stalls.
    pub(crate) fn watch<T>(&self, work: impl FnOnce() -> T) -> T {
        thread::scope(|scope| {
            let _until_it_returns = self.spawn_watcher(scope);
            work()
        })
    }

    /// The watcher runs until the sender is dropped.
    fn spawn_watcher<'s>(&'s self, scope: &'s Scope<'s, '_>) -> Sender<()> {
        let (working, ended) = mpsc::channel::<()>();
        let watcher = move || {
            let mut forecast = Forecast::new(self.settings.memory, self.items);
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                let fraction = f64::from_bits(self.done.load(Relaxed));
                self.bar.show(fraction);
                if let Some(warning) = forecast.observe(self.started.elapsed(), fraction) {
                    self.bar.warn(warning);
                }
            }
        };
        // If there is no thread to be had, the work goes on unwatched.
        _ = thread::Builder::new().stack_size(WATCHER_STACK_BYTES).spawn_scoped(scope, watcher);
        working
    }

    /// Stops the clock, and takes the bar away.
    pub(crate) fn finish(self, reads: u64) -> Stats {
        Stats {
            budget_bytes: self.budget.limit_bytes(),
            peak_bytes: self.budget.peak_bytes(),
            reads,
            seconds: self.started.elapsed().as_secs_f64(),
            method: self.trace.to_string(),
        }
    }
}

/// The library's error, with the name of the input or of the flag that is to blame.
pub(crate) fn blame(error: Error, inputs: &[&str]) -> Failure {
    match error {
        Error::InvalidCoordinate { input, .. } => Failure::of(inputs[input], error),
        Error::BudgetTooSmall { .. } => Failure::Refused(format!("{error} (raise --memory)")),
        Error::AllocationFailed { .. } => Failure::Refused(format!("{error} (lower --memory)")),
        _ => Failure::of(inputs.join(" and "), error),
    }
}
