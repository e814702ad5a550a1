#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod ask;
mod error;
mod job;
mod matrix;
mod number;
mod questions;
mod rows;
mod shapes;
pub mod size;
mod tiles;

pub use ask::{Question, ask};
pub use error::Error;
pub use job::{Job, Notice, Observer, Phase, Settings, Step};
pub use matrix::Matrix;
pub use number::Number;
pub use questions::*;
pub use rows::{Coordinate, Rows};
pub use shapes::Shapes;

type Result<T = (), E = Error> = std::result::Result<T, E>;
