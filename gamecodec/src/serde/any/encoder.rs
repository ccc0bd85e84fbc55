//! Writes values, and a correction wherever a context did not predict one.

use alloc::{collections::BTreeMap, vec::Vec};

use super::contexts::{CONTEXT_BYTES, Contexts, Id, Kind, ROOT, TUPLE_CONTEXTS};
use super::message::{GAMMA, Message};
use super::numbers::{Int, Sample, index_width};
use super::strings::{Novelty, Probe, STRING_BYTES, Span, Tail, Written};
use crate::bits::codes::{Code, ExpGolomb, Uniform};
use crate::bits::{Put, Storage, Writer};
use crate::error::Result;
use crate::limits::{Budget, Limits};

/// What the encoder remembers of a context in order to choose well. None of it is part of the format.
#[derive(Default)]
pub(super) struct Notes {
    /// The struct or enum that was last written here.
    owner: &'static str,
    /// Of a field's name.
    tail: Tail,
    novelty: Novelty,
    sample: Sample,
    variants: u32,
    /// The length of the latest lists, and how many in a row have had it.
    len: u8,
    streak: u8,
}

/// The names of an enum and of its variant.
pub(super) type Variant = (&'static str, &'static str);

/// What a name in a type stands for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Member {
    Field,
    UnitVariant,
    Variant,
}

pub(super) struct Encoder<'a> {
    pub(super) data: Writer<'a>,
    corrections: Writer<'a>,
    /// How many predictions have been right since the last correction.
    hits: u64,
    pub(super) contexts: Contexts<Notes>,
    strings: Written,
    /// The context of each member of each struct and enum, and a variant's position.
    members: BTreeMap<(Id, Member, &'static str), (Id, u32)>,
    pub(super) budget: Budget,
    /// The memory that a decoder is expected to charge for, and the count of values that it is for.
    pub(super) memory: u64,
    pub(super) values: u64,
}

/// Has `write` encode one value, and charges `budget` for it.
pub(super) fn encode(
    budget: &mut Budget,
    write: &mut dyn FnMut(&mut Encoder<'_>) -> Result<()>,
) -> Result<Message> {
    let (mut data, mut corrections) = (Vec::with_capacity(512), Vec::with_capacity(256));
    let (mut data_out, mut corrections_out) =
        (Storage::growing(&mut data), Storage::growing(&mut corrections));
    let mut encoder = Encoder {
        data: data_out.writer(0),
        corrections: corrections_out.writer(0),
        hits: 0,
        contexts: Contexts::new(),
        strings: Written::new(),
        members: BTreeMap::new(),
        budget: *budget,
        memory: 0,
        values: 0,
    };
    write(&mut encoder)?;
    encoder.end_run();
    encoder.data.finish()?;
    encoder.corrections.finish()?;
    let tables = CONTEXT_BYTES * encoder.contexts.len() + STRING_BYTES * encoder.strings.known.len();
    let (memory, values) = (encoder.memory + tables as u64, encoder.values);
    let (ascii, other) = encoder.strings.into_texts();
    budget.spend_bytes(memory);
    let len = data.len() + corrections.len() + (ascii.len() + other.len()) / 2;
    corrections.resize(corrections.len() + padding(memory, len as u64, values), 0);
    Ok(Message { ascii, other, corrections, data })
}

/// How many bytes to add to a code of `len` or more, so that the default limits allow its `memory`.
///
/// Predicted values take no bits, so a large, regular document could otherwise be too short for its own limit.
/// One that needs over a byte for each value repeats long strings, and is left to be refused.
fn padding(memory: u64, len: u64, values: u64) -> usize {
    // The margins are for the message itself, and for what lies around it.
    let (free, per_byte) = (Limits::new().memory() / 16 * 15, u64::from(Limits::new().memory_per_byte()) - 4);
    let missing = memory.saturating_sub(free).div_ceil(per_byte).saturating_sub(len);
    if missing <= values { usize::try_from(missing).unwrap_or(0) } else { 0 }
}

player!(Encoder<'_>);

impl Encoder<'_> {
    #[inline(always)]
    fn end_run(&mut self) {
        GAMMA.put(&mut self.corrections, core::mem::take(&mut self.hits), u64::MAX);
    }

    /// Starts a value in the context `at`.
    #[inline(always)]
    pub(super) fn kind(&mut self, at: Id, kind: Kind) {
        if self.contexts[at].kind == kind { self.hits += 1 } else { self.correct(at, kind) }
    }

    #[inline(never)]
    fn correct(&mut self, at: Id, kind: Kind) {
        self.end_run();
        Uniform.put(&mut self.corrections, kind as u64, Kind::LAST);
        self.contexts[at].kind = kind;
    }

    #[inline(always)]
    fn kind_with(&mut self, at: Id, kind: Kind, argument: u32) {
        let context = &self.contexts[at];
        if context.kind == kind && context.argument == argument {
            self.hits += 1;
        } else {
            self.correct_with(at, kind, argument);
        }
    }

    #[inline(never)]
    fn correct_with(&mut self, at: Id, kind: Kind, argument: u32) {
        self.correct(at, kind);
        self.contexts[at].argument = argument;
        ExpGolomb::LIST.put(&mut self.corrections, u64::from(argument), u32::MAX.into());
    }

    #[inline(always)]
    pub(super) fn int(&mut self, at: Id, int: Int) {
        match int.is_negative {
            false => self.int_of::<false>(at, int.size),
            true => self.int_of::<true>(at, int.size),
        }
    }

    #[inline(never)]
    fn int_of<const IS_NEGATIVE: bool>(&mut self, at: Id, size: u64) {
        let (context, int) = (&mut self.contexts[at], Int { is_negative: IS_NEGATIVE, size });
        if context.kind != Kind::Int || !context.code.is_short_for(int) || !context.extra.sample.skips() {
            return self.unusual_int(at, int);
        }
        self.hits += 1;
        self.data.fence();
        context.code.put_short(&mut self.data, int);
    }

    #[inline(never)]
    fn unusual_int(&mut self, at: Id, int: Int) {
        let context = &mut self.contexts[at];
        let mut code = context.extra.sample.add(int, context.code);
        if !code.holds(int) {
            code = code.widened(int);
        }
        if core::mem::replace(&mut context.code, code) == code {
            self.kind(at, Kind::Int);
        } else {
            self.correct(at, Kind::Recoded);
            self.corrections.put(code.to_byte().into(), 8);
            self.contexts[at].kind = Kind::Int;
        }
        code.put(&mut self.data, int);
    }

    /// Each class of lengths has its own copy of the code, from which the compiler drops what only the others need.
    #[inline(always)]
    pub(super) fn text(&mut self, at: Id, text: &str) {
        match text.len() {
            ..=1 => self.text_of::<0, 1>(at, text),
            2..=16 => self.text_of::<2, 16>(at, text),
            _ => self.text_of::<17, { usize::MAX }>(at, text),
        }
    }

    #[inline(never)]
    fn text_of<const LEAST: usize, const MOST: usize>(&mut self, at: Id, text: &str) {
        assert!((LEAST..=MOST).contains(&text.len()));
        let probe = Probe::new(text);
        self.memory += text.len() as u64;
        let context = &mut self.contexts[at];
        let found = self.strings.find(probe, &mut context.extra.novelty);
        self.strings.put(&mut self.data, probe, found, false);
        // Corrections are written apart, so this can come last, where nothing need be kept across its call.
        if context.kind == Kind::Text { self.hits += 1 } else { self.correct(at, Kind::Text) }
    }

    /// The field that is predicted to follow `previous`, if it is called `name`.
    #[inline(always)]
    fn predicted(&self, previous: Id, name: Probe<'_>) -> Option<Id> {
        let next = self.contexts[previous].next;
        let field = &self.contexts[next];
        (next != ROOT && self.strings.is(field.name, field.extra.tail, name)).then_some(next)
    }

    /// Writes a map's key, and returns the field that it is, or [`ROOT`].
    #[inline(always)]
    pub(super) fn text_key(&mut self, at: Id, previous: Id, key: &str) -> Id {
        let key = Probe::new(key);
        self.memory += key.string.len() as u64;
        match self.predicted(previous, key) {
            Some(field) if self.contexts[at].kind == Kind::Field => {
                self.hits += 2;
                field
            }
            _ => self.unusual_key(at, previous, key.string, key.tail),
        }
    }

    /// A key becomes a field when it repeats, so the values of a map of distinct keys share one context.
    #[inline(never)]
    fn unusual_key(&mut self, at: Id, previous: Id, string: &str, tail: Tail) -> Id {
        let key = Probe { string, tail };
        let found = self.strings.find(key, &mut self.contexts[at].extra.novelty);
        let known = self.strings.entry(string, found);
        match known.map(|known| (core::mem::replace(&mut known.was_key, true), known.field)) {
            Some((true, ROOT)) => {
                if let Ok(field) = self.contexts.add(at, Span::default()) {
                    self.strings.entry(string, found).into_iter().for_each(|known| known.field = field);
                    self.kind(at, Kind::Field);
                    self.define_field(previous, field, string);
                    return field;
                }
            }
            Some((true, field)) => {
                self.kind(at, Kind::Field);
                self.field(previous, field);
                return field;
            }
            _ => {}
        }
        self.kind(at, Kind::Text);
        self.strings.put(&mut self.data, key, found, true);
        ROOT
    }

    /// Says that a `field` that the decoder has, or the end of a record, follows `previous`.
    #[inline(always)]
    pub(super) fn field(&mut self, previous: Id, field: Id) {
        if core::mem::replace(&mut self.contexts[previous].next, field) == field {
            self.hits += 1;
        } else {
            self.end_run();
            self.corrections.put_within(0, 1, 1);
            self.corrections.put(field.into(), index_width(self.contexts.len()));
        }
    }

    /// The same for the context that has just been added.
    fn define_field(&mut self, previous: Id, field: Id, name: &str) {
        self.end_run();
        self.corrections.put(1, 1);
        self.contexts[previous].next = field;
        self.put_name(field, name);
    }

    #[inline(never)]
    fn put_name(&mut self, of: Id, name: &str) {
        let (probe, context) = (Probe::new(name), &mut self.contexts[of]);
        let found = self.strings.find(probe, &mut context.extra.novelty);
        context.name = self.strings.put(&mut self.data, probe, found, false);
        context.extra.tail = probe.tail;
    }

    /// Starts a field of the struct in `record`, and returns its context.
    #[inline]
    pub(super) fn struct_field(&mut self, record: Id, previous: Id, name: &'static str) -> Result<Id> {
        let Some(field) = self.predicted(previous, Probe::new(name)) else {
            return self.unusual_struct_field(record, previous, name);
        };
        self.hits += 1;
        Ok(field)
    }

    #[inline(never)]
    fn unusual_struct_field(&mut self, record: Id, previous: Id, name: &'static str) -> Result<Id> {
        if let Some(&(field, _)) = self.members.get(&(record, Member::Field, name)) {
            self.field(previous, field);
            return Ok(field);
        }
        let field = self.contexts.add(record, Span::default())?;
        self.define_field(previous, field, name);
        self.members.insert((record, Member::Field, name), (field, 0));
        Ok(field)
    }

    /// Writes a variant's name, and returns the context of its content.
    pub(super) fn variant(&mut self, at: Id, (owner, name): Variant, member: Member) -> Result<Id> {
        let at = self.enter_type(at, owner);
        let count = self.contexts[at].extra.variants;
        self.memory += name.len() as u64;
        if let Some(&(variant, position)) = self.members.get(&(at, member, name)) {
            self.kind(at, Kind::Variant);
            Uniform.put(&mut self.data, u64::from(position), u64::from(count) - 1);
            return Ok(variant);
        }
        let variant = self.contexts.add(at, Span::default())?;
        self.correct(at, Kind::NewVariant);
        self.corrections.put((member == Member::Variant).into(), 1);
        self.put_name(variant, name);
        (self.contexts[at].kind, self.contexts[at].extra.variants) = (Kind::Variant, count + 1);
        self.members.insert((at, member, name), (variant, count));
        Ok(variant)
    }

    /// The context in which to write a value of the type `owner`. A type that lies inside itself is linked to the
    /// outer one's context, or each path in a tree would start afresh.
    #[inline]
    pub(super) fn enter_type(&mut self, at: Id, owner: &'static str) -> Id {
        if core::ptr::eq(self.contexts[at].extra.owner, owner) {
            at
        } else {
            self.enter_other_type(at, owner)
        }
    }

    fn enter_other_type(&mut self, at: Id, owner: &'static str) -> Id {
        let (contexts, here) = (&self.contexts, &self.contexts[at]);
        let has_owner = |&id: &Id| contexts[id].extra.owner == owner;
        let link = (here.kind == Kind::Link).then_some(here.argument);
        let ancestor = || {
            let ancestors = core::iter::successors(Some(at), |&id| (id != ROOT).then(|| contexts[id].parent));
            let mut namesakes = ancestors.filter(has_owner);
            // One namesake may be a generic type with other parameters, such as a `Range` or a `Result`.
            namesakes.next().filter(|&id| contexts[id].extra.variants > 2 || namesakes.next().is_some())
        };
        let outer = [at].into_iter().chain(link).find(has_owner).or_else(ancestor).unwrap_or(at);
        if outer == at {
            self.contexts[at].extra.owner = owner;
        } else {
            self.kind_with(at, Kind::Link, outer);
        }
        outer
    }

    /// Starts a sequence of `len` elements, and returns whether each position has its own context.
    ///
    /// Lists that keep one short length are written as tuples: they are often rows or points.
    #[inline(always)]
    pub(super) fn sequence(&mut self, at: Id, len: usize, is_tuple: bool) -> bool {
        let context = &mut self.contexts[at];
        if context.kind == Kind::Tuple && context.argument as usize == len {
            self.hits += 1;
            return true;
        }
        self.other_sequence(at, len, is_tuple)
    }

    #[inline(never)]
    fn other_sequence(&mut self, at: Id, len: usize, is_tuple: bool) -> bool {
        let notes = &mut self.contexts[at].extra;
        let is_same = (len == usize::from(notes.len)) & (2..=TUPLE_CONTEXTS).contains(&len);
        (notes.len, notes.streak) = (len as u8, u8::from(is_same) * (notes.streak % 8 + 1));
        if let (true, Ok(len)) = (is_tuple || notes.streak == 8, u32::try_from(len)) {
            self.correct_with(at, Kind::Tuple, len);
            return true;
        }
        self.kind(at, Kind::List);
        ExpGolomb::LIST.put(&mut self.data, len as u64, u64::MAX);
        false
    }
}
