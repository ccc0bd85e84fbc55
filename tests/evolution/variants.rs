//! Variants with `since`, `other` and `tag`.

use gamecodec::{ErrorKind, GameCodec, Schema, bit_len};
use gamecodec_tests::assert_code;

use crate::reread;
use crate::versions::{events_in_v1, v1, v2, v3};

#[derive(GameCodec, Debug, PartialEq)]
#[game(extensible)]
enum Two {
    A,
    B,
}

#[derive(GameCodec, Debug, PartialEq)]
#[game(extensible)]
enum Three {
    A,
    B,
    #[game(since = 1)]
    C(bool),
}

#[test]
fn the_width_of_the_choice_never_shifts() {
    assert_code((Two::B, true), "0 1  1");
    assert_code((Three::B, true), "0 1  1");
    assert_code((Three::C(false), true), "1 1 1 1001 0  1");
    assert_eq!(reread::<(Three, bool)>(&(Two::B, false)).unwrap(), (Three::B, false));
    assert_eq!((Two::MAX_BITS, Three::MAX_BITS), (Some(2), Some(8)));
}

#[test]
fn an_unknown_variant_is_other_or_its_own_error() {
    assert_eq!(reread::<Vec<v1::Event>>(&v3::events()).unwrap(), events_in_v1());
    assert_eq!(
        reread::<Vec<v2::Event>>(&v3::events()).unwrap()[1..3],
        [v2::Event::Unknown, v2::Event::Pause]
    );
    assert_eq!(reread::<Vec<v3::Event>>(&v3::events()).unwrap(), v3::events());
    let error = reread::<Vec<Two>>(&vec![Three::A, Three::C(true)]).unwrap_err();
    assert_eq!((error.kind(), error.path().as_str()), (ErrorKind::UnknownVariant, "[1]"));
}

#[test]
fn other_may_itself_be_an_addition() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    enum Later {
        A,
        B,
        #[game(since = 2, other)]
        Other,
    }
    assert_eq!(reread::<(Later, u8)>(&(Three::C(true), 9u8)).unwrap(), (Later::Other, 9));
    assert_code(Later::Other, "1 010 1 1000");
}

#[test]
fn tags_pin_the_variants_around_one_behind_cfg() {
    macro_rules! command {
        ($name:ident, $cfg:meta) => {
            #[derive(GameCodec, Debug, PartialEq)]
            enum $name {
                #[game(tag = 0)]
                Walk,
                #[cfg($cfg)]
                #[game(tag = 1)]
                Teleport(u8),
                #[game(tag = 2)]
                Run(bool),
                #[cfg($cfg)]
                #[game(tag = 9)]
                Quit,
            }
        };
    }
    command!(Debugging, test);
    command!(Release, not(test));
    assert_code((Debugging::Walk, Debugging::Run(true)), "10  0100 1");
    assert_code((Release::Walk, Release::Run(true)), "10  0100 1");
    assert_eq!(reread::<Release>(&Debugging::Teleport(1)).unwrap_err().kind(), ErrorKind::UnknownVariant);
    assert_eq!(reread::<Release>(&Debugging::Quit).unwrap_err().kind(), ErrorKind::UnknownVariant);
    assert!(Schema::of::<Release>().is_compatible_with(&Schema::of::<Debugging>()));
    assert_eq!((Debugging::MAX_BITS, Release::MAX_BITS), (Some(10), Some(5)));
}

#[test]
fn a_tag_on_an_addition_leaves_the_others_alone() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    enum Pinned {
        A,
        B,
        #[game(since = 1, tag = 2)]
        D,
        #[game(since = 1, tag = 0)]
        C(bool),
    }
    assert_code(Pinned::B, "0 1");
    assert_code(Pinned::D, "1 1 011 1000");
    assert_eq!(reread::<Three>(&Pinned::C(true)).unwrap(), Three::C(true));
}

#[test]
fn weights_apply_to_the_original_variants() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    enum Key {
        Up,
        #[game(weight = 10)]
        Idle,
        Down,
        #[game(since = 1)]
        Jump,
    }
    assert_code([Key::Idle, Key::Down, Key::Jump], "0 0  0 11  1 1 1 1000");
}

#[test]
fn a_variant_can_gain_fields() {
    #[derive(GameCodec, Debug, PartialEq)]
    enum Before {
        #[game(extensible)]
        Ping,
        Bye,
    }
    #[derive(GameCodec, Debug, PartialEq)]
    enum After {
        #[game(extensible)]
        Ping {
            #[game(since = 1)]
            time: u32,
        },
        Bye,
    }
    assert_eq!((bit_len(&Before::Ping).unwrap(), bit_len(&Before::Bye).unwrap()), (2, 1));
    assert_eq!(
        reread::<[Before; 2]>(&[After::Ping { time: 9 }, After::Bye]).unwrap(),
        [Before::Ping, Before::Bye]
    );
    assert_eq!(reread::<After>(&Before::Ping).unwrap(), After::Ping { time: 0 });
    assert!(Schema::of::<Before>().is_compatible_with(&Schema::of::<After>()));
}

#[test]
fn generic_recursive_and_empty_enums() {
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    enum List<T> {
        End,
        #[game(since = 1)]
        Link(T, Box<List<T>>),
    }
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    enum NotYet {}
    let list = (0..200u8).fold(List::End, |rest, item| List::Link(item, Box::new(rest)));
    assert_eq!(reread::<List<u8>>(&list).unwrap(), list);
    assert_eq!(reread::<NotYet>(&list).unwrap_err().kind(), ErrorKind::UnknownVariant);
}
