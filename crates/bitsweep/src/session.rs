//! One question put to the library: its budget, its progress, and the account of what it cost.

use crate::arguments::Settings;
use crate::failure::Failure;
use crate::progress::{Bar, Forecast};
use crate::report::Report;
use geom_problems::{Budget, Error, Options, Trace};
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::thread;
use std::time::Instant;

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
        memory.member("reads", self.reads).member("seconds", self.seconds).member("method", self.method)
    }
}

#[derive(Debug)]
pub(crate) struct Session {
    settings: Settings,
    pub budget: Budget,
    trace: Trace,
    started: Instant,
    bar: Bar,
    forecast: Mutex<Forecast>,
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
            forecast: Mutex::new(Forecast::new(settings.memory, items)),
        }
    }

    /// Leaves out the bar if `results_are_printed`, as it would garble them.
    pub(crate) fn quiet_if(self, results_are_printed: bool) -> Self {
        if results_are_printed { Self { bar: Bar::hidden(), ..self } } else { self }
    }

    pub(crate) fn threads(&self) -> usize {
        self.settings.threads.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from)
    }

    /// Has `question` run with the user's options.
    pub(crate) fn ask<T>(&self, question: impl FnOnce(Options<'_>) -> T) -> T {
        let progress = |fraction| {
            self.advance(fraction);
            ControlFlow::Continue(())
        };
        let options = Options::new(&self.budget).method(self.settings.method).threads(self.threads());
        question(options.trace(&self.trace).progress(&progress))
    }

    /// Takes note that `fraction` of the work is done.
    pub(crate) fn advance(&self, fraction: f64) {
        // If another thread is at it, this report is not missed.
        let Ok(mut forecast) = self.forecast.try_lock() else { return };
        self.bar.show(fraction);
        if let Some(warning) = forecast.observe(self.started.elapsed(), fraction) {
            self.bar.warn(warning);
        }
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
