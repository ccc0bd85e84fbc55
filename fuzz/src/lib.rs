//! What the fuzz targets share.

pub mod reference;
#[cfg(feature = "std")]
pub mod types;

use gamecodec::bitvec::view::BitView;
use gamecodec::{Codec, Error, ErrorKind, GameCodec, Limits};

/// Small enough that no input is slow.
pub const LIMITS: Limits = Limits::new().with_depth(40).with_memory(1 << 16).with_memory_per_byte(0);
/// The default games under those limits.
pub const CODEC: Codec = Codec::new().with_limits(LIMITS);

/// Decodes the value at the start of `data`, and moves past it and any padding.
pub fn next_value<T: GameCodec>(data: &mut &[u8]) -> Option<T> {
    let (value, rest) = CODEC.from_bits(data.view_bits()).ok()?;
    *data = &data[data.len() - rest.len() / 8..];
    Some(value)
}

/// The plain code of a decoded value. Making it shows that the value satisfies its attributes, and comparing
/// it tells NaNs apart.
#[track_caller]
pub fn code_of<T: GameCodec>(value: &T) -> Vec<u8> {
    gamecodec::to_vec(value).unwrap()
}

/// Asserts that an error is one of the two that a proper game may give.
#[track_caller]
pub fn assert_proper(error: &Error) {
    assert!(matches!(error.kind(), ErrorKind::Truncated | ErrorKind::Limit), "{error:?}");
}

/// Overwrites bytes as `edits` say: each is two bytes of position, and then the new byte.
pub fn edit(bytes: &mut [u8], edits: &[u8]) {
    for &[high, low, byte] in edits.as_chunks().0 {
        if let Some(at) = usize::from(u16::from_be_bytes([high, low])).checked_rem(bytes.len()) {
            bytes[at] = byte;
        }
    }
}

/// Mends the checksum at the end of a file or a model, so that damage reaches what lies behind it.
pub fn reseal(bytes: &mut [u8]) {
    if let Some((body, checksum)) = bytes.split_last_chunk_mut() {
        *checksum = crc32fast::hash(body).to_be_bytes();
    }
}
