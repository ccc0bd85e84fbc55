//! Lists of integers in a code with short codewords, several to a store and with no wait for a load.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

#[cfg(feature = "alloc")]
use super::list::{push_toward, room_for};
use crate::bits::codes::Code;
#[cfg(feature = "alloc")]
use crate::bits::empty_vec;
use crate::bits::{Put, STEP, Take, Word};
use crate::error::Result;
use crate::game::integer::{self, Integer};
use crate::game::{Sink, Source};
use crate::place::Place;
use crate::player::domain::Domain;
use crate::player::parts::try_fast;

/// As [`Game::encode_many`](crate::Game::encode_many). `domain` is the whole of the items' type.
#[inline(always)]
pub(super) fn encode<I: Integer, S: Sink, C: Code>(
    sink: &mut S,
    domain: Domain,
    code: C,
    items: &[I],
) -> Option<Result<()>> {
    if const { C::IS_QUICK } {
        try_fast(
            sink,
            #[inline(always)]
            |sink| Some(put_all(sink, domain, code, items)),
        )
    } else {
        None
    }
}

/// The mirror of [`encode`].
#[cfg(feature = "alloc")]
#[inline(always)]
pub(super) fn decode<I: Integer, S: Source, C: Code>(
    source: &mut S,
    domain: Domain,
    code: C,
    count: usize,
    spare: Option<&mut Vec<I>>,
) -> Option<Result<Vec<I>>> {
    if const { C::IS_QUICK } {
        try_fast(
            source,
            #[inline(always)]
            |source| Some(take_all(source, domain, code, count, spare)),
        )
    } else {
        None
    }
}

#[inline(always)]
fn put_all<I: Integer, S: Sink>(sink: &mut S, domain: Domain, code: impl Code, items: &[I]) -> Result<()> {
    let max = I::Word::truncate(domain.last_index());
    let (groups, rest) = items.as_chunks::<4>();
    for group in groups {
        sink.out().fence();
        let quick = |at: usize| code.quick_codeword(domain.index_of_word(group[at].to_word()), max);
        if let Some(a) = quick(0)
            && let Some(b) = quick(1)
            && let Some(c) = quick(2)
            && let Some(d) = quick(3)
        {
            let length = a.1 + b.1 + c.1 + d.1;
            if length <= STEP {
                sink.out().put(((a.0 << b.1 | b.0) << c.1 | c.0) << d.1 | d.0, length);
            } else {
                [a, b, c, d].into_iter().for_each(|(codeword, length)| sink.out().put(codeword, length));
            }
        } else {
            put_each(sink, domain, code, group)?;
        }
    }
    put_each(sink, domain, code, rest)
}

#[inline(always)]
fn put_each<I: Integer>(sink: &mut impl Sink, domain: Domain, code: impl Code, items: &[I]) -> Result<()> {
    for &item in items {
        sink.out().fence();
        integer::encode(sink, domain, code, item)?;
    }
    sink.out().fence();
    Ok(())
}

#[cfg(feature = "alloc")]
#[inline(always)]
fn take_all<I: Integer>(
    source: &mut impl Source,
    domain: Domain,
    code: impl Code,
    count: usize,
    spare: Option<&mut Vec<I>>,
) -> Result<Vec<I>> {
    let max = I::Word::truncate(domain.last_index());
    let mut items = empty_vec(spare, room_for(count, source));
    loop {
        // Whatever stops this is left to the one-by-one path, which has the right error for it.
        source.input().take_while(
            |word| code.quick_parse(word, max),
            |index| match I::from_word(domain.word_at(index.into())) {
                Ok(item) if items.len() < count && items.len() < items.capacity() => {
                    items.push(item);
                    true
                }
                _ => false,
            },
        );
        if items.len() == count {
            return Ok(items);
        }
        let item = source
            .within(Place::Element(items.len()), move |source| integer::decode(source, domain, code))?;
        push_toward(&mut items, count, item);
    }
}
