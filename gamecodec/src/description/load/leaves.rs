//! Numbers, strings, and the games of other crates' types.

use alloc::{borrow::Cow, boxed::Box, format, vec, vec::Vec};

use super::expressions::Target;
use super::{Loader, Object, Site, too};
use crate::bits::codes::{Code, Magnitude};
use crate::description::Value;
use crate::description::code::{AnyCode, Canonical};
use crate::description::expression::Primitive;
use crate::description::graph::{
    Bounds, Integer, Letters, Names, Op, Rounded, Steps, Text, TypeId, Vocabulary,
};
use crate::description::json::raw::{Json, refusal};
use crate::description::meaning::Notation;
use crate::description::names;
use crate::description::play::leaves::{Float, converted, of_floats};
use crate::error::Result;
use crate::game::describe::numbering_without_range;
use crate::games::float::{ByMagnitude, Cube, Turn};
use crate::games::{self, Boxed, Spelled, masked::Masked};
use crate::player::domain::{Domain, Number};
use crate::types::third_party::clock::{self, Elapsed, Fraction, Offset, SECOND, SecondOfDay, Units};

pub(super) fn code(object: &mut Object<'_>, default: &'static str) -> Result<AnyCode> {
    let (family, parameter) = (object.string_or("code", default)?, object.natural_or("parameter", 0)?);
    AnyCode::named(&family, parameter)
        .ok_or_else(|| refusal(format_args!("no code is {family:?} {parameter}")))
}

fn within<N: TryFrom<u128> + PartialOrd>(json: Json<'_>, range: core::ops::RangeInclusive<N>) -> Result<N> {
    Some(json.natural()?).filter(|number| range.contains(number)).ok_or_else(|| json.is_not("another number"))
}

fn unsigned(number: impl Into<u128>) -> Value {
    Value::Unsigned(number.into())
}

fn signed(number: impl Into<i128>) -> Value {
    Value::Signed(number.into())
}

impl<'a> Loader<'a> {
    /// `None` if no type is of this kind.
    pub(super) fn leaf(
        &mut self,
        id: TypeId,
        kind: &str,
        object: &mut Object<'a>,
        site: Site,
    ) -> Result<Option<Op>> {
        Ok(Some(match (kind, Primitive::named(kind)) {
            (_, Some(Primitive::Integer { bits, is_signed })) if object.has("step") => {
                let (form, mut ticks) = (self.plain(kind)?, stepped_integer(bits, is_signed, object)?);
                ticks.bounds = self.bounds(["from", "to", "below"], ticks.code, object, site);
                self.steps(form, ticks, None, object, site)?
            }
            ("ticks", _) => {
                let form = self.ty(object.need("of")?, site)?;
                let time = self.graph.types[form].notation.clone().filter(|time| time.at_ticks(0).is_some());
                let time = time.ok_or_else(|| refusal("only a time has ticks"))?;
                self.steps(form, stepped_integer(128, true, object)?, Some(time), object, site)?
            }
            (_, Some(Primitive::Integer { bits, is_signed })) => {
                let mut integer = integer(bits, is_signed, object)?;
                integer.bounds = self.bounds(["from", "to", "below"], integer.code, object, site);
                if integer.bounds.is_some() && matches!(integer.code, AnyCode::Magnitude(_)) {
                    return Err(refusal("a range needs a code"));
                }
                Op::Integer(integer)
            }
            (_, Some(float)) => self.float(float == Primitive::F32, object, site)?,
            ("bool", _) => Op::Bool,
            #[cfg(feature = "serde")]
            ("any", _) => Op::Game(self.add(Op::Any), games::boxed(crate::description::play::any::Any)),
            #[cfg(not(feature = "serde"))]
            ("any", _) => return Err(lacks("a `serde_any` field needs the `serde` feature of gamecodec")),
            ("char", _) => match self.letters(object)? {
                Letters::Any => Op::Char,
                letters => {
                    let from_value =
                        |value: &Value| if let Value::Char(char) = value { Some(*char) } else { None };
                    Op::Game(
                        self.add(Op::Char),
                        converted(Spelled { letters, len: None }, from_value, Value::Char),
                    )
                }
            },
            ("string", _) => self.string(object, site)?,
            _ => return self.other_leaf(id, kind, object),
        }))
    }

    fn steps(
        &mut self,
        form: TypeId,
        ticks: Integer,
        time: Option<Notation>,
        object: &mut Object<'a>,
        site: Site,
    ) -> Result<Op> {
        let step = object.need("step")?;
        if step.integer().is_ok_and(|step| step <= Number::ZERO) {
            return Err(step.is_not("a step above zero"));
        }
        let step = self.expression(step, site, Target::Integer);
        Ok(Op::Steps(form, Box::new(Steps { ticks, step, has_sign: object.flag("signed")?, time })))
    }

    fn bounds(
        &mut self,
        keys: [&str; 3],
        code: AnyCode,
        object: &mut Object<'a>,
        site: Site,
    ) -> Option<Box<Bounds>> {
        let [from, to, below] =
            keys.map(|key| object.take(key).map(|end| self.expression(end, site, Target::Integer)));
        from.or(to).or(below).map(|_| Box::new(Bounds { from, to, below, code }))
    }

    /// The game of a length, which by default is that of a list's.
    pub(super) fn len(&mut self, object: &mut Object<'a>, site: Site) -> Result<Integer> {
        let any = Json(r#"{"type": "u64", "code": "exp-golomb", "parameter": 1}"#);
        let mut own = Object::new(object.take("len").unwrap_or(any))?;
        if own.need("type")?.string()? != "u64" {
            return Err(refusal("a length is a u64"));
        }
        let mut len = integer(64, false, &mut own)?;
        let has_end = object.has("len_to") || object.has("len_below");
        let code = if has_end { AnyCode::UNIFORM } else { len.code };
        len.bounds = self.bounds(["len_from", "len_to", "len_below"], code, object, site);
        if len.bounds.is_some() && !len.is_len() {
            return Err(refusal("a length that earlier fields bound has no code of its own"));
        }
        own.finish().map(|()| len)
    }

    fn letters(&mut self, object: &mut Object<'a>) -> Result<Letters> {
        let Some(listed) = object.take("alphabet").map(Json::string).transpose()? else {
            return Ok(if object.flag("ascii")? { Letters::Ascii } else { Letters::Any });
        };
        let count = listed.chars().count().max(512);
        self.alphabet_work = self.alphabet_work.saturating_add(count.saturating_mul(count));
        let listed = (self.alphabet_work <= 1 << 30).then(|| names::keep(&listed)).flatten();
        let alphabet = games::Alphabet::checked(listed.ok_or_else(|| too("has too many letters"))?);
        Ok(Letters::Listed(Box::new(alphabet.map_err(refusal)?)))
    }

    fn string(&mut self, object: &mut Object<'a>, site: Site) -> Result<Op> {
        let max_bytes = object.size("max_bytes", usize::MAX)?;
        if let Some(words) = object.take("one_of") {
            let words = words.array()?.into_iter().map(Json::string).collect::<Result<Vec<_>>>()?;
            let names = Names::new(&words)?;
            let kept = |word: Cow<'_, str>| {
                names::keep(&word).map_or_else(|| word.into_owned().into(), Cow::Borrowed)
            };
            let words = words.into_iter().map(kept).collect();
            return Ok(Op::Vocabulary(Box::new(Vocabulary { words, names, max_bytes })));
        }
        let len = object.has("len").then(|| self.len(object, site)).transpose()?;
        match (self.letters(object)?, &len) {
            (Letters::Any, None) if max_bytes == usize::MAX => Ok(Op::String),
            (_, Some(len)) if !len.is_len() => Err(refusal("the length of a string has no code of its own")),
            (letters, _) => Ok(Op::Text(Box::new(Text { len, letters, max_bytes }))),
        }
    }

    fn float(&mut self, is_single: bool, object: &mut Object<'a>, site: Site) -> Result<Op> {
        let form = if is_single { Op::F32 } else { Op::F64 };
        if let Some(turn) = object.take("turn") {
            let turn = turn
                .0
                .parse()
                .ok()
                .filter(|turn| (1.0..=1e6).contains(turn))
                .ok_or_else(|| turn.is_not("a turn"))?;
            let game =
                Turn { turn, is_signed: object.flag("signed")?, bits: within(object.need("bits")?, 1..=22)? };
            return Ok(Op::Game(
                self.add(form),
                if is_single { of_floats::<f32>(game) } else { of_floats::<f64>(game) },
            ));
        }
        let parameters = ["min", "max", "step", "decimals"].map(|key| object.take(key));
        let code = match parameters.map(|parameter| parameter.is_some()) {
            [false, false, false, false] => return Ok(form),
            [false, false, false, true] if !object.has("code") => AnyCode::ByMagnitude(ByMagnitude),
            [false, false, false, true] | [true, true, true, false] | [true, true, false, true] => {
                code(object, "uniform")?
            }
            _ => return Err(refusal("a float has a range and a step, or decimals and perhaps a range")),
        };
        let clamps = parameters[0].is_some() && object.flag("clamp")?;
        let numbers = parameters.map(|parameter| parameter.and_then(|number| number.0.parse().ok()));
        if numbers.iter().flatten().count() == parameters.iter().flatten().count() {
            if let Some(places) = parameters[3] {
                places.natural::<u32>()?;
            }
            let (game, fault) = Rounded { is_single, parameters: numbers, clamps, code }.game();
            return fault.map_or(Ok(Op::Game(self.add(form), game)), |fault| Err(refusal(fault)));
        }
        let parameters =
            parameters.map(|parameter| parameter.map(|json| self.expression(json, site, Target::Float)));
        Ok(Op::Rounded(self.add(form), Box::new(Rounded { is_single, parameters, clamps, code })))
    }

    /// A game of its own, whose values are those of a type that is written here.
    fn other_leaf(&mut self, id: TypeId, kind: &str, object: &mut Object<'a>) -> Result<Option<Op>> {
        let (form, game): (Cow<'static, str>, _) = match kind {
            "unit vector" | "quaternion" => return self.direction(kind == "quaternion", object).map(Some),
            "flags" => {
                let flag = |json: Json<'_>| {
                    let mut flag = Object::new(json)?;
                    let both = (super::records::name(flag.need("name")?)?, flag.need("bits")?.natural()?);
                    flag.finish().map(|()| both)
                };
                let flags = Some(object.need("flags")?.array()?).filter(|flags| flags.len() <= 1024);
                let names: alloc::sync::Arc<[(_, u128)]> = flags
                    .ok_or_else(|| too("has over 1,024 flags in a type"))?
                    .into_iter()
                    .map(flag)
                    .collect::<Result<_>>()?;
                let mask: u128 = object.need("mask")?.natural()?;
                if let Some((name, _)) = names.iter().find(|(_, bits)| bits & !mask != 0) {
                    return Err(refusal(format_args!("the flag {name:?} has bits outside the mask")));
                }
                self.graph.types[id].notation = Some(Notation::Flags(names));
                let bits = (u128::BITS - mask.leading_zeros()).next_power_of_two().max(8);
                (format!("u{bits}").into(), converted(Masked(mask), Value::as_u128, Value::Unsigned))
            }
            "weighted" => {
                let lengths = object.need("lengths")?.array()?.into_iter().map(Json::natural);
                let code = Canonical::new(&lengths.collect::<Result<Vec<_>>>()?);
                let code = code.ok_or_else(|| refusal("no complete code has these lengths"))?;
                ("u64".into(), converted(code, Value::as_integer, unsigned))
            }
            "fraction of a second" => {
                let from_value =
                    |value: &Value| value.as_integer().filter(|&count: &u32| u128::from(count) < SECOND);
                ("u32".into(), converted(Fraction, from_value, unsigned))
            }
            "offset from UTC" => {
                let game = Offset(within(object.need("hours")?, 1..=1000)?);
                ("i32".into(), converted(game, Value::as_integer, signed))
            }
            "elapsed time" => {
                let mut end = |key| object.need(key)?.integer().map(|end| end.as_i128().unwrap_or(i128::MAX));
                let (min, max) = (end("min")?, end("max")?);
                if !(0..=min.saturating_neg()).contains(&max) || min.unsigned_abs() / SECOND > u64::MAX.into()
                {
                    return Err(refusal("no span of time has these ends"));
                }
                ("i128".into(), converted(Elapsed { min, max }, Value::as_i128, Value::Signed))
            }
            "second of a day" => {
                let from_value = |value: &Value| match value.as_record()? {
                    [second, Value::Bool(is_leap)] => Some((second.as_integer()?, *is_leap)),
                    _ => None,
                };
                let to_value = |(second, is_leap): (u32, bool)| {
                    Value::Record(vec![unsigned(second), Value::Bool(is_leap)])
                };
                let form = self.plain_struct(&[("second", "u32"), ("is_leap", "bool")])?;
                return Ok(Some(Op::Game(form, converted(SecondOfDay, from_value, to_value))));
            }
            "span" => {
                let from_value = |value: &Value| {
                    value
                        .as_record()?
                        .iter()
                        .map(Value::as_integer)
                        .collect::<Option<Vec<i64>>>()?
                        .try_into()
                        .ok()
                };
                let game =
                    converted(Units, from_value, |units: [i64; 10]| Value::Record(units.map(signed).into()));
                self.graph.types[id].notation = Some(Notation::Span);
                return Ok(Some(Op::Game(
                    self.plain_struct(&clock::UNITS.map(|(name, _)| (name, "i64")))?,
                    game,
                )));
            }
            "natural" => {
                self.graph.types[id].notation = Some(Notation::Natural);
                let game = natural(code(object, "delta")?)?;
                return Ok(Some(Op::Game(
                    self.ty(Json(r#"{"type": "list", "of": {"type": "u32"}}"#), Site::default())?,
                    game,
                )));
            }
            _ => return Ok(None),
        };
        Ok(Some(Op::Game(self.plain(&form)?, game)))
    }

    fn plain(&mut self, kind: &str) -> Result<TypeId> {
        let op = self.leaf(0, kind, &mut Object(Vec::new()), Site::default())?;
        Ok(self.add(op.unwrap_or_default()))
    }

    fn plain_struct(&mut self, fields: &[(&'static str, &str)]) -> Result<TypeId> {
        let fields =
            fields.iter().map(|&(name, kind)| Ok((name, self.plain(kind)?))).collect::<Result<_>>()?;
        Ok(self.add(Op::Record(Box::new(crate::description::graph::Record::of(fields)?))))
    }

    fn direction(&mut self, is_rotation: bool, object: &mut Object<'a>) -> Result<Op> {
        fn floats<F: Float>(value: &Value) -> Option<Vec<F>> {
            value.as_list()?.iter().map(|item| F::from_value(&item)).collect()
        }
        fn list<F: Float>(floats: &[F]) -> Value {
            Value::List(floats.iter().map(|float| float.to_value()).collect())
        }
        fn game<F: Float, const N: usize, const SIDES: usize>(bits: u32) -> Boxed<Value> {
            let from_value = |value: &Value| floats(value)?.try_into().ok();
            converted(Cube::<N, SIDES> { bits }, from_value, |all: [F; N]| list(&all))
        }
        fn of<F: Float>(count: usize, is_rotation: bool, bits: u32) -> Boxed<Value> {
            match count {
                _ if is_rotation => game::<F, 4, 1>(bits),
                2 => game::<F, 2, 2>(bits),
                3 => game::<F, 3, 2>(bits),
                _ => game::<F, 4, 2>(bits),
            }
        }
        let count = within(object.need("len")?, if is_rotation { 4..=4 } else { 2..=4 })?;
        let (float, bits) = (object.need("of")?, within(object.need("bits")?, 2..=20)?);
        let (item, game) = match &*float.string()? {
            "f32" => (Op::F32, of::<f32>(count, is_rotation, bits)),
            "f64" => (Op::F64, of::<f64>(count, is_rotation, bits)),
            _ => return Err(float.is_not("f32 or f64")),
        };
        let item = self.add(item);
        Ok(Op::Game(self.add(Op::Array(item, count)), game))
    }
}

fn integer(bits: u32, is_signed: bool, object: &mut Object<'_>) -> Result<Integer> {
    let is_nonzero = object.flag("nonzero")?;
    let whole = Domain::of_type(bits, is_signed, is_nonzero);
    let end = |json: Json<'_>| {
        let (end, all) = (json.integer()?, Domain::of_type(bits, is_signed, false));
        let (sign, min, max) = (if is_signed { 'i' } else { 'u' }, all.min(), all.max());
        all.index_of(end).map(|_| end).ok_or_else(|| {
            refusal(format_args!("the range ends at {end}, but {sign}{bits} holds only {min}..={max}"))
        })
    };
    let [min, max] = ["min", "max"].map(|key| object.take(key).map(end).transpose());
    let (min, max) = (min?, max?);
    let has_range = min.or(max).is_some();
    let code = match has_range || bits == 8 || object.has("code") {
        true => code(object, "uniform")?,
        false => AnyCode::Magnitude(Magnitude { skips_zero: is_nonzero }),
    };
    let domain = match has_range {
        true => whole.between(min.unwrap_or(whole.min()), max.unwrap_or(whole.max())),
        false => Some(whole.signed_as(numbering_without_range(code.name().family))),
    };
    let domain = domain.ok_or_else(|| refusal("the range is empty"))?;
    Ok(Integer { bits, is_signed, is_nonzero, domain, code, bounds: None, clamps: object.flag("clamp")? })
}

/// One that has a step, and so counts in `uniform` unless it has a code.
fn stepped_integer(bits: u32, is_signed: bool, object: &mut Object<'_>) -> Result<Integer> {
    let integer = integer(bits, is_signed, object)?;
    match integer.code {
        _ if integer.is_nonzero => Err(refusal("an integer with a step may be zero")),
        AnyCode::Magnitude(_) => Ok(Integer { code: AnyCode::UNIFORM, ..integer }),
        _ => Ok(integer),
    }
}

impl Integer {
    /// Whether a [`Len`](games::Len) plays it.
    pub(super) fn is_len(&self) -> bool {
        let is_open =
            self.code.name() == games::exp_golomb(1).name() && self.domain.max().bits() == u64::MAX.into();
        is_open || matches!(self.code, AnyCode::Uniform(_))
    }
}

#[cfg(feature = "num-bigint")]
fn natural(code: AnyCode) -> Result<Boxed<Value>> {
    use num_bigint::BigUint;
    let from_value = |value: &Value| {
        value.as_list()?.iter().map(|digit| digit.as_integer()).collect::<Option<_>>().map(BigUint::new)
    };
    let to_value = |natural: BigUint| Value::List(natural.iter_u32_digits().map(unsigned).collect());
    match code {
        AnyCode::Delta(_) => Ok(converted(games::Delta, from_value, to_value)),
        AnyCode::TextbookOmega(_) => Ok(converted(games::Omega, from_value, to_value)),
        _ if code.name() == games::Gamma.name() => Ok(converted(games::Gamma, from_value, to_value)),
        _ => Err(refusal("a natural of any size has no such code")),
    }
}

#[cfg(not(feature = "num-bigint"))]
fn natural(_: AnyCode) -> Result<Boxed<Value>> {
    Err(lacks("a natural of any size needs the `num-bigint` feature of gamecodec"))
}

#[cfg(not(all(feature = "num-bigint", feature = "serde")))]
fn lacks(message: &'static str) -> crate::error::Error {
    crate::error::Error::fixed(crate::error::ErrorKind::NewerFormat, message)
}
