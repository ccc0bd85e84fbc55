//! The game of an `Option`.

use crate::bits::codes::Uniform;
use crate::bits::{Put, Take};
use crate::error::Result;
#[cfg(feature = "alloc")]
use crate::game::shape::{Part, Scope, Shape};
use crate::game::{Game, Sink, Source, bound};
use crate::player::leaf::{EndCheck, Question, Unchecked};

/// The names by which players know an `Option`.
pub(crate) const VARIANTS: &[&str] = &["None", "Some"];

/// The bit 0 for `None`; the bit 1 and then `game` for `Some`.
pub const fn optional<G>(game: G) -> Optional<G> {
    Optional(game)
}

/// The game that [`optional`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Optional<G>(G);

impl<T, G: Game<T>> Game<Option<T>> for Optional<G> {
    const MAX_BITS: Option<usize> = bound::sum(&[Some(1), G::MAX_BITS]);

    #[inline(always)]
    fn encode<S: Sink>(&self, value: &Option<T>, sink: &mut S) -> Result<()> {
        sink.variant(value.is_some().into(), VARIANTS)?;
        if let Some(inner) = value {
            self.0.encode(inner, sink)?;
        }
        sink.out().fence();
        Ok(())
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<Option<T>> {
        if source.variant(VARIANTS)? == 0 { Ok(None) } else { self.0.decode(source).map(Some) }
    }

    #[inline]
    fn decode_into<S: Source>(&self, value: &mut Option<T>, source: &mut S) -> Result<()> {
        let is_some = source.variant(VARIANTS)? == 1;
        if is_some != value.is_some() {
            self.0.swap_spare(value);
        }
        match (is_some, value) {
            (false, value) => *value = None,
            (_, Some(inner)) => self.0.decode_into(inner, source)?,
            (_, value) => *value = Some(self.0.decode(source)?),
        }
        Ok(())
    }

    #[inline(always)]
    fn decode_deferred<S: Source>(&self, source: &mut S) -> Result<Option<T>> {
        let variant = Unchecked.decode(source, Question::Variant(VARIANTS), Uniform, 1_u64)?;
        let value = if variant == 0 { Ok(None) } else { self.0.decode_deferred(source).map(Some) };
        source.input().fence();
        value
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        Shape::Split(alloc::vec![Part::new("None", Shape::Single), Part::new("Some", self.0.shape(scope))])
    }

    crate::game::described!(|self, describer| TypeJson::of("option", self.0.describe_type(describer)));
}
