//! Type inference on lifted functions, and one copy of a function for each type that it is used at.

use super::lift::{Body, Head, Lifted};
use super::store::{Store, Ty};
use crate::program::{Result, Set};

/// A function at one ground type. Its heads name other instances.
pub(in crate::program) struct Instance {
    pub body: Body,
    pub ty: Ty,
    /// The type of each call's result.
    pub results: Vec<Ty>,
    /// The lifted function that this is a copy of.
    pub(super) origin: u32,
}

pub(super) struct Inference<'a> {
    pub store: &'a mut Store,
    pub symbols: Vec<Ty>,
    /// The most general type of each function that is used.
    pub schemes: Vec<Ty>,
}

/// The types in one function.
struct FunctionTypes {
    whole: Ty,
    heads: Vec<Ty>,
    slots: Vec<Ty>,
}

impl<'a> Inference<'a> {
    /// Checks that the term has the type `o`. A symbol with no rank gets the type that its uses imply.
    pub fn run(lifted: &Lifted, ranks: &[Option<u32>], store: &'a mut Store) -> Result<Self> {
        let mut of_rank = vec![Ty::TREE];
        let mut symbols = Vec::with_capacity(ranks.len());
        for rank in ranks {
            let Some(rank) = *rank else {
                symbols.push(store.variable(true));
                continue;
            };
            store.fuel.spend((rank as usize).saturating_sub(of_rank.len()).saturating_mul(4))?;
            while of_rank.len() <= rank as usize {
                of_rank.push(store.arrow(Ty::TREE, of_rank[of_rank.len() - 1]));
            }
            symbols.push(of_rank[rank as usize]);
        }
        let mut inference = Self { store, symbols, schemes: Vec::new() };
        // A definition that nothing uses has the type ⊤, whatever it is.
        for (body, is_used) in lifted.bodies.iter().zip(used(&lifted.bodies)) {
            let scheme = if is_used { inference.function(body)?.whole } else { Ty::TREE };
            inference.schemes.push(scheme);
        }
        inference.store.unify(inference.schemes[lifted.bodies.len() - 1], Ty::TREE)?;
        Ok(inference)
    }

    fn function(&mut self, body: &Body) -> Result<FunctionTypes> {
        let mut slots: Vec<Ty> = (0..body.parameters).map(|_| self.store.variable(false)).collect();
        let mut heads = Vec::with_capacity(body.heads.len());
        self.store.fuel.spend(body.parameters)?;
        for (call, head) in body.heads.iter().enumerate() {
            let mut ty = match *head {
                Head::Slot(slot) => slots[slot as usize],
                Head::Function(function) => self.store.instantiate(self.schemes[function as usize])?,
                Head::Symbol(symbol) => self.symbols[symbol as usize],
            };
            heads.push(ty);
            self.store.fuel.spend(1 + body.arguments(call).len())?;
            for &argument in body.arguments(call) {
                ty = self.store.apply(ty, slots[argument as usize])?;
            }
            slots.push(ty);
        }
        let result = slots[slots.len() - 1];
        let whole =
            slots[..body.parameters].iter().rev().fold(result, |to, &from| self.store.arrow(from, to));
        Ok(FunctionTypes { whole, heads, slots })
    }

    /// The instances that the term needs. The first is the term itself.
    pub fn instances(&mut self, lifted: &Lifted) -> Result<Vec<Instance>> {
        let mut wanted = Set::from_iter([(lifted.bodies.len() as u32 - 1, Ty::TREE)]);
        let mut instances = Vec::new();
        while let Some(&(origin, ty)) = wanted.get_index(instances.len()) {
            let mut body = lifted.bodies[origin as usize].clone();
            let typed = self.function(&body)?;
            self.store.unify(typed.whole, ty)?;
            for (head, &ty) in body.heads.iter_mut().zip(&typed.heads) {
                if let Head::Function(function) = head {
                    *function = wanted.insert_full((*function, self.store.ground(ty)?)).0 as u32;
                }
            }
            let results = typed.slots[body.parameters..].iter().map(|&ty| self.store.ground(ty));
            instances.push(Instance { results: results.collect::<Result<_>>()?, body, ty, origin });
        }
        Ok(instances)
    }
}

fn used(bodies: &[Body]) -> Vec<bool> {
    let mut used = vec![false; bodies.len()];
    used[bodies.len() - 1] = true;
    for (index, body) in bodies.iter().enumerate().rev() {
        for head in &body.heads {
            if let Head::Function(function) = *head {
                used[function as usize] |= used[index];
            }
        }
    }
    used
}
