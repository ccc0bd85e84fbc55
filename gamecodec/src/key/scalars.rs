//! The keys of numbers, text, times and addresses.

use alloc::{ffi::CString, string::String, vec::Vec};
use core::cmp::Ordering;
use core::convert::Infallible;
use core::ffi::CStr;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use core::num::NonZero;
use core::time::Duration;

use super::{invalid, keys_of};
use crate::error::{Error, ErrorKind, Result};
use crate::game::ordered::{KeyCodec, Standard};
use crate::player::key::{KeyReader, KeyWriter};

/// Implements a type that the writer and the reader take whole.
macro_rules! leaves {
    ($($type:ty: |$value:pat_param, $writer:ident| $write:expr, |$reader:pat_param| $read:expr;)*) => {$(
        impl KeyCodec<$type> for Standard {
            #[inline]
            fn write(&self, &$value: &$type, $writer: &mut KeyWriter) -> Result<()> {
                $write;
                Ok(())
            }

            #[inline]
            fn read(&self, $reader: &mut KeyReader<'_>) -> Result<$type> {
                Ok($read)
            }
        }
    )*};
}

macro_rules! integers {
    ($($type:ty),*) => {
        leaves! {$(
            $type: |value, writer| writer.put(&(value ^ <$type>::MIN).to_be_bytes()),
                |reader| <$type>::from_be_bytes(reader.take()?) ^ <$type>::MIN;
        )*}
    };
}

integers!(u8, u16, u32, u64, u128, i8, i16, i32, i64, i128);

leaves! {
    char: |value, writer| writer.put(&u32::from(value).to_be_bytes()[1..]), |reader| {
        let [high, middle, low] = reader.take()?;
        char::from_u32(u32::from_be_bytes([0, high, middle, low])).ok_or_else(invalid)?
    };
    bool: |value, writer| writer.variant(value.into(), 2), |reader| reader.variant(2)? == 1;
    Ordering: |value, writer| writer.variant((value as i8 + 1) as u32, 3), |reader| reader.variant(3)?.cmp(&1);
    (): |(), _writer| {}, |_| ();
}

macro_rules! nonzero {
    ($($type:ty),*) => {
        keys_of! {$(
            [] NonZero<$type> as $type: |number| number.get(), |number| NonZero::new(number).ok_or_else(invalid)?;
        )*}
    };
}

nonzero!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

/// A float's bits as a signed number, with those of a negative float's magnitude inverted. It undoes itself.
macro_rules! in_total_order {
    ($bits:expr, $signed:ty) => {
        match $bits as $signed {
            bits @ ..0 => bits ^ <$signed>::MAX,
            bits => bits,
        }
    };
}

#[cold]
fn too_wide<E>(_: E) -> Error {
    Error::fixed(ErrorKind::Limit, "the number does not fit this target's `usize` or `isize`")
}

impl KeyCodec<str> for Standard {
    fn write(&self, text: &str, writer: &mut KeyWriter) -> Result<()> {
        writer.text(text)
    }
}

impl KeyCodec<String> for Standard {
    fn write(&self, text: &String, writer: &mut KeyWriter) -> Result<()> {
        writer.text(text)
    }

    fn read(&self, reader: &mut KeyReader<'_>) -> Result<String> {
        reader.text()
    }
}

impl KeyCodec<Infallible> for Standard {
    fn write(&self, never: &Infallible, _: &mut KeyWriter) -> Result<()> {
        match *never {}
    }

    fn read(&self, _: &mut KeyReader<'_>) -> Result<Infallible> {
        Err(invalid())
    }
}

/// Refuses a count of nanoseconds that would carry into the seconds.
fn fraction(nanoseconds: u32) -> Result<u32> {
    if nanoseconds < 1_000_000_000 { Ok(nanoseconds) } else { Err(invalid()) }
}

keys_of! {
    [] usize as u64: |&number| number as u64, |number| number.try_into().map_err(too_wide)?;
    [] isize as i64: |&number| number as i64, |number| number.try_into().map_err(too_wide)?;
    [] f32 as i32: |float| in_total_order!(float.to_bits(), i32), |bits| f32::from_bits(in_total_order!(bits, i32) as u32);
    [] f64 as i64: |float| in_total_order!(float.to_bits(), i64), |bits| f64::from_bits(in_total_order!(bits, i64) as u64);
    [] CStr as Vec<u8>: |text| text.to_bytes();
    [] CString as Vec<u8>: |text| text.to_bytes(), |bytes| CString::new(bytes).map_err(|_| invalid())?;
    [] Duration as (u64, u32): |span| (span.as_secs(), span.subsec_nanos()),
        |(seconds, nanoseconds)| Duration::new(seconds, fraction(nanoseconds)?);
    [] Ipv4Addr as u32: |address| address.to_bits(), |bits| bits.into();
    [] Ipv6Addr as u128: |address| address.to_bits(), |bits| bits.into();
    [] SocketAddrV4 as (Ipv4Addr, u16): |socket| (socket.ip(), socket.port()), |(ip, port)| SocketAddrV4::new(ip, port);
    [] SocketAddrV6 as (Ipv6Addr, u16, u32, u32):
        |socket| (socket.ip(), socket.port(), socket.flowinfo(), socket.scope_id()),
        |(ip, port, flow, scope)| SocketAddrV6::new(ip, port, flow, scope);
    [] IpAddr as Result<Ipv4Addr, Ipv6Addr>: |address| match address { IpAddr::V4(v4) => Ok(v4), IpAddr::V6(v6) => Err(v6) },
        |address| address.map_or_else(IpAddr::V6, IpAddr::V4);
    [] SocketAddr as Result<SocketAddrV4, SocketAddrV6>:
        |socket| match socket { SocketAddr::V4(v4) => Ok(v4), SocketAddr::V6(v6) => Err(v6) },
        |socket| socket.map_or_else(SocketAddr::V6, SocketAddr::V4);
}

#[cfg(feature = "std")]
mod system {
    use alloc::{string::String, vec::Vec};
    use std::ffi::{OsStr, OsString};
    use std::path::{Component, Path, PathBuf};
    use std::time::SystemTime;

    use super::{Error, ErrorKind, Result, fraction, keys_of};
    use crate::types::os::unicode;
    use crate::types::time::system::{from_epoch, since_epoch};

    /// The components that have no name, in their order. They sort before any name.
    const SPECIAL: [Component<'static>; 3] = [Component::RootDir, Component::CurDir, Component::ParentDir];

    /// Paths compare by their components, so `a/b` is before `a.b`, and equals `a//b/`.
    fn components(path: &Path) -> Result<Vec<Result<u8, &str>>> {
        let each =
            path.components().map(|component| match SPECIAL.iter().position(|&own| own == component) {
                Some(index) => Ok(Ok(index as u8)),
                None if matches!(component, Component::Normal(_)) => unicode(component.as_os_str()).map(Err),
                None => {
                    Err(Error::fixed(ErrorKind::OutOfDomain, "a path with a drive or a share has no key"))
                }
            });
        each.collect()
    }

    fn path(components: &[Result<u8, String>]) -> PathBuf {
        let each = components.iter().map(|component| match component {
            Ok(index) => SPECIAL[usize::from(*index) % SPECIAL.len()].as_os_str(),
            Err(name) => name.as_ref(),
        });
        each.collect()
    }

    keys_of! {
        [] SystemTime as (i64, u32): |time| since_epoch(time).map(|(seconds, nanoseconds)| (seconds, nanoseconds.0))?,
            |(seconds, nanoseconds)| from_epoch(seconds, fraction(nanoseconds)?)?;
        [] OsStr as String: |text| unicode(text)?;
        [] OsString as String: |text| unicode(text)?, |text| text.into();
        [] Path as Vec<Result<u8, String>>: |path| components(path)?;
        [] PathBuf as Vec<Result<u8, String>>: |path| components(path)?, |components| path(&components);
    }
}
