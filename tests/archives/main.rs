//! Files of records as archives: seeking, salvage, following, and changes of type in every coding.
#![cfg(feature = "file")]

mod following;
mod salvage;
mod seeking;
mod versions;

use std::path::Path;

use gamecodec::file::Format;
use gamecodec::{ErrorKind, GameCodec, Result};

fn kind<T>(outcome: Result<T>) -> Option<ErrorKind> {
    outcome.err().map(|error| error.kind())
}

fn codings<T: GameCodec>() -> Vec<Format<T>> {
    vec![
        Format::new(),
        #[cfg(feature = "adaptive")]
        Format::new().adaptive(),
        #[cfg(feature = "columns")]
        Format::new().columns(),
    ]
}

/// Each coding, without an index and with one.
fn formats<T: GameCodec>() -> Vec<Format<T>> {
    codings().into_iter().flat_map(|format| [format.clone(), format.indexed()]).collect()
}

/// A finished file with `per_block` records in each block.
fn file_of<T: GameCodec>(format: &Format<T>, records: &[T], per_block: usize) -> Vec<u8> {
    let mut writer = format.writer(Vec::new()).unwrap();
    for block in records.chunks(per_block) {
        block.iter().try_for_each(|record| writer.write(record)).and_then(|()| writer.flush()).unwrap();
    }
    writer.finish().unwrap()
}

/// Appends one block, and finishes the file.
fn append<T: GameCodec>(format: &Format<T>, path: &Path, records: impl IntoIterator<Item = T>) {
    let mut writer = format.append(path).unwrap();
    records.into_iter().for_each(|record| writer.write(&record).unwrap());
    writer.finish().unwrap();
}

/// Where each block starts, the index and the end mark among them, and then the file's length.
fn block_starts(file: &[u8]) -> Vec<usize> {
    let length_bytes = file[14..].iter().position(|&byte| byte < 0x80).unwrap() + 1;
    let body = file[14..][..length_bytes].iter().rfold(0, |sum, &byte| sum << 7 | usize::from(byte & 0x7F));
    let next = |&start: &usize| {
        Some(start + 16 + u32::from_be_bytes(file.get(start + 4..start + 8)?.try_into().unwrap()) as usize)
    };
    std::iter::successors(Some(14 + length_bytes + 1 + body + 4), next).collect()
}
