//! Moves a type from postcard to gamecodec in three steps, each of which can ship by itself.
//!
//! Each step changes the bytes. Data that is already stored stays readable, since the serde derives stay too.

use serde::{Deserialize, Serialize};

/// Stands for a type of another crate, which has only serde's traits.
#[derive(Serialize, Deserialize, Debug, PartialEq)]
struct Colour(u8, u8, u8);

// The message is declared three times, to show what each step adds to it.
mod serde_only {
    use super::*;

    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    pub struct Player {
        pub name: String,
        pub health: u8,
        pub position: [f32; 2],
        pub is_alive: bool,
        pub is_crouching: bool,
        pub stance: Stance,
        pub ammo: Option<u16>,
        pub colour: Colour,
    }

    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    pub enum Stance {
        Idle,
        Walking,
        Running,
        Aiming,
    }
}

mod derived {
    use gamecodec::GameCodec;

    use super::*;

    #[derive(GameCodec, Serialize, Deserialize, Debug, PartialEq)]
    pub struct Player {
        name: String,
        health: u8,
        position: [f32; 2],
        is_alive: bool,
        is_crouching: bool,
        stance: Stance,
        ammo: Option<u16>,
        #[game(serde)]
        colour: Colour,
    }

    #[derive(GameCodec, Serialize, Deserialize, Debug, PartialEq)]
    pub enum Stance {
        Idle,
        Walking,
        Running,
        Aiming,
    }
}

mod tuned {
    use gamecodec::GameCodec;

    use super::derived::Stance;
    use super::*;

    #[derive(GameCodec, Serialize, Deserialize, Debug, PartialEq)]
    pub struct Player {
        #[game(len = 1..=16, alphabet = "a-z0-9_")]
        name: String,
        #[game(range = 0..=100, usually = 100)]
        health: u8,
        #[game(range = -512.0..=512.0, step = 0.25)]
        position: [f32; 2],
        is_alive: bool,
        is_crouching: bool,
        stance: Stance,
        #[game(range = 0..=300)]
        ammo: Option<u16>,
        #[game(serde)]
        colour: Colour,
    }
}

fn main() -> anyhow::Result<()> {
    let player = serde_only::Player {
        name: "ada_lovelace".into(),
        health: 100,
        position: [12.25, -300.5],
        is_alive: true,
        is_crouching: false,
        stance: serde_only::Stance::Aiming,
        ammo: Some(240),
        colour: Colour(255, 128, 0),
    };
    let stored = postcard::to_stdvec(&player)?;
    println!("{:2} bytes  postcard", stored.len());

    gamecodec::serde::check_round_trip(&player)?;
    let bytes = gamecodec::serde::to_vec(&player)?;
    assert_eq!(gamecodec::serde::from_slice::<serde_only::Player>(&bytes)?, player);
    println!("{:2} bytes  1. call gamecodec::serde in place of postcard", bytes.len());

    let player: derived::Player = postcard::from_bytes(&stored)?;
    let bytes = gamecodec::to_vec(&player)?;
    assert_eq!(gamecodec::from_slice::<derived::Player>(&bytes)?, player);
    println!("{:2} bytes  2. derive GameCodec beside serde, and call gamecodec itself", bytes.len());

    let player: tuned::Player = postcard::from_bytes(&stored)?;
    let bytes = gamecodec::to_vec(&player)?;
    assert_eq!(gamecodec::from_slice::<tuned::Player>(&bytes)?, player);
    println!("{:2} bytes  3. say what each field can hold", bytes.len());
    Ok(())
}
