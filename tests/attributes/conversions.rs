use std::net::Ipv4Addr;

use gamecodec::{ErrorKind, Fingerprint, GameCodec};

use crate::{assert_decodes, assert_exact, assert_field, field, fingerprint, refusal};

/// It has no game of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Level(u8);

impl From<Level> for u8 {
    fn from(level: Level) -> Self {
        level.0
    }
}

impl TryFrom<u8> for Level {
    type Error = &'static str;

    fn try_from(number: u8) -> Result<Self, Self::Error> {
        if number < 10 { Ok(Self(number)) } else { Err("no such level") }
    }
}

#[test]
fn a_field_has_the_bits_of_the_other_type() {
    assert_field!(#[game(as = u8)] u64 { 5 => "00000101" => 5 });
    assert_field!(#[game(as = u32, gamma)] Ipv4Addr { Ipv4Addr::UNSPECIFIED => "1" => Ipv4Addr::UNSPECIFIED });
    assert_field!(#[game(as = u8, range = 0..8, usually = Level(1))] Level { Level(1) => "0" => Level(1), Level(6) => "1 110" => Level(6) });
    assert_field!(#[game(as = Vec<u8>, len = 1, range = 0..4)] Box<[u8]> { [2].into() => "10" => [2].into() });
    assert_eq!(
        fingerprint!(
            #[game(as = u8, range = 0..8)]
            Level
        ),
        fingerprint!(
            #[game(range = 0..8)]
            u8
        )
    );
    assert_ne!(
        fingerprint!(
            #[game(as = u8)]
            u64
        ),
        fingerprint!(
            #[game(as = u16)]
            u64
        )
    );
}

#[test]
fn it_reaches_through_containers() {
    assert_field!(#[game(as = u8, range = 0..4)] Option<[Level; 2]> { Some([Level(1), Level(3)]) => "1 01 11" => Some([Level(1), Level(3)]) });
    assert_field!(#[game(len = 1, each(as = u8, range = 0..4, clamp))] Vec<Level> { vec![Level(9)] => "11" => vec![Level(3)] });
    field!(Pair(as = u8, range = 0..4): Option<[Level; 2]>);
    assert_eq!(Pair::MAX_BITS, Some(5));
}

#[test]
fn a_conversion_that_fails_is_an_error_on_either_side() {
    field!(Narrow(as = u8): Vec<u64>);
    assert!(
        refusal(&Narrow(vec![1, 256]))
            .starts_with("Narrow.0[1]: the `u64` does not convert to `u8`: out of range")
    );
    field!(Field(as = u8): Level);
    assert!(refusal(&Field(Level(10))).contains("no such level"));
    assert_eq!(gamecodec::from_slice::<Field>(&[10]).unwrap_err().kind(), ErrorKind::Invalid);
    field!(Rounded(as = u8, step = 10): Level);
    assert_decodes(&Rounded(Level(4)), &Rounded(Level(0)));
    assert!(refusal(&Rounded(Level(9))).contains("no such level"));
}

#[test]
fn a_type_parameter_converts_too() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Byte<T>(#[game(as = u8)] T);

    assert_exact(Byte(Level(3)));
    assert_eq!(Fingerprint::of::<Byte<Level>>(), Fingerprint::of::<(u8,)>());
}
