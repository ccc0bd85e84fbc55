//! The attributes that fit a type to a program, each in every mode.

mod clamp;
mod context;
mod conversions;
mod rename;
mod runs;
mod steps;
mod transparent;

use std::fmt::Debug;

use gamecodec::delta::Baseline;
use gamecodec::{Codec, Game, GameCodec, games::Plain};

/// Declares a struct of one field with these attributes.
macro_rules! field {
    ($name:ident($($attribute:tt)*): $type:ty) => {
        #[derive(gamecodec::GameCodec, Clone, Debug, PartialEq)]
        struct $name(#[game($($attribute)*)] $type);
    };
}

/// Checks the bits of some values of a field with these attributes, and what each decodes as in every mode.
macro_rules! assert_field {
    (#[game($($attribute:tt)*)] $type:ty { $($value:expr => $code:literal => $decoded:expr),* $(,)? }) => {{
        $crate::field!(Field($($attribute)*): $type);
        $(
            let code = gamecodec::to_bits(&Field($value)).unwrap();
            assert_eq!(gamecodec_tests::spell(&code), $code.replace(' ', ""), stringify!($value));
            $crate::assert_decodes(&Field($value), &Field($decoded));
        )*
        gamecodec_tests::laws::check::<Field>();
    }};
}

/// The fingerprint of a field with these attributes.
macro_rules! fingerprint {
    (#[game($($attribute:tt)*)] $type:ty) => {{
        $crate::field!(Field($($attribute)*): $type);
        gamecodec::Fingerprint::of::<Field>()
    }};
}

use {assert_field, field, fingerprint};

/// Asserts that `value` decodes as `decoded` in each mode that takes a game.
#[track_caller]
fn assert_decodes_in<T: PartialEq + Debug>(game: &impl Game<T>, value: &T, decoded: &T) {
    let codec = Codec::of(game);
    let bytes = codec.to_vec(value).unwrap();
    assert_eq!(&codec.from_slice::<T>(&bytes).unwrap(), decoded);
    assert_eq!(codec.to_vec(decoded).unwrap(), bytes, "the decoded value has another code");

    let rows = |explanation: gamecodec::explain::Explanation| -> Vec<_> {
        explanation.lines().map(|line| (line.path(), line.bits().to_owned())).collect()
    };
    let explained = rows(codec.explain(value).unwrap());
    assert_eq!(explained.iter().map(|(_, bits)| bits.len()).sum::<usize>(), codec.bit_len(value).unwrap());
    assert_eq!(rows(codec.explain_bytes::<T>(&bytes)), explained);

    #[cfg(feature = "description")]
    gamecodec_tests::described::check_value(game, value);
    #[cfg(feature = "file")]
    {
        let format = gamecodec::file::Format::of(game);
        assert_eq!(&format.from_slice(&format.to_vec(value).unwrap()).unwrap(), decoded);
    }

    let assert_delta = |base: &T| {
        let delta = Codec::of(Baseline::of(Codec::of(game), base).unwrap());
        assert_eq!(&delta.from_slice::<T>(&delta.to_vec(value).unwrap()).unwrap(), decoded, "from {base:?}");
    };
    assert_delta(decoded);
    #[cfg(feature = "generate")]
    {
        assert_eq!(&codec.from_entropy::<T>(&codec.to_entropy(value).unwrap()).unwrap(), decoded);
        let mut rng = fastrand::Rng::with_seed(3);
        (0..5).for_each(|_| {
            assert_delta(&codec.from_entropy(&gamecodec_tests::laws::noise(&mut rng)).unwrap())
        });
    }
    #[cfg(feature = "adaptive")]
    {
        use gamecodec::adaptive::{Adaptive, Model};
        let adaptive = Adaptive::of(game);
        assert_eq!(&adaptive.from_slice::<T>(&adaptive.to_vec(value).unwrap()).unwrap(), decoded);
        let model = Model::train_with(codec, std::slice::from_ref(decoded), 1 << 16).unwrap();
        assert_eq!(&model.from_slice(&model.to_vec(value).unwrap()).unwrap(), decoded);
    }
}

/// The same in the default game, and so inside serde too.
#[track_caller]
fn assert_decodes<T: GameCodec + PartialEq + Debug>(value: &T, decoded: &T) {
    assert_decodes_in(&Plain, value, decoded);
    #[cfg(feature = "serde")]
    {
        let json = gamecodec::serde::packed::serialize(value, serde_json::value::Serializer).unwrap();
        assert_eq!(&gamecodec::serde::packed::deserialize::<T, _>(json).unwrap(), decoded);
    }
}

#[track_caller]
fn assert_exact<T: GameCodec + PartialEq + Debug>(value: T) {
    assert_decodes(&value, &value);
}

/// The message with which the encoder refuses a value that is outside its domain.
#[track_caller]
fn refusal(value: &impl GameCodec) -> String {
    let error = gamecodec::to_vec(value).unwrap_err();
    assert_eq!(error.kind(), gamecodec::ErrorKind::OutOfDomain, "{error}");
    error.to_string()
}

#[track_caller]
fn assert_all_differ(fingerprints: &[gamecodec::Fingerprint]) {
    assert_eq!(fingerprints.iter().collect::<std::collections::HashSet<_>>().len(), fingerprints.len());
}
