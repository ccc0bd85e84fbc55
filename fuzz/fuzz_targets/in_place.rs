//! Decoding over an old value gives what a fresh decode gives, errors included, whatever the last call left.
#![no_main]

use gamecodec::{Error, ErrorKind};
use gamecodec_fuzz::types::Value;
use gamecodec_fuzz::{CODEC, code_of, edit, next_value};

/// The offset is left out: how far into a cut field a decoder gets depends on which loop reads it.
fn cause(error: Error) -> (ErrorKind, String) {
    (error.kind(), error.path())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut rest = data;
    let Some(mut old) = next_value::<Value>(&mut rest) else { return };
    let first = code_of(&old);
    // A few edits to the old value's code give a value that is like it, or an error part of the way through.
    let mut edited = [first.as_slice(), rest].concat();
    edit(&mut edited, &rest[..rest.len().min(6)]);
    let [like, other] =
        [&edited, rest].map(|mut bytes| next_value::<Value>(&mut bytes).as_ref().map(code_of));
    let cut = &first[..first.len() / 2];
    for bytes in
        [like.as_deref(), Some(&edited), other.as_deref(), Some(cut), Some(&first)].into_iter().flatten()
    {
        let fresh = CODEC.from_slice::<Value>(bytes).map(|value| code_of(&value));
        let reused = CODEC.from_slice_into(&mut old, bytes).map(|()| code_of(&old));
        assert_eq!(reused.map_err(cause), fresh.map_err(cause));
    }
});
