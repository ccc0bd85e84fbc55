//! Deltas: their time and memory over those of the full code, and their size and time beside delta-pack.

mod shapes;
mod snapshot;
mod world;

use std::process::ExitCode;

use anyhow::Result;
use gamecodec_bench::allocations::{self, CountingAllocator};
use gamecodec_bench::args::Args;
use gamecodec_bench::table::exit_code;

#[global_allocator]
static ALLOCATOR: CountingAllocator = allocations::COUNTING;

fn main() -> Result<ExitCode> {
    let timer = Args::parse("Measures deltas of game worlds, beside the full code and delta-pack.")?.timer();
    let is_met = [world::report(timer)?, snapshot::report(timer)?];
    shapes::report(timer)?;
    Ok(exit_code(is_met == [true; 2]))
}
