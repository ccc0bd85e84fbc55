//! Spaces in patterns of words, and paths in trees.

use fastrand::Rng;
use gamecodec_lambda::program::{BigUint, ErrorKind, Format, Transducer};

use crate::{TWICE, compress, data, doubled, program};

#[test]
fn a_replacement_keeps_the_spaces_around_it() {
    for (text, from, to, changed) in [
        ("red cat sat", "cat", "C++", "red C++ sat"),
        ("red cat cat", "cat", "(cat)", "red (cat) (cat)"),
        ("red cat sat", "cat", "", "red  sat"),
        ("red cat sat", " cat", "", "red sat"),
        ("red cat sat", " ", "_", "red_cat_sat"),
        ("a + b+c", "+", "or", "a or borc"),
    ] {
        assert_eq!(data(&compress(text, Format::Words).replace(from, to).unwrap()), changed);
    }
    let changed = compress("a + b", Format::Words).replace("+", "or").unwrap();
    assert!(changed.has_same_tree(&compress("a or b", Format::Words)).unwrap());
}

#[test]
fn words_are_replaced_as_in_a_string() {
    // No word is part of another, and no space is next to another, so every occurrence is of whole symbols.
    let text = |rng: &mut Rng, most: usize| {
        let mut text = String::new();
        for _ in 0..rng.usize(..=most) {
            let next = rng.choice(["a", "b", " ", "+", "."]).unwrap();
            let class = |text: &str| text.ends_with(['a', 'b']) as u8 + 2 * text.ends_with(' ') as u8;
            text += if class(next) > 0 && class(next) == class(&text) { "" } else { next };
        }
        text
    };
    let mut rng = Rng::with_seed(4);
    for _ in 0..1000 {
        let (whole, from, to) = (text(&mut rng, 30), text(&mut rng, 3), text(&mut rng, 3));
        let words = compress(&whole, Format::Words);
        let Ok(transducer) = Transducer::replacing(&from, &to, &words) else { continue };
        for changed in [words.transform(&transducer), words.fuse(&transducer)] {
            let expected = Format::Words.read(whole.replace(&from, &to).as_bytes()).unwrap();
            assert_eq!(changed.unwrap().to_tree().unwrap(), expected, "{whole:?} {from:?} {to:?}");
        }
        if from != " " {
            let count = (0..whole.len()).filter(|&at| whole[at..].starts_with(&from)).count();
            assert_eq!(words.count(&from).unwrap(), count.into(), "{whole:?} {from:?}");
        }
    }
    assert_eq!(compress("a b", Format::Words).count(" ").unwrap_err().kind(), ErrorKind::Mismatch);
}

#[test]
fn words_match_in_any_unicode_form_and_with_any_line_ends() {
    let saved = compress("cafe\u{301}\u{A0}noir,\u{A0}the\u{301}\r\nvert\u{A0}!", Format::Words);
    for (pattern, count) in
        [("café noir, thé\nvert", 1_u8), ("cafe\u{301}", 1), ("\u{A0}", 3), ("vert!", 0), ("cafe", 0)]
    {
        assert_eq!(saved.count(pattern).unwrap(), count.into(), "{pattern}");
    }
    assert_eq!(saved.first("thé").unwrap(), Some(5_u8.into()));
    assert_eq!(data(&saved.replace("thé\nvert", "tea").unwrap()), "cafe\u{301}\u{A0}noir,\u{A0}tea\u{A0}!");
}

const SHOP: &str =
    "<shop><item><name/><price/></item><item><name/><item/></item><shop><price/></shop></shop>";

#[test]
fn paths_are_counted_by_their_starts_or_their_ends() {
    let shop = compress(SHOP, Format::Xml);
    for (path, starts, ends) in [
        ("shop/item", 1, 2),
        ("shop/*", 2, 4),
        ("*", 9, 9),
        ("*/price", 2, 2),
        ("shop/*/name", 1, 2),
        ("//item", 3, 3),
        ("/shop", 1, 1),
        ("/shop/*", 1, 3),
        ("/item", 0, 0),
        ("/shop/price", 0, 0),
    ] {
        let counts = [shop.count(path), shop.count_ends(path)].map(Result::unwrap);
        assert_eq!(counts, [starts, ends].map(|count: u8| count.into()), "{path}");
        assert_eq!(shop.contains(path).unwrap(), starts > 0, "{path}");
    }
    assert_eq!(shop.first("/shop/shop").unwrap(), Some(0_u8.into()));
    assert_eq!(compress("(f (g a) (g a a) a)", Format::Tree).count_ends("f g a").unwrap(), 3_u8.into());
    let wide = program(&format!("%xml {TWICE} shop ({} e) e", doubled("item e", 200)));
    assert_eq!(wide.count_ends("shop/item").unwrap(), BigUint::from(1_u8) << 200);
}

#[test]
fn other_syntax_in_a_path_is_named() {
    let shop = compress(SHOP, Format::Xml);
    for (path, words) in [
        ("item[@id]", "a predicate"),
        ("shop//price", "`//` between steps"),
        ("item/@id", "an attribute"),
        ("item/text()", "a function"),
        ("child::item", "an axis"),
        ("name|price", "a union"),
        ("item/..", "the step `..`"),
        ("shop > item", "the step `>`"),
        ("<item>", "the step `<item>`"),
        ("p:*", "the step `p:*`"),
        ("/", "empty"),
    ] {
        let errors = [shop.count(path).err(), shop.contains(path).err(), shop.replace(path, "x").err()];
        assert!(errors.iter().all(|error| error.as_ref().unwrap().to_string().contains(words)), "{errors:?}");
    }
    assert_eq!(shop.replace("*", "x").unwrap_err().kind(), ErrorKind::Mismatch);
}
