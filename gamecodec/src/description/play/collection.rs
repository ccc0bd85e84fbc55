//! Lists, and what all collections share.

use core::marker::PhantomData;
use core::ops::Bound;

use super::set::check_distinct;
use super::{Direct, Part, decode, encode, flat, mismatch};
use crate::bits::{Put, Take};
use crate::description::Value;
use crate::description::code::AnyCode;
use crate::description::graph::{Collection, Integer, Layout, Op, TypeId};
use crate::description::list::{List, Packed};
use crate::error::{ErrorKind, Result};
use crate::game::integer::{self, Primitive};
use crate::game::{Game, Sink, Source};
use crate::games::list::{Sequence, decode_vec, encode_each, push_toward, with_room};
use crate::games::sorted::Next;
use crate::games::{self, Len};
use crate::limits::Budget;
use crate::place::Place;
use crate::player::domain::Domain;
use crate::player::erased::{ErasedSink, ErasedSource};
use crate::player::limit::{charge, nested};
use crate::player::parts::try_fast;
use crate::player::span;
use crate::player::traits::Player;

impl Collection {
    /// Whether it is a plain list, which of bytes is [`Value::Bytes`].
    pub(in crate::description) fn may_be_bytes(&self) -> bool {
        self.value.is_none() && matches!(self.layout, Layout::List { is_distinct: false })
    }

    /// The places of a key and its value, in a map that is played as a list.
    fn pair(&self) -> [Place; 2] {
        let field = |name, index| Place::Field { owner: "", name, index };
        if self.is_serde { [Place::Key, Place::Value] } else { [field("0", 0), field("1", 1)] }
    }
}

/// What it decodes is packed.
impl Sequence for List {
    type Item = Value;

    fn count(&self) -> usize {
        self.len()
    }

    fn encode_items(&self, game: &impl Game<Value>, sink: &mut impl Sink) -> Result<()> {
        self.iter().enumerate().try_for_each(|(index, item)| {
            sink.out().fence();
            span::element::<Value, _>(sink, |sink| {
                sink.within(Place::Element(index), |sink| game.encode(&item, sink))
            })
        })
    }

    fn decode_items(game: &impl Game<Value>, count: usize, source: &mut impl Source) -> Result<Self> {
        let mut packed = Packed::default();
        for index in 0..count {
            source.input().fence();
            packed.push(&source.within(Place::Element(index), |source| game.decode(source))?, count);
        }
        Ok(packed.into_list())
    }
}

/// The game of a list's elements as a trait object, so that each layout does not get its own loops.
pub(super) trait Elements {
    fn write(&self, value: &Value, sink: &mut ErasedSink<'_>) -> Result<()>;

    fn read(&self, source: &mut ErasedSource<'_>) -> Result<Value>;
}

impl<G: Game<Value>> Elements for G {
    fn write(&self, value: &Value, sink: &mut ErasedSink<'_>) -> Result<()> {
        self.encode(value, sink)
    }

    fn read(&self, source: &mut ErasedSource<'_>) -> Result<Value> {
        self.decode(source)
    }
}

struct Each<'a>(&'a dyn Elements);

impl Game<Value> for Each<'_> {
    fn encode<S: Sink>(&self, value: &Value, sink: &mut S) -> Result<()> {
        self.0.write(value, &mut sink.erased())
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<Value> {
        self.0.read(&mut source.erased())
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
struct Ascending<G, I>(G, PhantomData<I>);

impl<I: integer::Integer + TryFrom<i128> + TryFrom<u128>, G: Game<I>> Game<Value> for Ascending<G, I> {
    fn encode<S: Sink>(&self, value: &Value, sink: &mut S) -> Result<()> {
        let integer = value.as_integer().or_else(|| I::try_from(value.as_u128()?).ok());
        self.0.encode(&integer.ok_or_else(|| mismatch(value))?, sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<Value> {
        Ok(Value::integer(I::DOMAIN.min().is_negative(), self.0.decode(source)?.to_number().bits()))
    }
}

fn read_list(game: &impl Game<Value>, count: usize, packs: bool, source: &mut impl Source) -> Result<Value> {
    let list = if packs {
        List::decode_items(game, count, source)?
    } else {
        decode_vec(game, count, source)?.into()
    };
    Ok(Value::List(list))
}

impl Part<'_> {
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

    /// Gives `then` the game of the elements of a list.
    fn with_elements(
        self,
        list: &Collection,
        (budget, kind): (Budget, ErrorKind),
        then: &mut dyn FnMut(&dyn Elements) -> Result<Value>,
    ) -> Result<Value> {
        let (gaps, integer) = match (list.layout, self.call.graph.form(list.item)) {
            (Layout::Sorted { gaps }, Op::Integer(integer)) => (gaps, integer),
            (Layout::SortedSteps { gaps }, _) => {
                return self.at(list.item).with_sorted_steps(gaps, &budget, kind, then);
            }
            _ => return then(&self.at(list.item)),
        };
        // The gaps may reach through the range of the first element, or all of its type if the range is hidden.
        let whole = Domain::of_type(integer.bits, integer.is_signed, integer.is_nonzero);
        let own = if list.by_number { self.narrowed(integer, &budget, kind)?.0 } else { None };
        let domain = own.and_then(|own| whole.between(own.min(), own.max())).unwrap_or(whole);
        let (first, clamps) = (Wide(self.at(list.item)), list.by_number && integer.clamps);
        if integer.is_signed {
            then(&Ascending(Next::<i128, _, _>::within(&first, gaps, domain, clamps), PhantomData::<i128>))
        } else {
            then(&Ascending(Next::<u128, _, _>::within(&first, gaps, domain, clamps), PhantomData::<u128>))
        }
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
        sink.budget().spend(count.div_ceil(all.packed), all.charge)
    }

    #[inline]
    pub(super) fn read_len(self, all: &Collection, source: &mut impl Source) -> Result<usize> {
        let count = source.within(Place::Length, |source| {
            let range = self.range(&all.len, source.budget(), ErrorKind::Invalid)?;
            usize::from_word(decode::number(source, range)? as u64)
        })?;
        charge(source, count.div_ceil(all.packed), all.charge).map(|()| count)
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
            Layout::Set { repeats, keeps_order } => {
                return self.write_set(all, (repeats, keeps_order), value, sink);
            }
            Layout::List { is_distinct: true } => check_distinct(value, kind)?,
            _ => {}
        }
        self.write_len(all, count, sink)?;
        nested(sink, all.size, |sink| match (value, all.value) {
            (Value::Map(entries), Some(values)) => {
                entries.iter().enumerate().try_for_each(|(index, entry)| {
                    sink.within(Place::Element(index), |sink| {
                        sink.within(all.pair()[0], |sink| self.at(all.item).write(&entry.0, sink))?;
                        sink.within(all.pair()[1], |sink| self.at(values).write(&entry.1, sink))
                    })
                })
            }
            _ => {
                let budget = *sink.budget();
                let write = &mut |game: &dyn Elements| write_items(game, value, sink).map(|()| Value::Unit);
                self.with_elements(all, (budget, kind), write).map(drop)
            }
        })
    }

    #[inline(never)]
    pub(super) fn read_collection<S: Source>(self, all: &Collection, source: &mut S) -> Result<Value> {
        if let Layout::Set { repeats, keeps_order } = all.layout {
            return self.read_set(all, (repeats, keeps_order), source);
        }
        let count = self.read_len(all, source)?;
        nested(source, all.size, |source| match all.may_be_bytes() {
            true => self.read_items(all.item, count, Some(all), source),
            false => self.read_other_list(all, count, &mut source.erased()),
        })
    }

    /// The elements of a plain `list`, or else of an array.
    #[inline(never)]
    pub(super) fn read_items(
        self,
        item: TypeId,
        count: usize,
        list: Option<&Collection>,
        source: &mut impl Source,
    ) -> Result<Value> {
        let graph = self.call.graph;
        if graph.is_byte(item) {
            return decode_vec(&games::Plain, count, source).map(Value::Bytes);
        }
        if count >= flat::SHORTEST
            && let Some(list) = try_fast(source, |source| flat::read(graph, item, count, source))
        {
            return list.map(Value::List);
        }
        read_list(&Direct(self.at(item)), count, graph.packs(item, count, list), source)
    }

    #[inline(never)]
    fn read_other_list(self, all: &Collection, count: usize, source: &mut ErasedSource<'_>) -> Result<Value> {
        let kind = ErrorKind::Invalid;
        let value = if let Some(values) = all.value {
            let mut entries = with_room(count, source);
            for index in 0..count {
                let entry = source.within(Place::Element(index), |source| {
                    let key = source.within(all.pair()[0], |source| self.at(all.item).read_any(source))?;
                    Ok((key, source.within(all.pair()[1], |source| self.at(values).read_any(source))?))
                })?;
                push_toward(&mut entries, count, entry);
            }
            Value::Map(entries)
        } else {
            let (budget, packs) = (*source.budget(), self.call.graph.packs(all.item, count, Some(all)));
            self.with_elements(all, (budget, kind), &mut |game| read_list(&Each(game), count, packs, source))?
        };
        if let Layout::List { .. } = all.layout {
            check_distinct(&value, kind)?;
        }
        Ok(value)
    }
}

/// The elements of a list or an array, or its bytes.
pub(super) fn write_items(game: &dyn Elements, value: &Value, sink: &mut ErasedSink<'_>) -> Result<()> {
    match value {
        Value::Bytes(bytes) => encode_each(&games::Plain, bytes, sink),
        Value::List(items) => items.encode_items(&Each(game), sink),
        _ => Err(mismatch(value)),
    }
}
