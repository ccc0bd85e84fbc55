//! The guessing game that opens Vytiniotis and Kennedy, *Every Bit Counts*, and then programs made of coin flips.
//!
//! `cargo run -p gamecodec-lambda --example guessing_game -- '\N->N.\N.1 0'` thinks of another program.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use gamecodec::ErrorKind;
use gamecodec::bitvec::{order::Msb0, slice::BitSlice, vec::BitVec};
use gamecodec_lambda::calculus::{Term, Type};

/// The question at which a decoder ran out of answers, from the path of its error.
fn question(path: &str) -> String {
    let steps: Vec<&str> = path.split('.').skip(1).collect();
    let (parts, asked) = match steps.split_last() {
        Some((&"is_variable", parts)) => (parts, "a variable"),
        Some((&"is_application", parts)) => (parts, "a function application"),
        Some((&"index", parts)) => (parts, "bound by the nearest λ that is left"),
        _ => (&steps[..], "a Nat"),
    };
    match parts {
        [] => format!("Are you {asked}?"),
        _ => format!("Is your {} {asked}?", parts.join("'s ")),
    }
}

fn main() -> Result<()> {
    let secret: Term<Type> = std::env::args().nth(1).as_deref().unwrap_or(r"\N.\N.1").parse()?;
    let answers = gamecodec::to_bits(&secret)?;

    println!("I am a simply-typed program. Can you guess which one?");
    for given in 0..=answers.len() {
        match gamecodec::from_bits::<Term<Type>>(&answers[..given]) {
            Ok((guess, _)) => println!("You must be {guess}, and your code is {}.", spell(&answers)),
            Err(error) => {
                println!("  {} {}", question(&error.path()), if answers[given] { "Yes." } else { "No." })
            }
        }
    }

    let (mut rng, mut programs) = (fastrand::Rng::with_seed(2010), BTreeSet::new());
    for _ in 0..100 {
        let flips: BitVec<u8, Msb0> = (0..60).map(|_| rng.bool()).collect();
        match gamecodec::from_bits::<Term<Type>>(&flips) {
            Ok((term, rest)) => drop(programs.insert((spell(&flips[..flips.len() - rest.len()]), term))),
            Err(error) => ensure!(error.kind() == ErrorKind::Truncated, error),
        }
    }
    println!(
        "\nAny bits are a well-typed program, or start one. These ended within 60 coin flips, in 100 tries:"
    );
    programs.iter().for_each(|(code, term)| println!("  {term}\n      {code}"));
    Ok(())
}

fn spell(bits: &BitSlice<u8, Msb0>) -> String {
    bits.iter().map(|bit| if *bit { '1' } else { '0' }).collect()
}
