//! Files, which only the full module reads.

use std::io::Cursor;

use gamecodec::Description;
use gamecodec::file::{AnyFile, Format, Values};
use wasm_bindgen::prelude::*;

use crate::plan::Converter;
use crate::{Result, limits};

/// The values of a file.
#[wasm_bindgen]
pub struct Reader {
    values: Values<Cursor<Vec<u8>>>,
    converter: Converter,
}

#[wasm_bindgen]
impl Reader {
    /// Checks the header. Without a `description` it takes the file's own.
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: Vec<u8>, description: Option<String>, memory: Option<f64>) -> Result<Self> {
        let (file, limits) = (AnyFile::new(Cursor::new(bytes))?, memory.map(|_| limits(memory, None)));
        let format = description.map(|text| Description::from_json(&text)).transpose()?.map(Format::of);
        let values = match (format, limits) {
            (Some(format), Some(limits)) => file.values_in(&format.with_limits(limits)),
            (Some(format), None) => file.values_in(&format),
            (None, Some(limits)) => file.with_limits(limits).values(),
            (None, None) => file.values(),
        }?;
        Ok(Self { converter: Converter::of(values.description().clone())?, values })
    }

    /// The next value, or `undefined` at the end.
    pub fn read(&mut self) -> Result<JsValue> {
        let Some(value) = self.values.next().transpose()? else { return Ok(JsValue::UNDEFINED) };
        // Records of another version of the type may have been appended.
        if self.values.description().fingerprint() != self.converter.description().fingerprint() {
            self.converter = Converter::of(self.values.description().clone())?;
        }
        self.converter.convert(&value)
    }
}
