//! The default games and the attributes: whatever decodes encodes to the same bits, by every route.
#![no_main]

use gamecodec::bitvec::view::BitView;
use gamecodec_fuzz::types::Value;
use gamecodec_fuzz::{CODEC, assert_proper, code_of};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let explained = CODEC.explain_bytes::<Value>(data);
    let Ok((value, rest)) = CODEC.from_bits::<Value>(data.view_bits()).inspect_err(assert_proper) else {
        assert!(explained.error().is_some());
        return assert!(CODEC.from_reader::<Value>(data).is_err());
    };
    let code = CODEC.to_bits(&value).unwrap();
    assert!(code == data.view_bits::<gamecodec::bitvec::order::Msb0>()[..8 * data.len() - rest.len()]);
    assert_eq!(CODEC.bit_len(&value).unwrap(), code.len());
    assert_eq!(CODEC.explain(&value).unwrap().total_bits(), code.len() as u64);

    let bytes = code.into_vec();
    assert_eq!(code_of(&CODEC.from_slice::<Value>(&bytes).unwrap()), bytes);
    assert_eq!(code_of(&CODEC.from_reader::<Value>(bytes.as_slice()).unwrap()), bytes);
});
