//! What the adaptive mode promises of any value.

use fastrand::Rng;
use gamecodec::adaptive::{self, Adaptive};
use gamecodec::{ErrorKind, GameCodec, Limits};

use crate::data::{Order, batch_size, orders};
use crate::peak_memory;

#[test]
fn batches_of_any_length_round_trip_and_gain_from_a_dozen_on() {
    for count in [0, 1, 2, 11, 12, 13, 100, 257, 1000] {
        let orders = orders(count);
        let (size, plain) = (batch_size(&orders), gamecodec::to_vec(&orders).unwrap().len());
        assert!(size <= if count < 12 { plain + 1 } else { plain * 3 / 4 }, "{size} of {plain} for {count}");
    }
}

#[test]
fn noise_is_stored_in_the_plain_format() {
    let mut rng = Rng::with_seed(1);
    let noise: Vec<u8> = (0..3000).map(|_| rng.u8(..)).collect();
    let bytes = adaptive::to_vec(noise.as_slice()).unwrap();
    assert_eq!(bytes, [&[0x20], &gamecodec::to_vec(&noise).unwrap()[..]].concat());
    assert_eq!(adaptive::from_slice::<Vec<u8>>(&bytes).unwrap(), noise);
    assert_eq!(adaptive::to_vec(&()).unwrap(), [0x20]);
}

#[test]
fn noise_costs_little_more_beside_data_that_is_not() {
    let mut rng = Rng::with_seed(2);
    let rows: Vec<(u64, String)> = (0..3000).map(|_| (rng.u64(..), "the same".into())).collect();
    assert!(batch_size(&rows) < 3000 * 8 * 101 / 100);
}

#[test]
fn extreme_numbers_keep_every_bit() {
    let integers = [0, 1, -1, i64::MAX, i64::MIN, i64::MIN + 1, 1 << 62, 1000];
    let row = |&n: &i64| (n, n as u64, n as i8, i128::from(n) << 64 | 5, (n as u128).rotate_left(7));
    let mut rows: Vec<_> = (0..300).map(|n| row(&(1000 * n))).collect();
    rows.extend(integers.iter().cycle().take(200).map(row));
    assert!(batch_size(&rows) < gamecodec::to_vec(&rows).unwrap().len());

    let odd = [-0.0, f64::INFINITY, f64::MAX, f64::MIN_POSITIVE, 5e-324, 0.1 + 0.2, 1e15, 1e-14, 1e22, -4.35];
    let mut floats: Vec<(f64, f32)> = (0..300).map(|n| (f64::from(n) / 100.0, n as f32 / 10.0)).collect();
    floats.extend(odd.map(|float| (float, float as f32)));
    floats.push((f64::from_bits(0xFFF8_0000_0000_0123), f32::from_bits(0x7F80_0001)));
    let bytes = adaptive::to_vec(&floats).unwrap();
    assert!(bytes.len() < 500);
    let bits =
        |floats: &[(f64, f32)]| floats.iter().map(|(a, b)| (a.to_bits(), b.to_bits())).collect::<Vec<_>>();
    assert_eq!(bits(&adaptive::from_slice::<Vec<_>>(&bytes).unwrap()), bits(&floats));
}

#[test]
fn every_cut_and_every_extra_byte_is_noticed() {
    let mut bytes = adaptive::to_vec(&orders(14)).unwrap();
    let kind = |bytes: &[u8]| adaptive::from_slice::<Vec<Order>>(bytes).unwrap_err().kind();
    for length in 0..bytes.len() {
        assert_eq!(kind(&bytes[..length]), ErrorKind::Truncated, "at {length}");
    }
    bytes.push(0);
    assert_eq!(kind(&bytes), ErrorKind::Trailing);
}

#[test]
fn a_value_outside_its_domain_is_refused_by_name() {
    let mut orders = orders(20);
    orders[7].priority = 9;
    assert_eq!(adaptive::to_vec(&orders).unwrap_err().to_string(), "[7].priority: 9 is outside 1..=5");
}

#[test]
fn names_change_no_code() {
    #[derive(GameCodec)]
    struct Named {
        count: u32,
        word: String,
    }
    let tuples: Vec<(u32, String)> = (0..100).map(|n| (n * 3, format!("w{}", n % 7))).collect();
    let named: Vec<Named> = tuples.iter().cloned().map(|(count, word)| Named { count, word }).collect();
    assert_eq!(adaptive::to_vec(&named).unwrap(), adaptive::to_vec(&tuples).unwrap());
}

#[test]
fn a_code_too_short_to_earn_its_memory_is_padded() {
    let (zeros, limits) = (vec![0_u64; 8192], Limits::new().with_memory(0));
    let strict = Adaptive::new().with_limits(limits);
    let mut bytes = strict.to_vec(&zeros).unwrap();
    assert_eq!(bytes.len(), 8192 * 8 / 256);
    assert_eq!(strict.from_slice::<Vec<u64>>(&bytes).unwrap(), zeros);
    assert_eq!(adaptive::from_slice::<Vec<u64>>(&bytes).unwrap(), zeros);
    bytes[255] = 1;
    assert_eq!(strict.from_slice::<Vec<u64>>(&bytes).unwrap_err().kind(), ErrorKind::Trailing);

    let unpadded = adaptive::to_vec(&zeros).unwrap();
    assert_eq!(strict.from_slice::<Vec<u64>>(&unpadded).unwrap_err().kind(), ErrorKind::Limit);
    let refusing = Adaptive::new().with_limits(limits.with_memory_per_byte(0));
    assert_eq!(refusing.to_vec(&zeros).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_decoder_refuses_more_working_memory_than_its_cap() {
    let bytes = adaptive::to_vec(&orders(20)).unwrap();
    let error = Adaptive::new().with_working_memory(63 << 20).from_slice::<Vec<Order>>(&bytes).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().starts_with("the code needs 64 MiB of working memory"), "{error}");
}

#[test]
fn a_later_version_is_named() {
    let error = adaptive::from_slice::<u8>(&[0x45, 1, 2]).unwrap_err();
    assert!(error.to_string().contains("version 2"), "{error}");
}

/// Enough to fill the slots, the history, the dictionaries and the tape of the least working memory.
pub fn overflowing() -> Vec<(String, u32, String)> {
    let row = |n: u32| {
        let key = n.wrapping_mul(2_654_435_761) >> 8;
        (format!("{key:x}"), key % 5000, format!("a line that is much the same each time, but for {}", n / 2))
    };
    let mut rows: Vec<_> = (0..5000).map(row).collect();
    rows[4000].2 = "longer than the history and the tape ".repeat(7500);
    rows
}

#[test]
fn working_memory_stays_under_its_cap() {
    let (small, rows) = (Adaptive::new().with_working_memory(0), overflowing());
    let peak = peak_memory(|| drop(small.to_vec(&rows).unwrap()));
    assert!((1 << 20..4 << 20).contains(&peak), "{peak}");
}

#[test]
fn a_small_value_needs_little_memory() {
    let order = &orders(1)[0];
    let peak = peak_memory(|| drop(adaptive::to_vec(order).unwrap()));
    assert!(peak < 128 << 10, "{peak}");
}

#[test]
fn a_type_with_more_fields_than_the_model_has_room_for_round_trips() {
    let rows: Vec<[[u16; 16]; 16]> = (0..20).map(|n| [[n; 16]; 16]).collect();
    let small = Adaptive::new().with_working_memory(0);
    let bytes = small.to_vec(&rows).unwrap();
    assert!(bytes.len() < 1000, "{}", bytes.len());
    assert_eq!(small.from_slice::<Vec<[[u16; 16]; 16]>>(&bytes).unwrap(), rows);
}
