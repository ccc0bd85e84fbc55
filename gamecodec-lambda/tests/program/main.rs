//! Programs as compressed data.

mod automata;
mod code;
mod compress;
mod expand;
mod formats;
mod paper;
mod properties;
mod queries;
mod random;
mod reference;
mod syntax;
mod types;
mod values;

use gamecodec_lambda::program::{Error, ErrorKind, Program};

const TWICE: &str = r"let twice = \f x. f (f x) in";

fn program(text: &str) -> Program {
    text.parse().unwrap()
}

fn data(program: &Program) -> String {
    String::from_utf8(program.to_data().unwrap()).unwrap()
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
