//! Terms with ML-style `let` polymorphism, whose game section 7 of *Every Bit Counts* mentions but does not give.
//!
//! Types are explicit: a `let` says how many type variables its definition is generic in, and each use of a variable
//! gives their types. The default game of [`Term`] plays the closed, well-typed terms and wastes no question. It
//! asks for no type that it can work out from the place of the use.
//!
//! ```
//! use gamecodec_lambda::calculus::polymorphic::{Term, Type};
//!
//! let function = Type::arrow(Type::nat(), Type::nat());
//! let identity = Term::lam(Type::variable(0), Term::Var(0, vec![]));
//! let body = Term::app(Term::Var(0, vec![function]), Term::Var(0, vec![Type::nat()]));
//! let term = Term::let_in(1, identity, body);
//! assert_eq!(term.to_string(), r"let<1> \t0.0 in 0[N->N] 0[N]");
//! assert_eq!(gamecodec::bit_len(&term)?, 14);
//! # Ok::<(), gamecodec::Error>(())
//! ```

mod game;
mod types;

use std::fmt;

pub use self::types::Type;
use crate::with_stack;

/// A λ-term with `let`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    /// A variable, by how many binders lie between it and its own, with a type for each that it is generic in.
    Var(usize, Vec<Type>),
    /// An abstraction: the type of its parameter, which is not generic, and its body.
    Lam(Type, Box<Self>),
    /// An application: the function and the argument.
    App(Box<Self>, Box<Self>),
    /// A `let`: how many more type variables are in scope in its definition, the definition, and the body.
    Let(usize, Box<Self>, Box<Self>),
}

impl Term {
    /// An abstraction.
    pub fn lam(parameter: Type, body: Self) -> Self {
        Self::Lam(parameter, Box::new(body))
    }

    /// An application.
    pub fn app(function: Self, argument: Self) -> Self {
        Self::App(Box::new(function), Box::new(argument))
    }

    /// A `let`.
    pub fn let_in(generics: usize, definition: Self, body: Self) -> Self {
        Self::Let(generics, Box::new(definition), Box::new(body))
    }
}

/// Writes it as a simply typed term is written, with `let<generics> definition in body` and `index[type, …]`.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_stack(|| match self {
            Self::Var(index, types) if types.is_empty() => write!(f, "{index}"),
            Self::Var(index, types) => write!(f, "{index}{types:?}"),
            Self::Lam(parameter, body) => write!(f, "\\{parameter}.{body}"),
            Self::Let(generics, definition, body) => write!(f, "let<{generics}> {definition} in {body}"),
            Self::App(function, argument) => {
                match **function {
                    Self::Var(..) | Self::App(..) => write!(f, "{function} ")?,
                    _ => write!(f, "({function}) ")?,
                }
                if let Self::Var(..) = **argument {
                    write!(f, "{argument}")
                } else {
                    write!(f, "({argument})")
                }
            }
        })
    }
}
