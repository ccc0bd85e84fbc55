//! The cost of each field.

use fastrand::Rng;
use gamecodec::games::Gamma;
use gamecodec::{Codec, GameCodec, bit_len, profile};

use crate::samples::{Hostile, expr, squads};
use crate::{assert_printable, assert_snapshot};

#[test]
fn the_table_and_its_advice() {
    assert_snapshot("profile.txt", profile(squads(200)).unwrap());
}

#[test]
fn elements_are_folded_and_the_largest_comes_first() {
    #[derive(GameCodec)]
    struct Path {
        closed: bool,
        points: Vec<(u8, f32)>,
    }

    let samples = [1, 3].map(|count| Path { closed: true, points: vec![(0, 0.0); count] });
    let profile = profile(&samples).unwrap();
    let rows: Vec<_> =
        profile.fields().iter().map(|row| (row.path(), row.total_bits(), row.mean(), row.share())).collect();
    let expected = [
        ("Path.points[].1", 128.0),
        ("Path.points[].0", 32.0),
        ("Path.points.len()", 6.0),
        ("Path.closed", 2.0),
    ];
    assert_eq!(rows, expected.map(|(path, bits)| (path, bits, bits / 2.0, bits / 168.0)));
    assert_eq!((profile.samples(), profile.total_bits()), (2, 168.0));
}

#[test]
fn every_bit_is_in_one_row() {
    let samples = squads(50);
    let total: usize = samples.iter().map(|squad| bit_len(squad).unwrap()).sum();
    assert_eq!(
        profile(&samples).unwrap().fields().iter().map(|row| row.total_bits()).sum::<f64>(),
        total as f64
    );
}

#[test]
fn the_levels_of_a_recursive_type_are_folded() {
    let samples: Vec<_> = (0..100).map(|seed| expr(&mut Rng::with_seed(seed), 8)).collect();
    let profile = profile(&samples).unwrap();
    let mut paths: Vec<&str> = profile.fields().iter().map(|row| row.path()).collect();
    paths.sort_unstable();
    let expected = [
        "",
        "Expr::Add.0",
        "Expr::Add.1",
        "Expr::Multiply.0",
        "Expr::Multiply.1",
        "Expr::Negate.0",
        "Expr::Number.0",
    ];
    assert_eq!(paths, expected);
    assert_eq!(profile.total_bits(), samples.iter().map(|expr| bit_len(expr).unwrap() as f64).sum::<f64>());
}

#[test]
fn any_game_can_be_profiled() {
    assert_eq!(Codec::of(Gamma).profile(&[0_u32, 1, 4]).unwrap().total_bits(), 1.0 + 3.0 + 5.0);
}

#[test]
fn nothing_to_count_is_no_fault() {
    let none = profile(Vec::<u8>::new()).unwrap();
    assert_eq!(
        none.to_string(),
        "field               bits  mean  share\ntotal of 0 samples     0  0.00   0.0%"
    );
    assert!(!profile([(); 3]).unwrap().to_svg().contains("NaN"));
}

#[test]
fn a_sample_with_no_code_is_named() {
    let mut samples = squads(5);
    samples[3].members[2].health = 0;
    assert_eq!(profile(&samples).unwrap_err().to_string(), "[3].members[2].health: 0 is outside 1..=100");
}

#[test]
fn names_stay_text() {
    assert_printable(&profile([&Hostile(1)]).unwrap().to_string());
}
