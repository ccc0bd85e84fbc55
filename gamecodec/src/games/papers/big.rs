//! Elias's three codes for naturals of any size, with the textbook's bits.

use alloc::vec::Vec;

use num_bigint::BigUint;

use crate::bits::{Put, Take};
use crate::error::{Error, ErrorKind, Result};
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::games::{Delta, Gamma, Omega, Unary};
use crate::player::leaf::{self, Answer, Label};

const WHICH_NATURAL: Label<'static> = Label::Words(&"which natural?");

/// How many bits lie below the highest set one of a positive number.
fn class(number: &BigUint) -> u64 {
    number.bits() - 1
}

fn word_count(class: u64) -> usize {
    usize::try_from(class / 32 + 1).unwrap_or(usize::MAX)
}

/// Spells the bits below the highest set one.
fn put_body(number: &BigUint, sink: &mut impl Sink) -> Result<()> {
    sink.charge::<u32>(word_count(class(number)))?;
    let mut count = (class(number) % 32) as u32;
    for word in number.iter_u32_digits().rev() {
        sink.out().put(u64::from(word) & !(1 << count), count);
        count = 32;
    }
    Ok(())
}

fn take_body(class: u64, source: &mut impl Source) -> Result<BigUint> {
    source.charge::<u32>(word_count(class))?;
    let highest = (class % 32) as u32;
    let mut words = Vec::from([1 << highest | source.input().take(highest)? as u32]);
    for _ in 0..class / 32 {
        words.push(source.input().take(32)? as u32);
    }
    words.reverse();
    Ok(BigUint::new(words))
}

fn put_classed(header: impl Game<u64>, number: &BigUint, sink: &mut impl Sink) -> Result<()> {
    header.encode(&class(number), sink)?;
    put_body(number, sink)
}

fn take_classed(header: impl Game<u64>, source: &mut impl Source) -> Result<BigUint> {
    take_body(header.decode(source)?, source)
}

/// It recurses once for each group, of which there are six at most.
fn put_groups(number: &BigUint, sink: &mut impl Sink) -> Result<()> {
    if class(number) == 0 {
        return Ok(());
    }
    put_groups(&class(number).into(), sink)?;
    sink.answer(true)?;
    put_body(number, sink)
}

fn put_omega(number: &BigUint, sink: &mut impl Sink) -> Result<()> {
    put_groups(number, sink)?;
    sink.answer(false)
}

fn take_omega(source: &mut impl Source) -> Result<BigUint> {
    let too_large = |_| Error::fixed(ErrorKind::Limit, "the omega code spells a number that no memory holds");
    let mut number = BigUint::from(1_u8);
    while source.answer()? {
        number = take_body(u64::try_from(&number).map_err(too_large)?, source)?;
    }
    Ok(number)
}

/// Makes a game of every natural from a code of the positive ones.
macro_rules! big_games {
    ($($game:ident $name:literal $code:literal: $put:ident, $take:ident $(, $header:ident)?;)*) => {$(
        impl Game<BigUint> for $game {
            fn encode<S: Sink>(&self, value: &BigUint, sink: &mut S) -> Result<()> {
                let spell = |sink: &mut S| $put($($header,)? &(value + 1_u8), sink);
                leaf::traced(sink, WHICH_NATURAL, spell, |(), tell| tell(Answer::Words(value)))
            }

            fn decode<S: Source>(&self, source: &mut S) -> Result<BigUint> {
                let spell = |source: &mut S| Ok($take($($header,)? source)? - 1_u8);
                leaf::traced(source, WHICH_NATURAL, spell, |value, tell| tell(Answer::Words(value)))
            }

            fn shape(&self, _: &mut Scope) -> Shape {
                Shape::custom($name, [], [])
            }

            crate::game::described!(|self, _| Ok(TypeJson::new("natural").with("code", $code)));
        }
    )*};
}

big_games! {
    Gamma "unbounded gamma" "exp-golomb": put_classed, take_classed, Unary;
    Delta "unbounded delta" "delta": put_classed, take_classed, Gamma;
    Omega "unbounded omega" "omega": put_omega, take_omega;
}
