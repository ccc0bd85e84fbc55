//! The values of a file or of a bare message.

use std::path::PathBuf;
use std::{thread, time::Duration};

use anyhow::{Context, Result, anyhow};
use gamecodec::adaptive::{Adaptive, Model};
use gamecodec::description::{Projection, Type, Value};
use gamecodec::file::{self, AnyFile, Format};
use gamecodec::{Codec, Description, ErrorKind, Limits};

use crate::args::{LimitArgs, Source};
use crate::input::{self, Input};

/// How long a reader that follows a file waits before it looks again.
const PAUSE: Duration = Duration::from_millis(100);

/// How a bare message is coded, which its bytes do not say.
pub enum MessageCodec {
    Plain(Codec<Description>),
    Adaptive(Adaptive<Description>),
    Trained(Model<Value, Description>),
}

impl MessageCodec {
    pub fn new(
        description: Description,
        is_adaptive: bool,
        model: Option<&PathBuf>,
        limits: Limits,
    ) -> Result<Self> {
        let codec = Codec::of(description.clone()).with_limits(limits);
        Ok(match model {
            Some(path) => {
                let input = Input::open(path)?;
                Self::Trained(Model::from_bytes_with(codec, &input.read_all()?).context(input.label.clone())?)
            }
            None if is_adaptive => Self::Adaptive(Adaptive::of(description).with_limits(limits)),
            None => Self::Plain(codec),
        })
    }

    pub fn encode(&self, value: &Value) -> gamecodec::Result<Vec<u8>> {
        match self {
            Self::Plain(codec) => codec.to_vec(value),
            Self::Adaptive(codec) => codec.to_vec(value),
            Self::Trained(model) => model.to_vec(value),
        }
    }

    fn decode(&self, bytes: &[u8]) -> gamecodec::Result<Value> {
        match self {
            Self::Plain(codec) => codec.from_slice(bytes),
            Self::Adaptive(codec) => codec.from_slice(bytes),
            Self::Trained(model) => model.from_slice(bytes),
        }
    }
}

/// What an input turns out to be.
pub enum Contents<'a> {
    /// With the description that `--type` gave.
    File(Box<AnyFile<&'a Input>>, Option<Description>),
    Message(Vec<u8>, Description, Box<MessageCodec>),
}

impl Source {
    /// The data comes first.
    pub fn inputs(&self) -> [Option<&PathBuf>; 3] {
        [Some(&self.file), self.description.as_ref(), self.model.as_ref()]
    }

    pub fn open(&self, has_progress: bool) -> Result<Input> {
        input::check_distinct(self.inputs())?;
        Ok(Input::open(&self.file)?.with_progress(has_progress))
    }

    pub fn contents<'a>(&self, input: &'a Input, limits: LimitArgs) -> Result<Contents<'a>> {
        match self.description.as_deref().map(input::description).transpose()? {
            Some(description) if self.message || self.model.is_some() || !input.has_magic => {
                let codec =
                    MessageCodec::new(description.clone(), self.adaptive, self.model.as_ref(), limits.get())?;
                Ok(Contents::Message(input.read_all()?, description, codec.into()))
            }
            given => Ok(Contents::File(input.file()?.into(), given)),
        }
    }
}

/// The records of a file, or the one value of a file or a message.
pub struct Values<'a> {
    input: &'a Input,
    rest: Rest<'a>,
    pub has_records: bool,
    /// How many have been given or skipped.
    pub count: u64,
    /// The count at which it ends.
    pub most: u64,
    /// Whether it waits at the end of a file of records.
    pub follows: bool,
}

enum Rest<'a> {
    File(file::Values<&'a Input>),
    Message(Description, Option<Projection>, Option<Value>),
}

impl<'a> Values<'a> {
    pub fn new(input: &'a Input, contents: Contents<'a>, limits: LimitArgs) -> Result<Self> {
        let (has_records, rest) = match contents {
            Contents::File(file, given) => {
                let (has_records, limits) = (file.has_records(), limits.of_file(file.coding() == "adaptive"));
                let values = match (given, limits) {
                    (Some(description), _) => file.values_in(&format(description, limits)),
                    (None, Some(limits)) => file.with_limits(limits).values(),
                    (None, None) => file.values(),
                };
                (has_records, Rest::File(values.context(input.label.clone())?))
            }
            Contents::Message(bytes, description, codec) => {
                let value = codec.decode(&bytes).map_err(|error| bad_message(input, &error))?;
                (false, Rest::Message(description, None, Some(value)))
            }
        };
        Ok(Self { input, rest, has_records, count: 0, most: u64::MAX, follows: false })
    }

    /// Gives only these fields, if there are any.
    pub fn select(mut self, fields: &[String]) -> Result<Self> {
        let rest = match self.rest {
            rest if fields.is_empty() => Ok(rest),
            Rest::File(values) => values.select(fields).map(Rest::File),
            Rest::Message(description, _, value) => description.project(fields).map(|projection| {
                let value = value.map(|value| projection.apply(value));
                Rest::Message(description, Some(projection), value)
            }),
        };
        self.rest = rest.context(self.input.label.clone())?;
        Ok(self)
    }

    /// Passes over the first `count` values, or all if there are fewer.
    pub fn skip(&mut self, count: u64) -> Result<()> {
        if let Rest::File(values) = &mut self.rest
            && count > 0
            && self.has_records
            && self.input.is_file
        {
            if values.seek_record(count).is_ok() {
                self.count = count;
            } else {
                // Reading finds the end or the fault again, and knows what to do there.
                self.count = values.record_count().ok().filter(|&all| all < count).unwrap_or(0);
                values.seek_record(self.count).context(self.input.label.clone())?;
            }
        }
        while self.count < count && self.read()?.is_some() {}
        Ok(())
    }

    /// The type of the value last given, or at the start that of the first.
    pub fn root(&self) -> Type<'_> {
        self.projection().map_or_else(|| self.description().root(), Projection::root)
    }

    pub fn projection(&self) -> Option<&Projection> {
        match &self.rest {
            Rest::File(values) => values.projection(),
            Rest::Message(_, projection, _) => projection.as_ref(),
        }
    }

    /// That of the value last given, or at the start that of the first.
    pub fn description(&self) -> &Description {
        match &self.rest {
            Rest::File(values) => values.description(),
            Rest::Message(description, ..) => description,
        }
    }

    /// Whether the next value may have to be waited for.
    pub fn is_at_block_end(&self) -> bool {
        matches!(&self.rest, Rest::File(values) if values.buffered() == 0)
    }

    pub fn has_loss(&self) -> bool {
        matches!(&self.rest, Rest::File(values) if values.loss().is_some())
    }

    pub fn read(&mut self) -> Result<Option<Value>> {
        let next = match &mut self.rest {
            _ if self.count >= self.most => return Ok(None),
            // A pipe waits by itself.
            Rest::File(values) if self.follows && self.input.is_file => loop {
                match values.poll().transpose() {
                    None => thread::sleep(PAUSE),
                    next => break next,
                }
            },
            Rest::File(values) => values.next(),
            Rest::Message(.., value) => value.take().map(Ok),
        };
        match next {
            Some(Ok(value)) => {
                self.count += 1;
                Ok(Some(value))
            }
            Some(Err(error)) if self.has_loss() => Err(error).context(self.input.label.clone()),
            Some(Err(error)) => {
                Err(error).context(format!("{}: record {}", self.input.label, self.count + 1))
            }
            None => {
                self.most = self.count;
                self.input.check_end().map(|()| None)
            }
        }
    }
}

/// Files of a description, under other limits if there are any.
pub fn format(description: Description, limits: Option<Limits>) -> Format<Value, Description> {
    limits.into_iter().fold(Format::of(description), Format::with_limits)
}

pub fn bad_message(input: &Input, error: &gamecodec::Error) -> anyhow::Error {
    let hint = match error.kind() {
        ErrorKind::Limit => "",
        _ => "; check --type, and give --adaptive or --model if it was written so",
    };
    anyhow!("{}, read as a bare message: {error}{hint}", input.label)
}
