//! Sets and multisets of naturals by their gaps: section 4.1 of Vytiniotis and Kennedy, *Every Bit Counts*.

use alloc::{string::ToString, vec::Vec};

use super::cons_list;
use crate::error::{Error, ErrorKind, Result};
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::games::Integer;
use crate::games::set::Members;

/// A set of naturals as a [`cons_list`] of the least, and then of how many are skipped before each next one.
///
/// On a `Vec`, a repeat is an error and the members decode in ascending order. Gaps that add up to more than
/// the type holds decode as [`Limit`](ErrorKind::Limit).
///
/// ```
/// use gamecodec::{Codec, games::{Unary, gap_set}};
///
/// assert_eq!(Codec::of(gap_set(Unary)).to_vec(&vec![2u32, 1])?, [0b0_01_0_1_1_00]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "natSetGame")]
pub const fn gap_set<G>(gap: G) -> Gaps<G> {
    Gaps { gap, repeats: false }
}

/// As [`gap_set`], for members that may repeat. A gap is then the difference of two neighbours.
#[doc(alias = "natMultisetGame")]
pub const fn gap_multiset<G>(gap: G) -> Gaps<G> {
    Gaps { gap, repeats: true }
}

/// The game that [`gap_set`] and [`gap_multiset`] make.
#[derive(Clone, Copy, Debug)]
pub struct Gaps<G> {
    gap: G,
    repeats: bool,
}

impl<G> Gaps<G> {
    /// The least member that may follow `member`.
    fn after(&self, member: u128) -> Option<u128> {
        member.checked_add((!self.repeats).into())
    }
}

impl<I: Integer + TryFrom<u128>, C: Members<Item = I>, G: Game<I>> Game<C> for Gaps<G> {
    fn encode<S: Sink>(&self, set: &C, sink: &mut S) -> Result<()> {
        crate::game::loss::note_loss(sink, || set.is_reordered());
        let mut gaps: Vec<I> = set.members().copied().collect();
        gaps.sort_unstable();
        let mut least = Some(0);
        for slot in &mut gaps {
            let number = slot.to_number();
            let refuse = |reason| Error::new(ErrorKind::OutOfDomain, format_args!("{number} is {reason}"));
            let member = number.as_u128().ok_or_else(|| refuse("not a natural number"))?;
            let gap = least.and_then(|least| I::try_from(member.checked_sub(least)?).ok());
            *slot = gap.ok_or_else(|| refuse("repeated in a set"))?;
            least = self.after(member);
        }
        cons_list(&self.gap).encode(&gaps, sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<C> {
        let too_large = || Error::fixed(ErrorKind::Limit, "the gaps add up to more than their type holds");
        let invalid = |message| Error::fixed(ErrorKind::Invalid, message);
        let mut members: Vec<I> = cons_list(&self.gap).decode(source)?;
        let mut least = Some(0_u128);
        for slot in &mut members {
            let gap = slot.to_number().as_u128().ok_or_else(|| invalid("a gap is negative"))?;
            let member = least.and_then(|least| least.checked_add(gap)).ok_or_else(too_large)?;
            *slot = I::try_from(member).map_err(|_| too_large())?;
            least = self.after(member);
        }
        C::from_members(members, self.repeats).ok_or_else(|| invalid("the container cannot hold a repeat"))
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        Shape::custom("gaps", [self.repeats.to_string()], [self.gap.shape(scope)])
    }
}
