//! Damaged input gives an error or a valid value, within the limits.

use gamecodec::columns::{self, Columns};
use gamecodec::{ErrorKind, GameCodec, Limits};

use crate::data::{Order, orders};
use crate::peak_memory;

const LIMITS: Limits = Limits::new().with_memory(1 << 16).with_memory_per_byte(8);

/// The code of a list whose `count` elements are in one column, of the kind with this `mask`.
pub fn list_with(mask: u8, count: &[u8], sizes: &[u8], body: &[u8]) -> Vec<u8> {
    let root = [0x20, 0, 4, 2, 0, 0, 3];
    let length = [&[0x08, 0, 1, 1 + count.len() as u8, 0], count].concat();
    [&[1, 3], &root[..], &length, &[mask, 0], count, sizes, &[body.len() as u8], body, &[0, 0]].concat()
}

#[test]
fn any_byte_may_be_damaged() {
    let (codec, bytes) = (Columns::new().with_limits(LIMITS), columns::to_vec(&orders(60)).unwrap());
    let mut refused = 0;
    for (at, flip) in (0..bytes.len()).flat_map(|at| [(at, 1 << (at % 8)), (at, 0xFF)]) {
        let mut damaged = bytes.clone();
        damaged[at] ^= flip;
        match codec.from_slice::<Vec<Order>>(&damaged) {
            Ok(value) => drop(gamecodec::to_vec(&value).unwrap()),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > bytes.len() / 2, "{refused}");
}

#[track_caller]
fn assert_refused<T: GameCodec>(bytes: &[u8], kind: ErrorKind, most_memory: u64) {
    let decode =
        || assert_eq!(Columns::new().with_limits(LIMITS).from_slice::<T>(bytes).err().unwrap().kind(), kind);
    let peak = peak_memory(decode);
    assert!(peak <= most_memory, "{peak}");
}

#[test]
fn claims_to_be_huge() {
    let (million, trillion) = ([0x80, 0x80, 0x40], [0x80, 0x80, 0x80, 0x80, 0x80, 0x20]);
    assert_refused::<Vec<u8>>(&list_with(1, &trillion, &[], &[0, 0]), ErrorKind::Invalid, 1 << 14);
    assert_refused::<Vec<u8>>(&list_with(1, &million, &[], &[0, 0]), ErrorKind::Limit, 1 << 14);
    let text = |sizes: &[u8]| list_with(0x10, &[1], sizes, &[0, 0, 1, 0xFF]);
    assert_refused::<Vec<String>>(&text(&[&[1], &trillion[..]].concat()), ErrorKind::Limit, 1 << 14);
    assert_refused::<Vec<String>>(&text(&[&trillion[..], &[1]].concat()), ErrorKind::Invalid, 1 << 14);
    assert_refused::<Vec<u8>>(&[&[1], &trillion[..]].concat(), ErrorKind::Invalid, 1 << 14);
}

#[test]
fn one_string_that_is_given_again_and_again() {
    let bytes = columns::to_vec(&vec!["x".repeat(10_000); 1000]).unwrap();
    assert!(bytes.len() < 100);
    assert_refused::<Vec<String>>(&bytes, ErrorKind::Limit, 1 << 17);
}

#[test]
fn the_largest_column_under_every_transform() {
    let count = [0x80, 0x80, 0x80, 4];
    // Every value is a change and is distinct, so each part is as long as the whole.
    let body = [&[6, 0, 1, 5], &count[..], &[4, 3, 0, 0, 0, 4, 3, 0, 0, 0]].concat();
    let bytes = [&[1, 1, 1, 0], &count[..], &[body.len() as u8], &body, &[0, 0]].concat();
    assert_refused::<u8>(&bytes, ErrorKind::Trailing, 33 << 20);
}

#[test]
fn transforms_cannot_nest_without_end() {
    assert_refused::<Vec<u8>>(&list_with(1, &[9], &[], &[3, 0, 3, 0, 0, 0]), ErrorKind::Invalid, 1 << 14);
}

#[test]
fn strings_must_be_text_and_match_their_ids() {
    for (sizes, body) in
        [([1, 2], &[0, 0, 2, 0xC3, 0xFF]), ([1, 2], &[0, 1, 2, b'a', 0xFF]), ([1, 2], &[0, 0, 2, 0xFF, 0xFF])]
    {
        assert_refused::<Vec<String>>(&list_with(0x10, &[1], &sizes, body), ErrorKind::Invalid, 1 << 14);
    }
}
