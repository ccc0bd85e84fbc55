//! The shape of a type with additions.

use alloc::{format, string::String};

use super::Key;
use crate::bits::BitBuffer;
use crate::game::Game;
use crate::game::player::{Hears, Player, Role};
use crate::game::shape::{EXTENSIBLE, Shape};
use crate::limits::{Budget, Limits};

/// `keys` has one for each part of `whole`, from [`keyed`] or empty.
pub fn extensible_shape<const N: usize>(attributes: &str, keys: [String; N], whole: Shape) -> Shape {
    Shape::custom(EXTENSIBLE, [attributes.into()].into_iter().chain(keys), [whole])
}

pub fn unkeyed() -> String {
    String::new()
}

pub fn keyed(key: Key, default: &str) -> String {
    if default.is_empty() { format!("{key}") } else { format!("{key} = {default}") }
}

/// A field that is left out means its default, so the default is part of the format.
pub fn keyed_with_default<T>(key: Key, game: impl Game<T>, default: T) -> String {
    let mut sink = WithoutAdditions { bits: BitBuffer::default(), budget: Budget::new(Limits::new()) };
    let len = game.encode(&default, &mut sink).map_or(0, |()| sink.bits.len());
    keyed(key, &(0..len).map(|bit| if sink.bits.get(bit, 1) == 1 { '1' } else { '0' }).collect::<String>())
}

/// Spells a default in bits that an addition to its own type does not change.
struct WithoutAdditions {
    bits: BitBuffer,
    budget: Budget,
}

impl Player for WithoutAdditions {
    const OMITS_ADDITIONS: bool = true;

    fn role(&self) -> Role {
        Role::Wire
    }

    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }
}

impl Hears for WithoutAdditions {
    type Out = BitBuffer;

    fn out(&mut self) -> &mut BitBuffer {
        &mut self.bits
    }
}
