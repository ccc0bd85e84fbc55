//! The workloads and instruments that the benchmark binaries share. `docs/benchmarks.md` gives the method.

pub mod allocations;
pub mod args;
pub mod entry;
#[allow(missing_docs, reason = "a record's field is documented where its name is not enough")]
pub mod generated;
#[allow(missing_docs, reason = "a record's field is documented where its name is not enough")]
pub mod real;
pub mod results;
pub mod table;
pub mod timer;
