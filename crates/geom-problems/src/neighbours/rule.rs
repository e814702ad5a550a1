//! How near pairs change a value for each point, such as its number of neighbours or its cluster.
//!
//! The values are words in the caller's slice, the *output*. A subproblem works on words of its own, which stay in the
//! cache and need no lock, and merges them into the output when it is done. Both hold the same kind of value, with
//! places where the output has indices. The outcome never depends on the order of the pairs.

use super::findings::Place;
use sweep_techniques::pairs::Indices;

pub(super) trait Rule: Sync {
    /// Whether [`start`](Self::start) needs the points' words of the output.
    fn reads_output(&self) -> bool {
        true
    }

    /// Makes the words that a subproblem starts with, in place of those that were read.
    fn start(&self, _words: &mut [usize]) {}

    /// Takes some near pairs.
    fn apply(&self, words: &mut [usize], pairs: &[[Place; 2]]);

    /// Takes each of `one` with each of `other` or, without that, every two of `one`, in time linear in the points.
    fn apply_to_all(&self, words: &mut [usize], one: Indices<'_>, other: Option<Indices<'_>>);

    /// True only if no pair of one of `one` and one of `other` can change the outcome.
    fn is_settled(&self, words: &mut [usize], one: &[Place], other: &[Place]) -> bool;

    /// Merges the `words` of the points at `indices` into the `output`.
    fn merge(&self, words: &mut [usize], indices: &[usize], output: &mut [usize]);
}
