//! The adjustable navigation pile.
#![no_std]
