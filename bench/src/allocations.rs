//! Counts what a piece of code allocates.
//!
//! A binary opts in by installing the allocator. Outside [`measure`] it only tests a thread-local flag, so
//! the same binary can take timings.
//!
//! ```
//! use gamecodec_bench::allocations::{self, CountingAllocator};
//!
//! #[global_allocator]
//! static ALLOCATOR: CountingAllocator = allocations::COUNTING;
//!
//! let (_bytes, used) = allocations::measure(|| std::hint::black_box(vec![1u8; 100]));
//! assert_eq!((used.count, used.kept_bytes), (1, 100));
//! ```

use std::alloc::System;
use std::hint::black_box;

/// The system allocator, with counters.
pub type CountingAllocator = mockalloc::Mockalloc<System>;

/// The value for a binary's `#[global_allocator]`.
pub const COUNTING: CountingAllocator = mockalloc::Mockalloc(System);

/// What one thread allocated. A reallocation counts as one allocation and one free.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Allocations {
    /// The number of allocations.
    pub count: u64,
    /// Their total size.
    pub bytes: u64,
    /// The bytes still allocated at the end.
    pub kept_bytes: u64,
    /// The most bytes allocated at one time.
    pub peak_bytes: u64,
}

/// Runs `work` and counts its allocations. `work` must not free or grow memory allocated before it started.
///
/// # Panics
///
/// If [`COUNTING`] is not the global allocator, since every count would then be a false zero.
pub fn measure<R>(work: impl FnOnce() -> R) -> (R, Allocations) {
    let probe = mockalloc::record_allocs(|| drop(black_box(Box::new(0u8))));
    assert!(probe.num_allocs() > 0, "install `allocations::COUNTING` as the global allocator");

    let mut result = None;
    let seen = mockalloc::record_allocs(|| result = Some(work()));
    let allocations = Allocations {
        count: seen.num_allocs(),
        bytes: seen.mem_allocated(),
        kept_bytes: seen.mem_allocated().saturating_sub(seen.mem_freed()),
        peak_bytes: seen.peak_mem(),
    };
    (result.expect("the closure ran"), allocations)
}
