//! Sets and maps. All their kinds share one copy of the code, which is large.

use alloc::vec::Vec;

use super::{Direct, Part, mismatch};
use crate::description::Value;
use crate::description::graph::{Collection, Op};
use crate::error::{Error, ErrorKind, Result};
use crate::game::integer::Ordinal;
use crate::game::loss::note_loss;
use crate::game::{Game, Sink, Source};
use crate::games::integer::is_uniform;
use crate::games::set::{Entries, Members, permutation};
use crate::games::{self, Len};
use crate::limits::Budget;
use crate::player::domain::{Domain, Number};
use crate::player::erased::ErasedSink;
use crate::player::traits::Player;

/// The members of a set, or the entries of a map.
#[derive(Clone, Copy)]
enum Contents<'a> {
    Members(&'a [Value]),
    Entries(&'a [(Value, Value)]),
}

impl<'a> Contents<'a> {
    fn entries(self) -> impl ExactSizeIterator<Item = (&'a Value, &'a Value)> + Clone {
        let count = match self {
            Self::Members(members) => members.len(),
            Self::Entries(entries) => entries.len(),
        };
        (0..count).map(move |index| match self {
            Self::Members(members) => (&members[index], &Value::Unit),
            Self::Entries(entries) => (&entries[index].0, &entries[index].1),
        })
    }

    fn keys(self) -> impl ExactSizeIterator<Item = &'a Value> + Clone {
        self.entries().map(|(key, _)| key)
    }

    fn are_distinct(self) -> bool {
        let mut keys: Vec<&Value> = self.keys().collect();
        keys.sort_unstable();
        keys.is_sorted_by(|a, b| a < b)
    }
}

pub(super) fn check_distinct(value: &Value, kind: ErrorKind) -> Result<()> {
    let is_distinct = match value {
        Value::Map(entries) => Contents::Entries(entries).are_distinct(),
        Value::List(items) => Contents::Members(&items.unpacked()).are_distinct(),
        _ => true,
    };
    if is_distinct {
        Ok(())
    } else {
        Err(Error::fixed(kind, "a member of a set, or a key of a map, is repeated"))
    }
}

/// What has been decoded, in the order of its code and unchecked.
struct Decoded<E>(Vec<E>);

impl Members for Decoded<Value> {
    type Item = Value;

    fn members(&self) -> impl ExactSizeIterator<Item = &Value> + Clone {
        self.0.iter()
    }

    fn from_members(members: Vec<Value>, _: bool) -> Option<Self> {
        Some(Self(members))
    }
}

impl Entries for Decoded<(Value, Value)> {
    type Key = Value;
    type Value = Value;

    fn entries(&self) -> impl ExactSizeIterator<Item = (&Value, &Value)> + Clone {
        Contents::Entries(&self.0).entries()
    }

    fn are_distinct(keys: Vec<Value>) -> bool {
        Contents::Members(&keys).are_distinct()
    }

    fn from_entries(entries: Vec<(Value, Value)>) -> Option<Self> {
        Some(Self(entries))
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
            is_primitive: false,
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

impl<'a> Part<'a> {
    /// The games of a set's members and of its length.
    fn members(self, set: &Collection, budget: &Budget, kind: ErrorKind) -> Result<(Member<'a>, Len)> {
        let mut member = Member { part: self.at(set.item), size: set.charge, numbers: None, clamps: false };
        if let (true, Op::Integer(integer)) = (set.by_number, self.call.graph.form(set.item)) {
            let (domain, code) = self.narrowed(integer, budget, kind)?;
            member.numbers = domain.map(|domain| (domain, is_uniform(code), integer.is_signed));
            member.clamps = integer.clamps;
        }
        Ok((member, self.len(&set.len, budget, kind)?))
    }

    #[inline(never)]
    pub(super) fn write_set(
        self,
        set: &Collection,
        (repeats, keeps_order): (bool, bool),
        value: &Value,
        sink: &mut ErasedSink<'_>,
    ) -> Result<()> {
        let (key, len) = self.members(set, sink.budget(), ErrorKind::OutOfDomain)?;
        let members = value.as_list().map(|list| list.unpacked()).unwrap_or_default();
        let contents = if let Value::Map(entries) = value {
            Contents::Entries(entries)
        } else {
            Contents::Members(&members)
        };
        if let Some(other) = contents.keys().find(|own| key.numbers.is_some() && own.as_number().is_none()) {
            return Err(mismatch(other));
        }
        note_loss(sink, || !keeps_order && !members.is_sorted());
        let game = if repeats { games::multiset(key) } else { games::set(key) };
        game.with_len(len).encode_entries(
            set.value.map(|values| self.at(values)).as_ref(),
            contents.entries(),
            contents.keys(),
            || keeps_order,
            |keys| repeats || Contents::Members(&keys).are_distinct(),
            sink,
        )
    }

    #[inline(never)]
    pub(super) fn read_set(
        self,
        set: &Collection,
        (repeats, keeps_order): (bool, bool),
        source: &mut impl Source,
    ) -> Result<Value> {
        fn arranged<E: Ord>(
            Decoded(mut all): Decoded<E>,
            keeps: bool,
            source: &mut impl Source,
        ) -> Result<Vec<E>> {
            match keeps {
                true => permutation::decode(&mut all, source)?,
                false => all.sort_unstable(),
            }
            Ok(all)
        }
        let (key, len) = self.members(set, source.budget(), ErrorKind::Invalid)?;
        let value = if let Some(values) = set.value {
            let entries = games::map(key, Direct(self.at(values))).with_len(len).decode(source)?;
            Value::Map(arranged(entries, keeps_order, source)?)
        } else {
            let game = if repeats { games::multiset(key) } else { games::set(key) };
            Value::List(arranged(game.with_len(len).decode(source)?, keeps_order, source)?.into())
        };
        if repeats { Ok(value) } else { check_distinct(&value, ErrorKind::Invalid).map(|()| value) }
    }
}
