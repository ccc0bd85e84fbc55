//! Which cells a spreadsheet would change.

/// It stands before such a cell, which is then text.
pub const MARK: char = '\'';

/// A spreadsheet keeps no more digits of a number.
const MOST_DIGITS: usize = 15;

const MONTHS: &str = "january february march april may june july august september october november december";
const DAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";

const CURRENCIES: &str = "kr usd eur gbp chf";

/// The words that follow a digit in exponents, dates and times.
const SUFFIXES: &str = "e t z a p am pm utc gmt st nd rd th 年 月 日";

const CONSTANTS: &str =
    "true false wahr falsch vrai faux verdadero falso #n/a #null! #div/0! #value! #ref! #name? #num!";

/// Whether it could be run as a formula, or starts with the mark itself.
pub fn is_formula(text: &str) -> bool {
    text.starts_with([MARK, '\t', '\r', '\n'])
        || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// Whether it could be taken for a formula, a number, a date, a time, a truth value or an error.
pub fn is_misread(text: &str) -> bool {
    let is_one_of = |words: &str, text: &str| words.split(' ').any(|word| word.eq_ignore_ascii_case(text));
    let starts = |words: &str, start: &str| {
        words
            .split(' ')
            .any(|word| word.get(..start.len().max(3)).is_some_and(|own| own.eq_ignore_ascii_case(start)))
    };
    let is_name = |word| is_one_of(CURRENCIES, word) || starts(MONTHS, word) || starts(DAYS, word);
    let is_number = |(before, after)| {
        words(before).all(is_name) && words(after).all(|word| is_one_of(SUFFIXES, word) || is_name(word))
    };
    is_formula(text)
        || text.len() < 16 && is_one_of(CONSTANTS, text.trim())
        || text.split_once(char::is_numeric).is_some_and(is_number)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|char: char| !char.is_alphabetic()).filter(|word| !word.is_empty())
}

/// Whether an exact number would be rounded.
pub fn is_rounded(number: &str) -> bool {
    number.len() > MOST_DIGITS && number.bytes().filter(u8::is_ascii_digit).count() > MOST_DIGITS
}
