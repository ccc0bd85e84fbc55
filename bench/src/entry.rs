//! Turns a codec's calls into jobs to time, after checking that those very jobs round-trip.

use std::fmt::Display;
use std::hint::black_box;

use anyhow::{Context, Result, anyhow, ensure};

use crate::timer::{Job, job};

/// Encoded messages, end to end as they would be in a receive buffer.
#[derive(Clone, Default, PartialEq)]
pub struct Messages {
    bytes: Vec<u8>,
    lengths: Vec<usize>,
}

impl Messages {
    fn iter(&self) -> impl Iterator<Item = &[u8]> {
        let mut rest = self.bytes.as_slice();
        self.lengths.iter().map(move |&length| {
            let message;
            (message, rest) = rest.split_at(length);
            message
        })
    }
}

/// Encodes every value, and keeps the messages if it is given somewhere to.
type Pass<'a> = Box<dyn FnMut(Option<&mut Messages>) -> Result<()> + 'a>;

/// One of a codec's ways to encode.
pub struct Encoder<'a> {
    /// What it writes to, such as `"slice"`.
    pub name: &'static str,
    /// Encodes every value.
    pub job: Job<'a>,
    /// What that gives.
    pub output: Messages,
}

impl<'a> Encoder<'a> {
    /// Encodes each of `values` into the one `buffer`.
    pub fn new<T, B: 'a, E: Display>(
        name: &'static str,
        values: &'a [T],
        mut buffer: B,
        encode: impl for<'b> Fn(&T, &'b mut B) -> Result<&'b [u8], E> + 'a,
    ) -> Result<Self> {
        // One loop serves both the check and the timing, so every codec has one call site to be inlined into.
        let mut run: Pass<'a> = Box::new(move |mut output| {
            for value in values {
                let message = encode(value, &mut buffer).map_err(describe)?;
                black_box(message.as_ptr());
                black_box(message.len());
                if let Some(output) = &mut output {
                    output.bytes.extend_from_slice(message);
                    output.lengths.push(message.len());
                }
            }
            Ok(())
        });
        let mut output = Messages::default();
        run = black_box(run);
        run(Some(&mut output)).with_context(|| format!("{name} failed"))?;
        Ok(Self { name, output, job: job(move || run(None).expect("it passed the check")) })
    }
}

/// One codec, ready to be timed on one list of values.
pub struct Entry<'a> {
    /// Its name in reports.
    pub codec: &'static str,
    /// The size of all the messages.
    pub bytes: usize,
    /// Its ways to encode.
    pub encoders: Vec<Encoder<'a>>,
    /// Decodes every message.
    pub decoder: Job<'a>,
}

impl<'a> Entry<'a> {
    /// Checks that all `encoders` gave the same bytes, and that `decode` turns those back into `values`.
    pub fn new<T: PartialEq, E: Display>(
        codec: &'static str,
        values: &'a [T],
        encoders: Vec<Encoder<'a>>,
        mut decode: impl FnMut(&[u8]) -> Result<T, E> + 'a,
    ) -> Result<Self> {
        Self::checked(codec, encoders, move |message, index| {
            let value = decode(message).map_err(describe)?;
            black_box(&value);
            Ok(index.is_none_or(|index| value == values[index]))
        })
    }

    /// The same for a codec that decodes each message over the value of the one before.
    pub fn in_place<T: PartialEq + Clone, E: Display>(
        codec: &'static str,
        values: &'a [T],
        encoders: Vec<Encoder<'a>>,
        decode: impl Fn(&mut T, &[u8]) -> Result<(), E> + 'a,
    ) -> Result<Self> {
        let mut value = values[0].clone();
        Self::checked(codec, encoders, move |message, index| {
            decode(&mut value, message).map_err(describe)?;
            black_box(&value);
            Ok(index.is_none_or(|index| value == values[index]))
        })
    }

    /// `decode` takes a message and, if it is to be checked, its index. It returns whether the check passed.
    fn checked(
        codec: &'static str,
        encoders: Vec<Encoder<'a>>,
        mut decode: impl FnMut(&[u8], Option<usize>) -> Result<bool> + 'a,
    ) -> Result<Self> {
        let messages = encoders[0].output.clone();
        ensure!(encoders.iter().all(|encoder| encoder.output == messages), "{codec}'s encoders disagree");
        let bytes = messages.bytes.len();
        let mut run: Box<dyn FnMut(bool) -> Result<()>> = Box::new(move |check| {
            for (index, message) in messages.iter().enumerate() {
                ensure!(decode(message, check.then_some(index))?, "message {index} came back different");
            }
            Ok(())
        });
        run = black_box(run);
        run(true).with_context(|| format!("{codec} failed to decode"))?;
        Ok(Self { codec, bytes, encoders, decoder: job(move || run(false).expect("it passed the check")) })
    }

    /// The floor under every codec: copies each message into a reused buffer, once out and once back.
    pub fn memory_copy(codec: &'static str, messages: &Messages) -> Self {
        let copy = || {
            let (messages, mut buffer) = (messages.clone(), vec![0; messages.bytes.len()]);
            job(move || {
                for message in messages.iter() {
                    buffer[..message.len()].copy_from_slice(message);
                    black_box(buffer.as_ptr());
                }
            })
        };
        let encoders = vec![Encoder { name: "slice", job: copy(), output: messages.clone() }];
        Self { codec, bytes: messages.bytes.len(), encoders, decoder: copy() }
    }
}

#[cold]
fn describe(error: impl Display) -> anyhow::Error {
    anyhow!("{error}")
}
