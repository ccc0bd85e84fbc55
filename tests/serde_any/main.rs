//! The self-describing serde format, and `#[game(serde_any)]`.
#![cfg(feature = "serde")]

mod attributes;
mod common;
mod crates;
mod evolution;
mod field;
mod format;
mod limits;
mod size;

use common::{Message, assert_round_trip, document, message, read_as};

#[global_allocator]
static ALLOCATOR: mockalloc::Mockalloc<std::alloc::System> = mockalloc::Mockalloc(std::alloc::System);
