//! The fast paths that start only at sizes beyond a brute force, against the paper's algorithms in ample memory.

use fastrand::Rng;
use geom_problems::Algorithm::{self, *};
use geom_problems::{Budget, Kind, Method, Options, Trace, closest_pair, intersections, union_area};
use std::fmt::Debug;

/// Asks in each of `budgets`, on one thread and on three, and says whether `algorithm` always ran.
fn agrees<A: PartialEq + Debug>(budgets: &[usize], algorithm: Algorithm, ask: impl Fn(Options<'_>) -> A) -> bool {
    let expected = ask(Options::new(&Budget::bytes(1 << 30)).method(Method::Paper));
    let mut always_ran = true;
    for (&bytes, threads) in budgets.iter().flat_map(|bytes| [(bytes, 1), (bytes, 3)]) {
        let (budget, trace) = (Budget::bytes(bytes), Trace::new());
        assert_eq!(ask(Options::new(&budget).threads(threads).trace(&trace)), expected, "{bytes} bytes, {trace}");
        always_ran &= trace.ran(algorithm);
    }
    always_ran
}

#[test]
fn the_filter_keeps_the_closest_pair_or_gives_up() {
    type Place = fn(&mut Rng) -> [f64; 2];
    let families: [(Place, bool); 5] = [
        (|random| [random.f64(), random.f64()], true),
        (|random| [0.0, random.f64()], true),
        // A few copies, and then so many that most points are suspects.
        (|random| [random.i32(0..30_000).into(), random.i32(0..30_000).into()], true),
        (|random| [random.i32(0..300).into(), random.i32(0..300).into()], false),
        (|random| [(random.f64() - 0.5) * 1e300, random.f64() * 1e-300], true),
    ];
    for (seed, (place, is_filtered)) in (0..).zip(families) {
        let mut random = Rng::with_seed(seed);
        let points: Vec<_> = (0..280_000).map(|_| place(&mut random)).collect();
        let ran = agrees(&[40 << 10, 1 << 20], Filter, |options| closest_pair(&points, options).unwrap());
        assert_eq!(ran, is_filtered, "family {seed}");
    }
}

/// Long horizontal and vertical bars in a square of `side`.
fn bars(len: usize, side: i32, thickness: i32) -> Vec<[i32; 4]> {
    let mut random = Rng::with_seed(side as u64);
    let mut bar = || {
        let ([from, to, at], thickness) = ([(); 3].map(|()| random.i32(-side..side)), random.i32(0..=thickness));
        if random.bool() { [from, at, to, at + thickness] } else { [at, from, at + thickness, to] }
    };
    (0..len).map(|_| bar()).collect()
}

#[test]
fn a_multi_scan_files_several_cells_a_pass() {
    // Without ties and with many, and thick enough for single bars to cover cells.
    for (side, thickness) in [(1 << 29, 1 << 16), (2000, 1), (1 << 20, 1 << 17)] {
        let bars = bars(12_000, side, thickness);
        assert!(agrees(&[12 << 10, 40 << 10, 400 << 10], MultiScan, |options| union_area(&bars, options).unwrap()));
    }
}

#[test]
fn a_large_sieve_counts_wires() {
    for side in [1 << 29, 3000] {
        let wires = bars(100_000, side, 0);
        let count = |options: Options<'_>| {
            [Kind::Cross, Kind::Touch].map(|kind| intersections(&wires, options).kinds(kind).count().unwrap())
        };
        assert!(agrees(&[400 << 10, 4 << 20], Sieve, count));
    }
}
