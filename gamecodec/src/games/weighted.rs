//! A choice among a fixed count of cases that are not equally likely: a canonical Huffman code, built in a
//! constant.

use crate::bits::codes::{Code, CodeName};
use crate::bits::{Put, Take, Word, top};
use crate::error::Result;
use crate::game::integer::{self, Primitive};
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::player::domain::{Domain, Number};

/// Weights that sum to less than 2³² make no codeword longer, by the growth of the Fibonacci numbers.
pub(crate) const LONGEST: usize = 46;

/// An index into `weights`, in the prefix code that is shortest on average if each index is as likely as its
/// weight says. Equal weights give truncated binary.
///
/// It builds tables, so make it once, in a constant.
///
/// ```
/// use gamecodec::{Codec, games::weighted};
///
/// let choice = Codec::of(const { weighted([1, 90, 1, 8]) });
/// assert_eq!([choice.bit_len(&0)?, choice.bit_len(&1)?, choice.bit_len(&3)?], [3, 1, 2]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
///
/// # Panics
/// If there are no weights, one is zero, or their sum passes `u32::MAX`. In a constant that stops the build.
#[track_caller]
pub const fn weighted<const N: usize>(weights: [u32; N]) -> Weighted<N> {
    let (mut total, mut index) = (0, 0);
    while index < N {
        assert!(weights[index] > 0, "a weight of 0 would leave no code: write 1 for the rarest");
        total += weights[index] as u64;
        index += 1;
    }
    assert!(N > 0, "there must be at least one weight");
    assert!(total <= u32::MAX as u64, "the weights sum to more than `u32::MAX`: scale them down");
    Weighted::canonical(huffman_lengths(&weights, N))
}

/// The indices from the lightest to the heaviest; of two as heavy, the later comes first. A Shell sort keeps
/// thousands of variants within the compiler's patience.
const fn by_weight<const N: usize>(weights: &[u32; N]) -> [usize; N] {
    let (mut keys, mut index) = ([0; N], 0);
    while index < N {
        keys[index] = (weights[index] as u64) << 32 | !(index as u32) as u64;
        index += 1;
    }
    let mut gap = N;
    while gap > 1 {
        gap = (gap / 3) | 1;
        index = gap;
        while index < N {
            let (key, mut hole) = (keys[index], index);
            while hole >= gap && keys[hole - gap] > key {
                keys[hole] = keys[hole - gap];
                hole -= gap;
            }
            keys[hole] = key;
            index += 1;
        }
    }
    let (mut order, mut rank) = ([0; N], 0);
    while rank < N {
        order[rank] = !(keys[rank] as u32) as usize;
        rank += 1;
    }
    order
}

/// Joins the two lightest trees until one is left, taking a leaf before a joined tree that is as heavy. The
/// first `count` weights are positive, and any others are zero and get no codeword.
pub(crate) const fn huffman_lengths<const N: usize>(weights: &[u32; N], count: usize) -> [u8; N] {
    let order = by_weight(weights);
    let (mut joined, mut leaf_parents, mut tree_parents) = ([0_u64; N], [0; N], [0; N]);
    let (mut leaf, mut tree, mut taken) = (N - count, 0, 0);
    while taken < 2 * (count - 1) {
        let parent = taken / 2;
        if leaf < N && (tree == parent || weights[order[leaf]] as u64 <= joined[tree]) {
            joined[parent] += weights[order[leaf]] as u64;
            leaf_parents[order[leaf]] = parent;
            leaf += 1;
        } else {
            joined[parent] += joined[tree];
            tree_parents[tree] = parent;
            tree += 1;
        }
        taken += 1;
    }
    let (mut depths, mut lengths) = ([0_u8; N], [0; N]);
    while tree > 0 {
        tree -= 1;
        depths[tree] = depths[tree_parents[tree]].saturating_add(1);
    }
    while leaf > N - count {
        leaf -= 1;
        lengths[order[leaf]] = depths[leaf_parents[order[leaf]]].saturating_add(1);
    }
    lengths
}

/// The game that [`weighted`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Weighted<const N: usize> {
    lengths: [u8; N],
    codewords: [u64; N],
    /// The indices in the order of their codewords.
    by_rank: [u32; N],
    /// For each length, the first codeword of that length less its rank.
    lifts: [u64; LONGEST + 1],
    /// For each length, the least word that starts with a longer codeword.
    limits: [u64; LONGEST + 1],
    longest: u32,
}

impl<const N: usize> Weighted<N> {
    const DOMAIN: Domain =
        usize::DOMAIN.between(Number::ZERO, Number::new(false, N as u128 - 1)).expect("there is a weight");

    /// Gives out codewords in ascending order, by length and then by index.
    const fn canonical(lengths: [u8; N]) -> Self {
        let tables = [0; LONGEST + 1];
        let mut game =
            Self { lengths, codewords: [0; N], by_rank: [0; N], lifts: tables, limits: tables, longest: 0 };
        let (mut codeword, mut rank) = (0, 0);
        loop {
            let (length, mut index) = (game.longest as usize, 0);
            game.lifts[length] = codeword - rank as u64;
            while index < N {
                if lengths[index] as usize == length {
                    (game.codewords[index], game.by_rank[rank]) = (codeword, index as u32);
                    (codeword, rank) = (codeword + 1, rank + 1);
                }
                index += 1;
            }
            if rank == N {
                return game;
            }
            codeword <<= 1;
            game.limits[length] = codeword << (63 - length);
            game.longest += 1;
        }
    }

    /// Describes the choice among `cases`.
    #[cfg(feature = "alloc")]
    pub(crate) fn describe(&self, cases: Shape) -> Shape {
        Shape::custom("weighted", self.lengths.iter().map(|length| alloc::format!("{length}")), [cases])
    }
}

impl<const N: usize> Code for &Weighted<N> {
    fn name(self) -> CodeName {
        CodeName { family: "weighted", parameter: 0 }
    }

    #[inline(always)]
    fn put<W: Word>(self, out: &mut impl Put, index: W, _: W) {
        let index = index.low_u64() as usize;
        out.put_within(self.codewords[index], self.lengths[index].into(), self.longest);
    }

    #[inline(always)]
    fn take<W: Word>(self, input: &mut impl Take, _: W) -> Result<W> {
        let limits = &self.limits[..self.longest as usize];
        let (mut codeword, mut length) = (0, 0);
        if let Some(word) = input.peek_within(self.longest) {
            length = limits.iter().filter(|&&limit| word >= limit).count() as u32;
            codeword = input.take_within(length, self.longest)?;
        } else {
            while limits.get(length as usize).is_some_and(|&limit| codeword >= top(limit, length)) {
                (codeword, length) = (codeword << 1 | input.take(1)?, length + 1);
            }
        }
        Ok(u64::from(self.by_rank[(codeword - self.lifts[length as usize]) as usize]).into())
    }
}

impl<const N: usize> Game<usize> for Weighted<N> {
    const MAX_BITS: Option<usize> = Some(if N > LONGEST { LONGEST } else { N - 1 });

    #[inline(always)]
    fn encode<S: Sink>(&self, index: &usize, sink: &mut S) -> Result<()> {
        integer::encode(sink, Self::DOMAIN, self, *index)
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<usize> {
        integer::decode(source, Self::DOMAIN, self)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, _: &mut Scope) -> Shape {
        self.describe(Shape::Integer(Self::DOMAIN, Code::name(self)))
    }

    crate::game::described!(|self, _| {
        Ok(TypeJson::new("weighted")
            .with("lengths", describe::Verbatim(alloc::format!("{:?}", self.lengths))))
    });
}
