//! Values from entropy, and back.
#![cfg(feature = "generate")]

mod entropy;
#[cfg(feature = "proptest")]
mod shrinking;
mod types;
