//! Every answer on a program is the answer on its tree.

use fastrand::Rng;
use gamecodec_lambda::program::{BigUint, Compressor, ErrorKind, Format, Limits, Program, Term, Tree};

use crate::random;
use crate::reference::Plain;

const COMPRESSORS: [Compressor; 4] = [
    Compressor::RePair,
    Compressor::HigherOrderRePair,
    Compressor::Fast,
    Compressor::Search { effort: 200_000 },
];

/// Seeds for a property. `GAMECODEC_ROUNDS` multiplies them.
fn seeds(count: u64) -> impl Iterator<Item = (u64, Rng)> {
    let rounds = std::env::var("GAMECODEC_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    (0..count * rounds).map(|seed| (seed, Rng::with_seed(seed)))
}

/// A compressed tree or a higher-order program, with the tree that it denotes.
fn subject(rng: &mut Rng) -> (Program, Plain) {
    if rng.usize(..4) == 0 {
        let plain = random::tree(rng);
        return (
            Program::compress(plain.to_string().as_bytes(), Format::Tree, Compressor::RePair).unwrap(),
            plain,
        );
    }
    loop {
        let program: Program = random::program(rng).parse().unwrap();
        let small = program.clone().with_limits(Limits::new().with_output(300).with_steps(20_000));
        if small.expand().all(|node| node.is_ok()) && small.expand().count() > 4 {
            let plain = Plain::of(&program.to_tree().unwrap());
            return (program, plain);
        }
    }
}

#[test]
fn compressing_then_expanding_is_the_identity() {
    for (seed, mut rng) in seeds(30) {
        let tree: Tree = random::tree(&mut rng).to_string().parse().unwrap();
        let [re, hore, fast, search] = COMPRESSORS.map(|compressor| {
            let program = Program::new(compressor.compress(&tree), Format::Tree);
            assert_eq!(program.to_tree().unwrap(), tree, "seed {seed}, {compressor:?}");
            program.check().unwrap();
            program.term().size()
        });
        assert!(search <= hore && hore <= fast && fast <= re && re <= tree.to_term().size(), "seed {seed}");
    }
}

#[test]
fn words_come_back_from_every_compressor() {
    for (seed, mut rng) in seeds(20) {
        let word = |rng: &mut Rng, most| -> String {
            (0..rng.usize(1..most)).map(|_| rng.char('a'..='c')).collect()
        };
        let images = [word(&mut rng, 4), word(&mut rng, 4), word(&mut rng, 3)];
        let rules = [('a', &*images[0]), ('b', &images[1]), ('c', &images[2])];
        let mut text = crate::paper::iterate(&rules, &word(&mut rng, 3), 5);
        text.truncate(rng.usize(..400));
        text.insert_str(0, &word(&mut rng, 3)[1..]);
        for compressor in [Compressor::RePair, Compressor::Search { effort: 1 }] {
            let program = Program::compress(text.as_bytes(), Format::Bytes, compressor).unwrap();
            assert_eq!(crate::data(&program), text, "seed {seed}");
        }
    }
}

#[test]
fn text_and_code_give_the_term_back() {
    for (seed, mut rng) in seeds(200) {
        let (program, _) = subject(&mut rng);
        assert_eq!(program.to_string().parse::<Program>().unwrap(), program, "seed {seed}");
        let code = gamecodec::to_vec(program.term()).unwrap();
        assert_eq!(&gamecodec::from_slice::<Term>(&code).unwrap(), program.term(), "seed {seed}");
    }
}

#[test]
fn patterns_are_found_as_in_the_tree() {
    for (seed, mut rng) in seeds(300) {
        let (program, plain) = subject(&mut rng);
        let path: Vec<&str> = (0..rng.usize(1..4)).map(|_| random::SYMBOLS[rng.usize(1..6)].0).collect();
        let (pattern, nodes) = (path.join(" "), plain.preorder());
        let starts: Vec<usize> = (0..nodes.len()).filter(|&at| nodes[at].starts_with(&path)).collect();
        assert_eq!(program.contains(&pattern).unwrap(), !starts.is_empty(), "seed {seed}");
        assert_eq!(program.count(&pattern).unwrap(), starts.len().into(), "seed {seed}");
        assert_eq!(
            program.first(&pattern).unwrap(),
            starts.first().map(|&at| BigUint::from(at)),
            "seed {seed}"
        );
        assert_eq!(program.node_count().unwrap(), nodes.len().into(), "seed {seed}");
    }
}

#[test]
fn automata_decide_as_on_the_tree() {
    let mut verdicts = [0; 2];
    for (seed, mut rng) in seeds(400) {
        let ((program, plain), rules) = (subject(&mut rng), random::rules(&mut rng, false));
        let accepted = program.is_accepted_by(&rules.text(false).parse().unwrap()).unwrap();
        assert_eq!(accepted, rules.accepts(&plain), "seed {seed}");
        verdicts[usize::from(accepted)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}

#[test]
fn transducers_give_what_they_give_on_the_tree() {
    let (mut compared, mut rejected) = (0, 0);
    for (seed, mut rng) in seeds(400) {
        let is_deterministic = seed % 2 == 0;
        let ((program, plain), rules) = (subject(&mut rng), random::rules(&mut rng, is_deterministic));
        let transducer = rules.text(true).parse().unwrap();
        let mut results = vec![program.transform(&transducer)];
        results.extend(is_deterministic.then(|| program.fuse(&transducer)));
        if !rules.accepts(&plain) {
            assert!(
                results.into_iter().all(|result| result.unwrap_err().kind() == ErrorKind::NoOutput),
                "seed {seed}"
            );
            rejected += 1;
        } else if let Some(expected) = rules.run(0, &plain, &mut 1000) {
            let again = random::rules(&mut rng, false);
            for result in results {
                let result = result.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
                assert_eq!(Plain::of(&result.to_tree().unwrap()), expected, "seed {seed}");
                let accepted = result.is_accepted_by(&again.text(false).parse().unwrap());
                assert_eq!(accepted.unwrap(), again.accepts(&expected), "seed {seed}");
            }
            compared += 1;
        }
    }
    assert!(compared > 100 && rejected > 50, "{compared} compared, {rejected} rejected");
}

#[test]
fn replacing_is_that_of_strings() {
    for (seed, mut rng) in seeds(200) {
        let mut word = |lengths| -> String { (0..rng.usize(lengths)).map(|_| rng.char('d'..='e')).collect() };
        let (text, from, to) = (word(0..40).repeat(3), word(1..6), word(0..4));
        let program = Program::compress(text.as_bytes(), Format::Bytes, Compressor::RePair).unwrap();
        assert_eq!(
            crate::data(&program.replace(&from, &to).unwrap()),
            text.replace(&from, &to),
            "seed {seed}"
        );
        assert_eq!(program.first(&from).unwrap(), text.find(&from).map(BigUint::from), "seed {seed}");
    }
}

#[test]
fn the_methods_agree_on_trees_too_large_to_expand() {
    let mut large = 0;
    for (seed, mut rng) in seeds(60) {
        let program: Program =
            random::program(&mut rng).replace("(two ", "(two two two two ").parse().unwrap();
        let rules = random::rules(&mut rng, false);
        let accepted = program.is_accepted_by(&rules.text(false).parse().unwrap()).unwrap();
        let transformed = program.transform(&rules.text(true).parse().unwrap());
        let expected = (!accepted).then_some(ErrorKind::NoOutput);
        assert_eq!(transformed.err().map(|error| error.kind()), expected, "seed {seed}");
        large += usize::from(program.with_limits(Limits::new().with_steps(0)).node_count().is_err());
    }
    assert!(large > 20, "{large}");
}
