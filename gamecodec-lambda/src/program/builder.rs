//! Terms under construction, with named variables and shared subterms.

use super::term::{Indexed, Node};

/// A subterm in a [`Builder`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Id(u32);

/// A variable's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Var(u32);

impl Var {
    /// The variable of the binder at `position`, in a builder made for that term.
    pub fn at(position: usize) -> Self {
        Self(position as u32)
    }
}

impl Id {
    /// The subterm at `position`, in a builder that imported the term.
    pub fn at(position: usize) -> Self {
        Self(position as u32)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Expr {
    Var(Var),
    Symbol(u32),
    Lam(Var, Id),
    App(Id, Id),
    /// Stands for another subterm, which may itself still change.
    Same(Id),
}

#[derive(Clone, Default)]
pub(super) struct Builder {
    exprs: Vec<Expr>,
    variables: u32,
}

impl Builder {
    /// An empty builder in which [`Var::at`] names the binders of `term`.
    pub fn for_term(term: &Indexed<'_>) -> Self {
        Self { exprs: Vec::with_capacity(term.nodes.len() * 5 / 4), variables: term.nodes.len() as u32 }
    }

    /// A builder that holds `term`, in which [`Id::at`] names its subterms as well.
    pub fn import(term: &Indexed<'_>) -> Self {
        let mut builder = Self::for_term(term);
        builder.exprs.resize(term.nodes.len(), Expr::Symbol(0));
        for (at, node) in term.nodes.iter().enumerate() {
            let first = Id::at(at + 1);
            builder.exprs[at] = match *node {
                Node::App => Expr::App(first, Id::at(term.second(at))),
                Node::Lam => Expr::Lam(Var::at(at), first),
                Node::Let => Expr::App(builder.lam(Var::at(at), Id::at(term.second(at))), first),
                Node::Var(_) => Expr::Var(Var::at(term.binder(at))),
                Node::Symbol(symbol) => Expr::Symbol(symbol),
            };
        }
        builder
    }

    /// `term` with the definition of each `let` that `is_chosen` in the place of its variable, unless
    /// that comes to more than `most` nodes.
    pub fn unfold(term: &Indexed<'_>, is_chosen: impl Fn(usize) -> bool, most: usize) -> Option<Vec<Node>> {
        let mut out = Self::import(term);
        for (at, node) in term.nodes.iter().enumerate() {
            if matches!(node, Node::Var(_)) && is_chosen(term.binder(at)) {
                out.set(Id::at(at), Expr::Same(Id::at(term.binder(at) + 1)));
            }
        }
        out.finish_within(Id::at(0), most)
    }

    pub fn fresh(&mut self) -> Var {
        self.variables += 1;
        Var(self.variables - 1)
    }

    pub fn fresh_many(&mut self, count: usize) -> Vec<Var> {
        (0..count).map(|_| self.fresh()).collect()
    }

    /// What is at `id`. It is never [`Expr::Same`].
    pub fn get(&self, mut id: Id) -> Expr {
        while let Expr::Same(other) = self.exprs[id.0 as usize] {
            id = other;
        }
        self.exprs[id.0 as usize]
    }

    /// Changes a subterm wherever it is used.
    pub fn set(&mut self, id: Id, expr: Expr) {
        self.exprs[id.0 as usize] = expr;
    }

    pub fn add(&mut self, expr: Expr) -> Id {
        self.exprs.push(expr);
        Id(self.exprs.len() as u32 - 1)
    }

    pub fn var(&mut self, var: Var) -> Id {
        self.add(Expr::Var(var))
    }

    pub fn symbol(&mut self, symbol: u32) -> Id {
        self.add(Expr::Symbol(symbol))
    }

    pub fn lam(&mut self, var: Var, body: Id) -> Id {
        self.add(Expr::Lam(var, body))
    }

    pub fn app(&mut self, function: Id, argument: Id) -> Id {
        self.add(Expr::App(function, argument))
    }

    pub fn lams(&mut self, vars: &[Var], body: Id) -> Id {
        vars.iter().rev().fold(body, |body, &var| self.lam(var, body))
    }

    pub fn apps(&mut self, function: Id, arguments: &[Id]) -> Id {
        arguments.iter().fold(function, |function, &argument| self.app(function, argument))
    }

    /// Binds `definitions` around `body`, the first outermost.
    pub fn lets(&mut self, definitions: &[(Var, Id)], body: Id) -> Id {
        definitions.iter().rev().fold(body, |body, &(var, definition)| {
            let function = self.lam(var, body);
            self.app(function, definition)
        })
    }

    /// Spells out the closed term at `root`.
    pub fn finish(&self, root: Id) -> Vec<Node> {
        self.finish_within(root, usize::MAX).expect("no vector is that long")
    }

    /// Spells out the closed term at `root`, unless it has more than `most` nodes.
    fn finish_within(&self, root: Id, most: usize) -> Option<Vec<Node>> {
        let mut nodes = Vec::with_capacity(self.exprs.len().min(most));
        // A shared binder is never inside itself, so each visit may overwrite its level.
        let mut levels = vec![0; self.variables as usize];
        let mut pending: Vec<(Id, u32, Option<Var>)> = vec![(root, 0, None)];
        while let Some((id, mut depth, bound)) = pending.pop() {
            if nodes.len() == most {
                return None;
            }
            if let Some(Var(var)) = bound {
                levels[var as usize] = depth;
                depth += 1;
            }
            nodes.push(match self.get(id) {
                Expr::Var(Var(var)) => Node::Var(levels[var as usize]),
                Expr::Symbol(symbol) => Node::Symbol(symbol),
                Expr::Same(_) => unreachable!("`get` follows them"),
                Expr::Lam(var, body) => {
                    pending.push((body, depth, Some(var)));
                    Node::Lam
                }
                Expr::App(function, argument) => {
                    if let Expr::Lam(var, body) = self.get(function) {
                        pending.extend([(body, depth, Some(var)), (argument, depth, None)]);
                        Node::Let
                    } else {
                        pending.extend([(argument, depth, None), (function, depth, None)]);
                        Node::App
                    }
                }
            });
        }
        Some(nodes)
    }
}
