//! The game of a symbol.

use gamecodec::games::Gamma;
use gamecodec::shape::Scope;
use gamecodec::{Error, ErrorKind, Game, GameCodec, Result, Shape, Sink, Source};

use crate::program::Symbol;

const FORMS: &[&str] = &["letter", "end", "other"];
const LETTER: usize = 0;
const END: usize = 1;
const OTHER: usize = 2;

fn form(symbol: &Symbol) -> usize {
    match (symbol.name(), symbol.rank()) {
        ([_], 1) => LETTER,
        _ if symbol.is_end() => END,
        _ => OTHER,
    }
}

fn encode_in(form: usize, symbol: &Symbol, sink: &mut impl Sink) -> Result<()> {
    sink.variant(form, FORMS)?;
    match form {
        LETTER => symbol.name()[0].encode(sink),
        END => Ok(()),
        _ => Gamma.encode(&symbol.rank(), sink).and_then(|()| symbol.name().encode(sink)),
    }
}

/// The escape is the end of a word in the long form, which no symbol's code is.
pub(super) fn encode_escape(sink: &mut impl Sink) -> Result<()> {
    encode_in(OTHER, &Symbol::end(), sink)
}

/// A symbol, or `None` for the escape.
pub(super) fn decode_or_escape(source: &mut impl Source) -> Result<Option<Symbol>> {
    match source.variant(FORMS)? {
        LETTER => Ok(Some(Symbol::new([u8::decode(source)?], 1))),
        END => Ok(Some(Symbol::end())),
        _ => {
            let rank = Gamma.decode(source)?;
            let symbol = Symbol::new(Vec::<u8>::decode(source)?, rank);
            match form(&symbol) {
                OTHER => Ok(Some(symbol)),
                END => Ok(None),
                _ => Err(has_shorter_code(&symbol)),
            }
        }
    }
}

pub(super) fn has_shorter_code(symbol: &Symbol) -> Error {
    Error::new(ErrorKind::Invalid, format_args!("{symbol} has a shorter code"))
}

/// A letter of one byte takes 9 bits, and the end of a word 2.
impl GameCodec for Symbol {
    fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
        encode_in(form(self), self, sink)
    }

    fn decode<S: Source>(source: &mut S) -> Result<Self> {
        decode_or_escape(source)?.ok_or_else(|| has_shorter_code(&Self::end()))
    }

    fn shape(_: &mut Scope) -> Shape {
        Shape::custom("ranked symbol", [], [])
    }
}
