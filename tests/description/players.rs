//! Every mode gives a description the bytes that it gives the type.

use gamecodec::adaptive::{Adaptive, Model};
use gamecodec::delta::Baseline;
use gamecodec::description::Value;
use gamecodec::{Codec, Description, ErrorKind, GameCodec, Limits};

use crate::dynamic;
use crate::sample::{Unit, units};

#[test]
fn adaptive_codes_agree() {
    let (adaptive, value) = (Adaptive::of(Description::of::<Vec<Unit>>().unwrap()), dynamic(&units()));
    let bytes = gamecodec::adaptive::to_vec(&units()).unwrap();
    assert_eq!(adaptive.to_vec(&value).unwrap(), bytes);
    assert_eq!(adaptive.from_slice::<Value>(&bytes).unwrap(), value);
}

#[test]
fn each_opens_the_other_s_model() {
    let (codec, units) = (Codec::of(Description::of::<Unit>().unwrap()), units());
    let values: Vec<Value> = units.iter().map(dynamic).collect();
    let model = Model::train(&units).unwrap();
    assert_eq!(Model::train_with(codec.clone(), &values, 1 << 20).unwrap().to_bytes(), model.to_bytes());
    let described = Model::from_bytes_with(codec, &model.to_bytes()).unwrap();
    for (unit, value) in units.iter().zip(&values) {
        let message = model.to_vec(unit).unwrap();
        assert_eq!(
            (&described.to_vec(value).unwrap(), &described.from_slice(&message).unwrap()),
            (&message, value)
        );
    }
    let other =
        Model::<Value, _>::from_bytes_with(Codec::of(Description::of::<u8>().unwrap()), &model.to_bytes());
    assert_eq!(other.unwrap_err().kind(), ErrorKind::WrongType);
}

#[test]
fn deltas_explanations_and_generated_values_agree() {
    let codec = Codec::of(Description::of::<Unit>().unwrap());
    for (seed, pair) in units().windows(2).enumerate().take(12) {
        let (base, next) = (dynamic(&pair[0]), dynamic(&pair[1]));
        let deltas = Codec::of(Baseline::of(codec.clone(), &base).unwrap());
        let delta = gamecodec::delta::to_vec(&pair[0], &pair[1]).unwrap();
        assert_eq!(
            (deltas.to_vec(&next).unwrap(), &deltas.from_slice::<Value>(&delta).unwrap()),
            (delta, &next)
        );

        assert_eq!(
            codec.explain(&next).unwrap().to_string(),
            gamecodec::explain(&pair[1]).unwrap().to_string()
        );
        let entropy = gamecodec_tests::laws::noise(&mut fastrand::Rng::with_seed(seed as u64));
        let made: Unit = gamecodec::generate::from_entropy(&entropy).unwrap();
        assert_eq!(codec.from_entropy::<Value>(&entropy).unwrap(), dynamic(&made));
    }
}

#[test]
fn the_same_values_pass_the_same_limits() {
    #[derive(GameCodec)]
    struct Large([u64; 100], Option<Box<Large>>);

    #[track_caller]
    fn assert_same_limits<T: GameCodec>(value: &T, limits: impl Iterator<Item = Limits>) {
        let (description, bytes, dynamic) =
            (Description::of::<T>().unwrap(), gamecodec::to_vec(value).unwrap(), dynamic(value));
        let mut outcomes = std::collections::BTreeSet::new();
        for limits in limits {
            let (passes, codec) = (
                Codec::new().with_limits(limits).to_vec(value).is_ok(),
                Codec::of(&description).with_limits(limits),
            );
            assert_eq!(
                [codec.to_vec(&dynamic).is_ok(), codec.from_slice::<Value>(&bytes).is_ok()],
                [passes; 2],
                "{limits:?}"
            );
            outcomes.insert(passes);
        }
        assert_eq!(outcomes.len(), 2);
    }
    let memories = || (0..400).map(|bytes| Limits::new().with_memory(bytes).with_memory_per_byte(0));
    let depths = || (0..12).map(|depth| Limits::new().with_depth(depth));
    // A set or a map of small values is charged for more, which `memory.rs` tests.
    assert_same_limits(&(vec![Some("word".to_owned()); 3], Box::new(vec![7_u16; 40])), memories());
    for unit in &units()[1..4] {
        assert_same_limits(unit, depths());
    }
    assert_same_limits(&(0..3).fold(None, |next, _| Some(Box::new(Large([0; 100], next)))), depths());
}
