//! A derived type has the bits of the same game built from the paper's combinators.

use std::fmt::Debug;

use fastrand::Rng;
use gamecodec::bitvec::{order::Msb0, view::BitView};
use gamecodec::games::{Gamma, Plain, cast, dependent, prod, range, recursive, single, split};
use gamecodec::iso::{
    self,
    Either::{Left, Right},
};
use gamecodec::{Codec, Game, GameCodec};
use gamecodec_tests::laws::noise;

/// Checks that random bits mean the same in both games, and that both write them back.
fn assert_same_game<T: GameCodec + Debug + PartialEq>(by_hand: impl Game<T>) {
    let (by_hand, mut rng, mut values) = (Codec::of(by_hand), Rng::with_seed(2), 0);
    for _ in 0..500 {
        let input = noise(&mut rng);
        let input = input.view_bits::<Msb0>();
        let Ok((value, rest)) = gamecodec::from_bits::<T>(input) else { continue };
        assert_eq!(by_hand.to_bits(&value).unwrap(), gamecodec::to_bits(&value).unwrap());
        assert_eq!(by_hand.from_bits::<T>(input).unwrap(), (value, rest));
        values += 1;
    }
    assert!(values > 250);
}

#[test]
fn a_struct_is_a_product() {
    #[derive(GameCodec, Clone, Debug, PartialEq)]
    struct Record(bool, #[game(gamma)] u32, String);
    let as_pairs = iso::new(|Record(a, b, c)| (a, (b, c)), |(a, (b, c))| Record(a, b, c));
    assert_same_game(cast(prod(Plain, prod(Gamma, Plain)), as_pairs));
}

#[test]
fn a_bound_that_names_a_field_is_a_dependent_product() {
    #[derive(GameCodec, Clone, Debug, PartialEq)]
    struct Gauge(#[game(range = 1..=100)] u8, #[game(range = 0..=_0)] u8);
    let as_pair = iso::new(|Gauge(max, now)| (max, now), |(max, now)| Gauge(max, now));
    assert_same_game(cast(dependent(range(1..=100_u8), |&max| range(0..=max)), as_pair));
}

#[test]
fn an_enum_is_a_tree_of_splits() {
    #[derive(GameCodec, Clone, Debug, PartialEq)]
    enum Shape {
        Point,
        Circle(u16),
        Rectangle(u8, i32),
    }
    let has_size = iso::new(
        |shape| match shape {
            Shape::Point => Right(()),
            Shape::Circle(radius) => Left(Right(radius)),
            Shape::Rectangle(width, height) => Left(Left((width, height))),
        },
        |either| match either {
            Right(()) => Shape::Point,
            Left(Right(radius)) => Shape::Circle(radius),
            Left(Left((width, height))) => Shape::Rectangle(width, height),
        },
    );
    let has_corners = iso::new(|either| either, |either| either);
    assert_same_game(split(has_size, split(has_corners, prod(Plain, Plain), Plain), single(())));
}

#[test]
fn a_recursive_type_is_a_recursive_game() {
    #[derive(GameCodec, Clone, Debug, PartialEq)]
    enum List {
        Nil,
        Cons(u8, Box<List>),
    }
    assert_same_game(recursive(|list| {
        let is_cons = iso::new(
            |list| if let List::Cons(head, tail) = list { Left((head, *tail)) } else { Right(()) },
            |either| {
                if let Left((head, tail)) = either { List::Cons(head, Box::new(tail)) } else { List::Nil }
            },
        );
        split(is_cons, prod(Plain, list), single(()))
    }));
}
