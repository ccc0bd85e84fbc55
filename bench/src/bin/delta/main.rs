//! Deltas: their time and memory over those of the full code, and their size and time beside delta-pack.

mod shapes;
mod snapshot;
mod world;

use anyhow::{Result, ensure};
use gamecodec_bench::allocations::{self, CountingAllocator};
use gamecodec_bench::args::Args;

#[global_allocator]
static ALLOCATOR: CountingAllocator = allocations::COUNTING;

fn main() -> Result<()> {
    let timer = Args::parse("Measures deltas of game worlds, beside the full code and delta-pack.")?.timer();
    let is_met = [world::report(timer)?, snapshot::report(timer)?];
    shapes::report(timer)?;
    ensure!(is_met == [true; 2], "a target is missed");
    Ok(())
}
