//! Version 2 of a program's file.

use fastrand::Rng;
use gamecodec_lambda::program::{Compressor, FileVersion, Format, Program};

use crate::{compress, paper, program, prose};

fn files(program: &Program) -> [Vec<u8>; 2] {
    [FileVersion::V1, FileVersion::V2].map(|version| program.to_file_bytes(version).unwrap())
}

#[test]
fn every_reader_opens_both_versions() {
    let changed =
        compress(prose(3000), Format::Bytes).replace(", ", ";").unwrap().recompress(Compressor::RePair);
    for program in [compress(prose(3000), Format::Bytes), compress(prose(3000), Format::Words), changed] {
        let [first, second] = files(&program);
        assert_eq!(first, gamecodec::file::to_vec(&program).unwrap());
        assert!(second.len() * 100 < first.len() * 95, "{} {}", second.len(), first.len());
        assert_eq!(Program::from_file_bytes(&second).unwrap(), program);
        assert_eq!(gamecodec::file::from_slice::<Program>(&second).unwrap(), program);
    }
}

#[test]
fn the_golden_file_holds_the_format() {
    let file = include_bytes!("../golden/version-2.gcl");
    let program = Program::from_file_bytes(file).unwrap();
    assert_eq!(program.to_data().unwrap(), include_bytes!("../golden/version-2.txt"));
    assert_eq!(files(&program)[1], file);
    assert_ne!(files(&program)[0], file);
}

#[test]
fn any_other_term_is_written_in_version_1() {
    let unused = format!(r"let unused = \x. a (b x) in {}", compress(prose(300), Format::Bytes));
    for program in [paper::fibonacci(4), program("e"), program("c (a e) e"), program(&unused)] {
        let [first, second] = files(&program);
        assert_eq!(first, second);
    }
}

#[test]
fn odd_grammars_come_back() {
    // Empty rules and names, and rules whose texts start alike for longer than the dictionary looks.
    let long = "a (".repeat(40) + "x" + &")".repeat(40);
    let rules = format!(
        r#"%words let i = \x. x in let l = \x. {long} in let m = \x. l (b x) in let n = \x. l ("" x) in"#
    );
    let odd = program(&format!("{rules} {}e{}", "i (l (m (n (".repeat(300), "))))".repeat(300)));
    let [first, second] = files(&odd);
    assert!(second.len() < first.len());
    assert_eq!(Program::from_file_bytes(&second).unwrap(), odd);
}

#[test]
fn a_code_that_is_changed_is_refused() {
    // The envelope of this file is 17 bytes before the code and 4 after it.
    let file = &files(&compress(prose(150), Format::Words))[1];
    let code = &file[17..file.len() - 4];
    let (mut rng, mut refused) = (Rng::with_seed(1), 0);
    assert_eq!(gamecodec::from_slice::<Program>(code).unwrap().format(), Format::Words);
    for _ in 0..100 {
        let mut changed = code.to_vec();
        changed[rng.usize(1..code.len())] ^= 1 << rng.u8(..8);
        refused += usize::from(gamecodec::from_slice::<Program>(&changed).is_err());
    }
    assert_eq!(refused, 100);
}
