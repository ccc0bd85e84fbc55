//! Derives a codec, encodes and decodes a value, and explains its bits, with its size beside JSON and postcard.
//!
//! ```sh
//! cargo run --example quickstart
//! ```

use gamecodec::GameCodec;
use serde::Serialize;

// serde's derive is here only for the comparison with JSON and postcard.
#[derive(Debug, PartialEq, GameCodec, Serialize)]
struct Player {
    #[game(len = 1..=16)]
    name: String,
    #[game(range = 1..=100)]
    max_health: u8,
    // A bound can name an earlier field.
    #[game(range = 0..=max_health)]
    health: u8,
    // Small numbers take few bits, and large ones still fit.
    #[game(gamma)]
    score: u32,
    // Distinct and ascending, so no bits are spent on their order.
    #[game(set, range = 0..64)]
    items: Vec<u8>,
    team: Option<Team>,
    online: bool,
}

#[derive(Debug, PartialEq, GameCodec, Serialize)]
enum Team {
    Red,
    Blue,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let player = Player {
        name: "ada".to_owned(),
        max_health: 60,
        health: 42,
        score: 12,
        items: vec![3, 17, 18, 40],
        team: Some(Team::Blue),
        online: true,
    };

    let bytes = gamecodec::to_vec(&player)?;
    let decoded: Player = gamecodec::from_slice(&bytes)?;
    assert_eq!(decoded, player);
    println!("{decoded:?}\n");

    println!("Its code is the answers to these questions:\n{}\n", gamecodec::explain(&player)?);

    println!("gamecodec {:>4} bytes", bytes.len());
    println!("postcard  {:>4} bytes", postcard::to_allocvec(&player)?.len());
    println!("JSON      {:>4} bytes\n", serde_json::to_vec(&player)?.len());

    let cheater = Player { health: 140, ..player };
    let error = gamecodec::to_vec(&cheater).expect_err("the health is above the maximum");
    println!("A value that breaks its bounds has no code:\n{error}\n");

    let error = gamecodec::from_slice::<Player>(&bytes[..4]).expect_err("half the message is missing");
    println!("A message that is cut short is an error too:\n{error}\n");
    println!("This much of it can be read:\n{}", gamecodec::explain_bytes::<Player>(&bytes[..4]));
    Ok(())
}
