//! The command-line tool, run as a user runs it.
#![cfg(feature = "cli")]

mod commands;
mod safety;

use std::fs;
use std::io::{Read, Write};
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

const FIBONACCI: &str = include_str!("../table1/fib-m4.lam");
const TOWER: &str = r"let t = \f x. f (f x) in t t (t t t) (t t t) a e";

/// A folder to run the tool in.
struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
        Self(folder)
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gamecodec-lambda"));
        command.args(line.split(' ')).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn pipe(&self, line: &str, input: &[u8]) -> Output {
        let mut child = self.command(line).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        child.wait_with_output().unwrap()
    }

    /// What a run that succeeds in silence prints.
    #[track_caller]
    fn run(&self, line: &str) -> String {
        let output = self.pipe(line, b"");
        assert!(output.status.success() && output.stderr.is_empty(), "{line}: {output:?}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// Checks that a run fails with these words, prints no result and changes no file.
    #[track_caller]
    fn refuses(&self, line: &str, words: &str) {
        let (before, output) = (self.contents(), self.pipe(line, b""));
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(matches!(output.status.code(), Some(1 | 2)) && message.contains(words), "{line}: {message}");
        assert!(output.stdout.is_empty() && self.contents() == before, "{line}");
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn contents(&self) -> std::collections::BTreeMap<String, Vec<u8>> {
        let names = fs::read_dir(self.0.path())
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap());
        names.map(|name| (name.clone(), self.read(&name))).collect()
    }
}

#[test]
fn any_file_is_restored() {
    let bytes: Vec<u8> = (0..5000_u32).map(|n| (n * n % 256) as u8).collect();
    let folder = Folder::with(&[("in", &bytes), ("empty", b"")]);
    for (name, program) in [("in", "p"), ("empty", "p"), ("in", "p.lam")] {
        folder.run(&format!("compress {name} -o {program}"));
        folder.run(&format!("decompress {program} -o out"));
        assert_eq!(folder.read("out"), folder.read(name));
    }
    assert!(folder.read("p.lam").starts_with(b"let f1 = "));
    let compressed = folder.pipe("compress - -o -", &bytes).stdout;
    assert!(compressed.len() < 500);
    assert_eq!(folder.pipe("decompress - -o -", &compressed).stdout, bytes);
}

#[test]
fn the_search_is_shown() {
    let folder = Folder::with(&[("in", &[b'a'; 27])]);
    folder.run("compress in -o p --effort search");
    assert_eq!(folder.run("show p"), "let f1 = \\x1. \\x2. x1 (x1 (x1 x2)) in\nf1 f1 a e\n");
    assert_eq!(folder.run("show p --size"), "18\n");
}

#[test]
fn a_query_prints_only_its_answer() {
    let rules: Vec<u8> = "\u{FEFF}q a x -> true\r\n\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let folder =
        Folder::with(&[("f.lam", FIBONACCI.as_bytes()), ("t.lam", TOWER.as_bytes()), ("rules", &rules)]);
    for (question, answer) in [
        ("f.lam --contains aa", "true"),
        ("f.lam --contains -b", "false"),
        ("f.lam --first aab", "2"),
        ("f.lam --first bb", "none"),
        ("f.lam --count ab", "610"),
        ("f.lam --automaton rules", "true"),
        ("t.lam --contains aaaa", "true"),
    ] {
        assert_eq!(folder.run(&format!("query {question}")), format!("{answer}\n"));
    }
}

#[test]
fn a_transformed_program_is_queried_again() {
    let folder = Folder::with(&[
        ("f.lam", FIBONACCI.as_bytes()),
        ("drop", b"q a x -> q x\nq _ x -> _ (q x)\nq e -> e"),
    ]);
    for method in ["types", "fusion"] {
        folder.run(&format!("transform f.lam --replace ab bb -o p --method {method}"));
        assert_eq!(folder.run("decompress p -o -"), include_str!("../table1/fib-m4.T3.txt"));
        assert_eq!(folder.run("query p --contains bbb"), "true\n");
        folder.run(&format!("transform f.lam --transducer drop -o p --method {method}"));
        assert_eq!(folder.run("decompress p -o -"), "b".repeat(610));
    }
}

#[test]
fn xml_says_what_it_drops() {
    let folder = Folder::with(&[("in", b"<a x='1'>text<b/></a>")]);
    let output = folder.pipe("compress in --input xml -o p", b"");
    assert!(String::from_utf8(output.stderr).unwrap().contains("only the element structure"));
    assert_eq!(folder.run("decompress p -o -"), "<a><b/></a>\n");
}

#[test]
fn a_failed_run_changes_nothing() {
    let late_error = format!("%bytes {} (c e e){}", "a (".repeat(70_000), ")".repeat(70_000));
    let folder = Folder::with(&[
        ("old", b"precious"),
        ("f.lam", FIBONACCI.as_bytes()),
        ("bad.lam", b"let x = a\n  in (x e"),
        ("loop.lam", br"(\x. x x) (\x. x x)"),
        ("t.lam", br"let t = \f x. f (f x) in t (t t t) (t t t a) e"),
        ("late.lam", late_error.as_bytes()),
        ("partial", b"q a x -> a (q x)"),
    ]);
    folder.run("transform f.lam --replace a b -o cut");
    fs::write(folder.0.path().join("cut"), &folder.read("cut")[..20]).unwrap();
    for out in ["old", "new"] {
        for (line, words) in [
            ("compress missing", "cannot read missing"),
            ("compress bad.lam --input tree", "bad.lam: line 1, column 5"),
            ("decompress bad.lam", "bad.lam: line 2, column 6"),
            ("decompress cut", "cut short"),
            ("decompress loop.lam --max-steps 1000", "--max-steps"),
            ("decompress t.lam --max-output 1000", "--max-output"),
            ("decompress late.lam", "c/2"),
            ("transform f.lam --transducer partial", "no output"),
        ] {
            folder.refuses(&format!("{line} -o {out}"), words);
        }
    }
    folder.refuses("compress old -o ./old", "also an input");
    folder.refuses("transform f.lam --transducer partial -o partial", "also an input");
    folder.refuses("compress old -o nowhere/p", "folder does not exist");
    folder.refuses("query loop.lam --contains a", "does not denote a tree");
    folder.refuses("query - --automaton -", "both");
    folder.refuses("query f.lam --count a --first a", "cannot be used with");
}

#[test]
fn output_streams_until_the_reader_leaves() {
    let folder = Folder::with(&[("t.lam", br"let t = \f x. f (f x) in t t t t t a e")]);
    let mut child = folder.command("decompress t.lam -o - --max-output none").spawn().unwrap();
    let mut start = [0; 1000];
    child.stdout.take().unwrap().read_exact(&mut start).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(start == [b'a'; 1000] && output.status.success() && output.stderr.is_empty());
}
