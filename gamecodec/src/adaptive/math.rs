//! Fixed-point logarithms and a hash. All of it is part of the format, so none of it may use floats.

/// One bit, in the unit of [`log2`] and of every cost.
pub(super) const BIT: u32 = 256;

/// The greatest logit. A logit is ln(p / (1 − p)) in units of 1/256.
const MOST_LOGIT: i32 = 3071;

/// The probability of each logit from 0 up, in units of 2⁻¹⁶.
static SQUASH: [u16; MOST_LOGIT as usize + 1] = squash_table();

const fn squash_table() -> [u16; MOST_LOGIT as usize + 1] {
    /// e^(−1/256) in units of 2⁻³².
    const DECAY: u64 = 4_278_222_805;
    let (mut table, mut power, mut logit) = ([0; MOST_LOGIT as usize + 1], 1 << 32, 0);
    while logit < table.len() {
        table[logit] = ((1 << 48) / ((1 << 32) + power)) as u16;
        power = (power * DECAY) >> 32;
        logit += 1;
    }
    table
}

/// The logit of each 12-bit offset from one half, indexed by its two's complement.
static STRETCH: [i16; 4096] = {
    let (squash, mut table, mut logit, mut offset) = (squash_table(), [0; 4096], 0, 0);
    while offset < 2048 {
        while (squash[logit] as usize) < 32768 + 16 * offset + 8 {
            logit += 1;
        }
        table[offset] = logit as i16;
        table[4095 - offset] = -(logit as i16);
        offset += 1;
    }
    // A counter that has seen nothing gives a constant, so that its weight can learn what a new context means.
    table[0] = 64;
    table
};

/// The probability of a logit, from 1 to 65,535 in units of 2⁻¹⁶.
#[inline(always)]
pub(super) fn squash(logit: i64) -> u32 {
    let above_half = u32::from(SQUASH[logit.unsigned_abs().min(MOST_LOGIT as u64) as usize]);
    if logit < 0 { 65536 - above_half } else { above_half }
}

/// The logit of the probability whose offset from one half is the top 12 bits of `offset`.
#[inline(always)]
pub(super) fn stretch(offset: i16) -> i32 {
    STRETCH[usize::from(offset as u16 >> 4)].into()
}

/// log₂(1 + i/256) for each i, rounded.
static FRACTIONS: [u8; 256] = {
    let (mut table, mut index) = ([0; 256], 0);
    while index < 256 {
        // Each squaring gives one more bit of the logarithm.
        let (mut number, mut bits, mut step) = ((256 + index as u64) << 22, 0_u32, 0);
        while step < 9 {
            number = (number * number) >> 30;
            let bit = (number >> 31) as u32;
            (bits, number) = (bits << 1 | bit, number >> bit);
            step += 1;
        }
        table[index] = bits.div_ceil(2) as u8;
        index += 1;
    }
    table
};

/// log₂ of a number in units of [`BIT`]. Zero counts as one.
#[inline]
pub(super) fn log2(number: u64) -> u32 {
    let zeros = number.max(1).leading_zeros();
    (63 - zeros) * BIT + u32::from(FRACTIONS[usize::from((number << zeros >> 55) as u8)])
}

/// How many bits a number has, without its leading zeros.
#[inline(always)]
pub(super) fn width(number: u64) -> u32 {
    64 - number.leading_zeros()
}

/// Folds `word` into a hash.
#[inline(always)]
pub(super) fn mix(hash: u64, word: u64) -> u64 {
    let product = (hash.rotate_left(23) ^ word).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    product ^ product >> 32
}

pub(super) fn hash_bytes(bytes: &[u8]) -> u64 {
    let (words, rest) = bytes.as_chunks();
    let start = mix(0, bytes.len() as u64);
    let hash = words.iter().fold(start, |hash, word| mix(hash, u64::from_le_bytes(*word)));
    mix(hash, crate::bits::load_short(rest))
}
