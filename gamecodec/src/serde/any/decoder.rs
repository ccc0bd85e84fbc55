//! Reads values, trusting each context's prediction until a correction is due.

use alloc::vec::Vec;

use super::contexts::{CONTEXT_BYTES, Contexts, Id, Kind, ROOT};
use super::invalid;
use super::message::{GAMMA, Message};
use super::numbers::{Int, IntCode, MAGNITUDE, index_width};
use super::strings::{Read, STRING_BYTES, Span};
use crate::bits::codes::{Code, ExpGolomb, Uniform};
use crate::bits::{Bulk, Reader, Take};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Budget;

/// The contexts of an enum's variants, and whether each has content.
type Variants = Vec<(Id, bool)>;

pub(super) struct Decoder<'a> {
    pub(super) data: Reader<'a>,
    corrections: Reader<'a>,
    /// How many more predictions are right.
    hits: u64,
    pub(super) contexts: Contexts<Variants>,
    /// The context of the value being read.
    pub(super) at: Id,
    /// Its kind, if that has been read already.
    pub(super) peeked: Option<Kind>,
    /// The latest string. It is the value if that kind is [`Kind::Field`].
    pub(super) name: Span,
    /// It is a map's key, and of a map that is read as a struct, which keeps no keys.
    pub(super) is_key: bool,
    pub(super) is_name: bool,
    /// The bytes in which its parent holds it.
    pub(super) slot: usize,
    pub(super) strings: Read,
    pub(super) budget: Budget,
    /// The size of the contexts and the strings' numbers that have been charged for.
    tables: usize,
    /// Checks an overdrawn budget against the length of the whole input.
    settle: &'a mut dyn FnMut(&mut Budget) -> Result<()>,
}

/// Has `read` decode the one value in `message`, and returns the budget that is left.
pub(super) fn decode<T>(
    message: Message,
    budget: Budget,
    settle: &mut dyn FnMut(&mut Budget) -> Result<()>,
    read: impl FnOnce(&mut Decoder<'_>) -> Result<T>,
) -> Result<(T, Budget)> {
    let [mut spare, mut other_spare] = [[0; 8]; 2];
    let mut decoder = Decoder {
        data: Reader::new(&message.data, &mut spare),
        corrections: Reader::new(&message.corrections, &mut other_spare),
        hits: 0,
        contexts: Contexts::new(),
        at: ROOT,
        peeked: None,
        name: Span::default(),
        is_key: false,
        is_name: false,
        slot: usize::MAX,
        strings: Read::new(message.ascii, message.other),
        budget,
        tables: 0,
        settle,
    };
    let outcome = decoder
        .start_run()
        .and_then(|()| read(&mut decoder))
        .and_then(|value| decoder.finish().map(|()| value));
    // The message is whole, so more input would not help.
    outcome.map(|value| (value, decoder.budget)).map_err(|error| match error.kind() {
        ErrorKind::Truncated => invalid("the message ends before its value does"),
        _ => error,
    })
}

player!(Decoder<'_>);

impl Decoder<'_> {
    fn finish(&mut self) -> Result<()> {
        let mut is_used_up = self.hits == 0 && self.data.has_only_padding() && self.strings.is_used_up();
        while let count @ 1.. = self.corrections.available().min(56) {
            is_used_up &= self.corrections.take(count as u32)? == 0;
        }
        if is_used_up { self.charge_tables() } else { Err(invalid("the message goes on after its value")) }
    }

    #[inline(always)]
    pub(super) fn charge(&mut self, count: usize, size: usize) -> Result<()> {
        self.budget.spend_bytes((count as u64).saturating_mul(size as u64));
        if self.budget.is_overdrawn() { (self.settle)(&mut self.budget) } else { Ok(()) }
    }

    /// Charges for what the tables have gained.
    #[inline(always)]
    pub(super) fn charge_tables(&mut self) -> Result<()> {
        let size = CONTEXT_BYTES * self.contexts.len() + STRING_BYTES * self.strings.known.len();
        let gained = size - core::mem::replace(&mut self.tables, size);
        self.charge(gained, 1)
    }

    #[inline(always)]
    fn start_run(&mut self) -> Result<()> {
        GAMMA.take(&mut self.corrections, u64::MAX).map(|hits| self.hits = hits)
    }

    #[inline(always)]
    fn is_predicted(&mut self) -> bool {
        self.hits.checked_sub(1).map(|hits| self.hits = hits).is_some()
    }

    #[inline(always)]
    pub(super) fn bit(&mut self) -> Result<bool> {
        self.data.take(1).map(|bit| bit == 1)
    }

    #[inline(always)]
    fn raw_kind(&mut self) -> Result<Kind> {
        if self.is_predicted() { Ok(self.contexts[self.at].kind) } else { self.corrected_kind() }
    }

    #[inline(never)]
    fn corrected_kind(&mut self) -> Result<Kind> {
        let kind = Kind::ALL[Uniform.take(&mut self.corrections, Kind::LAST)? as usize];
        let context = &mut self.contexts[self.at];
        context.kind = kind;
        match kind {
            Kind::Recoded => {
                (context.kind, context.code) =
                    (Kind::Int, IntCode::from_byte(self.corrections.take(8)? as u8));
            }
            Kind::Tuple | Kind::Link => {
                context.argument = ExpGolomb::LIST.take(&mut self.corrections, u64::from(u32::MAX))? as u32;
            }
            Kind::NewVariant => {
                context.kind = Kind::Variant;
                let variant = (self.define()?, self.corrections.take(1)? == 1);
                self.contexts[self.at].extra.push(variant);
            }
            _ => {}
        }
        self.start_run().map(|()| kind)
    }

    /// Adds the context of a field or a variant.
    fn define(&mut self) -> Result<Id> {
        let name = self.strings.take(&mut self.data)?;
        self.charge_tables()?;
        self.contexts.add(self.at, name)
    }

    /// The field that follows `previous`, or [`ROOT`] at the end of a record.
    #[inline(always)]
    pub(super) fn field(&mut self, previous: Id) -> Result<Id> {
        if self.is_predicted() { Ok(self.contexts[previous].next) } else { self.corrected_field(previous) }
    }

    #[inline(never)]
    fn corrected_field(&mut self, previous: Id) -> Result<Id> {
        let field = match self.corrections.take(1)? {
            0 => self.corrections.take(index_width(self.contexts.len()))? as Id,
            _ => self.define()?,
        };
        if field as usize >= self.contexts.len() {
            return Err(invalid("no such field has been sent"));
        }
        self.contexts[previous].next = field;
        self.start_run().map(|()| field)
    }

    /// The kind of a map's key, and the field that it is, or [`ROOT`].
    #[inline(always)]
    pub(super) fn key(&mut self, previous: Id) -> Result<(Kind, Id)> {
        match self.raw_kind()? {
            Kind::Field => self.field(previous).map(|field| (Kind::Field, field)),
            kind => self.resolved(kind).map(|kind| (kind, ROOT)),
        }
    }

    /// The kind of the next value, past any link. A `None` comes as `Unit`, so `Option` means `Some`.
    #[inline(always)]
    pub(super) fn kind(&mut self) -> Result<Kind> {
        match self.peeked.take() {
            Some(kind) => Ok(kind),
            None => self.raw_kind().and_then(|kind| self.resolved(kind)),
        }
    }

    /// The same, past any `Some`s.
    pub(super) fn bare_kind(&mut self) -> Result<Kind> {
        loop {
            match self.kind()? {
                Kind::Option => self.charge(1, 1)?,
                kind => return Ok(kind),
            }
        }
    }

    #[inline(always)]
    fn resolved(&mut self, kind: Kind) -> Result<Kind> {
        if matches!(kind, Kind::Link | Kind::Option | Kind::Field) { self.resolve(kind) } else { Ok(kind) }
    }

    #[inline(never)]
    fn resolve(&mut self, mut kind: Kind) -> Result<Kind> {
        if kind == Kind::Link {
            let target = self.contexts[self.at].argument;
            if target as usize >= self.contexts.len() {
                return Err(invalid("a link leads nowhere"));
            }
            self.at = target;
            kind = self.raw_kind()?;
        }
        match kind {
            Kind::Link => Err(invalid("a link leads to a link")),
            Kind::Field => Err(invalid("a field's name stands for a value")),
            Kind::Option if !self.bit()? => Ok(Kind::Unit),
            Kind::Option => self.contexts.child(self.at).map(|child| self.at = child).map(|()| kind),
            _ => Ok(kind),
        }
    }

    /// The context of a variant, and whether it has content.
    pub(super) fn variant(&mut self, kind: Kind) -> Result<(Id, bool)> {
        let variants = &self.contexts[self.at].extra;
        let last = variants.len().checked_sub(1).ok_or_else(|| invalid("no variant has been sent"))?;
        Ok(variants
            [if kind == Kind::Variant { Uniform.take(&mut self.data, last as u64)? as usize } else { last }])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn int(&mut self) -> Result<Int> {
        let code = self.contexts[self.at].code;
        code.take(&mut self.data).map(|number| code.int(number))
    }

    /// The string of a `Text` or a `Field`, which is charged for unless it is only to be compared.
    #[inline(always)]
    pub(super) fn text(&mut self, kind: Kind, is_kept: bool) -> Result<&str> {
        if kind == Kind::Text {
            self.take_text()?;
        }
        if is_kept {
            self.charge(self.name.len, 1)?;
        }
        Ok(self.strings.get(self.name))
    }

    #[inline(never)]
    pub(super) fn take_text(&mut self) -> Result<()> {
        self.strings.take(&mut self.data).map(|name| self.name = name)
    }

    #[inline(always)]
    pub(super) fn length(&mut self) -> Result<usize> {
        let len = ExpGolomb::LIST.take(&mut self.data, u64::MAX)?;
        usize::try_from(len)
            .map_err(|_| Error::fixed(ErrorKind::Limit, "a length is too large for this target"))
    }

    pub(super) fn u128(&mut self) -> Result<u128> {
        MAGNITUDE.take(&mut self.data, u128::MAX)
    }

    pub(super) fn i128(&mut self) -> Result<i128> {
        i128::try_from(self.u128()?).map(|size| !size).map_err(|_| invalid("a number is below -2¹²⁷"))
    }

    pub(super) fn bytes(&mut self) -> Result<Vec<u8>> {
        let len = self.length()?;
        self.data.expect((len as u64).saturating_mul(8))?;
        self.charge(len, 1)?;
        match Bulk::<u8>::SCALAR.and_then(|bulk| self.data.take_bulk_vec(bulk, len, None)) {
            Some(bytes) => Ok(bytes),
            None => (0..len).map(|_| self.data.take(8).map(|byte| byte as u8)).collect(),
        }
    }
}
