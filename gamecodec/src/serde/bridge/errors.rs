//! What serde's errors become, and what the bridge refuses.

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::fmt::Display;

use serde::de::{Expected, Unexpected};

use crate::error::{Error, ErrorKind};

impl serde::ser::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(ErrorKind::OutOfDomain, message)
    }
}

impl serde::de::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        if matches!(found, Unexpected::Str(_) | Unexpected::Bytes(_)) && wants_to_borrow(expected) {
            return unsupported(
                "`&str` and `&[u8]` cannot borrow from packed bits: use `String`, `Vec` or `Cow`",
            );
        }
        Self::custom(format_args!("invalid type: {found}, expected {expected}"))
    }
}

/// Without `alloc` there is only the bridge, which gives the type that was asked for: no other reason is left.
fn wants_to_borrow(_expected: &dyn Expected) -> bool {
    #[cfg(feature = "alloc")]
    return displayed(_expected).is_ok_and(|expected| expected.contains("borrow"));
    #[cfg(not(feature = "alloc"))]
    true
}

/// As `to_string`, which would panic if the `Display` failed.
#[cfg(feature = "alloc")]
pub(crate) fn displayed(value: &(impl Display + ?Sized)) -> Result<String, Error> {
    let mut text = String::new();
    core::fmt::write(&mut text, format_args!("{value}")).map(|()| text).map_err(|_| failed_display())
}

#[cold]
pub(super) fn failed_display() -> Error {
    Error::fixed(ErrorKind::OutOfDomain, "the `Display` that was given to `collect_str` failed")
}

#[cold]
pub(crate) fn unsupported(why: &'static str) -> Error {
    Error::fixed(ErrorKind::Unsupported, why)
}

/// Adds the cure that suits every type which the bridge cannot carry.
macro_rules! with_cure {
    ($why:literal) => {
        concat!($why, ": use the self-describing format `serde::any`, or on a field `#[game(serde_any)]`")
    };
}

pub(super) const SKIPPED_FIELD: &str =
    with_cure!("`#[serde(skip_serializing_if)]` leaves out a field, which the decoder cannot know");

pub(super) const STRUCT_TAG: &str =
    with_cure!("`#[serde(tag = \"…\")]` on a struct writes a field that its `Deserialize` does not read");

pub(super) const MAP_OF_UNKNOWN_LENGTH: &str =
    with_cure!("`#[serde(flatten)]`, or another map of unknown length, needs a format with field names");

pub(super) const LIST_OF_UNKNOWN_LENGTH: &str = with_cure!(
    "a sequence must give its length to `serialize_seq`, or with the feature `alloc` call `collect_seq`; if it cannot"
);

pub(in crate::serde) const WRONG_LENGTH: &str =
    "`Serialize` gave a different count of elements than it declared";

pub(super) const UNREAD_ELEMENTS: &str = "`Deserialize` left some elements unread";

const ANY: &str = with_cure!(
    "the type asks the input what it holds, as `#[serde(untagged)]`, `#[serde(tag = \"…\")]`, `#[serde(flatten)]`, \
    `serde_json::Value` and many hand-written `Deserialize`s do"
);

pub(super) const IDENTIFIER: &str = with_cure!(
    "the type reads names from the input, as `#[serde(flatten)]` and `#[serde(tag = \"…\", content = \"…\")]` do"
);

pub(super) const IGNORED: &str = with_cure!("`IgnoredAny` cannot skip a value whose type it does not know");

/// What the visitor expects tells which type it is, since a path may end far above it.
#[cold]
pub(super) fn asks_for_any(expected: &dyn Expected) -> Error {
    if cfg!(feature = "alloc") {
        Error::new(ErrorKind::Unsupported, format_args!("expecting {expected}, {ANY}"))
    } else {
        unsupported(ANY)
    }
}

/// Serde numbers the variants differently on its two sides if one is skipped.
#[cold]
pub(super) fn no_such_variant(owner: &str, index: u32) -> Error {
    let message = format_args!(
        "`{owner}` has no variant {index}; if the input is sound, move any `#[serde(skip)]` variant to the end, \
        or use the format `serde::any`"
    );
    Error::new(ErrorKind::Invalid, message)
}
