//! Each mistake gives one compile error, at its own span, that says what to write.
//!
//! Each type in `errors/` has one mistake. They share a few files because every file is a run of the compiler.

use std::fs;
use std::path::Path;

#[test]
fn mistakes_are_explained() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/errors/*.rs");
    // With a case that must pass, trybuild builds all of them, and so meets the errors that a check does not.
    cases.pass("tests/builds/*.rs");
    let large = Path::new(env!("CARGO_TARGET_TMPDIR")).join("large.rs");
    fs::write(&large, large_program()).unwrap();
    cases.pass(large);
}

/// Round-trips an enum of 2,000 variants, with and without weights, and a struct of 300 fields.
fn large_program() -> String {
    let list = |count: usize, part: fn(usize) -> String| (0..count).map(part).collect::<String>();
    let plain = list(2000, |index| format!("V{index}{},", if index % 10 == 0 { "(u8)" } else { "" }));
    let weighted = list(2000, |index| format!("#[game(weight = {})] V{index},", 1 + index * 7919 % 1000));
    let fields = list(300, |index| {
        format!("{} f{index}: u16,", if index % 2 == 0 { "#[game(range = 0..512)]" } else { "" })
    });
    let values = list(300, |index| format!("f{index}: {index},"));
    format!(
        "use gamecodec::{{GameCodec, bit_len, from_slice, to_vec}};
        #[derive(GameCodec, PartialEq)] enum Plain {{ {plain} }}
        #[derive(GameCodec, PartialEq)] enum Weighted {{ {weighted} }}
        #[derive(GameCodec, PartialEq)] struct Wide {{ {fields} }}
        fn main() {{
            let value = (Plain::V1990(7), Weighted::V1999, Wide {{ {values} }});
            assert!(from_slice::<(Plain, Weighted, Wide)>(&to_vec(&value).unwrap()).unwrap() == value);
            assert_eq!(bit_len(&value.0).unwrap(), 11 + 8);
        }}"
    )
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
