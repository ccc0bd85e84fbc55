//! Types with variables, stored flat: instantiation can make them far deeper than their terms.

use std::collections::BTreeMap;
use std::fmt;

/// A node of a type, in prefix order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Constructor {
    Arrow,
    Nat,
    Variable(usize),
}

/// `Nat`, a type variable, or a function from one type to another.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Type(pub(super) Vec<Constructor>);

impl Type {
    /// The one base type.
    pub fn nat() -> Self {
        Self(vec![Constructor::Nat])
    }

    /// A type variable. Those in scope are numbered from 0, the outermost first.
    pub fn variable(level: usize) -> Self {
        Self(vec![Constructor::Variable(level)])
    }

    /// The functions from `parameter` to `result`.
    pub fn arrow(parameter: Self, result: Self) -> Self {
        Self([&[Constructor::Arrow], &parameter.0[..], &result.0].concat())
    }

    /// The parameter and the result of a function type.
    pub fn to_arrow(&self) -> Option<(Self, Self)> {
        let (parameter, result) = split_type(self.0.strip_prefix(&[Constructor::Arrow])?)?;
        Some((Self(parameter.to_vec()), Self(result.to_vec())))
    }

    /// The number of a type variable.
    pub fn as_variable(&self) -> Option<usize> {
        if let [Constructor::Variable(level)] = self.0[..] { Some(level) } else { None }
    }
}

/// Takes one type off the front, unless `nodes` end inside it.
pub(super) fn split_type(nodes: &[Constructor]) -> Option<(&[Constructor], &[Constructor])> {
    let mut missing = 1_usize;
    let last = nodes.iter().position(|&node| {
        missing = if node == Constructor::Arrow { missing + 1 } else { missing - 1 };
        missing == 0
    })?;
    Some(nodes.split_at(last + 1))
}

/// The type of a variable, generic in the type variables of a range.
pub(super) struct Scheme {
    pub generics: std::ops::Range<usize>,
    pub body: Type,
}

/// For some generic variables, the type that each must be, or the start of it.
pub(super) type Known<'a> = BTreeMap<usize, &'a [Constructor]>;

impl Scheme {
    /// What it takes for an instance to begin with `start`, if one can.
    pub fn fit<'a>(&self, mut start: &'a [Constructor]) -> Option<Known<'a>> {
        let mut known = Known::new();
        for &node in &self.body.0 {
            match node {
                _ if start.is_empty() => break,
                Constructor::Variable(level) if self.generics.contains(&level) => {
                    let (own, rest) = split_type(start).unwrap_or((start, &[]));
                    start = known.entry(level).or_insert(own).starts_with(own).then_some(rest)?;
                }
                _ => start = start.strip_prefix(&[node])?,
            }
        }
        Some(known)
    }

    /// The pieces of the instance with these types for the generic variables.
    pub fn instance<'a>(&'a self, types: &'a [Type]) -> impl Iterator<Item = &'a [Constructor]> {
        self.body.0.iter().map(|node| match node {
            Constructor::Variable(level) if self.generics.contains(level) => {
                &types[level - self.generics.start].0
            }
            _ => std::slice::from_ref(node),
        })
    }
}

/// Writes `N`, `t0` or `parameter->result`.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // For each type to come: whether it is a parameter, and the parentheses that end with it.
        let mut pending = vec![(false, 0)];
        for &node in &self.0 {
            let (is_parameter, closers) = pending.pop().expect("the nodes spell one type");
            match node {
                Constructor::Arrow => {
                    pending.extend([(false, closers + usize::from(is_parameter)), (true, 0)]);
                    f.write_str(if is_parameter { "(" } else { "" })?;
                    continue;
                }
                Constructor::Nat => f.write_str("N")?,
                Constructor::Variable(level) => write!(f, "t{level}")?,
            }
            write!(f, "{}{}", ")".repeat(closers), if pending.is_empty() { "" } else { "->" })?;
        }
        Ok(())
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
