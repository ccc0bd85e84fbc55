//! The one error type. It is built in cold functions, so that success pays nothing for its detail.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, string::String, string::ToString, vec::Vec};
use core::fmt::{self, Display};

use crate::place::Place;

/// The result of every call that can fail.
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// What went wrong, for a program to match on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ended before the value did.
    Truncated,
    /// The value was followed by a set padding bit or by more bytes.
    Trailing,
    /// The value passes one of the [`Limits`](crate::Limits), or does not fit this target's types, or an `omega`
    /// code passes its type.
    Limit,
    /// The value to encode is outside the domain that its game declares.
    OutOfDomain,
    /// The bits spell no valid value. Only a game that is not proper has such bits.
    Invalid,
    /// The caller's buffer is too small for the code.
    BufferFull,
    /// The reader or writer failed. The error's `source` is the cause.
    Io,
    /// A serde type needs what the format does not hold, such as the names of its fields.
    Unsupported,
    /// The bits name a variant that this version of the enum does not have.
    UnknownVariant,
    /// The file is not one of this library's.
    UnknownFormat,
    /// The file is in a later version of the format, or in a coding that this build leaves out.
    NewerFormat,
    /// The file or packet holds another type than the one asked for.
    WrongType,
    /// The file or packet fails its checks.
    Damaged,
    /// The packet is no newer than the receiver's state.
    Stale,
    /// The packet is a delta from a state that the receiver does not have.
    MissingBase,
    /// The packet is a part of a state, and others have yet to arrive.
    Incomplete,
}

impl ErrorKind {
    fn description(self) -> &'static str {
        match self {
            Self::Truncated => "the input ends before the value does",
            Self::Trailing => "the input goes on after the value",
            Self::Limit => "the value passes a limit",
            Self::OutOfDomain => "the value is outside its declared domain",
            Self::Invalid => "the input spells no valid value",
            Self::BufferFull => "the buffer is too small",
            Self::Io => "input or output failed",
            Self::Unsupported => "the format cannot carry the type",
            Self::UnknownVariant => "the variant is unknown to this version of the enum",
            Self::UnknownFormat => "this is not a gamecodec file",
            Self::NewerFormat => "the file is in a newer format",
            Self::WrongType => "the file holds another type",
            Self::Damaged => "the file is damaged",
            Self::Stale => "the packet is late or repeated",
            Self::MissingBase => {
                "the packet's base is unknown; the sender starts again once it has the next `ack`"
            }
            Self::Incomplete => "the packet is a part of a state, and others have yet to arrive",
        }
    }
}

impl Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.description())
    }
}

/// A failure to encode or decode: its kind, its bit offset and, with `alloc`, the path of the field.
///
/// ```
/// use gamecodec::{ErrorKind, GameCodec};
///
/// #[derive(GameCodec)]
/// struct Player {
///     #[game(range = 0..=100)]
///     health: u8,
/// }
///
/// let error = gamecodec::to_vec(&Player { health: 140 }).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::OutOfDomain);
/// assert_eq!(error.to_string(), "Player.health: 140 is outside 0..=100");
/// ```
pub struct Error {
    #[cfg(feature = "alloc")]
    detail: Box<Detail>,
    #[cfg(not(feature = "alloc"))]
    detail: Detail,
}

#[cfg(feature = "alloc")]
type Message = Cow<'static, str>;
#[cfg(not(any(feature = "alloc", small_code)))]
type Message = &'static str;

/// Small code keeps no text, so that an error fits in two registers.
#[cfg(all(not(feature = "alloc"), small_code))]
struct Message;

#[cfg(all(not(feature = "alloc"), small_code))]
impl From<&str> for Message {
    fn from(_: &str) -> Self {
        Self
    }
}

/// A count of bits, or `MAX` if it is not known.
#[cfg(any(feature = "alloc", not(small_code)))]
type Offset = u64;
#[cfg(all(not(feature = "alloc"), small_code))]
type Offset = u32;

struct Detail {
    /// `None` for the memory limit, if a longer input would have earned enough. With no field for that, a small
    /// error fits in two registers.
    kind: Option<ErrorKind>,
    /// Games leave this out. The call that started them knows where its player stopped.
    offset: Offset,
    message: Message,
    /// Innermost first, since steps are added as the error returns.
    #[cfg(feature = "alloc")]
    path: Vec<Step>,
    #[cfg(feature = "std")]
    cause: Option<std::io::Error>,
}

/// A place, and for the value of a map's entry its key.
#[cfg(feature = "alloc")]
type Step = (Place, Option<Box<str>>);

impl Error {
    /// An error for a hand-written game to return. The offset and the path are added as it returns.
    ///
    /// Without `alloc` the message is dropped, and the kind's own is shown.
    #[cold]
    #[cfg_attr(feature = "alloc", inline(never))]
    pub fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self::from(kind).saying(&message)
    }

    #[cfg(feature = "alloc")]
    fn saying(mut self, message: &dyn Display) -> Self {
        // `to_string` would panic if a user's `Display` failed. What it wrote until then is kept.
        let mut text = String::new();
        let _ = fmt::write(&mut text, format_args!("{message}"));
        self.detail.message = Cow::Owned(text);
        self
    }

    #[cfg(not(feature = "alloc"))]
    fn saying(self, _: &dyn Display) -> Self {
        self
    }

    /// An error whose message survives without `alloc`.
    #[cold]
    #[cfg_attr(not(small_code), inline(never))]
    #[cfg_attr(not(feature = "alloc"), allow(clippy::useless_conversion))]
    pub(crate) fn fixed(kind: ErrorKind, message: &'static str) -> Self {
        let detail = Detail {
            kind: Some(kind),
            offset: Offset::MAX,
            message: message.into(),
            #[cfg(feature = "alloc")]
            path: Vec::new(),
            #[cfg(feature = "std")]
            cause: None,
        };
        Self { detail: detail.into() }
    }

    #[inline(always)]
    pub(crate) fn truncated() -> Self {
        /// The C ABI promises that it does not unwind, so a decoder needs no code to drop its fields for that.
        #[cold]
        #[inline(never)]
        #[allow(improper_ctypes_definitions)]
        extern "C" fn make() -> Error {
            ErrorKind::Truncated.into()
        }

        if cfg!(small_code) { ErrorKind::Truncated.into() } else { make() }
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.detail.kind.unwrap_or(ErrorKind::Limit)
    }

    /// How many bits had been read or written when it went wrong.
    pub fn bit_offset(&self) -> u64 {
        self.offset().unwrap_or(0)
    }

    #[allow(clippy::useless_conversion)]
    fn offset(&self) -> Option<u64> {
        (self.detail.offset != Offset::MAX).then_some(self.detail.offset.into())
    }

    /// The field in which it went wrong, such as `Team.players[3].health`. Empty for the value as a whole.
    #[cfg(feature = "alloc")]
    pub fn path(&self) -> String {
        Path { steps: &self.detail.path, shown_at_each_end: usize::MAX }.to_string()
    }

    /// Sets the offset, unless an inner call knew it better.
    #[cold]
    #[inline(never)]
    pub(crate) fn at_offset(mut self, offset: u64) -> Self {
        if self.offset().is_none() {
            self.detail.offset = Offset::try_from(offset).unwrap_or(Offset::MAX).min(Offset::MAX - 1);
        }
        self
    }

    /// Says whether a longer input would have earned the memory that was refused.
    pub(crate) fn wanting_input(mut self, wants_input: bool) -> Self {
        self.detail.kind = (!wants_input).then(|| self.kind());
        self
    }

    /// The error for a call whose input may go on.
    #[cold]
    #[inline(never)]
    #[cfg_attr(not(feature = "alloc"), allow(clippy::useless_conversion))]
    pub(crate) fn in_prefix(mut self) -> Self {
        if self.detail.kind.is_none() {
            let message = "the input is too short for the memory that the value needs; \
                           if it is all there, raise the limit with `Limits::with_memory`";
            (self.detail.kind, self.detail.message) = (Some(ErrorKind::Truncated), message.into());
        }
        self
    }

    /// The error for a call that has moved part of a value, so that a retry would be out of step.
    #[cfg(feature = "std")]
    #[cold]
    pub(crate) fn midway(mut self) -> Self {
        use std::io::ErrorKind::{TimedOut, WouldBlock};
        if let Some(cause) = self.detail.cause.take_if(|cause| matches!(cause.kind(), WouldBlock | TimedOut))
        {
            self.detail.message =
                "the stream stalled part of the way through, and the call cannot be retried".into();
            self.detail.cause = Some(std::io::Error::other(cause));
        }
        self
    }

    /// Starts the message with what it is about, such as a file's name.
    #[cfg(any(feature = "description", feature = "file"))]
    pub(crate) fn about(mut self, subject: &dyn Display) -> Self {
        self.detail.message = alloc::format!("{subject}: {}", self.detail.message).into();
        self
    }

    #[cfg(any(feature = "description", feature = "key"))]
    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.detail.kind = Some(kind);
        self
    }

    #[cfg(all(feature = "serde", feature = "alloc"))]
    pub(crate) fn without_path(mut self) -> Self {
        self.detail.path.clear();
        self
    }

    /// Turns the error that the decoder would give into the encoder's refusal.
    #[cold]
    pub(crate) fn before_decoding(mut self) -> Self {
        if matches!(self.kind(), ErrorKind::Invalid | ErrorKind::Truncated) {
            self.detail.kind = Some(ErrorKind::OutOfDomain);
            #[cfg(feature = "alloc")]
            self.detail.message.to_mut().insert_str(0, "it would not decode: ");
        }
        self
    }

    /// Gives the `key` of the map's value that the last step or two led to. It is shown in place of its entry's position.
    #[cfg(feature = "alloc")]
    #[cold]
    pub(crate) fn under_key(mut self, key: Option<String>) -> Self {
        let mut last = self.detail.path.iter_mut().rev().take(2);
        if let Some((_, shown)) = last.find(|(place, _)| *place == Place::Value) {
            *shown = key.map(Into::into);
        }
        self
    }

    /// Adds the step by which the failed part was reached.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn within(self, place: Place) -> Self {
        // The common steps pass in registers, which keeps each field's error branch short.
        match place {
            _ if cfg!(not(feature = "alloc")) => self,
            Place::Field { owner, name, .. } => self.within_field(owner, name),
            Place::Variant { owner, name, .. } => self.within_variant(owner, name),
            Place::Element(index) => self.within_element(index),
            Place::Length => self.within_length(),
            _ => self.within_any(place),
        }
    }

    #[cold]
    #[inline(never)]
    fn within_field(self, owner: &'static str, name: &'static str) -> Self {
        self.within_any(Place::Field { owner, name, index: 0 })
    }

    #[cold]
    #[inline(never)]
    fn within_variant(self, owner: &'static str, name: &'static str) -> Self {
        self.within_any(Place::Variant { owner, name, index: 0 })
    }

    #[cold]
    #[inline(never)]
    fn within_length(self) -> Self {
        self.within_any(Place::Length)
    }

    #[cold]
    #[inline(never)]
    fn within_element(self, index: usize) -> Self {
        self.within_any(Place::Element(index))
    }

    #[cold]
    #[inline(never)]
    #[cfg(feature = "alloc")]
    fn within_any(mut self, place: Place) -> Self {
        match (place, self.kind()) {
            (Place::Length, ErrorKind::OutOfDomain) => self.detail.message.to_mut().insert_str(0, "length "),
            (Place::Length, _) => {}
            _ => self.detail.path.push((place, None)),
        }
        self
    }

    #[cfg(not(feature = "alloc"))]
    fn within_any(self, _: Place) -> Self {
        self
    }
}

impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Self {
        Self::fixed(kind, kind.description())
    }
}

#[cfg(feature = "std")]
impl From<std::io::Error> for Error {
    #[cold]
    fn from(cause: std::io::Error) -> Self {
        // A report prints the message and then the source, so the one does not repeat the other.
        let (mut error, cause) = match cause.get_ref().and_then(|inner| inner.downcast_ref()) {
            Some(&Refusal(reason)) => (Self::fixed(ErrorKind::Io, reason), cause.kind().into()),
            None => (ErrorKind::Io.into(), cause),
        };
        error.detail.cause = Some(cause);
        error
    }
}

/// This library's own reason for an `io::Error`. It becomes the message of an [`Error`].
#[cfg(feature = "std")]
#[derive(Debug)]
pub(crate) struct Refusal(pub(crate) &'static str);

#[cfg(feature = "std")]
impl Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

#[cfg(feature = "std")]
impl core::error::Error for Refusal {}

#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        use std::io::ErrorKind as Io;
        let kind = match (&error.detail.cause, error.kind()) {
            (Some(cause), _) => cause.kind(),
            (None, ErrorKind::Truncated) => Io::UnexpectedEof,
            (None, ErrorKind::BufferFull) => Io::WriteZero,
            (None, ErrorKind::OutOfDomain) => Io::InvalidInput,
            (None, _) => Io::InvalidData,
        };
        Self::new(kind, error)
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(feature = "alloc")]
        if !self.detail.path.is_empty() {
            write!(f, "{}: ", Path { steps: &self.detail.path, shown_at_each_end: 12 })?;
        }
        #[cfg(any(feature = "alloc", not(small_code)))]
        write!(f, "{}", self.detail.message)?;
        #[cfg(all(not(feature = "alloc"), small_code))]
        f.write_str(self.kind().description())?;
        // An offset helps a reader only where there are bits to look at.
        match (self.kind(), self.offset()) {
            (ErrorKind::OutOfDomain | ErrorKind::BufferFull | ErrorKind::Unsupported, _) | (_, None) => {
                Ok(())
            }
            (_, Some(offset)) => write!(f, " (at bit {offset})"),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())?;
        core::error::Error::source(self).map_or(Ok(()), |cause| write!(f, ": {cause}"))
    }
}

impl core::error::Error for Error {
    #[cfg(feature = "std")]
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.detail.cause.as_ref().map(|cause| cause as _)
    }
}

#[cfg(feature = "alloc")]
struct Path<'a> {
    steps: &'a [Step],
    shown_at_each_end: usize,
}

#[cfg(feature = "alloc")]
impl Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.steps.last().map_or("", |(first, _)| first.owner()))?;
        let hidden = self.shown_at_each_end..self.steps.len().saturating_sub(self.shown_at_each_end);
        // An entry's key is kept with the step after it.
        let keys = self.steps.iter().rev().skip(1).map(|(_, key)| key).chain([&None]);
        for (index, ((place, _), key)) in self.steps.iter().rev().zip(keys).enumerate() {
            if !hidden.contains(&index) {
                match key {
                    Some(key) => write!(f, "[{key}]")?,
                    None => write!(f, "{place}")?,
                }
            } else if index == hidden.start {
                write!(f, "<{} more>", hidden.len())?;
            }
        }
        Ok(())
    }
}
