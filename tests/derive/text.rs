//! `len`, `ascii`, `alphabet` and `one_of` on strings.

use std::borrow::Cow;
use std::rc::Rc;

use gamecodec::games::{alphabet, ascii, one_of};
use gamecodec::{Codec, ErrorKind, GameCodec};
use gamecodec_tests::laws;

use crate::{assert_field, assert_refused, count_field, round_trip, wrapper};

#[test]
fn len_counts_chars() {
    assert_field!(#[game(len = 1..=2)] String { "A".into() => "0 0 1000001", "é".into() => "0 1 0 0001101001" });
    assert_field!(#[game(len = 0)] Box<str> { "".into() => "" });
    assert_refused!(#[game(len = 1..=2)] String { "".into() => ": length 0 is outside 1..=2", "ééé".into() => ": length 3 is outside 1..=2" });
}

#[test]
fn ascii_has_no_flag() {
    assert_field!(#[game(ascii)] String { "".into() => "100", "Hi".into() => "110 1001000 1101001" });
    assert_field!(#[game(ascii, len = 2)] Rc<str> { "Hi".into() => "1001000 1101001" });
    assert_field!(#[game(ascii)] char { 'A' => "1000001" });
    assert_refused!(#[game(ascii)] String { "a long way to the café".into() => ": 'é' is not ASCII" });
    assert_refused!(#[game(ascii, len = ..3)] String { "abc".into() => ": length 3 is outside 0..=2" });
}

#[test]
fn ascii_is_an_alphabet_at_every_length() {
    let (quick, general) = (Codec::of(ascii()), Codec::of(alphabet("\0-\x7f")));
    for len in 0..300_usize {
        let text: String = (0..len).map(|index| char::from((index * 37 % 128) as u8)).collect();
        let bytes = quick.to_vec(&text).unwrap();
        assert_eq!(bytes, general.to_vec(&text).unwrap());
        assert_eq!(quick.from_slice::<String>(&bytes).unwrap(), text);
        assert_eq!(general.from_slice::<String>(&bytes).unwrap(), text);
    }
}

#[test]
fn letters_go_by_their_written_position() {
    const LETTERS: &str = "xa-c-";
    assert_field!(#[game(alphabet = LETTERS)] String { "x-b".into() => "111 00 111 10", "c".into() => "101 110" });
    assert_field!(#[game(alphabet = "a-z0-9_", len = 1..=16)] String { "a_".into() => "0001 00000 111111" });
    assert_field!(#[game(alphabet = "-+", len = 1..)] Cow<'static, str> { "+-".into() => "11 1 0" });
    assert_field!(#[game(alphabet = "a")] String { "aaa".into() => "111" });
    assert_field!(#[game(alphabet = "A-D")] [char; 2] { ['B', 'D'] => "01 11" });
    assert_eq!(
        count_field!(
            #[game(alphabet = "a-e", len = 0..=3)]
            String
        ),
        1 + 5 + 25 + 125
    );
    assert_refused!(#[game(alphabet = "a-z")] String {
        "abcdefghijklmnoPq".into() => ": 'P' is not in the alphabet \"a-z\"",
        "é".into() => ": 'é' is not in the alphabet \"a-z\"",
    });
}

#[test]
fn an_alphabet_may_hold_any_chars() {
    assert_field!(#[game(alphabet = "aä€😀")] String { "😀aä".into() => "111 11 00 01" });
    assert_field!(#[game(alphabet = "\u{100}-\u{1fd}ab", len = 2)] String { "b\u{101}".into() => "11111111 00000001" });
    assert_field!(#[game(alphabet = "\0-\u{10ffff}", len = ..4)] String { "".into() => "00" });
    assert_eq!(
        count_field!(
            #[game(alphabet = "\u{d7fe}-\u{e001}")]
            char
        ),
        4
    );
}

#[test]
fn a_long_string_of_one_letter_meets_the_limit() {
    let error =
        Codec::of(alphabet("a")).from_slice::<String>(&[0, 0, 0, 0, 0, 0xff, 0, 0, 0, 0, 0]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn a_word_goes_by_its_position() {
    const SLICE: &[&str] = &["", "é"];
    const ARRAY: [&str; 1] = ["only"];
    assert_field!(#[game(one_of = ["GET", "POST", "HEAD"])] String { "GET".into() => "0", "HEAD".into() => "11" });
    assert_field!(#[game(one_of = SLICE)] Option<&'static str> { Some("") => "1 0", Some("é") => "1 1" });
    assert_field!(#[game(one_of = ARRAY, len = 1..=2)] Vec<Box<str>> { vec!["only".into(); 2] => "1" });
    assert_refused!(#[game(one_of = ["GET", "POST"])] String { "get".into() => r#": "get" is not one of ["GET", "POST"]"# });
    wrapper!(Borrowed(one_of = ["a", "b"]): Cow<'static, str>);
    assert!(matches!(round_trip(&Borrowed("b".to_owned().into())).0, Cow::Borrowed("b")));
    assert_eq!(Borrowed::MAX_BITS, Some(1));
}

#[test]
fn a_large_vocabulary_finds_every_word_and_no_other() {
    // The longer words differ only where the hash does not look.
    let word = |index: usize| {
        if index < 250 { index.to_string() } else { format!("word{index} in the middle of it") }
    };
    let words: &'static [&str; 300] = Box::leak(Box::new(std::array::from_fn(|index| &*word(index).leak())));
    assert_eq!(laws::count_values::<String>(one_of(words)), 300);
    for stranger in [word(300), "250".into(), String::new()] {
        assert_eq!(Codec::of(one_of(words)).to_vec(&stranger).unwrap_err().kind(), ErrorKind::OutOfDomain);
    }
}
