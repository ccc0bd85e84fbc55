//! Sets as sorted lists, as in Karayel, *A Combinator Library for Prefix-Free Codes*.

use alloc::vec::Vec;

use crate::bits::BitBuffer;
use crate::error::{Error, ErrorKind, Result};
use crate::game::loss::{checked, note_loss};
use crate::game::replay::code_of;
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::games::Unary;
use crate::games::list::{decode_vec, encode_each};
use crate::games::set::Members;
use crate::limits::Budget;
use crate::place::Place;
use crate::player::limit::nested;

/// A set as a [`unary_list`](crate::games::unary_list) of its members in the order of their codes, 0 before 1.
///
/// Each member takes its own code and one bit, which makes the size easy to bound. Members in another order
/// decode as [`Invalid`](ErrorKind::Invalid). [`set`](crate::games::set()) spends no bits on the order.
///
/// ```
/// use gamecodec::{Codec, games::{bounded, listed_set}};
///
/// assert_eq!(Codec::of(listed_set(bounded(4u8))).to_vec(&vec![3, 1])?, [0b001_01_11_0]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "S_e")]
pub const fn listed_set<G>(item: G) -> ListedSet<G> {
    ListedSet(item)
}

/// The game that [`listed_set`] makes.
#[derive(Clone, Copy, Debug)]
pub struct ListedSet<G>(G);

/// The code of each member, played on a copy of the budget.
fn codes<'a, T: 'a>(
    game: &impl Game<T>,
    members: impl Iterator<Item = &'a T>,
    mut budget: Budget,
) -> Result<Vec<BitBuffer>> {
    let code = |(index, member)| {
        code_of(game, member, &mut budget).map_err(|error| error.within(Place::Element(index)))
    };
    members.enumerate().map(code).collect()
}

impl<C: Members, G: Game<C::Item>> Game<C> for ListedSet<G> {
    fn encode<S: Sink>(&self, set: &C, sink: &mut S) -> Result<()> {
        let count = set.members().len();
        sink.within(Place::Length, |sink| Unary.encode(&count, sink))?;
        sink.charge::<C::Item>(count)?;
        note_loss(sink, || set.is_reordered());
        let encode = |sink: &mut S| {
            let codes = codes(&self.0, set.members(), *sink.budget())?;
            let mut sorted: Vec<_> = codes.iter().zip(0_usize..).zip(set.members()).collect();
            sorted.sort_unstable_by_key(|&(key, _)| key);
            if let Some([((_, first), _), ((_, second), _)]) =
                sorted.windows(2).find(|pair| pair[0].0.0 == pair[1].0.0)
            {
                let message = format_args!("element {first} is repeated in a set, at {second}");
                return Err(Error::new(ErrorKind::OutOfDomain, message));
            }
            crate::games::set::refuse_repeats(set, &self.0)?;
            encode_each(&self.0, sorted.iter().map(|&(_, member)| member), sink)
        };
        checked(self, set, sink, |sink| nested(sink, size_of::<C::Item>(), encode))
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<C> {
        let count = source.within(Place::Length, |source| Unary.decode(source))?;
        source.charge::<C::Item>(count)?;
        nested(source, size_of::<C::Item>(), |source| {
            let budget = *source.budget();
            let members = decode_vec(&self.0, count, source)?;
            let is_sorted = codes(&self.0, members.iter(), budget)?.is_sorted_by(|a, b| a < b);
            let set = is_sorted.then(|| C::from_members(members, false)).flatten();
            set.ok_or_else(|| {
                Error::fixed(ErrorKind::Invalid, "the set's members are out of order, or repeat")
            })
        })
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        Shape::custom("listed set", [], [self.0.shape(scope)])
    }
}
