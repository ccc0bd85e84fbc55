//! A map's key as text, for an error's path. A key need not be `Debug`, so the text comes from its leaves.

use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};

use super::Game;
#[cfg(feature = "serde")]
use crate::bits::Take;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Budget;
#[cfg(feature = "serde")]
use crate::limits::Limits;
use crate::player::erased::ErasedSink;
use crate::player::leaf::Question;
use crate::player::traits::SinkImpl;
use crate::player::values::{ValueSink, as_sink};
#[cfg(feature = "serde")]
use crate::player::{
    erased::ErasedSource,
    leaf::Answer,
    tracer::{self, Leaf, Listener},
    traits::{Player, SourceImpl},
};

/// A key with more leaves is left to its position, and a longer string is cut.
const MOST_LEAVES: usize = 16;
const MOST_CHARS: usize = 40;

/// Adds `key` to the path of an error in its value.
#[cold]
#[inline(never)]
pub(crate) fn under_key<K>(error: Error, game: &impl Game<K>, key: &K, budget: Budget) -> Error {
    // A program whose keys are all integers is spared the code that prints any leaf.
    error.under_key(match game.ordinal() {
        Some(ordinal) => Some(ordinal.domain.nearest((ordinal.to_number)(key)).to_string()),
        None => text(&|sink| game.encode(key, sink), budget),
    })
}

fn text(encode: &dyn Fn(&mut ErasedSink<'_>) -> Result<()>, mut budget: Budget) -> Option<String> {
    let mut leaves = Leaves(Vec::new());
    encode(&mut as_sink(&mut leaves, &mut budget).erased()).ok()?;
    Some(leaves.joined())
}

/// As [`under_key`], for a key that cannot be encoded. `decode` reads it again from `start`, if the input can go back.
#[cfg(feature = "serde")]
#[cold]
#[inline(never)]
pub(crate) fn under_key_at(
    error: Error,
    start: Option<(u64, u64)>,
    source: &mut impl SourceImpl,
    decode: &dyn Fn(&mut ErasedSource<'_>) -> Result<()>,
) -> Error {
    let Some(((start, _), (stop, _))) = start.zip(source.input().extent()) else { return error };
    let (mut leaves, budget) = (Leaves(Vec::new()), *source.budget());
    source.input().rewind(start);
    let (outcome, _) = tracer::decode(source.erased(), Limits::new(), &mut leaves, |tracer| {
        *tracer.budget() = budget;
        decode(&mut tracer.erased())
    });
    source.input().rewind(stop);
    error.under_key((outcome.is_ok() && leaves.0.len() <= MOST_LEAVES).then(|| leaves.joined()))
}

#[cfg(feature = "serde")]
impl Listener for Leaves {
    fn close(&mut self, leaf: &Leaf<'_>) {
        let _ = match (leaf.question, leaf.answer) {
            _ if self.0.len() > MOST_LEAVES => Ok(()),
            (Some(question), Answer::Index(index)) => self.number(&question, index),
            (_, Answer::Text(text)) => self.text(text),
            _ => Ok(()),
        };
    }
}

struct Leaves(Vec<String>);

impl Leaves {
    fn joined(&self) -> String {
        if let [only] = &self.0[..] { only.clone() } else { format!("({})", self.0.join(", ")) }
    }

    fn push(&mut self, leaf: String) -> Result<()> {
        self.0.push(leaf);
        if self.0.len() > MOST_LEAVES { Err(ErrorKind::Limit.into()) } else { Ok(()) }
    }
}

impl ValueSink for Leaves {
    fn number(&mut self, question: &Question, index: u128) -> Result<()> {
        self.push(match question {
            Question::Bit => (index == 1).to_string(),
            Question::Variant(names) => names.get(index as usize).copied().unwrap_or_default().into(),
            Question::Integer(domain, _) => domain.number_at(index).to_string(),
            Question::F32 => format!("{:?}", f32::from_bits(index as u32)),
            Question::F64 => format!("{:?}", f64::from_bits(index as u64)),
            Question::Char => format!("{:?}", char::from_u32(index as u32).unwrap_or_default()),
        })
    }

    fn text(&mut self, text: &str) -> Result<()> {
        self.push(match text.char_indices().nth(MOST_CHARS) {
            Some((end, _)) => format!("{:?}…", &text[..end]),
            None => format!("{text:?}"),
        })
    }

    fn bits(&mut self, _: u64, _: u32) {}
}
