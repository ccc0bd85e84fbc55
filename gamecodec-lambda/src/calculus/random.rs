//! Random well-typed terms of a chosen size.
//!
//! Random answers to the game make a term that is tiny or has no end. Here each step shares out the size, and is
//! taken only if the parts are sure to have terms of their shares.

use fastrand::Rng;

use super::typed::{Context, Goal, result_of};
use super::{Pattern, Term, Type};
use crate::with_stack;

/// A random term of the game [`typed`](super::typed), with `size` variables, abstractions and applications.
///
/// It never fails, and takes about linear time. The same `seed` gives the same term. A `size` too small for an
/// abstraction for each parameter of the pattern, or for any closed term, is raised.
///
/// ```
/// use gamecodec_lambda::calculus::{Pattern, random};
///
/// let term = random([], Pattern::ANY, 500, 7);
/// assert_eq!(term.size(), 500);
/// assert!(gamecodec::to_vec(&term).is_ok());
/// ```
pub fn random(free: impl IntoIterator<Item = Type>, pattern: Pattern, size: usize, seed: u64) -> Term<Type> {
    let mut generator = Generator { context: Context::new(free), rng: Rng::with_seed(seed) };
    let goal = Goal::new(pattern.parameters, true);
    let size = size.max(generator.sure_size(&goal));
    generator.term(goal, size).0
}

struct Generator {
    context: Context,
    rng: Rng,
}

fn exactly(wanted: &Type) -> Goal {
    Goal::new(wanted.parameters().cloned().collect(), false)
}

impl Generator {
    /// An open goal has a term of this size and of each greater one: abstractions around any variable.
    fn sure_size(&self, goal: &Goal) -> usize {
        1 + goal.parameters.len().max(self.context.0.is_empty().into())
    }

    /// Whether the goal is sure to have a term of this size.
    fn has_term(&self, goal: &Goal, size: usize) -> bool {
        let count = goal.parameters.len();
        // Abstractions lead to a variable, and a redex around them takes up any size that is left.
        let leads_to_variable = |bound: usize| {
            let (rest, own) = goal.parameters.split_at(count - bound);
            let rest = Goal { parameters: rest.to_vec(), ..*goal };
            (size == bound + 1 || size >= bound + 3 + self.sure_size(&Goal::ANY))
                && self.context.0.iter().chain(own).any(|candidate| rest.is_met_by(candidate))
        };
        goal.is_open && size >= self.sure_size(goal) || (0..=count).any(leads_to_variable)
    }

    fn term(&mut self, goal: Goal, size: usize) -> (Term<Type>, Type) {
        if size == 1 {
            let candidates: Vec<_> = self.context.candidates(&goal).collect();
            let (index, own) = self.rng.choice(candidates).expect("the goal has a term of this size");
            return (Term::Var(index), own.clone());
        }
        loop {
            let step = [Self::abstraction, Self::application, Self::call, Self::call][self.rng.usize(..4)];
            if let Some(found) = with_stack(|| step(self, goal.clone(), size)) {
                return found;
            }
        }
    }

    fn any_type(&mut self) -> Type {
        match self.rng.u8(..4) {
            0 => Type::arrow(self.any_type(), self.any_type()),
            1 => self.rng.choice(&self.context.0).cloned().unwrap_or(Type::NAT),
            _ => Type::NAT,
        }
    }

    fn abstraction(&mut self, mut goal: Goal, size: usize) -> Option<(Term<Type>, Type)> {
        let parameter = goal.parameters.pop().or_else(|| goal.is_open.then(|| self.any_type()))?;
        self.context.0.push(parameter.clone());
        let body = self.has_term(&goal, size - 1).then(|| self.term(goal, size - 1));
        self.context.0.pop();
        body.map(|(body, result)| (Term::lam(parameter.clone(), body), Type::arrow(parameter, result)))
    }

    /// An application whose argument has any type. The function can always be an abstraction.
    fn application(&mut self, goal: Goal, size: usize) -> Option<(Term<Type>, Type)> {
        let share = self.rng.choice(self.sure_size(&Goal::ANY)..size - 2)?;
        self.has_term(&goal, size - 2 - share).then(|| self.apply(goal, size, Goal::ANY, share))
    }

    /// An application whose argument suits a variable, so that the variable can be its function.
    fn call(&mut self, goal: Goal, size: usize) -> Option<(Term<Type>, Type)> {
        let arrows = |own| std::iter::successors(Type::as_arrow(own), |(_, result)| result.as_arrow());
        let fitting = self.context.0.iter().flat_map(arrows).filter(|(_, result)| goal.is_met_by(result));
        let parameter = self.rng.choice(Vec::from_iter(fitting))?.0;
        let share = [1, size - 2, self.rng.choice(1..size - 1)?][self.rng.usize(..3)];
        let (argument, mut function) = (exactly(parameter), goal.clone());
        function.parameters.push(parameter.clone());
        let fits = self.has_term(&argument, share) && self.has_term(&function, size - 1 - share);
        fits.then(|| self.apply(goal, size, argument, share))
    }

    fn apply(&mut self, mut goal: Goal, size: usize, argument: Goal, share: usize) -> (Term<Type>, Type) {
        let (argument, its_type) = self.term(argument, share);
        goal.parameters.push(its_type);
        let (function, its_type) = self.term(goal, size - 1 - share);
        (Term::app(function, argument), result_of(&its_type))
    }
}
