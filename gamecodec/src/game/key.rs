//! A map's key as text, for an error's path. A key need not be `Debug`, so the text comes from its leaves.

use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};

use super::Game;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Budget;
use crate::player::erased::ErasedSink;
use crate::player::leaf::Question;
use crate::player::traits::SinkImpl;
use crate::player::values::{ValueSink, as_sink};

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
    Some(if let [only] = &leaves.0[..] { only.clone() } else { format!("({})", leaves.0.join(", ")) })
}

struct Leaves(Vec<String>);

impl Leaves {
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
