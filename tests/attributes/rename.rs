use gamecodec::{Fingerprint, GameCodec};

use crate::refusal;

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(extensible)]
struct Before {
    #[game(range = 1..=100)]
    max: u8,
    #[game(range = 0..=max)]
    hp: u8,
    r#type: u8,
    pose: OldPose,
    #[game(since = 1, default = r#type)]
    added: u8,
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
enum OldPose {
    #[game(weight = 3)]
    Stand,
    Walk(u8, #[game(range = 0..=_0)] u8),
    Sit,
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(extensible)]
struct After {
    #[game(rename = "max", range = 1..=100)]
    max_health: u8,
    #[game(rename = "hp", range = 0..=max_health)]
    health: u8,
    #[game(rename = "type")]
    kind: u8,
    pose: Pose,
    #[game(since = 1, default = kind, rename = "added")]
    bonus: u8,
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
enum Pose {
    #[game(weight = 3, rename = "Stand")]
    Idle,
    #[game(rename = "Walk")]
    Move {
        #[game(rename = "0")]
        top: u8,
        #[game(rename = "1", range = 0..=top)]
        speed: u8,
    },
    Sit,
}

const AFTER: After =
    After { max_health: 80, health: 7, kind: 2, pose: Pose::Move { top: 9, speed: 4 }, bonus: 5 };

#[test]
fn the_fingerprint_stays() {
    assert_eq!(Fingerprint::of::<After>(), Fingerprint::of::<Before>());
    crate::assert_exact(AFTER);
}

#[cfg(all(feature = "adaptive", feature = "file"))]
#[test]
fn stored_files_and_models_open() {
    use gamecodec::{adaptive::Model, file};

    let before = Before { max: 80, hp: 7, r#type: 2, pose: OldPose::Walk(9, 4), added: 5 };
    assert_eq!(file::from_slice::<After>(&file::to_vec(&before).unwrap()).unwrap(), AFTER);
    let old = Model::train(&vec![before.clone(); 20]).unwrap();
    let new = Model::<After>::from_bytes(&old.to_bytes()).unwrap();
    assert_eq!((new.from_slice(&old.to_vec(&before).unwrap()).unwrap(), new.id()), (AFTER, old.id()));
}

#[test]
fn errors_and_advice_have_the_new_name() {
    assert_eq!(refusal(&After { health: 81, ..AFTER }), "After.health: 81 is outside 0..=80");
    let profile = gamecodec::profile(vec![AFTER; 50]).unwrap();
    assert!(
        profile.advice().flat_map(|advice| advice.attributes()).any(|(name, _)| name == "kind"),
        "{profile}"
    );
}
