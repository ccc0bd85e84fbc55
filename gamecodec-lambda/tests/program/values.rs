//! Rust values as programs.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Debug;

use gamecodec::{GameCodec, Limits};
use gamecodec_lambda::program::{Compressor, ErrorKind, Program, Tree};

#[derive(GameCodec, Clone, Debug, PartialEq)]
enum Shape {
    Dot,
    Circle(#[game(range = -5..=5)] i8),
    Group { name: String, parts: Vec<Shape> },
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
struct Scene {
    shape: Shape,
    is_shown: bool,
}

#[track_caller]
fn comes_back<T: GameCodec + PartialEq + Debug>(value: T) {
    let program = Program::from_value(&value, Compressor::RePair).unwrap();
    for file in [gamecodec::file::to_vec(&program).unwrap(), program.to_string().into_bytes()] {
        assert_eq!(Program::from_file_bytes(&file).unwrap().to_value::<T>().unwrap(), value);
    }
}

#[test]
fn the_tree_follows_the_type() {
    let shape = Shape::Group { name: "g".into(), parts: vec![Shape::Dot, Shape::Circle(-2)] };
    let tree = Tree::from_value(&Scene { shape, is_shown: true }, Limits::new()).unwrap();
    assert_eq!(tree.to_string(), "(.Scene (Group 'g (.list 2 (.cons Dot (.cons (Circle -2) .nil)))) true)");
}

#[test]
fn values_of_every_kind_come_back() {
    comes_back(());
    comes_back(vec![(); 3]);
    comes_back((u128::MAX, i128::MIN, '.', '\u{10FFFF}', 0.1_f32, -1e300_f64, f64::INFINITY));
    comes_back(["", ".nil", "#01", "@1", "'", "a b\n\"é\""].map(String::from));
    comes_back((Some(None::<u8>), Ok::<bool, ()>(false), [[1_u8; 40]; 3], vec![true; 70]));
    comes_back(BTreeMap::from([
        ("a".to_owned(), HashSet::from([3_u32, 1, 900])),
        ("b".to_owned(), HashSet::new()),
    ]));
    comes_back((std::time::Duration::new(5, 7), std::net::Ipv4Addr::LOCALHOST, Box::new(1..4)));
    comes_back(crate::paper::fibonacci(9));
}

#[test]
fn every_bit_of_a_float_is_kept() {
    let floats = [f64::from_bits(0x7FF8_0000_0000_0123), -0.0, f64::MIN_POSITIVE / 3.0];
    let back: [f64; 3] = Program::from_value(&floats, Compressor::Fast).unwrap().to_value().unwrap();
    assert_eq!(back.map(f64::to_bits), floats.map(f64::to_bits));
}

#[test]
fn a_repetitive_value_is_small_and_can_be_queried() {
    let group = |shape: Shape, _| Shape::Group { name: "pair".into(), parts: vec![shape.clone(), shape] };
    let shape = (0..10).fold(Shape::Circle(3), group);
    let program = Program::from_value(&shape, Compressor::Fast).unwrap();
    assert!(gamecodec::bit_len(&program).unwrap() * 50 < gamecodec::bit_len(&shape).unwrap());
    assert_eq!(program.count("Circle 3").unwrap(), 1024_u32.into());
    assert_eq!(
        program.replace("3", "-4").unwrap().to_value::<Shape>().unwrap(),
        (0..10).fold(Shape::Circle(-4), group)
    );
}

#[test]
fn a_tree_of_another_type_is_refused() {
    for text in ["(Circle 6)", "(Square 1)", "Circle", "(Dot Dot)", "(Group 1 0)", "@9"] {
        let error = text.parse::<Tree>().unwrap().to_value::<Shape>(Limits::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Codec, "{text}");
    }
}
