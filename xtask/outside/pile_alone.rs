//! A library with no `std` and no allocator, which depends on `navpile` alone.
#![cfg_attr(not(test), no_std)]

use navpile::{Pile, by_key};

pub fn median(readings: &[u16]) -> Option<u16> {
    let mut pile = Pile::in_buffer(readings, by_key(|&reading: &u16| reading), [0; 4]);
    pile.nth(readings.len() / 2).map(|entry| entry.item)
}

#[cfg(not(test))]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {}
}

#[test]
fn finds_the_median() {
    assert_eq!(median(&[31, 7, 19, 42, 23]), Some(23));
}
