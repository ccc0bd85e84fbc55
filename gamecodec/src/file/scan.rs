//! Looking for a sound block after damage, even one that lost or added bytes have moved.
//!
//! A CRC can be run backwards, so a head tells at which offset it was written. The body's checksum then says
//! whether it really is a head. One running CRC serves every candidate, so the input is read once.

use alloc::collections::BinaryHeap;
use core::cmp::Reverse;
use std::io::{self, BufRead};

use crc32fast::Hasher;

use super::block::{self, HEAD, MOST_RECORDS};

/// Whether `input`, which is a file's bytes from `start` to `end`, holds a block that was written after the
/// unsound one at `start`.
///
/// A block that was written at an offset inside the unsound one is taken for part of a record, which may itself
/// hold a file.
pub(super) fn has_later_block(input: impl BufRead, start: u64, end: u64) -> io::Result<bool> {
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
