//! The ways to lay a column's numbers out as bytes, once no transform is left.

use alloc::{vec, vec::Vec};

use super::choose::Sample;
use super::stream::{Compressor, Content, Decompressor, Input, invalid, put_counted, put_number};
use super::unsigned::Unsigned;
use crate::error::Result;

const CONSTANT: u8 = 0;
const PLANES: u8 = 1;
const BINS: u8 = 2;

/// One load of eight bytes holds so many bits, wherever they start.
pub(super) const WIDEST_BINNED: u32 = 56;

pub(super) fn write_constant<T: Unsigned>(values: &[T], out: &mut Vec<u8>) {
    out.push(CONSTANT);
    put_number(out, values[0].into());
}

/// Writes each value as a count of steps from a base: from the least, or in both directions from the median.
pub(super) fn write<T: Unsigned>(
    sample: &Sample<'_, T>,
    wants_bins: bool,
    content: Content,
    compressor: &mut Compressor,
    out: &mut Vec<u8>,
) {
    let (least, step) = (sample.least, sample.step());
    let divide = divider(step);
    let mut offsets: Vec<T> = match step.into() {
        1 => sample.column.iter().map(|value| value.minus(least)).collect(),
        _ => sample.column.iter().map(|value| divide(value.minus(least))).collect(),
    };
    let (mut base, mut width) = (least, divide(sample.greatest.minus(least)).width());
    let is_centred = wants_bins && width > 8 && sample.is_centred();
    if is_centred {
        base = sample.median;
        let centre = divide(base.minus(least));
        offsets.iter_mut().for_each(|offset| *offset = offset.minus(centre).zigzag());
        width = T::BITS.min(width + 1);
    }
    let is_binned = wants_bins && (9..=WIDEST_BINNED).contains(&width);
    out.extend([if is_binned { BINS } else { PLANES }, u8::from(is_centred) << 7 | width as u8]);
    [base, step].into_iter().for_each(|number| put_number(out, number.into()));
    if is_binned {
        write_bins(&offsets, width, compressor, out)
    } else {
        write_planes(&offsets, width, content, compressor, out)
    }
}

pub(super) fn read<T: Unsigned>(
    tag: u8,
    input: &mut Input<'_>,
    count: usize,
    decompressor: &mut Decompressor,
) -> Result<Vec<T>> {
    if tag == CONSTANT {
        return Ok(vec![input.number()?; count]);
    }
    let (flags, base, step) = (input.byte()?, input.number::<T>()?, input.number::<T>()?);
    let mut values: Vec<T> = match (tag, u32::from(flags & 0x7F)) {
        (PLANES, width) if width <= T::BITS => read_planes(input, count, width, decompressor)?,
        (BINS, _) => read_bins(input, count, decompressor)?,
        _ => return Err(invalid("a column has an unknown layout")),
    };
    if flags >> 7 == 1 {
        values.iter_mut().for_each(|value| *value = value.unzigzag());
    }
    if step.into() != 1 {
        values.iter_mut().for_each(|value| *value = value.times(step));
    }
    values.iter_mut().for_each(|value| *value = value.plus(base));
    Ok(values)
}

/// Divides multiples of `step` by it, with a shift and a product. Any other number gives more than the type's
/// greatest over `step`, unless it is not a multiple of the greatest power of two in `step`.
#[inline]
pub(super) fn divider<T: Unsigned>(step: T) -> impl Fn(T) -> T {
    let shift = step.into().trailing_zeros();
    let odd = step.into() >> shift;
    // Each round of Newton's method doubles the count of low bits that are right.
    let inverse =
        (0..5).fold(odd, |inverse, _| inverse.wrapping_mul(2_u64.wrapping_sub(odd.wrapping_mul(inverse))));
    move |multiple| T::truncate(multiple.into() >> shift).times(T::truncate(inverse))
}

/// How many bits each value takes in the plane that starts at bit `shift`.
fn plane_bits(width: u32, shift: u32) -> u32 {
    (width - shift).min(8).next_power_of_two()
}

/// Byte by byte, so that zstd finds runs of values that come again.
fn write_planes<T: Unsigned>(
    offsets: &[T],
    width: u32,
    content: Content,
    compressor: &mut Compressor,
    out: &mut Vec<u8>,
) {
    let mut plane = Vec::with_capacity(offsets.len().next_multiple_of(8));
    for shift in (0..width).step_by(8) {
        plane.clear();
        plane.extend(offsets.iter().map(|&offset| (offset.into() >> (shift % T::BITS)) as u8));
        match plane_bits(width, shift) {
            1 => pack::<1>(&mut plane),
            2 => pack::<2>(&mut plane),
            4 => pack::<4>(&mut plane),
            _ => {}
        }
        compressor.put(out, &plane, content);
    }
}

fn read_planes<T: Unsigned>(
    input: &mut Input<'_>,
    count: usize,
    width: u32,
    decompressor: &mut Decompressor,
) -> Result<Vec<T>> {
    let mut values = vec![T::default(); count];
    for shift in (0..width).step_by(8) {
        let bits = plane_bits(width, shift) as usize;
        let packed = input.bytes(if bits == 8 { count } else { count.div_ceil(8) * bits }, decompressor)?;
        let plane = match bits {
            1 => unpack::<1>(&packed).into(),
            2 => unpack::<2>(&packed).into(),
            4 => unpack::<4>(&packed).into(),
            _ => packed,
        };
        for (value, &byte) in values.iter_mut().zip(&*plane) {
            *value = value.plus(T::truncate(u64::from(byte) << (shift % T::BITS)));
        }
    }
    Ok(values)
}

/// Ones in the low `bits` of each `lane` bits.
const fn lanes(bits: usize, lane: usize) -> u64 {
    u64::MAX / (u64::MAX >> (64 - lane)) * ((1 << bits) - 1)
}

/// Puts each eight small values in `BITS` bytes. A Huffman code cannot spend less than a bit on a byte.
fn pack<const BITS: usize>(plane: &mut Vec<u8>) {
    plane.resize(plane.len().next_multiple_of(8), 0);
    let packed: Vec<[u8; BITS]> = (plane.as_chunks().0.iter())
        .map(|&eight| {
            let join = |word: u64, n: usize| (word | word >> (n * (8 - BITS))) & lanes(2 * n * BITS, 16 * n);
            let bytes = [1, 2, 4].into_iter().fold(u64::from_le_bytes(eight), join).to_le_bytes();
            core::array::from_fn(|index| bytes[index])
        })
        .collect();
    *plane = packed.into_flattened();
}

fn unpack<const BITS: usize>(packed: &[u8]) -> Vec<u8> {
    let unpack = |bytes: &[u8; BITS]| {
        let word = u64::from_le_bytes(core::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0)));
        let split = |word: u64, n: usize| (word | word << (n * (8 - BITS))) & lanes(n * BITS, 8 * n);
        [4, 2, 1].into_iter().fold(word, split).to_le_bytes()
    };
    packed.as_chunks().0.iter().map(unpack).collect::<Vec<[u8; 8]>>().into_flattened()
}

/// A byte for each value's size and leading bits, which zstd compresses, and its other bits as they are. This loses
/// little on a smooth distribution, however wide.
fn write_bins<T: Unsigned>(offsets: &[T], width: u32, compressor: &mut Compressor, out: &mut Vec<u8>) {
    // A short column cannot repay the table of many bins.
    let most_bins = (offsets.len() / 16).clamp(64, 256) as u32;
    let leading = (0..7).rfind(|&leading| (width - leading + 1) << leading <= most_bins).unwrap_or(0);
    let mut rest = vec![0; offsets.len() * width as usize / 8 + 8];
    let (mut word, mut filled, mut length) = (0_u64, 0, 0);
    let mut bins = vec![0; offsets.len()];
    for (bin, &offset) in bins.iter_mut().zip(offsets) {
        let offset = offset.into();
        let extra = (offset >> leading | 1).ilog2();
        *bin = ((u64::from(extra) << leading) + (offset >> extra)) as u8;
        word |= (offset & ((1 << extra) - 1)) << filled;
        filled += extra;
        rest[length..length + 8].copy_from_slice(&word.to_le_bytes());
        (length, word, filled) = (length + filled as usize / 8, word >> (filled & !7), filled % 8);
    }
    out.push(leading as u8);
    compressor.put(out, &bins, Content::Numbers);
    put_counted(out, &rest[..length + usize::from(filled > 0)]);
}

fn read_bins<T: Unsigned>(
    input: &mut Input<'_>,
    count: usize,
    decompressor: &mut Decompressor,
) -> Result<Vec<T>> {
    let leading = input.count(7)?;
    let (bins, stored) = (input.bytes(count, decompressor)?, input.counted()?);
    let table: [(u64, u64, usize); 256] = core::array::from_fn(|bin| {
        let extra = (bin >> leading).saturating_sub(1).min(WIDEST_BINNED as usize);
        (((bin - (extra << leading)) as u64) << extra, (1 << extra) - 1, extra)
    });
    if bins.iter().map(|&bin| table[usize::from(bin)].2).sum::<usize>().div_ceil(8) != stored.len() {
        return Err(invalid("a column's bins do not match its bits"));
    }
    let (rest, mut position) = ([stored, &[0; 8]].concat(), 0);
    let value = |&bin: &u8| {
        let (first, mask, extra) = table[usize::from(bin)];
        let word = rest[position / 8..].first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes));
        let value = first | word >> (position % 8) & mask;
        position += extra;
        T::truncate(value)
    };
    Ok(bins.iter().map(value).collect())
}
