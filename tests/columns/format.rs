//! Exact bytes, as `docs/format/columns.md` gives them.

use gamecodec::columns::{self, Columns};
use gamecodec::file::{Format, Reader};
use gamecodec::{ErrorKind, GameCodec};
use gamecodec_tests::golden::golden;

use crate::data::{Order, orders};
use crate::hostile::list_with;

#[track_caller]
fn decode<T: GameCodec>(count: u8, body: &[u8]) -> Vec<T> {
    columns::from_slice(&list_with(size_of::<T>() as u8, &[count], &[], body)).unwrap()
}

#[test]
fn the_example_of_the_spec() {
    let bytes = [
        1, 3, // the version, and three nodes
        0x20, 0, 5, 0, 0, 0, 2, 3, // the root's edges
        0x02, 0, 1, 3, 0, 0xAC, 2, // 300
        0x10, 0, 1, 1, 3, 6, 0, 0, 3, b'h', b'i', 0xFF, // "hi"
        0, 0,
    ];
    assert_eq!(columns::from_slice::<(u16, String)>(&bytes).unwrap(), (300, "hi".to_owned()));
}

#[test]
fn layouts() {
    assert_eq!(decode::<u16>(3, &[0, 0xAC, 2]), [300; 3]);
    // Two bits each, in steps of 5 from 10.
    assert_eq!(decode::<u8>(5, &[1, 2, 10, 5, 2, 0b1110_0100, 0b01]), [10, 15, 20, 25, 15]);
    // A whole plane, and then one of single bits.
    assert_eq!(decode::<u16>(2, &[1, 9, 0, 1, 2, 7, 8, 1, 0b10]), [7, 264]);
    // Around 100, with two leading bits. Bin 13 is 0b101 and then two more bits.
    assert_eq!(decode::<u32>(3, &[2, 0x85, 100, 1, 2, 3, 1, 13, 6, 1, 0b10]), [99, 111, 103]);
    // A signed integer is stored less its type's least.
    assert_eq!(decode::<i8>(2, &[1, 1, 0x7F, 2, 1, 0b10]), [-1, 1]);
}

#[test]
fn transforms() {
    assert_eq!(decode::<u8>(4, &[3, 9, 0, 0x7E]), [9, 7, 5, 3]);
    assert_eq!(decode::<u8>(5, &[4, 1, 8, 0, 1, 5, 0, 0, 1, 0, 2]), [0, 1, 0, 2, 1]);
    assert_eq!(decode::<u8>(3, &[5, 2, 1, 1, 0, 1, 1, 0b101, 1, 8, 0, 1, 2, 70, 30]), [30, 70, 30]);
    assert_eq!(decode::<u8>(4, &[6, 1, 1, 0, 1, 1, 0b010, 1, 8, 0, 1, 2, 70, 30]), [70, 70, 30, 30]);
    let (digits, errors) =
        ([0, 0x99, 0x80, 0x80, 0x80, 0x08], [1, 1, 0x80, 0x80, 0x80, 0x80, 0x08, 1, 1, 0b10]);
    assert_eq!(decode::<f32>(2, &[&[7, 1], &digits[..], &errors].concat()), [2.5, 2.5_f32.next_up()]);
}

#[test]
fn versions_and_ends() {
    let kind = |bytes: &[u8]| columns::from_slice::<Vec<u8>>(bytes).unwrap_err().kind();
    let bytes = columns::to_vec(&vec![1_u8, 2, 3]).unwrap();
    assert_eq!(kind(&[&[2], &bytes[1..]].concat()), ErrorKind::NewerFormat);
    assert_eq!(kind(&[&bytes[..], &[0]].concat()), ErrorKind::Trailing);
    assert!((0..bytes.len()).all(|length| kind(&bytes[..length]) == ErrorKind::Truncated));
}

/// Only reading is pinned: an encoder may choose other transforms, and zstd other matches.
#[test]
fn golden_codes_and_files_still_open() {
    let orders = orders(400);
    for level in [3, 19] {
        let write = || Columns::new().with_level(level).to_vec(&orders).unwrap();
        let bytes = golden(&format!("golden/columns-{level}.bin"), write);
        assert_eq!(columns::from_slice::<Vec<Order>>(&bytes).unwrap(), orders);
    }
    let file = golden("golden/columns.game", || crate::files::file_of(&Format::new().columns(), &orders));
    assert_eq!(Reader::new(&file[..]).unwrap().collect::<Result<Vec<Order>, _>>().unwrap(), orders);
}
