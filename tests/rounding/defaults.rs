//! A usual value and an addition's default stand for their codes.

use std::collections::BTreeSet;

use gamecodec::games::{Plain, boxed, usually};
use gamecodec::{GameCodec, Schema};
use gamecodec_tests::spell;

use crate::{NARROW, Span, WIDE, outcome, outcome_in};

#[test]
fn they_decode_as_their_codes_do() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    struct All(
        #[game(range = 0.0..=2.0, step = 0.5, usually = 1.2)] f32,
        #[game(set, usually = vec![3, 1])] Vec<u8>,
        #[game(since = 1, range = 0.0..=2.0, step = 0.5, default = 1.2)] f32,
        #[game(since = 1, set, default = vec![3, 1])] Vec<u8>,
    );
    let (held, decoded) = (All(0.76, vec![1, 3], 0.76, vec![1, 3]), All(1.0, vec![1, 3], 1.0, vec![1, 3]));
    assert_eq!(spell(&gamecodec::to_bits(&held).unwrap()), "000");
    assert_eq!(outcome(&decoded, &held), Some(decoded));
}

#[test]
fn one_that_would_not_decode_keeps_its_bit_and_is_refused() {
    let game = usually(|| NARROW, Plain);
    let plain = gamecodec::bit_len(&WIDE).unwrap();
    assert_eq!(gamecodec::Codec::of(&game).bit_len(&WIDE).unwrap(), 1 + plain);
    assert_eq!(outcome_in(&game, &WIDE, &NARROW), None);

    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    struct Added(#[game(since = 1, default = NARROW)] Span);
    crate::assert_refuses(Added(WIDE), Added(NARROW));
    assert_eq!(gamecodec::from_slice::<Added>(&[0]).unwrap_err().kind(), gamecodec::ErrorKind::Invalid);
}

#[test]
fn a_deep_usual_value_is_found_in_every_mode() {
    type Deep = Box<Box<Box<Box<Box<Box<Box<u8>>>>>>>;
    let deep =
        |number: u8| -> Deep { Box::new(Box::new(Box::new(Box::new(Box::new(Box::new(Box::new(number))))))) };
    let game = usually(|| deep(7), Plain);
    assert_eq!(gamecodec::Codec::of(&game).explain(&deep(7)).unwrap().lines().count(), 1);
    for number in [6, 7, 200] {
        assert_eq!(outcome_in(&game, &deep(7), &deep(number)), Some(deep(number)));
    }
}

macro_rules! holder {
    ($name:ident: $inner:ident = $usual:expr, $default:expr) => {
        #[derive(GameCodec, Debug, PartialEq)]
        #[game(extensible)]
        struct $name {
            #[game(since = 1, usually = $usual, default = $default)]
            usual: $inner,
            #[game(since = 1, with = boxed(Plain), default = $default)]
            erased: $inner,
            #[game(since = 1, default = [$default].into())]
            set: BTreeSet<$inner>,
        }
    };
}

#[test]
fn a_default_may_set_a_field_that_its_type_has_gained() {
    #[derive(GameCodec, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[game(extensible)]
    struct Old(u8);
    #[derive(GameCodec, Debug, PartialEq, Eq, PartialOrd, Ord)]
    #[game(extensible)]
    struct New(u8, #[game(since = 1)] u8);
    holder!(Before: Old = Old(0), Old(1));
    holder!(After: New = New(0, 0), New(1, 5));
    holder!(Changed: New = New(0, 0), New(2, 5));

    let sent =
        |schema: &Schema| gamecodec::from_slice::<Schema>(&gamecodec::to_vec(schema).unwrap()).unwrap();
    let [before, after, changed] = [Schema::of::<Before>(), Schema::of::<After>(), Schema::of::<Changed>()];
    for (ours, theirs) in [(&before, &after), (&after, &before), (&after, &after.without_meanings())] {
        assert!(ours.is_compatible_with(theirs) && ours.is_compatible_with(&sent(theirs)));
    }
    assert!(!changed.is_compatible_with(&sent(&before)) && !changed.is_compatible_with(&sent(&after)));
    // What version 0.1.0 put in its files.
    assert_eq!(after.without_meanings().fingerprint().to_string(), "01c3c9b2282f0b68");

    #[cfg(feature = "file")]
    {
        let file =
            gamecodec::file::to_vec(&Before { usual: Old(3), erased: Old(1), set: [].into() }).unwrap();
        let read: After = gamecodec::file::from_slice(&file).unwrap();
        assert_eq!(read, After { usual: New(3, 0), erased: New(1, 5), set: [].into() });
    }
}
