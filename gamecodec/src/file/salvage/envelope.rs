//! Getting an envelope back from damaged bytes.

use alloc::vec::Vec;

use crate::crc::crc32;
use crate::file::MAGIC;
use crate::file::block::HEAD;
use crate::file::header::{Header, Remains};
use crate::file::scan::unwind_byte;

/// No more of a damaged part is searched. It has room for the longest description.
pub(super) const LONGEST: u64 = 5 << 20;

/// The envelope that ends the damaged `bytes`, or that filled them when they were `written` bytes long, and its
/// length. Any other may be that of a file in a record. `framing` is what its block adds: nothing, for a file's first.
pub(super) fn at_end(bytes: &[u8], written: u64, framing: u64) -> Option<(Header, u64)> {
    let start = bytes.windows(MAGIC.len()).rposition(|window| window == MAGIC)?;
    let size = Remains::of(&bytes[start..])?.size;
    let is_alone = start as u64 <= 2 * framing && size + framing == written;
    let is_last = start as u64 + size + framing.saturating_sub(HEAD as u64) == bytes.len() as u64;
    restore(&bytes[start..], size).filter(|_| is_alone || is_last)
}

/// The same for one in the first block of `bytes`, if it fills them or that block `is_known` to have had one.
pub(super) fn at_start(bytes: &[u8], framing: u64, is_known: bool) -> Option<(Header, u64)> {
    let own = bytes.get(HEAD.min(framing as usize)..)?;
    let whole = correct(own, (bytes.len() as u64).saturating_sub(framing));
    whole.or_else(|| restore(own, Remains::of(own).filter(|_| is_known)?.size))
}

/// All of the envelope that `bytes` start with, or else what its first bytes say.
fn restore(bytes: &[u8], size: u64) -> Option<(Header, u64)> {
    correct(bytes, size).or_else(|| Remains::of(bytes).map(|remains| (remains.header, remains.size)))
}

/// The envelope in the first `size` bytes, if at most one of them is wrong. Its CRC tells which, and how.
fn correct(bytes: &[u8], size: u64) -> Option<(Header, u64)> {
    let mut bytes = bytes.get(..usize::try_from(size).ok()?)?.to_vec();
    let (checked, stored) = bytes.split_last_chunk_mut()?;
    let mut difference = crc32(&[checked]) ^ u32::from_be_bytes(*stored);
    if difference.to_be_bytes().iter().filter(|&&byte| byte != 0).count() > 1 {
        let wrong = checked.iter_mut().rfind(|_| {
            difference = unwind_byte(difference);
            difference <= 0xFF
        })?;
        *wrong ^= difference as u8;
    }
    *stored = crc32(&[checked]).to_be_bytes();
    Header::read(&mut bytes.as_slice(), &mut Vec::new()).ok().map(|(header, _)| (header, size))
}
