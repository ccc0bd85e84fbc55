//! Sets over any game, as in section 4.2 of Vytiniotis and Kennedy, *Every Bit Counts*.
//!
//! Members come in the order of their codes, with 1 before 0, each after a bit that says that the set goes
//! on. A member is played in the game without what precedes it. In that game the zeros of the previous code
//! are forced, so the member says only how many of its ones it shares, in unary, and then the rest of itself.

use alloc::vec::Vec;

use super::scratch::SMALL;
use super::{Order, Scratch, Set};
use crate::bits::{self, BitBuffer, Put, Reader, STEP, Storage, Take, Word, word_at};
use crate::error::{Error, ErrorKind, Result};
use crate::game::replay::{resume, resume_into};
use crate::game::{Game, Sink, Source};
use crate::limits::Flags;
use crate::place::Place;
use crate::player::erased::ErasedSink;
use crate::player::leaf::{self, Answer, Label};
use crate::player::limit::charge;
use crate::player::parts::{fast_or, within};
use crate::player::wire::Wire;

const MEMBER: Label<'static> = Label::Words(&"which member comes next?");
const END: Label<'static> = Label::Words(&"is that all?");

/// So many bits of unknown additions may a member share with the one before it for nothing.
const FREE_BITS: u64 = 1024;

/// Where a key's code lies in a scratch buffer, from a whole byte and padded with zeros.
#[derive(Clone, Copy, Default)]
struct Coded {
    start: usize,
    bits: u64,
}

impl Coded {
    #[inline]
    fn bytes<'b>(&self, codes: &'b [u8]) -> &'b [u8] {
        &codes[self.start..][..self.bits.div_ceil(8) as usize]
    }

    /// The 64 bits from its byte at `offset`, with zeros past its end.
    #[inline]
    fn word(&self, codes: &[u8], offset: usize) -> u64 {
        let left = self.bits.saturating_sub(8 * offset as u64).min(64) as u32;
        word_at(codes, self.start + offset) & !u64::MAX.unbounded_shr(left)
    }

    /// Its length up to its last one.
    #[inline]
    fn reach(&self, codes: &[u8]) -> u64 {
        let code = self.bytes(codes);
        let last = code.iter().rposition(|&byte| byte != 0);
        last.map_or(0, |last| 8 * last as u64 + 8 - u64::from(code[last].trailing_zeros()))
    }
}

impl<G> Set<G> {
    /// What may follow `count` members: the end, another. `is_final` if the last of them has no ones in its code.
    fn ways_on(&self, count: usize, is_final: bool) -> (bool, bool) {
        let Some((min, max)) = self.len.bounds() else { return (false, false) };
        (count as u64 >= min, (count as u64) < max && (self.repeats || !is_final))
    }
}

/// Puts the keys in `order`, and spells them if `spell`.
#[inline(never)]
pub(super) fn encode<'a, K: 'a, S: Sink>(
    set: &Set<impl Game<K>>,
    keys: impl ExactSizeIterator<Item = &'a K> + Clone,
    order: &mut Order,
    spell: bool,
    sink: &mut S,
) -> Result<()> {
    let (mut coded, mut sorted) = (Scratch::<_, SMALL>::new(), Scratch::<_, SMALL>::new());
    let (coded, sorted) = (coded.blank(keys.len()), sorted.blank(keys.len()));
    let (mut stack, mut heap) = ([0; 1024], Vec::new());
    let mut room = Storage::spilling(&mut stack, &mut heap);
    let mut scratch = Wire { bits: room.writer(0), budget: *sink.budget() };
    for (position, (coded, key)) in coded.iter_mut().zip(keys.clone()).enumerate() {
        let start = scratch.bits.position();
        scratch.within(Place::Element(position), |scratch| set.item.encode(key, scratch))?;
        *coded = Coded { start: (start / 8) as usize, bits: scratch.bits.position() - start };
        scratch.bits.align();
    }
    // A word can then be loaded from the last code as from any other.
    scratch.bits.put_u64(0);
    let codes = scratch.bits.finish()?;
    sort(sorted, coded, codes, set.repeats, scratch.budget.flags.has(Flags::LOSSY))?;
    order.set(sorted.iter().map(|&position| position as usize));
    sink.budget().flags = scratch.budget.flags;
    if spell {
        // Otherwise the caller plays the keys again, and charges for them itself.
        *sink.budget() = scratch.budget;
        let layout = Set { item: (), len: set.len, repeats: set.repeats };
        let with_replay = |sink: &mut S| {
            let keys: Vec<&K> = keys.collect();
            put(&layout, sorted, coded, codes, &|position, sink| set.item.encode(keys[position], sink), sink)
        };
        fast_or(sink, |sink| put(&layout, sorted, coded, codes, &|_, _| Ok(()), sink), with_replay)?;
    }
    Ok(())
}

/// Fills `sorted` with the keys' positions, in the order of their codes. `is_lossy` if a key may decode as another.
#[inline]
fn sort(sorted: &mut [u64], coded: &[Coded], codes: &[u8], repeats: bool, is_lossy: bool) -> Result<()> {
    // Words sort with no branch. Each has the start of a code, which decides most comparisons, above its position.
    let low = u64::ones((coded.len() as u64).width());
    for ((word, coded), position) in sorted.iter_mut().zip(coded).zip(0..) {
        *word = !coded.word(codes, 0) & !low | position;
    }
    sorted.sort_unstable();
    // No code is a prefix of another, so the padding never decides.
    let (code, mut repeat) = (|word: &u64| coded[(word & low) as usize].bytes(codes), None);
    for alike in sorted.chunk_by_mut(|a, b| a ^ b <= low).filter(|alike| alike.len() > 1) {
        alike.sort_unstable_by(|a, b| code(b).cmp(code(a)).then(a.cmp(b)));
        let pair = alike.windows(2).find(|pair| !repeats && code(&pair[0]) == code(&pair[1]));
        repeat = repeat.or(pair.map(|pair| (pair[0] & low, pair[1] & low)));
    }
    sorted.iter_mut().for_each(|word| *word &= low);
    let Some((first, second)) = repeat else { return Ok(()) };
    if is_lossy {
        let message = format_args!(
            "the members or keys at {first} and {second} would decode as one repeated value: they round to the \
             same step, or differ only in what is not encoded"
        );
        return Err(Error::new(ErrorKind::OutOfDomain, message));
    }
    let message = format_args!("element {first} is repeated in a set, at {second}");
    Err(Error::new(ErrorKind::OutOfDomain, message))
}

/// `replay` plays the key at a position of its container, for a tracer.
fn put<S: Sink>(
    set: &Set<()>,
    sorted: &[u64],
    coded: &[Coded],
    codes: &[u8],
    replay: &dyn Fn(usize, &mut ErasedSink<'_>) -> Result<()>,
    sink: &mut S,
) -> Result<()> {
    // With each code goes its length up to its last one.
    let mut previous: Option<(Coded, u64)> = None;
    let mut spare = [0; 8];
    let all = Reader::new(codes, &mut spare);
    for (index, &position) in sorted.iter().enumerate() {
        let coded = coded[position as usize];
        if set.ways_on(index, matches!(previous, Some((_, 0)))).0 {
            put_end(sink, false)?;
        }
        let spell = |sink: &mut S| {
            let out = sink.out();
            let mut known = 0;
            if let Some((previous, reach)) = previous {
                let shared;
                (known, shared) = common_prefix(previous, coded, codes);
                put_unary(out, shared, known + u64::from(!set.repeats) < reach);
                known += 1;
            }
            let start = 8 * coded.start as u64;
            let mut rest = all.clone().over(start + known..start + coded.bits);
            bits::copy(&mut rest, out, coded.bits.saturating_sub(known))
        };
        within(sink, Place::Element(index), |sink| {
            leaf::traced(sink, MEMBER, spell, |(), tell| {
                tell(Answer::Value(&|sink| replay(position as usize, sink)))
            })
        })?;
        previous = Some((coded, coded.reach(codes)));
    }
    if set.ways_on(sorted.len(), matches!(previous, Some((_, 0)))).1 {
        put_end(sink, true)?;
    }
    Ok(())
}

#[inline(always)]
fn put_end<S: Sink>(sink: &mut S, is_end: bool) -> Result<()> {
    let spell = |sink: &mut S| {
        sink.out().put_within(is_end.into(), 1, 1);
        Ok(is_end)
    };
    leaf::traced(sink, END, spell, tell_end).map(drop)
}

fn tell_end(&is_end: &bool, tell: &mut dyn FnMut(Answer<'_>)) {
    tell(Answer::Words(if is_end { &"yes" } else { &"no" }));
}

/// How many bits two codes share, at least their length if they are equal, and how many of those are ones.
#[inline]
fn common_prefix(first: Coded, second: Coded, codes: &[u8]) -> (u64, u64) {
    let (mut length, mut ones) = (0, 0);
    for offset in (0..first.bits.div_ceil(8) as usize).step_by(8) {
        let word = first.word(codes, offset);
        let same = (word ^ second.word(codes, offset)).leading_zeros();
        length += u64::from(same);
        ones += u64::from(word.unbounded_shr(64 - same).count_ones());
        if same < 64 {
            break;
        }
    }
    (length, ones)
}

/// `count` ones, and a zero if more could have followed.
#[inline]
fn put_unary(out: &mut impl Put, count: u64, could_go_on: bool) {
    (0..count / u64::from(STEP)).for_each(|_| out.put(u64::MAX >> (64 - STEP), STEP));
    let (rest, end) = ((count % u64::from(STEP)) as u32, u32::from(could_go_on));
    out.put(((1 << rest) - 1) << end, rest + end);
}

fn take_unary(input: &mut impl Take, most: u64) -> Result<u64> {
    let run = input.peek().map_or(STEP, u64::leading_ones);
    if run < STEP {
        let count = most.min(run.into());
        return input.take(count as u32 + u32::from(count < most)).map(|_| count);
    }
    let mut count = 0;
    while count < most {
        let run = input.peek().map_or(0, |word| u64::from(word.leading_ones().min(STEP)).min(most - count));
        if run > 0 {
            input.take(run as u32)?;
        } else if input.take(1)? == 0 {
            break;
        }
        count += run.max(1);
    }
    Ok(count)
}

/// Decodes the members in the order of their codes, charging `size` bytes for each.
pub(super) fn decode<K, G: Game<K>, S: Source>(set: &Set<G>, size: usize, source: &mut S) -> Result<Vec<K>> {
    let (mut members, mut code, mut ones) = (Vec::new(), BitBuffer::default(), None);
    while !take_end(set, members.len(), ones, source)? {
        charge(source, 1, size)?;
        if const { size_of::<K>() <= 32 } && members.len() == 1 {
            // The count is not known, and growing by doubling would move a few members several times.
            members.reserve(SMALL - 1);
        }
        let spell = |source: &mut S| {
            take_member(set.repeats, &mut code, ones, source, |code, source| resume(&set.item, code, source))
        };
        members.push(within(source, Place::Element(members.len()), |source| {
            leaf::traced(source, MEMBER, spell, |member, tell| {
                tell(Answer::Value(&|sink| set.item.encode(member, sink)));
            })
        })?);
        ones = Some(code.count_ones());
    }
    Ok(members)
}

/// As [`decode`], each over what is in `member`, which `visit` then gets.
pub(super) fn decode_each<K, S: Source>(
    set: &Set<impl Game<K>>,
    size: usize,
    member: &mut Option<K>,
    source: &mut S,
    visit: &mut dyn FnMut(&mut Option<K>) -> Result<()>,
) -> Result<()> {
    BitBuffer::with_spare(|code| {
        let (mut count, mut ones) = (0, None);
        while !take_end(set, count, ones, source)? {
            charge(source, 1, size)?;
            let over_old = |code: &mut _, source: &mut S| resume_into(&set.item, member, code, source);
            within(source, Place::Element(count), |source| {
                take_member(set.repeats, code, ones, source, over_old)
            })?;
            visit(member)?;
            (count, ones) = (count + 1, Some(code.count_ones()));
        }
        Ok(())
    })
}

/// Whether the set ends after `count` members, the last of which has `ones` ones in its code.
#[inline(always)]
fn take_end<G, S: Source>(set: &Set<G>, count: usize, ones: Option<u64>, source: &mut S) -> Result<bool> {
    match set.ways_on(count, ones == Some(0)) {
        (true, true) => leaf::traced(source, END, |source| Ok(source.input().take(1)? == 1), tell_end),
        (false, false) => Err(Error::fixed(ErrorKind::Invalid, "the set cannot have enough members")),
        (may_end, _) => Ok(may_end),
    }
}

/// Turns `code` from the previous member's, which has `ones` ones, into the next one's. `resume` decodes the rest of it.
fn take_member<R, S: Source>(
    repeats: bool,
    code: &mut BitBuffer,
    ones: Option<u64>,
    source: &mut S,
    resume: impl FnOnce(&mut BitBuffer, &mut S) -> Result<R>,
) -> Result<R> {
    // In a set, the next code must turn a one to zero.
    if let Some(ones) = ones
        && let Some(turn) = code.find_one(take_unary(source.input(), ones - u64::from(!repeats))?)
    {
        code.truncate(turn);
        code.put(0, 1);
    }
    let (shared, skipped) = (code.len(), source.budget().skipped);
    let member = resume(code, source)?;
    if shared > FREE_BITS {
        // Shared bits are read again at no cost in input, and those of an unknown addition at none in memory. At
        // a byte for 16 bits, they cost less than they do a version that knows the addition.
        let again = shared.min(source.budget().skipped - skipped).saturating_sub(FREE_BITS);
        charge(source, usize::try_from(again / 16).unwrap_or(usize::MAX), 1)?;
    }
    Ok(member)
}
