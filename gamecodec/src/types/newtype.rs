//! Types with `transparent`, which have their field's game.

use crate::error::{ErrorKind, Result};
use crate::game::integer::Ordinal;
use crate::game::loss::{checked, note_loss};
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::player::domain::Number;

/// What the derive implements for `transparent`.
pub trait Newtype: Sized {
    type Field;
    const FIELD_NAME: &str;
    /// Whether it has a `validate`.
    const IS_CHECKED: bool;
    /// Whether it has a skipped field that holds something.
    const IS_LOSSY: bool;

    fn field(&self) -> &Self::Field;

    fn field_mut(&mut self) -> &mut Self::Field;

    fn from_field(field: Self::Field) -> Self;

    /// The game that its field's own attributes name.
    fn game() -> impl Game<Self::Field>;

    /// Fails as `kind` if its `validate` does.
    #[inline(always)]
    fn check(&self, _kind: ErrorKind) -> Result<()> {
        Ok(())
    }
}

/// Plays a game on a newtype's field.
#[derive(Clone, Copy, Debug)]
pub struct Transparent<G>(pub G);

impl<T: Newtype, G: Game<T::Field>> Game<T> for Transparent<G> {
    const MAX_BITS: Option<usize> = G::MAX_BITS;

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        let encode = |sink: &mut S| {
            if T::IS_LOSSY {
                note_loss(sink, || true);
            }
            self.0.encode(value.field(), sink)
        };
        value.check(ErrorKind::OutOfDomain)?;
        if const { T::IS_CHECKED } { checked(self, value, sink, encode) } else { encode(sink) }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        let value = T::from_field(self.0.decode(source)?);
        value.check(ErrorKind::Invalid).map(|()| value)
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_deferred<S: Source>(&self, source: &mut S) -> Result<T> {
        // A user's code must not see a value from past the input's end.
        if const { T::IS_CHECKED || T::IS_LOSSY } {
            let value = self.decode(source);
            crate::bits::Take::fence(source.input());
            return value;
        }
        self.0.decode_deferred(source).map(T::from_field)
    }

    #[inline]
    fn decode_into<S: Source>(&self, value: &mut T, source: &mut S) -> Result<()> {
        if const { T::IS_CHECKED || T::IS_LOSSY } {
            return self.decode(source).map(|new| *value = new);
        }
        self.0.decode_into(value.field_mut(), source)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        self.0.shape(scope)
    }

    crate::game::described!(|self, describer| {
        let json = TypeJson::of("alias", self.0.describe_type(describer))?.with("inner", T::FIELD_NAME);
        Ok(json.with_if(T::IS_CHECKED, "validated", true))
    });

    #[inline]
    fn ordinal(&self) -> Option<Ordinal<T>> {
        // Every game that reaches the field takes it for the number that its own game does.
        T::game().ordinal().filter(|_| !T::IS_CHECKED && !T::IS_LOSSY)?;
        let from_bits =
            |bits| (T::game().ordinal().ok_or(ErrorKind::Invalid)?.from_bits)(bits).map(T::from_field);
        Some(self.0.ordinal()?.of(to_number, from_bits))
    }
}

#[inline]
fn to_number<T: Newtype>(value: &T) -> Number {
    T::game().ordinal().map_or(Number::ZERO, |own| (own.to_number)(value.field()))
}

/// The `borrowed_ordinal` of a newtype.
#[inline]
pub fn borrowed_ordinal<'a, T: Newtype>() -> Option<Ordinal<&'a T>> {
    let owned: Ordinal<T> = Transparent(T::game()).ordinal()?;
    Some(owned.of(|value| to_number(*value), |_| Err(ErrorKind::Invalid.into())))
}
