//! Flights.

use anyhow::Result;
use bitcode05 as bitcode;
use gamecodec_bench::real;
use rasn::prelude::*;

use crate::schema::{Ascii, annotated};

#[derive(Clone, PartialEq, gamecodec::GameCodec, bitcode::Encode, bitcode::Decode)]
pub struct Flight {
    #[game(range = 0..366 * 24 * 60)]
    #[bitcode_hint(expected_range = "0..527040")]
    minute: u32,
    #[game(exp_golomb = 4)]
    #[bitcode_hint(gamma)]
    delay: i16,
    #[game(range = 1..=6000, exp_golomb = 9)]
    #[bitcode_hint(expected_range = "1..4096")]
    distance: u16,
    #[game(len = 3, alphabet = "A-Z")]
    #[bitcode_hint(ascii)]
    origin: String,
    #[game(len = 3, alphabet = "A-Z")]
    #[bitcode_hint(ascii)]
    destination: String,
}

#[derive(Clone, PartialEq, AsnType, Encode, Decode, bitcode::Encode, bitcode::Decode)]
#[rasn(automatic_tags)]
pub struct Coded<S> {
    #[rasn(value("0..=527039"))]
    #[bitcode_hint(expected_range = "0..527040")]
    minute: u32,
    /// UPER has no code that favours small numbers, so it is given bounds that the others are not.
    #[rasn(value("-120..=1920"))]
    #[bitcode_hint(gamma)]
    delay: i16,
    #[rasn(value("1..=6000"))]
    #[bitcode_hint(expected_range = "1..4096")]
    distance: u16,
    /// In lower case, for which bitcode has a hint.
    #[rasn(size("3"), from("a..=z"))]
    #[bitcode_hint(ascii_lowercase)]
    origin: S,
    #[rasn(size("3"), from("a..=z"))]
    #[bitcode_hint(ascii_lowercase)]
    destination: S,
}

annotated!(Flight: real::Flight { minute, delay, distance, origin, destination } => Coded<Ia5String>, Coded<String>);

impl Flight {
    fn coded<S: Ascii>(&self) -> Result<Coded<S>> {
        let Self { minute, delay, distance, .. } = *self;
        let (origin, destination) = (self.origin.to_lowercase(), self.destination.to_lowercase());
        Ok(Coded { minute, delay, distance, origin: S::of(&origin)?, destination: S::of(&destination)? })
    }
}
