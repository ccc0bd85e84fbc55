//! A game with one value that is far more likely than the rest.

mod short;

use core::mem::needs_drop;

use super::string::{Str, assign_word};
use crate::bits::codes::Uniform;
use crate::bits::{Counter, Head, Put, Reader, Take, top};
use crate::error::{ErrorKind, Result};
use crate::game::loss::{as_decoded, watch};
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source, bound};
use crate::limits::Budget;
use crate::player::leaf::{self, Answer, Checked, EndCheck, Label, Question, Unchecked};
use crate::player::parts::{copy_or_replay, fast_or, packed, try_fast};
use crate::player::pruned::Pruned;
use crate::player::span::encode_packed;
use crate::player::traits::{Player, SinkImpl};
use crate::player::wire::{Wire, with_scratch_writer};

/// The bit 0 for the usual value; the bit 1 and then `game` without that value for any other.
///
/// `usual` is a closure that makes the value, or for a string a `&'static str`. A value is the usual one if it
/// has the same code, so it needs no `PartialEq`. No code is wasted: the question that would tell the usual
/// value from its nearest neighbours is left out. If `game` has no code for the usual value, or no other
/// value, it is played as it is. The bit 0 decodes to what the usual value's own code would.
///
/// ```
/// use gamecodec::{Codec, games::{Plain, usually}};
///
/// let status = Codec::of(usually(|| 200u16, Plain));
/// assert_eq!((status.bit_len(&200)?, status.bit_len(&404)?), (1, 1 + 12));
/// assert_eq!(Codec::of(usually("GET", Plain)).bit_len(&String::from("GET"))?, 1);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[inline(always)]
pub const fn usually<U, G>(usual: U, game: G) -> Usually<U, G> {
    Usually { usual, game }
}

/// The game that [`usually`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Usually<U, G> {
    usual: U,
    game: G,
}

/// What stands for the usual `T` of the game `G`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not give a usual `{T}`",
    note = "a string literal is for a field that is a string: write a value of the field's type, as in `Some(\"text\".into())`",
    note = "by hand, pass a closure that makes the value"
)]
pub trait Usual<T, G> {
    fn spell(&self, game: &G, sink: &mut impl Sink) -> Result<()>;

    fn make(&self) -> Result<T>;

    #[doc(hidden)]
    fn assign(&self, value: &mut T) -> Result<()> {
        self.make().map(|usual| *value = usual)
    }

    /// A quick test. `false` leaves it to the codes.
    fn is_surely(&self, _value: &T) -> bool {
        false
    }
}

#[diagnostic::do_not_recommend]
impl<T, G: Game<T>, F: Fn() -> T> Usual<T, G> for F {
    #[inline(always)]
    fn spell(&self, game: &G, sink: &mut impl Sink) -> Result<()> {
        game.encode(&self(), sink)
    }

    #[inline(always)]
    fn make(&self) -> Result<T> {
        Ok(self())
    }
}

#[diagnostic::do_not_recommend]
impl<T: Str, G: Game<&'static str> + Game<T>> Usual<T, G> for &'static str {
    #[inline(always)]
    fn spell(&self, game: &G, sink: &mut impl Sink) -> Result<()> {
        match T::CAPACITY {
            Some(_) => Game::<T>::encode(game, &T::from_word(self)?, sink),
            None => Game::<&str>::encode(game, self, sink),
        }
    }

    #[inline(always)]
    fn make(&self) -> Result<T> {
        T::from_word(self)
    }

    fn assign(&self, value: &mut T) -> Result<()> {
        assign_word(value, self)
    }

    #[inline(always)]
    fn is_surely(&self, value: &T) -> bool {
        value.as_str() == *self
    }
}

/// What follows the first bit.
enum Choice {
    Usual,
    /// Another value, as its own game plays it.
    Other,
    /// One whose code may start as the usual one does, and so lack a bit.
    Pruned,
}

impl<U, G> Usually<U, G> {
    /// The head of the usual value's code, `budget` after it, and whether that code may decode as another value.
    /// `None` if there is nothing to ask.
    #[inline(always)]
    fn usual_head<T>(&self, budget: Budget) -> Result<Option<(Wire<Head>, bool)>>
    where
        U: Usual<T, G>,
    {
        let mut usual = Wire { bits: Head::default(), budget };
        match watch(
            &mut usual,
            #[inline(always)]
            |usual| self.usual.spell(&self.game, usual),
        ) {
            Ok(is_lossy) => Ok((usual.bits.len > 0).then_some((usual, is_lossy))),
            Err(error) if error.kind() == ErrorKind::OutOfDomain => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// Shows a tracer what the first bit means. `spell` plays it, and returns whether the value is another.
    fn in_words<T, P: Player>(
        &self,
        player: &mut P,
        spell: impl FnOnce(&mut P) -> Result<bool>,
    ) -> Result<bool>
    where
        U: Usual<T, G>,
    {
        leaf::traced(player, Label::Words(&"usual or unusual?"), spell, |&is_other, tell| match is_other {
            true => tell(Answer::Words(&"unusual")),
            false => {
                tell(Answer::Value(&|sink| watch(sink, |sink| self.usual.spell(&self.game, sink)).map(drop)))
            }
        })
    }

    #[inline(always)]
    fn tell<T, S: Sink>(&self, sink: &mut S, is_other: bool) -> Result<()>
    where
        U: Usual<T, G>,
    {
        let in_words =
            |sink: &mut S| self.in_words(sink, |sink| sink.answer(is_other).map(|()| is_other)).map(drop);
        fast_or(
            sink,
            #[inline(always)]
            |sink| sink.answer(is_other),
            in_words,
        )
    }

    /// Gives `then` a reader of the usual value's whole code.
    fn with_usual_code<T, R>(&self, budget: Budget, then: impl FnOnce(Reader<'_>) -> Result<R>) -> Result<R>
    where
        U: Usual<T, G>,
    {
        with_scratch_writer(budget, None, |mut scratch| {
            watch(&mut scratch, |scratch| self.usual.spell(&self.game, scratch))?;
            let len = scratch.bits.position();
            then(Reader::new(scratch.bits.finish()?, &mut [0; 8]).over(0..len))
        })
    }

    /// The usual value's code in `0`s and `1`s, if it has one.
    #[cfg(feature = "alloc")]
    fn usual_bits<T>(&self) -> Option<alloc::string::String>
    where
        U: Usual<T, G>,
    {
        let spell = |mut code: Reader<'_>| {
            (0..code.available()).map(|_| Ok(if code.take(1)? == 1 { '1' } else { '0' })).collect()
        };
        self.with_usual_code::<T, _>(Budget::new(crate::limits::Limits::new()), spell).ok()
    }

    #[inline(never)]
    fn encode_any<T, S: Sink>(&self, value: &T, sink: &mut S) -> Result<()>
    where
        U: Usual<T, G>,
        G: Game<T>,
    {
        self.with_usual_code(*sink.budget(), |usual| {
            // One pass, or a recursive type would take time exponential in its depth.
            let in_one_pass = |sink: &mut S| {
                let is_usual = Pruned::ask_and_encode(usual.clone(), sink.erased(), |sink| {
                    self.game.encode(value, sink)
                })?;
                if is_usual { sink.answer(false) } else { Ok(()) }
            };
            copy_or_replay(sink, in_one_pass, |sink| {
                if self.is_usual(value, &usual, sink.budget())? {
                    return self.tell(sink, false);
                }
                self.tell(sink, true)?;
                let pruned =
                    |sink: &mut S| self.game.encode(value, &mut Pruned::new(usual.clone(), sink.erased()));
                encode_packed(sink, |sink| self.game.encode(value, sink), pruned)
            })
        })
    }

    /// Whether `value` has the code `usual`. If it has, it is charged to `budget`.
    ///
    /// Equal codes nest equally deep. So the value is followed only a little deeper than the usual one goes, and not
    /// to its end from every level of a recursive type.
    #[inline(never)]
    fn is_usual<T>(&self, value: &T, usual: &Reader<'_>, budget: &mut Budget) -> Result<bool>
    where
        U: Usual<T, G>,
        G: Game<T>,
    {
        let (all, mut levels) = (budget.depth(), 4_u32);
        loop {
            let mut trial = Wire { bits: Counter::default(), budget: budget.with_depth(levels.min(all)) };
            match Pruned::ask_and_encode(usual.clone(), trial.erased(), |sink| self.game.encode(value, sink))
            {
                Ok(true) => {
                    *budget = trial.budget.with_depth(all);
                    return Ok(true);
                }
                Err(error) if error.kind() == ErrorKind::Limit && levels < all => {}
                outcome => return outcome,
            }
            if self.usual_head(budget.with_depth(levels / 2)).is_ok() {
                return Ok(false);
            }
            levels = levels.saturating_mul(2);
        }
    }

    /// `plain` plays the inner game as it is.
    #[inline(always)]
    fn decode_in<T, S: Source>(
        &self,
        mode: impl EndCheck,
        source: &mut S,
        plain: impl FnOnce(&mut S) -> Result<T>,
    ) -> Result<T>
    where
        U: Usual<T, G>,
        G: Game<T>,
    {
        let Some((usual, is_lossy)) = self.usual_head(*source.budget())? else { return plain(source) };
        if const { short::may_be::<T, G>() && !needs_drop::<T>() }
            && !is_lossy
            && let Some(ahead) = try_fast(
                source,
                #[inline(always)]
                |source| short::look_ahead(&self.game, usual.bits, source),
            )
        {
            return ahead.choose(mode, self.usual.make()?, source);
        }
        let value = match self.decode_choice(mode, usual, source)? {
            Choice::Usual if is_lossy => self.decode_usual(*source.budget()),
            Choice::Usual => self.usual.make(),
            Choice::Other => plain(source),
            Choice::Pruned => source.lend(|source| self.decode_pruned(source)),
        };
        source.input().fence();
        value
    }

    /// Takes the first bit, and charges for the usual value if it is that.
    #[inline(always)]
    fn decode_choice<T, S: Source>(
        &self,
        mode: impl EndCheck,
        usual: Wire<Head>,
        source: &mut S,
    ) -> Result<Choice>
    where
        U: Usual<T, G>,
    {
        let is_other = fast_or(
            source,
            #[inline(always)]
            |source| Ok(mode.decode(source, Question::Bit, Uniform, 1_u64)? == 1),
            |source| self.in_words(source, S::answer),
        )?;
        if !is_other {
            if needs_drop::<T>() {
                *source.budget() = usual.budget;
                source.charge::<u8>(0)?;
            }
            return Ok(Choice::Usual);
        }
        let (stem, stem_len) = short::stem(usual.bits);
        Ok(packed(
            source,
            |_| Choice::Other,
            #[inline(always)]
            |source| match source.input().peek_within(stem_len) {
                Some(word) if top(word, stem_len) != stem => Choice::Other,
                _ => Choice::Pruned,
            },
        ))
    }

    /// Apart, so that the value takes no more room in the frame of a recursive decoder.
    #[inline]
    fn decode_usual<T>(&self, budget: Budget) -> Result<T>
    where
        U: Usual<T, G>,
        G: Game<T>,
    {
        as_decoded(&self.game, self.usual.make()?, budget)
    }

    #[inline(never)]
    fn decode_pruned<T, S: Source>(&self, source: &mut S) -> Result<T>
    where
        U: Usual<T, G>,
        G: Game<T>,
    {
        self.with_usual_code(*source.budget(), |usual| {
            self.game.decode(&mut Pruned::new(usual, source.erased()))
        })
    }
}

impl<T, U: Usual<T, G>, G: Game<T>> Game<T> for Usually<U, G> {
    const MAX_BITS: Option<usize> = bound::sum(&[Some(1), G::MAX_BITS]);

    #[inline(always)]
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        let Some((usual, is_lossy)) = self.usual_head(*sink.budget())? else {
            return self.game.encode(value, sink);
        };
        if !is_lossy && self.usual.is_surely(value) {
            *sink.budget() = usual.budget;
            return self.tell(sink, false);
        }
        if const { short::may_be::<T, G>() }
            && fast_or(
                sink,
                #[inline(always)]
                |sink| short::encode(&self.game, value, usual.bits, sink),
                |_| Ok(false),
            )?
        {
            return Ok(());
        }
        let outcome = self.encode_any(value, sink);
        sink.out().fence();
        outcome
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        self.decode_in(
            Checked,
            source,
            #[inline(always)]
            |source| self.game.decode(source),
        )
    }

    #[inline]
    fn decode_into<S: Source>(&self, value: &mut T, source: &mut S) -> Result<()> {
        let Some((usual, is_lossy)) = self.usual_head(*source.budget())? else {
            return self.game.decode_into(value, source);
        };
        match self.decode_choice(Checked, usual, source)? {
            Choice::Usual if is_lossy => self.decode_usual(*source.budget()).map(|usual| *value = usual),
            Choice::Usual => self.usual.assign(value),
            Choice::Other => self.game.decode_into(value, source),
            Choice::Pruned => self.decode_pruned(source).map(|new| *value = new),
        }
    }

    #[inline(always)]
    fn decode_deferred<S: Source>(&self, source: &mut S) -> Result<T> {
        self.decode_in(
            Unchecked,
            source,
            #[inline(always)]
            |source| self.game.decode_deferred(source),
        )
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        match self.usual_bits::<T>() {
            Some(code) if !code.is_empty() => Shape::custom("usually", [code], [self.game.shape(scope)]),
            _ => self.game.shape(scope),
        }
    }

    crate::game::described!(|self, describer| {
        let json = self.game.describe_type(describer)?;
        Ok(self.usual_bits::<T>().into_iter().fold(json, |json, bits| json.with_code_of("usually", &bits)))
    });
}
