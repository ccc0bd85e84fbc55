//! Values as JSON, in the form that serde_json gives the Rust type wherever that loses nothing.

mod any;
pub(super) mod raw;
mod read;
mod scan;
mod write;

use super::graph::{Graph, Op, Style, TypeId};
use super::play::room;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::player::limit::on_new_stack;
use crate::player::wire::Wire;

/// The key of the object that holds an option's content, where that alone would be taken for another option.
const SOME: &str = "Some";

/// The keys of the objects that hold a float, a map or a natural's digits, where nothing else says what it is.
const FLOAT: &str = "$float";
const NATURAL: &str = "$natural";
const MAP: &str = "$map";

/// No JSON is deeper under the default limits, past what they let a decoder give. One stack holds so many levels.
pub(super) const DEEPEST: u32 = room(Limits::new().depth());

/// Runs `part` with its depth. The deep levels of a value get a stack of their own, as they do in a game.
#[inline]
fn deeper<T>(depth: u32, deepest: u32, part: impl FnOnce(u32) -> Result<T>) -> Result<T> {
    // WebAssembly has no other stack, and its engine's holds no more levels.
    let deepest = if cfg!(target_family = "wasm") { deepest.min(800) } else { deepest };
    match depth % DEEPEST {
        _ if depth >= deepest => Err(Error::fixed(
            ErrorKind::Limit,
            "the JSON nests deeper than the depth limit allows; raise it with `Limits::with_depth`",
        )),
        32 => on_new_stack(&mut Wire::new((), Limits::new()), |_| part(depth + 1)),
        _ => part(depth + 1),
    }
}

impl Graph {
    /// Whether the JSON of some value of the type is `null`.
    fn is_nullable(&self, id: TypeId) -> bool {
        match self.form(id) {
            Op::Record(record) => record.style == Style::Unit,
            op => matches!(op, Op::Unit | Op::Option(_) | Op::Any),
        }
    }

    /// Whether a map with keys of the type is a JSON object.
    pub(super) fn is_key(&self, id: TypeId) -> bool {
        self.types[id].notation.as_ref().is_some_and(|notation| notation.is_text_in_json())
            || match self.form(id) {
                Op::Enum(cases) => cases.variants.iter().all(|variant| variant.content.is_none()),
                Op::Bool | Op::Char | Op::F32 | Op::F64 | Op::Integer(_) => true,
                op => matches!(op, Op::String | Op::Text(_) | Op::Vocabulary(_)),
            }
    }
}
