//! The runtime: the default games, the calls, and bad input.

mod calls;
mod canonical;
mod combinators;
mod common;
mod edges;
mod format;
mod golden;
mod hostile;
mod laws;
mod layers;
mod limits;
mod memory;
mod new_player;
mod reuse;
mod short_records;
mod stack;

use common::claimed_length;

#[global_allocator]
static ALLOCATOR: mockalloc::Mockalloc<std::alloc::System> = mockalloc::Mockalloc(std::alloc::System);
