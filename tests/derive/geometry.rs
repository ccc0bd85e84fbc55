//! Angles, unit vectors and quaternions.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use gamecodec::games::{degrees, quaternion, radians, unit_vector};
use gamecodec::{Codec, Game};
use gamecodec_tests::{assert_code_in, laws};

use crate::{assert_field, assert_refused};

fn through<T>(game: impl Game<T>, value: &T) -> T {
    let codec = Codec::of(game);
    codec.from_slice(&codec.to_vec(value).unwrap()).unwrap()
}

fn random_direction<const N: usize>(rng: &mut Rng) -> [f64; N] {
    let point: [f64; N] = std::array::from_fn(|_| (2.0 * rng.f64() - 1.0).powi(3));
    let length = dot(&point, &point).sqrt();
    point.map(|component| component / length)
}

fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(left, right)| left * right).sum()
}

#[test]
fn an_angle_is_a_fraction_of_a_turn() {
    assert_field!(#[game(with = degrees::<3>())] f32 { 0.0 => "000", 45.0 => "001", 315.0 => "111" });
    assert_field!(#[game(with = degrees::<3>().signed())] f32 { -180.0 => "100", -45.0 => "111" });
    assert_field!(#[game(with = radians::<22>())] f32 { 0.0 => &"0".repeat(22) });
    assert_eq!([359.0, 720.0, -90.0].map(|angle| through(degrees::<3>(), &angle)), [0.0, 0.0, 270.0]);
    assert_eq!(laws::count_values::<f32>(radians::<10>().signed()), 1024);
    assert_refused!(#[game(with = radians::<8>())] f64 {
        f64::NAN => ": NaN is not an angle of at most 2^24 turns",
        -1e300 => ": -1e300 is not an angle of at most 2^24 turns",
    });
}

#[test]
fn an_angle_keeps_its_bound() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..2000 {
        let angle = 200.0 * rng.f64() - 100.0;
        let decoded = through(radians::<7>(), &angle);
        let error = (decoded - angle + PI).rem_euclid(TAU) - PI;
        assert!((0.0..TAU).contains(&decoded) && error.abs() <= PI / 128.0 + 1e-12, "{angle}");
    }
}

#[test]
fn a_direction_is_a_face_and_its_cells() {
    assert_code_in(unit_vector::<2>(), [1.0_f32, 0.0, 0.0], "00 10 10");
    assert_code_in(unit_vector::<3>(), [0.0_f64, 0.0, -1.0], "111 100 100");
    assert_code_in(unit_vector::<2>(), [2.0 / 13_f64.sqrt(), -3.0 / 13_f64.sqrt()], "11 11");
    assert_code_in(quaternion::<2>(), [0.0_f32, 0.0, 0.0, 1.0], "11 10 10 10");
    assert_refused!(#[game(with = unit_vector::<8>())] [f32; 2] {
        [0.0, 0.0] => ": [0.0, 0.0] is not of length 1",
        [1.0, f32::NAN] => ": [1.0, NaN] is not of length 1",
    });
}

#[test]
fn directions_are_proper() {
    assert_eq!(laws::count_values::<[f32; 3]>(unit_vector::<4>()), 6 * 15 * 15);
    assert_eq!(laws::count_values::<[f32; 4]>(quaternion::<3>()), 4 * 7 * 7 * 7);
    laws::check_game::<[f32; 3], _>(unit_vector::<20>());
    laws::check_game::<[f32; 4], _>(quaternion::<20>());
}

#[test]
fn directions_keep_their_bounds_and_come_near_them() {
    let (mut rng, mut worst) = (Rng::with_seed(7), [0_f64; 2]);
    for _ in 0..5000 {
        let (vector, rotation) = (random_direction::<3>(&mut rng), random_direction::<4>(&mut rng));
        let (decoded, turned) = (through(unit_vector::<6>(), &vector), through(quaternion::<6>(), &rotation));
        assert!((dot(&decoded, &decoded) - 1.0).abs() < 1e-15 && (dot(&turned, &turned) - 1.0).abs() < 1e-15);
        assert_eq!(through(quaternion::<6>(), &rotation.map(|component| -component)), turned);
        worst[0] = worst[0].max(dot(&vector, &decoded).min(1.0).acos() / (2_f64.sqrt() / 63.0));
        worst[1] = worst[1].max(2.0 * dot(&rotation, &turned).abs().min(1.0).acos() / (12_f64.sqrt() / 63.0));
    }
    assert!(worst.iter().all(|share| (0.8..=1.0).contains(share)), "{worst:?}");
}
