//! The runtime: the default games, the calls, and bad input.

mod calls;
mod canonical;
mod combinators;
mod edges;
mod format;
mod hostile;
mod laws;
mod memory;
