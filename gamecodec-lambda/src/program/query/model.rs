//! Higher-order model checking: the class of a program's tree, without the tree.
//!
//! Trees have finitely many classes, so each type has finitely many behaviours, but a program can make
//! a tower of closures that differ only in how they were built. So closures of one type that give the
//! same results on that type's *tests* are merged, and the first of them stands for all. That is a guess,
//! and it is verified afterwards: each merged closure is run on every argument list that its
//! representative was given. A disagreement becomes a new test, and the round starts again. When all
//! agree, induction on types shows that every result is exact.

use super::machine::{Algebra, Closures, Machine, Value};
use crate::program::limits::{Fuel, HasFuel};
use crate::program::types::{Ty, TypedProgram};
use crate::program::{ErrorKind, Map, Result, Set};

/// The call that is the whole program.
pub(in crate::program) const MAIN: [Value; 1] = [0];

pub(in crate::program) struct Model<'c, A> {
    pub algebra: A,
    closures: Closures<'c>,
    fuel: Fuel,
    merges: bool,
    tests: Map<Ty, Set<Box<[Value]>>>,
    most_untested: usize,
    round: Round,
}

/// What rests on the current guess.
#[derive(Default)]
struct Round {
    /// The class of each call's result.
    results: Map<Box<[Value]>, Outcome>,
    /// The numbers of the calls under way, and how many of them lie outside the innermost test.
    stack: Vec<usize>,
    floor: usize,
    /// For each closure, the one that stands for it. It is `None` while its tests run.
    representatives: Map<Value, Option<Value>>,
    by_behaviour: Map<(Ty, Vec<Value>), Value>,
    members: Vec<Member>,
    /// For each type, how many closures were needed before their tests ended, and the last that stayed itself.
    untested: Map<Ty, (usize, Value)>,
    /// The tests that the next round adds.
    counterexamples: Vec<(Ty, Box<[Value]>)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Class(Value),
    /// The call is under way, at this height of the stack.
    Pending(u32),
}

/// A closure that another stands for.
#[derive(Clone, Copy)]
struct Member {
    closure: Value,
    representative: Value,
    /// How many of the representative's calls it is known to agree on.
    verified: usize,
}

impl<'c, A: Algebra> Model<'c, A> {
    pub fn new(code: &'c TypedProgram, algebra: A, fuel: Fuel) -> Self {
        let closures = Closures::new(code);
        Self {
            algebra,
            closures,
            fuel,
            merges: true,
            tests: Map::default(),
            most_untested: 1,
            round: Round::default(),
        }
    }

    /// The class of the program's tree, by the quickest way.
    pub fn class(&mut self) -> Result<Value> {
        // Most programs make few closures. For them, guessing costs more than it saves.
        let calls: usize = self.closures.code.functions.iter().map(|function| function.results.len()).sum();
        let allowance = ((calls as u64 + 256) * 64).min(self.fuel.left() / 2);
        self.fuel.spend(allowance as usize)?;
        let rest = std::mem::replace(&mut self.fuel, Fuel::new(allowance));
        self.merges = false;
        match self.apply(&MAIN) {
            Err(error) if error.kind() == ErrorKind::StepLimit => (self.fuel, self.merges) = (rest, true),
            outcome => return outcome,
        }
        self.solve()
    }

    /// The class of the program's tree, with as few distinct closures as the tests allow.
    pub fn solve(&mut self) -> Result<Value> {
        loop {
            if self.round.untested.values().any(|&(count, _)| count > self.most_untested) {
                self.most_untested += self.most_untested.div_ceil(2);
            }
            for (ty, test) in std::mem::take(&mut self.round).counterexamples {
                self.tests.entry(ty).or_default().insert(test);
            }
            let class = self.apply(&MAIN)?;
            if self.round.counterexamples.is_empty() && self.verify()? {
                return Ok(class);
            }
        }
    }

    /// A number for a call that has been made.
    pub fn number(&self, call: &[Value]) -> u32 {
        self.round.results.get_index_of(call).expect("a verified model has made every call it needs") as u32
    }

    /// The call with this number.
    pub fn numbered(&self, number: u32) -> &[Value] {
        self.round.results.get_index(number as usize).expect("the number is of this round").0
    }

    /// Whether every merge holds. If not, there are new tests.
    fn verify(&mut self) -> Result<bool> {
        let mut calls_of: Map<Value, Vec<usize>> = Map::default();
        let (mut sorted, mut met) = (0, 0);
        // Verifying makes calls and merges of its own, which must be verified too.
        while (sorted, met) != (self.round.results.len(), self.round.members.len()) {
            for (number, call) in (sorted..).zip(self.round.results[sorted..].keys()) {
                if self.closures.is_partial(call[0]) {
                    calls_of.entry(call[0]).or_default().push(number);
                }
            }
            (sorted, met) = (self.round.results.len(), self.round.members.len());
            self.fuel.spend(met)?;
            for index in 0..met {
                let member = self.round.members[index];
                let Some(calls) = calls_of.get(&member.representative) else { continue };
                self.round.members[index].verified = calls.len();
                if !self.agrees(member.closure, &calls[member.verified..])? {
                    calls_of.swap_remove(&member.representative);
                }
            }
            if !self.round.counterexamples.is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether `closure` gives what each of these calls gave. The first that differs becomes a test.
    fn agrees(&mut self, closure: Value, calls: &[usize]) -> Result<bool> {
        for &number in calls {
            let mut call = self.numbered(number as u32).to_vec();
            call[0] = closure;
            if Outcome::Class(self.apply(&call)?) != self.round.results[number] {
                let ty = self.closures.ty(closure);
                self.round.counterexamples.push((ty, call[1..].into()));
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A call needs its own result, so a closure was merged into one that is made from it. A test runs the
    /// larger closure before it can stand for any, and so brings the smaller up first. The test is the
    /// call itself only if one with constants for arguments, which makes no closures of its own, has not
    /// helped. Any class will do for the rest of the round.
    fn break_cycle(&mut self, height: u32) -> Result<Value> {
        let types = &self.closures.code.types;
        let leaf = self.closures.code.symbols.iter().position(|&ty| ty == Ty::TREE);
        let class = self.node(leaf.expect("a finite tree has a leaf") as u32, &[])?;
        for height in height as usize..self.round.stack.len() {
            let call = self.numbered(self.round.stack[height] as u32).to_vec();
            self.fuel.spend(call.len())?;
            if self.closures.is_partial(call[0]) {
                let ty = self.closures.ty(call[0]);
                let constant =
                    |ty: Ty| if ty == Ty::TREE { class } else { self.closures.constant(ty, class) };
                let constants: Box<[Value]> = types.parameters(ty).map(constant).collect();
                let is_tried = self.tests.get(&ty).is_some_and(|tests| tests.contains(&constants));
                self.round.counterexamples.push((ty, if is_tried { call[1..].into() } else { constants }));
            }
        }
        Ok(class)
    }

    /// Chooses a representative for a closure that its own tests make again. That is the closure itself,
    /// but only so often: it can be part of another such closure, and so on without end.
    fn settle_untested(&mut self, closure: Value, ty: Ty) -> Value {
        let (count, last) = self.round.untested.entry(ty).or_insert((0, closure));
        *count += 1;
        if *count <= self.most_untested {
            *last = closure;
        }
        self.round.representatives[&closure] = Some(*last);
        *last
    }

    fn behaviour(&mut self, closure: Value, ty: Ty) -> Result<Vec<Value>> {
        (0..self.tests.get(&ty).map_or(0, Set::len))
            .map(|test| self.apply(&[&[closure], &*self.tests[&ty][test]].concat()))
            .collect()
    }
}

impl<A> HasFuel for Model<'_, A> {
    fn fuel(&mut self) -> &mut Fuel {
        &mut self.fuel
    }
}

impl<'c, A: Algebra> Machine<'c> for Model<'c, A> {
    fn closures(&self) -> &Closures<'c> {
        &self.closures
    }

    fn node(&mut self, symbol: u32, children: &[Value]) -> Result<Value> {
        self.fuel.spend(self.algebra.cost())?;
        Ok(self.algebra.class(symbol, children))
    }

    fn apply(&mut self, call: &[Value]) -> Result<Value> {
        self.fuel.spend(1)?;
        match self.round.results.get(call) {
            Some(&Outcome::Class(class)) => return Ok(class),
            Some(&Outcome::Pending(height)) if height as usize >= self.round.floor => {
                return self.break_cycle(height);
            }
            _ => {}
        }
        let (number, _) =
            self.round.results.insert_full(call.into(), Outcome::Pending(self.round.stack.len() as u32));
        self.round.stack.push(number);
        let class = self.enter(call)?;
        self.round.stack.pop();
        self.round.results[number] = Outcome::Class(class);
        Ok(class)
    }

    fn suspend(&mut self, call: &[Value], ty: Ty) -> Result<Value> {
        let closure = self.closures.partial(call, ty);
        if !self.merges {
            return Ok(closure);
        }
        match self.round.representatives.get(&closure) {
            Some(&Some(known)) => return Ok(known),
            Some(None) => return Ok(self.settle_untested(closure, ty)),
            None => {}
        }
        self.round.representatives.insert(closure, None);
        let floor = std::mem::replace(&mut self.round.floor, self.round.stack.len());
        let behaviour = self.nested(|model| model.behaviour(closure, ty))?;
        self.round.floor = floor;
        let like = *self.round.by_behaviour.entry((ty, behaviour)).or_insert(closure);
        let representative = *self.round.representatives[&closure].get_or_insert(like);
        if representative != closure {
            self.round.members.push(Member { closure, representative, verified: 0 });
        }
        Ok(representative)
    }
}
