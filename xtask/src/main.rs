//! Checks that span crates.

fn main() {}
