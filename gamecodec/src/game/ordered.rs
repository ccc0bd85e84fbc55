//! The hook `key_codec`, by which a type gives bytes that sort as its values do.
//!
//! A key cannot come from a game's leaves, whose order is that of their codes: a game may weigh its variants, move its
//! fields, round them, or convert them to a type with another order.

use alloc::vec::Vec;
use core::{any::type_name, marker::PhantomData};

use crate::error::{Error, ErrorKind, Result};
use crate::player::key::{KeyReader, KeyWriter};

/// The names of the types that a check has met behind pointers, so that it ends on a recursive type.
pub type Visited = Vec<&'static str>;

/// How to write and read the keys of `T`. No key is a prefix of another.
pub trait KeyCodec<T: ?Sized> {
    /// Fails if any value of `T` could hold a type with no order.
    #[inline]
    fn check_type(&self, _visited: &mut Visited) -> Result<()> {
        Ok(())
    }

    /// Fails if the value breaks its attributes.
    fn write(&self, value: &T, writer: &mut KeyWriter) -> Result<()>;

    /// The value may break its attributes, so the caller must write it again.
    fn read(&self, _reader: &mut KeyReader<'_>) -> Result<T>
    where
        T: Sized,
    {
        let name = type_name::<T>();
        let message = format_args!("`{name}` cannot borrow from a key: read it as an owned type");
        Err(Error::new(ErrorKind::Unsupported, message))
    }
}

/// Refuses the type.
pub struct Unordered;

impl<T: ?Sized> KeyCodec<T> for Unordered {
    fn check_type(&self, _: &mut Visited) -> Result<()> {
        Err(unordered(type_name::<T>()))
    }

    fn write(&self, _: &T, _: &mut KeyWriter) -> Result<()> {
        Err(unordered(type_name::<T>()))
    }
}

#[cold]
fn unordered(name: &str) -> Error {
    let message = format_args!(
        "`{name}` cannot be in a key, since gamecodec does not know its order: use a type that derives `GameCodec` with no \
         `context`, or one of those with `Ord` that the module `key` lists"
    );
    Error::new(ErrorKind::Unsupported, message)
}

/// Has the keys of standard and third-party types. The module `key` implements them.
pub struct Standard;

/// `Standard` where it has the keys of `T`, and otherwise, through [`OrUnordered`], `Unordered`.
pub(crate) struct IfStandard<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> IfStandard<T>
where
    Standard: KeyCodec<T>,
{
    pub(crate) fn gamecodec_key() -> Standard {
        Standard
    }
}

/// The compiler picks this function where the bounds of an inherent one of its name do not hold.
pub trait OrUnordered {
    /// It has a name that no user's trait will.
    fn gamecodec_key() -> Unordered {
        Unordered
    }
}

impl<T: ?Sized> OrUnordered for IfStandard<T> {}
