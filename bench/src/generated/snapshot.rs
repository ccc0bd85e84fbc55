//! The state of a game's world at one tick.

use std::f32::consts::TAU;

use rand::RngExt;
use rand::seq::index;

use super::{Rng, pick_weighted, seeded};

/// Each coordinate of a position is within this distance of zero, in metres.
pub const WORLD_RADIUS: f32 = 512.0;
/// Each component of a velocity is within this distance of zero, in metres a second.
pub const MAX_SPEED: f32 = 32.0;
/// Entity ids are below this.
pub const ID_LIMIT: u32 = 4096;
/// The number of entities in each of [`records`].
pub const ENTITIES: usize = 200;

const TICK_SECONDS: f32 = 1.0 / 30.0;

/// Everything that a server sends a client about one tick.
#[derive(Clone, Debug, PartialEq, gamecodec::GameCodec, serde::Serialize, serde::Deserialize)]
#[derive(bincode::Encode, bincode::Decode, bitcode::Encode, bitcode::Decode)]
#[derive(borsh::BorshSerialize, borsh::BorshDeserialize, wincode::SchemaWrite, wincode::SchemaRead)]
pub struct Snapshot {
    pub tick: u32,
    /// In order of id.
    pub entities: Vec<Entity>,
}

/// One thing in the world.
#[derive(Clone, Debug, PartialEq, gamecodec::GameCodec, serde::Serialize, serde::Deserialize)]
#[derive(bincode::Encode, bincode::Decode, bitcode::Encode, bitcode::Decode)]
#[derive(borsh::BorshSerialize, borsh::BorshDeserialize, wincode::SchemaWrite, wincode::SchemaRead)]
pub struct Entity {
    /// Below [`ID_LIMIT`].
    pub id: u32,
    pub kind: Kind,
    /// Within [`WORLD_RADIUS`]; the second coordinate is the height.
    pub position: [f32; 3],
    /// Within [`MAX_SPEED`]; zero when at rest.
    pub velocity: [f32; 3],
    /// In radians, from 0 to 2π.
    pub yaw: f32,
    /// From 0 to 100.
    pub health: u8,
    /// From 0 to 300.
    pub ammo: u16,
    /// From 0 to 3.
    pub team: u8,
    pub flags: Flags,
    /// The id of another entity.
    pub target: Option<u32>,
}

/// What an entity is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, gamecodec::GameCodec, serde::Serialize, serde::Deserialize)]
#[derive(bincode::Encode, bincode::Decode, bitcode::Encode, bitcode::Decode)]
#[derive(borsh::BorshSerialize, borsh::BorshDeserialize, wincode::SchemaWrite, wincode::SchemaRead)]
pub enum Kind {
    Player,
    Monster,
    Projectile,
    Pickup,
    Vehicle,
    Prop,
}

/// What an entity is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, gamecodec::GameCodec, serde::Serialize, serde::Deserialize)]
#[derive(bincode::Encode, bincode::Decode, bitcode::Encode, bitcode::Decode)]
#[derive(borsh::BorshSerialize, borsh::BorshDeserialize, wincode::SchemaWrite, wincode::SchemaRead)]
pub struct Flags {
    pub on_ground: bool,
    pub crouching: bool,
    pub firing: bool,
    pub visible: bool,
}

/// Snapshots of 50 unrelated worlds.
pub fn records() -> Vec<Snapshot> {
    let mut rng = seeded(1);
    (0..50).map(|_| Snapshot::generate(ENTITIES, &mut rng)).collect()
}

impl Snapshot {
    /// A world some way into a match.
    ///
    /// # Panics
    ///
    /// If there are more `entities` than ids.
    pub fn generate(entities: usize, rng: &mut Rng) -> Self {
        let mut ids: Vec<u32> =
            index::sample(rng, ID_LIMIT as usize, entities).iter().map(|id| id as u32).collect();
        ids.sort_unstable();
        let entities = ids.iter().map(|&id| Entity::generate(id, &ids, rng)).collect();
        Self { tick: rng.random_range(0..100_000), entities }
    }

    /// Advances one tick, in which a random `moving_share` (0 to 1) of the entities steer and move, and a few of
    /// those fight. The others do not change.
    pub fn advance(&mut self, moving_share: f64, rng: &mut Rng) {
        self.tick += 1;
        let count = self.entities.len();
        let moving = (count as f64 * moving_share.clamp(0.0, 1.0)).round() as usize;
        for mover in index::sample(rng, count, moving) {
            self.entities[mover].advance(rng);
        }
    }
}

impl Entity {
    fn generate(id: u32, ids: &[u32], rng: &mut Rng) -> Self {
        use Kind::*;
        let kind = pick_weighted(
            rng,
            &[(Player, 16), (Monster, 34), (Projectile, 15), (Pickup, 15), (Vehicle, 5), (Prop, 15)],
        );
        let fights = matches!(kind, Player | Monster | Vehicle);
        let speed = match kind {
            Projectile => rng.random_range(20.0..MAX_SPEED),
            _ if fights && rng.random_bool(0.7) => rng.random_range(1.0..9.0),
            _ => 0.0,
        };
        let on_ground = kind != Projectile && (speed == 0.0 || rng.random_bool(0.9));
        let yaw = rng.random_range(0.0..TAU);
        let climb = if on_ground { 0.0 } else { rng.random_range(-5.0..5.0) };
        let across = -WORLD_RADIUS..WORLD_RADIUS;
        let other = ids[rng.random_range(0..ids.len())];
        Self {
            id,
            kind,
            position: [
                rng.random_range(across.clone()),
                rng.random_range(0.0..40.0),
                rng.random_range(across),
            ],
            velocity: if speed == 0.0 { [0.0; 3] } else { [speed * yaw.cos(), climb, speed * yaw.sin()] },
            yaw,
            health: if fights && rng.random_bool(0.5) { rng.random_range(0..100) } else { 100 },
            ammo: if fights { rng.random_range(0..=300) } else { 0 },
            team: if fights { rng.random_range(0..4) } else { 0 },
            flags: Flags {
                on_ground,
                crouching: kind == Player && rng.random_bool(0.15),
                firing: fights && rng.random_bool(0.2),
                visible: rng.random_bool(0.9),
            },
            target: (fights && other != id && rng.random_bool(0.4)).then_some(other),
        }
    }

    fn advance(&mut self, rng: &mut Rng) {
        self.yaw = (self.yaw + rng.random_range(-0.1..0.1)).rem_euclid(TAU);
        let [east, climb, north] = self.velocity;
        let speed = (east.hypot(north) + rng.random_range(-0.3..0.3)).clamp(1.0, MAX_SPEED);
        self.velocity = [speed * self.yaw.cos(), climb, speed * self.yaw.sin()];
        for (coordinate, rate) in self.position.iter_mut().zip(self.velocity) {
            *coordinate = (*coordinate + rate * TICK_SECONDS).clamp(-WORLD_RADIUS, WORLD_RADIUS);
        }
        if rng.random_bool(0.05) {
            self.health = self.health.saturating_sub(rng.random_range(1..=20));
        }
        if rng.random_bool(0.05) {
            self.flags.firing = !self.flags.firing;
        }
        self.ammo = self.ammo.saturating_sub(self.flags.firing.into());
    }
}
