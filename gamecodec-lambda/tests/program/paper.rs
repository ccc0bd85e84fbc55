//! The inputs of the paper's two tables, and others of their kind. The benchmark uses them too.

use std::path::Path;

use gamecodec_lambda::program::{BigUint, Format, Program};

pub fn file(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/table1").join(name)).unwrap()
}

/// The cells of a table, without its header.
pub fn table(name: &str) -> Vec<Vec<String>> {
    let text = String::from_utf8(file(name)).unwrap();
    text.lines().skip(1).map(|line| line.split('\t').map(str::to_owned).collect()).collect()
}

/// A row of table 1, with the sizes that the paper prints.
pub struct Row {
    pub name: String,
    pub data: Vec<u8>,
    pub format: Format,
    pub original: usize,
    pub re: usize,
    pub hore: usize,
    pub ho: Option<usize>,
    /// Whether the paper's description leaves no doubt about the input.
    pub is_exact: bool,
}

impl Row {
    /// The size that the search must reach.
    pub fn target(&self) -> usize {
        self.ho.filter(|_| self.is_exact).unwrap_or(self.hore)
    }
}

pub fn table1() -> Vec<Row> {
    let row = |(index, cells): (usize, Vec<String>)| Row {
        name: cells[0].clone(),
        data: file(&cells[1]),
        format: if cells[1].ends_with(".sexp") { Format::Tree } else { Format::Bytes },
        original: cells[2].parse().unwrap(),
        re: cells[3].parse().unwrap(),
        hore: cells[4].parse().unwrap(),
        ho: cells[5].parse().ok(),
        is_exact: index < 6,
    };
    table("table1.tsv").into_iter().enumerate().map(row).collect()
}

/// `seed` after `steps` rounds of replacing letters by `images`.
pub fn iterate(images: &[(char, &str)], seed: &str, steps: usize) -> String {
    let image = |letter: char| {
        images.iter().find(|rule| rule.0 == letter).map_or(letter.into(), |rule| rule.1.to_owned())
    };
    (0..steps).fold(seed.to_owned(), |word, _| word.chars().map(image).collect())
}

/// Self-similar words that the paper does not have.
pub fn other_words() -> Vec<(&'static str, String)> {
    let rudin_shapiro = (0..2048_u32).map(|n| if (n & n >> 1).count_ones() % 2 == 0 { 'a' } else { 'b' });
    let paperfolding = (1..2048_u32).map(|n| if n >> n.trailing_zeros() & 2 == 0 { 'L' } else { 'R' });
    let fibonacci = iterate(&[('a', "ab"), ('b', "a")], "a", 16);
    vec![
        ("period-doubling", iterate(&[('0', "01"), ('1', "00")], "0", 11)),
        ("tribonacci", iterate(&[('a', "ab"), ('b', "ac"), ('c', "a")], "a", 12)),
        ("rudin-shapiro", rudin_shapiro.collect()),
        ("paperfolding", paperfolding.collect()),
        ("koch", iterate(&[('F', "F+F--F+F")], "F--F--F", 4)),
        ("dragon", iterate(&[('X', "X+YF+"), ('Y', "-FX-Y")], "FX", 9)),
        ("hilbert", iterate(&[('A', "+BF-AFA-FB+"), ('B', "-AF+BFB+FA-")], "A", 4)),
        ("sierpinski", iterate(&[('A', "B-A-B"), ('B', "A+B+A")], "A", 6)),
        ("plant", iterate(&[('X', "F+[[X]-X]-F[-FX]+X"), ('F', "FF")], "X", 4)),
        ("fibonacci, 2000 letters", fibonacci[..2000].to_owned()),
    ]
}

/// The Fibonacci word number 2ᵐ, as in example 6.
pub fn fibonacci(m: usize) -> Program {
    let text = String::from_utf8(file("fib-m4.lam")).unwrap();
    let iterated = format!("{}g{}", "twice (".repeat(m), ")".repeat(m));
    assert!(text.contains("twice (twice (twice (twice g)))"));
    text.replace("twice (twice (twice (twice g)))", &iterated).parse().unwrap()
}

/// How often `ab` is in that word: once for each `b`, if m > 0.
pub fn fibonacci_abs(m: usize) -> BigUint {
    let numbers = (1..1 << m).fold((BigUint::ZERO, BigUint::from(1_u8)), |(a, b), _| (b.clone(), a + b));
    numbers.0
}
