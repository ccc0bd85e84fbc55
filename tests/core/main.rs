//! The runtime: the default games, the calls, and bad input.

mod calls;
mod canonical;
mod combinators;
mod edges;
mod format;
mod golden;
mod hostile;
mod laws;
mod memory;
