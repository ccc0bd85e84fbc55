//! The calls that `src/index.ts` wraps. Values come in as JSON, and go out through a [`plan`].

mod plan;
#[cfg(feature = "full")]
mod reader;

#[cfg(feature = "full")]
use gamecodec::adaptive::Model;
use gamecodec::description::{Terms, Value};
use gamecodec::{Description, Error, ErrorKind, Limits};
use wasm_bindgen::prelude::*;

use self::plan::Converter;

#[wasm_bindgen(raw_module = "./error.js")]
extern "C" {
    type GamecodecError;

    #[wasm_bindgen(constructor)]
    fn new(kind: &str, message: &str, path: &str) -> GamecodecError;
}

/// What a call throws.
pub struct Exception(JsValue);

type Result<T> = std::result::Result<T, Exception>;

impl From<Error> for Exception {
    fn from(error: Error) -> Self {
        let message =
            Terms::new("the option `description`", "the option `memory`").reword(&error.to_string());
        Self(GamecodecError::new(&format!("{:?}", error.kind()), &message, &error.path()).into())
    }
}

impl From<Exception> for JsValue {
    fn from(exception: Exception) -> Self {
        exception.0
    }
}

/// The depth is not a setting, since WebAssembly cannot move to a larger stack.
fn limits(memory: Option<f64>, per_byte: Option<u32>) -> Limits {
    let limits = memory.map_or(Limits::new(), |bytes| Limits::new().with_memory(bytes as u64));
    per_byte.map_or(limits, |bytes| limits.with_memory_per_byte(bytes))
}

/// The messages of one type, plain or trained.
#[wasm_bindgen]
pub struct Codec {
    plain: gamecodec::Codec<Description>,
    #[cfg(feature = "full")]
    model: Option<Model<Value, Description>>,
    converter: Converter,
}

#[wasm_bindgen]
impl Codec {
    /// Loads a description, and a saved model if the messages are trained.
    #[wasm_bindgen(constructor)]
    #[cfg_attr(not(feature = "full"), allow(unused_variables))]
    pub fn new(
        description: &str,
        memory: Option<f64>,
        per_byte: Option<u32>,
        model: Option<Vec<u8>>,
    ) -> Result<Self> {
        let description = Description::from_json(description)?;
        let plain = gamecodec::Codec::of(description.clone()).with_limits(limits(memory, per_byte));
        Ok(Self {
            #[cfg(feature = "full")]
            model: model.map(|saved| Model::from_bytes_with(plain.clone(), &saved)).transpose()?,
            plain,
            converter: Converter::of(description)?,
        })
    }

    /// The message for a value's JSON.
    pub fn encode(&self, json: &str) -> Result<Vec<u8>> {
        let value = self.converter.description().root().read_json(json)?;
        #[cfg(feature = "full")]
        if let Some(model) = &self.model {
            return Ok(model.to_vec(&value)?);
        }
        Ok(self.plain.to_vec(&value)?)
    }

    /// The value of a message.
    pub fn decode(&mut self, bytes: &[u8]) -> Result<JsValue> {
        #[cfg(feature = "full")]
        if let Some(model) = &self.model {
            return self.converter.convert(&model.from_slice(bytes)?);
        }
        self.converter.convert(&self.plain.from_slice(bytes)?)
    }
}

/// The side of the delta protocol that turns packets into states.
#[wasm_bindgen]
pub struct Receiver {
    receiver: gamecodec::delta::Receiver<Value, Description>,
    converter: Converter,
}

#[wasm_bindgen]
impl Receiver {
    /// Loads a description.
    #[wasm_bindgen(constructor)]
    pub fn new(
        description: &str,
        memory: Option<f64>,
        per_byte: Option<u32>,
        history: Option<usize>,
    ) -> Result<Self> {
        let description = Description::from_json(description)?;
        let codec = gamecodec::Codec::of(description.clone()).with_limits(limits(memory, per_byte));
        let mut receiver = gamecodec::delta::Receiver::of(codec);
        if let Some(states) = history {
            receiver = receiver.with_history(states);
        }
        Ok(Self { receiver, converter: Converter::of(description)? })
    }

    /// The state in a packet, or `undefined` for the errors that pass by themselves.
    pub fn receive(&mut self, packet: &[u8]) -> Result<JsValue> {
        use ErrorKind::{Incomplete, MissingBase, Stale};
        match self.receiver.receive(packet) {
            Err(error) if matches!(error.kind(), Stale | Incomplete | MissingBase) => Ok(JsValue::UNDEFINED),
            state => self.converter.convert(&state?),
        }
    }

    /// The bytes for the sender.
    pub fn ack(&self) -> Vec<u8> {
        self.receiver.ack()
    }
}
