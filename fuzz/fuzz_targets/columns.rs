//! Columns: any value comes back, and any bytes give an error or a valid value.
#![no_main]

use gamecodec::columns::Columns;
use gamecodec_fuzz::types::Value;
use gamecodec_fuzz::{LIMITS, code_of, edit, next_value};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, mut data)) = data.split_first() else { return };
    let columns = Columns::new().with_limits(LIMITS).with_level(if choice < 240 { 3 } else { 10 });
    match choice % 3 {
        0 => drop(columns.from_slice::<Vec<Value>>(data).as_ref().map(code_of)),
        1 => check::<Vec<Value>>(columns, &mut data),
        // Long columns of numbers reach every transform.
        _ => check::<Vec<(u8, i16, u32, i64, Option<f32>, Option<f64>)>>(columns, &mut data),
    }
});

/// Takes a value from the start of `data`, and edits its code as the rest says.
fn check<T: gamecodec::GameCodec>(columns: Columns, data: &mut &[u8]) {
    let Some(value) = next_value::<T>(data) else { return };
    let mut bytes = columns.to_vec(&value).unwrap();
    assert_eq!(code_of(&columns.from_slice::<T>(&bytes).unwrap()), code_of(&value));
    edit(&mut bytes, data);
    columns.from_slice::<T>(&bytes).as_ref().map(code_of).ok();
}
