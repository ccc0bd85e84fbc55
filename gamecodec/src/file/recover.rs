//! Telling a torn end from damage, and keeping what is cut off.

use alloc::{boxed::Box, collections::BinaryHeap, format, string::String, vec::Vec};
use core::cmp::Reverse;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use crc32fast::Hasher;

use super::atomic::{create_beside, follow_links, sync_folder};
use super::block::{self, HEAD, MOST_RECORDS};
use super::{disk, read_more};
use crate::error::Result;

/// Whether what is unsound from `start` on can be what a crash left. A power cut can leave the last blocks at
/// their full length, with zeros or stale bytes in them, and zeros after an end mark.
pub(super) fn is_torn(file: &File, start: u64) -> Result<bool> {
    let head_at = |offset: u64| -> Result<_> {
        let mut head = Vec::new();
        read_more(&mut read_from(file, offset)?, HEAD as u64, &mut head)?;
        Ok(block::parse_head(offset, &head))
    };
    // An index has no records, so it does not matter what state it is in.
    let mark = match head_at(start)? {
        Some((0, length @ 1..)) => start + block::size(length),
        _ => start,
    };
    if head_at(mark)? == Some((0, 0)) {
        return Ok(is_zeros(read_from(file, mark + block::size(0))?)?);
    }
    let end = disk::call("stat", || file.metadata())?.len();
    Ok(!has_later_block(read_from(file, start)?, start, end)?)
}

/// Whether the file holds no more than the start of `header`, and then zeros.
pub(super) fn is_torn_header(file: &File, header: &[u8]) -> Result<bool> {
    let (mut input, mut start) = (read_from(file, 0)?, Vec::new());
    read_more(&mut input, header.len() as u64, &mut start)?;
    let written = start.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    Ok(header.starts_with(&start[..written]) && is_zeros(input)?)
}

/// Copies the bytes from `start` on, if there are any, to a new and durable file beside this one.
pub(super) fn keep_tail(file: &File, path: &Path, start: u64) -> Result<Option<&'static Path>> {
    let metadata = disk::call("stat", || file.metadata())?;
    if metadata.len() <= start {
        return Ok(None);
    }
    let path = follow_links(path);
    // A name has at most 255 bytes.
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let name: String = name.char_indices().take_while(|&(at, _)| at < 200).map(|(_, char)| char).collect();
    let prefix = format!("{name}.cut-{start}-");
    let mut kept = create_beside(&path, tempfile::Builder::new().prefix(&prefix), Some(&metadata))?;
    let mut tail = read_from(file, start)?;
    while let bytes @ [_, ..] = tail.fill_buf()? {
        let length = bytes.len();
        disk::write_all(kept.as_file_mut(), bytes)?;
        tail.consume(length);
    }
    disk::call("sync", || kept.as_file().sync_all())?;
    sync_folder(&path)?;
    let (_, kept) = kept.keep().map_err(io::Error::from)?;
    // `Loss` is `Copy`, so it cannot own a path. One is leaked for each file that is made here.
    Ok(Some(Box::leak(kept.into_boxed_path())))
}

/// Reads a file from `start`.
pub(super) fn read_from(mut file: &File, start: u64) -> io::Result<impl BufRead> {
    disk::call("seek", || file.seek(SeekFrom::Start(start)))?;
    Ok(BufReader::new(Reads(file)))
}

struct Reads<'a>(&'a File);

impl Read for Reads<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        disk::call("read", || self.0.read(buffer))
    }
}

fn is_zeros(input: impl BufRead) -> io::Result<bool> {
    Ok(input.bytes().find(|byte| !matches!(byte, Ok(0))).transpose()?.is_none())
}

/// Whether `input`, which is a file's bytes from `start` to `end`, holds a block that was written after the
/// unsound one at `start`.
///
/// A block that was written at an offset inside the unsound one is taken for part of a record, which may itself
/// hold a file.
///
/// Lost or added bytes may have moved the block. A CRC can be run backwards, so a head tells at which offset it was
/// written. The body's checksum then says whether it really is a head. One running CRC serves every candidate, so the
/// input is read once.
fn has_later_block(input: impl BufRead, start: u64, end: u64) -> io::Result<bool> {
    // The last 16 bytes, which may be a head and the first 4 bytes after it.
    let mut window = 0_u128;
    // Covers what has been read, but for the last 4 bytes.
    let mut running = Hasher::new();
    // Where each candidate ends, and how its checksum differs from the running one there.
    let mut candidates = BinaryHeap::new();
    let mut least_offset = start;
    for (read_to, byte) in (start + 1..).zip(input.bytes()) {
        window = window << 8 | u128::from(byte?);
        let bytes = window.to_be_bytes();
        running.update(&bytes[HEAD - 1..HEAD]);
        let position = read_to.checked_sub(block::size(0)).filter(|&position| position >= start);
        if let Some(position) = position.filter(|_| window != 0) {
            let (count, length) = ((window >> 96) as u32, (window >> 64) as u32);
            if block::parse_head(position, &bytes[..HEAD]).is_some() {
                if position > start {
                    return Ok(true);
                }
                least_offset += block::size(length);
            } else if count <= MOST_RECORDS && read_to + u64::from(length) <= end {
                let (offset, offset_sum) = written_at(&bytes, position);
                if offset >= least_offset {
                    let difference = shift(offset_sum ^ running.clone().finalize(), length);
                    candidates.push(Reverse((read_to + u64::from(length), difference)));
                }
            }
        }
        while let Some(&Reverse((_, difference))) = candidates.peek().filter(|next| next.0.0 == read_to) {
            if running.clone().finalize() ^ difference == window as u32 {
                return Ok(true);
            }
            candidates.pop();
        }
    }
    Ok(false)
}

/// The offset at which the head in `bytes` would be sound, and that offset's CRC. Its high half is `near`'s.
fn written_at(bytes: &[u8; 16], near: u64) -> (u64, u32) {
    let word = |at: usize| u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]]);
    let after_offset = unwind(unwind(!word(8).swap_bytes()) ^ word(4)) ^ word(0);
    let after_high = !crc32fast::hash(&near.to_be_bytes()[..4]);
    let low = (unwind(after_offset) ^ after_high).swap_bytes();
    (near >> 32 << 32 | u64::from(low), !after_offset)
}

/// Runs a CRC's register back over 4 bytes.
fn unwind(register: u32) -> u32 {
    const POLYNOMIAL: u32 = 0xEDB8_8320;
    (0..32).fold(register, |bits, _| if bits >> 31 == 1 { (bits ^ POLYNOMIAL) << 1 | 1 } else { bits << 1 })
}

/// What a `difference` between two CRCs becomes when both go on over the same `length` bytes.
fn shift(difference: u32, length: u32) -> u32 {
    let mut hasher = Hasher::new_with_initial(difference);
    hasher.combine(&Hasher::new_with_initial_len(0, length.into()));
    hasher.finalize()
}
