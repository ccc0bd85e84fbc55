//! What serde's errors become, and what the bridge refuses.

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
        // The bridge gives only the type that was asked for, so a visitor that refuses these wanted to borrow.
        if let Unexpected::Str(_) | Unexpected::Bytes(_) = found {
            return unsupported(
                "`&str` and `&[u8]` cannot borrow from packed bits: use `String`, `Vec` or `Cow`",
            );
        }
        Self::custom(format_args!("invalid type: {found}, expected {expected}"))
    }
}

#[cold]
pub(super) fn unsupported(why: &'static str) -> Error {
    Error::fixed(ErrorKind::Unsupported, why)
}

pub(super) const SKIPPED_FIELD: &str = "`#[serde(skip_serializing_if)]` leaves out a field, which the decoder \
    cannot know: remove the attribute, or derive `GameCodec`, which ignores it";

pub(super) const STRUCT_TAG: &str = "`#[serde(tag = \"…\")]` on a struct writes a field that its `Deserialize` \
    does not read: remove the attribute, or derive `GameCodec`, which ignores it";

pub(super) const MAP_OF_UNKNOWN_LENGTH: &str = "`#[serde(flatten)]`, or another map of unknown length, needs \
    a format with field names: nest the field, or derive `GameCodec`, which ignores the attribute";

pub(super) const LIST_OF_UNKNOWN_LENGTH: &str = "a sequence must tell its length first: give it to \
    `serialize_seq`, or with the feature `alloc` call `collect_seq`";

pub(super) const WRONG_LENGTH: &str = "`Serialize` gave a different count of elements than it declared";

pub(super) const UNREAD_ELEMENTS: &str = "`Deserialize` left some elements unread";

pub(super) const ANY: &str = "the type asks the input what it holds, as `#[serde(untagged)]`, \
    `#[serde(tag = \"…\")]`, `#[serde(flatten)]` and `serde_json::Value` do: use an enum without those \
    attributes, or derive `GameCodec`, which ignores them";

pub(super) const IDENTIFIER: &str = "the type reads names from the input, as `#[serde(flatten)]` and \
    `#[serde(tag = \"…\", content = \"…\")]` do: remove the attribute, or derive `GameCodec`, which ignores it";

pub(super) const IGNORED: &str = "`IgnoredAny` cannot skip a value whose type it does not know";

/// Serde numbers the variants differently on its two sides if one is skipped.
#[cold]
pub(super) fn no_such_variant(owner: &str, index: u32) -> Error {
    let message = format_args!(
        "`{owner}` has no variant {index}; if the input is sound, move any `#[serde(skip)]` variant to the end"
    );
    Error::new(ErrorKind::Invalid, message)
}
