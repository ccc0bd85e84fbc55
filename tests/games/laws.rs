use gamecodec::games::*;
use gamecodec::laws::{Checker, Law, check, check_iso};
use gamecodec::{Game, Result, Sink, Source, iso};
use gamecodec_tests::bad_games;

#[test]
fn the_papers_bad_games_are_caught() {
    let boolean = check(&bad_games::boolean(), [false, true]).unwrap_err();
    assert_eq!((boolean.law(), boolean.bits()), (Law::Proper, Some("10")));

    let naturals = check(&bad_games::naturals(), 0..10).unwrap_err();
    assert_eq!((naturals.law(), naturals.value()), (Law::Total, Some("0")));
    let naturals = check(&bad_games::naturals(), []).unwrap_err();
    assert_eq!((naturals.law(), naturals.bits()), (Law::Proper, Some("")));

    let figure_5 = check(&bad_games::optional_naturals(0), [Some(0), Some(7), None]).unwrap_err();
    assert_eq!((figure_5.law(), figure_5.value()), (Law::Total, Some("None")));
}

/// A hand-written game for bytes, with one flaw.
#[derive(Clone, Copy, PartialEq)]
enum Flawed {
    LoopsForEver,
    CallsItself,
    NoEndMark,
    GuessesAtTheEnd,
    DecodesAnother,
    IgnoresAnAnswer,
    TooLong,
}

impl Game<u8> for Flawed {
    const MAX_BITS: Option<usize> = Some(9);

    fn encode<S: Sink>(&self, value: &u8, sink: &mut S) -> Result<()> {
        match self {
            Self::LoopsForEver => loop {
                sink.answer(false)?;
            },
            Self::CallsItself => sink.answer(false).and_then(|()| self.encode(value, sink)),
            Self::NoEndMark => (0..*value).try_for_each(|_| sink.answer(true)),
            Self::GuessesAtTheEnd => Ok(()),
            Self::DecodesAnother => Plain.encode(value, sink),
            Self::IgnoresAnAnswer => Plain.encode(&(*value, false), sink),
            Self::TooLong => Gamma.encode(value, sink),
        }
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<u8> {
        match self {
            Self::LoopsForEver | Self::CallsItself | Self::NoEndMark => loop {
                source.answer()?;
            },
            Self::GuessesAtTheEnd => Ok(source.answer().map_or(0, u8::from)),
            Self::DecodesAnother => Plain.decode(source).map(|value: u8| value.min(200)),
            Self::IgnoresAnAnswer => Plain.decode(source).map(|(value, _): (u8, bool)| value),
            Self::TooLong => Gamma.decode(source),
        }
    }
}

#[test]
fn each_law_has_its_counterexample() {
    let cases: [(_, &[u8], _, _); 7] = [
        (Flawed::LoopsForEver, &[1], Law::Total, "1"),
        (Flawed::CallsItself, &[1], Law::Total, "1"),
        (Flawed::NoEndMark, &[3, 1], Law::PrefixFree, "1"),
        (Flawed::GuessesAtTheEnd, &[], Law::PrefixFree, "0"),
        (Flawed::DecodesAnother, &[1, 201], Law::EncodeDecode, "201"),
        (Flawed::IgnoresAnAnswer, &[1], Law::DecodeEncode, "255"),
        (Flawed::TooLong, &[100], Law::Bounded, "100"),
    ];
    for (game, samples, law, value) in cases {
        let violation = check(&game, samples.iter().copied()).unwrap_err();
        assert_eq!((violation.law(), violation.value()), (law, Some(value)), "{violation}");
    }
    let message = check(&Flawed::NoEndMark, [1, 2]).unwrap_err().to_string();
    assert_eq!(message, "not prefix-free: the code `1` of 1 starts the code `11` of 2");
}

#[test]
fn a_flaw_beyond_the_walk_is_found_by_random_answers() {
    let forgetful = cast(Fixed, iso::new(|number: u64| number, |number: u64| number & !(1 << 20)));
    assert_eq!(check(&forgetful, [0]).unwrap_err().law(), Law::DecodeEncode);
}

#[test]
fn good_games_pass() {
    let report = check::<Option<u8>>(&Plain, [None]).unwrap();
    assert_eq!((report.values(), report.is_exhaustive(), report.unsettled()), (257, true, None));

    let quick = Checker::new().with_steps(1 << 14);
    assert!(!quick.check(&Plain, [f32::NAN]).unwrap().is_exhaustive());
    quick.check(&Plain, [vec![String::from("é")]]).unwrap();
    quick.check(&recursive(|less| split(iso::successor(), single(()), less)), 0..9u32).unwrap();
    quick.check(&Plain, [vec![0u8; 5000]]).unwrap();
    assert_eq!(quick.check(&Plain, [[0u8; 500]]).unwrap().unsettled(), Some(""));
}

#[test]
fn unused_codes_can_be_allowed() {
    let even = filter(Plain, |number: &u8| number.is_multiple_of(2));
    assert_eq!(check(&even, [2]).unwrap_err().law(), Law::Proper);
    assert_eq!(Checker::new().allowing_unused_codes().check(&even, [2]).unwrap().values(), 128);
}

#[test]
fn an_isomorphism_is_checked_both_ways() {
    let widen = iso::new(|byte: u8| u16::from(byte), |wide: u16| wide as u8);
    check_iso(&widen, 0..=255, 0..=255).unwrap();
    assert_eq!(check_iso(&widen, [], 0..300).unwrap_err().law(), Law::DecodeEncode);
    assert_eq!(check_iso(&iso::inverse(widen), 0..300, []).unwrap_err().law(), Law::EncodeDecode);
    assert_eq!(check_iso(&iso::single(1), [2], []).unwrap_err().law(), Law::Total);
}
