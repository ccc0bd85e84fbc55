//! Whether two programs denote one tree.

use fastrand::Rng;
use gamecodec_lambda::program::{BigUint, Compressor, ErrorKind, Format, Limits, Program};

use crate::{TWICE, compress, doubled, paper, program, prose, random};

fn same(left: &str, right: &str) -> bool {
    program(&format!("{TWICE} {left}")).has_same_tree(&program(&format!("{TWICE} {right}"))).unwrap()
}

#[test]
fn words_of_2_to_the_1000_letters_are_compared() {
    let (ab, ba) = (r"\x. a (b x)", r"\x. b (a x)");
    let whole = format!("{} e", doubled(ab, 999));
    assert_eq!(program(&format!("{TWICE} {whole}")).count("a").unwrap(), BigUint::from(1_u8) << 999);
    // The same word, cut one letter later, with `middle` in the place of one `ba`.
    let shifted = |middle: &str| {
        let step = r"\next f x. f (next (twice f) x)";
        let odd = format!(r"({}(\f x. x){}) ({ba})", "step (".repeat(998), ")".repeat(998));
        format!(r"let step = {step} in let odd = {odd} in a (odd (({middle}) (odd (b e))))")
    };
    assert!(same(&whole, &shifted(ba)));
    assert!(!same(&whole, &shifted(ab)));
    assert!(!same(&whole, &shifted("b")));
}

#[test]
fn the_thue_morse_word_differs_from_its_complement() {
    // These two have one fingerprint modulo 2^64, at every odd point.
    let word = |letters| {
        let step = r"\k x y. k (\z. x (y z)) (\z. y (x z))";
        format!(r"{} (\x y. x) {letters} e", doubled(step, 8))
    };
    assert!(!same(&word("a b"), &word("b a")));
}

#[test]
fn trees_are_compared_with_their_ranks() {
    assert!(!same("c (a/1 e) e", "c/1 (a/2 e e)"));
    assert!(!same("c (c e d) (c e e)", "c (c e e) (c d e)"));
    let (comb, full) = (r"\x. c d (c x e)", r"\x. c x x");
    assert!(same(
        &format!("{} (c d e)", doubled(comb, 1000)),
        &format!("c d ({} e)", doubled(r"\x. c (c d x) e", 1000))
    ));
    assert!(same(&format!("{} (c e e)", doubled(full, 9)), &format!("({full}) ({} e)", doubled(full, 9))));
    assert!(!same(&format!("{} (c e d)", doubled(full, 9)), &format!("({full}) ({} e)", doubled(full, 9))));
}

#[test]
fn the_answer_is_that_of_the_expanded_trees() {
    let (mut rng, mut counts) = (Rng::with_seed(3), [0; 2]);
    let limits = Limits::new().with_output(2000);
    let programs = (0..300).map(|_| program(&random::program(&mut rng)).with_limits(limits));
    let known: Vec<_> = programs.filter_map(|program| Some((program.to_tree().ok()?, program))).collect();
    for (tree, program) in &known {
        assert!(
            program.has_same_tree(&Program::new(Compressor::RePair.compress(tree), Format::Tree)).unwrap()
        );
        for (other_tree, other) in
            known.iter().filter(|(other, _)| other.preorder().len() == tree.preorder().len()).take(6)
        {
            assert_eq!(program.has_same_tree(other).unwrap(), tree == other_tree, "{program}\n{other}");
            counts[usize::from(tree == other_tree)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn a_changed_text_is_compared_with_a_compressed_one() {
    let text = prose(2000);
    let changed = compress(&text, Format::Bytes).replace(", ", "; ").unwrap();
    assert!(changed.has_same_tree(&compress(text.replace(", ", "; "), Format::Bytes)).unwrap());
    assert!(!changed.has_same_tree(&compress(&text, Format::Bytes)).unwrap());
}

#[test]
fn what_cannot_be_decided_is_an_error() {
    let tall = paper::fibonacci(100).with_limits(Limits::new().with_steps(10_000));
    assert_eq!(tall.has_same_tree(&program("a e")).unwrap_err().kind(), ErrorKind::StepLimit);
    let endless = program(r"(\x. x x) (\x. x x)");
    assert_eq!(endless.has_same_tree(&endless).unwrap_err().kind(), ErrorKind::NotATree);
}
