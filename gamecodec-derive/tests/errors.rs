//! Each mistake gives one compile error, at its own span, that says what to write.
//!
//! Each type in `errors/` has one mistake. They share a few files because every file is a run of the compiler.

use std::fs;

#[test]
fn mistakes_are_explained() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/errors/*.rs");
    // With a case that must pass, trybuild builds all of them, and so meets the errors that a check does not.
    cases.pass("tests/builds/*.rs");
}

#[test]
fn each_mistake_gives_one_error() {
    let files = fs::read_dir("tests/errors").unwrap().map(|entry| entry.unwrap().path());
    let sources: Vec<_> =
        files.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect();
    assert!(!sources.is_empty());
    for source in sources {
        let mistakes = fs::read_to_string(&source).unwrap().matches("derive(GameCodec").count();
        let report = fs::read_to_string(source.with_extension("stderr")).unwrap();
        assert_eq!(report.lines().filter(|line| line.starts_with("error")).count(), mistakes, "{source:?}");
    }
}
