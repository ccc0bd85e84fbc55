//! The checked envelope that is all of a value's file, and the start of a file of records.

use alloc::{sync::Arc, vec::Vec};
use std::io::Read;

use super::coding::Coding;
use super::read_more;
use crate::crc::crc32;
use crate::error::{Error, ErrorKind, Result};
use crate::schema::Schema;

/// The bytes with which every file starts. No UTF-8 text starts with the first.
pub const MAGIC: [u8; 4] = *b"\x89GAM";

const VERSION: u8 = 1;

// The flags. The coding's number is in the four bits above them.
const RECORDS: u8 = 1;
const OUTLINE: u8 = 2;
const DESCRIBED: u8 = 4;
const INDEXED: u8 = 8;

/// The magic number, the version, the flags and the fingerprint.
const FIXED: usize = 14;
/// The most bytes that the body's length takes.
const LONGEST_LENGTH: usize = 9;

/// What a file says of its contents.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Header {
    pub(super) has_records: bool,
    /// Whether an index comes before the end mark.
    pub(super) is_indexed: bool,
    pub(super) coding: Coding,
    pub(super) schema: Schema,
    /// The text of the type's description.
    pub(super) description: Option<Arc<str>>,
}

impl Header {
    /// The envelope around `code`.
    pub(super) fn enclose(&self, code: &[u8]) -> Result<Vec<u8>> {
        let (mut flags, mut outline) = ((self.coding as u8) << 4, Vec::new());
        if self.has_records {
            flags |= if self.is_indexed { RECORDS | INDEXED } else { RECORDS };
        }
        if !self.schema.outline.is_empty() {
            (flags, outline) = (flags | OUTLINE, crate::codec::to_vec(&self.schema.outline)?);
        }
        if let Some(text) = &self.description {
            flags |= DESCRIBED;
            outline.extend((text.len() as u32).to_be_bytes().into_iter().chain(text.bytes()));
        }
        let mut length = outline.len() + code.len();
        let mut bytes = Vec::with_capacity(FIXED + LONGEST_LENGTH + 1 + length + 4);
        bytes.extend(MAGIC.into_iter().chain([VERSION, flags]));
        bytes.extend(u64::from(self.schema.basic).to_be_bytes());
        while length >= 0x80 {
            bytes.push(length as u8 | 0x80);
            length >>= 7;
        }
        bytes.push(length as u8);
        bytes.push(parity(&bytes));
        bytes.extend_from_slice(&outline);
        bytes.extend_from_slice(code);
        bytes.extend(crc32(&[&bytes]).to_be_bytes());
        Ok(bytes)
    }

    /// Reads and checks an envelope into `bytes`, which is empty. Returns the code that it holds too.
    pub(super) fn read<'a>(input: &mut dyn Read, bytes: &'a mut Vec<u8>) -> Result<(Self, &'a [u8])> {
        let length = read_start(input, bytes)
            .map_err(|error| if bytes.is_empty() { error } else { error.midway() })?;
        let start = bytes.len();
        if !read_more(input, length + 4, bytes).map_err(Error::midway)? {
            let (has, whole) = (bytes.len(), start as u64 + length + 4);
            let message = format_args!("the file is cut short: it ends after {has} of {whole} bytes");
            return Err(Error::new(ErrorKind::Truncated, message));
        }
        let (checked, checksum) = bytes.split_at(bytes.len() - 4);
        if crc32(&[checked]).to_be_bytes() != checksum {
            return Err(Error::fixed(ErrorKind::Damaged, "the file is damaged: its checksum does not match"));
        }
        let (flags, body) = (checked[5], &checked[start..]);
        let (outline, code) =
            if flags & OUTLINE == 0 { (Vec::new(), body) } else { crate::codec::from_prefix(body)? };
        let schema = Schema::received(crate::codec::from_slice(&checked[6..FIXED])?, outline);
        let (description, code) = match flags & DESCRIBED {
            0 => (None, code),
            _ => split_text(code).map(|(text, code)| (Some(text.into()), code)).ok_or_else(newer)?,
        };
        Ok((Self::new(flags, schema, description)?, code))
    }

    fn new(flags: u8, schema: Schema, description: Option<Arc<str>>) -> Result<Self> {
        let (has_records, is_indexed) = (flags & RECORDS != 0, flags & INDEXED != 0);
        if is_indexed && !has_records {
            return Err(newer());
        }
        Ok(Self { has_records, is_indexed, coding: Coding::numbered(flags >> 4)?, schema, description })
    }
}

/// What is left of an envelope whose checksum fails.
pub(super) struct Remains {
    /// Without its outline and its description.
    pub(super) header: Header,
    /// How long it was.
    pub(super) size: u64,
}

impl Remains {
    /// Reads the part before the body, which has a weak check of its own.
    pub(super) fn of(mut bytes: &[u8]) -> Option<Self> {
        let mut start = Vec::new();
        let size = read_start(&mut bytes, &mut start).ok()? + start.len() as u64 + 4;
        let schema = Schema::received(crate::codec::from_slice(&start[6..FIXED]).ok()?, Vec::new());
        Some(Self { header: Header::new(start[5], schema, None).ok()?, size })
    }
}

/// The text at the start of `bytes`, after its length, and what follows it.
fn split_text(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let (length, rest) = bytes.split_first_chunk()?;
    let (text, rest) = rest.split_at_checked(u32::from_be_bytes(*length) as usize)?;
    Some((str::from_utf8(text).ok()?, rest))
}

/// Reads as far as the body, and returns its length.
fn read_start(input: &mut dyn Read, bytes: &mut Vec<u8>) -> Result<u64> {
    let mut is_whole = read_more(input, FIXED as u64 + 2, bytes)?;
    identify(bytes)?;
    let goes_on = |bytes: &[u8]| bytes[bytes.len() - 2] >= 0x80;
    while is_whole && goes_on(bytes) && bytes.len() <= FIXED + LONGEST_LENGTH {
        is_whole = read_more(input, 1, bytes)?;
    }
    if !is_whole {
        let message =
            if bytes.is_empty() { "the file is empty" } else { "the file is cut short in its header" };
        return Err(Error::fixed(ErrorKind::Truncated, message));
    }
    // Without this check, a damaged length would pass for a file that is cut short.
    if goes_on(bytes) || parity(bytes) != 0 {
        return Err(damaged_header());
    }
    Ok(bytes[FIXED..bytes.len() - 1].iter().rfold(0, |length, byte| length << 7 | u64::from(byte & 0x7F)))
}

/// Checks as much of the magic number and the version as there is.
fn identify(start: &[u8]) -> Result<()> {
    if start.iter().zip(MAGIC).any(|(&found, expected)| found != expected) {
        return Err(ErrorKind::UnknownFormat.into());
    }
    match start.get(MAGIC.len()) {
        None | Some(&VERSION) => Ok(()),
        Some(0) => Err(damaged_header()),
        Some(version) => Err(Error::new(
            ErrorKind::NewerFormat,
            format_args!(
                "the file is in format {version}, and this version of gamecodec reads format {VERSION}"
            ),
        )),
    }
}

fn parity(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |parity, byte| parity ^ byte)
}

/// For a header that passes its checks, and holds what this version does not know.
fn newer() -> Error {
    Error::fixed(ErrorKind::NewerFormat, "the file needs a later version of gamecodec")
}

fn damaged_header() -> Error {
    Error::fixed(ErrorKind::Damaged, "the file is damaged in its header")
}
