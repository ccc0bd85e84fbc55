//! Damaged input gives an error or a valid value, within the limits.

use fastrand::Rng;
use gamecodec::adaptive::{self, Adaptive, Model};
use gamecodec::{ErrorKind, Limits, Result};
use gamecodec_tests::laws::noise;

use crate::data::{Order, orders};
use crate::peak_memory;

const LIMITS: Limits = Limits::new().with_memory(1 << 14).with_memory_per_byte(8);

/// Counts a value as one, after checking that it is in its type's domain.
#[must_use]
fn count_valid<T: gamecodec::GameCodec>(outcome: Result<T>) -> usize {
    outcome.map_or(0, |value| gamecodec::to_vec(&value).map(|_| 1).unwrap())
}

/// The same for noise, which almost never ends where its value does: it is cut there.
#[must_use]
fn count_valid_prefix<T: gamecodec::GameCodec>(noise: &[u8], decode: impl Fn(&[u8]) -> Result<T>) -> usize {
    count_valid(decode(noise).or_else(|error| match error.kind() {
        ErrorKind::Trailing => decode(&noise[..error.bit_offset() as usize / 8]),
        _ => Err(error),
    }))
}

fn flip(bytes: &[u8], bit: usize) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    bytes[bit / 8] ^= 0x80 >> (bit % 8);
    bytes
}

#[test]
fn a_damaged_batch() {
    let (codec, bytes) = (Adaptive::new().with_limits(LIMITS), adaptive::to_vec(&orders(24)).unwrap());
    let bits = (0..8 * bytes.len()).step_by(5);
    let valid: usize =
        bits.clone().map(|bit| count_valid(codec.from_slice::<Vec<Order>>(&flip(&bytes, bit)))).sum();
    assert!(valid < bits.len() / 4, "{valid}");
}

#[test]
fn random_plans_and_answers() {
    type Row = (f32, i64, Option<f64>, Vec<u8>, u8, char);
    let (codec, mut rng) = (Adaptive::new().with_limits(LIMITS), Rng::with_seed(5));
    let (mut lists, mut scalars) = (0, 0);
    for _ in 0..1500 {
        let bytes = [vec![0x25], noise(&mut rng), noise(&mut rng)].concat();
        lists += count_valid_prefix(&bytes, |bytes| codec.from_slice::<[Vec<Row>; 2]>(bytes));
        scalars +=
            count_valid_prefix(&bytes, |bytes| codec.from_slice::<(f64, f32, u64, i16, String)>(bytes));
    }
    assert!(lists + scalars > 4, "{lists} {scalars}");
}

#[test]
fn random_messages() {
    let (model, mut rng) = (Model::train(&orders(100)).unwrap().with_limits(LIMITS), Rng::with_seed(6));
    let mut valid = 0;
    for _ in 0..100 {
        let bytes: Vec<u8> = (0..24).map(|_| rng.u8(..)).collect();
        valid +=
            (0..bytes.len()).map(|length| count_valid(model.from_slice(&bytes[..length]))).sum::<usize>();
    }
    assert!(valid > 20, "{valid}");
}

#[test]
fn a_claimed_length_meets_the_limit_before_memory_is_taken() {
    let long = adaptive::to_vec(&("a".repeat(100), vec![(); 1 << 20])).unwrap();
    assert_eq!(long[0], 0x25);
    let decode = || adaptive::from_slice::<(String, Vec<[u64; 16]>)>(&long).unwrap_err().kind();
    let peak = peak_memory(|| assert_eq!(decode(), ErrorKind::Limit));
    assert!(peak < 64 << 10, "{peak}");
}

#[test]
fn a_long_string_meets_the_limit_as_it_grows() {
    let bytes = adaptive::to_vec(&"ab".repeat(100_000)).unwrap();
    let decode = || Adaptive::new().with_limits(LIMITS).from_slice::<String>(&bytes).unwrap_err().kind();
    let peak = peak_memory(|| assert_eq!(decode(), ErrorKind::Limit));
    assert!(peak < 500_000, "{peak}");
}

#[test]
fn every_flip_and_cut_of_a_saved_model_is_noticed() {
    let saved = Model::train_within(&orders(30), 1000).unwrap().to_bytes();
    for bit in 0..8 * saved.len() {
        assert!(Model::<Order>::from_bytes(&flip(&saved, bit)).is_err());
        assert!(Model::<Order>::from_bytes(&saved[..bit / 8]).is_err());
    }
}

#[test]
fn a_forged_model_still_round_trips() {
    let (samples, mut rng, mut loaded) = (orders(30), Rng::with_seed(7), 0);
    let saved = Model::train_within(&samples, 8000).unwrap().to_bytes();
    let mut valid = 0;
    for _ in 0..300 {
        let mut forged = saved[..saved.len() - 4].to_vec();
        for _ in 0..3 {
            forged = flip(&forged, rng.usize(13 * 8..8 * forged.len()));
        }
        forged.extend(crc32fast::hash(&forged).to_be_bytes());
        if let Ok(model) = Model::<Order>::from_bytes(&forged) {
            let (model, order) = (model.with_limits(LIMITS), &samples[loaded % samples.len()]);
            assert_eq!(model.from_slice(&model.to_vec(order).unwrap()).unwrap(), *order);
            valid += count_valid_prefix(&noise(&mut rng), |bytes| model.from_slice(bytes));
            loaded += 1;
        }
    }
    assert!(loaded > 50 && valid > 10, "{loaded} {valid}");
}
