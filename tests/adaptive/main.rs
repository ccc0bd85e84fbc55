//! The modes that learn.
#![cfg(feature = "adaptive")]

mod batch;
mod data;
mod files;
mod games;
mod golden;
mod hostile;
mod kinds;
mod packets;
mod profile;
mod trained;

#[global_allocator]
static ALLOCATOR: mockalloc::Mockalloc<std::alloc::System> = mockalloc::Mockalloc(std::alloc::System);

/// The most bytes that `work` holds at one time. It must free all that it allocates, and nothing else.
fn peak_memory(work: impl FnOnce()) -> u64 {
    mockalloc::record_allocs(work).peak_mem()
}
