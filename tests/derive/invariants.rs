//! `validate`, wire types, types in other crates, and `skip`.

use gamecodec::games::{Plain, list, remote, validated, via};
use gamecodec::{Codec, ErrorKind, GameCodec, Shape};
use gamecodec_tests::{assert_code, assert_code_in, laws};

use crate::{assert_field, refusal, round_trip, wrapper};

#[track_caller]
fn rejection<T: GameCodec + std::fmt::Debug>(bytes: &[u8]) -> String {
    let error = gamecodec::from_slice::<T>(bytes).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Invalid);
    error.to_string()
}

#[derive(GameCodec, Debug, PartialEq)]
#[game(validate = Self::is_ordered)]
struct Span {
    start: u8,
    end: u8,
}

impl Span {
    fn is_ordered(&self) -> bool {
        self.start <= self.end
    }
}

#[test]
fn a_check_holds_on_both_sides() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Selection(Vec<Span>);
    assert_code(Span { start: 1, end: 2 }, "00000001 00000010");
    assert_eq!(
        refusal(&Selection(vec![Span { start: 2, end: 1 }])),
        "Selection.0[0]: the `Span` fails its check"
    );
    assert_eq!(rejection::<Span>(&[2, 1]), "the `Span` fails its check (at bit 16)");
    assert_eq!(gamecodec::from_slice::<Span>(&[2]).unwrap_err().kind(), ErrorKind::Truncated);
}

#[test]
fn a_check_may_give_its_reason() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(validate = no_empty_move)]
    enum Order {
        Stop,
        Move(u8),
    }
    fn no_empty_move(order: &Order) -> Result<(), String> {
        if *order == Order::Move(0) { Err("a move goes somewhere".into()) } else { Ok(()) }
    }
    assert_code(Order::Stop, "0");
    assert_eq!(refusal(&Order::Move(0)), "a move goes somewhere");
    assert_eq!(rejection::<Order>(&[0x80, 0]), "a move goes somewhere (at bit 9)");
}

#[test]
fn a_field_may_have_a_check() {
    wrapper!(Even(fixed, validate = |number| number % 2 == 0): u8);
    assert_code(Even(2), "00000010");
    assert_code_in(validated(Plain, |number: &u8| *number > 1), 2, "00000010");
    assert_eq!(refusal(&Even(3)), "Even.0: the value fails its check");
    assert_eq!(rejection::<Even>(&[3]), "Even.0: the value fails its check (at bit 8)");
}

#[test]
fn the_parameter_of_a_check_hides_a_field_of_its_name() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Ticket {
        least: u8,
        #[game(validate = |code: &u8| *code >= least)]
        code: u8,
        #[game(validate = |&code| code | least == code)]
        mask: u8,
    }
    assert_code(Ticket { least: 1, code: 2, mask: 3 }, "00000001 00000010 00000011");
    assert_eq!(refusal(&Ticket { least: 1, code: 0, mask: 3 }), "Ticket.code: the value fails its check");
    assert_eq!(refusal(&Ticket { least: 1, code: 3, mask: 2 }), "Ticket.mask: the value fails its check");
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(try_from = String, into = "String")]
struct Email(String);

impl TryFrom<String> for Email {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        if text.contains('@') { Ok(Self(text)) } else { Err("an address has an @") }
    }
}

impl From<Email> for String {
    fn from(email: Email) -> Self {
        email.0
    }
}

#[test]
fn a_type_may_be_played_as_a_wire_type() {
    assert_code(Email("@".into()), "101 0 1000000");
    assert_code_in(via::<String>(), Email("@".into()), "101 0 1000000");
    assert_eq!(rejection::<Email>(&gamecodec::to_vec("a").unwrap()), "an address has an @ (at bit 11)");
    assert_eq!(Codec::of(via::<u8>()).to_vec(&256_u32).unwrap_err().kind(), ErrorKind::OutOfDomain);
}

#[test]
fn a_wire_type_may_be_generic() {
    #[derive(GameCodec, Clone, Debug, PartialEq)]
    #[game(from = Result<A, B>, into = Result<A, B>)]
    struct Outcome<A, B>(Result<A, B>);
    impl<A, B> From<Result<A, B>> for Outcome<A, B> {
        fn from(result: Result<A, B>) -> Self {
            Self(result)
        }
    }
    impl<A, B> From<Outcome<A, B>> for Result<A, B> {
        fn from(outcome: Outcome<A, B>) -> Self {
            outcome.0
        }
    }
    assert_code(Outcome::<(), bool>(Err(false)), "1 0");
    assert_eq!(Outcome::<(), bool>::MAX_BITS, Some(2));
    laws::check::<Outcome<u8, String>>();
}

mod other {
    #[derive(Clone, Debug, PartialEq)]
    pub struct Point<T> {
        pub x: T,
        pub level: u8,
        pub cache: u32,
    }

    #[derive(Clone, Debug, PartialEq)]
    pub enum Tree {
        Leaf,
        Node(Vec<Tree>),
    }
}

#[derive(GameCodec)]
#[game(remote = other::Point<T>, validate = |point| point.level != 3)]
struct PointDef<T> {
    x: T,
    #[game(range = 0..4)]
    level: u8,
    #[game(skip)]
    cache: u32,
}

#[derive(GameCodec)]
#[game(remote = "other::Tree")]
enum TreeDef {
    Leaf,
    Node(#[game(with = list(remote::<TreeDef>()))] Vec<other::Tree>),
}

#[test]
fn a_type_of_another_crate_is_derived_on_a_copy() {
    use other::{Point, Tree};
    assert_code_in(remote::<PointDef<bool>>(), Point { x: true, level: 2, cache: 0 }, "1 10");
    let refused = Codec::of(remote::<PointDef<()>>()).to_vec(&Point { x: (), level: 3, cache: 0 });
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::OutOfDomain);
    assert_field!(#[game(with = remote::<TreeDef>())] Tree { Tree::Node(vec![Tree::Leaf]) => "1 11 0" });
    assert!(matches!(Shape::of_game(&remote::<TreeDef>()), Shape::Named { .. }));
}

#[test]
fn a_skipped_field_decodes_as_its_default() {
    #[derive(Debug, Default, PartialEq)]
    struct Local(u8);
    #[derive(GameCodec, Debug, PartialEq)]
    struct Cached {
        #[game(skip)]
        local: Local,
        text: String,
        #[game(skip, default = text.len())]
        size: usize,
    }
    let value = Cached { local: Local(7), text: "ab".into(), size: 0 };
    assert_eq!(gamecodec::to_bits(&value).unwrap(), gamecodec::to_bits("ab").unwrap());
    assert_eq!(round_trip(&value), Cached { local: Local(0), text: "ab".into(), size: 2 });
}
