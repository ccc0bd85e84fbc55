//! λ-terms for [`gamecodec`].
//!
//! [`program`] compresses data to a term that denotes it, and answers queries on the term.

pub mod program;
