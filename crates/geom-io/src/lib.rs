#![doc = include_str!("../README.md")]

mod decoder;
mod error;
mod formats;
mod geometry;
mod gzip;
mod names;
mod number;
mod outline;
mod reader;
mod request;
mod scratch;
mod source;
mod spool;
mod table;
mod text;
mod widen;

pub use error::{Error, Position, Setting};
pub use formats::Format;
pub use reader::Reader;
pub use request::{DecimalMark, Items};
pub use table::{Table, Values};
