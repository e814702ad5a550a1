#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

mod layout;
mod order;
mod pile;
mod search;

pub use order::{ByKey, ByOptionalKey, Entry, Order, by_key, by_optional_key};
pub use pile::Pile;
#[cfg(feature = "alloc")]
pub use readonly_core::{Budget, Buffer, Error};
pub use readonly_core::{Input, Visit, from_fn};
