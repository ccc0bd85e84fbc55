//! Extensible types: each version reads what the other writes, and any bytes give an error or a value.
#![no_main]

use gamecodec::GameCodec;
use gamecodec_fuzz::{code_of, next_value};

#[derive(Debug, GameCodec, PartialEq)]
#[game(extensible)]
struct Old {
    id: u16,
    kind: OldKind,
    parts: Vec<Old>,
}

#[derive(Debug, GameCodec, PartialEq)]
#[game(extensible)]
enum OldKind {
    Plain(u8),
    #[game(other)]
    Other,
}

#[derive(Debug, GameCodec, PartialEq)]
#[game(extensible)]
struct New {
    id: u16,
    kind: NewKind,
    parts: Vec<New>,
    #[game(since = 1)]
    name: String,
    #[game(since = 2)]
    spare: Option<Box<New>>,
}

#[derive(Debug, GameCodec, PartialEq)]
#[game(extensible)]
enum NewKind {
    Plain(u8),
    #[game(other)]
    Other,
    #[game(since = 1)]
    Named(String, u64),
}

fn older(new: &New) -> Old {
    let kind = if let NewKind::Plain(byte) = new.kind { OldKind::Plain(byte) } else { OldKind::Other };
    Old { id: new.id, kind, parts: new.parts.iter().map(older).collect() }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some(new) = next_value::<New>(&mut { data }) {
        assert_eq!(gamecodec::from_slice::<New>(&code_of(&new)).unwrap(), new);
        assert_eq!(gamecodec::from_reader::<Old>(code_of(&new).as_slice()).unwrap(), older(&new));
    }
    if let Some(old) = next_value::<Old>(&mut { data }) {
        assert_eq!(older(&gamecodec::from_slice(&code_of(&old)).unwrap()), old);
    }
});
