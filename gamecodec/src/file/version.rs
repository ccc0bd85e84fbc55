//! Reading what another version of a type wrote, in a coding that has no way to skip an addition.
//!
//! Such a decoder must be asked the very questions that the writer answered.

use alloc::{string::String, sync::Arc, vec::Vec};

use super::header::Header;
use crate::bits::Take;
#[cfg(feature = "description")]
use crate::codec::Codec;
#[cfg(feature = "description")]
use crate::description::Description;
use crate::error::{Error, ErrorKind, Result};
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::limits::{Budget, Limits};
use crate::place::Place;
use crate::player::erased::{AnyPlayer, AnySource, Erased, ErasedSource};
use crate::player::leaf::Question;
use crate::player::parts::fast_or;
use crate::player::traits::{Event, Role};
use crate::schema::{Addition, Schema};

/// How the writer's type differs from the reader's.
#[derive(Clone, Default)]
pub(super) enum Version {
    #[default]
    Same,
    /// It lacks these, and is otherwise the same.
    Earlier(Arc<[Addition]>),
    /// It is this. Each value goes through the wire format, under these limits.
    #[cfg(feature = "description")]
    Described(Description, Limits),
}

impl Version {
    /// That of `header`, for a compatible reader with `schema` and `shape`.
    #[cfg_attr(not(feature = "description"), allow(unused_variables))]
    pub(super) fn of(
        header: &Header,
        schema: &Schema,
        shape: &dyn Fn(&mut Scope) -> Shape,
        limits: Limits,
    ) -> Result<Self> {
        if let Some(additions) = schema.additions_since(&header.schema, shape) {
            return Ok(Self::Earlier(additions.into()));
        }
        let message = match &header.description {
            None => {
                "the file is compressed, has no description, and is of a version of the type that this one \
                 cannot stand for: read it with that version, or write it with `Format::described`"
            }
            #[cfg(feature = "description")]
            Some(text) => match Description::from_json(text)? {
                own if Schema::of_game(&own).is_same_type(&header.schema) => {
                    return Ok(Self::Described(own, limits));
                }
                _ => "the file's description is not that of its type",
            },
            #[cfg(not(feature = "description"))]
            Some(_) => {
                "the file is compressed, and is of another version of the type: reading it needs the \
                 `description` feature of gamecodec"
            }
        };
        Err(Error::fixed(ErrorKind::WrongType, message))
    }
}

/// A game, as it reads what a version of it wrote.
pub(super) struct AsWritten<'a, G>(pub(super) &'a G, pub(super) &'a Version);

impl<T, G: Game<T>> Game<T> for AsWritten<'_, G> {
    fn encode<S: Sink>(&self, _: &T, _: &mut S) -> Result<()> {
        Err(Error::fixed(ErrorKind::OutOfDomain, "another version is only read"))
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        let Self(game, version) = *self;
        let convert = |source: &mut S| match version {
            Version::Same => game.decode(source),
            Version::Earlier(lacking) => {
                let mut earlier = EarlierSource { source, lacking, present: Vec::new(), chosen: None };
                game.decode(&mut earlier.any_erased())
            }
            #[cfg(feature = "description")]
            Version::Described(description, limits) => {
                let code =
                    Codec::of(description).with_limits(*limits).to_vec(&description.decode(source)?)?;
                Codec::of(game).with_limits(*limits).from_slice(&code)
            }
        };
        fast_or(source, |source| game.decode(source), convert)
    }
}

/// Tells a game which additions the source lacks, and numbers the other variants as the source does.
struct EarlierSource<'a> {
    source: &'a mut dyn AnySource,
    lacking: &'a [Addition],
    /// The game's index of each of the source's variants, if the next question is among such.
    present: Vec<usize>,
    /// The source's index of the variant that was just chosen among such.
    chosen: Option<u32>,
}

impl EarlierSource<'_> {
    fn lacks(&self, key: (u32, u32), name: &str) -> bool {
        self.lacking.iter().any(|addition| addition.0 == key && addition.1.is_none_or(|own| own == name))
    }
}

impl AnyPlayer for EarlierSource<'_> {
    fn any_role(&self) -> Role {
        self.source.any_role()
    }

    fn any_budget(&mut self) -> &mut Budget {
        self.source.any_budget()
    }

    fn any_notify(&mut self, mut event: Event<'_>) -> Result<()> {
        match (&mut event, self.chosen.take()) {
            (Event::AddedField(key, name, is_lacking), _) => is_lacking.set(self.lacks(*key, name)),
            (Event::KeyedVariants(names, key), _) => {
                let mut present = core::mem::take(&mut self.present);
                present.extend((0..names.len()).filter(|&index| !self.lacks(key(index), names[index])));
                self.present = present;
            }
            (Event::Enter(Place::Variant { index, .. }), Some(chosen)) => *index = chosen,
            _ => {}
        }
        self.source.any_notify(event)
    }
}

impl AnySource for EarlierSource<'_> {
    fn any_input(&mut self) -> &mut dyn Take {
        self.source.any_input()
    }

    fn any_erased(&mut self) -> ErasedSource<'_> {
        Erased(self)
    }

    fn any_take_number(&mut self, question: &Question) -> Result<u128> {
        self.chosen = None;
        let (Question::Variant(names), count @ 1..) = (question, self.present.len()) else {
            return self.source.any_take_number(question);
        };
        let chosen = self.source.any_take_number(&Question::Variant(&names[..count]))?;
        let index = self.present[chosen as usize];
        self.present.clear();
        self.chosen = Some(chosen as u32);
        Ok(index as u128)
    }

    fn any_take_string(&mut self) -> Result<String> {
        self.source.any_take_string()
    }
}
