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

/// A letter of one byte takes 9 bits, and the end of a word 2.
impl GameCodec for Symbol {
    fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
        sink.variant(form(self), FORMS)?;
        match form(self) {
            LETTER => self.name()[0].encode(sink),
            END => Ok(()),
            _ => Gamma.encode(&self.rank(), sink).and_then(|()| self.name().encode(sink)),
        }
    }

    fn decode<S: Source>(source: &mut S) -> Result<Self> {
        match source.variant(FORMS)? {
            LETTER => Ok(Self::new([u8::decode(source)?], 1)),
            END => Ok(Self::end()),
            _ => {
                let rank = Gamma.decode(source)?;
                let symbol = Self::new(Vec::<u8>::decode(source)?, rank);
                if form(&symbol) == OTHER {
                    Ok(symbol)
                } else {
                    Err(Error::new(ErrorKind::Invalid, format_args!("{symbol} has a shorter code")))
                }
            }
        }
    }

    fn shape(_: &mut Scope) -> Shape {
        Shape::custom("ranked symbol", [], [])
    }
}
