//! How the time and memory of the fast compressor grow.

use std::alloc::System;

use anyhow::{Result, ensure};
use fastrand::Rng;
use gamecodec_lambda::program::{Compressor, Format, Program};
use mockalloc::Mockalloc;

use crate::{header, timed, verdict};

#[global_allocator]
static ALLOCATOR: Mockalloc<System> = Mockalloc(System);

const LENGTHS: [usize; 3] = [100_000, 1_000_000, 10_000_000];
const MOST_BYTES_PER_SYMBOL: f64 = 100.0;

/// How much dearer a symbol may get over a hundredfold growth, for the sorting and the cache.
const MOST_SLOWDOWN: f64 = 4.0;

/// Words drawn from a vocabulary by Zipf's law.
fn text(rng: &mut Rng, length: usize) -> Vec<u8> {
    let word = |_| (0..rng.usize(2..10)).map(|_| rng.u8(b'a'..=b'z')).chain([b' ']).collect();
    let vocabulary: Vec<Vec<u8>> = (0..20_000).map(word).collect();
    let words = std::iter::repeat_with(|| &vocabulary[20_000_f64.powf(rng.f64()) as usize - 1]);
    words.flatten().copied().take(length).collect()
}

fn noise(rng: &mut Rng, length: usize) -> Vec<u8> {
    (0..length).map(|_| rng.u8(..)).collect()
}

/// The input that makes the most rules.
fn noise_twice(rng: &mut Rng, length: usize) -> Vec<u8> {
    noise(rng, length / 2).repeat(2)
}

pub fn run() -> Result<bool> {
    let columns = "input | bytes | compressed | µs a byte | peak memory a byte | µs a byte back | target";
    header("The fast compressor, from the data to its code", columns);
    let mut is_all_met = true;
    for (name, make) in
        [("text", text as fn(&mut _, _) -> _), ("noise", noise), ("noise, twice", noise_twice)]
    {
        let mut first = None;
        for length in LENGTHS {
            let data = make(&mut Rng::with_seed(1), length);
            let mut outcome = None;
            let allocations = mockalloc::record_allocs(|| outcome = Some(timed(|| compress(&data))));
            let (code, seconds) = outcome.expect("the closure has run");
            let code = code?;
            let (restored, back) = timed(|| anyhow::Ok(gamecodec::from_slice::<Program>(&code)?.to_data()?));
            ensure!(restored? == data, "{name} was not restored");
            let each = |total: f64| total / length as f64;
            let (micros, memory) = (each(seconds * 1e6), each(allocations.peak_mem() as f64));
            let is_met =
                memory <= MOST_BYTES_PER_SYMBOL && micros <= *first.get_or_insert(micros) * MOST_SLOWDOWN;
            print!("| {name} | {length} | {} | {micros:.2} | {memory:.0} ", code.len());
            println!("| {:.2} | {} |", each(back * 1e6), verdict(is_met));
            is_all_met &= is_met;
        }
    }
    Ok(is_all_met)
}

fn compress(data: &[u8]) -> Result<Vec<u8>> {
    Ok(gamecodec::to_vec(&Program::compress(data, Format::Bytes, Compressor::Fast)?)?)
}
