//! The compressors on the paper's inputs. The benchmark runs the search at its full effort.

use gamecodec_lambda::program::{Compressor, Format, Program};

use crate::paper;

fn compressed(data: &[u8], format: Format, compressor: Compressor) -> Program {
    let program = Program::compress(data, format, compressor).unwrap();
    assert_eq!(program.to_data().unwrap(), data);
    program
}

#[test]
fn the_search_beats_the_exact_rows_of_table_1() {
    // The raw streams of xz -9 and zstd -19, whichever is shorter.
    let peers = [13, 49, 35, 40, 41, 52];
    for (row, peer) in paper::table1().into_iter().filter(|row| row.is_exact).zip(peers) {
        let program = compressed(&row.data, row.format, Compressor::Search { effort: 1 << 16 });
        assert!(program.term().size() <= row.target(), "{}: {program}", row.name);
        assert!(gamecodec::to_vec(program.term()).unwrap().len() < peer, "{}", row.name);
        assert!(
            compressed(&row.data, row.format, Compressor::RePair).term().size() <= row.re,
            "{}",
            row.name
        );
    }
}

#[test]
fn the_search_beats_the_papers_hore_on_the_trees() {
    // The Gray code takes more effort than a test should, so only the benchmark has it.
    for row in paper::table1().into_iter().filter(|row| row.format == Format::Tree) {
        let program = compressed(&row.data, row.format, Compressor::Search { effort: 1 << 22 });
        assert!(program.term().size() <= row.target(), "{}: {}", row.name, program.term().size());
    }
}

#[test]
fn the_search_takes_a_third_off_other_self_similar_words() {
    for (name, word) in paper::other_words() {
        let size = |compressor| compressed(word.as_bytes(), Format::Bytes, compressor).term().size();
        let (first_order, found) = (size(Compressor::RePair), size(Compressor::Search { effort: 1 }));
        assert!(found * 3 <= first_order * 2, "{name}: {found} against {first_order}");
    }
}

#[test]
fn the_numerals_of_section_5_are_discovered() {
    let found =
        |length| compressed(&vec![b'a'; length], Format::Bytes, Compressor::Search { effort: 1 << 20 });
    assert_eq!(found(27).to_string(), "let f1 = \\x1. \\x2. x1 (x1 (x1 x2)) in\nf1 f1 a e");
    assert_eq!(found(16).to_string(), "let f1 = \\x1. \\x2. x1 (x1 x2) in\nf1 (f1 f1) a e");
}

#[test]
fn re_pair_makes_a_straight_line_program() {
    let program = compressed(b"abcde-abcde+abcde", Format::Bytes, Compressor::RePair);
    assert_eq!(
        program.to_string(),
        "let f1 = \\x1. a (b (c (d (e/1 x1)))) in\nf1 (\"-\" (f1 (\"+\" (f1 e))))"
    );
}

#[test]
fn progress_rises_and_changes_nothing() {
    let (tree, mut heard) = (Format::Bytes.read(&paper::file("L3.txt")).unwrap(), Vec::new());
    let search = Compressor::Search { effort: 1 << 18 };
    assert_eq!(search.compress_with_progress(&tree, |done| heard.push(done)), search.compress(&tree));
    assert!(heard.len() > 10 && heard.is_sorted() && heard.iter().all(|done| (0.0..=1.0).contains(done)));
}
