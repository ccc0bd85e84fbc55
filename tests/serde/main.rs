//! The serde format, `#[game(serde)]` and `#[serde(with = …)]`.
#![cfg(feature = "serde")]

mod common;
mod embedding;
mod format;
mod hazards;
mod limits;
mod players;

use common::{Message, assert_round_trip};

#[global_allocator]
static ALLOCATOR: mockalloc::Mockalloc<std::alloc::System> = mockalloc::Mockalloc(std::alloc::System);
