//! Code tables, Kraft sums and lists with no header.

use std::collections::BTreeSet;

use fastrand::Rng;
use gamecodec::games::{Gamma, Unary, range};
use gamecodec::prefix::{CodeTable, KraftSum, Verdict};
use gamecodec::{Codec, ErrorKind, Limits};
use gamecodec_tests::laws::count_values;
use gamecodec_tests::{assert_code_in, bits, spell};

use crate::refusal;

fn table(codewords: &[impl AsRef<str>]) -> CodeTable<char> {
    CodeTable::new(('A'..).zip(codewords)).unwrap()
}

#[test]
fn the_check_tells_the_three_kinds_of_code_apart() {
    let verdict = |codewords: &[&str]| table(codewords).check().to_string();
    assert_eq!(verdict(&["0", "10", "11"]), "the code is prefix-free");
    assert_eq!(
        verdict(&["0", "01"]),
        "the code is not ambiguous, but the codeword of 'A' starts that of 'B'"
    );
    assert_eq!(verdict(&["1", "0", "1"]), "the code is ambiguous: 1 spells ['A'] or ['C']");
    assert_eq!(
        verdict(&["1", "011", "01110", "1110", "10011"]),
        "the code is ambiguous: 111011 spells ['A', 'A', 'A', 'B'] or ['D', 'A', 'A']"
    );
}

/// How many lists of `codewords` spell `text`.
fn count_parses(codewords: &[String], text: &str) -> usize {
    let rests = codewords.iter().filter_map(|codeword| text.strip_prefix(codeword.as_str()));
    usize::from(text.is_empty()) + rests.map(|rest| count_parses(codewords, rest)).sum::<usize>()
}

#[test]
fn the_check_agrees_with_a_search_of_all_short_strings() {
    const LONGEST: usize = 9;
    let texts: Vec<_> = (2..2_u32 << LONGEST).map(|number| format!("{number:b}")[1..].to_owned()).collect();
    let (mut rng, mut kinds) = (Rng::with_seed(3), BTreeSet::new());
    for _ in 0..250 {
        let codewords: Vec<_> = (0..rng.usize(2..5)).map(|_| texts[rng.usize(..30)].clone()).collect();
        let (table, shortest) =
            (table(&codewords), texts.iter().find(|text| count_parses(&codewords, text) > 1));
        let verdict = table.check();
        kinds.insert(format!("{:.20}", verdict.to_string()));
        if let Verdict::Ambiguous { bits, parses, .. } = verdict {
            assert_eq!(shortest.map(String::len), Some(bits.len()).filter(|&length| length <= LONGEST));
            assert_eq!(BTreeSet::from_iter(&parses).len(), count_parses(&codewords, &spell(&bits)));
            for parse in parses {
                assert_eq!(table.concat(&parse.into_iter().copied().collect::<Vec<_>>()).unwrap(), bits);
            }
        } else {
            assert!(shortest.is_none() && table.kraft_sum() <= KraftSum::one(), "{codewords:?}");
        }
    }
    assert_eq!(kinds.len(), 3);
}

#[test]
fn parses_come_one_at_a_time_from_a_long_string() {
    let (table, zeros) = (table(&["0", "00"]), "0".repeat(50_000));
    let lengths: Vec<_> = table.parses(&bits(&zeros)).take(2).map(|parse| parse.len()).collect();
    assert_eq!(lengths, [50_000, 49_999]);
    assert_eq!(table.parses(&bits(&(zeros + "1"))).count(), 0);
    assert_eq!(table.parses(&bits("0000000000")).count(), 89);
}

#[test]
fn a_bad_table_is_refused_by_name() {
    let message = |entries: [(u8, &str); 2]| CodeTable::new(entries).unwrap_err().to_string();
    assert_eq!(message([(1, "0"), (1, "1")]), "1 is in the table twice");
    assert_eq!(message([(1, "0"), (2, "")]), "2 needs a codeword of one or more `0`s and `1`s");
    assert_eq!(message([(1, "012"), (2, "1")]), "1 needs a codeword of one or more `0`s and `1`s");
    assert!(table(&["0", "01"]).into_game().unwrap_err().to_string().contains("'A' starts that of 'B'"));
}

#[test]
fn a_prefix_free_table_is_a_game() {
    assert_eq!(count_values(table(&["11", "0", "10_0", "10 1"]).into_game().unwrap()), 4);
    let incomplete = table(&["11", "0"]).into_game().unwrap();
    assert_code_in(&incomplete, 'A', "11");
    assert_eq!(refusal(&incomplete, "10"), ErrorKind::Invalid);
    assert_eq!(Codec::of(&incomplete).to_vec(&'Z').unwrap_err().to_string(), "'Z' is not in the code table");
}

#[test]
fn kraft_sums_are_exact() {
    let nearly = KraftSum::of(Unary, 0..500_u32).unwrap();
    assert!(nearly < KraftSum::one() && nearly.to_fraction().is_none());
    assert_eq!(nearly.to_string(), "about 1.0");
    let mut complete = nearly;
    complete.extend([500]);
    assert_eq!(complete, KraftSum::one());
    assert_eq!(table(&["0", "01", "10", "010"]).kraft_sum().to_string(), "9/8");
    assert_eq!(KraftSum::from_iter([0; 4]).to_string(), "4");
    assert_eq!(KraftSum::from_iter([1, 3, usize::MAX]).to_f64(), 0.625);
    assert_eq!(KraftSum::of(range(0..3), [3]).unwrap_err().kind(), ErrorKind::OutOfDomain);
}

#[test]
fn concatenation_joins_lists_as_it_joins_bits() {
    let (codec, values) = (Codec::of(Gamma), [1_u32, 2, 3, 5, 8, 13, 21]);
    let whole = codec.to_concat(&values).unwrap();
    for cut in 0..=values.len() {
        let start = codec.to_concat(&values[..cut]).unwrap();
        assert_eq!(whole[..start.len()], start);
        assert_eq!(codec.from_concat::<u32>(&whole[start.len()..]).unwrap(), values[cut..]);
    }
    let error = codec.from_concat::<u32>(&whole[..whole.len() - 1]).unwrap_err();
    assert_eq!((error.kind(), error.path().as_str()), (ErrorKind::Truncated, "[6]"));

    let strict = codec.with_limits(Limits::new().with_memory(27).with_memory_per_byte(0));
    assert_eq!(strict.to_concat(&values).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(strict.from_concat::<u32>(&whole).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn empty_codes_cannot_be_concatenated() {
    assert_eq!(Codec::new().to_concat(&[(), ()]).unwrap_err().kind(), ErrorKind::OutOfDomain);
    assert_eq!(Codec::new().from_concat::<()>(&bits("1")).unwrap_err().kind(), ErrorKind::Trailing);
}
