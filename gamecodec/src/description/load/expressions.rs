//! Expressions and constants. Each gets the types that Rust would infer for it.

use alloc::{boxed::Box, format, string::String, vec::Vec};

use super::{Loader, Object, Replacement, too};
use crate::bits::{BitBuffer, Put};
use crate::description::Value;
use crate::description::expression::{ARITHMETIC, COMPARISONS, Expression, Primitive, SHIFTS};
use crate::description::graph::{Graph, Layout, Op, Style, TypeId};
use crate::description::json;
use crate::description::json::raw::{Json, refusal};
use crate::description::play::Call;
use crate::error::Result;
use crate::game::replay::{Ended, dry_run};
use crate::limits::{Budget, Limits};

const DEEPEST: u32 = 48;

/// What an expression must give.
#[derive(Clone, Copy)]
pub(super) enum Target {
    Integer,
    Float,
    Value(TypeId),
}

pub(super) struct Pending<'a> {
    pub(super) json: Json<'a>,
    pub(super) fields: Option<(TypeId, usize)>,
    pub(super) target: Target,
    pub(super) path: String,
}

impl<'a> Loader<'a> {
    pub(super) fn read_expressions(&mut self, replacements: Option<&mut Vec<Replacement<'a>>>) -> Result<()> {
        let (mut expressions, mut codes) = (Vec::new(), Vec::new());
        for Pending { json, fields, target, path } in core::mem::take(&mut self.pending) {
            self.path = path;
            expressions.push(match target {
                Target::Value(id) if json.starts_with('{') => {
                    let mut object = Object::new(json)?;
                    let constant = match object.take("bits").filter(|_| replacements.is_some()) {
                        Some(bits) => {
                            codes.push((expressions.len(), id, json, bits.unquoted()));
                            Expression::Pending
                        }
                        None => Expression::Constant(self.graph.read_json(
                            id,
                            object.need("value")?,
                            json::DEEPEST,
                        )?),
                    };
                    object.finish().map(|()| constant)?
                }
                _ => Parser { graph: &mut self.graph, fields }.whole(json, target)?,
            });
        }
        (self.graph.expressions, self.path) = (expressions, String::new());
        let Some(replacements) = replacements else { return Ok(()) };
        // A constant's code may need other constants, so those that cannot be decoded yet wait for a later round.
        while !codes.is_empty() {
            let (before, mut failure) = (codes.len(), None);
            for code @ (at, id, json, bits) in core::mem::take(&mut codes) {
                match decode(&self.graph, id, bits) {
                    Ok(value) => {
                        let mut text = b"{\"value\": ".to_vec();
                        self.graph.write_json(id, &value, &mut text, json::DEEPEST)?;
                        replacements.push((json, [text, b"}".into()].concat()));
                        self.graph.expressions[at] = Expression::Constant(value);
                    }
                    Err(error) => (failure, _) = (Some(error), codes.push(code)),
                }
            }
            failure.filter(|_| codes.len() == before).map_or(Ok(()), Err)?;
        }
        Ok(())
    }
}

fn decode(graph: &Graph, id: TypeId, bits: &str) -> Result<Value> {
    let (mut code, budget) = (BitBuffer::default(), Budget::new(Limits::new()));
    bits.bytes().for_each(|bit| code.put((bit == b'1').into(), 1));
    dry_run(&Call::new(graph).part(id, &budget), &mut code, &mut Ended(None), budget).0
}

/// What is known of an operand's type.
#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Known(Primitive),
    /// A literal, whose type comes from what is around it. Failing that it has this one.
    Inferred(Primitive),
    Collection,
    Other,
}

impl Sort {
    fn primitive(self) -> Option<Primitive> {
        if let Self::Known(primitive) | Self::Inferred(primitive) = self { Some(primitive) } else { None }
    }
}

struct Parser<'g> {
    graph: &'g mut Graph,
    fields: Option<(TypeId, usize)>,
}

const I32: Primitive = Primitive::Integer { bits: 32, is_signed: true };

impl Parser<'_> {
    fn whole(&mut self, json: Json<'_>, target: Target) -> Result<Expression> {
        let (mut expression, sort) = self.parse(json, 0)?;
        match (target, sort.primitive()) {
            (Target::Integer, Some(Primitive::Integer { .. })) => Ok(expression),
            (Target::Float, Some(_)) => Ok(Expression::Cast(Primitive::F64, Box::new(expression))),
            (Target::Value(id), _) => {
                if let (Sort::Inferred(_), Some(own)) = (sort, primitive(self.graph.form(id))) {
                    infer(&mut expression, own);
                }
                Ok(expression)
            }
            _ => Err(json.is_not("a number")),
        }
    }

    fn parse(&mut self, json: Json<'_>, depth: u32) -> Result<(Expression, Sort)> {
        if depth > DEEPEST {
            return Err(too("has an expression that nests too deep"));
        }
        if !json.starts_with('[') {
            return self.atom(json);
        }
        let parts = json.array()?;
        let operator = parts.first().ok_or_else(|| json.is_not("an expression"))?.string()?;
        let mut operands = Vec::new();
        for &operand in &parts[1..] {
            operands.push(self.parse(operand, depth + 1)?);
        }
        combine(&operator, operands)
            .ok_or_else(|| json.is_not("an operation on numbers, or `len` of a collection"))
    }

    fn atom(&mut self, json: Json<'_>) -> Result<(Expression, Sort)> {
        let text = json.unquoted();
        if text.starts_with(|first: char| first == '-' || first.is_ascii_digit()) {
            let integer = text.parse().map(Value::Signed).or_else(|_| text.parse().map(Value::Unsigned));
            let integer = integer.ok().map(|integer| (integer, I32));
            let number = integer.or_else(|| Some((Value::F64(text.parse().ok()?), Primitive::F64)));
            let (number, default) = number.ok_or_else(|| json.is_not("a number"))?;
            return Ok((Expression::Constant(number), Sort::Inferred(default)));
        }
        if let Ok(bit) = json.bool() {
            return Ok((Expression::Constant(Value::Bool(bit)), Sort::Known(Primitive::Bool)));
        }
        let path = json.string()?;
        let found = self.field(&path);
        found.ok_or_else(|| {
            refusal(format!("`{path}` is not an earlier field, or a part of one that is encoded"))
        })
    }

    fn field(&mut self, path: &str) -> Option<(Expression, Sort)> {
        let (mut steps, (owner, count)) = (path.split('.'), self.fields?);
        let Op::Record(record) = &mut self.graph.types[owner].op else { return None };
        // The variables of a tuple's fields are `_0`, `_1` and so on.
        let name = steps
            .next()
            .map(|name| if record.style == Style::Struct { name } else { name.trim_start_matches('_') })?;
        let first = record.positions.get(name).copied().filter(|&position| position < count)?;
        record.fields[first].is_named = true;
        let (mut id, mut rest) = (record.fields[first].id, Vec::new());
        for step in steps {
            if let Some(inner) = self.inside_newtype(id, step) {
                id = inner;
                continue;
            }
            id = match self.unwrapped(id)? {
                Op::Record(record) => {
                    let position =
                        record.positions.get(step).copied().filter(|&at| at < record.fields.len())?;
                    rest.extend((record.style != Style::Newtype).then_some(position));
                    record.fields[position].id
                }
                &Op::Array(item, _) => step.parse().ok().map(|index| rest.push(index)).map(|()| item)?,
                Op::Collection(list)
                    if list.value.is_none() && !matches!(list.layout, Layout::Set { .. }) =>
                {
                    step.parse().ok().map(|index| rest.push(index)).map(|()| list.item)?
                }
                _ => return None,
            };
        }
        let sort = match self.unwrapped(id) {
            Some(Op::String | Op::Text(_) | Op::Vocabulary(_) | Op::Array(..) | Op::Collection(_)) => {
                Sort::Collection
            }
            op => op.and_then(primitive).map_or(Sort::Other, Sort::Known),
        };
        Some((Expression::Field(first, rest), sort))
    }

    /// The type of the field `name`, if `id` is a struct with `transparent` that has it.
    fn inside_newtype(&self, id: TypeId, name: &str) -> Option<TypeId> {
        let entry = Some(&self.graph.types[id]).filter(|entry| !entry.is_converted)?;
        let inner = entry.op.wrapped().filter(|_| !matches!(entry.op, Op::Record(_)))?;
        entry
            .inner
            .as_ref()
            .map_or_else(|| self.inside_newtype(inner, name), |own| (own == name).then_some(inner))
    }

    /// The type that Rust's operators see, unless that is unknown.
    fn unwrapped(&self, id: TypeId) -> Option<&Op> {
        let entry =
            Some(&self.graph.types[id]).filter(|entry| !entry.is_converted && entry.inner.is_none())?;
        match (&entry.op, entry.op.wrapped()) {
            // Its fields and methods are not those of what stands for it here.
            _ if entry
                .notation
                .as_ref()
                .is_some_and(|_| !matches!(&entry.op, Op::Record(own) if own.style == Style::Newtype)) =>
            {
                None
            }
            (Op::Record(_), _) | (_, None) => Some(&entry.op),
            (_, Some(inner)) => self.unwrapped(inner),
        }
    }
}

fn primitive(op: &Op) -> Option<Primitive> {
    Some(match op {
        Op::Bool => Primitive::Bool,
        Op::Char => Primitive::Char,
        Op::F32 => Primitive::F32,
        Op::F64 => Primitive::F64,
        Op::Integer(integer) => Primitive::Integer { bits: integer.bits, is_signed: integer.is_signed },
        _ => return None,
    })
}

/// Gives the type `own` to an expression that has only literals to tell its type.
fn infer(expression: &mut Expression, own: Primitive) {
    match expression {
        Expression::Constant(literal) => *literal = own.cast(literal).unwrap_or(Value::Unit),
        Expression::Not(primitive, operand) => (*primitive, _) = (own, infer(operand, own)),
        Expression::Binary(operator, primitive, both) => {
            *primitive = own;
            both[..if SHIFTS.contains(operator) { 1 } else { 2 }]
                .iter_mut()
                .for_each(|side| infer(side, own));
        }
        Expression::If(parts) => parts[1..].iter_mut().for_each(|branch| infer(branch, own)),
        _ => {}
    }
}

/// Gives two operands one type, and returns it.
fn unify(left: &mut (Expression, Sort), right: &mut (Expression, Sort)) -> Option<Sort> {
    match (left.1, right.1) {
        (Sort::Known(own), Sort::Inferred(_)) => infer(&mut right.0, own),
        (Sort::Inferred(_), Sort::Known(_)) => return unify(right, left),
        (Sort::Inferred(I32), Sort::Inferred(Primitive::F64)) => return unify(right, left),
        (Sort::Inferred(own @ Primitive::F64), Sort::Inferred(I32)) => infer(&mut right.0, own),
        (ours, theirs) if ours != theirs => return None,
        _ => {}
    }
    Some(left.1)
}

fn combine(operator: &str, mut operands: Vec<(Expression, Sort)>) -> Option<(Expression, Sort)> {
    let known = |all: &[&'static str]| all.iter().copied().find(|known| *known == operator);
    let mut last = operands.pop()?;
    let Some(mut left) = operands.pop() else {
        let (operand, sort) = (Box::new(last.0), last.1);
        return Some(match operator {
            "len" if sort == Sort::Collection => {
                (Expression::Len(operand), Sort::Known(Primitive::Integer { bits: 64, is_signed: false }))
            }
            "!" => (Expression::Not(sort.primitive()?, operand), sort),
            _ => {
                let own = sort.primitive().and(Primitive::named(operator))?;
                (Expression::Cast(own, operand), Sort::Known(own))
            }
        });
    };
    let (bit, constant) = (Sort::Known(Primitive::Bool), |bit| Expression::Constant(Value::Bool(bit)));
    let sort = if known(SHIFTS).is_some() {
        last.1.primitive().and(Some(left.1))?
    } else {
        unify(&mut left, &mut last)?
    };
    let choice = |parts: [Expression; 3]| Some((Expression::If(Box::new(parts)), sort));
    match (operator, operands.pop()) {
        ("if", Some((condition, own))) if own == bit && operands.is_empty() => {
            choice([condition, left.0, last.0])
        }
        ("&&", None) if sort == bit => choice([left.0, last.0, constant(false)]),
        ("||", None) if sort == bit => choice([left.0, constant(true), last.0]),
        (_, None) => {
            let (operator, result) = match known(COMPARISONS) {
                Some(comparison) => (comparison, bit),
                None => (known(ARITHMETIC).or(known(SHIFTS))?, sort),
            };
            Some((Expression::Binary(operator, sort.primitive()?, Box::new([left.0, last.0])), result))
        }
        _ => None,
    }
}
