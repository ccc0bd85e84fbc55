//! All of a workload's records as one `Vec`.

use anyhow::{Result, ensure};
use gamecodec::adaptive;
use gamecodec_bench::table::{Table, thousands, time};
use gamecodec_bench::timer::{Timer, job};

use crate::Record;

/// Sizes in bytes and times in seconds.
pub struct Batch {
    plain: usize,
    adaptive: usize,
    /// The best of bitcode and postcard under xz -9 and zstd -19.
    compressed: usize,
    pub compactly: Option<usize>,
    pub encode: f64,
    pub decode: f64,
    pub xz_encode: f64,
    xz_decode: f64,
}

fn xz(bytes: &[u8]) -> std::io::Result<Vec<u8>> {
    liblzma::encode_all(bytes, 9)
}

impl Batch {
    pub fn measure<T: Record>(
        records: &Vec<T>,
        bitcode: fn(&Vec<T>) -> Vec<u8>,
        timer: Timer,
    ) -> Result<Self> {
        let bytes = adaptive::to_vec(records)?;
        ensure!(adaptive::from_slice::<Vec<T>>(&bytes)? == *records, "the records came back different");
        let mut compressed = usize::MAX;
        for peer in [bitcode(records), postcard::to_allocvec(records)?] {
            compressed = compressed.min(xz(&peer)?.len()).min(zstd::bulk::compress(&peer, 19)?.len());
        }
        let packed = xz(&bitcode(records))?;
        let times = timer.medians(&mut [
            job(|| adaptive::to_vec(records)),
            job(|| adaptive::from_slice::<Vec<T>>(&bytes)),
            job(|| xz(&bitcode(records))),
            job(|| liblzma::decode_all(packed.as_slice())),
        ]);
        let (plain, adaptive) = (gamecodec::to_vec(records)?.len(), bytes.len());
        let [encode, decode, xz_encode, xz_decode] = times[..] else { unreachable!("there are four jobs") };
        Ok(Self { plain, adaptive, compressed, compactly: None, encode, decode, xz_encode, xz_decode })
    }

    pub fn against_compressors(&self) -> f64 {
        self.adaptive as f64 / self.compressed as f64
    }

    pub fn against_compactly(&self) -> f64 {
        self.compactly.map_or(f64::NAN, |compactly| self.adaptive as f64 / compactly as f64)
    }
}

pub fn table<'a>(rows: impl Iterator<Item = (&'a str, &'a Batch)>) -> Table {
    let sizes = ["batch", "plain", "adaptive", "best of xz, zstd", "compactly"];
    let mut table = Table::new(sizes.into_iter().chain(["encode", "decode", "bitcode + xz", "unxz alone"]));
    for (name, batch) in rows {
        let sizes = [Some(batch.plain), Some(batch.adaptive), Some(batch.compressed), batch.compactly];
        let sizes = sizes.map(|size| size.map(thousands).unwrap_or_default());
        let times = [batch.encode, batch.decode, batch.xz_encode, batch.xz_decode].map(time);
        table.row([name.to_owned()].into_iter().chain(sizes).chain(times));
    }
    table
}
