//! Table 2: queries and transformations on Fibonacci words.

use anyhow::Result;
use gamecodec_lambda::program::{BigUint, Program};

use crate::{header, paper, timed, verdict};

const SMALL: [usize; 6] = [4, 6, 8, 10, 12, 14];
const LARGE: [usize; 2] = [100, 1000];

/// The paper's milliseconds for the small m, on a 3 GHz Xeon.
const PRINTED: [(&str, [u32; 6]); 7] = [
    ("Q1: contains aa", [120, 120, 120, 260, 270, 270]),
    ("Q2: no bb", [30, 30, 40, 120, 120, 120]),
    ("Q3: no aaa", [140, 140, 140, 140, 140, 140]),
    ("T1: first aab", [130, 130, 130, 270, 270, 270]),
    ("T2: count ab", [40, 40, 120, 120, 130, 130]),
    ("T3: ab to bb", [40, 40, 120, 120, 130, 130]),
    ("TQ3: then bbb", [470, 620, 1320, 1530, 1840, 2090]),
];

/// Whether an answer is right, and the seconds that it took.
type Outcome = (bool, f64);

fn check<T: PartialEq>(
    right: T,
    query: impl FnOnce() -> gamecodec_lambda::program::Result<T>,
) -> Result<Outcome> {
    let (answer, seconds) = timed(query);
    Ok((answer? == right, seconds))
}

/// Each `b` of the word follows an `a`, so replacing `ab` doubles them and leaves no `ab` of the old ones.
fn is_replaced(m: usize, word: &Program, replaced: &Program) -> Result<bool> {
    let has_form = !replaced.contains("aa")? && !replaced.contains("aba")? && !replaced.contains("bbbbb")?;
    let is_counted = LARGE.contains(&m)
        || replaced.count("b")? == paper::fibonacci_abs(m) * 2_u8
            && replaced.node_count()? == word.node_count()?;
    Ok(has_form && is_counted && (m != 4 || replaced.to_data()? == paper::file("fib-m4.T3.txt")))
}

fn column(m: usize) -> Result<[Option<Outcome>; 7]> {
    let (word, is_small) = (paper::fibonacci(m), !LARGE.contains(&m));
    let (replaced, seconds) = timed(|| word.replace("ab", "bb"));
    let replaced = replaced?;
    Ok([
        Some(check(true, || word.contains("aa"))?),
        Some(check(false, || word.contains("bb"))?),
        Some(check(false, || word.contains("aaa"))?),
        Some(check(Some(BigUint::from(2_u8)), || word.first("aab"))?),
        is_small.then(|| check(paper::fibonacci_abs(m), || word.count("ab"))).transpose()?,
        Some((is_replaced(m, &word, &replaced)?, seconds)),
        Some(check(true, || replaced.contains("bbb"))?),
    ])
}

pub fn table2() -> Result<bool> {
    let shown: Vec<usize> = SMALL.into_iter().chain(LARGE).collect();
    let names: Vec<String> = shown.iter().map(|m| format!("m = {m}")).collect();
    header(
        "Table 2: milliseconds, ours (and the paper's)",
        &format!("query | {} | answers", names.join(" | ")),
    );
    // The odd m are checked and not shown.
    let columns: Vec<(usize, _)> =
        (4..=14).chain(LARGE).map(|m| Ok((m, column(m)?))).collect::<Result<_>>()?;
    let mut is_all_right = true;
    for (row, (name, printed)) in PRINTED.into_iter().enumerate() {
        print!("| {name} ");
        for (index, (_, column)) in columns.iter().filter(|(m, _)| shown.contains(m)).enumerate() {
            let ours = column[row].map_or("–".to_owned(), |(_, seconds)| format!("{:.1}", seconds * 1e3));
            print!("| {ours}{} ", printed.get(index).map_or(String::new(), |time| format!(" ({time})")));
        }
        let is_right = columns.iter().filter_map(|(_, column)| column[row]).all(|(is_right, _)| is_right);
        println!("| {} |", verdict(is_right));
        is_all_right &= is_right;
    }
    Ok(is_all_right)
}
