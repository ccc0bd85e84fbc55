//! Holds every set of kernels that this processor can run to the plain code of strings and integers.

use alloc::{string::String, vec, vec::Vec};

use fastrand::Rng;

use super::portable::Portable;
use super::*;
use crate::bits::codes::Magnitude;
use crate::bits::reference::{Reference, assert_writes};
use crate::bits::text::CLASS_STARTS;
use crate::bits::{Put, Take, Word};

/// Mostly ASCII or mostly not, with chars from the edges of every class.
fn string(rng: &mut Rng) -> String {
    let (count, wide) =
        (if rng.u8(..30) == 0 { rng.usize(..1300) } else { rng.usize(..140) }, rng.choice([0, 0, 3, 90]));
    let mut char = || match (rng.u8(..100) < wide.unwrap(), rng.choice(CLASS_STARTS).unwrap() as u32) {
        (true, start) => char::from_u32((start + rng.u32(..3)).wrapping_sub(1)).unwrap_or(rng.char(..)),
        (false, _) => rng.char('\0'..='\x7f'),
    };
    (0..count).map(|_| char()).collect()
}

fn check_strings(kernels: impl Kernels) {
    let mut rng = Rng::with_seed(3);
    for _ in 0..500 {
        let (text, offset) = (string(&mut rng), rng.u32(..=56));
        let mut reference = Reference::default();
        reference.put(u64::ones(offset), offset);
        reference.put_text(&text);
        let end = reference.bits.len() as u64;
        reference.put(1, 1);
        let bytes = reference.bytes();
        for put in [put_counted_with, |kernels, out: &mut Writer<'_>, text: &str| {
            put_any_with(kernels, out, text, false)
        }] {
            assert_writes(&bytes, &mut rng, |out| {
                out.put(u64::ones(offset), offset);
                put(kernels, out, &text);
                out.put(1, 1);
            });
        }
        if text.is_ascii() {
            let (start, mut chars) =
                (end as usize - 7 * text.len(), vec![MaybeUninit::new(0xff); text.len()]);
            // The input may end with the string's last bit.
            let input = &bytes[..end.div_ceil(8) as usize];
            kernels.unpack_ascii(&Reader::new(input, &mut [0; 8]), start as u64, &mut chars);
            // SAFETY: the bytes were initialised from the start.
            assert!(chars.iter().map(|char| unsafe { char.assume_init() }).eq(text.bytes()));
        }
    }
}

/// Stretches of one magnitude, which the vectors take at once, with strays among them.
fn indices(rng: &mut Rng, bits: u32) -> Vec<u64> {
    let mut indices = Vec::new();
    for _ in 0..rng.u8(..4) {
        let (usual, strays) = (rng.u32(..=bits), rng.choice([0, 0, 3, 100]).unwrap());
        for _ in 0..rng.u8(..120) {
            let width = if rng.u8(..100) < strays { rng.u32(..=bits) } else { usual };
            let (least, most) = (u64::ones(width).div_ceil(2), u64::ones(width));
            indices.push([least, most, rng.u64(least..=most)][rng.usize(..3)]);
        }
    }
    indices
}

fn check_integers<L: Lane>(kernels: impl Kernels) {
    let mut rng = Rng::with_seed(5);
    for _ in 0..300 {
        let (indices, is_signed, offset) = (indices(&mut rng, L::BITS), rng.bool(), rng.u32(..=56));
        let signed = |index: u64| if index.is_multiple_of(2) { index / 2 } else { !(index / 2) };
        let items: Vec<L> =
            indices.iter().map(|&index| L::truncate(if is_signed { signed(index) } else { index })).collect();
        let mut reference = Reference::default();
        reference.put(u64::ones(offset), offset);
        indices.iter().for_each(|&index| Magnitude { skips_zero: false }.put(&mut reference, index, L::MAX));
        let (end, bytes) = (reference.bits.len() as u64, reference.bytes());
        assert_writes(&bytes, &mut rng, |out| {
            out.put(u64::ones(offset), offset);
            integers::put(kernels, out, &items, is_signed);
        });

        let (mut taken, mut spare) = (vec![MaybeUninit::new(L::truncate(0)); items.len()], [0; 8]);
        let mut reader = Reader::new(&bytes, &mut spare).over(offset.into()..u64::MAX);
        assert!(integers::fill(kernels, &mut reader, &mut taken, is_signed));
        assert_eq!(reader.position(), end);
        // SAFETY: they were initialised from the start.
        let taken = taken.iter().map(|item| unsafe { item.assume_init() }.into());
        assert!(taken.eq(items.iter().map(|&item| item.into())));
    }
}

fn check(kernels: impl Kernels) {
    check_strings(kernels);
    check_integers::<u16>(kernels);
    check_integers::<u32>(kernels);
}

#[test]
fn portable_kernels_give_the_reference_bits() {
    check(Portable);
}

/// Checks the kernels if this processor has them, and otherwise says so.
#[cfg(vector_kernels)]
fn check_if_present(name: &str, kernels: Option<impl Kernels>) {
    use std::io::{Write, stderr};

    match kernels {
        Some(kernels) => check(kernels),
        // The harness would capture `eprintln!`, and show nothing.
        #[allow(clippy::explicit_write)]
        None => writeln!(stderr(), "SKIPPED: the {name} kernels, which this processor cannot run").unwrap(),
    }
}

#[cfg(vector_kernels)]
#[test]
fn avx2_kernels_give_the_reference_bits() {
    check_if_present("AVX2", avx2::detect().then_some(avx2::MaybeAvx2));
}

#[cfg(vector_kernels)]
#[test]
fn avx512_kernels_give_the_reference_bits() {
    check_if_present("AVX-512", Avx512::detect());
}

#[test]
fn any_bits_give_the_reference_string() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..1500 {
        let count = if rng.u8(..20) == 0 { rng.usize(..1200) } else { rng.usize(..80) };
        let mask = rng.choice([0xff, 0x7f]).unwrap();
        let bytes: Vec<u8> = (0..rng.usize(..=3 * count)).map(|_| rng.u8(..) & mask).collect();
        let (offset, mut spare) = (rng.u32(..8).min(8 * bytes.len() as u32), [0; 8]);
        let mut reader = Reader::new(&bytes, &mut spare).over(offset.into()..u64::MAX);
        let mut reference = Reference::of(&bytes);
        reference.take(offset).unwrap();
        let expected = reference.take_text_body(count).ok();
        assert_eq!(reader.take_text_body(count).ok(), expected);
        assert!(expected.is_none() || reader.position() == Take::position(&mut reference));
    }
}

#[test]
fn every_char_comes_back() {
    let text: String = ('\0'..=char::MAX).collect();
    let bytes = crate::to_vec(&text).unwrap();
    assert!(crate::from_slice::<String>(&bytes).unwrap() == text);
    let mut reference = Reference::of(&bytes);
    let count = ExpGolomb::TEXT.take(&mut reference, u64::MAX).unwrap();
    assert!(*reference.take_text_body(count as usize).unwrap() == text);
}
