//! Lets the word-at-a-time reader work on a `bitvec` slice, whose own loads are many times slower.

use core::ops::Range;

use bitvec::{order::Msb0, slice::BitSlice};

/// The bytes that `bits` lies in, and its place among their bits.
pub(crate) fn bytes_under(bits: &BitSlice<u8, Msb0>) -> (&[u8], Range<u64>) {
    if bits.is_empty() {
        return (&[], 0..0);
    }
    let start = bits.as_bitptr();
    let skipped = usize::from(start.bit().into_inner());
    let end = skipped + bits.len();
    // SAFETY: the slice touches each of these bytes. Its storage type is `u8` and not an alias type, by
    // which `bitvec` promises that nothing can write to any part of them while it is borrowed.
    let bytes = unsafe { core::slice::from_raw_parts(start.pointer(), end.div_ceil(8)) };
    (bytes, skipped as u64..end as u64)
}
