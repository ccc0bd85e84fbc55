//! λ-terms for [`gamecodec`].
//!
//! [`calculus`] has games for untyped, simply typed and polymorphic terms, in which any bits are a program.
//!
//! [`program`] compresses data to a term that denotes it, and answers queries on the term.

pub mod calculus;
pub mod program;
