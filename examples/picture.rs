//! Draws the game of a small enum, as text or for Graphviz.
//!
//! ```sh
//! cargo run --example picture
//! cargo run --example picture -- --dot | dot -Tsvg > game.svg
//! ```

use gamecodec::GameCodec;

#[derive(Debug, GameCodec)]
enum Turn {
    Pass,
    Roll(#[game(range = 1..=3)] u8),
    Bet(#[game(gamma)] u32),
}

fn main() {
    let picture = gamecodec::picture::<Turn>(5);
    if std::env::args().any(|argument| argument == "--dot") {
        print!("{}", picture.to_dot());
    } else {
        println!("{picture}");
    }
}
