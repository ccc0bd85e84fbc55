//! Compressing a term that is already a program.

use fastrand::Rng;
use gamecodec_lambda::program::{Compressor, Format, Limits};

use crate::{compress, data, paper, program, prose, random, tower};

#[test]
fn remark_8_restores_the_term_that_a_transducer_copied() {
    let copied = program(r"(\f g. g (g (g f)) (f a) e) (\g x. g (g x)) (\g x. g (g x))");
    let shared = copied.recompress(Compressor::RePair).to_string();
    assert_eq!(shared, "let f1 = \\x1. \\x2. x1 (x1 x2) in\nf1 (f1 (f1 f1)) (f1 a) e");
    let original = program(r"let t = \f x. f (f x) in t t a e");
    let copied = program(r"(\f g. g f a e) (\g x. g (g x)) (\g x. g (g x))");
    let restored = copied.recompress(Compressor::HigherOrderRePair);
    assert_eq!((restored.term().size(), data(&restored)), (original.term().size(), data(&original)));
}

#[test]
fn a_tower_is_not_expanded() {
    let copied = tower(8).replace("a", "b").unwrap();
    let smaller = copied.recompress(Compressor::Fast);
    assert!(smaller.term().size() <= tower(8).term().size(), "{smaller}");
    assert!(smaller.contains("bbbb").unwrap() && !smaller.contains("a").unwrap());
    let changed = paper::fibonacci(8).replace("ab", "bb").unwrap();
    assert!(changed.recompress(Compressor::Fast).has_same_tree(&changed).unwrap());
}

#[test]
fn a_large_term_comes_near_to_that_of_its_data() {
    let text = prose(5000);
    let plain = gamecodec_lambda::program::Program::new(
        Format::Bytes.read(text.as_bytes()).unwrap().to_term(),
        Format::Bytes,
    );
    for start in [plain, compress(&text, Format::Bytes).replace(", ", " and then ").unwrap()] {
        let (smaller, direct) = (start.recompress(Compressor::RePair), compress(data(&start), Format::Bytes));
        assert_eq!(data(&smaller), data(&start));
        assert!(smaller.term().size() < start.term().size());
        assert!(smaller.term().size() * 100 <= direct.term().size() * 103, "{}", smaller.term().size());
    }
}

#[test]
fn any_program_keeps_its_tree_and_does_not_grow() {
    let (mut rng, mut shrunk) = (Rng::with_seed(2), 0);
    for round in 0..300 {
        let start = program(&random::program(&mut rng)).with_limits(Limits::new().with_output(2000));
        let Ok(tree) = start.to_tree() else { continue };
        let smaller = start.recompress(if round % 10 == 0 { Compressor::Fast } else { Compressor::RePair });
        assert!(
            smaller.to_tree().unwrap() == tree && smaller.term().size() <= start.term().size(),
            "{start}"
        );
        shrunk += usize::from(smaller.term().size() < start.term().size());
    }
    assert!(shrunk > 100, "{shrunk}");
}
