//! Hereditarily finite functions: trees with nothing in them but their shape. They are ranked and unranked
//! through any isomorphism between numbers and lists of numbers.

use alloc::vec::Vec;
use core::fmt;

use super::{Natural, build, from_sequence, to_sequence};
use crate::error::{Error, ErrorKind, Result};
use crate::game::iso::{self, Iso};
use crate::limits::Limits;

/// An ordered tree with no labels. Each natural is one tree, whose children are the trees of its
/// [sequence](to_sequence), so a small tree can stand for a number that no memory could hold.
///
/// ```
/// use gamecodec::naturals::Tree;
///
/// let tree = Tree::of(&42u8);
/// assert_eq!(tree.to_string(), "[[[]],[[]],[[]]]");
/// assert_eq!(tree.rank::<u8>()?, 42);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "hff")]
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tree {
    children: Vec<Tree>,
}

impl Tree {
    /// The tree with these children.
    #[inline]
    pub const fn new(children: Vec<Self>) -> Self {
        Self { children }
    }

    /// The tree of a number: [`unrank`] through [`sequences`], with no limit on its size.
    #[doc(alias = "unrank", alias = "nat2hff")]
    pub fn of(number: &impl Natural) -> Self {
        let child = |term| unrank(&sequences::<u64>(), term).expect("the tree of a `u64` is small");
        to_sequence(number).into_iter().map(child).collect()
    }

    /// The children, in order.
    #[inline]
    pub fn children(&self) -> &[Self] {
        &self.children
    }

    /// How many nodes the tree has.
    #[doc(alias = "tsize")]
    #[inline]
    pub fn size(&self) -> usize {
        1 + self.children.iter().map(Self::size).sum::<usize>()
    }

    /// The number that the tree stands for: [`rank`] through [`sequences`].
    ///
    /// # Errors
    /// If it is too large.
    #[doc(alias = "hff2nat")]
    pub fn rank<N: Natural>(&self) -> Result<N> {
        from_sequence(&self.sequence()?)
    }

    /// The numbers that the children stand for.
    #[inline]
    pub(crate) fn sequence(&self) -> Result<Vec<u64>> {
        self.children.iter().map(|child| rank(&sequences(), child)).collect()
    }
}

impl FromIterator<Self> for Tree {
    fn from_iter<I: IntoIterator<Item = Self>>(children: I) -> Self {
        Self::new(children.into_iter().collect())
    }
}

/// Writes the children between brackets: the tree of 3 is `[[],[]]`.
impl fmt::Display for Tree {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        for (index, child) in self.children.iter().enumerate() {
            write!(f, "{}{child}", if index == 0 { "" } else { "," })?;
        }
        f.write_str("]")
    }
}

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
