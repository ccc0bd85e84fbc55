//! Types as data, for reading and writing values with no Rust type.
//!
//! A [`Description`] is a game of [`Value`]s that has the bits of the type it describes, in every mode.
//!
//! ```
//! use gamecodec::{Codec, Description, GameCodec};
//!
//! #[derive(GameCodec, Debug, PartialEq)]
//! struct Player {
//!     name: String,
//!     #[game(range = 0..=100)]
//!     health: u8,
//! }
//!
//! let text = Description::of::<Player>()?.to_json();
//! let bytes = gamecodec::to_vec(&Player { name: "Ada".into(), health: 80 })?;
//!
//! // A program that has only the text and the bytes.
//! let description = Description::from_json(&text)?;
//! let (codec, mut json) = (Codec::of(&description), Vec::new());
//! description.root().write_json(&codec.from_slice(&bytes)?, &mut json)?;
//! assert_eq!(json, br#"{"name":"Ada","health":80}"#);
//!
//! let cheat = description.root().read_json(r#"{"name": "Bo", "health": 140}"#)?;
//! assert_eq!(codec.to_vec(&cheat).unwrap_err().to_string(), "Player.health: 140 is outside 0..=100");
//! # Ok::<(), gamecodec::Error>(())
//! ```

mod code;
mod document;
mod expression;
mod graph;
mod json;
mod list;
mod load;
mod meaning;
mod memory;
mod names;
mod play;
mod projection;
mod terms;
mod time;
mod value;
mod view;

use alloc::{string::String, sync::Arc};
use core::fmt;

use self::document::Document;
pub use self::list::{IntoIter, List};
pub use self::meaning::Meaning;
use self::play::Call;
pub use self::projection::Projection;
pub use self::terms::Terms;
pub use self::value::Value;
pub use self::view::{Field, Kind, Type, Variant};
use crate::error::Result;
use crate::game::describe::{Describer, TypeJson};
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, GameCodec, Sink, Source};
use crate::schema::{Fingerprint, Schema};

/// A type as data. It is the [`Game`] of that type's [`Value`]s, and is cheap to clone.
///
/// Give it to [`Codec::of`](crate::Codec::of), or to any other call that takes a game. It accepts the values that the
/// type does under the same [`Limits`](crate::Limits), except that it cannot run a `validate` or `try_from` check.
///
/// # Memory
/// The limits count what the Rust value would take. A [`Value`] takes at most 8 times what is counted, or 16 times
/// while it is being built, and 32 kB more. A `Value` has 32 bytes, so a [`List`] of small elements is stored packed,
/// and passes the same limits as the Rust list.
///
/// Sets, maps and boxes are not packed. Where their values would take over 8 times what Rust's do, they are counted as
/// an eighth of that, at most 4 bytes for each part. Each part of a `serde_any` value counts 8 bytes. Under the default
/// limits one bit of code pays for 32 bytes, so these refuse what Rust accepts only where millions of parts take under
/// a quarter of a bit each.
#[derive(Clone)]
pub struct Description(Arc<Document>);

impl Description {
    /// Describes a type's default game.
    ///
    /// - A `serde` field is described as the parts that its `Deserialize` asks a format that is not human-readable for.
    ///   Each struct, enum, tuple and collection in it needs serde's own `Deserialize` or a derived one. A hand-written
    ///   one may choose its parts by their values, so it must be a single number, string or run of bytes. `alias` and
    ///   `other` cannot be described, nor can a tuple's part or a map's value that follows one which refuses nearly
    ///   every value, such as a URL.
    /// - A `serde_any` field is described as `any`, whose values carry their own types. Reading it needs the feature
    ///   `serde`. Written again, a value may get another code, since the names of its Rust types are gone.
    /// - A type with `context` is described in the context that `in_context` gives it.
    /// - A type with `transparent` has its field's JSON, and one with a wire type has that type's values and JSON.
    ///
    /// # Errors
    /// [`Unsupported`](crate::ErrorKind::Unsupported), with the field's path, if a part of it is a hand-written
    /// game, has a `Deserialize` that does not show its parts, or calls a function on earlier fields.
    pub fn of<T: GameCodec + ?Sized>() -> Result<Self> {
        Document::describe(&T::describe_type, &Schema::of::<T>).map(|document| Self(Arc::new(document)))
    }

    /// Describes a game.
    ///
    /// # Errors
    /// As for [`of`](Self::of).
    pub fn of_game<T>(game: &impl Game<T>) -> Result<Self> {
        let document =
            Document::describe(&|describer| game.describe_type(describer), &|| Schema::of_game(game));
        document.map(|document| Self(Arc::new(document)))
    }

    /// Reads what [`to_json`](Self::to_json) wrote. The text need not be trusted.
    ///
    /// In a text that is written by hand, a `meaning` converts nothing: the type must have the parts that the Rust type
    /// has, and the error lists them.
    ///
    /// # Errors
    /// [`Invalid`](crate::ErrorKind::Invalid) if it is no description, [`NewerFormat`](crate::ErrorKind::NewerFormat)
    /// if it is of a later version, and [`Limit`](crate::ErrorKind::Limit) if it passes 4 MiB or nests too deep.
    pub fn from_json(text: &str) -> Result<Self> {
        Document::parse(text).map(|document| Self(Arc::new(document)))
    }

    /// Its text, with a line for each field and variant.
    pub fn to_json(&self) -> String {
        self.0.text.clone()
    }

    /// That of the type that it describes. A description that was edited, or written by hand, has one of its own.
    pub fn fingerprint(&self) -> Fingerprint {
        self.0.schema.fingerprint()
    }

    /// The described type, for its parts and for the JSON of its values.
    pub fn root(&self) -> Type<'_> {
        Type { graph: &self.0.graph, id: self.0.graph.root, deepest: json::DEEPEST }
    }

    /// Whether any part of the Rust type has a check that the description cannot run.
    pub fn is_validated(&self) -> bool {
        self.0.graph.types.iter().any(|entry| entry.is_validated)
    }
}

impl Game<Value> for Description {
    fn encode<S: Sink>(&self, value: &Value, sink: &mut S) -> Result<()> {
        sink.budget().spend_bytes(self.0.graph.charge as u64);
        Call::new(&self.0.graph).part(self.0.graph.root, sink.budget()).encode(value, sink)
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<Value> {
        source.charge::<u8>(self.0.graph.charge)?;
        Call::new(&self.0.graph).part(self.0.graph.root, source.budget()).read_whole(source)
    }

    fn shape(&self, _: &mut Scope) -> Shape {
        self.0.schema.to_shape()
    }

    fn describe_type(&self, describer: &mut Describer) -> Result<TypeJson> {
        describer.whole = Some(self.to_json());
        Ok(TypeJson::default())
    }
}

impl fmt::Debug for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Description").field("fingerprint", &self.fingerprint()).finish_non_exhaustive()
    }
}
