//! The order that a game gives its values, and the list of them.

use alloc::vec::Vec;
use core::cmp::{Ordering, Reverse};
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::Codec;
use crate::bits::BitBuffer;
use crate::error::Result;
use crate::game::Game;
use crate::game::replay::code_of;
use crate::game::walk::TreeWalk;
use crate::limits::Budget;

/// No code is a prefix of another, so this puts 1 before 0 at the first difference. A short code is
/// all in the number, which spares most comparisons a visit to the heap.
fn sort_key<T>(codec: &Codec<impl Game<T>>, value: &T) -> Result<Reverse<(u64, BitBuffer)>> {
    let code = code_of(&codec.game, value, &mut Budget::new(codec.limits))?;
    Ok(Reverse((code.get(0, 63), if code.len() > 63 { code } else { BitBuffer::default() })))
}

impl<G> Codec<G> {
    /// Compares two values by the first question that tells them apart: the one that answers yes is less.
    ///
    /// It is a total order for any type with a game, and need not agree with the type's own.
    ///
    /// ```
    /// use gamecodec::{Codec, games::Unary};
    ///
    /// assert!(Codec::of(Unary).compare(&2u8, &3)?.is_lt());
    /// assert!(Codec::new().compare(&true, &false)?.is_lt());
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    ///
    /// # Errors
    /// If either value has no code.
    #[doc(alias = "compareByGame")]
    pub fn compare<T>(&self, first: &T, second: &T) -> Result<Ordering>
    where
        G: Game<T>,
    {
        Ok(sort_key(self, first)?.cmp(&sort_key(self, second)?))
    }

    /// Sorts values as [`compare`](Self::compare) orders them, encoding each once. The sort is stable.
    ///
    /// # Errors
    /// If a value has no code. The values are then left as they were.
    #[doc(alias = "sortByGame")]
    pub fn sort<T>(&self, values: &mut [T]) -> Result<()>
    where
        G: Game<T>,
    {
        let keys = values.iter().enumerate().map(|(origin, value)| Ok((sort_key(self, value)?, origin)));
        let mut keys = keys.collect::<Result<Vec<_>>>()?;
        keys.sort_unstable();
        // Each cycle of the permutation is followed once, and marked as done on the way.
        for start in 0..keys.len() {
            let mut hole = start;
            loop {
                let origin = core::mem::replace(&mut keys[hole].1, hole);
                if origin == start {
                    break;
                }
                values.swap(hole, origin);
                hole = origin;
            }
        }
        Ok(())
    }

    /// The game's values, the shortest code first, and then as [`compare`](Self::compare) orders them.
    ///
    /// The search tries every prefix of a code, at one step and one more for each bit. When `steps` run out it
    /// gives a [`Limit`](crate::ErrorKind::Limit) error and ends. It gives one too, and goes on, in place of
    /// values that pass the codec's limits.
    ///
    /// ```
    /// use gamecodec::{Codec, Result};
    ///
    /// let all: Vec<Option<bool>> = Codec::new().enumerate(100).collect::<Result<_>>()?;
    /// assert_eq!(all, [None, Some(true), Some(false)]);
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    pub fn enumerate<T>(&self, steps: u64) -> Enumeration<'_, G, T>
    where
        G: Game<T>,
    {
        Enumeration { game: &self.game, walk: TreeWalk::new(steps, self.limits), of: PhantomData }
    }
}

/// The iterator that [`Codec::enumerate`] makes.
#[derive(Debug)]
#[must_use = "an iterator does nothing until it is used"]
pub struct Enumeration<'a, G, T> {
    game: &'a G,
    walk: TreeWalk,
    of: PhantomData<fn() -> T>,
}

impl<T, G: Game<T>> Iterator for Enumeration<'_, G, T> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        Some(self.walk.next_value(self.game)?.map(|(_, value)| value))
    }
}

impl<T, G: Game<T>> FusedIterator for Enumeration<'_, G, T> {}
