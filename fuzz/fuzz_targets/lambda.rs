//! The parsers and decoders of λ-terms: whatever is read is written back the same, and runs within its limits.
#![no_main]

use gamecodec_fuzz::{CODEC, code_of, edit, next_value, reseal};
use gamecodec_lambda::calculus::polymorphic;
use gamecodec_lambda::program::{
    Automaton, Compressor, FileVersion, Format, Limits, Program, Term, Transducer, decode_text,
};

const STEPS: Limits = Limits::new().with_steps(3000).with_output(1000);

fn check_term(term: Term) {
    assert_eq!(term.to_string().parse::<Term>().unwrap(), term);
    assert_eq!(gamecodec::from_slice::<Term>(&code_of(&term)).unwrap(), term);
    let program = Program::new(term, Format::Tree).with_limits(STEPS);
    let Ok(tree) = program.to_tree() else { return };
    if let Ok(count) = program.node_count() {
        assert_eq!(count, tree.preorder().len().into());
    }
    let smaller = program.recompress(Compressor::RePair);
    assert!(smaller.to_tree().ok().is_none_or(|again| again == tree));
    assert_ne!(program.has_same_tree(&Program::new(tree.to_term(), Format::Tree)).ok(), Some(false));
}

/// Damages a file of version 2 behind its checksum, since few inputs would be one by chance.
fn check_version_2(data: &[u8]) {
    let (edits, text) = data.split_at(data.len().min(6));
    let program = Program::compress(text, Format::Bytes, Compressor::RePair).unwrap();
    let mut file = program.to_file_bytes(FileVersion::V2).unwrap();
    assert_eq!(Program::from_file_bytes(&file).unwrap(), program);
    edit(&mut file, edits);
    reseal(&mut file);
    if let Ok(damaged) =
        gamecodec::file::Format::<Program>::new().with_limits(gamecodec_fuzz::LIMITS).from_slice(&file)
    {
        check_term(damaged.term().clone());
    }
}

fn check_transducer(transducer: Transducer) {
    let word = Program::compress(b"abaababa", Format::Bytes, Compressor::RePair).unwrap().with_limits(STEPS);
    let [by_types, fused] =
        [word.transform(&transducer), word.fuse(&transducer)].map(|output| output?.to_tree());
    if let (Ok(by_types), Ok(fused)) = (by_types, fused) {
        assert_eq!(by_types, fused);
    }
}

fn check_polymorphic(term: polymorphic::Term) {
    assert_eq!(CODEC.from_slice::<polymorphic::Term>(&code_of(&term)).unwrap(), term);
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, mut data)) = data.split_first() else { return };
    match (choice % 7, decode_text(data)) {
        (0, _) => next_value::<Term>(&mut data).into_iter().for_each(check_term),
        (1, Ok(text)) => text.parse::<Term>().into_iter().for_each(check_term),
        (2, Ok(text)) => drop((text.parse::<Automaton>(), text.parse::<Transducer>().map(check_transducer))),
        (3, _) => drop([Format::Words, Format::Tree, Format::Xml].map(|format| format.read(data))),
        (4, _) => next_value::<Program>(&mut data)
            .into_iter()
            .for_each(|program| check_term(program.term().clone())),
        (5, _) => check_version_2(data),
        (6, _) => next_value(&mut data).into_iter().for_each(check_polymorphic),
        _ => {}
    }
});
