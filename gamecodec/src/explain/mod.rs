//! Where every bit goes, and how to spend fewer.
//!
//! | call | shows |
//! | --- | --- |
//! | [`explain()`] | each question that one value answers, and its bits |
//! | [`explain_bytes`] | the same for a message, as far as it can be read |
//! | [`profile()`] | what each field costs over many values, and the attributes that would cost less |
//! | [`picture()`] | the game's tree, as text or for Graphviz |
//!
//! Each is also a method of [`Codec`], for other games and limits. The wording and layout of the reports
//! are for people, and may change: a program reads [`Line`], [`Field`] and [`Advice`].
//!
//! Names and strings in a report are always text: control characters appear as Rust escapes, and markup is escaped
//! in SVG and DOT.

mod advice;
mod explanation;
mod picture;
pub(crate) mod profile;
mod text;
mod words;

use core::fmt::Debug;

pub use self::advice::Advice;
pub use self::explanation::{Explanation, Line};
pub use self::picture::Picture;
pub use self::profile::{Field, Profile};
use crate::codec::Codec;
use crate::error::Result;
use crate::game::{Game, GameCodec, Plain};

/// Lists each question that a value answers, with the answer's bits. The total is [`bit_len`](crate::bit_len).
///
/// ```
/// use gamecodec::GameCodec;
///
/// #[derive(GameCodec)]
/// struct Roll {
///     #[game(range = 1..=6)]
///     pips: u8,
///     lucky: bool,
/// }
///
/// let explanation = gamecodec::explain(&Roll { pips: 5, lucky: true })?;
/// assert_eq!(explanation.to_string(), "\
/// field       question         answer  code  bits  offset
/// Roll.pips   which of 1..=6?  5       110      3       0
/// Roll.lucky  yes or no?       yes     1        1       3
/// total                                         4");
/// # Ok::<(), gamecodec::Error>(())
/// ```
///
/// # Errors
/// As for [`to_vec`](crate::to_vec).
pub fn explain<T: GameCodec + ?Sized>(value: &T) -> Result<Explanation> {
    Codec::new().explain(&value)
}

/// As [`explain()`], for a message of the type `T`. It shows all that can be read of a damaged one.
///
/// ```
/// use gamecodec::ErrorKind;
///
/// let bytes = gamecodec::to_vec(&(7u8, 1.5f32))?;
/// let explanation = gamecodec::explain_bytes::<(u8, f32)>(&bytes[..3]);
/// assert_eq!(explanation.lines().map(|line| line.answer()).collect::<Vec<_>>(), [Some("7"), None]);
/// assert_eq!(explanation.error().map(|error| error.kind()), Some(ErrorKind::Truncated));
/// # Ok::<(), gamecodec::Error>(())
/// ```
pub fn explain_bytes<T: GameCodec>(bytes: &[u8]) -> Explanation {
    Codec::new().explain_bytes::<T>(bytes)
}

/// Adds up what each field costs over the samples, and finds the attributes that would cost less.
///
/// It goes through the samples at most twice and keeps none of them, so its memory grows only with the
/// number of fields.
///
/// ```
/// use gamecodec::GameCodec;
///
/// #[derive(GameCodec)]
/// struct Reading {
///     celsius: f32,
///     alarm: bool,
/// }
///
/// let samples: Vec<_> = (0..256).map(|n| Reading { celsius: n as f32 / 10.0, alarm: n > 200 }).collect();
/// let profile = gamecodec::profile(&samples)?;
/// assert_eq!((profile.fields()[0].path(), profile.fields()[0].mean()), ("Reading.celsius", 32.0));
///
/// let advice = profile.advice().next().unwrap();
/// assert!(advice.attributes().eq([("celsius", "#[game(decimals = 1, range = 0.0..=25.5)]")]));
/// assert_eq!(advice.saved_bits(), 256 * (32 - 8));
/// # Ok::<(), gamecodec::Error>(())
/// ```
///
/// # Errors
/// That of the first sample that has no code. Its path starts with the sample's position.
pub fn profile<I>(samples: I) -> Result<Profile>
where
    I: IntoIterator<Item: GameCodec, IntoIter: Clone>,
{
    profile::measure::<I::Item>(&Codec::of(Plain), samples.into_iter())
}

/// Draws the first `depth` questions of a type's game, with the values that they lead to.
///
/// ```
/// assert_eq!(gamecodec::picture::<Option<bool>>(2).to_string(), "\
/// is it Some?
/// ├─0─ None
/// └─1─ yes or no?
///      ├─0─ Some(false)
///      └─1─ Some(true)");
/// ```
pub fn picture<T: GameCodec + Debug>(depth: usize) -> Picture {
    Codec::new().picture::<T>(depth)
}

impl<G> Codec<G> {
    /// As [`profile()`].
    pub fn profile<'a, T: 'a>(
        &self,
        samples: impl IntoIterator<Item = &'a T, IntoIter: Clone>,
    ) -> Result<Profile>
    where
        G: Game<T>,
    {
        profile::measure::<T>(self, samples.into_iter())
    }

    /// As [`picture()`].
    pub fn picture<T: Debug>(&self, depth: usize) -> Picture
    where
        G: Game<T>,
    {
        Picture::of(self, depth)
    }
}
