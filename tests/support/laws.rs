//! The laws of a proper game, as seeded property tests. Values come from decoding random bits.

use std::fmt::Debug;

use fastrand::Rng;
use gamecodec::bitvec::{order::Msb0, vec::BitVec};
use gamecodec::{Codec, ErrorKind, Game, GameCodec, Limits, games::Plain};

use crate::spell;

/// Random bytes whose bits lean one way or the other, so that long and short codes are both met.
pub fn noise(rng: &mut Rng) -> Vec<u8> {
    let (length, lean) = (if rng.u8(..8) == 0 { rng.usize(..12) } else { rng.usize(..400) }, rng.u8(..4));
    let mut byte = || match lean {
        0 => rng.u8(..) & rng.u8(..),
        1 => rng.u8(..) | rng.u8(..),
        _ => rng.u8(..),
    };
    (0..length).map(|_| byte()).collect()
}

/// Checks every law on a type's default game.
#[track_caller]
pub fn check<T: GameCodec + Debug>() {
    check_game::<T, _>(Plain);
}

/// Checks that any bits give a value, `Truncated` or `Limit`; that the value encodes to the bits consumed,
/// by every call; that any other bits may follow; and that `bit_len` is exact and within `MAX_BITS`.
#[track_caller]
pub fn check_game<T: Debug, G: Game<T>>(game: G) {
    let name = std::any::type_name::<(T, G)>();
    let limits = Limits::new().with_memory(1 << 14).with_memory_per_byte(0);
    #[cfg(feature = "description")]
    if let Some(pair) = crate::described::Pair::new(&game, limits) {
        let mut rng = Rng::with_seed(2);
        (0..24).for_each(|_| pair.check_bits(&BitVec::from_vec(noise(&mut rng))));
    }
    let codec = Codec::of(&game).with_limits(limits);
    let (mut rng, mut values) = (Rng::with_seed(1), 0);
    for _ in 0..200 {
        let input = BitVec::<u8, Msb0>::from_vec(noise(&mut rng));
        let input = &input[rng.usize(..8).min(input.len())..];
        let (value, rest): (T, _) = match codec.from_bits(input) {
            Ok(decoded) => decoded,
            Err(error) if matches!(error.kind(), ErrorKind::Truncated | ErrorKind::Limit) => continue,
            Err(error) => panic!("{name}: {error:?} from {}", spell(input)),
        };
        values += 1;
        let code = codec.to_bits(&value).unwrap_or_else(|error| panic!("{name}: {error:?} for {value:?}"));
        assert!(code == input[..input.len() - rest.len()], "{name}: {value:?} has another code");
        assert_eq!(codec.bit_len(&value).unwrap(), code.len(), "{name}: bit_len of {value:?}");
        assert!(G::MAX_BITS.is_none_or(|most| code.len() <= most), "{name}: {value:?} passes MAX_BITS");

        let mut longer = code.clone();
        longer.extend((0..rng.usize(..70)).map(|_| rng.bool()));
        let (again, rest): (T, _) = codec.from_bits(&longer).unwrap();
        assert!(codec.to_bits(&again).unwrap() == code && rest == longer[code.len()..], "{name}: {value:?}");
        if !code.is_empty() {
            let cut = codec.from_bits::<T>(&code[..rng.usize(..code.len())]);
            assert_eq!(cut.err().map(|error| error.kind()), Some(ErrorKind::Truncated), "{name}: {value:?}");
        }
        #[cfg(feature = "columns")]
        {
            let columns = gamecodec::columns::Columns::of(&game).with_limits(limits);
            let again = columns.to_vec(&value).and_then(|bytes| columns.from_slice::<T>(&bytes));
            assert!(
                again.and_then(|again| codec.to_bits(&again)).unwrap() == code,
                "{name}: {value:?} in columns"
            );
        }
        check_bytes(&codec, &value, code.into_vec(), name);
    }
    assert!(values > 0, "{name}: no input gave a value");
}

/// The calls on slices and streams take other paths through the bit reader and writer.
#[track_caller]
fn check_bytes<T: Debug, G: Game<T>>(codec: &Codec<G>, value: &T, bytes: Vec<u8>, name: &str) {
    assert_eq!(codec.to_vec(value).unwrap(), bytes, "{name}: to_vec of {value:?}");
    let mut exact = vec![0xff; bytes.len()];
    assert_eq!(codec.to_slice(value, &mut exact).unwrap(), bytes, "{name}: to_slice of {value:?}");
    let followed = [&bytes[..], &[0xa5; 3]].concat();
    let mut stream = followed.as_slice();
    for decoded in [codec.from_slice::<T>(&bytes), codec.from_reader(&mut stream)] {
        assert_eq!(codec.to_vec(&decoded.unwrap()).unwrap(), bytes, "{name}: {value:?} came back changed");
    }
    assert_eq!(stream, [0xa5; 3], "{name}: the reader took too much for {value:?}");
}

/// Walks the whole tree of a finite game, checks that its Kraft sum is exactly 1, and counts its values.
#[track_caller]
pub fn count_values<T: Debug>(game: impl Game<T>) -> usize {
    let (codec, mut open) = (Codec::of(game), vec![BitVec::<u8, Msb0>::new()]);
    let (mut kraft, mut count) = (0_u128, 0);
    while let Some(prefix) = open.pop() {
        match codec.from_bits::<T>(&prefix) {
            Ok((value, _)) => {
                assert!(codec.to_bits(&value).unwrap() == prefix, "{value:?} has another code");
                (kraft, count) = (kraft + (1 << (100 - prefix.len())), count + 1);
            }
            Err(error) if error.kind() == ErrorKind::Truncated => {
                open.extend([false, true].map(|bit| prefix.iter().by_vals().chain([bit]).collect()));
            }
            Err(_) => {}
        }
    }
    assert_eq!(kraft, 1 << 100, "the Kraft sum is not 1");
    count
}
