//! Programs as compressed data.

mod automata;
mod code;
mod compress;
mod equality;
mod expand;
mod formats;
mod paper;
mod parameters;
mod patterns;
mod properties;
mod queries;
mod random;
mod recompress;
mod reference;
mod replace_words;
mod saved_files;
mod syntax;
mod types;
mod values;
mod versions;

use gamecodec_lambda::program::{Compressor, Error, ErrorKind, Format, Program};

const TWICE: &str = r"let twice = \f x. f (f x) in";

fn program(text: &str) -> Program {
    text.parse().unwrap()
}

fn data(program: &Program) -> String {
    String::from_utf8(program.to_data().unwrap()).unwrap()
}

fn compress(data: impl AsRef<[u8]>, format: Format) -> Program {
    Program::compress(data.as_ref(), format, Compressor::RePair).unwrap()
}

/// The text of `function` composed with itself 2^`doublings` times, given [`TWICE`].
fn doubled(function: &str, doublings: usize) -> String {
    format!("({}({function}){})", "twice (".repeat(doublings), ")".repeat(doublings))
}

/// Lines of words from a small vocabulary, the first ones the most often.
fn prose(words: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let word = |_| (0..rng.u32(2..9)).map(|_| char::from(rng.u8(b'a'..=b'z'))).collect();
    let vocabulary: Vec<String> = (0..500).map(word).collect();
    let next = |_| {
        let below = rng.u32(1..=500);
        vocabulary[rng.u32(..below) as usize].clone() + [".\n", ", ", " "][rng.u32(..12).min(2) as usize]
    };
    (0..words).map(next).collect()
}

/// The word of 2↑↑`height` letters.
fn tower(height: usize) -> Program {
    program(&format!("{TWICE} {}a e", "twice ".repeat(height)))
}

#[track_caller]
fn assert_syntax_error(error: Error, position: (usize, usize), words: &str) {
    assert_eq!((error.kind(), error.position()), (ErrorKind::Syntax, Some(position)), "{error}");
    assert!(error.to_string().contains(words), "{error}");
}
