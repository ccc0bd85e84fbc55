//! Table 2, and queries on trees that cannot be expanded.

use gamecodec_lambda::program::{BigUint, ErrorKind, Limits, Transducer};

use crate::{paper, program, tower};

#[test]
fn every_row_of_the_table_is_answered() {
    for row in paper::table("fib-queries.tsv") {
        let word = paper::fibonacci(row[0].parse().unwrap());
        let answers = [
            (word.node_count().unwrap() - 1_u8).to_string(),
            word.contains("aa").unwrap().to_string(),
            (!word.contains("bb").unwrap()).to_string(),
            (!word.contains("aaa").unwrap()).to_string(),
            word.first("aab").unwrap().map_or("none".to_owned(), |position| position.to_string()),
            word.count("ab").unwrap().to_string(),
            word.replace("ab", "bb").unwrap().contains("bbb").unwrap().to_string(),
        ];
        assert_eq!(answers, row[1..8], "m = {}", row[0]);
    }
    assert_eq!(paper::fibonacci(12).count("ab").unwrap(), paper::fibonacci_abs(12));
}

#[test]
fn both_methods_replace_alike() {
    let word = paper::fibonacci(4);
    let transducer = Transducer::replacing("ab", "bb", &word).unwrap();
    for replaced in [word.transform(&transducer), word.fuse(&transducer)] {
        assert_eq!(replaced.unwrap().to_data().unwrap(), paper::file("fib-m4.T3.txt"));
    }
    let fused = paper::fibonacci(100).fuse(&transducer).unwrap();
    assert_eq!((fused.contains("bbb").unwrap(), fused.contains("aa").unwrap()), (true, false));
}

#[test]
fn the_steps_grow_slowly_with_m() {
    for m in [100, 1000] {
        // With no steps of its own, a call has only its allowance for each node of the program.
        let word = paper::fibonacci(m).with_limits(Limits::new().with_steps(0));
        let found = ["aa", "bb", "aaa"].map(|pattern| word.contains(pattern).unwrap());
        assert_eq!(found, [true, false, false]);
        let replaced = word.replace("ab", "bb").unwrap();
        assert_eq!((replaced.contains("bbb").unwrap(), replaced.contains("aa").unwrap()), (true, false));
    }
}

#[test]
fn long_patterns_and_early_positions_are_found_in_a_tall_word() {
    let (word, start) = (paper::fibonacci(100), String::from_utf8(paper::file("fib-m4.txt")).unwrap());
    assert!(word.contains(&start[100..160]).unwrap());
    assert!(!word.contains(format!("{}bb", &start[100..160])).unwrap());
    for pattern in ["aab", "babaabab", "aabaababaabaa"] {
        assert_eq!(word.first(pattern).unwrap(), start.find(pattern).map(BigUint::from), "{pattern}");
    }
}

#[test]
fn towers_are_queried() {
    assert_eq!(tower(4).count("aa").unwrap(), 65535_u32.into());
    let by_three = "r0 a x -> r1 x\nr1 a x -> r2 x\nr2 a x -> r0 x\nr1 e -> true".parse().unwrap();
    for height in [1, 2, 5, 30] {
        assert_eq!(tower(height).is_accepted_by(&by_three).unwrap(), height > 1);
    }
    let halved = tower(8).replace("aa", "b").unwrap();
    assert_eq!((halved.contains("a").unwrap(), halved.contains("bbb").unwrap()), (false, true));
    let error = tower(8).with_limits(Limits::new().with_steps(100_000)).count("a").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::StepLimit);
}

#[test]
fn the_end_of_a_word_is_not_a_letter() {
    assert!(!program("a e").contains("e").unwrap());
    assert_eq!(program("e/1 (e/1 e)").count("e").unwrap(), 2_u8.into());
    assert_eq!(program("a e").contains("").unwrap_err().kind(), ErrorKind::Mismatch);
}
