//! Fields with `since`. They follow the others, each after a 1, and a 0 ends them.
#![allow(clippy::new_without_default, reason = "only the derive makes these")]

use core::cell::Cell;

use super::staged::{Staged, stage};
use super::{Key, decode_addition, skip_unknown};
use crate::bits::{Counter, Head, Put, Take, Window, load_short, top};
use crate::error::{Error, ErrorKind, Result};
use crate::game::loss::{as_decoded, watch};
use crate::game::{Game, Sink, Source};
use crate::limits::{Budget, Flags};
use crate::place::Place;
use crate::player::leaf::{self, Answer, Label};
use crate::player::parts::{packed, visit, within};
use crate::player::span::encode_packed;
use crate::player::traits::Event;
use crate::player::wire::{Wire, window};

const WHICH: Label<'static> = Label::Words(&"which added field follows?");

fn show(key: Option<Key>, tell: &mut dyn FnMut(Answer<'_>)) {
    match key {
        Some(key) => tell(Answer::Words(&format_args!("since {}, slot {}", key.0, key.1))),
        None => tell(Answer::Words(&"none")),
    }
}

/// Writes the additions of one value, in the order of their keys.
pub struct AddedFields {
    least: Key,
}

impl AddedFields {
    #[inline(always)]
    pub fn new() -> Self {
        Self { least: Key::FIRST }
    }

    /// Leaves the field out if it has the code of its default.
    #[inline]
    pub fn encode<T, S: Sink>(
        &mut self,
        sink: &mut S,
        (key, place): (Key, Place),
        game: impl Game<T>,
        value: &T,
        default: impl Fn() -> T,
    ) -> Result<()> {
        let play = |sink: &mut S| {
            visit(sink, place, |sink| {
                sink.notify(Event::FieldType(core::any::type_name::<T>()))?;
                game.encode(value, sink)
            })
        };
        let budget = *sink.budget();
        let omits = budget.flags.has(Flags::OMITS_ADDITIONS);
        let staged = |sink: &mut S| {
            #[cfg(feature = "alloc")]
            if let Some(outcome) = crate::player::tracer::addition(
                sink,
                |len| Ok(omits || is_default_of_len(&game, value, len, &default, budget)?),
                |sink, len| self.announce(Some(key), sink).and_then(|()| super::put_length(sink, len)),
                play,
            ) {
                return outcome;
            }
            let put = |own: Staged<'_>| {
                if omits || sink.out().omits_additions() || is_default(&game, value, &own, &default, budget)?
                {
                    *sink.budget() = own.budget;
                    return Ok(());
                }
                self.announce(Some(key), sink)?;
                own.put(sink, play)
            };
            stage(budget, |scratch| game.encode(value, scratch), put)
        };
        encode_packed(sink, play, staged).map_err(|error| error.within(place))
    }

    #[inline]
    pub fn end(&mut self, sink: &mut impl Sink) -> Result<()> {
        encode_packed(sink, |_| Ok(()), |sink| self.announce(None, sink))
    }

    #[inline]
    fn announce<S: Sink>(&mut self, key: Option<Key>, sink: &mut S) -> Result<()> {
        let spell = |sink: &mut S| {
            sink.out().put_within(key.is_some().into(), 1, 1);
            if let Some(key) = key {
                key.put(core::mem::replace(&mut self.least, key.next()), sink.out());
            }
            Ok(())
        };
        leaf::traced(sink, WHICH, spell, |(), tell| show(key, tell))
    }
}

#[inline]
fn is_default<T>(
    game: &impl Game<T>,
    value: &T,
    own: &Staged<'_>,
    default: impl FnOnce() -> T,
    mut budget: Budget,
) -> Result<bool> {
    // Only the default's code matters here, and not what it decodes to.
    budget.flags.set(Flags::WATCHED, true);
    let (default, mut head) = (default(), Wire { bits: Head::default(), budget });
    // The head of a constant's code folds, and nearly always decides.
    match game.encode(&default, &mut head) {
        Err(error) if error.kind() == ErrorKind::OutOfDomain => return Ok(false),
        outcome => outcome?,
    }
    match (head.bits.whole(), own.bytes) {
        _ if head.bits.len != own.len => Ok(false),
        (Some((bits, len)), Some(bytes)) => Ok(top(load_short(bytes).swap_bytes(), len) == bits),
        _ => has_long_code(game, value, own, &default, budget),
    }
}

/// As [`is_default`], for a value whose code has only been counted.
#[cfg(feature = "alloc")]
fn is_default_of_len<T>(
    game: &impl Game<T>,
    value: &T,
    len: u64,
    default: impl Fn() -> T,
    budget: Budget,
) -> Result<bool> {
    let mut counter = Wire { bits: Counter::default(), budget };
    counter.budget.flags.set(Flags::WATCHED, true);
    if game.encode(&default(), &mut counter).is_ok() && counter.bits.position() != len {
        return Ok(false);
    }
    stage(budget, |scratch| game.encode(value, scratch), |own| is_default(game, value, &own, default, budget))
}

/// Whether `own`, the code of `value`, is that of `default`. It is out of line, so that a recursive type does not keep
/// its buffer at every level.
#[inline(never)]
fn has_long_code<T>(
    game: &impl Game<T>,
    value: &T,
    own: &Staged<'_>,
    default: &T,
    budget: Budget,
) -> Result<bool> {
    let window = |value: &T, start: u64| window(start, budget, |sink| game.encode(value, sink)).ok();
    let compare = |other: Staged<'_>| {
        let is_staged = cfg!(feature = "alloc") || own.bytes.is_some();
        let mut starts = (0..own.len).step_by(Window::BITS);
        Ok(own.matches(&other)
            && (is_staged || starts.all(|start| window(value, start) == window(default, start))))
    };
    stage(budget, |scratch| game.encode(default, scratch), compare)
}

/// Reads the additions of one value. It is asked for the known ones in the order of their keys.
pub struct UnreadFields {
    least: Key,
    /// What was last announced, unless it has been read: a key, or the end.
    announced: Option<Option<Key>>,
    /// How many fields so far a source of values has lacked. Its places do not count them.
    lacking: u32,
}

impl UnreadFields {
    #[inline(always)]
    pub fn new() -> Self {
        Self { least: Key::FIRST, announced: None, lacking: 0 }
    }

    #[inline]
    pub fn decode<T, S: Source>(
        &mut self,
        source: &mut S,
        (key, place): (Key, Place),
        game: impl Game<T>,
        default: impl FnOnce() -> T,
    ) -> Result<T> {
        if let Some(place) = self.find(key, place, source)? {
            return decode_addition(source, |source| within(source, place, |source| game.decode(source)));
        }
        admit(&game, default(), source).map_err(|error| error.within(place))
    }

    #[inline]
    pub fn decode_into<T, S: Source>(
        &mut self,
        source: &mut S,
        (key, place): (Key, Place),
        game: impl Game<T>,
        default: impl FnOnce() -> T,
        value: &mut T,
    ) -> Result<()> {
        if let Some(place) = self.find(key, place, source)? {
            return decode_addition(source, |source| {
                within(source, place, |source| game.decode_into(value, source))
            });
        }
        admit(&game, default(), source).map(|default| *value = default).map_err(|error| error.within(place))
    }

    /// Goes on to the addition with `key`, if the input has it, and returns its place there.
    #[inline]
    fn find(&mut self, key: Key, mut place: Place, source: &mut impl Source) -> Result<Option<Place>> {
        let mut lacking = self.lacking;
        let is_present = packed(
            source,
            |source| {
                let is_lacking = Cell::new(false);
                if let Place::Field { name, index, .. } = &mut place {
                    source.notify(Event::AddedField((key.0, key.1), name, &is_lacking))?;
                    *index -= lacking;
                }
                lacking += u32::from(is_lacking.get());
                Ok(!is_lacking.get())
            },
            |source| {
                self.skip_to(Some(key), source)?;
                Ok::<_, Error>(self.announced.take_if(|next| *next == Some(key)).is_some())
            },
        )?;
        self.lacking = lacking;
        Ok(is_present.then_some(place))
    }

    #[inline]
    pub fn end(&mut self, source: &mut impl Source) -> Result<()> {
        packed(source, |_| Ok(()), |source| self.skip_to(None, source).map(drop))
    }

    /// Skips the additions before `wanted`, or all of them, and returns the next.
    #[inline]
    fn skip_to<S: Source>(&mut self, wanted: Option<Key>, source: &mut S) -> Result<Option<Key>> {
        loop {
            let spell = |source: &mut S| match source.input().take(1)? {
                0 => Ok(None),
                _ => Key::take(self.least, source.input()).map(Some),
            };
            let next = match self.announced.take() {
                Some(next) => next,
                None => leaf::traced(source, WHICH, spell, |&key, tell| show(key, tell))?,
            };
            self.least = next.map_or(self.least, Key::next);
            if next.is_none_or(|next| wanted.is_some_and(|wanted| next >= wanted)) {
                self.announced = Some(next);
                return Ok(next);
            }
            skip_unknown(source)?;
        }
    }
}

/// Holds a default to the field's attributes and to the limits, and gives what its code decodes to.
#[inline]
fn admit<T>(game: &impl Game<T>, default: T, source: &mut impl Source) -> Result<T> {
    let mut trial = Wire { bits: Counter::default(), budget: *source.budget() };
    let is_lossy = watch(&mut trial, |trial| game.encode(&default, trial)).map_err(bad_default)?;
    let default = match is_lossy {
        true => as_decoded(game, default, trial.budget).map_err(bad_default)?,
        false => default,
    };
    *source.budget() = trial.budget;
    source.charge::<u8>(0).map(|()| default)
}

#[cold]
fn bad_default(error: Error) -> Error {
    let message = "the input lacks this field, and its default breaks its attributes: set `default = …`";
    match error.kind() {
        ErrorKind::OutOfDomain | ErrorKind::Invalid => Error::fixed(ErrorKind::Invalid, message),
        _ => error,
    }
}
