//! Hereditarily finite functions: trees with nothing in them but their shape.

use alloc::vec::Vec;
use core::fmt;

use super::{Natural, from_sequence, rank, sequences, to_sequence, unrank};
use crate::error::Result;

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
