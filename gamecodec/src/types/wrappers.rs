//! `Option`, `Result`, and the types that only wrap another.

use core::cell::{Cell, Ref, RefCell};
use core::cmp::{Ordering, Reverse};
use core::convert::Infallible;
use core::marker::PhantomData;
use core::num::{Saturating, Wrapping};
#[cfg(target_has_atomic = "8")]
use core::sync::atomic;

use super::{default_enum_game, default_game, default_game_of};
use crate::error::{Error, ErrorKind, Result};
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{GameCodec, Plain, Sink, Source, bound};
use crate::games::optional;

default_game! {
    [T: GameCodec] Option<T> => optional(Plain), max_bits = bound::sum(&[Some(1), T::MAX_BITS]);
}

default_enum_game! {
    [T: GameCodec, E: GameCodec] Result<T, E> { 0 Ok(value: T), 1 Err(error: E) }
    [] Ordering { 0 Less, 1 Equal, 2 Greater }
}

impl GameCodec for Infallible {
    const MAX_BITS: Option<usize> = Some(0);

    fn encode<S: Sink>(&self, _: &mut S) -> Result<()> {
        match *self {}
    }

    fn decode<S: Source>(source: &mut S) -> Result<Self> {
        source.variant(&[]).and(Err(ErrorKind::Invalid.into()))
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn shape(_: &mut Scope) -> Shape {
        Shape::Split(alloc::vec::Vec::new())
    }

    crate::game::keyed!();
    crate::game::described!(|_| Ok(TypeJson::new("enum").with_parts("variants", [])));
}

#[inline]
pub(crate) fn borrowed<T>(cell: &RefCell<T>) -> Result<Ref<'_, T>> {
    cell.try_borrow().map_err(|_| Error::fixed(ErrorKind::OutOfDomain, "the cell is mutably borrowed"))
}

default_game_of! {
    [T: ?Sized] PhantomData<T> as (): |_| (), |()| PhantomData;
    [T: GameCodec] Wrapping<T> as T: |wrapper| &wrapper.0, |inner| Self(inner);
    [T: GameCodec] Saturating<T> as T: |wrapper| &wrapper.0, |inner| Self(inner);
    [T: GameCodec] Reverse<T> as T: |wrapper| &wrapper.0, |inner| Self(inner), described .converted(false);
    [T: GameCodec + Copy] Cell<T> as T: |cell| cell.get(), |inner| Self::new(inner);
    [T: GameCodec] RefCell<T> as T: |cell| *borrowed(cell)?, |inner| Self::new(inner);
}

macro_rules! atomics {
    ($($width:literal: $($atomic:ident $plain:ty),*;)*) => {
        default_game_of! {$($(
            #[cfg(target_has_atomic = $width)]
            [] atomic::$atomic as $plain: |atomic| atomic.load(atomic::Ordering::Relaxed), |plain| Self::new(plain);
        )*)*}
    };
}

atomics! {
    "8": AtomicBool bool, AtomicU8 u8, AtomicI8 i8;
    "16": AtomicU16 u16, AtomicI16 i16;
    "32": AtomicU32 u32, AtomicI32 i32;
    "64": AtomicU64 u64, AtomicI64 i64;
    "ptr": AtomicUsize usize, AtomicIsize isize;
}
