//! The `bitsweep` command: exact planar geometry on files, inside a hard memory budget.

use std::process::ExitCode;

fn main() -> ExitCode {
    bitsweep::run(&Vec::from_iter(std::env::args_os())).into()
}
