//! The attributes' games against the players other than the bit writer and reader.

use std::collections::HashSet;

use fastrand::Rng;
use gamecodec::games::{degrees, quaternion, unit_vector};
use gamecodec::{Fingerprint, GameCodec};

use crate::wrapper;

#[derive(GameCodec, Clone, Debug, PartialEq)]
struct Everything {
    #[game(range = -1.0..=1.0, step = 0.01, usually = [0.0; 2])]
    stick: [f32; 2],
    #[game(decimals = 2)]
    price: f64,
    #[game(with = degrees::<6>())]
    heading: f32,
    #[game(with = unit_vector::<5>())]
    normal: [f32; 3],
    #[game(with = quaternion::<5>())]
    rotation: [f64; 4],
    #[game(len = ..9, alphabet = "a-zé", usually = "ab")]
    name: String,
    #[game(len = ..4, each(len = ..4, ascii))]
    tags: Vec<String>,
    #[game(alphabet = "x-z")]
    axis: char,
    #[game(one_of = ["a", "b", "c", "d", "e"], usually = "c")]
    word: String,
    #[game(sorted, len = ..6)]
    times: Vec<i16>,
    #[game(gamma, usually = 0)]
    count: u32,
    event: Event,
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
enum Event {
    #[game(weight = 9)]
    Idle,
    Say(#[game(usually = None)] Option<Box<Event>>),
    Quit,
}

fn samples() -> Vec<Everything> {
    let mut rng = Rng::with_seed(9);
    let mut sample = |_| {
        let noise = std::iter::repeat_with(|| rng.bool())
            .take(2000)
            .collect::<gamecodec::bitvec::vec::BitVec<_, _>>();
        gamecodec::from_bits(&noise).unwrap().0
    };
    (0..100).map(&mut sample).collect()
}

#[test]
fn a_tracer_sees_the_same_bits_from_both_sides() {
    for sample in samples() {
        let (explanation, bytes) =
            (gamecodec::explain(&sample).unwrap(), gamecodec::to_vec(&sample).unwrap());
        let traced: usize = explanation.lines().map(|line| line.bits().len()).sum();
        assert_eq!(traced, gamecodec::bit_len(&sample).unwrap());
        let rows = |explanation: &gamecodec::explain::Explanation| {
            explanation.lines().map(|line| (line.path(), line.bits().to_owned())).collect::<Vec<_>>()
        };
        assert_eq!(rows(&gamecodec::explain_bytes::<Everything>(&bytes)), rows(&explanation));
    }
}

#[cfg(feature = "adaptive")]
#[test]
fn a_model_gives_back_the_values_and_no_invalid_one() {
    let samples = samples();
    let bytes = gamecodec::adaptive::to_vec(&samples).unwrap();
    assert_eq!(gamecodec::adaptive::from_slice::<Vec<Everything>>(&bytes).unwrap(), samples);

    wrapper!(Word(len = 2..=6, alphabet = "a-p"): String);
    let model =
        gamecodec::adaptive::Model::train(&["abc", "abcd", "face"].map(|word| Word(word.into()))).unwrap();
    assert!(model.to_vec(&Word("xyz".into())).is_err());
    let decoded: Vec<Word> =
        (0..2000_u16).filter_map(|noise| model.from_slice(&(noise * 31).to_be_bytes()).ok()).collect();
    assert!(!decoded.is_empty() && decoded.iter().all(|word| gamecodec::to_vec(word).is_ok()));
}

#[test]
fn a_fingerprint_covers_every_parameter() {
    macro_rules! fingerprints {
        ($($type:ty: $(($($attribute:tt)*))*;)*) => {
            [$($({
                wrapper!(Field($($attribute)*): $type);
                Fingerprint::of::<Field>()
            }),*),*]
        };
    }
    let all = fingerprints! {
        f32: (range = 0..=1, step = 0.5) (range = 1..=2, step = 0.5) (range = 0..=2, step = 1) (decimals = 1)
            (decimals = 2) (decimals = 1, gamma) (decimals = 1, range = 0..=1) (with = degrees::<4>())
            (with = degrees::<5>()) (with = gamecodec::games::radians::<4>());
        [f32; 4]: (with = quaternion::<4>()) (with = unit_vector::<4>());
        String: (ascii) (ascii, len = 1) (alphabet = "ab") (alphabet = "ba") (one_of = ["a", "b"]) (one_of = ["b", "a"])
            (usually = "a") (usually = "b");
        Vec<u8>: (sorted) (sorted, rice = 1) (sorted, rice = 2) (sorted, range = 0..9) (multiset);
    };
    assert_eq!(all.iter().collect::<HashSet<_>>().len(), all.len());

    #[derive(GameCodec)]
    enum Even {
        A,
        B,
        C,
    }
    #[derive(GameCodec)]
    enum Skewed {
        A,
        B,
        #[game(weight = 5)]
        C,
    }
    assert_ne!(Fingerprint::of::<Even>(), Fingerprint::of::<Skewed>());
}
