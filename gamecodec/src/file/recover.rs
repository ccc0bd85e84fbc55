//! Telling a torn end from damage, and keeping what is cut off.

use alloc::{boxed::Box, format, string::String, vec::Vec};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use super::atomic::{create_beside, follow_links, sync_folder};
use super::block::{self, HEAD};
use super::input::Input;
use super::scan::{Found, Scan};
use super::{disk, read_more};
use crate::error::Result;

/// Whether what is unsound from `start` on can be what a crash left. A power cut can leave the last blocks at
/// their full length, with zeros or stale bytes in them, and zeros after an end mark.
pub(super) fn is_torn(input: &mut Input<impl Read + Seek>, start: u64) -> Result<bool> {
    let mut head_at =
        |offset| input.read_at(offset, HEAD as u64).map(|head| block::parse_head(offset, &head));
    // An index has no records, so it does not matter what state it is in.
    let mark = match head_at(start)? {
        Some((0, length @ 1..)) => start + block::size(length),
        _ => start,
    };
    if head_at(mark)? == Some((0, 0)) {
        input.go_to(mark + block::size(0))?;
        return Ok(is_zeros(BufReader::new(input))?);
    }
    Ok(Scan::new(input, Found { position: start, offset: start })?.next(u64::MAX)?.is_none())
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
pub(super) fn read_from(mut file: &File, start: u64) -> io::Result<impl BufRead + Seek> {
    disk::call("seek", || file.seek(SeekFrom::Start(start)))?;
    Ok(BufReader::new(Reads(file)))
}

struct Reads<'a>(&'a File);

impl Read for Reads<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        disk::call("read", || self.0.read(buffer))
    }
}

impl Seek for Reads<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        disk::call("seek", || self.0.seek(to))
    }
}

fn is_zeros(input: impl BufRead) -> io::Result<bool> {
    Ok(input.bytes().find(|byte| !matches!(byte, Ok(0))).transpose()?.is_none())
}
