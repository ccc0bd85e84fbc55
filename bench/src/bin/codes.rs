//! Times gamma, delta and omega beside dsi-bitstream. `docs/benchmarks.md` gives the method.

use std::hint::black_box;

use anyhow::{Result, ensure};
use dsi_bitstream::prelude::{
    BE, BitWrite, BufBitReader, BufBitWriter, DeltaRead, DeltaWrite, GammaRead, GammaWrite, MemWordReader,
    MemWordWriterSlice, MemWordWriterVec, OmegaRead, OmegaWrite,
};
use gamecodec::games::{Delta, Gamma, Omega, len, list};
use gamecodec::{Codec, Game};
use gamecodec_bench::args::Args;
use gamecodec_bench::generated::seeded;
use gamecodec_bench::table::{Table, ratio, time, verdict};
use gamecodec_bench::timer::{Timer, geometric_mean, job};
use rand::RngExt;

/// Too many for a branch predictor to learn.
const COUNT: usize = 200_000;
const TARGET: f64 = 1.1;

/// Each turns a uniform number of `0..1` into a natural.
type Distribution = fn(f64) -> f64;

const WORKLOADS: [(&str, Distribution); 4] = [
    ("heavy tail", |uniform| 1.0 / (1.0 - uniform) - 1.0),
    ("gaps of mean 20", |uniform| -20.5 * (1.0 - uniform).ln()),
    ("any magnitude to 10^9", |uniform| 1e9_f64.powf(uniform) - 1.0),
    ("uniform to 10^6", |uniform| 1e6 * uniform),
];

/// A game, and the calls with which the peer writes and reads the same code.
trait Rivalled: Game<u64> + Default {
    fn write(
        writer: &mut (impl GammaWrite<BE> + DeltaWrite<BE> + OmegaWrite<BE>),
        number: u64,
    ) -> Option<usize>;
    fn read(reader: &mut (impl GammaRead<BE> + DeltaRead<BE> + OmegaRead<BE>)) -> Option<u64>;
}

macro_rules! rivalled {
    ($($game:ty: $write:ident, $read:ident;)*) => {$(
        impl Rivalled for $game {
            #[inline(always)]
            fn write(writer: &mut (impl GammaWrite<BE> + DeltaWrite<BE> + OmegaWrite<BE>), number: u64) -> Option<usize> {
                writer.$write(number).ok()
            }

            #[inline(always)]
            fn read(reader: &mut (impl GammaRead<BE> + DeltaRead<BE> + OmegaRead<BE>)) -> Option<u64> {
                reader.$read().ok()
            }
        }
    )*};
}

rivalled! {
    Gamma: write_gamma, read_gamma;
    Delta: write_delta, read_delta;
    Omega: write_omega, read_omega;
}

fn peer_write<G: Rivalled>(
    mut writer: impl GammaWrite<BE> + DeltaWrite<BE> + OmegaWrite<BE>,
    numbers: &[u64],
) -> Option<usize> {
    for &number in numbers {
        G::write(&mut writer, number)?;
    }
    BitWrite::flush(&mut writer).ok()
}

fn peer_read<G: Rivalled>(
    mut reader: impl GammaRead<BE> + DeltaRead<BE> + OmegaRead<BE>,
) -> Option<Vec<u64>> {
    let mut numbers = Vec::with_capacity(COUNT);
    for _ in 0..black_box(COUNT) {
        numbers.push(G::read(&mut reader)?);
    }
    Some(numbers)
}

/// Our seconds and the peer's best, to write and then to read.
fn measure<G: Rivalled>(numbers: &Vec<u64>, timer: Timer) -> Result<[(f64, f64); 2]> {
    let codec = Codec::of(list(G::default()).with_len(len(black_box(COUNT)..=black_box(COUNT))));
    let bytes = codec.to_vec(numbers)?;
    let mut words: Vec<u64> = Vec::new();
    ensure!(
        peer_write::<G>(BufBitWriter::<BE, _>::new(MemWordWriterVec::new(&mut words)), numbers).is_some()
    );
    // The peer's omega reader looks past the last codeword.
    words.push(0);
    let peer_bytes: Vec<u8> = words.iter().flat_map(|word| word.to_ne_bytes()).collect();
    let halves: Vec<u32> = peer_bytes.as_chunks().0.iter().map(|&half| u32::from_ne_bytes(half)).collect();
    let read_halves = || peer_read::<G>(BufBitReader::<BE, _>::new(MemWordReader::new(&halves[..])));
    let read_unchecked = || peer_read::<G>(BufBitReader::<BE, _>::new(MemWordReader::new_inf(&halves[..])));
    let read_words = || peer_read::<G>(BufBitReader::<BE, _>::new(MemWordReader::new_inf(&words[..])));
    ensure!(peer_bytes.starts_with(&bytes), "the two codes differ");
    for decoded in [codec.from_slice(&bytes).ok(), read_halves(), read_unchecked(), read_words()] {
        ensure!(decoded.as_ref() == Some(numbers), "the numbers came back changed");
    }

    let (mut ours, mut peer_vec, mut peer_slice) = (bytes.clone(), words.clone(), words.clone());
    let seconds = timer.medians(&mut [
        job(|| {
            ours.clear();
            codec.to_extend(numbers, &mut ours)
        }),
        job(|| peer_write::<G>(BufBitWriter::<BE, _>::new(MemWordWriterVec::new(&mut peer_vec)), numbers)),
        job(|| {
            peer_write::<G>(BufBitWriter::<BE, _>::new(MemWordWriterSlice::new(&mut peer_slice[..])), numbers)
        }),
        job(|| codec.from_slice::<Vec<u64>>(&bytes)),
        job(read_halves),
        job(read_unchecked),
        job(read_words),
    ]);
    let against_best = |seconds: &[f64]| (seconds[0], seconds[1..].iter().copied().fold(f64::MAX, f64::min));
    Ok([against_best(&seconds[..3]), against_best(&seconds[3..])])
}

fn main() -> Result<()> {
    let timer = Args::parse("Times gamma, delta and omega beside dsi-bitstream.")?.timer();
    let header = ["code", "numbers", "write", "peer's", "write ratio", "read", "peer's", "read ratio"];
    let (mut table, mut ratios) = (Table::new(header).label_columns(2), Vec::new());
    type Measure = fn(&Vec<u64>, Timer) -> Result<[(f64, f64); 2]>;
    let codes: [(&str, Measure); 3] =
        [("gamma", measure::<Gamma>), ("delta", measure::<Delta>), ("omega", measure::<Omega>)];
    for (code, measure) in codes {
        for (workload, distribution) in WORKLOADS {
            let mut rng = seeded(3);
            let numbers = (0..COUNT).map(|_| distribution(rng.random()) as u64).collect();
            let mut row = vec![code.to_owned(), workload.to_owned()];
            for (ours, peer) in measure(&numbers, timer)? {
                row.extend([time(ours / COUNT as f64), time(peer / COUNT as f64), ratio(ours / peer)]);
                ratios.push(ours / peer);
            }
            table.row(row);
        }
    }
    let worst = ratios.iter().copied().fold(0.0, f64::max);
    println!("Time for each number\n\n{table}");
    println!("Geometric mean of the ratios: {}", ratio(geometric_mean(ratios).unwrap_or(f64::NAN)));
    println!("Worst ratio: {}, against a target of {TARGET}: {}", ratio(worst), verdict(worst <= TARGET));
    Ok(())
}
