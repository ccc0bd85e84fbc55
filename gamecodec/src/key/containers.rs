//! The keys of types that hold others.

use alloc::borrow::{Cow, ToOwned};
use alloc::collections::{BTreeMap, BTreeSet, LinkedList, VecDeque};
use alloc::{boxed::Box, ffi::CString, rc::Rc, string::String, vec::Vec};
use core::any::type_name;
use core::cell::{Cell, RefCell};
use core::cmp::Reverse;
use core::ffi::CStr;
use core::marker::PhantomData;
use core::num::{Saturating, Wrapping};

use bitvec::{boxed::BitBox, order::BitOrder, slice::BitSlice, store::BitStore, vec::BitVec};

use super::{check_type, invalid, keys_of, read, write};
use crate::error::{Error, Result};
use crate::game::GameCodec;
use crate::game::ordered::{KeyCodec, Standard, Visited};
use crate::place::Place;
use crate::player::key::{KeyReader, KeyWriter};
use crate::player::limit::nested;
use crate::types::wrappers::borrowed;

/// Checks a type that is behind a pointer, and so may hold its holder.
fn check_once<T: GameCodec + ?Sized>(visited: &mut Visited) -> Result<()> {
    if visited.contains(&type_name::<T>()) {
        return Ok(());
    }
    visited.push(type_name::<T>());
    check_type::<T>(visited)
}

fn in_element(index: usize) -> impl Fn(Error) -> Error {
    move |error| error.within(Place::Element(index))
}

/// Implements a type that compares as the list of `$item`s that `$items` gives. `$from` makes it from their `Vec`.
macro_rules! lists {
    ($([$($generics:tt)*] $type:ty, $item:ty: |$value:ident| $items:expr $(, $from:expr)?;)*) => {$(
        impl<$($generics)*> KeyCodec<$type> for Standard {
            fn check_type(&self, visited: &mut Visited) -> Result<()> {
                check_once::<$item>(visited)
            }

            fn write(&self, $value: &$type, writer: &mut KeyWriter) -> Result<()> {
                writer.list(size_of::<$item>(), $items, |item, index, writer| write(&item, writer).map_err(in_element(index)))
            }

            $(fn read(&self, reader: &mut KeyReader<'_>) -> Result<$type> {
                reader.list(|index, reader| read::<$item>(reader).map_err(in_element(index))).map($from)
            })?
        }
    )*};
}

lists! {
    [T: GameCodec] [T], T: |list| list;
    [T: GameCodec] Vec<T>, T: |list| list, core::convert::identity;
    [T: GameCodec] VecDeque<T>, T: |list| list, VecDeque::from;
    [T: GameCodec] LinkedList<T>, T: |list| list, LinkedList::from_iter;
    [T: GameCodec + Ord] BTreeSet<T>, T: |set| set, BTreeSet::from_iter;
    [K: GameCodec + Ord, V: GameCodec] BTreeMap<K, V>, (K, V): |map| map, BTreeMap::from_iter;
    [T: BitStore, O: BitOrder] BitSlice<T, O>, bool: |bits| bits.iter().by_vals();
}

impl<T: GameCodec, const N: usize> KeyCodec<[T; N]> for Standard {
    fn check_type(&self, visited: &mut Visited) -> Result<()> {
        check_type::<T>(visited)
    }

    fn write(&self, items: &[T; N], writer: &mut KeyWriter) -> Result<()> {
        items.iter().enumerate().try_for_each(|(index, item)| write(item, writer).map_err(in_element(index)))
    }

    fn read(&self, reader: &mut KeyReader<'_>) -> Result<[T; N]> {
        let items =
            (0..N).map(|index| read(reader).map_err(in_element(index))).collect::<Result<Vec<T>>>()?;
        items.try_into().map_err(|_| invalid())
    }
}

macro_rules! tuples {
    ([$($index:tt $type:ident)*]) => {};
    ([$($index:tt $type:ident)*] $next_index:tt $next:ident $($rest:tt)*) => {
        tuples!(@impl $($index $type)* $next_index $next);
        tuples!([$($index $type)* $next_index $next] $($rest)*);
    };
    (@at $index:tt) => {
        |error: Error| error.within(Place::Field { owner: "", name: stringify!($index), index: $index })
    };
    (@impl $($index:tt $type:ident)*) => {
        impl<$($type: GameCodec),*> KeyCodec<($($type,)*)> for Standard {
            fn check_type(&self, visited: &mut Visited) -> Result<()> {
                $(check_type::<$type>(visited).map_err(tuples!(@at $index))?;)*
                Ok(())
            }

            fn write(&self, tuple: &($($type,)*), writer: &mut KeyWriter) -> Result<()> {
                $(write(&tuple.$index, writer).map_err(tuples!(@at $index))?;)*
                Ok(())
            }

            fn read(&self, reader: &mut KeyReader<'_>) -> Result<($($type,)*)> {
                Ok(($(read::<$type>(reader).map_err(tuples!(@at $index))?,)*))
            }
        }
    };
}

tuples!([] 0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8 I 9 J 10 K 11 L 12 M 13 N 14 O 15 P);

impl<T: GameCodec, E: GameCodec> KeyCodec<Result<T, E>> for Standard {
    fn check_type(&self, visited: &mut Visited) -> Result<()> {
        check_type::<T>(visited).and_then(|()| check_type::<E>(visited))
    }

    fn write(&self, result: &Result<T, E>, writer: &mut KeyWriter) -> Result<()> {
        writer.variant(result.is_err().into(), 2);
        match result {
            Ok(value) => write(value, writer),
            Err(error) => write(error, writer),
        }
    }

    fn read(&self, reader: &mut KeyReader<'_>) -> Result<Result<T, E>> {
        match reader.variant(2)? {
            0 => read(reader).map(Ok),
            1 => read(reader).map(Err),
            _ => Err(invalid()),
        }
    }
}

impl<T: GameCodec> KeyCodec<Reverse<T>> for Standard {
    fn check_type(&self, visited: &mut Visited) -> Result<()> {
        check_type::<T>(visited)
    }

    fn write(&self, value: &Reverse<T>, writer: &mut KeyWriter) -> Result<()> {
        writer.reversed(|writer| write(&value.0, writer))
    }

    fn read(&self, reader: &mut KeyReader<'_>) -> Result<Reverse<T>> {
        reader.reversed(read).map(Reverse)
    }
}

macro_rules! references {
    ($($reference:ty),*) => {$(
        impl<T: GameCodec + ?Sized> KeyCodec<$reference> for Standard {
            fn check_type(&self, visited: &mut Visited) -> Result<()> {
                check_once::<T>(visited)
            }

            #[inline]
            fn write(&self, value: &$reference, writer: &mut KeyWriter) -> Result<()> {
                write::<T>(value, writer)
            }
        }
    )*};
}

references!(&T, &mut T);

macro_rules! pointers {
    ($($(#[$cfg:meta])* $($pointer:ident)::+),*) => {$(
        $(#[$cfg])*
        impl<T: GameCodec> KeyCodec<$($pointer)::+<T>> for Standard {
            fn check_type(&self, visited: &mut Visited) -> Result<()> {
                check_once::<T>(visited)
            }

            fn write(&self, pointer: &$($pointer)::+<T>, writer: &mut KeyWriter) -> Result<()> {
                writer.budget.spend(1, size_of::<T>())?;
                nested(writer, size_of::<T>(), |writer| write::<T>(pointer, writer))
            }

            fn read(&self, reader: &mut KeyReader<'_>) -> Result<$($pointer)::+<T>> {
                reader.charge(1, size_of::<T>())?;
                nested(reader, size_of::<T>(), |reader| read(reader).map($($pointer)::+::new))
            }
        }

        $(#[$cfg])*
        keys_of! {
            [T: GameCodec] $($pointer)::+<[T]> as Vec<T>: |list| **list, |list| list.into();
            [] $($pointer)::+<str> as String: |text| **text, |text| text.into();
            [] $($pointer)::+<CStr> as CString: |text| **text, |text| text.into();
            #[cfg(feature = "std")]
            [] $($pointer)::+<std::ffi::OsStr> as std::ffi::OsString: |text| **text, |text| text.into();
            #[cfg(feature = "std")]
            [] $($pointer)::+<std::path::Path> as std::path::PathBuf: |path| **path, |path| path.into();
        }
    )*};
}

pointers!(
    Box,
    Rc,
    #[cfg(target_has_atomic = "ptr")]
    alloc::sync::Arc
);

keys_of! {
    [T: GameCodec] Option<T> as Result<(), T>: |option| option.as_ref().map_or(Ok(()), Err), |result| result.err();
    [T: ?Sized] PhantomData<T> as (): |_| (), |()| PhantomData;
    [T: GameCodec] Wrapping<T> as T: |wrapper| wrapper.0, |inner| Wrapping(inner);
    [T: GameCodec] Saturating<T> as T: |wrapper| wrapper.0, |inner| Saturating(inner);
    [T: GameCodec + Copy] Cell<T> as T: |cell| cell.get(), |inner| Cell::new(inner);
    [T: GameCodec] RefCell<T> as T: |cell| *borrowed(cell)?, |inner| RefCell::new(inner);
    ['a, T: ToOwned<Owned: GameCodec> + GameCodec + ?Sized] Cow<'a, T> as T::Owned: |cow| **cow, |owned| Cow::Owned(owned);
    [T: BitStore, O: BitOrder] BitVec<T, O> as Vec<bool>: |bits| **bits, |bits| bits.into_iter().collect();
    [T: BitStore, O: BitOrder] BitBox<T, O> as BitVec<T, O>: |bits| **bits, |bits| bits.into_boxed_bitslice();
}
