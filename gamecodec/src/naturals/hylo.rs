//! Ranking and unranking of trees, through any isomorphism between numbers and lists of numbers.

use alloc::vec::Vec;

use super::digits::build;
use super::{Natural, Tree, from_sequence, to_sequence};
use crate::error::{Error, ErrorKind, Result};
use crate::game::iso::{self, Iso};
use crate::limits::Limits;

/// [`to_sequence`] and [`from_sequence`] as an isomorphism. Its trees are those of [`Tree::of`].
#[doc(alias = "nat")]
pub fn sequences<N: Natural>() -> impl Iso<From = N, To = Vec<N>> + Copy {
    iso::partial(
        |number: N| to_sequence(&number).iter().map(convert).collect(),
        |terms: Vec<N>| from_sequence(&terms.iter().map(convert).collect::<Result<Vec<u64>>>()?),
    )
}

fn convert<N: Natural>(number: &impl Natural) -> Result<N> {
    build(number.width().into(), number.ones())
}

/// The tree of `number`: its children are the trees of the list that `lists` makes of it.
///
/// # Errors
/// That of `lists`, or [`Limit`](ErrorKind::Limit) if the tree passes the depth or the memory of the default
/// [`Limits`]. It has no end if a number is in its own list.
pub fn unrank<N>(lists: &impl Iso<From = N, To = Vec<N>>, number: N) -> Result<Tree> {
    let mut nodes = Limits::new().memory() / size_of::<Tree>() as u64;
    unrank_within(lists, number, Limits::new().depth(), &mut nodes)
}

fn unrank_within<N>(
    lists: &impl Iso<From = N, To = Vec<N>>,
    number: N,
    depth: u32,
    nodes: &mut u64,
) -> Result<Tree> {
    let (depth, children) = (depth.checked_sub(1).ok_or_else(past_limits)?, lists.forward(number)?);
    *nodes = nodes.checked_sub(children.len() as u64).ok_or_else(past_limits)?;
    children.into_iter().map(|child| unrank_within(lists, child, depth, nodes)).collect()
}

/// The inverse of [`unrank`]: the number of the list of the children's numbers.
///
/// # Errors
/// That of `lists`, or [`Limit`](ErrorKind::Limit) if the tree is deeper than the default [`Limits`] allow.
pub fn rank<N>(lists: &impl Iso<From = N, To = Vec<N>>, tree: &Tree) -> Result<N> {
    rank_within(lists, tree, Limits::new().depth())
}

fn rank_within<N>(lists: &impl Iso<From = N, To = Vec<N>>, tree: &Tree, depth: u32) -> Result<N> {
    let depth = depth.checked_sub(1).ok_or_else(past_limits)?;
    let children = tree.children().iter().map(|child| rank_within(lists, child, depth));
    lists.backward(children.collect::<Result<_>>()?)
}

#[cold]
#[inline]
fn past_limits() -> Error {
    Error::fixed(ErrorKind::Limit, "the tree is deeper or larger than the default limits allow")
}

/// [`unrank`] and [`rank`] as an isomorphism, so that a game of trees plays numbers.
///
/// ```
/// use gamecodec::games::{Parentheses, cast};
/// use gamecodec::naturals::hylo;
/// use gamecodec::{Codec, Iso, iso};
///
/// // A number as the set of the places of its bits, which gives the hereditarily finite sets.
/// let sets = iso::new(
///     |n: u64| (0..64).filter(|place| n >> place & 1 == 1).collect(),
///     |places: Vec<u64>| places.iter().map(|place| 1 << place).sum(),
/// );
/// assert_eq!(hylo(sets).forward(3)?.to_string(), "[[],[[]]]");
/// assert_eq!(Codec::of(cast(Parentheses, hylo(sets))).to_vec(&3)?, [0b0_01_0011_1]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
pub const fn hylo<I>(lists: I) -> Hylo<I> {
    Hylo(lists)
}

/// The isomorphism that [`hylo`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Hylo<I>(I);

impl<N, I: Iso<From = N, To = Vec<N>>> Iso for Hylo<I> {
    type From = N;
    type To = Tree;

    fn forward(&self, number: N) -> Result<Tree> {
        unrank(&self.0, number)
    }

    fn backward(&self, tree: Tree) -> Result<N> {
        rank(&self.0, &tree)
    }
}
