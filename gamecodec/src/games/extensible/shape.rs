//! The shape of a type with additions.

use alloc::{format, string::String};

use super::Key;
use crate::bits::{BitBuffer, Put};
use crate::game::Game;
use crate::game::loss::watch;
use crate::game::shape::{EXTENSIBLE, Scope, Shape};
use crate::limits::{Flags, Limits};
use crate::player::wire::Wire;

/// `keys` has one for each part of `whole`, from [`keyed`] or empty.
pub fn extensible_shape<const N: usize>(attributes: &str, keys: [String; N], whole: Shape) -> Shape {
    Shape::custom(EXTENSIBLE, [attributes.into()].into_iter().chain(keys), [whole])
}

pub fn unkeyed() -> String {
    String::new()
}

#[inline]
pub fn keyed(key: Key, default: &str) -> String {
    if default.is_empty() { format!("{key}") } else { format!("{key} = {default}") }
}

/// A field that is left out means its default, so the default is part of the format.
pub fn keyed_with_default<T>(key: Key, game: impl Game<T>, default: T, scope: &Scope) -> String {
    let mut sink = Wire::new(WithoutAdditions(BitBuffer::default()), Limits::new());
    // A basic shape keeps the additions that reach the sink by way of another, as they do under `usually`.
    sink.budget.flags.set(Flags::OMITS_ADDITIONS, scope.has_meanings());
    let len = watch(&mut sink, |sink| game.encode(&default, sink)).map_or(0, |_| sink.bits.0.len());
    keyed(key, &(0..len).map(|bit| if sink.bits.0.get(bit, 1) == 1 { '1' } else { '0' }).collect::<String>())
}

/// Spells a default in bits that an addition to its own type does not change.
struct WithoutAdditions(BitBuffer);

impl Put for WithoutAdditions {
    #[inline]
    fn put(&mut self, bits: u64, count: u32) {
        self.0.put(bits, count);
    }

    fn position(&mut self) -> u64 {
        self.0.len()
    }

    fn omits_additions(&self) -> bool {
        true
    }
}
