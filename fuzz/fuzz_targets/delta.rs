//! Deltas: any two values are a delta apart, and any bytes give an error or a valid value.
#![no_main]

use gamecodec::delta::{self, Baseline};
use gamecodec_fuzz::types::Value;
use gamecodec_fuzz::{code_of, edit, next_value};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut rest = data;
    let Some(base) = next_value::<Value>(&mut rest) else { return };
    // A few edits to the baseline's code give a value that is like it.
    let mut edited = [code_of(&base).as_slice(), rest].concat();
    edit(&mut edited, &rest[..rest.len().min(6)]);
    let applied = delta::from_slice(&base, rest).ok().filter(|value| code_of(value).len() < 1 << 14);
    for value in [next_value(&mut edited.as_slice()), next_value(&mut rest), applied].into_iter().flatten() {
        let bytes = delta::between(&Baseline::new(&base).unwrap(), &Baseline::new(&value).unwrap()).unwrap();
        for bytes in [bytes, delta::to_vec(&base, &value).unwrap()] {
            assert_eq!(code_of(&delta::from_slice(&base, &bytes).unwrap()), code_of(&value));
        }
    }
});
