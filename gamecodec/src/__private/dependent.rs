//! What a fingerprint needs to know of a game that earlier fields choose, beyond the text of its rule.
//!
//! The derive cannot see types. It calls a method on a reference, and the compiler takes the first trait here that
//! applies: the one for the value, or failing that the one for the reference.

use alloc::{format, string::String, string::ToString, vec::Vec};
use core::marker::PhantomData;
use core::num::NonZero;
use core::ops::{Range, RangeInclusive};

#[cfg(feature = "description")]
pub use super::describe::Literal;
use crate::error::{ErrorKind, Result};
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, GameCodec, Sink, Source};

/// Whether the shape is for a fingerprint with meanings.
pub fn is_wanted(scope: &Scope) -> bool {
    scope.has_meanings()
}

/// Adds the constants that have a text to `shape`, if there are any or if the shape has a [`StandIn`].
#[inline]
pub fn with_constants(
    scope: &Scope,
    constants: &[Option<String>],
    has_stand_in: bool,
    shape: Shape,
) -> Shape {
    if !has_stand_in && constants.iter().all(Option::is_none) {
        return shape;
    }
    scope.meaning_with("constants", constants.iter().flatten().cloned(), shape)
}

/// A value whose text is the same in every build.
pub trait Constant {
    fn text(&self) -> String;
}

macro_rules! constants {
    ($($([$($generics:tt)*] $type:ty),* => |$value:ident| $text:expr;)*) => {$($(
        impl<$($generics)*> Constant for $type {
            #[inline]
            fn text(&self) -> String {
                let $value = self;
                $text
            }
        }
    )*)*};
}

macro_rules! integers {
    ($($integer:ty),*) => {
        constants! { $([] $integer, [] NonZero<$integer>),* => |integer| integer.to_string(); }
    };
}

integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

constants! {
    [] bool, [] f32, [] f64 => |scalar| scalar.to_string();
    [] char => |letter| u32::from(*letter).text();
    [] str, [] String => |text| text.as_bytes().text();
    [T: Constant + ?Sized] &T => |reference| T::text(reference);
    [T: Constant] [T], [T: Constant] Vec<T>, [T: Constant, const N: usize] [T; N], [T: Constant] Option<T> =>
        |items| list(items.iter().map(T::text));
    [A: Constant, B: Constant] (A, B) => |pair| list([pair.0.text(), pair.1.text()]);
    [A: Constant, B: Constant, C: Constant] (A, B, C) => |all| list([all.0.text(), all.1.text(), all.2.text()]);
    [T: Constant] Range<T> => |range| format!("{}..{}", range.start.text(), range.end.text());
    [T: Constant] RangeInclusive<T> => |range| format!("{}..={}", range.start().text(), range.end().text());
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(","))
}

/// A part of an expression that names no field.
pub struct Operand<'a, T: ?Sized>(pub &'a T);

/// A field's type.
pub struct Type<T>(pub PhantomData<T>);

pub trait Known {
    type Output;

    fn __describe(&self) -> Option<Self::Output>;
}

impl<T: Constant + ?Sized> Known for Operand<'_, T> {
    type Output = String;

    fn __describe(&self) -> Option<String> {
        Some(self.0.text())
    }
}

impl<T: GameCodec> Known for Type<T> {
    type Output = fn(&mut Scope) -> Shape;

    fn __describe(&self) -> Option<Self::Output> {
        Some(T::shape)
    }
}

pub trait Unknown {
    type Output;

    fn __describe(&self) -> Option<Self::Output> {
        None
    }
}

impl<T: ?Sized> Unknown for &Operand<'_, T> {
    type Output = String;
}

impl<T> Unknown for &Type<T> {
    type Output = fn(&mut Scope) -> Shape;
}

/// Takes the place of a game that cannot be built without earlier fields, so that the games around it have shapes.
pub struct StandIn<T> {
    /// Whether it is a user's game, and not one of floats.
    is_opaque: bool,
    /// That of the default game of `T`.
    shape: Option<fn(&mut Scope) -> Shape>,
    values: PhantomData<fn(T) -> T>,
}

impl<T> StandIn<T> {
    pub fn float() -> Self {
        Self { is_opaque: false, shape: None, values: PhantomData }
    }

    pub fn with(shape: Option<fn(&mut Scope) -> Shape>) -> Self {
        Self { is_opaque: true, shape, values: PhantomData }
    }
}

impl<T> Game<T> for StandIn<T> {
    fn encode<S: Sink>(&self, _: &T, _: &mut S) -> Result<()> {
        Err(ErrorKind::OutOfDomain.into())
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        crate::games::undecodable(source.input())
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        let parts = self.is_opaque.then_some(Shape::Opaque).into_iter();
        Shape::custom("dependent game", [], parts.chain(self.shape.map(|shape| shape(scope))))
    }

    crate::game::described!(|self, _| {
        let message =
            "a game that earlier fields choose in `with`, or with `sorted` and `step`, cannot be described";
        Err(crate::error::Error::fixed(ErrorKind::Unsupported, message))
    });
}
