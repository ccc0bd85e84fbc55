//! Holds the tables of `docs/format/codes.md` to the games that they describe.

use gamecodec::games::{
    Delta, Fibonacci, Gamma, Omega, Parentheses, SelfDelimiting, Unary, exp_golomb, golomb, rice,
};
use gamecodec::{Codec, Game};
use gamecodec_tests::assert_code_in;

const PAGE: &str = include_str!("../../docs/format/codes.md");

/// Checks the last cells of the row of `name`: the codes of `spelled`, then the lengths of `measured`.
#[track_caller]
fn assert_row<T>(name: &str, game: impl Game<T>, spelled: &[T], measured: &[T])
where
    T: Copy + PartialEq + std::fmt::Debug,
{
    let row = PAGE.lines().find(|line| line.starts_with(&format!("| `{name}` |"))).unwrap();
    let mut cells = row.trim_end_matches('|').rsplit('|').map(str::trim);
    for (number, cell) in measured.iter().rev().zip(&mut cells) {
        assert_eq!(Codec::of(&game).bit_len(number).unwrap().to_string(), cell.replace(',', ""), "{name}");
    }
    spelled.iter().rev().zip(cells).for_each(|(&number, cell)| assert_code_in(&game, number, cell));
}

#[test]
fn the_tables_give_the_real_bits() {
    macro_rules! rows {
        ($($game:expr),*) => {$(assert_row(stringify!($game), $game, &[0_u32, 1, 4, 10], &[1000, 1_000_000]);)*};
    }
    rows!(Unary, rice(2), golomb(3), Gamma, exp_golomb(2), Fibonacci, Delta, Omega);
    assert_row("SelfDelimiting", SelfDelimiting, &[2008_u64], &[1 << 63]);
    assert_row("Parentheses", Parentheses, &[2008_u64], &[1 << 63]);
}
