//! Advice that rounds, and advice that the next value would break.

use fastrand::Rng;
use gamecodec::explain::{Advice, Profile};
use gamecodec::{GameCodec, bit_len, profile};

fn pasted<'a>(advice: impl Iterator<Item = &'a Advice>) -> Vec<String> {
    advice.flat_map(Advice::attributes).map(|(name, attribute)| format!("{attribute} {name}")).collect()
}

/// A position, a rotation, a colour and a heat.
fn parts(rng: &mut Rng) -> ([f32; 3], [f32; 4], [f32; 4], f64) {
    let (half, mut between) = (rng.f32() * 3.0, |least: f32, most: f32| least + (most - least) * rng.f32());
    let position = [(); 3].map(|()| between(-95.0, 95.0));
    (
        position,
        [0.0, half.sin(), 0.0, half.cos()],
        [(); 4].map(|()| between(0.0, 1.0)),
        between(20.0, 21.0).into(),
    )
}

#[test]
fn floats_are_advised_a_step_or_a_quaternion_apart_from_the_exact_advice() {
    #[derive(GameCodec)]
    struct Entity {
        position: [f32; 3],
        rotation: Option<[f32; 4]>,
        colour: [f32; 4],
    }

    #[derive(GameCodec)]
    struct Advised {
        #[game(range = -190.0..=190.0, step = 0.01)]
        position: [f32; 3],
        #[game(with = gamecodec::games::optional(gamecodec::games::quaternion::<10>()))]
        rotation: Option<[f32; 4]>,
        #[game(range = 0.0..=1.5, step = 0.0001)]
        colour: [f32; 4],
    }

    let mut rng = Rng::with_seed(4);
    let all: Vec<_> = (0..500).map(|_| parts(&mut rng)).collect();
    let profile = profile(all.iter().map(|&(position, turn, colour, _)| Entity {
        position,
        rotation: Some(turn),
        colour,
    }))
    .unwrap();
    let expected = [
        "#[game(with = gamecodec::games::optional(gamecodec::games::quaternion::<10>()))] rotation",
        "#[game(range = 0.0..=1.5, step = 0.0001)] colour",
        "#[game(range = -190.0..=190.0, step = 0.01)] position",
    ];
    assert_eq!(pasted(profile.lossy_advice()), expected);
    let advised = all.iter().map(|&(position, turn, colour, _)| {
        bit_len(&Advised { position, rotation: Some(turn), colour }).unwrap()
    });
    let saved: u64 = profile.lossy_advice().map(Advice::saved_bits).sum();
    assert_eq!(profile.total_bits() as u64 - saved, advised.sum::<usize>() as u64);
    assert!(profile.advice().all(|advice| advice.loses().is_none()));
    assert!(profile.to_string().contains("It is lossy: it loses up to 0.005 of each number."), "{profile}");
}

#[cfg(feature = "glam")]
#[test]
fn so_are_glams_types() {
    #[derive(GameCodec)]
    struct Entity(glam::Vec3, glam::Quat, f64);

    let mut rng = Rng::with_seed(4);
    let entities = (0..500)
        .map(|_| parts(&mut rng))
        .map(|all| Entity(all.0.into(), glam::Quat::from_array(all.1), all.3));
    let expected = [
        "#[game(with = gamecodec::games::quaternion::<10>())] 1",
        "#[game(range = -190.0..=190.0, step = 0.01)] 0",
        "#[game(range = 19.5..=21.5, step = 0.0001)] 2",
    ];
    assert_eq!(pasted(profile(&entities.collect::<Vec<_>>()).unwrap().lossy_advice()), expected);
}

fn proposes_range(profile: &Profile) -> bool {
    pasted(profile.advice().chain(profile.lossy_advice())).concat().contains("range")
}

#[test]
fn no_range_is_advised_that_the_next_timestamp_or_id_would_break() {
    #[derive(GameCodec, Clone)]
    struct Whole(u64);

    #[derive(GameCodec)]
    struct Seconds(f64);

    #[derive(GameCodec)]
    struct Named {
        user_id: u64,
        created_at_ms: u64,
    }

    let mut rng = Rng::with_seed(6);
    let mut draw = |number: fn(u64, &mut Rng) -> u64| {
        (0..1000).map(|index| Whole(number(index, &mut rng))).collect::<Vec<_>>()
    };
    let open_ended = [
        draw(|index, _| 5000 + index / 400),
        draw(|index, rng| 5000 + index / 4 + rng.u64(..9)),
        draw(|index, _| 5000 + index * 7 % 1000 * 143 % 1000 + 1000 * (1 - index.min(1))),
        draw(|_, rng| 1_700_000_000 + rng.u64(..60)),
        draw(|_, rng| 1_700_000_000_000 + rng.u64(..60)),
    ];
    for (index, numbers) in open_ended.iter().enumerate() {
        assert!(!proposes_range(&profile(numbers).unwrap()), "{index}");
    }
    let bounded = draw(|_, rng| 5000 + rng.u64(..60));
    assert!(proposes_range(&profile(&bounded).unwrap()));
    assert!(!proposes_range(
        &profile(bounded.iter().map(|number| Named { user_id: number.0, created_at_ms: number.0 })).unwrap()
    ));
    assert!(!proposes_range(&profile((0..1000).map(|index| Seconds(f64::from(index) / 4.0))).unwrap()));
}
