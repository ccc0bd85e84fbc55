//! The text of terms.

use gamecodec_lambda::program::{Format, Program, Symbol, Term};

use crate::{assert_syntax_error, data, paper, program};

fn term(text: &str) -> Term {
    text.parse().unwrap()
}

#[test]
fn sizes_are_those_of_the_paper() {
    assert_eq!(term("a (a (a (a (a (a (a (a (a c))))))))").size(), 19);
    assert_eq!(term(r"(\n. n (n a) c) (\s. \x. s (s (s x)))").size(), 18);
    for row in paper::table1() {
        assert_eq!(row.format.read(&row.data).unwrap().to_term().size(), row.original, "{}", row.name);
    }
}

#[test]
fn spellings_of_one_term_are_equal() {
    let expected = term(r"(\f. f (f e)) (\x. a x)");
    for text in ["let g = λy. a y in g (g e)", "\u{FEFF}let g=\\y.a y # twice\r\n\r\nin ((g)(g \"e\"/0))\r\n"]
    {
        assert_eq!(term(text), expected);
    }
    assert_eq!(term(r"(\x y. x) a b"), term(r"(\y. \y'. y) a b"));
    assert_ne!(term(r"(\x y. x) a b"), term(r"(\x x. x) a b"));
}

#[test]
fn the_printer_names_variables_and_quotes_symbols() {
    let text = r#"let p = \k. let q = k "x1" in c q q in p (\z. "in" ("\xFF\n" ("[" z)))"#;
    let printed =
        "let f1 = \\x1. let f2 = x1 \"x1\" in c f2 f2 in\nf1 (\\x1. \"in\" (\"\\xFF\\n\" (\"[\" x1)))";
    assert_eq!(term(text).to_string(), printed);
    assert_eq!(term(printed), term(text));
}

#[test]
fn ranks_are_inferred_and_written_only_where_needed() {
    let fibonacci = paper::fibonacci(2);
    assert_eq!(fibonacci.term().symbols(), [Symbol::new("b", 1), Symbol::new("a", 1), Symbol::end()]);
    assert_eq!(program("b (e/1 (e/1 e))").to_string(), "b (e/1 (e/1 e))");
    assert_eq!(data(&program("b (e/1 (e/1 e))")), "bee");
    assert_eq!(term(r"(\x. e) unused/3").to_string(), "let f1 = unused/3 in\ne/0");
}

#[test]
fn the_format_is_guessed_unless_it_is_named() {
    assert_eq!(program("a (b e)").format(), Format::Bytes);
    assert_eq!(program("go (on e)").format(), Format::Tree);
    assert_eq!(data(&program("%words\ngo (on e)")), "go on");
    assert_eq!(program("%tree a e").to_string(), "%tree\na e");
}

#[test]
fn errors_give_line_and_column() {
    for (text, position, words) in [
        ("", (1, 1), "expected a term"),
        ("a\r\n\r\n  (b e", (3, 3), "not closed"),
        ("a\r(b e))", (2, 6), "found `)`"),
        ("let x = in x", (1, 9), "expected a term"),
        ("let x a in x", (1, 7), "expected `=`"),
        ("\nlet x = a e", (2, 1), "has no `in`"),
        ("λé. é + e", (1, 7), "quote it"),
        (r"\. x", (1, 2), "a parameter"),
        ("a \"b", (1, 3), "not closed"),
        (r#"a "b\q""#, (1, 5), "escapes"),
        ("a/x", (1, 3), "a rank"),
        ("%json a", (1, 2), "`xml`"),
    ] {
        assert_syntax_error(text.parse::<Program>().unwrap_err(), position, words);
    }
}

#[test]
fn every_encoding_of_a_file_reads_alike() {
    let text = "(λx. \"é\" x)\r\n\r\n  e\r\n".to_owned();
    let wide = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
    for text in [format!("\u{FEFF}{text}"), text.clone()] {
        for bytes in [wide(&text, u16::to_le_bytes), wide(&text, u16::to_be_bytes), text.clone().into_bytes()]
        {
            assert_eq!(data(&Program::from_file_bytes(&bytes).unwrap()), "(é e)\n");
        }
    }
    assert_syntax_error(Program::from_file_bytes(b"a\n \"\xE9\" e").unwrap_err(), (2, 3), "UTF-8");
}
