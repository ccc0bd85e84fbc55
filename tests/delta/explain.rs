//! `explain` and `profile` look inside a delta.

use expect_test::expect;
use gamecodec::delta::Baseline;
use gamecodec::{Codec, GameCodec};

#[derive(GameCodec, Clone, Debug, PartialEq)]
struct Unit {
    name: String,
    #[game(range = 0..=100)]
    health: u8,
}

fn units() -> (Vec<Unit>, Vec<Unit>) {
    let base = vec![Unit { name: "scout".into(), health: 90 }; 5];
    let mut next = base.clone();
    next[2].health = 88;
    next.push(Unit { name: "tank".into(), health: 100 });
    (base, next)
}

#[test]
fn each_question_has_its_field() {
    let (base, next) = units();
    let codec = Codec::of(Baseline::new(&base).unwrap());
    let explanation = codec.explain(&next).unwrap();
    expect![[r#"
        field       question           answer    code                              bits  offset
        (value)     has it changed?    yes       1                                    1       0
        (value)     is it sent whole?  no        0                                    1       1
        .len()      has it changed?    yes       1                                    1       2
        .len()      how many?          6         1                                    1       3
        (value)     which edit?        keep 2    011                                  3       4
        (value)     which edit?        change 1  0                                    1       7
        [2].name    has it changed?    no        0                                    1       8
        [2].health  has it changed?    yes       1                                    1       9
        [2].health  which of 0..=100?  88        01100                                5      10
        (value)     which edit?        keep 2    01                                   2      15
        [5].name    which text?        "tank"    0100001110100110000111011101101…    34      17
        [5].health  which of 0..=100?  100       1111111                              7      51
        total                                                                        58"#]]
    .assert_eq(&explanation.to_string());
    assert_eq!(explanation.total_bits(), codec.bit_len(&next).unwrap() as u64);
    assert_eq!(
        codec.explain_bytes::<Vec<Unit>>(&codec.to_vec(&next).unwrap()).to_string(),
        explanation.to_string()
    );
}

#[test]
fn a_profile_adds_up_the_bits_of_each_field() {
    let (base, next) = units();
    let profile = Codec::of(Baseline::new(&base).unwrap()).profile([&next, &base]).unwrap();
    expect![[r#"
        field               bits   mean   share
        [].name               35  17.50   59.3%
        [].health             13   6.50   22.0%
        (value) (itself)       9   4.50   15.3%
        .len()                 2   1.00    3.4%
        total of 2 samples    59  29.50  100.0%"#]]
    .assert_eq(&profile.to_string());
    assert_eq!(profile.advice().count(), 0);
}

#[test]
fn a_type_that_cannot_be_decoded_still_has_its_total() {
    let codec = Codec::of(Baseline::new(&("a long text", 1u8)).unwrap());
    let value = ("a long text", 2);
    assert_eq!(codec.explain(&value).unwrap().total_bits(), codec.bit_len(&value).unwrap() as u64);
}

#[test]
fn the_table_shows_the_first_eight_changes_wherever_they_are() {
    let base: Vec<Unit> = (0..100).map(|n| Unit { name: format!("unit {n}"), health: 90 }).collect();
    let mut next = base.clone();
    next.iter_mut().skip(50).step_by(5).for_each(|unit| unit.health = 88);
    let table = Codec::of(Baseline::new(&base).unwrap()).explain(&next).unwrap().to_string();
    let shown: Vec<usize> = (0..100).filter(|index| table.contains(&format!("[{index}].health"))).collect();
    assert_eq!(shown, [50, 55, 60, 65, 70, 75, 80, 85], "{table}");
    assert_eq!(table.matches("1 more element").count(), 2, "{table}");
}
