//! Games that earlier fields choose, and what cannot be described.

use std::num::NonZero;

use fastrand::Rng;
use gamecodec::bitvec::{order::Msb0, vec::BitVec};
use gamecodec::games::{Plain, range};
use gamecodec::{Description, ErrorKind, Game, GameCodec, Limits, Result, Shape, Sink, Source, shape::Scope};
use gamecodec_tests::described::Pair;
use gamecodec_tests::laws::noise;

const MOST: u8 = 40;
const SCALE: f32 = 0.1;
const WORDS: [&str; 3] = ["a", "b", "c"];

#[derive(GameCodec, Debug)]
struct Header {
    #[game(range = 0..9)]
    count: u8,
    sizes: [u8; 2],
}

#[derive(GameCodec, Debug)]
struct Meters(#[game(range = 0..50)] u16);

#[derive(GameCodec, Clone, Copy, Debug)]
enum Side {
    Left = 5,
    Right = 9,
}

#[track_caller]
fn assert_agrees<T: GameCodec>() {
    Description::of::<T>().unwrap();
    let pair = Pair::new::<T>(Plain, Limits::new().with_memory(1 << 14).with_memory_per_byte(0)).unwrap();
    let (mut rng, mut values) = (Rng::with_seed(2), 0);
    for _ in 0..60 {
        let bits = BitVec::<u8, Msb0>::from_vec(noise(&mut rng));
        values += usize::from(gamecodec::from_bits::<T>(&bits).is_ok());
        pair.check_bits::<T>(&bits);
    }
    assert!(values > 3, "too few inputs gave a value");
}

/// A struct of the fields that expressions name, and then these.
macro_rules! after_fields {
    ($name:ident { $($fields:tt)* } $a:ident $b:ident $flag:ident $x:ident $text:ident $header:ident $meters:ident $count:ident) => {
        #[derive(GameCodec, Debug)]
        struct $name {
            #[game(range = 1..=12)]
            $a: u8,
            #[game(range = -6..=6)]
            $b: i16,
            $flag: bool,
            #[game(range = 1.0..=9.0, decimals = 1)]
            $x: f32,
            #[game(len = ..4)]
            $text: String,
            $header: Header,
            $meters: Box<Meters>,
            $count: NonZero<u8>,
            $($fields)*
        }
    };
}

#[test]
fn integer_bounds_follow_rust() {
    after_fields!(Bounds {
        #[game(range = b..=b + 2 * (a as i16) - 1 + 7 % 4)]
        arithmetic: i32,
        #[game(range = ..=(a << 5) >> 2 | 1)]
        shifted: u8,
        #[game(range = 0..1 << a)]
        power: u64,
        #[game(range = -b / 4..=b as u8 as i16 + 2)]
        cast: i16,
        #[game(range = a.min(MOST / 8)..=std::cmp::max(a, 9) ^ 16, gamma)]
        least: u8,
        #[game(range = 0..=if flag && b > -2 || !(a != 3) { 300 } else if x < 4.5 { 2 } else { u16::from(!a) })]
        chosen: u16,
        #[game(range = 0..=text.len() + WORDS.len() + (b <= 0) as usize + Side::Right as usize)]
        lengths: usize,
        #[game(range = header.count..=header.sizes[1].max(9))]
        nested: u8,
        #[game(range = meters.0..=count.get() as u16 + 50 + (x * 1e9) as u8 as u16)]
        wrapped: u16,
    } a b flag x text header meters count);
    assert_agrees::<Bounds>();
}

#[test]
fn collections_floats_usual_values_and_defaults_follow_earlier_fields() {
    after_fields!(Others {
        #[game(len = header.count, range = 0..a)]
        list: Vec<u8>,
        #[game(len = (a / 6) as usize.., ascii)]
        open: String,
        #[game(set, len = ..=a, range = b..b + 20)]
        members: Vec<i8>,
        #[game(sorted, len = ..3, range = b..=100)]
        ascending: Vec<i16>,
        #[game(key(range = 0..=a), value(usually = b), len = ..a)]
        map: std::collections::BTreeMap<u8, i16>,
        #[game(range = -x..=x * SCALE * 3.0 + 0.1, step = x / 64.0, usually = 0.0)]
        stepped: f32,
        #[game(decimals = (a % 3) as u32)]
        decimal: Option<f64>,
        #[game(usually = text.clone())]
        again: String,
        #[game(validate = |_: &u8| flag || !flag, range = 0..=a)]
        checked: u8,
    } a b flag x text header meters count);
    assert_agrees::<Others>();

    #[derive(GameCodec, Debug)]
    #[game(extensible)]
    struct Tank(#[game(range = 1..=9)] u8, #[game(since = 1, range = 0..=_0, default = _0 - 1)] u8);
    assert_eq!(crate::json_of(&Tank(5, 4)), "[5,4]");
    assert_eq!(crate::json_of(&Tank(5, 2)), "[5,2]");
    assert_agrees::<Tank>();
}

#[test]
fn a_later_field_sees_what_the_decoder_will() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Coarse(#[game(range = 0.0..=10.0, step = 2.0)] f32);
    #[derive(GameCodec, Debug, PartialEq)]
    struct Bounded {
        size: Coarse,
        #[game(range = 0..=size.0 as u8)]
        used: u8,
    }
    let read = crate::from_json::<Bounded>(r#"{"size": 3.1, "used": 4}"#).unwrap();
    assert_eq!(read, Bounded { size: Coarse(4.0), used: 4 });
}

#[track_caller]
fn refusal<T: GameCodec>() -> String {
    let error = Description::of::<T>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported, "{error}");
    error.to_string()
}

#[test]
fn what_cannot_be_described_is_refused_by_name() {
    /// It has the shape of a byte, and other places.
    struct ByHand;
    impl Game<u8> for ByHand {
        fn encode<S: Sink>(&self, value: &u8, sink: &mut S) -> Result<()> {
            value.encode(sink)
        }

        fn decode<S: Source>(&self, source: &mut S) -> Result<u8> {
            u8::decode(source)
        }

        fn shape(&self, scope: &mut Scope) -> Shape {
            u8::shape(scope)
        }
    }
    fn twice(number: u8) -> u8 {
        number.wrapping_mul(2)
    }

    #[derive(GameCodec)]
    struct Hand(#[game(with = ByHand)] u8);
    #[derive(GameCodec)]
    enum Outer {
        Inner { hand: Vec<Hand> },
    }
    let message = refusal::<Outer>();
    assert!(
        message.starts_with("Outer::Inner.hand.0: the game of `") && message.contains("ByHand"),
        "{message}"
    );

    #[derive(GameCodec)]
    struct Call(u8, #[game(range = 0..=twice(_0))] u8);
    assert!(
        refusal::<Call>().starts_with("Call.1: `twice(_0)` cannot be described"),
        "{}",
        refusal::<Call>()
    );

    #[derive(GameCodec)]
    struct Chosen(u8, #[game(with = range(0..=_0))] u8);
    assert!(refusal::<Chosen>().starts_with("Chosen.1: "));

    // A discriminant is not a position.
    #[derive(GameCodec)]
    struct Cast(Side, #[game(range = 0..=_0 as u8)] u8);
    assert!(refusal::<Cast>().starts_with("Cast.1: "), "{}", refusal::<Cast>());

    // Its own `len` is not that of its wire type.
    #[derive(GameCodec, Clone)]
    #[game(from = String, into = String)]
    struct Words(String);
    impl From<String> for Words {
        fn from(text: String) -> Self {
            Self(text)
        }
    }
    impl From<Words> for String {
        fn from(words: Words) -> Self {
            words.0
        }
    }
    impl Words {
        fn len(&self) -> usize {
            self.0.split(' ').count()
        }
    }
    #[derive(GameCodec)]
    struct Method(Words, #[game(range = 0.._0.len())] u8);
    assert!(refusal::<Method>().starts_with("Method.1: "), "{}", refusal::<Method>());
}

#[test]
fn a_check_is_mentioned_and_not_run() {
    #[derive(GameCodec, Debug)]
    struct Even(#[game(validate = |number: &u8| number.is_multiple_of(2))] u8);
    let description = Description::of::<Even>().unwrap();
    assert!(description.is_validated() && description.root().is_validated());
    assert!(description.to_json().contains("\"validated\": true"));
    assert_eq!(crate::from_json::<Even>("3").unwrap_err().kind(), ErrorKind::Invalid);
    assert!(!Description::of::<Meters>().unwrap().is_validated());
}
