//! Expansion and its limits.

use gamecodec_lambda::program::{ErrorKind, Limits, Program};

use crate::{TWICE, data, paper, program, tower};

#[test]
fn the_papers_programs_give_their_trees() {
    assert_eq!(paper::fibonacci(4).to_data().unwrap(), paper::file("fib-m4.txt"));
    assert_eq!(data(&tower(4)), "a".repeat(65536));
    let binary = r"let b0 = \n s z. n s (n s z) in let b1 = \n s z. s (n s (n s z)) in let zero = \s z. z in
        b1 (b0 (b0 (b1 (b1 (b1 zero))))) a e";
    assert_eq!(data(&program(binary)), "a".repeat(57));
    let figure = r"let A = c a a in let B = \y. c A (d A y) in B (B A)";
    assert_eq!(data(&program(figure)), "(c (c a a) (d (c a a) (c (c a a) (d (c a a) (c a a)))))\n");
}

#[test]
fn an_argument_that_is_not_needed_may_diverge() {
    assert_eq!(data(&program(r"(\x. c) ((\x. x x) (\x. x x))")), "c\n");
}

#[test]
fn divergence_meets_the_step_limit() {
    for text in [
        r"(\x. x x) (\x. x x)",
        r"(\x. x x x) (\x. x x x)",
        r"(\x. a (x x)) (\x. a (x x))",
        r"(\x y. x x (a y)) (\x y. x x (a y)) e",
    ] {
        let endless = program(text).with_limits(Limits::new().with_steps(300_000));
        assert_eq!(endless.to_data().unwrap_err().kind(), ErrorKind::StepLimit, "{text}");
    }
}

#[test]
fn the_output_limit_is_exact() {
    let limited = |nodes| tower(3).with_limits(Limits::new().with_output(nodes));
    assert_eq!(data(&limited(17)).len(), 16);
    assert_eq!(limited(16).to_tree().unwrap_err().kind(), ErrorKind::OutputLimit);
    let nodes: Vec<bool> = limited(16).expand().map(|node| node.is_ok()).collect();
    assert_eq!(nodes, [&[true; 16][..], &[false]].concat());

    let infinite =
        program(r"(\x. a (x x)) (\x. a (x x))").with_limits(Limits::new().with_output(99).with_steps(999));
    assert_eq!(infinite.to_data().unwrap_err().kind(), ErrorKind::OutputLimit);
}

#[test]
fn a_huge_tree_is_refused_before_anything_is_written() {
    let mut out = Vec::new();
    assert_eq!(paper::fibonacci(10).decompress(&mut out).unwrap_err().kind(), ErrorKind::OutputLimit);
    assert_eq!(out, []);
}

#[test]
fn what_is_no_tree_is_refused() {
    for text in [r"\x. x", r"a (\x. x)", "a/2 e", "e/0 e", &format!("{TWICE} twice a/1")] {
        assert_eq!(program(text).to_tree().unwrap_err().kind(), ErrorKind::NotATree, "{text}");
    }
    assert_eq!(program("%bytes c e e").to_data().unwrap_err().kind(), ErrorKind::Mismatch);
}

#[test]
fn depth_needs_no_stack() {
    const DEPTH: usize = 20_000;
    let nested = format!("{}e{}", "a (".repeat(DEPTH), ")".repeat(DEPTH));
    let lets = r"let w = \y. a (w y) in ".repeat(DEPTH);
    let chained = format!(r"let w = \y. y in {lets} w e");
    let enclosed = format!(r"(\w z. {lets} w z) (\y. y) e");
    let check = move || {
        for text in [nested, chained, enclosed] {
            let deep = program(&text);
            assert_eq!(deep.expand().filter(Result::is_ok).count(), DEPTH + 1);
            assert_eq!(deep.to_string().parse::<Program>().unwrap(), deep);
            assert_eq!(Program::from_file_bytes(&gamecodec::file::to_vec(&deep).unwrap()).unwrap(), deep);
            assert_eq!(deep.replace("a", "b").unwrap().count("bb").unwrap(), (DEPTH - 1).into());
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(check).unwrap().join().unwrap();
}
