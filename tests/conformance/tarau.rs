//! The rows of Tarau, *Hereditarily finite representations of natural numbers and self delimiting codes*.

use std::fmt::Debug;

use anyhow::{Context, Result, ensure};
use gamecodec::games::{Omega, Parentheses, SelfDelimiting};
use gamecodec::naturals::{self, Natural, Tree};
use gamecodec::{Codec, Game};
use gamecodec_tests::{bits, spell};
use serde::Deserialize;

use crate::row::{CodeRow, FunctionRow, Unknown};

/// A tree as nested arrays.
#[derive(Debug, PartialEq, Deserialize)]
struct Nested(Vec<Nested>);

impl Nested {
    fn of(tree: &Tree) -> Self {
        Self(tree.children().iter().map(Self::of).collect())
    }

    fn tree(&self) -> Tree {
        self.0.iter().map(Self::tree).collect()
    }
}

pub fn check(row: &CodeRow) -> Result<()> {
    if let ("hff2pars", []) = row.game.parts() {
        return row.check(Parentheses, &row.value::<Nested>()?.tree());
    }
    #[cfg(feature = "num-bigint")]
    check_natural::<num_bigint::BigUint>(row)?;
    check_natural::<u64>(row)
}

fn check_natural<N: Natural + From<u64> + PartialEq + Debug>(row: &CodeRow) -> Result<()>
where
    Omega: Game<N>,
{
    let number = || row.value::<u64>().map(N::from);
    match row.game.parts() {
        ("elias", []) => row.check(Omega, &number()?),
        ("hff_pars", []) => row.check(Parentheses, &number()?),
        ("nat2self", []) => row.check(SelfDelimiting, &number()?),
        ("bits", []) => {
            row.check_encoded(Ok(spell(&naturals::to_bit_string(&number()?))))?;
            let decoded: N = naturals::from_bit_string(&bits(row.bits.as_deref().unwrap_or_default()))?;
            ensure!(decoded == number()?, "decoding gave {decoded:?}");
            Ok(())
        }
        _ => Err(Unknown.into()),
    }
}

fn size(game: impl Game<u64>, number: u64) -> usize {
    Codec::of(game).bit_len(&number).expect("every number has a code")
}

fn bit_string_size(number: u64) -> usize {
    naturals::to_bit_string(&number).len()
}

fn elias_size(number: u64) -> usize {
    size(Omega, number)
}

fn tree_size(number: u64) -> usize {
    size(Parentheses, number)
}

/// The sizes of all numbers of `width` bits.
fn total(size: fn(u64) -> usize, width: u32) -> usize {
    (0..1 << width).map(size).sum()
}

fn ratio(numerator: usize, denominator: usize) -> Result<f64> {
    Ok(numerator as f64 / denominator as f64)
}

/// The number whose string of bits is the tree's code.
fn parenthesis_number(tree: &Tree) -> Result<u128> {
    Ok(naturals::from_bit_string(&Codec::of(Parentheses).to_bits(tree)?)?)
}

/// Checks that `undo` brings a result back to its argument.
fn undone<A: PartialEq + Debug, R>(
    argument: A,
    result: R,
    undo: impl FnOnce(&R) -> gamecodec::Result<A>,
) -> Result<R> {
    let back = undo(&result)?;
    ensure!(back == argument, "the inverse gave {back:?}");
    Ok(result)
}

pub fn check_function(row: &FunctionRow) -> Result<()> {
    let (name, []) = row.function.parts() else { return Err(Unknown.into()) };
    let uncons = |number: u128| naturals::uncons(&number).context("zero has no head and no tail");
    match name {
        "hd" => row.check(|number| Ok(uncons(number)?.0)),
        "tl" => row.check(|number| Ok(uncons(number)?.1)),
        "cons" => row.check(|(head, tail)| Ok(naturals::cons::<u128>(head, &tail)?)),
        "pair" => row.check(|(first, second)| Ok(naturals::pair::<u128>(first, &second)?)),
        "unpair" => row.check(|number: u128| Ok(naturals::unpair(&number))),
        "nat2fun" => row.check(|number: u128| {
            undone(number, naturals::to_sequence(&number), |sequence| naturals::from_sequence(sequence))
        }),
        "nat2hff" => {
            row.check(|number: u128| Ok(Nested::of(&undone(number, Tree::of(&number), Tree::rank)?)))
        }
        "nat2parnat" => row.check(|number: u128| parenthesis_number(&Tree::of(&number))),
        "hff2parnat" => row.check(|tree: Nested| parenthesis_number(&tree.tree())),
        "shrinking_to" => row.check(|last: u128| {
            let shrinks =
                |number: &u128| parenthesis_number(&Tree::of(number)).is_ok_and(|code| code < *number);
            Ok((0..=last).filter(shrinks).collect::<Vec<_>>())
        }),
        "sparses_to" => {
            row.check(|end| Ok((0..end).filter(|&n| tree_size(n) < elias_size(n)).collect::<Vec<_>>()))
        }
        "bitsize" => row.check(|width| Ok(total(bit_string_size, width))),
        "elias_bitsize" => row.check(|width| Ok(total(elias_size, width))),
        "hff_bitsize" => row.check(|width| Ok(total(tree_size, width))),
        "info_density_hff" => {
            row.check(|width| ratio(total(bit_string_size, width), total(tree_size, width)))
        }
        "info_density_elias" => {
            row.check(|width| ratio(total(bit_string_size, width), total(elias_size, width)))
        }
        "relative_density_hff" => row.check(|width| ratio(total(elias_size, width), total(tree_size, width))),
        "linear_sparseness" => row.check(|number| ratio(elias_size(number), size(SelfDelimiting, number))),
        "sparseness" => row.check(|number| ratio(elias_size(number), tree_size(number))),
        _ => Err(Unknown.into()),
    }
}
