//! Reproduces the density and sparseness tables of Tarau, *Hereditarily finite representations of natural
//! numbers and self delimiting codes*. With `--features num-bigint` it also codes 2^65536 in 14 bits.

use gamecodec::games::{Omega, Parentheses, SelfDelimiting};
use gamecodec::naturals::{Tree, from_bit_string, to_bit_string, to_sequence};
use gamecodec::{Codec, Game, Result};

fn size(game: impl Game<u64>, number: u64) -> Result<usize> {
    Codec::of(game).bit_len(&number)
}

fn ratio(numerator: usize, denominator: usize) -> f64 {
    numerator as f64 / denominator as f64
}

/// The number whose string of bits is the parenthesis code of `tree`.
fn parenthesis_number(tree: &Tree) -> Result<u64> {
    from_bit_string(&Codec::of(Parentheses).to_bits(tree)?)
}

fn print_densities() -> Result<()> {
    println!("\nTotal bits of the numbers below 2^n, and their ratios");
    println!(" n  undelimited   omega    tree  tree density  omega density  omega / tree");
    for width in 0..=12 {
        let (mut bare, mut omega, mut tree) = (0, 0, 0);
        for number in 0..1 << width {
            bare += to_bit_string(&number).len();
            omega += size(Omega, number)?;
            tree += size(Parentheses, number)?;
        }
        let densities = [ratio(bare, tree), ratio(bare, omega), ratio(omega, tree)];
        let [of_tree, of_omega, relative] = densities;
        println!("{width:2} {bare:12} {omega:7} {tree:7} {of_tree:13.6} {of_omega:14.6} {relative:13.6}");
    }
    Ok(())
}

fn print_sparseness() -> Result<()> {
    println!("\nSparseness: the bits of omega over those of the sequence code, and of the tree code");
    println!("{:>20}  omega  sequence  tree  linear sparseness  sparseness", "n");
    for number in [0, 1, 2, 3, 7, 8, 42, 255, 256, 2008, 1 << 63, u64::MAX] {
        let (omega, sequence) = (size(Omega, number)?, size(SelfDelimiting, number)?);
        let tree = size(Parentheses, number)?;
        let (linear, hereditary) = (ratio(omega, sequence), ratio(omega, tree));
        println!("{number:20} {omega:6} {sequence:9} {tree:5} {linear:18.6} {hereditary:11.6}");
    }
    Ok(())
}

/// The numbers of `0..end` for which `holds` does.
fn those(end: u64, holds: impl Fn(u64) -> Result<bool>) -> Result<Vec<u64>> {
    (0..end).filter_map(|number| holds(number).map(|holds| holds.then_some(number)).transpose()).collect()
}

fn main() -> Result<()> {
    println!("2008 is the sequence {:?} and the tree {}", to_sequence(&2008_u32), Tree::of(&2008_u32));
    print_densities()?;
    print_sparseness()?;

    let sparse = those(1 << 9, |number| Ok(size(Parentheses, number)? < size(Omega, number)?))?;
    println!("\nBelow 2^9, shorter as a tree than in omega: {sparse:?}");
    let shrinking = those((1 << 16) + 1, |number| Ok(parenthesis_number(&Tree::of(&number))? < number))?;
    println!("Up to 2^16, greater than their own tree code read as a number: {shrinking:?}");

    let tower = (0..6).fold(Tree::default(), |tree, _| Tree::new(vec![tree]));
    println!("2^65536 is the tree {tower}, whose code read as a number is {}", parenthesis_number(&tower)?);
    #[cfg(feature = "num-bigint")]
    {
        let giant = num_bigint::BigUint::from(1_u8) << 65536_u32;
        let (tree, omega) = (Codec::of(Parentheses).bit_len(&giant)?, Codec::of(Omega).bit_len(&giant)?);
        println!("Its {} digits take {tree} bits as a tree and {omega} in omega", giant.to_string().len());
    }
    Ok(())
}
