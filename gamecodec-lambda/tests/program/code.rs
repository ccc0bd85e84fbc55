//! The bits of a term, and the file around them.

use fastrand::Rng;
use gamecodec::bitvec::prelude::{BitSlice, Msb0};
use gamecodec_lambda::program::{ErrorKind, Program, Term};

use crate::paper;

fn bits(text: &str) -> String {
    let code = gamecodec::to_bits(&text.parse::<Term>().unwrap()).unwrap();
    code.iter().map(|bit| if *bit { '1' } else { '0' }).collect()
}

#[test]
fn small_terms_have_these_bits() {
    assert_eq!(bits("e"), "111 10".replace(' ', ""));
    assert_eq!(bits("a (a e)"), "111 0 01100001 110 0 10".replace(' ', ""));
}

#[test]
fn the_golden_files_hold_the_format() {
    let golden =
        |name: &str| std::fs::read(format!("{}/tests/golden/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    for name in ["fibonacci", "words", "tree", "xml", "long"] {
        let (text, file) = (golden(&format!("{name}.lam")), golden(&format!("{name}.gcl")));
        let program = Program::from_file_bytes(&text).unwrap();
        assert_eq!(Program::from_file_bytes(&file).unwrap(), program, "{name}");
        assert_eq!(gamecodec::file::to_vec(&program).unwrap(), file, "{name}");
    }
}

#[test]
fn noise_decodes_to_terms_that_have_that_code() {
    let (mut rng, mut decoded) = (Rng::with_seed(1), 0);
    for _ in 0..3000 {
        let bytes: Vec<u8> = (0..200).map(|_| rng.u8(..)).collect();
        let noise = BitSlice::<u8, Msb0>::from_slice(&bytes);
        let Ok((term, rest)) = gamecodec::from_bits::<Term>(noise) else { continue };
        assert_eq!(gamecodec::to_bits(&term).unwrap(), noise[..noise.len() - rest.len()], "{term}");
        assert_eq!(term.to_string().parse::<Term>().unwrap(), term);
        decoded += 1;
    }
    assert!(decoded > 200, "{decoded}");
}

#[test]
fn any_damage_to_a_file_is_noticed() {
    let file = gamecodec::file::to_vec(&paper::fibonacci(4)).unwrap();
    for bit in 0..8 * file.len() {
        let mut damaged = file.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        assert!(Program::from_file_bytes(&damaged).is_err(), "bit {bit}");
    }
    for length in 8..file.len() {
        assert_eq!(Program::from_file_bytes(&file[..length]).unwrap_err().kind(), ErrorKind::Codec);
    }
}
