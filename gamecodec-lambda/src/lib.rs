//! λ-terms for [`gamecodec`].
//!
//! [`calculus`] has games for untyped, simply typed and polymorphic terms, in which any bits are a program.
//!
//! [`program`] compresses data to a term that denotes it, and answers queries on the term.

pub mod calculus;
pub mod program;

/// Runs one level of a recursion with stack to spare, taken from the heap if need be.
#[inline]
fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 4 << 20, level)
}
