//! Bytes that sort as the values do, for the keys of a B-tree or an LSM tree.
//!
//! ```
//! use gamecodec::{GameCodec, key};
//! use std::{cmp::Reverse, collections::BTreeMap};
//!
//! #[derive(GameCodec, Debug, PartialEq, Eq, PartialOrd, Ord)]
//! struct Score { level: String, points: Reverse<i32> }
//!
//! let mut store = BTreeMap::new();
//! for (level, points) in [("cave", -5), ("caves", 1), ("cave", 70)] {
//!     store.insert(key::to_vec(&Score { level: level.into(), points: Reverse(points) })?, ());
//! }
//!
//! let mut cave = store.range(key::prefix_range("cave")?).map(|(bytes, ())| key::from_slice::<Score>(bytes));
//! assert_eq!(cave.next().unwrap()?.points, Reverse(70));
//! assert_eq!(cave.count(), 1);
//! # Ok::<(), gamecodec::Error>(())
//! ```
//!
//! The order is that of a derived `Ord`, with floats as `total_cmp` has them. A hand-written `Ord` is not seen.
//! Attributes say which values have a key, and never change its bytes: nothing is rounded, and a field with `skip`
//! is kept.
//!
//! | from | these have keys |
//! | --- | --- |
//! | the derive | structs and enums with no `context`, whose fields all have keys |
//! | the language | integers, floats, `bool`, `char`, `str`, tuples, arrays, slices and references |
//! | the standard library | strings and paths, `Option`, `Result`, `Vec`, `VecDeque`, `LinkedList`, `BTreeSet`, `BTreeMap`, pointers, `Cow`, cells, `NonZero`, `Wrapping`, `Saturating`, `Reverse`, `Ordering`, `PhantomData`, `Duration`, `SystemTime` and network addresses |
//! | other crates | those of their types that have both a default game and `Ord` |
//!
//! Any other type is refused as [`Unsupported`](ErrorKind::Unsupported), whatever the value.
//!
//! # Attributes
//!
//! | attribute | in a key |
//! | --- | --- |
//! | `range`, `len`, `alphabet`, `one_of`, `sorted`, `validate` and the like | hold on both sides: [`to_vec`] gives `OutOfDomain`, and [`from_slice`] gives `Invalid` |
//! | `weight`, `usually`, `runs`, `tag`, `since`, integer codes | have no effect |
//! | `step`, `set`, `multiset` | round nothing and sort nothing; a `set` still refuses a repeat |
//! | `clamp` | refuses a value outside the range, since pulling it in would give it another value's key |
//! | `skip` | keeps the field, since a derived `Ord` compares it |
//! | `as`, `with`, `serde` | keep the field as its own type, which must have keys; the game only checks it |
//! | `into`, on the type | keeps the fields, and refuses a value that its wire type would change. To find that out, [`from_slice`] calls `into` on fields that no constructor has checked |
//!
//! Integers keep their full width, since a shorter key for small ones would make some large ones longer.
//!
//! Keys are held to the default [`Limits`](crate::Limits). [`Codec::to_key`] and [`Codec::from_key`] take others.

mod containers;
mod scalars;
mod third_party;

use alloc::vec::Vec;
use core::ops::{Bound, RangeBounds};

use crate::codec::Codec;
use crate::error::{Error, ErrorKind, Result};
use crate::game::GameCodec;
use crate::game::ordered::{KeyCodec, Visited};
use crate::limits::Budget;
use crate::player::key::{KeyReader, KeyWriter};

/// The key of a value. That of a struct or a tuple is its fields' keys, one after the other.
///
/// # Errors
/// [`Unsupported`](ErrorKind::Unsupported) if the type has no order, [`OutOfDomain`](ErrorKind::OutOfDomain) if the
/// value breaks its attributes, even with `clamp`, or [`Limit`](ErrorKind::Limit).
pub fn to_vec<T: GameCodec + ?Sized>(value: &T) -> Result<Vec<u8>> {
    Codec::new().to_key(value)
}

/// The value that has this key. It satisfies its attributes.
///
/// # Errors
/// [`Unsupported`](ErrorKind::Unsupported) if the type has no order or holds a reference, or
/// [`Truncated`](ErrorKind::Truncated), [`Trailing`](ErrorKind::Trailing), [`Invalid`](ErrorKind::Invalid) or
/// [`Limit`](ErrorKind::Limit) if [`to_vec`] gives these bytes for no value.
pub fn from_slice<T: GameCodec>(bytes: &[u8]) -> Result<T> {
    Codec::new().from_key(bytes)
}

/// The range of the keys whose leading fields equal `prefix`, which is the first field or a tuple of several.
///
/// Give the fields their exact types, as in `&(7_u16, "eu")`: a `u16` and an `i32` have different keys.
///
/// # Errors
/// As for [`to_vec`].
pub fn prefix_range<P: GameCodec + ?Sized>(prefix: &P) -> Result<PrefixRange> {
    let start = to_vec(prefix)?;
    let last = start.iter().rposition(|&byte| byte < u8::MAX);
    Ok(PrefixRange { end: last.map(|last| [&start[..last], &[start[last] + 1]].concat()), start })
}

/// The range that [`prefix_range`] makes. It is a `RangeBounds<Vec<u8>>`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrefixRange {
    start: Vec<u8>,
    end: Option<Vec<u8>>,
}

impl PrefixRange {
    /// The same range, for a store whose keys are slices.
    pub fn as_slices(&self) -> (Bound<&[u8]>, Bound<&[u8]>) {
        (self.start_bound().map(Vec::as_slice), self.end_bound().map(Vec::as_slice))
    }
}

impl RangeBounds<Vec<u8>> for PrefixRange {
    fn start_bound(&self) -> Bound<&Vec<u8>> {
        Bound::Included(&self.start)
    }

    fn end_bound(&self) -> Bound<&Vec<u8>> {
        self.end.as_ref().map_or(Bound::Unbounded, Bound::Excluded)
    }
}

#[allow(clippy::wrong_self_convention, reason = "the methods are named as the other calls are")]
impl Codec {
    /// As [`key::to_vec`](to_vec).
    pub fn to_key<T: GameCodec + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        check_type::<T>(&mut Visited::new())?;
        self.write_key(value, 32)
    }

    fn write_key<T: GameCodec + ?Sized>(&self, value: &T, capacity: usize) -> Result<Vec<u8>> {
        let mut writer = KeyWriter::new(Vec::with_capacity(capacity), Budget::new(self.limits));
        write(value, &mut writer)?;
        writer.budget.check_memory(writer.bytes.len() as u64).map(|()| writer.bytes)
    }

    /// As [`key::from_slice`](from_slice).
    pub fn from_key<T: GameCodec>(&self, bytes: &[u8]) -> Result<T> {
        check_type::<T>(&mut Visited::new())?;
        let mut reader = KeyReader::new(bytes, Budget::new(self.limits));
        reader.budget.grant((bytes.len() as u64).saturating_mul(self.limits.memory_per_byte().into()));
        let outcome = read(&mut reader);
        let offset = 8 * (bytes.len() - reader.bytes.len()) as u64;
        let value = outcome.map_err(|error| error.at_offset(offset))?;
        if !reader.bytes.is_empty() {
            return Err(Error::from(ErrorKind::Trailing).at_offset(offset));
        }
        // This one step holds the value to its attributes, a set to its order, and each part to its only spelling.
        match self.write_key(&value, bytes.len()) {
            Ok(again) if again == bytes => Ok(value),
            Ok(_) => Err(invalid()),
            Err(error) if error.kind() == ErrorKind::OutOfDomain => Err(error.with_kind(ErrorKind::Invalid)),
            Err(error) => Err(error),
        }
    }
}

#[inline]
fn check_type<T: GameCodec + ?Sized>(visited: &mut Visited) -> Result<()> {
    T::key_codec().check_type(visited)
}

#[inline]
fn write<T: GameCodec + ?Sized>(value: &T, writer: &mut KeyWriter) -> Result<()> {
    T::key_codec().write(value, writer)
}

#[inline]
fn read<T: GameCodec>(reader: &mut KeyReader<'_>) -> Result<T> {
    T::key_codec().read(reader)
}

#[cold]
fn invalid() -> Error {
    Error::fixed(ErrorKind::Invalid, "the bytes are no value's key")
}

/// Gives a type the key of `$wire`, which has its order. `$to` makes anything with that key from a reference, and
/// `$from` makes the type from a `$wire`. Both may use `?`.
macro_rules! keys_of {
    ($($(#[$cfg:meta])* [$($generics:tt)*] $type:ty as $wire:ty: |$value:pat_param| $to:expr $(, |$decoded:pat_param| $from:expr)?;)*) => {$(
        $(#[$cfg])*
        impl<$($generics)*> $crate::game::ordered::KeyCodec<$type> for $crate::game::ordered::Standard {
            #[inline]
            fn check_type(&self, visited: &mut $crate::game::ordered::Visited) -> $crate::error::Result<()> {
                $crate::key::check_type::<$wire>(visited)
            }

            #[inline]
            fn write(&self, $value: &$type, writer: &mut $crate::player::key::KeyWriter) -> $crate::error::Result<()> {
                $crate::key::write(&$to, writer)
            }

            $(
                #[inline]
                fn read(&self, reader: &mut $crate::player::key::KeyReader<'_>) -> $crate::error::Result<$type> {
                    let $decoded = $crate::key::read::<$wire>(reader)?;
                    Ok($from)
                }
            )?
        }
    )*};
}

use keys_of;
