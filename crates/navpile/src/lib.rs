#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

mod integer_key;
mod layout;
mod mark;
mod order;
mod packing;
mod pile;
mod scans;
mod search;
mod selection;
mod sorted;
mod tournament;

pub use integer_key::IntegerKey;
pub use order::{ByKey, ByOptionalKey, Entry, Order, by_key, by_optional_key};
pub use pile::Pile;
#[cfg(feature = "alloc")]
pub use readonly_core::{Budget, Buffer, Error};
pub use readonly_core::{Input, Visit, from_fn};
pub use sorted::Sorted;
#[doc(hidden)]
pub use {
    mark::Mark,
    selection::{Selection, Window},
};
