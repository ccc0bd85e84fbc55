//! The layout of a tape, which holds a value's places and leaves so that two values can be compared without their type.
//!
//! A tape is a series of tokens. Each is one byte, which names some steps in a table that the whole tape shares, and
//! then the payload of the last step. The steps leave some places, enter others, and end with at most one that has
//! a payload, such as a leaf. Everything is in whole bytes, so equal elements are found by comparing memory.
//! A tape never leaves the process.

use alloc::vec::Vec;

use super::leaf::Leaf;
use crate::place::Place;

pub(super) mod step {
    pub const LEAVE: u8 = 1;
    /// The end of the tape.
    pub const END: u8 = 2;
    pub const ELEMENT: u8 = 3;
    pub const LENGTH: u8 = 4;
    pub const KEY: u8 = 5;
    pub const VALUE: u8 = 6;
    /// Fields and variants at the first `POSITIONS` positions have a step each.
    pub const FIELD: u8 = 8;
    pub const VARIANT: u8 = FIELD + POSITIONS;
    pub const POSITIONS: u8 = 112;
    /// A later one, with its position as the payload.
    pub const FAR_FIELD: u8 = VARIANT + POSITIONS;
    pub const FAR_VARIANT: u8 = FAR_FIELD + 1;
    /// The payload is the tokens of one element, which can then be passed at once.
    pub const FRAME: u8 = FAR_FIELD + 2;
    /// The same, in a collection whose order may differ from one copy to another.
    pub const UNORDERED: u8 = FRAME + 1;
    pub const BIT: u8 = 240;
    pub const CHOICE: u8 = 241;
    pub const INTEGER: u8 = 242;
    pub const F32: u8 = 243;
    pub const F64: u8 = 244;
    pub const CHAR: u8 = 245;
    pub const TEXT: u8 = 246;
    /// All the bits that a game spelled itself between two other steps.
    pub const RAW: u8 = 247;
    /// The payload is the tokens of the wire code of a `Span`, or empty if that was not kept. Only `fresh` sees
    /// these steps.
    pub const CODE: u8 = 248;
    pub const KEYS_CODE: u8 = 249;
    pub const COUNT_CODE: u8 = 250;
    pub const SPAN_END: u8 = 251;
}

/// The step that enters `place`, and its payload if it has one. An element's index is left out, since it may move.
#[inline(always)]
pub(super) fn step_to(place: Place) -> (u8, u32) {
    let numbered = |near: u8, far: u8, index: u32| match index < step::POSITIONS.into() {
        true => (near + index as u8, 0),
        false => (far, index),
    };
    match place {
        Place::Field { index, .. } => numbered(step::FIELD, step::FAR_FIELD, index),
        Place::Variant { index, .. } => numbered(step::VARIANT, step::FAR_VARIANT, index),
        Place::Length => (step::LENGTH, 0),
        Place::Element(_) => (step::ELEMENT, 0),
        Place::Key => (step::KEY, 0),
        Place::Value => (step::VALUE, 0),
    }
}

/// A payload is so many bytes up to 16, or one of these.
pub(super) mod size {
    /// A varint.
    pub const NUMBER: u8 = 17;
    /// A varint, and that many bytes.
    pub const BYTES: u8 = 18;
    /// A varint, and that many bits.
    pub const BITS: u8 = 19;
}

/// The token that is followed by its own [`Token`], since the table has no room for it. The last byte of that is its length.
pub(super) const INLINE: u8 = u8::MAX;

/// Zeros after the end, so that 16 bytes can be loaded at any payload.
pub(super) const PADDING: usize = 16;

/// What it takes to pass a token.
#[derive(Clone, Copy)]
pub(super) struct Head {
    /// The first is in the low byte.
    pub(super) steps: u64,
    /// The first step that leaves no place, or 0.
    pub(super) first: u8,
    pub(super) last: u8,
    pub(super) size: u8,
    /// How many places it leaves, and then enters.
    pub(super) ups: u8,
    pub(super) downs: u8,
    /// It has a frame, or a leaf with more than one answer.
    pub(super) has_bits: bool,
}

/// What a token stands for.
#[derive(Clone, Copy)]
pub(super) struct Token {
    /// The steps, with the last in the low byte.
    pub(super) key: u64,
    pub(super) head: Head,
    pub(super) leaf: Leaf,
}

impl Token {
    #[inline]
    pub(super) fn new(key: u64, leaf: Leaf) -> Self {
        let count = |steps: core::ops::RangeInclusive<u8>| {
            key.to_le_bytes().iter().filter(|step| steps.contains(step)).count() as u8
        };
        let size = match key as u8 {
            step::FAR_FIELD | step::FAR_VARIANT => size::NUMBER,
            step::BIT..=step::CHAR => leaf.size(),
            step::RAW => size::BITS,
            step::FRAME..=step::COUNT_CODE => size::BYTES,
            _ => 0,
        };
        let steps = key.swap_bytes() >> (key.leading_zeros() & 56);
        let (ups, downs) = (count(step::LEAVE..=step::LEAVE), count(step::ELEMENT..=step::FAR_VARIANT));
        let has_bits = size > 0 && matches!(key as u8, step::FRAME..=step::RAW);
        Self {
            key,
            head: Head {
                steps,
                first: steps.unbounded_shr(8 * u32::from(ups)) as u8,
                last: key as u8,
                size,
                ups,
                downs,
                has_bits,
            },
            leaf,
        }
    }

    #[inline]
    pub(super) fn is(&self, other: &Self) -> bool {
        self.key == other.key && self.leaf.is(&other.leaf)
    }

    /// An order that does not depend on which came first in a tape.
    #[inline]
    pub(super) fn words(&self) -> [u64; 6] {
        let [a, b, c, d, e] = self.leaf.words();
        [self.key, a, b, c, d, e]
    }

    /// Writes an [`INLINE`] token, but for its last byte, which it returns.
    #[inline]
    pub(super) fn put_inline(&self, bytes: &mut Vec<u8>) -> u8 {
        let start = bytes.len();
        bytes.push(INLINE);
        self.words().into_iter().for_each(|word| put_varint(bytes, word));
        (bytes.len() + 1 - start) as u8
    }

    /// Reads the [`INLINE`] token at `at`, and finds its payload.
    #[cold]
    #[inline]
    pub(super) fn take_inline(bytes: &[u8], mut at: usize) -> (Self, usize) {
        at += 1;
        let [key, leaf @ ..] = [(); 6].map(|()| {
            let word;
            (word, at) = varint(bytes, at);
            word
        });
        (Self::new(key, Leaf::from_words(leaf)), at + 1)
    }
}

/// A varint is one byte below this. From it, the byte counts the little-endian bytes that follow.
pub(super) const SMALL: u64 = 248;

/// The bytes of a varint, and how many they are.
#[inline(always)]
pub(super) fn to_varint(number: u64) -> (u128, usize) {
    if number < SMALL {
        return (number.into(), 1);
    }
    let more = number.ilog2() / 8;
    (u128::from(number) << 8 | u128::from(SMALL + u64::from(more)), more as usize + 2)
}

#[inline]
pub(super) fn put_varint(bytes: &mut Vec<u8>, number: u64) {
    let (word, len) = to_varint(number);
    bytes.extend_from_slice(&word.to_le_bytes()[..len]);
}

/// The varint at `at`, and its end.
#[inline(always)]
pub(super) fn varint(bytes: &[u8], at: usize) -> (u64, usize) {
    match u64::from(bytes[at]) {
        small @ ..SMALL => (small, at + 1),
        first => {
            let len = (first - SMALL) as usize + 1;
            (load(bytes, at + 1, len), at + 1 + len)
        }
    }
}

/// The low bytes of a word, by their count.
const MASKS: [u64; 16] = {
    let (mut masks, mut len) = ([u64::MAX; 16], 0);
    while len < 8 {
        masks[len] = (1 << (8 * len)) - 1;
        len += 1;
    }
    masks
};

/// The `len` bytes at `at`, at most 8, as a little-endian number.
#[inline(always)]
pub(super) fn load(bytes: &[u8], at: usize, len: usize) -> u64 {
    let word = bytes.get(at..).and_then(<[u8]>::first_chunk).map_or(0, |word| u64::from_le_bytes(*word));
    word & MASKS[len % 16]
}

/// The answer in a leaf's payload at `at`, and the payload's end.
#[inline(always)]
pub(super) fn index_at(bytes: &[u8], at: usize, size: u8) -> (u128, usize) {
    match size {
        size::NUMBER => {
            let (index, end) = varint(bytes, at);
            (index.into(), end)
        }
        16 => (u128::from(load(bytes, at, 8)) | u128::from(load(bytes, at + 8, 8)) << 64, at + 16),
        _ => (load(bytes, at, size.into()).into(), at + usize::from(size)),
    }
}

/// The end of the payload at `at`.
#[inline(always)]
pub(super) fn payload_end(bytes: &[u8], at: usize, size: u8) -> usize {
    if size < size::NUMBER {
        return at + usize::from(size);
    }
    let (count, start) = varint(bytes, at);
    match size {
        size::BYTES => start + count as usize,
        size::BITS => start + count.div_ceil(8) as usize,
        _ => start,
    }
}

/// The token at `at`, and the start of its payload.
#[inline(always)]
pub(super) fn head_at(bytes: &[u8], table: &[Token], at: usize) -> (Head, usize) {
    match table.get(usize::from(bytes[at])) {
        Some(entry) => (entry.head, at + 1),
        None => {
            let (entry, payload) = Token::take_inline(bytes, at);
            (entry.head, payload)
        }
    }
}

/// Gives the tokens of a tape the numbers that they have in `to`, which has all of `from`.
#[inline]
pub(super) fn renumber(bytes: &mut [u8], from: &[Token], to: &[Token]) {
    let mut numbers = [INLINE; 256];
    for (number, entry) in numbers.iter_mut().zip(from) {
        *number = to.iter().position(|other| other.is(entry)).map_or(INLINE, |position| position as u8);
    }
    let mut at = 0;
    while at < bytes.len() - PADDING {
        let (head, payload) = head_at(bytes, from, at);
        bytes[at] = numbers[usize::from(bytes[at])];
        at = match head.last {
            step::FRAME | step::UNORDERED | step::CODE..=step::COUNT_CODE => varint(bytes, payload).1,
            _ => payload_end(bytes, payload, head.size),
        };
    }
}
