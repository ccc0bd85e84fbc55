//! The codes of integers and floats, and how the encoder chooses among them.

use core::hint::select_unpredictable;

use crate::bits::codes::{Code, Magnitude};
use crate::bits::{Put, Reader, STEP, Take, Word, Writer};
use crate::error::Result;

pub(super) const MAGNITUDE: Magnitude = Magnitude { skips_zero: false };

/// An integer of `-2⁶³..2⁶⁴`.
#[derive(Clone, Copy)]
pub(super) struct Int {
    pub(super) is_negative: bool,
    /// The number, or for a negative one its complement.
    pub(super) size: u64,
}

impl From<u64> for Int {
    #[inline(always)]
    fn from(size: u64) -> Self {
        Self { is_negative: false, size }
    }
}

impl From<i64> for Int {
    #[inline(always)]
    fn from(number: i64) -> Self {
        Self { is_negative: number < 0, size: (number ^ number >> 63) as u64 }
    }
}

#[inline(always)]
fn bit_length(number: u64) -> u8 {
    (number | 1).ilog2() as u8 + 1
}

/// How many bits spell an index into `count` things.
#[inline(always)]
pub(super) fn index_width(count: usize) -> u32 {
    (2 * count.max(1) - 1).ilog2()
}

/// A word that starts with the next [`STEP`] bits. Small code has no quick way to it.
#[inline(always)]
pub(super) fn peek(input: &mut Reader<'_>) -> u64 {
    input.peek().unwrap_or_else(|| {
        let count = input.available().min(STEP.into()) as u32;
        input.look(0, count).map_or(0, |bits| bits.wrapping_shl(64 - count))
    })
}

/// How the integers of one context are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct IntCode {
    /// Numbers are zigzagged.
    is_signed: bool,
    /// Each takes `width` bits. Otherwise it is the place of its highest bit, and the bits below.
    is_fixed: bool,
    /// From 1 to 64.
    width: u8,
    /// How many bits spell the place of the highest bit. It follows from `width`.
    header: u8,
    /// A size of at most this many bits is held, in one short codeword. It follows from the rest.
    short: u8,
}

impl Default for IntCode {
    fn default() -> Self {
        Self::new(false, false, 8)
    }
}

impl IntCode {
    const fn new(is_signed: bool, is_fixed: bool, width: u8) -> Self {
        let short = if width <= 48 {
            width
        } else if is_fixed {
            0
        } else {
            48
        };
        Self {
            is_signed,
            is_fixed,
            width,
            header: (2 * width - 1).ilog2() as u8,
            short: short.saturating_sub(is_signed as u8),
        }
    }

    pub(super) fn to_byte(self) -> u8 {
        u8::from(self.is_signed) << 7 | u8::from(self.is_fixed) << 6 | (self.width - 1)
    }

    pub(super) fn from_byte(byte: u8) -> Self {
        Self::new(byte & 0x80 != 0, byte & 0x40 != 0, byte % 64 + 1)
    }

    #[inline(always)]
    pub(super) fn holds(self, int: Int) -> bool {
        bit_length(int.size) + u8::from(self.is_signed) <= self.width && (self.is_signed | !int.is_negative)
    }

    /// A code that holds `int`, and is never much too long for other numbers.
    pub(super) fn widened(self, int: Int) -> Self {
        let length = bit_length(int.size);
        let is_signed = int.is_negative || self.is_signed && length < 64;
        let width = self.width.max(length + u8::from(is_signed)).next_power_of_two();
        Self::new(is_signed, false, width)
    }

    #[inline(always)]
    pub(super) fn is_short_for(self, int: Int) -> bool {
        (int.size | 1) >> self.short == 0 && (self.is_signed | !int.is_negative)
    }

    #[inline(always)]
    fn number(self, int: Int) -> u64 {
        int.size << u8::from(self.is_signed) | u64::from(int.is_negative)
    }

    pub(super) fn put(self, out: &mut Writer<'_>, int: Int) {
        match self.is_fixed {
            _ if self.width <= 48 => self.put_short(out, int),
            true => self.number(int).put(out, self.width.into()),
            false => MAGNITUDE.put(out, self.number(int), u64::MAX),
        }
    }

    #[inline(always)]
    pub(super) fn put_short(self, out: &mut Writer<'_>, int: Int) {
        let (codeword, length) = match self.is_fixed {
            true => (self.number(int), self.width.into()),
            false => MAGNITUDE.codeword(self.number(int), self.header.into()),
        };
        out.put(codeword, length);
    }

    #[inline(always)]
    pub(super) fn take(self, input: &mut Reader<'_>) -> Result<u64> {
        if self.is_fixed {
            <u64 as Word>::take(input, self.width.into())
        } else {
            match MAGNITUDE.parse(peek(input), self.header.into()) {
                (number, length @ ..=STEP) => input.take(length).map(|_| number),
                _ => MAGNITUDE.take(input, u64::MAX),
            }
        }
    }

    /// The integer that a `number` which has been taken stands for.
    #[inline(always)]
    pub(super) fn int(self, number: u64) -> Int {
        Int { is_negative: self.is_signed & (number & 1 == 1), size: number >> u8::from(self.is_signed) }
    }
}

/// The first 32 of each 512 integers of one context.
#[derive(Clone, Copy, Default)]
pub(super) struct Sample {
    /// How many are to pass before it starts.
    gap: u16,
    count: u8,
    has_negative: bool,
    longest: u8,
    total_length: u16,
}

impl Sample {
    const FULL: u8 = 32;

    /// Lets an integer pass, unless it is to be added.
    #[inline(always)]
    pub(super) fn skips(&mut self) -> bool {
        self.gap.checked_sub(1).map(|gap| self.gap = gap).is_some()
    }

    /// Returns the code to go on with.
    #[inline(always)]
    pub(super) fn add(&mut self, int: Int, current: IntCode) -> IntCode {
        if self.skips() {
            return current;
        }
        let length = bit_length(int.size);
        self.count += 1;
        self.has_negative |= int.is_negative;
        self.longest = self.longest.max(length);
        self.total_length += u16::from(length);
        if self.count < Self::FULL {
            return current;
        }
        core::mem::replace(self, Self { gap: 480, ..Self::default() }).best_code(current)
    }

    /// The best code for a full sample, or `current` unless the gain pays for the change.
    fn best_code(self, current: IntCode) -> IntCode {
        let count = u32::from(Self::FULL);
        let bits = |code: IntCode| match code.is_fixed {
            true => count * u32::from(code.width),
            false => {
                count * u32::from(code.header + u8::from(code.is_signed)) + u32::from(self.total_length)
                    - count
            }
        };
        let (is_signed, width) = (self.has_negative, (self.longest + u8::from(self.has_negative)).min(64));
        let fixed = IntCode::new(is_signed, true, width);
        let varying = IntCode::new(is_signed, false, width.next_power_of_two());
        let best = if bits(fixed) < bits(varying) { fixed } else { varying };
        if bits(best) + 24 < bits(current) { best } else { current }
    }
}

/// The first 4 bits of an `f64` are a count of decimal places, or one of these.
const AS_F32: u64 = 14;
const AS_F64: u64 = 15;

const POWERS_OF_TEN: [f64; 14] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13];

/// The digits, below 2⁴⁵, and the fewest decimal places that give exactly `size`.
#[inline(always)]
fn as_decimal(size: f64) -> Option<(u64, u64)> {
    // As many places as the digits have room for: 77 / 256 is just under log₁₀ 2.
    let spare_bits = (1023 + 43_u64).checked_sub(size.to_bits() >> 52)?;
    let mut places = (spare_bits * 77 / 256).min(13);
    let scale = POWERS_OF_TEN[places as usize];
    let digits = (size * scale + 0.5) as i64;
    if digits as f64 / scale != size {
        return None;
    }
    let mut digits = digits as u64;
    for zeros in [8, 4, 2, 1] {
        // The inverse of 5 modulo 2⁶⁴ divides a multiple exactly, and makes any other number huge.
        let quotient = digits.wrapping_mul(0xcccc_cccc_cccc_cccd_u64.wrapping_pow(zeros)).rotate_right(zeros);
        let is_spare = (places >= zeros.into()) & (quotient <= u64::MAX / 10_u64.pow(zeros));
        digits = select_unpredictable(is_spare, quotient, digits);
        places -= u64::from(is_spare) * u64::from(zeros);
    }
    Some((digits, places))
}

pub(super) fn put_f64(out: &mut Writer<'_>, float: f64) {
    let is_f32 = f64::from(float as f32) == float;
    match as_decimal(float.abs()) {
        Some((digits, places)) if !is_f32 | (digits < 1 << 26) => {
            let (codeword, length) = MAGNITUDE.codeword(digits, 6);
            out.put((places << 1 | float.to_bits() >> 63) << length | codeword, 5 + length);
        }
        _ if is_f32 => out.put(AS_F32 << 32 | u64::from((float as f32).to_bits()), 36),
        _ => {
            out.put(AS_F64, 4);
            out.put_u64(float.to_bits());
        }
    }
}

/// Returns the float's bits, which come back in a register.
pub(super) fn take_f64(input: &mut Reader<'_>) -> Result<u64> {
    match input.take_within(4, 4)? {
        AS_F64 => input.take_u64(),
        AS_F32 => Ok(f64::from(f32::from_bits(input.take(32)? as u32)).to_bits()),
        places => {
            let sign = input.take_within(1, 1)? << 63;
            let digits = IntCode::new(false, false, 64).take(input)?;
            Ok((digits as f64 / POWERS_OF_TEN[places as usize]).to_bits() | sign)
        }
    }
}
