//! How a question is to be answered, and the record of how it was.

use crate::{Backend, Budget, Outcome};
use core::fmt;
use core::ops::ControlFlow;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
use sweep_techniques::streams::{Events, SortedStream, Source};
use sweep_techniques::{Context, Items};

/// How to choose among the algorithms. Only the order of a listing, the pair that `any` gives and the last
/// digits of an area in floats can depend on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The fastest for this input and budget, judged from a sample, with a bounded algorithm to fall back on.
    #[default]
    Auto,
    /// The algorithm of Elmasry and Kammer for this input and budget, which has a time bound.
    Paper,
}

/// A budget and everything optional. Every question takes this, or just a `&Budget`. Questions that run at the same time
/// need a budget each.
///
/// ```
/// use geom_problems::{Budget, Method, Options, Trace};
///
/// let (budget, trace) = (Budget::bytes(4096), Trace::new());
/// let options = Options::new(&budget).method(Method::Paper).threads(2).trace(&trace);
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Options<'a> {
    pub(crate) context: Context<'a>,
    pub(crate) method: Method,
    trace: Option<&'a Trace>,
}

impl<'a> Options<'a> {
    /// [`Method::Auto`] on one thread, with the widest vector instructions.
    pub fn new(budget: &'a Budget) -> Self {
        Self { context: Context::new(budget), method: Method::Auto, trace: None }
    }

    /// Sets how the algorithm is chosen.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Allows up to `threads` threads, which share the budget. Has no effect without the `std` feature.
    pub fn threads(mut self, threads: usize) -> Self {
        self.context.threads = threads.max(1);
        self
    }

    /// Sets the vector instructions.
    pub fn backend(mut self, backend: Backend) -> Self {
        self.context.backend = backend;
        self
    }

    /// Has `progress` told, often and from any thread, the fraction of the work done. If it breaks, the question ends
    /// with [`Error::Cancelled`](crate::Error::Cancelled). The fraction steps back when a method is given up.
    pub fn progress(mut self, progress: &'a (dyn Fn(f64) -> ControlFlow<()> + Sync)) -> Self {
        self.context.progress = Some(progress);
        self
    }

    /// Records in `trace` which algorithms run.
    pub fn trace(self, trace: &'a Trace) -> Self {
        Self { trace: Some(trace), ..self }
    }

    pub(crate) fn budget(&self) -> &'a Budget {
        self.context.budget
    }

    /// The same options for a step that has its own share of the progress.
    pub(crate) fn within(self, context: Context<'a>) -> Self {
        Self { context, ..self }
    }

    /// The options for step `step`, counted from 0, of `steps` equal ones.
    pub(crate) fn step(self, step: usize, steps: usize) -> Self {
        self.within(self.context.step(step, steps))
    }

    pub(crate) fn report(&self, done: usize, total: usize) -> Outcome {
        self.context.report(done, total)
    }

    /// Where sorted order is to come from, given what `auto` would like. It is noted as having run.
    pub(crate) fn source(&self, preferred: Source) -> Source {
        let source = if self.method == Method::Auto { preferred } else { Source::Pile };
        self.note(if source == Source::Pile { Algorithm::Pile } else { Algorithm::Sieve });
        source
    }

    /// The `events` of `input` in order, in at most `bytes`, from the source that the method calls for.
    pub(crate) fn stream<T: Copy, E: Events<T>>(
        &self,
        input: Items<'a, T>,
        events: E,
        bytes: usize,
    ) -> Outcome<SortedStream<'a, T, E>> {
        SortedStream::new(input, events, self.source(Source::fastest::<T, E>(input.len(), bytes)), bytes, self.context)
    }

    pub(crate) fn note(&self, algorithm: Algorithm) {
        if let Some(trace) = self.trace {
            trace.0.fetch_or(1 << algorithm as u32, Relaxed);
        }
    }
}

impl<'a> From<&'a Budget> for Options<'a> {
    fn from(budget: &'a Budget) -> Self {
        Self::new(budget)
    }
}

macro_rules! algorithms {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// An algorithm or technique that can take part in an answer. Which ones do is a diagnostic, and may change.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Algorithm {
            $($(#[$doc])* $variant,)*
        }

        impl Algorithm {
            const NAMED: &[(Self, &str)] = &[$((Self::$variant, $name),)*];
        }
    };
}

algorithms! {
    /// Cache-sized cells from a sample.
    Cells = "cells",
    /// A Bloom filter ruled out the points that have no close neighbour.
    Filter = "filter",
    /// The closest pair from strips and a window (§4).
    ClosestStrips = "closest-strips",
    /// Axis-parallel counting (§5).
    AxisCount = "axis-count",
    /// Axis-parallel listing by batching (§7).
    Batching = "batching",
    /// Balaban's listing of general segments (§3).
    Balaban = "balaban",
    /// Counting, or red-blue listing, of general segments by cuttings (§3).
    Cuttings = "cuttings",
    /// The area of rectangles sorted by their left edge (§8).
    SortedArea = "sorted-area",
    /// The area by multi-scanning (§9).
    MultiScan = "multi-scan",
    /// Stretching (§2): the input went through in pairs of batches.
    Stretching = "stretching",
    /// Sorted order came from a navigation pile.
    Pile = "pile",
    /// Sorted order came from sieving.
    Sieve = "sieve",
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::NAMED[*self as usize].1)
    }
}

/// The set of algorithms that ran. It displays as their names joined by `+`, or as `none`.
#[derive(Debug, Default)]
pub struct Trace(AtomicU32);

impl Trace {
    /// An empty record.
    pub const fn new() -> Self {
        Self(AtomicU32::new(0))
    }

    /// Whether `algorithm` ran.
    pub fn ran(&self, algorithm: Algorithm) -> bool {
        self.0.load(Relaxed) & (1 << algorithm as u32) != 0
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut names = Algorithm::NAMED.iter().filter(|(algorithm, _)| self.ran(*algorithm)).map(|(_, name)| name);
        f.write_str(names.next().unwrap_or(&"none"))?;
        names.try_for_each(|name| write!(f, "+{name}"))
    }
}
