//! A replacement in words changes what a query finds, and gives the text that a query expects.

use fastrand::Rng;
use gamecodec_lambda::program::{BigUint, ErrorKind, Format, Limits};

use crate::{TWICE, compress, data, doubled, program};

#[test]
fn every_spelling_is_replaced_and_the_rest_keep_theirs() {
    for (text, from, to, changed) in [
        ("a b, a\u{A0}b, a\u{202F}b, a\u{A0}c", "a b", "x", "x, x, x, a\u{A0}c"),
        ("a\u{A0}a a\u{A0}b", "a a b", "x", "a\u{A0}x"),
        ("a,\u{A0}b\u{A0}c d", " ", "_", "a,_b_c_d"),
        ("a b\u{A0}c", "\u{A0}", "_", "a b_c"),
        ("thé the\u{301} the", "thé", "tea", "tea tea the"),
        ("thé", "the\u{301}", "tea", "tea"),
        ("a\r\nb a\nb a\rb a\r\nc", "a\nb", "x", "x x x a\r\nc"),
    ] {
        assert_eq!(data(&compress(text, Format::Words).replace(from, to).unwrap()), changed);
    }
}

#[test]
fn no_break_spaces_are_replaced_as_spaces_are() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        let mut words = |count: usize, spaces: [&str; 2]| -> String {
            let word = |_| [rng.choice(spaces).unwrap(), rng.choice(["a", "a", "b", "+"]).unwrap()].concat();
            (0..count).map(word).collect()
        };
        let (text, from) = (words(30, [" ", "\u{A0}"]), words(3, [" ", " "]));
        for from in [&from[..], &from[1..]] {
            let changed = data(&compress(&text, Format::Words).replace(from, "x").unwrap());
            assert_eq!(changed.replace('\u{A0}', " "), text.replace('\u{A0}', " ").replace(from, "x"));
        }
    }
}

#[test]
fn a_long_pattern_does_not_try_every_mix_of_spellings() {
    let from = Vec::from_iter((0..40).map(|number| number.to_string())).join(" ");
    let text = format!("{from}; {}", from.replace("5 ", "5\u{A0}"));
    assert_eq!(data(&compress(text, Format::Words).replace(from, "x").unwrap()), "x; x");
}

#[test]
fn joined_words_and_spaces_are_one() {
    let joined = compress("e-mail, email, mail", Format::Words).replace("-", "").unwrap();
    assert_eq!(["email", "mail"].map(|word| joined.count(word).unwrap()), [2_u8, 1].map(BigUint::from));
    assert_eq!(data(&joined.replace("mail", "post").unwrap()), "email, email, post");
    for (text, from, to) in [("red cat sat", "cat", ""), ("a.\nb", ".", "\t"), ("a b c.", " ", "")] {
        let changed = compress(text, Format::Words).replace(from, to).unwrap();
        assert!(changed.has_same_tree(&compress(text.replace(from, to), Format::Words)).unwrap(), "{text}");
    }
}

#[test]
fn words_are_joined_without_expanding() {
    let text = program(&format!("%words {TWICE} {} e", doubled(r#"\x. to ("-" (day x))"#, 200)));
    assert_eq!(text.replace("-", "").unwrap().count("today").unwrap(), BigUint::from(1_u8) << 200);
}

#[test]
fn a_word_too_long_to_join_is_not_miscounted() {
    let text = program(&format!("%words {TWICE} {} e", doubled("ab", 200)));
    let joined = text.with_limits(Limits::default().with_steps(1 << 20)).replace(" ", "").unwrap();
    let error = joined.count("ab").unwrap_err();
    assert!(error.kind() == ErrorKind::StepLimit && error.to_string().contains("joining words"), "{error}");
    assert_eq!(joined.replace("ab", "c").unwrap_err().kind(), ErrorKind::Mismatch);
}
