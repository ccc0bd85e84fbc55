//! What the types of the standard library and of other crates stand for, and the texts that serde gives them.
//!
//! A description may claim a meaning for any type, so a value that has the wrong parts only has no text.

use alloc::string::{String, ToString};
use alloc::{boxed::Box, format, sync::Arc, vec, vec::Vec};
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV6};

use super::Value;
use super::json::raw::refusal;
use super::time::{self, Library};
use crate::error::Result;

/// What a type's values stand for. [`Type::to_text`](super::Type::to_text) spells any of them, and
/// [`Type::nanoseconds`](super::Type::nanoseconds) gives the times as numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Meaning {
    /// A day of the calendar. It counts from 1970-01-01.
    Date,
    /// A time of day. It counts from midnight.
    Time,
    /// A date and a time in no time zone. It counts from the start of 1970.
    DateTime,
    /// A point in time, perhaps with an offset or a zone. It counts from the start of 1970 in UTC.
    Instant,
    /// An exact span of time.
    Duration,
    /// A span in years, months and smaller units, which is no fixed count of nanoseconds.
    CalendarSpan,
    /// An IP address.
    IpAddress,
    /// An IP address and a port.
    SocketAddress,
    /// A UUID. Its value is its 16 bytes.
    Uuid,
    /// A decimal number. Its value is a record of whether it is negative, its scale and its digits.
    Decimal,
    /// A natural number of any size. Its value is its digits in base 2³², the lowest first. It has no text.
    BigNatural,
    /// A set of named bits. Its value is an integer.
    Flags,
}

/// A meaning, with how its value is laid out.
#[derive(Clone)]
pub(super) enum Notation {
    Duration,
    SystemTime,
    Date(Library),
    Time(Library),
    DateTime(Library),
    ChronoUtc,
    ChronoOffset,
    ChronoDelta,
    Timestamp,
    Zoned,
    SignedDuration,
    Span,
    /// With its version, unless it is an enum of both.
    Ip(Option<u8>),
    Socket(Option<u8>),
    Uuid,
    Decimal,
    Natural,
    Flags(Arc<[(String, u128)]>),
}

impl Notation {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "duration" => Self::Duration,
            "system time" => Self::SystemTime,
            "chrono date" => Self::Date(Library::Chrono),
            "chrono time" => Self::Time(Library::Chrono),
            "chrono date-time" => Self::DateTime(Library::Chrono),
            "chrono UTC time" => Self::ChronoUtc,
            "chrono offset time" => Self::ChronoOffset,
            "chrono delta" => Self::ChronoDelta,
            "jiff date" => Self::Date(Library::Jiff),
            "jiff time" => Self::Time(Library::Jiff),
            "jiff date-time" => Self::DateTime(Library::Jiff),
            "jiff timestamp" => Self::Timestamp,
            "jiff zoned time" => Self::Zoned,
            "jiff duration" => Self::SignedDuration,
            "IP address" => Self::Ip(None),
            "IPv4 address" => Self::Ip(Some(4)),
            "IPv6 address" => Self::Ip(Some(6)),
            "socket address" => Self::Socket(None),
            "IPv4 socket address" => Self::Socket(Some(4)),
            "IPv6 socket address" => Self::Socket(Some(6)),
            "UUID" => Self::Uuid,
            "decimal" => Self::Decimal,
            _ => return None,
        })
    }

    pub(super) fn meaning(&self) -> Meaning {
        match self {
            Self::Date(_) => Meaning::Date,
            Self::Time(_) => Meaning::Time,
            Self::DateTime(_) => Meaning::DateTime,
            Self::SystemTime | Self::ChronoUtc | Self::ChronoOffset | Self::Timestamp | Self::Zoned => {
                Meaning::Instant
            }
            Self::Duration | Self::ChronoDelta | Self::SignedDuration => Meaning::Duration,
            Self::Span => Meaning::CalendarSpan,
            Self::Ip(_) => Meaning::IpAddress,
            Self::Socket(_) => Meaning::SocketAddress,
            Self::Uuid => Meaning::Uuid,
            Self::Decimal => Meaning::Decimal,
            Self::Natural => Meaning::BigNatural,
            Self::Flags(_) => Meaning::Flags,
        }
    }

    pub(super) fn is_text_in_json(&self) -> bool {
        !matches!(self, Self::Duration | Self::SystemTime | Self::ChronoDelta | Self::Natural)
    }

    /// `None` if no text holds all of the value.
    pub(super) fn to_text(&self, value: &Value) -> Option<String> {
        match self {
            Self::Ip(_) => ip(value).map(|address| address.to_string()),
            Self::Socket(_) => socket(value).map(|address| address.to_string()),
            Self::Uuid => {
                let mut text = format!("{:032x}", u128::from_be_bytes(bytes(value)?));
                [20, 16, 12, 8].into_iter().for_each(|at| text.insert(at, '-'));
                Some(text)
            }
            Self::Decimal => decimal(value),
            Self::Flags(names) => Some(flags(names, value.as_u128()?)),
            _ => time::to_text(self, value),
        }
    }

    #[allow(clippy::wrong_self_convention, reason = "it mirrors `to_text`")]
    pub(super) fn from_text(&self, text: &str) -> Result<Value> {
        let (value, expected) = match self {
            Self::Ip(version) => {
                let address = text.parse().ok();
                (address.and_then(|address| versioned(*version, address, octets(address))), "an IP address")
            }
            Self::Socket(version) => (parse_socket(*version, text), "an IP address and a port"),
            Self::Uuid => {
                let digits = Some(text.replace('-', "")).filter(|digits| digits.len() == 32);
                let number = digits.and_then(|digits| hexadecimal(&digits));
                (number.map(|number| Value::Bytes(number.to_be_bytes().into())), "a UUID")
            }
            Self::Decimal => (parse_decimal(text), "a decimal number"),
            Self::Flags(names) => (parse_flags(names, text), "the names of flags, with `|` between them"),
            Self::Natural => (None, "an array of digits"),
            _ => (time::from_text(self, text), "a date, a time or a span of this kind, as in ISO 8601"),
        };
        value.ok_or_else(|| refusal(format_args!("expected {expected}, found {text:?}")))
    }
}

fn hexadecimal(digits: &str) -> Option<u128> {
    u128::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

fn bytes<const N: usize>(value: &Value) -> Option<[u8; N]> {
    if let Value::Bytes(bytes) = value { bytes.as_slice().try_into().ok() } else { None }
}

fn either_version(value: &Value) -> &Value {
    if let Value::Variant(_, Some(inner)) = value { inner } else { value }
}

fn ip(value: &Value) -> Option<IpAddr> {
    let value = either_version(value);
    bytes(value)
        .map(|four| Ipv4Addr::from(four).into())
        .or(bytes(value).map(|all: [u8; 16]| Ipv6Addr::from(all).into()))
}

fn socket(value: &Value) -> Option<SocketAddr> {
    let [address, port, rest @ ..] = either_version(value).as_record()? else { return None };
    match (ip(address)?, rest) {
        (address, []) => Some(SocketAddr::new(address, port.as_integer()?)),
        // The text has no place for the flow.
        (IpAddr::V6(address), [Value::Unsigned(0), scope]) => {
            Some(SocketAddrV6::new(address, port.as_integer()?, 0, scope.as_integer()?).into())
        }
        _ => None,
    }
}

fn octets(address: IpAddr) -> Value {
    Value::Bytes(match address {
        IpAddr::V4(address) => address.octets().into(),
        IpAddr::V6(address) => address.octets().into(),
    })
}

fn versioned(version: Option<u8>, address: IpAddr, value: Value) -> Option<Value> {
    match version {
        None => Some(Value::Variant(address.is_ipv6().into(), Some(Box::new(value)))),
        Some(version) => ((version == 6) == address.is_ipv6()).then_some(value),
    }
}

fn parse_socket(version: Option<u8>, text: &str) -> Option<Value> {
    let socket: SocketAddr = text.parse().ok()?;
    let mut parts = vec![octets(socket.ip()), Value::Unsigned(socket.port().into())];
    if let SocketAddr::V6(socket) = socket {
        parts.extend([0, socket.scope_id().into()].map(Value::Unsigned));
    }
    versioned(version, socket.ip(), Value::Record(parts))
}

fn decimal(value: &Value) -> Option<String> {
    let [Value::Bool(is_negative), scale, digits] = value.as_record()? else { return None };
    let scale = usize::from(scale.as_integer::<u8>()?);
    let digits = format!("{:0width$}", digits.as_u128()?, width = scale + 1);
    let (whole, fraction) = digits.split_at(digits.len() - scale);
    Some([if *is_negative { "-" } else { "" }, whole, if scale > 0 { "." } else { "" }, fraction].concat())
}

fn parse_decimal(text: &str) -> Option<Value> {
    let size = text.strip_prefix('-').unwrap_or(text);
    let (whole, fraction) = size.split_once('.').unwrap_or((size, ""));
    let digits = Value::Unsigned([whole, fraction].concat().parse().ok()?);
    Some(Value::Record(vec![Value::Bool(size != text), Value::Unsigned(fraction.len() as u128), digits]))
}

/// Each flag that the value has and that adds a bit to those before it, then any other bits.
fn flags(names: &[(String, u128)], bits: u128) -> String {
    let (mut parts, mut rest) = (Vec::new(), bits);
    for (name, flag) in names {
        if bits & flag == *flag && rest & flag != 0 {
            parts.push(name.clone());
            rest &= !flag;
        }
    }
    parts.extend((rest != 0).then(|| format!("{rest:#x}")));
    parts.join(" | ")
}

fn parse_flags(names: &[(String, u128)], text: &str) -> Option<Value> {
    let mut parts = text.split('|').map(str::trim).filter(|_| !text.trim().is_empty());
    let bits = parts.try_fold(0, |bits, part| {
        let named = || names.iter().find(|(name, _)| name == part).map(|(_, flag)| *flag);
        Some(bits | part.strip_prefix("0x").map_or_else(named, hexadecimal)?)
    });
    bits.map(Value::Unsigned)
}
