//! Lists, sets and maps.

use alloc::{borrow::Cow, vec::Vec};
use core::ops::Bound;

use super::{Direct, Part, decode, encode, mismatch};
use crate::description::Value;
use crate::description::code::AnyCode;
use crate::description::graph::{Collection, Integer, Layout, Op};
use crate::error::{Error, ErrorKind, Result};
use crate::game::integer::{self, Ordinal, Primitive};
use crate::game::{Game, Sink, Source};
use crate::games::integer::is_uniform;
use crate::games::list::{decode_vec, encode_each, push_toward, with_room};
use crate::games::set::{Entries, Members};
use crate::games::sorted::Next;
use crate::games::{self, Len};
use crate::limits::Budget;
use crate::place::Place;
use crate::player::domain::{Domain, Number};
use crate::player::erased::ErasedSink;
use crate::player::limit::{charge, nested};
use crate::player::traits::Player;

impl Collection {
    /// Whether it is a plain list, which of bytes is [`Value::Bytes`].
    pub(in crate::description) fn may_be_bytes(&self) -> bool {
        self.value.is_none() && matches!(self.layout, Layout::List { is_distinct: false })
    }
}

/// The places of a pair in a map that is played as a list.
const PAIR: [Place; 2] =
    [Place::Field { owner: "", name: "0", index: 0 }, Place::Field { owner: "", name: "1", index: 1 }];

fn are_distinct<'a>(keys: impl Iterator<Item = &'a Value>) -> bool {
    let mut keys: Vec<&Value> = keys.collect();
    keys.sort_unstable();
    keys.is_sorted_by(|a, b| a < b)
}

pub(super) fn check_distinct(value: &Value, kind: ErrorKind) -> Result<()> {
    let is_distinct = match value {
        Value::Map(entries) => are_distinct(entries.iter().map(|(key, _)| key)),
        _ => are_distinct(value.as_slice().unwrap_or_default().iter()),
    };
    if is_distinct {
        Ok(())
    } else {
        Err(Error::fixed(kind, "a member of a set, or a key of a map, is repeated"))
    }
}

/// The members of a set or the entries of a map.
struct Container<'a, E: Clone, const KEEPS_ORDER: bool>(Cow<'a, [E]>);

impl<const KEEPS_ORDER: bool> Members for Container<'_, Value, KEEPS_ORDER> {
    type Item = Value;
    const KEEPS_ORDER: bool = KEEPS_ORDER;

    fn members(&self) -> impl ExactSizeIterator<Item = &Value> + Clone {
        self.0.iter()
    }

    fn is_reordered(&self) -> bool {
        !KEEPS_ORDER && !self.0.is_sorted()
    }

    fn from_members(mut members: Vec<Value>, repeats: bool) -> Option<Self> {
        if !KEEPS_ORDER {
            members.sort_unstable();
        }
        (repeats || are_distinct(members.iter())).then(|| Self(members.into()))
    }
}

impl<const KEEPS_ORDER: bool> Entries for Container<'_, (Value, Value), KEEPS_ORDER> {
    type Key = Value;
    type Value = Value;
    const KEEPS_ORDER: bool = KEEPS_ORDER;

    fn entries(&self) -> impl ExactSizeIterator<Item = (&Value, &Value)> + Clone {
        self.0.iter().map(|(key, value)| (key, value))
    }

    fn are_distinct(keys: Vec<Value>) -> bool {
        are_distinct(keys.iter())
    }

    fn from_entries(mut entries: Vec<(Value, Value)>) -> Option<Self> {
        if !KEEPS_ORDER {
            entries.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        }
        are_distinct(entries.iter().map(|(key, _)| key)).then(|| Self(entries.into()))
    }
}

/// The game of a member or a key.
#[derive(Clone, Copy)]
struct Member<'a> {
    part: Part<'a>,
    size: usize,
    /// If the members are coded together: their domain, whether their code is uniform, and their type's sign.
    numbers: Option<(Domain, bool, bool)>,
    clamps: bool,
}

impl Game<Value> for Member<'_> {
    fn encode<S: Sink>(&self, value: &Value, sink: &mut S) -> Result<()> {
        self.part.encode(value, sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<Value> {
        self.part.decode(source)
    }

    fn ordinal(&self) -> Option<Ordinal<Value>> {
        let (domain, is_uniform, is_signed) = self.numbers?;
        let from_bits: fn(u128) -> _ =
            if is_signed { |bits| Ok(Value::Signed(bits as i128)) } else { |bits| Ok(Value::Unsigned(bits)) };
        Some(Ordinal {
            domain,
            is_uniform,
            clamps: self.clamps,
            to_number: |key| key.as_number().unwrap_or(Number::ZERO),
            from_bits,
        })
    }

    fn entry_size(&self) -> Option<usize> {
        Some(self.size)
    }
}

/// An integer's game on `i128` or `u128`, as a sorted list needs it.
struct Wide<'a>(Part<'a>);

impl<I: integer::Integer> Game<I> for Wide<'_> {
    fn encode<S: Sink>(&self, integer: &I, sink: &mut S) -> Result<()> {
        self.0.encode(&Value::integer(I::DOMAIN.min().is_negative(), integer.to_number().bits()), sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<I> {
        let number = self.0.decode(source)?.as_number().ok_or(ErrorKind::Invalid)?;
        I::from_word(crate::bits::Word::truncate(number.bits()))
    }
}

/// Each element of a sorted list in turn.
struct Ascending<G, I>(G, core::marker::PhantomData<I>);

impl<I: integer::Integer + TryFrom<i128> + TryFrom<u128>, G: Game<I>> Game<Value> for Ascending<G, I> {
    fn encode<S: Sink>(&self, value: &Value, sink: &mut S) -> Result<()> {
        let integer = value.as_integer().or_else(|| I::try_from(value.as_u128()?).ok());
        self.0.encode(&integer.ok_or_else(|| mismatch(value))?, sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<Value> {
        Ok(Value::integer(I::DOMAIN.min().is_negative(), self.0.decode(source)?.to_number().bits()))
    }
}

/// Gives `$then` the game of the elements of a sorted list.
macro_rules! with_sorted {
    ($part:expr, $collection:expr, $gaps:expr, $budget:expr, $kind:expr, |$game:ident| $then:expr) => {{
        let (first, domain) =
            (Wide($part.at($collection.item)), $part.sorted_domain($collection, $budget, $kind)?);
        let clamps = $collection.by_number
            && matches!($part.call.graph.form($collection.item), Op::Integer(Integer { clamps: true, .. }));
        if matches!($part.call.graph.form($collection.item), Op::Integer(Integer { is_signed: true, .. })) {
            let $game = Ascending(
                Next::<i128, _, _>::within(&first, $gaps, domain, clamps),
                core::marker::PhantomData::<i128>,
            );
            $then
        } else {
            let $game = Ascending(
                Next::<u128, _, _>::within(&first, $gaps, domain, clamps),
                core::marker::PhantomData::<u128>,
            );
            $then
        }
    }};
}

impl<'a> Part<'a> {
    /// The lengths of a string or a set, which have one of the two codes of a [`Len`].
    #[inline(never)]
    pub(super) fn len(self, len: &Integer, budget: &Budget, kind: ErrorKind) -> Result<Len> {
        let (domain, code) = self.range(len, budget, kind)?;
        let end = if matches!(code, AnyCode::Uniform(_)) {
            Bound::Included(domain.max())
        } else {
            Bound::Unbounded
        };
        Ok(Len::between(Bound::Included(domain.min()), end))
    }

    /// What the gaps may reach: the range of the first element, or all of its type if the range is hidden.
    fn sorted_domain(self, list: &Collection, budget: &Budget, kind: ErrorKind) -> Result<Domain> {
        let Op::Integer(integer) = self.call.graph.form(list.item) else { return Err(kind.into()) };
        let whole = Domain::of_type(integer.bits, integer.is_signed, integer.is_nonzero);
        let own = if list.by_number { self.narrowed(integer, budget, kind)?.0 } else { None };
        Ok(own.and_then(|own| whole.between(own.min(), own.max())).unwrap_or(whole))
    }

    fn member(self, set: &Collection, budget: &Budget, kind: ErrorKind) -> Result<Member<'a>> {
        let mut member = Member { part: self.at(set.item), size: set.size, numbers: None, clamps: false };
        if let (true, Op::Integer(integer)) = (set.by_number, self.call.graph.form(set.item)) {
            let (domain, code) = self.narrowed(integer, budget, kind)?;
            member.numbers = domain.map(|domain| (domain, is_uniform(code), integer.is_signed));
            member.clamps = integer.clamps;
        }
        Ok(member)
    }

    /// Plays the length of a list, and charges for its elements.
    pub(super) fn write_len(self, all: &Collection, count: usize, sink: &mut ErasedSink<'_>) -> Result<()> {
        sink.within(Place::Length, |sink| {
            encode::number(
                (count as u128).into(),
                self.range(&all.len, sink.budget(), ErrorKind::OutOfDomain)?,
                sink,
            )
        })?;
        sink.budget().spend(count.div_ceil(all.packed), all.size)
    }

    #[inline]
    pub(super) fn read_len(self, all: &Collection, source: &mut impl Source) -> Result<usize> {
        let count = source.within(Place::Length, |source| {
            let range = self.range(&all.len, source.budget(), ErrorKind::Invalid)?;
            usize::from_word(decode::number(source, range)? as u64)
        })?;
        charge(source, count.div_ceil(all.packed), all.size).map(|()| count)
    }

    #[inline(never)]
    pub(super) fn write_collection(
        self,
        all: &Collection,
        value: &Value,
        sink: &mut ErasedSink<'_>,
    ) -> Result<()> {
        let kind = ErrorKind::OutOfDomain;
        let count = match (value, all.value) {
            (Value::Bytes(bytes), _) if all.may_be_bytes() && self.call.graph.is_byte(all.item) => {
                bytes.len()
            }
            (Value::List(items), None) => items.len(),
            (Value::Map(entries), Some(_)) => entries.len(),
            _ => return Err(mismatch(value)),
        };
        match all.layout {
            Layout::Set { repeats, keeps_order: true } => {
                return self.write_set::<true>(all, repeats, value, sink);
            }
            Layout::Set { repeats, .. } => return self.write_set::<false>(all, repeats, value, sink),
            Layout::List { is_distinct: true } => check_distinct(value, kind)?,
            _ => {}
        }
        self.write_len(all, count, sink)?;
        let items = value.as_slice().unwrap_or_default();
        nested(sink, all.size, |sink| match (value, all.layout, all.value) {
            (Value::Bytes(bytes), ..) => encode_each(&games::Plain, bytes, sink),
            (Value::Map(entries), _, Some(values)) => {
                entries.iter().enumerate().try_for_each(|(index, entry)| {
                    sink.within(Place::Element(index), |sink| {
                        sink.within(PAIR[0], |sink| self.at(all.item).write(&entry.0, sink))?;
                        sink.within(PAIR[1], |sink| self.at(values).write(&entry.1, sink))
                    })
                })
            }
            (_, Layout::Sorted { gaps }, _) => {
                with_sorted!(self, all, gaps, sink.budget(), kind, |game| encode_each(&game, items, sink))
            }
            (_, Layout::SortedSteps { gaps }, _) => self.at(all.item).write_sorted_steps(gaps, items, sink),
            _ => encode_each(&self.at(all.item), items, sink),
        })
    }

    #[inline(never)]
    fn write_set<const KEEPS_ORDER: bool>(
        self,
        set: &Collection,
        repeats: bool,
        value: &Value,
        sink: &mut ErasedSink<'_>,
    ) -> Result<()> {
        let kind = ErrorKind::OutOfDomain;
        let (key, len) = (self.member(set, sink.budget(), kind)?, self.len(&set.len, sink.budget(), kind)?);
        let check = |member: &Value| match member.as_number() {
            None if key.numbers.is_some() => Err(mismatch(member)),
            _ => Ok(()),
        };
        if let (Value::Map(entries), Some(values)) = (value, set.value) {
            entries.iter().try_for_each(|(key, _)| check(key))?;
            let entries = Container::<_, KEEPS_ORDER>(entries.into());
            return games::map(key, Direct(self.at(values))).with_len(len).encode(&entries, sink);
        }
        let members = value.as_slice().unwrap_or_default();
        members.iter().try_for_each(check)?;
        let game = if repeats { games::multiset(key) } else { games::set(key) };
        game.with_len(len).encode(&Container::<_, KEEPS_ORDER>(members.into()), sink)
    }

    #[inline(never)]
    pub(super) fn read_collection<S: Source>(self, all: &Collection, source: &mut S) -> Result<Value> {
        match all.layout {
            Layout::Set { repeats, keeps_order: true } => {
                return self.read_set::<true>(all, repeats, &mut source.erased());
            }
            Layout::Set { repeats, .. } => return self.read_set::<false>(all, repeats, source),
            _ => {}
        }
        let count = self.read_len(all, source)?;
        nested(source, all.size, |source| match all.may_be_bytes() {
            true => self.read_items(all.item, count, source),
            false => self.read_other_list(all, count, &mut source.erased()),
        })
    }

    #[inline(never)]
    fn read_other_list(self, all: &Collection, count: usize, source: &mut impl Source) -> Result<Value> {
        let kind = ErrorKind::Invalid;
        if let Layout::Sorted { gaps } = all.layout {
            let items =
                with_sorted!(self, all, gaps, source.budget(), kind, |game| decode_vec(&game, count, source));
            return items.map(Value::List);
        }
        if let Layout::SortedSteps { gaps } = all.layout {
            return self.at(all.item).read_sorted_steps(gaps, count, source).map(Value::List);
        }
        let value = if let Some(values) = all.value {
            let mut entries = with_room(count, source);
            for index in 0..count {
                let entry = source.within(Place::Element(index), |source| {
                    let key = source.within(PAIR[0], |source| self.at(all.item).read_any(source))?;
                    Ok((key, source.within(PAIR[1], |source| self.at(values).read_any(source))?))
                })?;
                push_toward(&mut entries, count, entry);
            }
            Value::Map(entries)
        } else {
            Value::List(decode_vec(&Direct(self.at(all.item)), count, source)?)
        };
        check_distinct(&value, kind).map(|()| value)
    }

    #[inline(never)]
    fn read_set<const KEEPS_ORDER: bool>(
        self,
        set: &Collection,
        repeats: bool,
        source: &mut impl Source,
    ) -> Result<Value> {
        let kind = ErrorKind::Invalid;
        let (key, len) =
            (self.member(set, source.budget(), kind)?, self.len(&set.len, source.budget(), kind)?);
        if let Some(values) = set.value {
            let entries: Container<'_, (Value, Value), KEEPS_ORDER> =
                games::map(key, Direct(self.at(values))).with_len(len).decode(source)?;
            return Ok(Value::Map(entries.0.into_owned()));
        }
        let game = if repeats { games::multiset(key) } else { games::set(key) };
        let members: Container<'_, Value, KEEPS_ORDER> = game.with_len(len).decode(source)?;
        Ok(Value::List(members.0.into_owned()))
    }
}
