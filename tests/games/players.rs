//! Each game as a field, before each kind of player.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use gamecodec::GameCodec;
use gamecodec::games::*;
use gamecodec::iso::Either;

static PRIMES: LazyLock<FiniteFilter<Range<u8>, u8>> = LazyLock::new(|| {
    filter_finite(range(2..50), |&n| (2..n).all(|divisor| n % divisor != 0), 10_000).unwrap()
});

static LETTERS: LazyLock<Huffman<char>> = LazyLock::new(|| huffman(('a'..='e').zip(1..)).unwrap());

#[derive(GameCodec, Debug, PartialEq)]
struct Everything {
    #[game(with = bisect(3..=13))]
    low: u8,
    #[game(with = after(Unary, low))]
    high: u8,
    #[game(with = sum(Binary, Void))]
    side: Either<u32, ()>,
    #[game(with = interleave(Plain, cons_list(Gamma)))]
    pair: (String, Vec<u16>),
    #[game(with = gap_set(Gamma))]
    gaps: BTreeSet<u32>,
    #[game(with = multiset_by_game(Plain))]
    floats: Vec<f32>,
    #[game(with = set_by_game(bisect(0..8)))]
    descending: Vec<u8>,
    #[game(with = &*PRIMES)]
    prime: u8,
    #[game(with = filter_infinite(Gamma, |n: &u32| n % 3 == 1, 10_000))]
    sparse: u32,
    #[game(with = &*LETTERS)]
    letter: char,
    #[game(with = LETTERS.clone().adaptive())]
    word: Vec<char>,
}

fn everything() -> Everything {
    Everything {
        low: 5,
        high: 9,
        side: Either::Left(77),
        pair: ("héllo".into(), vec![1, 200, 3]),
        gaps: [3, 5, 90].into(),
        floats: vec![2.0, 2.0, 0.5],
        descending: vec![7, 2, 0],
        prime: 37,
        sparse: 10,
        letter: 'b',
        word: "abaaad".chars().collect(),
    }
}

#[test]
fn on_the_wire() {
    let bytes = gamecodec::to_vec(&everything()).unwrap();
    assert_eq!(gamecodec::from_slice::<Everything>(&bytes).unwrap(), everything());
    assert_eq!(gamecodec::from_reader::<Everything>(&mut &bytes[..]).unwrap(), everything());
}

#[test]
fn before_the_tracer() {
    let written = gamecodec::explain(&everything()).unwrap().to_string();
    let read = gamecodec::explain_bytes::<Everything>(&gamecodec::to_vec(&everything()).unwrap());
    assert!(written.contains("héllo") && written.contains("37"), "{written}");
    assert_eq!(read.to_string(), written);
}

#[cfg(feature = "adaptive")]
#[test]
fn before_a_model() {
    let values = vec![everything(), everything()];
    let bytes = gamecodec::adaptive::to_vec(&values).unwrap();
    assert_eq!(gamecodec::adaptive::from_slice::<Vec<Everything>>(&bytes).unwrap(), values);
}

#[test]
fn in_a_delta() {
    let changed =
        Everything { high: 6, prime: 2, pair: ("x".into(), vec![]), descending: vec![2], ..everything() };
    let (base, value) = (vec![everything()], vec![changed, everything()]);
    let bytes = gamecodec::delta::to_vec(&base, &value).unwrap();
    assert_eq!(gamecodec::delta::from_slice(&base, &bytes).unwrap(), value);
}

#[cfg(feature = "generate")]
#[test]
fn from_entropy() {
    let mut rng = fastrand::Rng::with_seed(7);
    for length in (0..200).step_by(10) {
        let entropy: Vec<u8> = (0..length).map(|_| rng.u8(..)).collect();
        let value: Everything = gamecodec::generate::from_entropy(&entropy).unwrap();
        assert!(value.word.len() + value.gaps.len() <= 200, "{value:?}");
        let back: Everything = gamecodec::from_slice(&gamecodec::to_vec(&value).unwrap()).unwrap();
        assert_eq!(format!("{back:?}"), format!("{value:?}"));
    }
}
