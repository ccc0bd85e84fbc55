#![cfg(test)]

use gamecodec::games::{quaternion, remote, unit_vector};
use gamecodec::{Fingerprint, GameCodec, from_slice, to_vec};

/// The bytes and the fingerprint of one value in the types of `$math`, after checking that it comes back.
macro_rules! sample {
    ($math:ident) => {{
        #[derive(GameCodec, Debug, PartialEq)]
        struct Entity {
            #[game(range = -512.0..=512.0, step = 0.25)]
            position: $math::Vec3,
            #[game(with = quaternion::<10>())]
            rotation: $math::Quat,
            #[game(with = unit_vector::<8>())]
            facing: $math::Vec3A,
            #[game(range = -8..8)]
            cell: $math::IVec2,
            exact: ($math::Affine3A, $math::DVec2, $math::Mat2, $math::BVec3),
        }

        let entity = Entity {
            position: $math::Vec3::new(1.5, -2.0, 0.25),
            rotation: $math::Quat::IDENTITY,
            facing: $math::Vec3A::Y,
            cell: $math::IVec2::new(-8, 7),
            exact: ($math::Affine3A::IDENTITY, $math::DVec2::X, $math::Mat2::IDENTITY, $math::BVec3::TRUE),
        };
        let bytes = to_vec(&entity).unwrap();
        assert_eq!(from_slice::<Entity>(&bytes).unwrap(), entity);
        (bytes, Fingerprint::of::<Entity>())
    }};
}

#[test]
fn every_release_has_the_same_bits_and_fingerprint() {
    assert_eq!(vec![sample!(bevy_math); 3], [sample!(glam_030), sample!(glam_031), sample!(glam_032)]);
}

#[test]
fn bevys_own_types_take_a_remote_definition() {
    #[derive(GameCodec)]
    #[game(remote = bevy_math::Rect)]
    struct RectDef {
        min: bevy_math::Vec2,
        max: bevy_math::Vec2,
    }

    #[derive(GameCodec)]
    struct Sprite(#[game(with = remote::<RectDef>())] bevy_math::Rect);

    let sprite = Sprite(bevy_math::Rect::new(0.0, 1.0, 2.0, 3.0));
    assert_eq!(to_vec(&sprite).unwrap(), to_vec(&[0.0_f32, 1.0, 2.0, 3.0]).unwrap());
}
