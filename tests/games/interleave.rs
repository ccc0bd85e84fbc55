use std::io::{self, Read};

use fastrand::Rng;
use gamecodec::games::*;
use gamecodec::{Codec, ErrorKind, Limits};
use gamecodec_tests::assert_code_in;
use gamecodec_tests::laws::{check_game, count_values};

use crate::{code, decode_error};

type Lists = (Vec<bool>, Vec<u16>);

const LISTS: Interleave<ConsList<Plain>, ConsList<Plain>> = interleave(cons_list(Plain), cons_list(Plain));

fn lists(first: usize, second: usize) -> Lists {
    let mut rng = Rng::with_seed(4);
    ((0..first).map(|_| rng.bool()).collect(), (0..second).map(|_| rng.u16(..9)).collect())
}

/// The paper's definition: one answer of the first, and then the same with the two exchanged.
fn in_turn(first: &str, second: &str) -> String {
    let (mut next, mut other, mut merged) = (first.chars(), second.chars(), String::new());
    while let Some(bit) = next.next() {
        merged.push(bit);
        std::mem::swap(&mut next, &mut other);
    }
    merged + other.as_str()
}

#[test]
fn parts_of_any_lengths_take_turns_and_a_reader_gives_up_nothing_more() {
    for first in [0, 1, 13, 14, 63, 64, 65, 200, 3000] {
        for second in [0, 1, 4, 9, 20, 21, 70, 900] {
            let pair = lists(first, second);
            let expected = in_turn(&code(cons_list(Plain), &pair.0), &code(cons_list(Plain), &pair.1));
            assert_code_in(LISTS, pair.clone(), &expected);

            let bytes = [Codec::of(LISTS).to_vec(&pair).unwrap(), vec![0xa5; 40]].concat();
            let mut stream = &bytes[..];
            assert_eq!(Codec::of(LISTS).from_reader::<Lists>(&mut stream).unwrap(), pair);
            assert_eq!(stream, [0xa5; 40]);
        }
    }
}

#[test]
fn it_keeps_the_laws_however_it_is_nested() {
    assert_eq!(count_values(interleave(range(0..7u8).coded(Unary), bisect(0..11u8))), 77);
    check_game::<((), u8), _>(interleave(Plain, Plain));
    check_game::<(String, Vec<f32>), _>(interleave(Plain, Plain));
    check_game::<((u64, u128), (Vec<u8>, u128)), _>(interleave(
        interleave(Plain, Fixed),
        interleave(Plain, Fixed),
    ));
    check_game::<Vec<(u8, u32)>, _>(set_by_game(boxed(interleave(Binary, Gamma))));
}

#[test]
fn an_error_is_that_of_the_part() {
    let game = interleave(bounded(5u8), bounded(5u8));
    assert_eq!(Codec::of(game).to_vec(&(0, 9)).unwrap_err().to_string(), ".1: 9 is outside 0..=4");
    assert_eq!(decode_error::<(u8, u8)>(game, "01 01 01"), ErrorKind::Invalid);
}

struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("the disk is gone"))
    }
}

#[test]
fn a_long_input_may_end_fail_or_pass_a_limit() {
    let bytes = Codec::of(LISTS).to_vec(&lists(2000, 2000)).unwrap();
    let kind = |outcome: gamecodec::Result<Lists>| outcome.unwrap_err().kind();
    for cut in [10, 300, 1500] {
        assert_eq!(kind(Codec::of(LISTS).from_slice(&bytes[..cut])), ErrorKind::Truncated);
        assert_eq!(kind(Codec::of(LISTS).from_reader(&mut &bytes[..cut])), ErrorKind::Truncated);
        assert_eq!(kind(Codec::of(LISTS).from_reader(&mut bytes[..cut].chain(Broken))), ErrorKind::Io);
    }
    for (memory, per_byte, fits) in [(6000, 0, true), (5999, 0, false), (500, 0, false), (0, 4, true)] {
        let codec =
            Codec::of(LISTS).with_limits(Limits::new().with_memory(memory).with_memory_per_byte(per_byte));
        assert_eq!(codec.to_vec(&lists(2000, 2000)).is_ok(), fits);
        assert_eq!(codec.from_slice::<Lists>(&bytes).is_ok(), fits);
        assert_eq!(codec.from_reader::<Lists>(&mut &bytes[..]).is_ok(), fits);
    }
}
