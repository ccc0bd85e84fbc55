//! Each kind of regularity is found with no hint. A bound is the data's entropy, plus a little for tables.

use std::fmt::Debug;

use fastrand::Rng;
use gamecodec::GameCodec;
use gamecodec::columns::{self, Columns};

use crate::size_of;

const ROWS: u32 = 8000;

#[track_caller]
fn assert_bits<T: GameCodec + PartialEq + Debug>(most: f64, mut row: impl FnMut(u32, &mut Rng) -> T) {
    let mut rng = Rng::with_seed(3);
    let rows: Vec<T> = (0..ROWS).map(|index| row(index, &mut rng)).collect();
    let bits = 8.0 * size_of(&rows) as f64 / f64::from(ROWS);
    assert!(bits <= most, "{bits} bits a row");
}

#[test]
fn counters_and_constants() {
    assert_bits(0.12, |index, _| (1_000_000 + 7 * index, "constant".to_owned(), 2.5_f64, -i64::from(index)));
}

#[test]
fn timestamps_in_whole_seconds() {
    let mut time = 1_700_000_000_000_u64;
    assert_bits(6.2, |_, rng| {
        time += 1000 * rng.u64(0..64);
        time
    });
}

#[test]
fn small_numbers_of_either_sign_with_outliers() {
    assert_bits(4.8, |index, rng| if index % 500 == 0 { rng.i64(..) >> 12 } else { rng.i64(-8..8) });
}

#[test]
fn a_few_wide_values() {
    assert_bits(4.3, |_, rng| Rng::with_seed(rng.u64(0..16)).u64(..));
}

#[test]
fn values_that_stay_for_a_while() {
    let mut session = 0;
    assert_bits(0.1 * 64.0 + 0.8, |_, rng| {
        session = if rng.u8(0..10) == 0 { rng.u64(..) } else { session };
        session
    });
}

#[test]
fn skewed_variants() {
    assert_bits(0.5, |_, rng| if rng.u8(0..20) == 0 { Err(()) } else { Ok(()) });
}

#[test]
fn decimals_with_exceptions() {
    assert_bits(10.4, |_, rng| f64::from(rng.u32(0..1024)) / 100.0);
    assert_bits(10.4, |_, rng| rng.i32(-512..512) as f32 / 10.0);
    assert_bits(17.5, |index, rng| if index % 100 == 0 { rng.f64() } else { f64::from(rng.u16(..)) / 1e3 });
}

#[test]
fn single_precision_in_a_double() {
    assert_bits(23.3, |_, rng| f64::from(f32::from_bits(0x3F80_0000 | rng.u32(0..1 << 23))));
}

#[test]
fn strings_from_a_short_list() {
    assert_bits(5.4, |_, rng| format!("the station called number {}", rng.u8(0..32)));
}

#[test]
fn text_held_as_bytes() {
    assert_bits(32.0, |_, rng| format!("{{\"level\":\"info\",\"id\":{:04}}}", rng.u32(0..1024)).into_bytes());
}

#[test]
fn each_element_of_an_array_has_its_column() {
    assert_bits(6.0 * 2.1, |_, rng| [0, 1, 2, 3, 4, 5].map(|axis: u32| axis * 1_000_003 + rng.u32(0..4)));
}

#[test]
fn noise_costs_little_more_than_itself() {
    assert_bits(64.0 + 32.0 + 8.0 + 0.3, |_, rng| (rng.u64(..), rng.i32(..), rng.u8(..)));
}

/// Columns whose length, width, step, trend, outliers and repeats are all drawn at random.
#[test]
fn any_column_comes_back_at_any_level() {
    type Row = (u64, i32, u16, i8, f64, f32, (f64, f32));
    let mut rng = Rng::with_seed(9);
    for round in 0..400 {
        let (width, step, trend) = (rng.u32(0..64), [1, 1, 2, 3, 1000, 1 << 31][rng.usize(..6)], rng.bool());
        let (mut last, odd, stay) =
            (rng.u64(..) >> rng.u32(0..64), rng.u8(..) / 32, rng.u8(..) * rng.u8(0..2));
        let mut next = |rng: &mut Rng| {
            let change = (rng.u64(..) >> width).wrapping_mul(step);
            match rng.u8(..) {
                dice if dice < odd => [0, u64::MAX, 1 << 63, f64::NAN.to_bits(), rng.u64(..)][rng.usize(..5)],
                dice if dice < stay => last,
                _ => {
                    last = if trend { last.wrapping_add(change) } else { change };
                    last
                }
            }
        };
        let words: Vec<u64> = (0..rng.usize(..1024) >> rng.u32(..8)).map(|_| next(&mut rng)).collect();
        let row = |&word: &u64| {
            let decimal = (word as i32 as f64 / 100.0, word as i16 as f32 / 1e3);
            (
                word,
                word as i32,
                word as u16,
                word as i8,
                f64::from_bits(word),
                f32::from_bits(word as u32),
                decimal,
            )
        };
        let rows: Vec<_> = words.iter().map(row).collect();
        let bytes = Columns::new().with_level(if round % 8 == 0 { 10 } else { 3 }).to_vec(&rows).unwrap();
        let again: Vec<Row> = columns::from_slice(&bytes).unwrap();
        // Codes tell NaNs apart.
        assert_eq!(gamecodec::to_vec(&again).unwrap(), gamecodec::to_vec(&rows).unwrap(), "{words:?}");
    }
}

#[test]
fn every_byte_through_a_dictionary() {
    let mut rng = Rng::with_seed(1);
    let bytes: Vec<u8> = (0..=255).chain((0..3000).map(|_| rng.u8(250..))).collect();
    assert_eq!(
        columns::from_slice::<Vec<u8>>(&Columns::new().with_level(10).to_vec(&bytes).unwrap()).unwrap(),
        bytes
    );
}

#[test]
fn a_higher_level_is_smaller() {
    let orders = crate::data::orders(2000);
    let [fast, usual, small] =
        [0, 3, 255].map(|level| Columns::new().with_level(level).to_vec(&orders).unwrap());
    assert!(
        small.len() < usual.len() && small.len() < fast.len(),
        "{} {} {}",
        fast.len(),
        usual.len(),
        small.len()
    );
    assert!(
        [fast, small]
            .iter()
            .all(|bytes| columns::from_slice::<Vec<crate::data::Order>>(bytes).unwrap() == orders)
    );
}
