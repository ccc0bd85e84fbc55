//! Values from entropy, and back.
#![cfg(feature = "generate")]

mod entropy;
mod lambda;
mod large_sets;
#[cfg(feature = "proptest")]
mod shrinking;
mod types;
