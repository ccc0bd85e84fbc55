//! Tuples: the fields in order.

use crate::error::Result;
#[cfg(feature = "alloc")]
use crate::game::shape::{Part, Scope, Shape};
use crate::game::{GameCodec, Sink, Source, bound};
use crate::place::Place;

impl GameCodec for () {
    const MAX_BITS: Option<usize> = Some(0);

    #[inline]
    fn encode<S: Sink>(&self, _: &mut S) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn decode<S: Source>(_: &mut S) -> Result<Self> {
        Ok(())
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn shape(_: &mut Scope) -> Shape {
        Shape::Single
    }

    crate::game::keyed!();
    crate::game::described!(|_| Ok(TypeJson::new("unit")));
}

macro_rules! field {
    ($index:tt) => {
        Place::Field { owner: "", name: stringify!($index), index: $index }
    };
}

macro_rules! tuples {
    ([$($index:tt $type:ident)*]) => {};
    ([$($index:tt $type:ident)*] $next_index:tt $next:ident $($rest:tt)*) => {
        tuples!(@impl $($index $type)* $next_index $next);
        tuples!([$($index $type)* $next_index $next] $($rest)*);
    };
    (@impl $($index:tt $type:ident)*) => {
        impl<$($type: GameCodec),*> GameCodec for ($($type,)*) {
            const MAX_BITS: Option<usize> = bound::sum(&[$($type::MAX_BITS),*]);
            const FLOATS: usize = bound::floats(&[$($type::FLOATS),*]);

            #[inline]
            fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
                $(sink.within(field!($index), |sink| self.$index.encode(sink))?;)*
                Ok(())
            }

            #[inline]
            fn decode<S: Source>(source: &mut S) -> Result<Self> {
                Ok(($(source.within(field!($index), $type::decode)?,)*))
            }

            #[inline]
            fn decode_into<S: Source>(value: &mut Self, source: &mut S) -> Result<()> {
                $(source.within(field!($index), |source| $type::decode_into(&mut value.$index, source))?;)*
                Ok(())
            }

            #[cfg(feature = "alloc")]
            #[inline]
            fn shape(scope: &mut Scope) -> Shape {
                Shape::Product(alloc::vec![$(Part::new(stringify!($index), $type::shape(scope))),*])
            }

            crate::game::keyed!();
            crate::game::described!(|describer| {
                let fields = [$(describe::field("", stringify!($index), || $type::describe_type(describer))?),*];
                Ok(TypeJson::new("tuple").with_parts("fields", fields))
            });
        }
    };
}

tuples!([] 0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8 I 9 J 10 K 11 L 12 M 13 N 14 O 15 P);
