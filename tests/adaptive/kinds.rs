//! Each kind of regularity is found with no hint. A bound is the data's entropy, plus a little for learning.

use std::fmt::Debug;

use fastrand::Rng;
use gamecodec::GameCodec;
use gamecodec::adaptive::Adaptive;

use crate::data::batch_size;

const ROWS: u32 = 2000;

#[track_caller]
fn assert_bits<T: GameCodec + PartialEq + Debug>(most: f64, mut row: impl FnMut(u32, &mut Rng) -> T) {
    let mut rng = Rng::with_seed(3);
    let rows: Vec<T> = (0..ROWS).map(|index| row(index, &mut rng)).collect();
    let bits = 8.0 * batch_size(&rows) as f64 / f64::from(ROWS);
    assert!(bits <= most, "{bits} bits a row");
}

#[test]
fn counters_and_constants() {
    assert_bits(0.3, |index, _| (1_000_000 + 7 * index, "constant".to_owned(), 2.5_f64));
}

#[test]
fn timestamps_in_whole_seconds() {
    let mut time = 1_700_000_000_000_u64;
    assert_bits(6.4, |_, rng| {
        time += 1000 * rng.u64(0..64);
        time
    });
}

#[test]
fn a_field_that_is_near_another() {
    assert_bits(32.0 + 4.6, |_, rng| {
        let start = u64::from(rng.u32(..));
        (start, true, start + rng.u64(0..16))
    });
}

#[test]
fn a_field_that_a_distant_one_decides() {
    assert_bits(4.0 + 8.0 + 1.6, |_, rng| {
        let key = rng.u8(0..16);
        (key, [rng.u8(0..4), rng.u8(0..4), rng.u8(0..4), rng.u8(0..4)], Rng::with_seed(key.into()).u64(..))
    });
}

#[test]
fn interleaved_series() {
    let mut levels = [1_000_000, -70_000, 5, 3_000_000_000_i64];
    assert_bits(2.0 + 3.7, |_, rng| {
        let sensor = rng.u8(0..4);
        levels[usize::from(sensor)] += rng.i64(-4..4);
        (sensor, levels[usize::from(sensor)])
    });
}

#[test]
fn skewed_variants() {
    assert_bits(0.36, |_, rng| if rng.u8(0..20) == 0 { Err(()) } else { Ok(()) });
}

#[test]
fn decimals() {
    assert_bits(10.5, |_, rng| f64::from(rng.u32(0..1024)) / 100.0);
    assert_bits(10.5, |_, rng| rng.i32(-512..512) as f32 / 10.0);
}

#[test]
fn single_precision_in_a_double() {
    assert_bits(23.6, |_, rng| f64::from(f32::from_bits(0x3F80_0000 | rng.u32(0..1 << 23))));
}

#[test]
fn templated_text() {
    assert_bits(10.0 + 13.3 + 5.0, |_, rng| {
        format!("GET /users/{}/orders?page={:04} HTTP/1.1", rng.u32(0..1024), rng.u32(0..10_000))
    });
}

#[test]
fn text_held_as_bytes() {
    assert_bits(10.0 + 5.0, |_, rng| {
        format!("{{\"level\":\"info\",\"id\":{:04}}}", rng.u32(0..1024)).into_bytes()
    });
}

#[test]
fn lists_that_resemble_the_last_one() {
    let mut levels: Vec<u32> = (0..6).map(|seed| Rng::with_seed(seed).u32(..1 << 30)).collect();
    assert_bits(6.0 * 2.3, |_, rng| {
        levels.iter_mut().for_each(|level| *level += rng.u32(0..4));
        levels.clone()
    });
}

#[test]
fn a_column_that_changes_its_nature() {
    // The least working memory has the shortest tape, and so plans most often.
    let (small, mut rng, mut level) = (Adaptive::new().with_working_memory(0), Rng::with_seed(4), 1 << 40);
    let mut column = vec![0_u64; 5000];
    column.extend((0..40_000).map(|_| {
        level += rng.u64(0..1 << 20);
        level
    }));
    let bytes = small.to_vec(&column).unwrap();
    assert!(8 * bytes.len() < 40_000 * 22, "{}", bytes.len());
    assert!(small.from_slice::<Vec<u64>>(&bytes).unwrap() == column);
}
