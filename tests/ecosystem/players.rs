//! The games that are written for these types work against every kind of player.

use gamecodec::{GameCodec, adaptive, delta, to_vec};
use gamecodec_tests::laws::noise;

/// Values are compared by their codes, which tell orders and scales apart.
#[track_caller]
fn check<T: GameCodec>() {
    let mut rng = fastrand::Rng::with_seed(5);
    let decoded = (0..400).filter_map(|_| Some(gamecodec::from_prefix::<T>(&noise(&mut rng)).ok()?.0));
    let values: Vec<T> = decoded.take(12).collect();
    let modelled: Vec<T> = adaptive::from_slice(&adaptive::to_vec(&values).unwrap()).unwrap();
    assert_eq!((values.len(), to_vec(&modelled).unwrap()), (12, to_vec(&values).unwrap()));
    for (base, value) in values.iter().zip(&values[1..]) {
        let patched = delta::from_slice(base, &delta::to_vec(base, value).unwrap()).unwrap();
        assert_eq!(to_vec(&patched).unwrap(), to_vec(value).unwrap());
        assert_eq!(
            gamecodec::explain(value).unwrap().total_bits(),
            gamecodec::bit_len(value).unwrap() as u64
        );
    }
}

#[test]
fn containers() {
    check::<indexmap::IndexMap<u8, bool>>();
    check::<indexmap::IndexSet<String>>();
    check::<(heapless::LinearMap<u8, bool, 4>, heapless::String<9>)>();
}

#[test]
fn times() {
    check::<(chrono::DateTime<chrono::FixedOffset>, chrono::TimeDelta)>();
    check::<(jiff::Timestamp, jiff::Span)>();
}
