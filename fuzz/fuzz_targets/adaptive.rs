//! The adaptive decoder and the model loader: any value comes back, and any bytes give an error or a valid value.
#![no_main]

use std::sync::LazyLock;

use gamecodec::adaptive::{Adaptive, Model};
use gamecodec_fuzz::types::Value;
use gamecodec_fuzz::{LIMITS, code_of, edit, next_value, reseal};

static MODEL: LazyLock<Model<Value>> = LazyLock::new(|| {
    let noise: Vec<u8> = (0..3000_u32).map(|index| (index.wrapping_mul(0x9e37_79b9) >> 13) as u8).collect();
    let samples: Vec<Value> = noise.chunks(60).filter_map(|mut chunk| next_value(&mut chunk)).collect();
    Model::train_within(&samples, 8000).unwrap().with_limits(LIMITS)
});

fn check_model(model: &Model<Value>, data: &[u8]) {
    model.from_slice(data).as_ref().map(code_of).ok();
    if let Some(value) = next_value::<Value>(&mut { data }) {
        assert_eq!(code_of(&model.from_slice(&model.to_vec(&value).unwrap()).unwrap()), code_of(&value));
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, mut data)) = data.split_first() else { return };
    let adaptive = Adaptive::new().with_limits(LIMITS);
    match choice % 4 {
        0 => drop(adaptive.from_slice::<Vec<Value>>(data).as_ref().map(code_of)),
        1 => {
            let Some(values) = next_value::<Vec<Value>>(&mut data) else { return };
            let again: Vec<Value> = adaptive.from_slice(&adaptive.to_vec(&values).unwrap()).unwrap();
            assert_eq!(code_of(&again), code_of(&values));
        }
        2 => check_model(&MODEL, data),
        _ => {
            let (mut saved, (edits, message)) = (MODEL.to_bytes(), data.split_at(data.len() / 2));
            edit(&mut saved, edits);
            reseal(&mut saved);
            Model::from_bytes(&saved).map(|model| check_model(&model.with_limits(LIMITS), message)).ok();
        }
    }
});
