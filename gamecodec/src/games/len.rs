//! Games for the length of a collection.

use core::ops::{Bound, RangeBounds};

use super::integer::{Range, empty_range};
use crate::bits::codes::{Code, ExpGolomb, Uniform};
use crate::error::{ErrorKind, Result};
use crate::game::integer::{self, Primitive};
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::player::domain::{Domain, Number};

/// Any length, in exp-Golomb of order 1: two bits for 0 and 1, four up to 5. It is the default of a list.
#[derive(Clone, Copy, Debug, Default)]
pub struct AnyLen;

impl Game<usize> for AnyLen {
    #[inline]
    fn encode<S: Sink>(&self, len: &usize, sink: &mut S) -> Result<()> {
        integer::encode(sink, usize::DOMAIN, ExpGolomb::LIST, *len)
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<usize> {
        integer::decode(source, usize::DOMAIN, ExpGolomb::LIST)
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn shape(&self, _: &mut Scope) -> Shape {
        Shape::Integer(usize::DOMAIN, ExpGolomb::LIST.name())
    }

    crate::game::described!(|self, describer| Len::ANY.describe_type(describer));
}

/// The lengths in `bounds`: in truncated binary if they have an end, and else as [`AnyLen`] from their start.
///
/// ```
/// use gamecodec::Codec;
/// use gamecodec::games::{Plain, len, list};
///
/// let hand = Codec::of(list(Plain).with_len(len(1..=4)));
/// assert_eq!(hand.bit_len(&vec![true, false, true])?, 2 + 3);
/// assert_eq!(hand.to_vec(&vec![true; 5]).unwrap_err().to_string(), "length 5 is outside 1..=4");
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[inline]
pub fn len(bounds: impl RangeBounds<usize>) -> Len {
    let number = |bound: Bound<&usize>| bound.map(|bound| bound.to_number());
    Len::between(number(bounds.start_bound()), number(bounds.end_bound()))
}

/// The game that [`len`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Len {
    domain: Option<Domain>,
    is_open: bool,
}

impl Len {
    /// The same bits as [`AnyLen`].
    pub(crate) const ANY: Self = Self::between(Bound::Unbounded, Bound::Unbounded);

    #[inline(always)]
    pub(crate) const fn between(start: Bound<Number>, end: Bound<Number>) -> Self {
        Self { domain: Range::<usize>::between(start, end).domain, is_open: matches!(end, Bound::Unbounded) }
    }

    /// The least and the greatest length, unless there is none.
    #[inline(always)]
    pub(crate) const fn bounds(&self) -> Option<(u64, u64)> {
        match self.domain {
            Some(domain) => Some((domain.min().bits() as u64, domain.max().bits() as u64)),
            None => None,
        }
    }

    /// The same lengths up to `capacity`, if there is one, which then gives them an end.
    #[inline(always)]
    pub(crate) const fn within_capacity(self, capacity: Option<usize>) -> Self {
        let (Some(domain), Some(most)) = (self.domain, capacity) else { return self };
        Self { domain: domain.between(Number::ZERO, Number::new(false, most as u128)), is_open: false }
    }

    /// The same game without the lengths above `most`.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn at_most(self, most: u128) -> Self {
        Self { domain: self.domain.and_then(|domain| domain.between(Number::ZERO, most.into())), ..self }
    }

    #[inline(always)]
    pub(crate) fn allows(&self, len: usize) -> bool {
        self.bounds().is_some_and(|(min, max)| (min..=max).contains(&(len as u64)))
    }

    /// Fails as `kind` unless `len` is allowed.
    #[inline]
    pub(crate) fn check(&self, len: usize, kind: ErrorKind) -> Result<()> {
        match self.bounds() {
            _ if self.allows(len) => Ok(()),
            Some((min, max)) => {
                Err(crate::error::Error::new(kind, format_args!("length {len} is outside {min}..={max}")))
            }
            None => Err(empty_range(kind)),
        }
    }
}

impl Game<usize> for Len {
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<S: Sink>(&self, len: &usize, sink: &mut S) -> Result<()> {
        match self.domain {
            Some(domain) if self.is_open => integer::encode(sink, domain, ExpGolomb::LIST, *len),
            Some(domain) => integer::encode(sink, domain, Uniform, *len),
            None => Err(empty_range(ErrorKind::OutOfDomain)),
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode<S: Source>(&self, source: &mut S) -> Result<usize> {
        match self.domain {
            Some(domain) if self.is_open => integer::decode(source, domain, ExpGolomb::LIST),
            Some(domain) => integer::decode(source, domain, Uniform),
            None => Err(empty_range(ErrorKind::Invalid)),
        }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn shape(&self, _: &mut Scope) -> Shape {
        let code = if self.is_open { ExpGolomb::LIST.name() } else { Uniform.name() };
        self.domain.map_or(Shape::Split(alloc::vec::Vec::new()), |domain| Shape::Integer(domain, code))
    }

    crate::game::described!(|self, _| {
        let code = if self.is_open { ExpGolomb::LIST.name() } else { Uniform.name() };
        let domain = self.domain.ok_or_else(|| empty_range(ErrorKind::Unsupported))?;
        Ok(TypeJson::integer(usize::DOMAIN, domain, code))
    });
}
