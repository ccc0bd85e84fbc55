//! The parsers and decoders of λ-terms: whatever is read is written back the same, and runs within its limits.
#![no_main]

use gamecodec_fuzz::{code_of, next_value};
use gamecodec_lambda::program::{Automaton, Format, Limits, Program, Term, Transducer, decode_text};

fn check_term(term: Term) {
    assert_eq!(term.to_string().parse::<Term>().unwrap(), term);
    assert_eq!(gamecodec::from_slice::<Term>(&code_of(&term)).unwrap(), term);
    let program =
        Program::new(term, Format::Tree).with_limits(Limits::new().with_steps(3000).with_output(1000));
    if let (Ok(tree), Ok(count)) = (program.to_tree(), program.node_count()) {
        assert_eq!(count, tree.preorder().len().into());
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, mut data)) = data.split_first() else { return };
    if choice % 4 == 0 {
        return next_value::<Term>(&mut data).into_iter().for_each(check_term);
    }
    let Ok(text) = decode_text(data) else { return };
    match choice % 4 {
        1 => text.parse::<Term>().into_iter().for_each(check_term),
        2 => drop((text.parse::<Automaton>(), text.parse::<Transducer>())),
        _ => drop([Format::Words, Format::Tree, Format::Xml].map(|format| format.read(data))),
    }
});
