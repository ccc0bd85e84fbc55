//! What the tests of this folder share, here and in `tests/hostile`.

#[global_allocator]
static ALLOCATOR: mockalloc::Mockalloc<std::alloc::System> = mockalloc::Mockalloc(std::alloc::System);

/// The most bytes that `work` holds at one time. It must free all that it allocates, and nothing else.
pub fn peak_memory(work: impl FnOnce()) -> u64 {
    mockalloc::record_allocs(work).peak_mem()
}
