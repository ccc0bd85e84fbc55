//! The codes of Tarau, *Hereditarily finite representations of natural numbers and self delimiting codes*.

use alloc::vec::Vec;

use crate::error::{Error, ErrorKind, Result};
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::games::{List, Omega, list};
use crate::naturals::{Natural, Tree, check_width, ones_of, to_sequence, width_of};
use crate::place::Place;

/// A [`Tree`], or a natural's tree, as balanced parentheses: 0 opens a node and 1 closes it.
///
/// It suits numbers with very few set bits: 2^65536 takes 14 bits. The first bit is always 0, and a 1 there
/// is [`Invalid`](ErrorKind::Invalid). A number too large for its type is [`Limit`](ErrorKind::Limit).
///
/// ```
/// use gamecodec::{Codec, games::Parentheses};
///
/// assert_eq!(Codec::of(Parentheses).to_vec(&3u32)?, [0b0_01_01_1_00]);
/// assert_eq!(Codec::of(Parentheses).bit_len(&65536u32)?, 12);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "hff_pars", alias = "hff2pars", alias = "pars2hff")]
#[derive(Clone, Copy, Debug, Default)]
pub struct Parentheses;

const OPEN: bool = false;

/// Plays what follows a node's opening.
fn encode_rest<S: Sink>(tree: &Tree, sink: &mut S) -> Result<()> {
    sink.nested(|sink| {
        for (index, child) in tree.children().iter().enumerate() {
            sink.answer(OPEN)?;
            sink.charge::<Tree>(1)?;
            sink.within(Place::Element(index), |sink| encode_rest(child, sink))?;
        }
        sink.answer(!OPEN)
    })
}

fn decode_rest<S: Source>(source: &mut S) -> Result<Tree> {
    source.nested(|source| {
        let mut children = Vec::new();
        while source.answer()? == OPEN {
            source.charge::<Tree>(1)?;
            children.push(source.within(Place::Element(children.len()), decode_rest)?);
        }
        children.shrink_to_fit();
        Ok(Tree::new(children))
    })
}

impl Game<Tree> for Parentheses {
    fn encode<S: Sink>(&self, tree: &Tree, sink: &mut S) -> Result<()> {
        sink.answer(OPEN)?;
        encode_rest(tree, sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<Tree> {
        if source.answer()? != OPEN {
            return Err(Error::fixed(ErrorKind::Invalid, "a tree starts with a closing parenthesis"));
        }
        decode_rest(source)
    }

    #[inline]
    fn shape(&self, _: &mut Scope) -> Shape {
        Shape::custom("parentheses", [], [])
    }
}

impl<N: Natural> Game<N> for Parentheses {
    fn encode<S: Sink>(&self, number: &N, sink: &mut S) -> Result<()> {
        self.encode(&Tree::of(number), sink)?;
        charge_for(number, sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<N> {
        number_of(&Game::<Tree>::decode(self, source)?.sequence()?, source)
    }

    #[inline]
    fn shape(&self, scope: &mut Scope) -> Shape {
        Shape::custom("natural as a tree", [], [Game::<Tree>::shape(self, scope)])
    }
}

/// A natural as its [sequence](to_sequence): the length and then each term, all in [`Omega`].
///
/// It suits numbers with few set bits. A number too large for its type is [`Limit`](ErrorKind::Limit).
///
/// ```
/// use gamecodec::{Codec, games::SelfDelimiting};
///
/// assert_eq!(Codec::of(SelfDelimiting).bit_len(&(1u64 << 63))?, 16);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "nat2self", alias = "self2nat", alias = "nat2sfun")]
#[derive(Clone, Copy, Debug, Default)]
pub struct SelfDelimiting;

fn terms() -> List<Omega, Omega> {
    list(Omega).with_len(Omega)
}

impl<N: Natural> Game<N> for SelfDelimiting {
    fn encode<S: Sink>(&self, number: &N, sink: &mut S) -> Result<()> {
        terms().encode(&to_sequence(number), sink)?;
        charge_for(number, sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<N> {
        let sequence: Vec<u64> = terms().decode(source)?;
        number_of(&sequence, source)
    }

    #[inline]
    fn shape(&self, scope: &mut Scope) -> Shape {
        Shape::custom("natural as a sequence", [], [Game::<Vec<u64>>::shape(&terms(), scope)])
    }
}

/// Charges what [`number_of`] will.
fn charge_for<N: Natural>(number: &N, sink: &mut impl Sink) -> Result<()> {
    sink.charge::<u8>(check_width::<N>(number.width().into())?)
}

fn number_of<N: Natural>(sequence: &[u64], source: &mut impl Source) -> Result<N> {
    let width = width_of(sequence);
    // The code has been read, and it is the number that is too large.
    source.charge::<u8>(check_width::<N>(width)?).map_err(|error| error.wanting_input(false))?;
    Ok(N::from_ones(width as u64, ones_of(sequence)))
}
