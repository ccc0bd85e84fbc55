//! What a bound, a usual value or a default works out from earlier fields, as Rust would.

use alloc::{borrow::Cow, boxed::Box, vec::Vec};
use core::cmp::Ordering;

use super::Value;
use crate::error::{Error, ErrorKind, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Primitive {
    Bool,
    Char,
    F32,
    F64,
    Integer { bits: u32, is_signed: bool },
}

impl Primitive {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name.split_at_checked(1)? {
            ("f", "32") => Self::F32,
            ("f", "64") => Self::F64,
            (sign @ ("u" | "i"), bits @ ("8" | "16" | "32" | "64" | "128")) => {
                Self::Integer { bits: bits.parse().ok()?, is_signed: sign == "i" }
            }
            _ => return None,
        })
    }

    /// `value as` this type.
    pub(super) fn cast(self, value: &Value) -> Option<Value> {
        let bits = match (self, value) {
            (Self::F32, &Value::Unsigned(natural)) => return Some(Value::F32(natural as f32)),
            (Self::F32, &Value::Signed(integer)) => return Some(Value::F32(integer as f32)),
            (Self::F64, &Value::Unsigned(natural)) => return Some(Value::F64(natural as f64)),
            (Self::F64, &Value::Signed(integer)) => return Some(Value::F64(integer as f64)),
            (Self::F32, float) => return Some(Value::F32(float.as_f64()? as f32)),
            (Self::F64, float) => return float.as_f64().map(Value::F64),
            (Self::Integer { bits, is_signed }, Value::F32(_) | Value::F64(_)) => {
                let (float, unused) = (value.as_f64()?, 128 - bits);
                match is_signed {
                    true => (float as i128).clamp(i128::MIN >> unused, i128::MAX >> unused) as u128,
                    false => (float as u128).min(u128::MAX >> unused),
                }
            }
            (_, &Value::Bool(bit)) => bit.into(),
            (_, &Value::Char(char)) => char.into(),
            (_, integer) => integer.as_number()?.bits(),
        };
        self.wrap(bits)
    }

    /// The integer of this type that has the low bits of `wide`.
    fn wrap(self, wide: u128) -> Option<Value> {
        let Self::Integer { bits, is_signed } = self else { return None };
        let (top, unused) = (wide << (128 - bits), 128 - bits);
        Some(if is_signed { Value::Signed(top as i128 >> unused) } else { Value::Unsigned(top >> unused) })
    }
}

pub(super) const ARITHMETIC: &[&str] = &["+", "-", "*", "/", "%", "&", "|", "^", "min", "max"];
pub(super) const SHIFTS: &[&str] = &["<<", ">>"];
pub(super) const COMPARISONS: &[&str] = &["==", "!=", "<", "<=", ">", ">="];

pub(super) enum Expression {
    /// One that the loader has yet to work out.
    Pending,
    Constant(Value),
    /// The position of an earlier field, and of each part on the way down from it.
    Field(usize, Vec<usize>),
    Len(Box<Self>),
    Cast(Primitive, Box<Self>),
    Not(Primitive, Box<Self>),
    /// With the type of its left operand.
    Binary(&'static str, Primitive, Box<[Self; 2]>),
    If(Box<[Self; 3]>),
}

impl Expression {
    /// Fails as `kind` where Rust would panic. It adds its steps to `work`.
    pub(super) fn evaluate<'a>(
        &'a self,
        earlier: &'a [Value],
        work: &mut u64,
        kind: ErrorKind,
    ) -> Result<Cow<'a, Value>> {
        let message = "an expression of the earlier fields overflows, divides by zero or lacks its operand";
        self.value(earlier, work).ok_or_else(|| match self {
            Self::Pending => Error::fixed(ErrorKind::Unsupported, "a constant is defined by itself"),
            _ => Error::fixed(kind, message),
        })
    }

    fn value<'a>(&'a self, earlier: &'a [Value], work: &mut u64) -> Option<Cow<'a, Value>> {
        *work += 1;
        let mut operand = |operand: &'a Self| operand.value(earlier, work);
        Some(Cow::Owned(match self {
            Self::Pending => return None,
            Self::Constant(value) => return Some(Cow::Borrowed(value)),
            Self::Field(first, path) => return follow(earlier.get(*first)?, path, work),
            Self::Len(of) => Value::Unsigned(match &*operand(of)? {
                Value::Text(text) => text.len(),
                Value::Bytes(bytes) => bytes.len(),
                Value::Map(entries) => entries.len(),
                list => list.as_list()?.len(),
            } as u128),
            Self::Cast(primitive, of) => primitive.cast(&*operand(of)?)?,
            Self::Not(primitive, of) => match &*operand(of)? {
                Value::Bool(bit) => Value::Bool(!bit),
                integer => primitive.wrap(!integer.as_number()?.bits())?,
            },
            Self::Binary(operator, primitive, both) => {
                binary(operator, *primitive, &*operand(&both[0])?, &*operand(&both[1])?)?
            }
            Self::If(parts) => {
                let is_met = *operand(&parts[0])? == Value::Bool(true);
                return operand(&parts[if is_met { 1 } else { 2 }]);
            }
        }))
    }
}

fn follow<'a>(value: &'a Value, path: &[usize], work: &mut u64) -> Option<Cow<'a, Value>> {
    match (value, path) {
        (_, []) => Some(Cow::Borrowed(value)),
        (Value::Bytes(bytes), [index]) => Some(Cow::Owned(Value::Unsigned((*bytes.get(*index)?).into()))),
        (Value::List(items), [index, rest @ ..]) => {
            // Those before it may have to be unpacked.
            match items.iter().inspect(|item| *work += item.weight()).nth(*index)? {
                Cow::Borrowed(item) => follow(item, rest, work),
                Cow::Owned(item) => follow(&item, rest, work).map(|part| Cow::Owned(part.into_owned())),
            }
        }
        (_, [index, rest @ ..]) => follow(value.as_record()?.get(*index)?, rest, work),
    }
}

fn binary(operator: &str, primitive: Primitive, left: &Value, right: &Value) -> Option<Value> {
    let floats = left.as_f64().zip(right.as_f64());
    let order = floats.map_or(Some(left.cmp(right)), |(left, right)| left.partial_cmp(&right));
    let is = |test: fn(Ordering) -> bool| Some(Value::Bool(order.is_some_and(test)));
    match (operator, floats, left, right) {
        ("==", ..) => is(Ordering::is_eq),
        ("!=", ..) => Some(Value::Bool(order != Some(Ordering::Equal))),
        ("<", ..) => is(Ordering::is_lt),
        ("<=", ..) => is(Ordering::is_le),
        (">", ..) => is(Ordering::is_gt),
        (">=", ..) => is(Ordering::is_ge),
        // A double has so many more bits that rounding it once more gives what a single operation would.
        (_, Some((left, right)), ..) => primitive.cast(&Value::F64(match operator {
            "+" => left + right,
            "-" => left - right,
            "*" => left * right,
            "/" => left / right,
            "%" => left % right,
            "min" => left.min(right),
            "max" => left.max(right),
            _ => return None,
        })),
        ("min", ..) => Some(left.min(right).clone()),
        ("max", ..) => Some(left.max(right).clone()),
        ("&", _, Value::Bool(left), Value::Bool(right)) => Some(Value::Bool(left & right)),
        ("|", _, Value::Bool(left), Value::Bool(right)) => Some(Value::Bool(left | right)),
        ("^", _, Value::Bool(left), Value::Bool(right)) => Some(Value::Bool(left ^ right)),
        _ => integers(operator, primitive, left, right),
    }
}

fn integers(operator: &str, primitive: Primitive, left: &Value, right: &Value) -> Option<Value> {
    let Primitive::Integer { bits, is_signed } = primitive else { return None };
    macro_rules! exact {
        ($convert:ident, $variant:ident) => {{
            let (left, right) = (left.$convert()?, right.$convert()?);
            let shift = u32::try_from(right).ok().filter(|&shift| shift < bits);
            Value::$variant(match operator {
                "+" => left.checked_add(right)?,
                "-" => left.checked_sub(right)?,
                "*" => left.checked_mul(right)?,
                "/" => left.checked_div(right)?,
                "%" => left.checked_rem(right)?,
                "&" => left & right,
                "|" => left | right,
                "^" => left ^ right,
                ">>" => left >> shift?,
                _ => return primitive.wrap((left << shift?) as u128),
            })
        }};
    }
    let exact = if is_signed { exact!(as_i128, Signed) } else { exact!(as_u128, Unsigned) };
    primitive.cast(&exact).filter(|wrapped| *wrapped == exact)
}
