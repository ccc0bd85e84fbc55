//! A game's world, to the centimetre and to a third of a degree.

use std::f64::consts::TAU;

use anyhow::Result;
use bitcode05 as bitcode;
use gamecodec::games::radians;
use gamecodec_bench::generated::snapshot::{self as plain, ID_LIMIT, MAX_SPEED, WORLD_RADIUS};
use rasn::prelude::*;

use crate::schema::{Annotated, scaled};

#[derive(Clone, PartialEq, gamecodec::GameCodec, bitcode::Encode, bitcode::Decode)]
pub struct Snapshot {
    tick: u32,
    #[game(len = ..=ID_LIMIT)]
    entities: Vec<Entity>,
}

#[derive(Clone, PartialEq, gamecodec::GameCodec, bitcode::Encode, bitcode::Decode)]
struct Entity {
    #[game(range = 0..ID_LIMIT)]
    #[bitcode_hint(expected_range = "0..4095")]
    id: u32,
    kind: Kind,
    #[game(range = -WORLD_RADIUS..=WORLD_RADIUS, step = 0.01)]
    position: [f32; 3],
    #[game(range = -MAX_SPEED..=MAX_SPEED, step = 0.01, usually = [0.0; 3])]
    velocity: [f32; 3],
    #[game(with = radians::<10>())]
    yaw: f32,
    #[game(range = 0..=100, usually = 100)]
    #[bitcode_hint(expected_range = "0..101")]
    health: u8,
    #[game(range = 0..=300, usually = 0)]
    #[bitcode_hint(expected_range = "0..301")]
    ammo: u16,
    #[game(range = 0..4)]
    #[bitcode_hint(gamma)]
    team: u8,
    flags: [bool; 4],
    #[game(range = 0..ID_LIMIT)]
    #[bitcode_hint(expected_range = "0..4095")]
    target: Option<u32>,
}

#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    gamecodec::GameCodec,
    AsnType,
    Encode,
    Decode,
    bitcode::Encode,
    bitcode::Decode
)]
#[rasn(enumerated)]
enum Kind {
    Player,
    Monster,
    Projectile,
    Pickup,
    Vehicle,
    Prop,
}

#[derive(Clone, PartialEq, AsnType, Encode, Decode, bitcode::Encode, bitcode::Decode)]
#[rasn(automatic_tags)]
pub struct Coded {
    #[rasn(value("0.."))]
    tick: u32,
    #[rasn(size("0..=4096"))]
    entities: Vec<CodedEntity>,
}

/// A field that has its usual value is absent.
#[derive(Clone, PartialEq, AsnType, Encode, Decode, bitcode::Encode, bitcode::Decode)]
#[rasn(automatic_tags)]
struct CodedEntity {
    #[rasn(value("0..=4095"))]
    #[bitcode_hint(expected_range = "0..4095")]
    id: u32,
    kind: Kind,
    #[rasn(size("3"))]
    position: [Metres; 3],
    #[rasn(size("3"))]
    velocity: Option<[Speed; 3]>,
    #[rasn(value("0..=1023"))]
    #[bitcode_hint(expected_range = "0..1023")]
    yaw: u32,
    #[rasn(value("0..=99"))]
    #[bitcode_hint(expected_range = "0..100")]
    health: Option<u8>,
    #[rasn(value("1..=300"))]
    #[bitcode_hint(expected_range = "1..301")]
    ammo: Option<u16>,
    #[rasn(value("0..=3"))]
    #[bitcode_hint(gamma)]
    team: u8,
    #[rasn(size("4"))]
    flags: [bool; 4],
    #[rasn(value("0..=4095"))]
    #[bitcode_hint(expected_range = "0..4095")]
    target: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, AsnType, Encode, Decode, bitcode::Encode, bitcode::Decode)]
#[rasn(delegate, value("0..=102400"))]
struct Metres(#[bitcode_hint(expected_range = "0..102401")] u32);

#[derive(Clone, Copy, PartialEq, AsnType, Encode, Decode, bitcode::Encode, bitcode::Decode)]
#[rasn(delegate, value("0..=6400"))]
struct Speed(#[bitcode_hint(expected_range = "0..6401")] u32);

impl Annotated for Snapshot {
    type Plain = plain::Snapshot;
    type Asn = Coded;
    type Retyped = Coded;

    fn new(plain: plain::Snapshot) -> Self {
        Self { tick: plain.tick, entities: plain.entities.into_iter().map(Entity::new).collect() }
    }

    fn asn(&self) -> Result<Coded> {
        Ok(Coded { tick: self.tick, entities: self.entities.iter().map(Entity::coded).collect() })
    }

    fn retyped(&self) -> Result<Coded> {
        self.asn()
    }
}

impl Entity {
    fn new(plain: plain::Entity) -> Self {
        use Kind::*;
        let plain::Entity { id, kind, position, velocity, yaw, health, ammo, team, flags, target } = plain;
        let kind = [Player, Monster, Projectile, Pickup, Vehicle, Prop][kind as usize];
        let flags = [flags.on_ground, flags.crouching, flags.firing, flags.visible];
        Self { id, kind, position, velocity, yaw, health, ammo, team, flags, target }
    }

    fn coded(&self) -> CodedEntity {
        let Self { id, kind, position, velocity, yaw, health, ammo, team, flags, target } = *self;
        let speed = |speed: f32| Speed(scaled(speed, (-MAX_SPEED).into(), 100.0));
        CodedEntity {
            id,
            kind,
            position: position.map(|metres| Metres(scaled(metres, (-WORLD_RADIUS).into(), 100.0))),
            velocity: (velocity != [0.0; 3]).then(|| velocity.map(speed)),
            yaw: scaled(yaw, 0.0, 1024.0 / TAU),
            health: (health != 100).then_some(health),
            ammo: (ammo != 0).then_some(ammo),
            team,
            flags,
            target,
        }
    }
}
