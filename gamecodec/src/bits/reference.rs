//! A writer and a reader that move one bit at a time, and the tests that hold the fast ones to them.

use alloc::{vec, vec::Vec};

use fastrand::Rng;

use super::codes::{Code, ExpGolomb, Magnitude, Uniform};
use super::{Bulk, Put, Reader, STEP, Storage, Take, Word, Writer};
use crate::error::{Error, Result};

#[derive(Default)]
pub(super) struct Reference {
    pub(super) bits: Vec<bool>,
    taken: usize,
}

impl Reference {
    pub(super) fn of(bytes: &[u8]) -> Self {
        let bits = bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1));
        Self { bits: bits.collect(), taken: 0 }
    }

    pub(super) fn bytes(&self) -> Vec<u8> {
        let byte =
            |bits: &[bool]| (0..8).fold(0, |byte, at| byte << 1 | u8::from(bits.get(at) == Some(&true)));
        self.bits.chunks(8).map(byte).collect()
    }
}

impl Put for Reference {
    fn put(&mut self, bits: u64, count: u32) {
        self.bits.extend((0..count).rev().map(|bit| bits >> bit & 1 == 1));
    }

    fn position(&mut self) -> u64 {
        self.bits.len() as u64
    }
}

impl Take for Reference {
    fn take(&mut self, count: u32) -> Result<u64> {
        let bits = self.bits.get(self.taken..self.taken + count as usize).ok_or_else(Error::truncated)?;
        self.taken += bits.len();
        Ok(bits.iter().fold(0, |word, &bit| word << 1 | u64::from(bit)))
    }

    fn position(&mut self) -> u64 {
        self.taken as u64
    }

    fn length(&mut self, _: u64) -> Result<u64> {
        Ok(self.bits.len() as u64 / 8)
    }
}

/// Checks that `write` gives `expected` in every kind of room, and reports a room that is too small.
pub(super) fn assert_writes(expected: &[u8], rng: &mut Rng, write: impl Fn(&mut Writer<'_>)) {
    let written = |mut room: Storage<'_>| {
        let mut out = room.writer(0);
        write(&mut out);
        out.finish().map(|bytes| bytes.to_vec()).ok()
    };
    for spare in [0, rng.usize(..24), 200] {
        assert_eq!(written(Storage::fixed(&mut vec![0xa5; expected.len() + spare])).unwrap(), expected);
    }
    assert_eq!(written(Storage::growing(&mut Vec::with_capacity(rng.usize(..100)))).unwrap(), expected);
    assert_eq!(
        written(Storage::spilling(&mut vec![0xa5; rng.usize(..100)], &mut Vec::new())).unwrap(),
        expected
    );
    if !expected.is_empty() {
        assert_eq!(written(Storage::fixed(&mut vec![0; rng.usize(..expected.len())])), None);
    }
}

fn number(rng: &mut Rng) -> u64 {
    rng.u64(..) >> rng.u32(..64)
}

fn put_something(out: &mut impl Put, rng: &mut Rng) {
    let (count, bits, max) = (rng.u32(..=STEP), rng.u64(..), number(rng));
    match rng.u8(..8) {
        0 => out.put(bits & u64::ones(count), count),
        1 => out.put_within(bits & u64::ones(count / 4), count / 4, count / 2),
        2 => out.put_u64(bits),
        3 => out.fence(),
        4 => Uniform.put(out, rng.u64(..=max), max),
        5 => ExpGolomb { order: count % 4 }.put(out, number(rng).min(max), max),
        6 => Magnitude { skips_zero: false }.put(out, max, u64::MAX),
        _ => Magnitude { skips_zero: true }.put(out, max % 0xffff, 0xfffe),
    }
}

fn take_something(input: &mut impl Take, rng: &mut Rng) -> Option<u64> {
    let (count, max) = (rng.u32(..=STEP), number(rng));
    match rng.u8(..7) {
        0 => input.take(count),
        1 => input.take_within(count / 4, count / 2),
        2 => input.take_u64(),
        3 => Uniform.take(input, max),
        4 => ExpGolomb { order: count % 4 }.take(input, max),
        5 => Magnitude { skips_zero: false }.take(input, u64::MAX),
        _ => Magnitude { skips_zero: true }.take(input, 0xfffe),
    }
    .ok()
}

#[test]
fn the_writer_gives_the_reference_bits() {
    for seed in 0..1500 {
        let (mut reference, mut rng) = (Reference::default(), Rng::with_seed(seed));
        (0..seed % 40).for_each(|_| put_something(&mut reference, &mut rng));
        assert_writes(&reference.bytes(), &mut rng, |out| {
            let mut rng = Rng::with_seed(seed);
            (0..seed % 40).for_each(|_| put_something(out, &mut rng));
        });
    }
}

#[test]
fn the_reader_takes_the_reference_bits() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..3000 {
        let bytes: Vec<u8> = (0..rng.usize(..48)).map(|_| rng.u8(..) & rng.u8(..)).collect();
        let mut spare = [0; 8];
        let (mut reader, mut reference) = (Reader::new(&bytes, &mut spare), Reference::of(&bytes));
        loop {
            let expected = take_something(&mut reference, &mut rng.clone());
            assert_eq!(take_something(&mut reader, &mut rng), expected);
            if expected.is_none() {
                break;
            }
            assert_eq!(reader.position(), Take::position(&mut reference));
        }
    }
}

/// Checks runs of every length, at every offset, against `put` on each item.
fn check_bulk<T: Copy>(bulk: Option<Bulk<T>>, item: impl Fn(&mut Rng) -> T, put: impl Fn(&mut Reference, T)) {
    let (bulk, mut rng) = (bulk.unwrap(), Rng::with_seed(2));
    for (count, offset) in
        (0..70).chain([200, 400]).flat_map(|count| (0..8).map(move |offset| (count, offset)))
    {
        let items: Vec<T> = (0..count).map(|_| item(&mut rng)).collect();
        let spelled = |items: &[T]| {
            let mut reference = Reference::default();
            reference.put(u64::ones(offset), offset);
            items.iter().for_each(|&item| put(&mut reference, item));
            (reference.bytes(), reference.bits.len() as u64)
        };
        let (bytes, end) = spelled(&items);
        assert_writes(&bytes, &mut rng, |out| {
            out.put(u64::ones(offset), offset);
            if !out.put_bulk(bulk, &items) {
                let mut rest = Reference::of(&bytes);
                rest.taken = offset as usize;
                super::copy(&mut rest, out, end - u64::from(offset)).unwrap();
            }
        });
        let mut spare = [0; 8];
        let mut input = Reader::new(&bytes, &mut spare).over(offset.into()..end);
        assert!(
            count == 0
                || input.clone().over(offset.into()..end - 1).take_bulk_vec(bulk, count, None).is_none()
        );
        assert_eq!(spelled(&input.take_bulk_vec(bulk, count, None).unwrap()).0, bytes);
        assert_eq!(input.position(), end);
    }
}

#[test]
fn runs_have_the_bits_of_their_items() {
    check_bulk(Bulk::<bool>::SCALAR, Rng::bool, |out, bit| out.put(bit.into(), 1));
    check_bulk(Bulk::<u8>::SCALAR, |rng| rng.u8(..), |out, byte| out.put(byte.into(), 8));
    let float = |rng: &mut Rng| f32::from_bits(rng.u32(..));
    check_bulk(Bulk::<f32>::SCALAR, float, |out, float| out.put(float.to_bits().into(), 32));
    let double = |rng: &mut Rng| f64::from_bits(rng.u64(..));
    check_bulk(Bulk::<f64>::SCALAR, double, |out, double| out.put_u64(double.to_bits()));

    let put = |out: &mut Reference, index: u32, max: u32| {
        Magnitude { skips_zero: false }.put(out, u64::from(index), max.into());
    };
    let zigzag = |number: i32| (number << 1 ^ number >> 31) as u32;
    let any = |rng: &mut Rng| rng.i32(..) >> rng.u32(..32);
    check_bulk(Bulk::<u32>::SCALAR, |rng| any(rng) as u32, |out, number| put(out, number, u32::MAX));
    check_bulk(Bulk::<u32>::SCALAR, |rng| any(rng) as u32 >> 8, |out, number| put(out, number, u32::MAX));
    check_bulk(Bulk::<i32>::SCALAR, |rng| any(rng) >> 8, |out, number| put(out, zigzag(number), u32::MAX));
    // These keep one magnitude for long stretches.
    for bits in [0, 1, 9, 20, 21, 31] {
        let alike = |rng: &mut Rng| {
            if rng.u8(..) == 0 { 77 } else { u32::from(bits > 1) << bits | rng.u32(..1 << bits) }
        };
        check_bulk(Bulk::<u32>::SCALAR, alike, |out, number| put(out, number, u32::MAX));
    }
    check_bulk(Bulk::<u16>::SCALAR, |rng| rng.u16(0x8000..), |out, number| put(out, number.into(), 0xffff));
    check_bulk(Bulk::<i32>::SCALAR, any, |out, number| put(out, zigzag(number), u32::MAX));
    check_bulk(Bulk::<u16>::SCALAR, |rng| any(rng) as u16, |out, number| put(out, number.into(), 0xffff));
    check_bulk(
        Bulk::<i16>::SCALAR,
        |rng| any(rng) as i16,
        |out, number| put(out, zigzag(number.into()), 0xffff),
    );
}
