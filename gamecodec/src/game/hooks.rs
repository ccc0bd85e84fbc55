//! The hidden items of [`Game`](super::Game) and [`GameCodec`]. Each has a default that is correct, so a
//! hand-written game needs none, and a game that wraps another may pass on only those that it gains from.
//!
//! | item | is | without it |
//! | --- | --- | --- |
//! | `ordinal` | `Some` if the game plays an integer. **It changes the bits** of a set, so it is not for speed | a set of integers is spelled member by member |
//! | `describe_type` | the game as the JSON of a description, in [`described!`](super::described) | `Description::of` fails |
//! | `key_codec` | of a type: its keys, by the derive or in [`keyed!`](super::keyed) | the module `key` refuses the type |
//! | `entry_size` | of a member's game: the bytes to charge for each member or entry. Only a description sets it | the size of the Rust type |
//! | `decode_boxed` | `decode` into a box | a large array in a box passes through the stack |
//! | `swap_spare` | for `decode_into` of an `Option`: keeps the memory of a `Some`, or gives a `None` some that was kept | `Some` over `None` allocates |
//! | `is_string` | whether the game plays a `String`, so that a key which equals the old one is the same | a tree is rebuilt although its keys have not changed |
//! | `encode_owned` | `encode` of a value that may be taken apart | a chain of isomorphisms clones at each link, in quadratic time |
//! | `decode_deferred` | `decode` that may run past the input's end unnoticed, so the caller must check | each field has a branch and an error path |
//! | `encode_many`, `decode_many` | the elements of a list at once, or `None` to have them one by one. They have been charged for, and may go in the memory of `spare` | no vector kernel and no run of numbers |
//!
//! A default game has no `encode_many` of its own. [`GameCodec`] says what its type is made of, and the two
//! functions here choose the way:
//!
//! | item | is |
//! | --- | --- |
//! | `bulk` | `Some` if a slice of the type can be copied in bulk |
//! | `FLOATS` | how many `f32`s the code is made of, if it has nothing else, and otherwise zero |
//! | `number` | `Some` if the type is one leaf, so that a player of values can take a run of them |
//! | `borrowed_ordinal` | the `ordinal` of a reference to the type, so that a set of references has the owned set's bits |

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::{Game, GameCodec, Sink, Source, floats};
use crate::bits::{Put, Take};
use crate::error::Result;
use crate::player::leaf::Question;
use crate::player::parts::fast_or;
use crate::player::traits::{Decoder, SourceImpl};

impl<T, G: Game<T>> Decoder<T> for G {
    #[inline(always)]
    fn decode_from(&self, source: &mut impl SourceImpl) -> Result<T> {
        self.decode(source)
    }
}

/// Shows that a `T` is the answer to one question.
pub struct NumberLeaf<T> {
    pub(crate) question: Question,
    pub(crate) to_index: fn(&T) -> u64,
    pub(crate) from_index: fn(u64) -> Result<T>,
}

#[inline(always)]
pub(super) fn encode_many<T: GameCodec, S: Sink>(items: &[T], sink: &mut S) -> Option<Result<()>> {
    fast_or(
        sink,
        #[inline(always)]
        |sink| match T::bulk() {
            Some(bulk) => sink.out().put_bulk(bulk, items).then_some(Ok(())),
            None if const { floats::fits(T::FLOATS) } => floats::encode(items, sink),
            None => None,
        },
        // Asking the type again, where the compiler can see it, makes the call direct.
        |sink| {
            let indices = items.iter().map(|item| T::number().map_or(0, |leaf| (leaf.to_index)(item)));
            sink.put_numbers(&T::number()?.question, indices)
        },
    )
}

#[cfg(feature = "alloc")]
#[inline(always)]
pub(super) fn decode_many<T: GameCodec, S: Source>(
    count: usize,
    spare: Option<&mut Vec<T>>,
    source: &mut S,
) -> Option<Result<Vec<T>>> {
    fast_or(
        source,
        #[inline(always)]
        |source| match T::bulk() {
            Some(bulk) => match source.input().expect(bulk.bits(count)) {
                Ok(()) => source.input().take_bulk_vec(bulk, count, spare).map(Ok),
                Err(error) => Some(Err(error)),
            },
            None if const { floats::fits(T::FLOATS) } => floats::decode(count, spare, source),
            None => None,
        },
        |source| {
            let (question, mut items) = (T::number()?.question, Vec::new());
            let room = (count as u64).min(source.input().available()) as usize;
            let outcome = source.take_numbers(&question, count, |index| {
                if items.is_empty() {
                    items.reserve_exact(room);
                }
                items.extend(T::number().map(|leaf| (leaf.from_index)(index)).transpose()?);
                Ok(())
            })?;
            Some(outcome.and_then(|()| {
                if items.len() == count { Ok(items) } else { Err(crate::error::Error::truncated()) }
            }))
        },
    )
}
