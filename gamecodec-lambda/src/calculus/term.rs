//! Terms, with or without types.

/// A λ-term whose abstractions each carry a `P`: nothing, or the [`Type`](super::Type) of the parameter.
#[doc(alias = "Exp")]
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term<P = ()> {
    /// A variable, by how many abstractions lie between it and its own.
    Var(usize),
    /// An abstraction: its parameter and its body.
    Lam(P, Box<Self>),
    /// An application: the function and the argument.
    App(Box<Self>, Box<Self>),
}

impl<P> Term<P> {
    /// An abstraction.
    pub fn lam(parameter: P, body: Self) -> Self {
        Self::Lam(parameter, Box::new(body))
    }

    /// An application.
    pub fn app(function: Self, argument: Self) -> Self {
        Self::App(Box::new(function), Box::new(argument))
    }

    /// How many variables, abstractions and applications it has.
    pub fn size(&self) -> usize {
        crate::with_stack(|| match self {
            Self::Var(_) => 1,
            Self::Lam(_, body) => 1 + body.size(),
            Self::App(function, argument) => 1 + function.size() + argument.size(),
        })
    }
}
