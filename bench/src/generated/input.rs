//! The few bytes that a game's client sends every tick.

use rand::RngExt;

use super::{Rng, log_uniform, pick_weighted, seeded};

/// One tick of a player's controls.
#[derive(Clone, Debug, PartialEq, gamecodec::GameCodec, serde::Serialize, serde::Deserialize)]
#[derive(bincode::Encode, bincode::Decode, bitcode::Encode, bitcode::Decode)]
#[derive(borsh::BorshSerialize, borsh::BorshDeserialize, wincode::SchemaWrite, wincode::SchemaRead)]
pub struct Input {
    pub sequence: u16,
    /// -1, 0 or 1, as is `strafe`.
    pub forward: i8,
    pub strafe: i8,
    /// How far the mouse moved.
    pub look: [i16; 2],
    pub jump: bool,
    pub crouch: bool,
    pub fire: bool,
    pub action: Action,
}

/// A command that is not held down.
#[derive(Clone, Debug, PartialEq, gamecodec::GameCodec, serde::Serialize, serde::Deserialize)]
#[derive(bincode::Encode, bincode::Decode, bitcode::Encode, bitcode::Decode)]
#[derive(borsh::BorshSerialize, borsh::BorshDeserialize, wincode::SchemaWrite, wincode::SchemaRead)]
pub enum Action {
    None,
    Reload,
    Interact,
    SelectWeapon(u8),
}

/// The packets of many players, mixed as a server receives them.
pub fn records() -> Vec<Input> {
    let mut rng = seeded(2);
    (0..20_000).map(|_| input(&mut rng)).collect()
}

fn input(rng: &mut Rng) -> Input {
    let select = Action::SelectWeapon(rng.random_range(0..10));
    Input {
        sequence: rng.random(),
        forward: pick_weighted(rng, &[(1, 6), (0, 3), (-1, 1)]),
        strafe: pick_weighted(rng, &[(1, 2), (0, 6), (-1, 2)]),
        look: [mouse_travel(rng, 400), mouse_travel(rng, 100)],
        jump: rng.random_bool(0.05),
        crouch: rng.random_bool(0.1),
        fire: rng.random_bool(0.2),
        action: pick_weighted(
            rng,
            &[(Action::None, 92), (Action::Reload, 2), (Action::Interact, 3), (select, 3)],
        ),
    }
}

fn mouse_travel(rng: &mut Rng, limit: u32) -> i16 {
    log_uniform(rng, limit) as i16 * rng.random_range(-1..=1)
}
