//! What a player that records a value for later needs beyond its places and leaves.
//!
//! A delta may need the wire code of any place, when the value is gone. That is mostly the codes of its leaves, in
//! order. Where it is not, the game plays the code too, in a span beside the parts.

use super::parts::packed;
use super::traits::{Event, Player, Role, SinkImpl};
use crate::bits::codes::CodeName;
use crate::error::Result;

/// Starts or ends a span. Only a sink in [`Role::Record`] is told.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Span {
    /// One element of a collection, up to `ElementEnd`.
    Element,
    /// The same, where another copy of the collection may have another order.
    UnorderedElement,
    ElementEnd,
    /// Up to `CodeEnd`, the wire code of the parts that follow, up to `End`.
    Code,
    /// The same for a map, whose values are not in the code.
    KeysCode,
    /// The same for a string, whose chars are not in the code.
    CountCode,
    CodeEnd,
    End,
}

/// Which codes a recorder wants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Codes {
    None,
    Beside,
    /// It is in a code, where it needs no parts.
    Only,
    /// It is in too many spans to keep another code, and only notes the gap.
    Missing,
}

/// A code of numbers that a recorder can spell from its name.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub(crate) enum KnownCode {
    Uniform,
    Magnitude,
    ExpGolomb(u32),
    Char,
}

impl KnownCode {
    #[inline(always)]
    pub(crate) fn of(name: CodeName) -> Option<Self> {
        match name.family.as_bytes() {
            b"uniform" => Some(Self::Uniform),
            b"magnitude" => Some(Self::Magnitude),
            b"exp-golomb" if name.parameter < 64 => Some(Self::ExpGolomb(name.parameter as u32)),
            b"char" => Some(Self::Char),
            _ => None,
        }
    }
}

#[inline(always)]
pub(super) fn codes<P: Player>(player: &P) -> Option<Codes> {
    if const { cfg!(feature = "alloc") && !P::IS_WIRE }
        && let Role::Record(codes) = player.role()
    {
        return Some(codes);
    }
    None
}

/// Tells a recorder where an element starts or ends.
#[inline(always)]
pub(crate) fn mark(sink: &mut impl SinkImpl, span: impl FnOnce() -> Span) -> Result<()> {
    if codes(sink).is_some() { sink.notify(Event::Span(span())) } else { Ok(()) }
}

/// Plays the place of an element of type `T`. One that is not small is worth a span.
#[inline(always)]
pub(crate) fn element<T, S: SinkImpl>(sink: &mut S, place: impl FnOnce(&mut S) -> Result<()>) -> Result<()> {
    if const { S::IS_WIRE || size_of::<T>() < 8 && !core::mem::needs_drop::<T>() } {
        return place(sink);
    }
    mark(sink, || Span::Element)?;
    place(sink)?;
    mark(sink, || Span::ElementEnd)
}

/// Starts a span with its `code`, if the sink wants that. Returns whether it did.
#[inline(always)]
pub(crate) fn start<S: SinkImpl>(
    sink: &mut S,
    span: Span,
    code: impl FnOnce(&mut S) -> Result<()>,
) -> Result<bool> {
    if const { !cfg!(feature = "alloc") || S::IS_WIRE } {
        return Ok(false);
    }
    let Some(codes) = codes(sink).filter(|&codes| codes != Codes::None) else { return Ok(false) };
    sink.notify(Event::Span(span))?;
    if codes != Codes::Missing {
        // The parts are charged for.
        let budget = *sink.budget();
        code(sink)?;
        *sink.budget() = budget;
    }
    sink.notify(Event::Span(Span::CodeEnd)).map(|()| codes != Codes::Missing)
}

/// Ends what [`start`] began.
#[inline(always)]
pub(crate) fn end(sink: &mut impl SinkImpl) -> Result<()> {
    if codes(sink).is_some_and(|codes| codes != Codes::None) {
        sink.notify(Event::Span(Span::End))
    } else {
        Ok(())
    }
}

/// Plays `parts` after their `code`, if the sink wants that.
#[inline(always)]
pub(crate) fn beside<S: SinkImpl>(
    sink: &mut S,
    span: Span,
    code: impl FnOnce(&mut S) -> Result<()>,
    parts: impl FnOnce(&mut S) -> Result<()>,
) -> Result<()> {
    start(sink, span, code)?;
    parts(sink)?;
    end(sink)
}

/// As [`packed`], for a sink, which may want both.
#[inline(always)]
pub(crate) fn encode_packed<S: SinkImpl>(
    sink: &mut S,
    parts: impl FnOnce(&mut S) -> Result<()>,
    bits: impl FnOnce(&mut S) -> Result<()>,
) -> Result<()> {
    if const { S::IS_WIRE } {
        bits(sink)
    } else if packed(sink, |_| true, |_| false) {
        beside(sink, Span::Code, bits, parts)
    } else {
        bits(sink)
    }
}
