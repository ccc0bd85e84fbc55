use fastrand::Rng;
use gamecodec::games::{huffman, weighted};
use gamecodec::{Codec, ErrorKind, Game};
use gamecodec_tests::assert_code_in;
use gamecodec_tests::laws::{check_game, count_values};

use crate::encode_error;

fn cost(game: impl Game<usize>, weights: &[u32]) -> usize {
    let codec = Codec::of(game);
    weights.iter().enumerate().map(|(index, &weight)| codec.bit_len(&index).unwrap() * weight as usize).sum()
}

#[test]
fn the_bits_are_fixed() {
    let table = [('a', 5), ('b', 2), ('c', 1), ('d', 1)];
    for (value, code) in [('a', "1"), ('b', "00"), ('c', "010"), ('d', "011")] {
        assert_code_in(huffman(table).unwrap(), value, code);
    }
    assert_code_in(huffman([("only", 1)]).unwrap(), "only", "");
    assert_code_in(huffman(table).unwrap().adaptive(), vec!['c', 'c', 'c'], "0 010 0 011 0 10 1");
}

#[test]
fn the_static_game_is_complete_and_optimal() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..50 {
        let weights: [u32; 23] = std::array::from_fn(|_| 1 + (rng.u32(..1 << 20) >> rng.u32(..20)));
        let game = huffman((0..).zip(weights)).unwrap();
        assert_eq!(count_values(&game), 23);
        assert_eq!(cost(&game, &weights), cost(weighted(weights), &weights));
    }
}

/// The cost of the next value, weighed by the counts so far, is that of a game built from those counts.
#[test]
fn the_adaptive_game_stays_optimal() {
    let (mut rng, mut weights, mut list) = (Rng::with_seed(2), [1; 9], Vec::new());
    let codec = Codec::of(huffman((0..).zip(weights)).unwrap().adaptive());
    for _ in 0..120 {
        let next = rng.usize(..9).min(rng.usize(..9));
        list.push(next);
        weights[next] += 1;
        let before = codec.bit_len(&list).unwrap() + 1;
        let added = |index: usize| codec.bit_len(&[&list[..], &[index]].concat()).unwrap() - before;
        let total: usize = (0..9).map(|index| added(index) * weights[index] as usize).sum();
        assert_eq!(total, cost(weighted(weights), &weights));
    }
    check_game(huffman((0..40u8).zip(1..)).unwrap().adaptive());
}

#[test]
fn a_bad_table_or_value_is_an_error() {
    for table in [&[][..], &[('a', 0), ('b', 1)], &[('a', 1), ('a', 2)]] {
        assert_eq!(huffman(table.iter().copied()).unwrap_err().kind(), ErrorKind::OutOfDomain);
    }
    assert_eq!(encode_error(huffman([('a', 1)]).unwrap(), 'b'), ErrorKind::OutOfDomain);
}
