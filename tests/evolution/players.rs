//! Additions under the players other than the wire's.

use gamecodec::{explain, explain_bytes, picture, to_vec};

use crate::delta_bits;
use crate::versions::{v1, v3};

#[test]
fn the_tracer_hears_additions_on_both_sides() {
    let bytes = to_vec(&v3::events()).unwrap();
    let written = explain(&v3::events()).unwrap().to_string();
    assert!(written.contains("since 2") && written.contains("friends[0].name"), "{written}");
    assert_eq!(explain_bytes::<Vec<v3::Event>>(&bytes).to_string(), written);
    let skipped = explain_bytes::<Vec<v1::Event>>(&bytes).to_string();
    assert!(skipped.contains("what did another version add?"), "{skipped}");
}

#[test]
fn a_picture_shows_additions() {
    assert!(picture::<v3::Event>(8).to_string().contains("Pause"));
}

#[test]
fn deltas_reach_into_additions() {
    let (base, mut next) = (v3::events(), v3::events());
    let v3::Event::Say { to, .. } = &mut next[1] else { unreachable!() };
    to[0].friends[1].health += 1;
    assert!(delta_bits(&base, &next).len() < 40);
    next.reverse();
    next.push(base[1].clone());
    delta_bits(&base, &next);
    delta_bits(&next, &base);
}

#[cfg(feature = "adaptive")]
#[test]
fn the_adaptive_coder_round_trips_additions() {
    use gamecodec::adaptive;
    let events: Vec<_> = (0..50).flat_map(|_| v3::events()).collect();
    let bytes = adaptive::to_vec(&events).unwrap();
    assert!(bytes.len() < to_vec(&events).unwrap().len() / 10);
    assert_eq!(adaptive::from_slice::<Vec<v3::Event>>(&bytes).unwrap(), events);
}

#[cfg(feature = "serde")]
#[test]
fn deltas_work_through_the_serde_bridge() {
    use std::collections::BTreeMap;

    #[derive(gamecodec::GameCodec, Clone, Debug, PartialEq)]
    struct Foreign(#[game(serde)] (Vec<String>, BTreeMap<u8, Option<u32>>));
    let base = Foreign(((0..100).map(|n| n.to_string()).collect(), (0..100).map(|n| (n, None)).collect()));
    let mut next = base.clone();
    next.0.0.insert(3, "new".into());
    next.0.1.extend([(50, Some(1)), (200, None)]);
    assert!(delta_bits(&base, &next).len() < 128);
}

#[cfg(feature = "generate")]
#[test]
fn entropy_yields_additions_and_any_two_values_have_a_delta() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut generate = || {
        let entropy: Vec<u8> = std::iter::repeat_with(|| random.u8(..)).take(100).collect();
        gamecodec::generate::from_entropy::<[v3::Event; 3]>(&entropy).unwrap()
    };
    let values: Vec<_> = (0..200).map(|_| generate()).collect();
    assert!(values.iter().flatten().any(|event| matches!(event, v3::Event::Say { .. })));
    for pair in values.windows(2) {
        crate::reread::<[v1::Event; 3]>(&pair[0]).unwrap();
        delta_bits(&pair[0], &pair[1]);
    }
}

#[cfg(feature = "adaptive")]
#[test]
fn types_with_one_fingerprint_have_one_adaptive_code() {
    use gamecodec::{Fingerprint, GameCodec, adaptive};

    #[derive(GameCodec)]
    struct Before {
        time: u32,
        level: u8,
    }
    #[derive(GameCodec)]
    struct After {
        #[game(skip)]
        _cache: u64,
        time: Box<u32>,
        level: u8,
    }
    let before: Vec<_> = (0..3000).map(|n| Before { time: n * n % 1013, level: (n % 7) as u8 }).collect();
    let after: Vec<_> =
        before.iter().map(|old| After { _cache: 0, time: old.time.into(), level: old.level }).collect();
    assert_eq!(Fingerprint::of::<Before>(), Fingerprint::of::<After>());
    assert_eq!(adaptive::to_vec(&before).unwrap(), adaptive::to_vec(&after).unwrap());
}
