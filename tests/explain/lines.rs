//! `explain` on values.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use fastrand::Rng;
use gamecodec::bitvec::vec::BitVec;
use gamecodec::explain::Explanation;
use gamecodec::games::{self, Plain};
use gamecodec::prefix::CodeTable;
use gamecodec::{Codec, ErrorKind, Game, Limits, explain};
use gamecodec_tests::spell;

use crate::samples::{HOSTILE, Hostile, Squad, expr, squad, squads};
use crate::{assert_printable, assert_snapshot};

/// Asserts that the lines spell the value's code, whether they come from the value or from its bytes.
#[track_caller]
fn assert_covers<T: Debug>(game: impl Game<T>, value: &T) {
    let codec = Codec::of(game);
    let from_bytes = codec.explain_bytes::<T>(&codec.to_vec(value).unwrap());
    for explanation in [codec.explain(value).unwrap(), from_bytes] {
        let mut joined = BitVec::new();
        for line in explanation.lines() {
            assert_eq!(line.offset(), joined.len() as u64, "{explanation}");
            joined.extend_from_bitslice(line.bits());
        }
        assert!(explanation.error().is_none(), "{explanation}");
        assert_eq!(spell(&joined), spell(&codec.to_bits(value).unwrap()), "{value:?}");
        assert_eq!(explanation.total_bits(), codec.bit_len(value).unwrap() as u64);
    }
}

fn answers(explanation: &Explanation) -> Vec<&str> {
    explanation.lines().map(|line| line.answer().unwrap()).collect()
}

#[test]
fn the_table_of_a_message() {
    assert_snapshot("squad.txt", explain(&squad(&mut Rng::with_seed(3), 3)).unwrap());
}

#[test]
fn the_lines_are_data() {
    let explanation = explain(&(Some(-3_i16), vec!["Hi"])).unwrap();
    let lines: Vec<_> = explanation
        .lines()
        .map(|line| (line.path(), line.question(), spell(line.bits()), line.offset()))
        .collect();
    let expected = [
        (".0", "None or Some?", "1", 0),
        (".0", "which i16?", "001001", 1),
        (".1.len()", "how many?", "11", 7),
        (".1[0]", "which text?", "110010010001101001", 9),
    ];
    assert_eq!(lines, expected.map(|(path, question, bits, at)| (path.into(), question, bits.into(), at)));
    assert_eq!(answers(&explanation), ["Some", "-3", "1", "\"Hi\""]);
}

#[test]
fn the_lines_spell_the_code() {
    squads(60).iter().for_each(|squad| assert_covers(Plain, squad));
    (0..20).for_each(|seed| assert_covers(Plain, &expr(&mut Rng::with_seed(seed), 5)));
    assert_covers(Plain, &());
    assert_covers(Plain, &(vec![true; 100], vec![7_u8; 100], [1.5_f64; 9], u128::MAX, "naïve".to_owned()));
    assert_covers(Plain, &(0..300_u32).map(|n| n * n).collect::<BTreeSet<_>>());
    assert_covers(Plain, &BTreeSet::from([BTreeSet::from([(1_u8, true)]), BTreeSet::new()]));
}

#[test]
fn every_family_of_games_can_be_explained() {
    assert_covers(games::Unary, &70_u32);
    assert_covers(games::Omega, &70_u32);
    assert_covers(games::Fibonacci, &-70_i32);
    assert_covers(games::SignedGamma, &-70_i32);
    assert_covers(games::MantissaExponent, &0.375_f64);
    assert_covers(games::Parentheses, &42_u64);
    assert_covers(games::listed_set(games::Gamma), &BTreeSet::from([1_u32, 5, 9]));
    assert_covers(games::weighted([1, 9, 2]), &2);
    assert_covers(games::unit_vector::<8>(), &[0.0_f32, 0.0, 1.0]);
    assert_covers(games::boxed(games::list(games::range(3..9_u8))), &vec![3, 8]);
    assert_covers(games::function(["a", "b"], Plain), &BTreeMap::from([("a", 1_u8), ("b", 2)]));
    assert_covers(CodeTable::new([('A', "0"), ('C', "10")]).unwrap().into_game().unwrap(), &'C');
    #[cfg(feature = "num-bigint")]
    assert_covers(games::Gamma, &num_bigint::BigUint::from(3_u8).pow(90));
    #[cfg(feature = "serde")]
    assert_covers(games::Serde, &(Some(1.5_f32), BTreeMap::from([("a".to_owned(), vec![1_u8, 2])])));
    for value in [(5_u16, 7_u8), (5, 6), (900, 0)] {
        assert_covers(games::usually(|| (5_u16, 7_u8), Plain), &value);
    }
}

#[test]
fn an_older_type_shows_what_a_newer_one_added() {
    #[derive(Debug, gamecodec::GameCodec)]
    #[game(extensible)]
    struct Old(u8);

    #[derive(Debug, gamecodec::GameCodec)]
    #[game(extensible)]
    struct New(u8, #[game(since = 1)] Vec<bool>);

    let new = New(7, vec![true]);
    assert_covers(Plain, &new);
    let as_old = gamecodec::explain_bytes::<Old>(&gamecodec::to_vec(&new).unwrap());
    assert_snapshot("extensible.txt", format!("{}\n\n{as_old}", explain(&new).unwrap()));
}

#[test]
fn a_value_and_its_bytes_have_the_same_table() {
    for squad in squads(20) {
        let from_bytes = gamecodec::explain_bytes::<Squad>(&gamecodec::to_vec(&squad).unwrap());
        assert_eq!(format!("{from_bytes:#}"), format!("{:#}", explain(&squad).unwrap()));
    }
}

#[test]
fn a_set_names_its_members() {
    let set = BTreeSet::from([("ada".to_owned(), 1_u8), ("bob".to_owned(), 2)]);
    let from_bytes = gamecodec::explain_bytes::<BTreeSet<(String, u8)>>(&gamecodec::to_vec(&set).unwrap());
    for explanation in [explain(&set).unwrap(), from_bytes] {
        let members: Vec<_> =
            answers(&explanation).into_iter().filter(|answer| answer.contains('"')).collect();
        assert_eq!(members, ["\"bob\", 2", "\"ada\", 1"]);
    }
}

#[test]
fn long_values_and_lists_are_cut_short_with_a_count() {
    let value = ("long ".repeat(400), (0..500_u16).map(|n| (n, vec![true; 2])).collect::<Vec<_>>(), 7_u8);
    let explanation = explain(&value).unwrap();
    assert_snapshot("cut-short.txt", &explanation);
    assert_eq!(explanation.lines().len(), 1 + 1 + 500 * 4 + 1);
    assert_eq!(answers(&explanation)[0], format!("{:?}", value.0));

    let whole = format!("{:#}", explain(&("long ".repeat(20), [0_u8; 20])).unwrap());
    assert!(whole.contains(&"long ".repeat(20)) && whole.contains("[19]") && !whole.contains('…'), "{whole}");
}

#[test]
fn text_stays_text_and_in_line() {
    let table = explain(&(Hostile(1), HOSTILE, '\u{7}', "日本語", "e\u{301}")).unwrap().to_string();
    assert_printable(&table);
    assert_snapshot("hostile.txt", table);
}

#[test]
fn a_value_with_no_code_gives_the_encoders_error() {
    let mut squad = squad(&mut Rng::with_seed(1), 2);
    squad.members[1].health = 0;
    assert_eq!(explain(&squad).unwrap_err().to_string(), "Squad.members[1].health: 0 is outside 1..=100");

    let shallow = Codec::new().with_limits(Limits::new().with_depth(1));
    assert_eq!(shallow.explain(&vec![vec![1_u8]]).unwrap_err().kind(), ErrorKind::Limit);
}
