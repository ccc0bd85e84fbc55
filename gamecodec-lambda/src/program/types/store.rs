//! Simple types as a shared graph, with unification.

use crate::program::limits::{Fuel, HasFuel};
use crate::program::{Error, Map, Result};

/// A type in a [`Store`]. Ground types are equal exactly when their ids are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::program) struct Ty(u32);

impl Ty {
    /// `o`, the type of trees.
    pub const TREE: Self = Self(0);

    pub fn number(self) -> u32 {
        self.0
    }
}

#[derive(Clone, Copy)]
enum TypeNode {
    Tree,
    Arrow(Ty, Ty),
    /// A pinned variable belongs to a symbol of unknown rank, so every use of a function shares it.
    Variable {
        is_pinned: bool,
    },
    Same(Ty),
}

struct StoredType {
    kind: TypeNode,
    is_ground: bool,
    /// The last walk that came here, and what it made of this type.
    visit: (u32, Ty),
}

pub(in crate::program) struct Store {
    entries: Vec<StoredType>,
    ground_arrows: Map<(Ty, Ty), Ty>,
    walk: u32,
    pub fuel: Fuel,
}

impl HasFuel for Store {
    fn fuel(&mut self) -> &mut Fuel {
        &mut self.fuel
    }
}

impl Store {
    pub(super) fn new(fuel: Fuel) -> Self {
        let tree = StoredType { kind: TypeNode::Tree, is_ground: true, visit: (0, Ty::TREE) };
        Self { entries: vec![tree], ground_arrows: Map::default(), walk: 0, fuel }
    }

    fn entry(&mut self, ty: Ty) -> &mut StoredType {
        &mut self.entries[ty.0 as usize]
    }

    fn add(&mut self, kind: TypeNode, is_ground: bool) -> Ty {
        self.entries.push(StoredType { kind, is_ground, visit: (0, Ty::TREE) });
        Ty(self.entries.len() as u32 - 1)
    }

    pub(super) fn variable(&mut self, is_pinned: bool) -> Ty {
        self.add(TypeNode::Variable { is_pinned }, false)
    }

    pub(super) fn arrow(&mut self, from: Ty, to: Ty) -> Ty {
        let (from, to) = (self.find(from), self.find(to));
        if !(self.entry(from).is_ground && self.entry(to).is_ground) {
            return self.add(TypeNode::Arrow(from, to), false);
        }
        if let Some(&known) = self.ground_arrows.get(&(from, to)) {
            return known;
        }
        let arrow = self.add(TypeNode::Arrow(from, to), true);
        self.ground_arrows.insert((from, to), arrow);
        arrow
    }

    /// The parameter and result of a ground function type.
    pub fn split(&self, ty: Ty) -> Option<(Ty, Ty)> {
        if let TypeNode::Arrow(from, to) = self.entries[ty.0 as usize].kind { Some((from, to)) } else { None }
    }

    /// The parameters of a ground type.
    pub fn parameters(&self, ty: Ty) -> impl Iterator<Item = Ty> {
        std::iter::successors(self.split(ty), |&(_, rest)| self.split(rest)).map(|(from, _)| from)
    }

    fn find(&mut self, mut ty: Ty) -> Ty {
        while let TypeNode::Same(next) = self.entry(ty).kind {
            if let further @ TypeNode::Same(_) = self.entry(next).kind {
                self.entry(ty).kind = further;
            }
            ty = next;
        }
        ty
    }

    /// The type of `function` applied to `argument`.
    pub(super) fn apply(&mut self, function: Ty, argument: Ty) -> Result<Ty> {
        let function = self.find(function);
        if let Some((from, to)) = self.split(function) {
            return self.unify(from, argument).map(|()| to);
        }
        let result = self.variable(false);
        let wanted = self.arrow(argument, result);
        self.unify(function, wanted).map(|()| result)
    }

    pub(super) fn unify(&mut self, left: Ty, right: Ty) -> Result<()> {
        let (left, right) = (self.find(left), self.find(right));
        match (self.entry(left).kind, self.entry(right).kind) {
            _ if left == right => Ok(()),
            (TypeNode::Variable { is_pinned }, _) => self.bind(left, is_pinned, right),
            (_, TypeNode::Variable { is_pinned }) => self.bind(right, is_pinned, left),
            (TypeNode::Arrow(from, to), TypeNode::Arrow(other_from, other_to)) => {
                self.nested(|store| store.unify(from, other_from).and_then(|()| store.unify(to, other_to)))?;
                // Merging the two makes this linear in the graphs, which may be exponential as trees.
                let (left, right) = (self.find(left), self.find(right));
                let (gone, kept) = if self.entry(left).is_ground { (right, left) } else { (left, right) };
                if gone != kept {
                    self.entry(gone).kind = TypeNode::Same(kept);
                }
                Ok(())
            }
            _ => Err(Error::not_a_tree(
                "a tree is applied to an argument, or a function stands where a tree should",
            )),
        }
    }

    fn bind(&mut self, variable: Ty, is_pinned: bool, ty: Ty) -> Result<()> {
        self.rebuild(ty, &mut |store, other| {
            if other == variable {
                return Err(Error::not_a_tree("a function is applied to itself"));
            }
            if is_pinned {
                store.entry(other).kind = TypeNode::Variable { is_pinned };
            }
            Ok(other)
        })?;
        self.entry(variable).kind = TypeNode::Same(ty);
        Ok(())
    }

    /// A copy of `scheme` with fresh variables.
    pub(super) fn instantiate(&mut self, scheme: Ty) -> Result<Ty> {
        self.rebuild(scheme, &mut |store, variable| match store.entry(variable).kind {
            TypeNode::Variable { is_pinned: true } => Ok(variable),
            _ => Ok(store.variable(false)),
        })
    }

    /// `ty` with `o` for every variable.
    pub(super) fn ground(&mut self, ty: Ty) -> Result<Ty> {
        self.rebuild(ty, &mut |_, _| Ok(Ty::TREE))
    }

    /// `ty` with each variable replaced, once, by what `replace` gives.
    fn rebuild(&mut self, ty: Ty, replace: &mut impl FnMut(&mut Self, Ty) -> Result<Ty>) -> Result<Ty> {
        self.walk = self.walk.wrapping_add(1);
        self.visit(ty, replace)
    }

    fn visit(&mut self, ty: Ty, replace: &mut impl FnMut(&mut Self, Ty) -> Result<Ty>) -> Result<Ty> {
        let (ty, walk) = (self.find(ty), self.walk);
        let new = match *self.entry(ty) {
            StoredType { is_ground: true, .. } => return Ok(ty),
            StoredType { visit: (last, new), .. } if last == walk => return Ok(new),
            StoredType { kind: TypeNode::Arrow(from, to), .. } => {
                let parts =
                    self.nested(|store| Ok((store.visit(from, replace)?, store.visit(to, replace)?)))?;
                let is_unchanged = parts == (self.find(from), self.find(to));
                if is_unchanged && !(self.entry(parts.0).is_ground && self.entry(parts.1).is_ground) {
                    ty
                } else {
                    let new = self.arrow(parts.0, parts.1);
                    if is_unchanged {
                        self.entry(ty).kind = TypeNode::Same(new);
                    }
                    new
                }
            }
            _ => replace(self, ty)?,
        };
        self.entry(ty).visit = (walk, new);
        Ok(new)
    }
}
