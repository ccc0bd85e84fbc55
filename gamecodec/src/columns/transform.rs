//! The transforms that turn a column of numbers into simpler columns, each beside its inverse.

use alloc::{vec, vec::Vec};
use core::hint::select_unpredictable;

use hashbrown::HashMap;

use super::choose::{Hint, Sample, Transform};
use super::stream::{Compressor, Content, Decompressor, Input, invalid, put_number};
use super::unsigned::Unsigned;
use super::{decimal, layout};
use crate::error::Result;

// A transform's parts may use only those with lower tags, which bounds a decoder's work. The lowest are the layouts.
pub(super) const DIFFERENCES: u8 = 3;
pub(super) const IDS: u8 = 4;
pub(super) const DICTIONARY: u8 = 5;
pub(super) const REPEATS: u8 = 6;
pub(super) const DECIMALS: u8 = 7;

/// From this level on, each transform that might help is tried, and not judged from a sample.
const THOROUGH_LEVEL: u8 = 10;

pub(super) fn write<T: Unsigned>(values: &[T], hint: Hint, compressor: &mut Compressor, out: &mut Vec<u8>) {
    write_below(DECIMALS + 1, values, hint, compressor, out);
}

pub(super) fn read<T: Unsigned>(
    input: &mut Input<'_>,
    count: usize,
    decompressor: &mut Decompressor,
) -> Result<Vec<T>> {
    read_below(DECIMALS + 1, input, count, decompressor)
}

fn write_below<T: Unsigned>(
    tag: u8,
    values: &[T],
    hint: Hint,
    compressor: &mut Compressor,
    out: &mut Vec<u8>,
) {
    let Some(sample) = Sample::of(values) else { return layout::write_constant(values, out) };
    let start = out.len();
    let chosen = sample.choose(tag, hint);
    apply(chosen, &sample, hint, compressor, out);
    if compressor.level >= THOROUGH_LEVEL {
        for other in sample.candidates(tag, hint).filter(|&other| other != chosen) {
            let end = out.len();
            apply(other, &sample, hint, compressor, out);
            if out.len() - end < end - start { drop(out.drain(start..end)) } else { out.truncate(end) }
        }
    }
}

fn apply<T: Unsigned>(
    transform: Transform,
    sample: &Sample<'_, T>,
    hint: Hint,
    compressor: &mut Compressor,
    out: &mut Vec<u8>,
) {
    let values = sample.column;
    match transform {
        Transform::Planes | Transform::Bins => {
            let content = if hint == Hint::Bytes { Content::Text } else { Content::Numbers };
            layout::write(sample, transform == Transform::Bins, content, compressor, out)
        }
        Transform::Differences => {
            out.push(DIFFERENCES);
            put_number(out, values[0].into());
            let pairs = values[1..].iter().zip(values);
            let differences: Vec<T> = pairs.map(|(value, &before)| value.minus(before).flip_sign()).collect();
            write_below(DIFFERENCES, &differences, Hint::Integers, compressor, out);
        }
        Transform::Ids => {
            out.push(IDS);
            let mut fresh = T::default();
            let code = |&id: &T| {
                let code = select_unpredictable(
                    id == fresh,
                    T::default(),
                    id.plus(T::truncate((id < fresh).into())),
                );
                fresh = fresh.plus(T::truncate((id == fresh).into()));
                code
            };
            write_below(IDS, &values.iter().map(code).collect::<Vec<T>>(), Hint::Codes, compressor, out);
        }
        Transform::Dictionary => {
            out.push(DICTIONARY);
            let (mut distinct, mut known) = (Vec::new(), HashMap::with_capacity(values.len().min(1024)));
            let id = |&value: &T| {
                *known.entry(value).or_insert_with(|| {
                    distinct.push(value);
                    T::truncate(distinct.len() as u64 - 1)
                })
            };
            let ids: Vec<T> = values.iter().map(id).collect();
            put_number(out, distinct.len() as u64);
            write_below(DICTIONARY, &ids, Hint::Ids, compressor, out);
            write_below(DICTIONARY, &distinct, hint, compressor, out);
        }
        Transform::Repeats => {
            out.push(REPEATS);
            let changes: Vec<u8> =
                values[1..].iter().zip(values).map(|(value, before)| u8::from(value != before)).collect();
            let (mut changed, mut last) = (vec![values[0]; values.len()], 0);
            for (&value, &change) in values[1..].iter().zip(&changes) {
                last += usize::from(change);
                changed[last] = value;
            }
            write_below(DIFFERENCES, &changes, Hint::Integers, compressor, out);
            write_below(REPEATS, &changed[..=last], hint, compressor, out);
        }
        Transform::Decimals(places) => {
            out.extend([DECIMALS, places]);
            let digits: Vec<T> = values.iter().map(|&bits| decimal::to_digits(bits, places)).collect();
            let error = |(bits, &digits): (&T, &T)| bits.minus(decimal::to_float(digits, places)).flip_sign();
            let errors: Vec<T> = values.iter().zip(&digits).map(error).collect();
            write_below(DECIMALS, &digits, Hint::Integers, compressor, out);
            write_below(DECIMALS, &errors, Hint::Integers, compressor, out);
        }
    }
}

fn read_below<T: Unsigned>(
    bound: u8,
    input: &mut Input<'_>,
    count: usize,
    decompressor: &mut Decompressor,
) -> Result<Vec<T>> {
    let tag = input.byte()?;
    let unknown = || invalid("a column has a transform that it may not have");
    match tag {
        _ if tag >= bound || count == 0 => Err(unknown()),
        0..DIFFERENCES => layout::read(tag, input, count, decompressor),
        DIFFERENCES => {
            let mut value: T = input.number()?;
            let mut values = read_below::<T>(tag, input, count - 1, decompressor)?;
            for slot in &mut values {
                (*slot, value) = (value, value.plus(slot.flip_sign()));
            }
            values.reserve_exact(1);
            values.push(value);
            Ok(values)
        }
        IDS => {
            let (mut values, mut fresh) = (read_below::<T>(tag, input, count, decompressor)?, T::default());
            for slot in &mut values {
                let is_fresh = *slot == T::default();
                *slot =
                    select_unpredictable(is_fresh, fresh, slot.minus(T::truncate((*slot <= fresh).into())));
                fresh = fresh.plus(T::truncate(is_fresh.into()));
            }
            Ok(values)
        }
        DICTIONARY => {
            let distinct = input.count(count)?;
            let mut ids = read_below::<T>(tag, input, count, decompressor)?;
            let distinct = read_below::<T>(tag, input, distinct, decompressor)?;
            if ids.iter().copied().fold(T::default(), T::max).into() >= distinct.len() as u64 {
                return Err(invalid("a column's ids do not match its dictionary"));
            }
            ids.iter_mut().for_each(|id| *id = distinct[(*id).into() as usize]);
            Ok(ids)
        }
        REPEATS => {
            let changes = read_below::<u8>(DIFFERENCES, input, count - 1, decompressor)?;
            let runs = 1 + changes.iter().map(|&change| u32::from(change != 0)).sum::<u32>() as usize;
            let (changed, mut at) = (read_below::<T>(tag, input, runs, decompressor)?, 0);
            let mut values = Vec::with_capacity(count);
            values.push(changed[0]);
            values.extend(changes.iter().map(|&change| {
                at += usize::from(change != 0);
                changed[at]
            }));
            Ok(values)
        }
        _ => {
            let places = input
                .byte()
                .ok()
                .filter(|&places| places <= decimal::MOST_PLACES && T::BITS >= 32)
                .ok_or_else(unknown)?;
            let mut values = read_below::<T>(tag, input, count, decompressor)?;
            for (slot, error) in values.iter_mut().zip(read_below::<T>(tag, input, count, decompressor)?) {
                *slot = decimal::to_float(*slot, places).plus(error.flip_sign());
            }
            Ok(values)
        }
    }
}
