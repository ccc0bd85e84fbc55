//! The bit writer and reader, through each of their fast paths, against a plain reference.
#![no_main]

use arbitrary::{Arbitrary, Unstructured};
use gamecodec::bitvec::view::BitView;
use gamecodec::{BitReader, BitWriter, GameCodec};
use gamecodec_fuzz::reference::Reference;
use gamecodec_fuzz::{CODEC, assert_proper};

#[derive(Arbitrary, GameCodec)]
struct Point(f32, [f32; 2]);

#[derive(Arbitrary, GameCodec)]
enum Item {
    Fused(bool, u8, u16, i32, Option<u32>, f32, bool),
    Wide(u64, i64, f64),
    Arrays([f32; 3], [u8; 11], [bool; 9], [u16; 20]),
    Text(String),
    Bools(Vec<bool>),
    Bytes(Vec<u8>),
    Floats(Vec<f32>),
    Doubles(Vec<f64>),
    Points(Vec<Point>),
    Shorts(Vec<i16>),
    Longs(Vec<u32>),
    Signed(Vec<i32>),
}

fn spell(out: &mut Reference, item: &Item) {
    let float = |out: &mut Reference, float: &f32| out.bits(float.to_bits().into(), 32);
    match item {
        Item::Fused(first, byte, short, signed, maybe, single, last) => {
            out.uniform(0, 12);
            out.bits(u64::from(*first) << 8 | u64::from(*byte), 9);
            out.magnitude((*short).into(), 16);
            out.signed((*signed).into(), 32);
            out.bits(maybe.is_some().into(), 1);
            maybe.iter().for_each(|&number| out.magnitude(number.into(), 32));
            float(out, single);
            out.bits((*last).into(), 1);
        }
        Item::Wide(unsigned, signed, double) => {
            out.uniform(1, 12);
            out.magnitude(*unsigned, 64);
            out.signed(*signed, 64);
            out.bits(double.to_bits(), 64);
        }
        Item::Arrays(floats, bytes, bools, shorts) => {
            out.uniform(2, 12);
            floats.iter().for_each(|each| float(out, each));
            bytes.iter().for_each(|&byte| out.bits(byte.into(), 8));
            out.0.extend(bools);
            shorts.iter().for_each(|&short| out.magnitude(short.into(), 16));
        }
        Item::Text(text) => {
            out.uniform(3, 12);
            out.text(text);
        }
        Item::Bools(items) => list(out, 4, items, |out, &bit| out.0.push(bit)),
        Item::Bytes(items) => list(out, 5, items, |out, &byte| out.bits(byte.into(), 8)),
        Item::Floats(items) => list(out, 6, items, float),
        Item::Doubles(items) => list(out, 7, items, |out, double| out.bits(double.to_bits(), 64)),
        Item::Points(items) => list(out, 8, items, |out, Point(x, [y, z])| {
            [x, y, z].into_iter().for_each(|each| float(out, each))
        }),
        Item::Shorts(items) => list(out, 9, items, |out, &short| out.signed(short.into(), 16)),
        Item::Longs(items) => list(out, 10, items, |out, &long| out.magnitude(long.into(), 32)),
        Item::Signed(items) => list(out, 11, items, |out, &long| out.signed(long.into(), 32)),
    }
}

fn list<T>(out: &mut Reference, variant: u64, items: &[T], put: impl FnMut(&mut Reference, &T)) {
    out.uniform(variant, 12);
    out.list(items, put);
}

/// Writes the items into a growing buffer, and into one that is only just large enough or too small.
fn check_writer(items: &[Item], spare: isize) {
    let mut expected = Reference::default();
    items.iter().for_each(|item| spell(&mut expected, item));
    let mut buffer = vec![0xa5; expected.bytes().len().saturating_add_signed(spare)];
    let capacity = 8 * buffer.len();
    for (mut writer, capacity) in [(BitWriter::new(), usize::MAX), (BitWriter::over(&mut buffer), capacity)] {
        let mut kept = Reference::default();
        for item in items {
            let before = kept.0.len();
            spell(&mut kept, item);
            assert_eq!(writer.write(item).is_ok(), kept.0.len() <= capacity);
            if kept.0.len() > capacity {
                kept.0.truncate(before);
            }
        }
        assert_eq!(writer.as_bytes(), kept.bytes());
    }

    let (bytes, mut again) = (expected.bytes().into_boxed_slice(), Reference::default());
    let mut reader = BitReader::new(&bytes);
    items.iter().for_each(|_| spell(&mut again, &reader.read().unwrap()));
    assert!(again.0 == expected.0);
    reader.finish().unwrap();
}

/// Reads items from any bits, and checks that the reference gives them those bits.
fn read_any(data: &[u8]) -> Vec<Item> {
    let (mut rest, mut items) = (data.view_bits(), Vec::new());
    while let Ok((item, after)) = CODEC.from_bits(rest).inspect_err(assert_proper) {
        let mut expected = Reference::default();
        spell(&mut expected, &item);
        assert!(rest[..rest.len() - after.len()].iter().by_vals().eq(expected.0));
        items.push(item);
        rest = after;
    }
    items
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, data)) = data.split_first() else { return };
    let items = if choice % 2 == 0 {
        read_any(data)
    } else {
        Vec::arbitrary_take_rest(Unstructured::new(data)).unwrap_or_default()
    };
    check_writer(&items, isize::from(choice / 2) - 32);
});
