//! `glam`: each type has the code of the array of its components.

use gamecodec::games::{quaternion, unit_vector};
use gamecodec::{Codec, GameCodec, to_vec};
use gamecodec_tests::{assert_code, laws};
use glam::{Affine3A, BVec3, DMat3, DQuat, I16Vec2, IVec2, Mat2, Quat, U8Vec4, UVec3, Vec2, Vec3, Vec3A};

#[test]
fn the_components_come_in_order() {
    assert_code(IVec2::new(-1, 0), "00000 1 00000 0");
    assert_code(BVec3::new(true, false, false), "1 0 0");
    assert_eq!(to_vec(&Vec2::new(1.0, -2.0)).unwrap(), [0x3f, 0x80, 0, 0, 0xc0, 0, 0, 0]);
    assert_eq!(
        to_vec(&Mat2::from_cols(Vec2::X, Vec2::NEG_X)).unwrap(),
        to_vec(&[1_f32, 0.0, -1.0, 0.0]).unwrap()
    );
    assert_eq!(Vec3A::MAX_BITS, Some(96));
    laws::check::<(Vec3A, DQuat, UVec3, U8Vec4)>();
    laws::check::<(Affine3A, DMat3)>();
}

#[test]
fn attributes_reach_the_components() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Route {
        #[game(range = 0.0..=1.5, step = 0.5)]
        start: Vec3,
        #[game(range = -2..2)]
        steps: Option<[I16Vec2; 1]>,
    }

    assert_code(
        Route { start: Vec3::new(0.0, 0.5, 1.5), steps: Some([I16Vec2::new(-2, 1)]) },
        "00 01 11 1 00 11",
    );
    assert_eq!(Route::MAX_BITS, Some(11));
}

#[test]
fn directions_and_rotations_have_their_arrays_codes() {
    #[derive(GameCodec)]
    struct Pose(#[game(with = unit_vector::<8>())] Vec3, #[game(with = quaternion::<10>())] Quat);

    let (facing, turn) = (Vec3::new(1.0, -2.0, 3.0).normalize(), Quat::from_rotation_y(1.0));
    let normals = Codec::of(unit_vector::<8>());
    assert_eq!(normals.to_vec(&facing).unwrap(), normals.to_vec(&facing.to_array()).unwrap());
    let Pose(decoded_facing, decoded_turn) =
        gamecodec::from_slice(&to_vec(&Pose(facing, turn)).unwrap()).unwrap();
    assert!(decoded_facing.angle_between(facing) < 0.006 && decoded_turn.angle_between(turn) < 0.004);
    assert_eq!(Pose::MAX_BITS, Some(19 + 32));
}
