//! An encoded value as the players see it: two texts and two lists of bytes, in their default games.

use alloc::{string::String, vec::Vec};

use serde::{Deserialize, Serialize};

use super::contexts::ROOT;
use super::ser::Part;
use super::{decoder, encoder};
use crate::bits::codes::ExpGolomb;
use crate::bits::{Put, Take};
use crate::error::{Error, Result};
use crate::game::{GameCodec, Sink, Source};
use crate::limits::Budget;
use crate::place::Place;
use crate::player::limit::charge;
use crate::player::parts::{try_repair, unless_compared};
use crate::player::wire::Wire;
use crate::serde::bridge::{Halves, Serde};

/// The code of a count of right predictions.
pub(super) const GAMMA: ExpGolomb = ExpGolomb { order: 0 };

pub(super) struct Message {
    /// The new strings that are ASCII, joined, and the other new strings.
    pub(super) ascii: String,
    pub(super) other: String,
    /// Where the predictions are wrong, and what is right there.
    pub(super) corrections: Vec<u8>,
    /// All that is not predicted.
    pub(super) data: Vec<u8>,
}

const fn place(index: u32) -> Place {
    Place::Field { owner: "", name: ["ascii", "other", "corrections", "data"][index as usize], index }
}

/// Cuts a text into pieces that the default game decodes in one pass. Those that are all ASCII take 7 bits a char.
fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    core::iter::from_fn(move || {
        let piece;
        (piece, text) = (1..=text.len().min(512)).rev().find_map(|len| text.split_at_checked(len))?;
        Some(piece)
    })
}

impl Message {
    fn encode(&self, sink: &mut impl Sink) -> Result<()> {
        sink.within(place(0), |sink| self.ascii.encode(sink))?;
        sink.within(place(1), |sink| pieces(&self.other).collect::<Vec<_>>().encode(sink))?;
        sink.within(place(2), |sink| self.corrections.encode(sink))?;
        sink.within(place(3), |sink| self.data.encode(sink))
    }

    fn decode(source: &mut impl Source) -> Result<Self> {
        Ok(Self {
            ascii: source.within(place(0), GameCodec::decode)?,
            other: source.within(place(1), Vec::<String>::decode)?.concat(),
            corrections: source.within(place(2), GameCodec::decode)?,
            data: source.within(place(3), GameCodec::decode)?,
        })
    }
}

pub(crate) fn encode<T: Serialize + ?Sized>(value: &T, sink: &mut impl Sink) -> Result<()> {
    let message = encoder::encode(sink.budget(), &mut |encoder| value.serialize(Part::new(encoder, ROOT)))?;
    // A hash map gives equal values different messages, so the two ends of a delta may not have the same base.
    unless_compared(
        sink,
        |sink| message.encode(sink),
        |sink| {
            let mut wire = Wire { budget: *sink.budget(), bits: sink.out() as &mut dyn Put };
            let budget = message.encode(&mut wire).map(|()| wire.budget)?;
            *sink.budget() = budget;
            Ok(())
        },
    )
}

pub(crate) fn decode<'de, T: Deserialize<'de>>(source: &mut impl Source) -> Result<T> {
    let message = unless_compared(source, Message::decode, |source| {
        let mut wire = Wire { budget: *source.budget(), bits: Borrowed(source.input()) };
        let (message, budget) = (Message::decode(&mut wire)?, wire.budget);
        *source.budget() = budget;
        Ok(message)
    });
    // The parts of a message are not the user's fields.
    let message = message.map_err(Error::without_path)?;
    let budget = *source.budget();
    let mut settle = |budget: &mut Budget| {
        *source.budget() = *budget;
        charge(source, 0, 1).map(|()| *budget = *source.budget())
    };
    let outcome = decoder::decode(message, budget, &mut settle, |decoder| T::deserialize(decoder));
    *source.budget() = outcome.as_ref().map_or(budget, |&(_, left)| left);
    // Hardly any message that is made up is valid, so a generator follows the type instead.
    outcome.map(|(value, _)| value).or_else(|error| {
        try_repair(source, |source, _| <Serde as Halves>::decode(source)).unwrap_or(Err(error))
    })
}

/// A player's bits, to be read without the player.
struct Borrowed<'a, T>(&'a mut T);

impl<T: Take> Take for Borrowed<'_, T> {
    fn take(&mut self, count: u32) -> Result<u64> {
        self.0.take(count)
    }

    fn position(&mut self) -> u64 {
        self.0.position()
    }

    fn length(&mut self, enough: u64) -> Result<u64> {
        self.0.length(enough)
    }
}
