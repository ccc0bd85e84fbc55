//! One message for each record: trained on the even records, and measured on the odd.

use anyhow::{Result, ensure};
use gamecodec::adaptive::Model;
use gamecodec_bench::table::{Table, thousands, time};
use gamecodec_bench::timer::{Timer, job};
use zstd::bulk::{Compressor, Decompressor};
use zstd::zstd_safe::CParameter;

use crate::Record;

const DICTIONARY_BYTES: usize = 64 << 10;
/// Both ends know that a message is zstd's, so its magic number is not counted.
const MAGIC_BYTES: usize = 4;

/// Mean sizes in bytes, and mean times in seconds.
pub struct Trained {
    model_bytes: usize,
    trained: f64,
    postcard: f64,
    pub compactly: Option<f64>,
    zstd: f64,
    /// Our encoder and decoder, then postcard and zstd's.
    times: Vec<f64>,
}

pub fn halves<T: Clone>(records: &[T]) -> (Vec<T>, Vec<T>) {
    let half = |start| records.iter().skip(start).step_by(2).cloned().collect();
    (half(0), half(1))
}

pub fn mean_size<T>(items: &[T], size: impl Fn(&T) -> usize) -> f64 {
    items.iter().map(size).sum::<usize>() as f64 / items.len() as f64
}

fn each<T, R, E>(items: &[T], work: impl FnMut(&T) -> Result<R, E>) -> Result<Vec<R>, E> {
    items.iter().map(work).collect()
}

impl Trained {
    pub fn measure<T: Record>(records: &[T], timer: Timer) -> Result<Self> {
        let (samples, unseen) = halves(records);
        let saved = Model::train(&samples)?.to_bytes();
        let model = Model::<T>::from_bytes(&saved)?;
        let ours = each(&unseen, |record| model.to_vec(record))?;
        ensure!(each(&ours, |message| model.from_slice(message))? == unseen, "a message came back different");

        let dictionary = zstd::dict::from_samples(&each(&samples, postcard::to_allocvec)?, DICTIONARY_BYTES)?;
        let mut compressor = Compressor::with_dictionary(19, &dictionary)?;
        compressor.set_parameter(CParameter::DictIdFlag(false))?;
        compressor.set_parameter(CParameter::ContentSizeFlag(false))?;
        let mut decompressor = Decompressor::with_dictionary(&dictionary)?;
        let postcards = each(&unseen, postcard::to_allocvec)?;
        let mut buffer = vec![0; postcards.iter().map(Vec::len).max().unwrap_or(0)];
        let mut pack = |record: &T| anyhow::Ok(compressor.compress(&postcard::to_allocvec(record)?)?);
        let mut unpack = |message: &Vec<u8>| {
            let length = decompressor.decompress_to_buffer(message, &mut buffer[..])?;
            anyhow::Ok(postcard::from_bytes::<T>(&buffer[..length])?)
        };
        let theirs = each(&unseen, &mut pack)?;
        ensure!(each(&theirs, &mut unpack)? == unseen, "zstd changed a message");

        let times = timer.medians(&mut [
            job(|| each(&unseen, |record| model.to_vec(record))),
            job(|| each(&ours, |message| model.from_slice(message))),
            job(|| each(&unseen, &mut pack)),
            job(|| each(&theirs, &mut unpack)),
        ]);
        Ok(Self {
            model_bytes: saved.len(),
            trained: mean_size(&ours, Vec::len),
            postcard: mean_size(&postcards, Vec::len),
            compactly: None,
            zstd: mean_size(&theirs, |message| message.len() - MAGIC_BYTES),
            times: times.iter().map(|seconds| seconds / unseen.len() as f64).collect(),
        })
    }

    pub fn against_peers(&self) -> f64 {
        self.trained / self.compactly.into_iter().fold(self.postcard.min(self.zstd), f64::min)
    }
}

pub fn table<'a>(rows: impl Iterator<Item = (&'a str, &'a Trained)>) -> Table {
    let sizes = ["message", "model", "trained", "postcard", "compactly", "zstd"];
    let mut table = Table::new(sizes.into_iter().chain(["encode", "decode", "zstd encode", "zstd decode"]));
    for (name, row) in rows {
        let sizes = [Some(row.trained), Some(row.postcard), row.compactly, Some(row.zstd)];
        let sizes = sizes.map(|size| size.map(|size| format!("{size:.1}")).unwrap_or_default());
        let start = [name.to_owned(), thousands(row.model_bytes)];
        table.row(start.into_iter().chain(sizes).chain(row.times.iter().copied().map(time)));
    }
    table
}
