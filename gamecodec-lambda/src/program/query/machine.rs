//! Runs typed code with something small in the place of each tree.

use crate::program::limits::HasFuel;
use crate::program::types::{Head, Ty, TypedProgram};
use crate::program::{Result, Set};

/// A tree or a function, as its type says. A machine numbers its trees as it likes; functions are
/// numbered by [`Closures`].
pub(in crate::program) type Value = u32;

/// A bottom-up deterministic automaton, with its states made as they are needed.
pub(in crate::program) trait Algebra {
    /// The class of a tree with this root and children of these classes.
    fn class(&mut self, symbol: u32, children: &[u32]) -> u32;

    /// The steps that one [`class`](Self::class) is charged.
    fn cost(&self) -> usize;
}

/// Function values: the code's functions, then its symbols, then partial applications.
pub(in crate::program) struct Closures<'c> {
    pub code: &'c TypedProgram,
    /// A function value, followed by too few arguments.
    partials: Set<Box<[Value]>>,
    types: Vec<Ty>,
}

/// The arguments of a call that one step pays for.
const VALUES_PER_STEP: usize = 4;

/// Heads the entry of a constant among the partial applications.
const CONSTANT: Value = Value::MAX;

enum Callee<'a> {
    Function(usize),
    Symbol(u32),
    Partial(&'a [Value]),
    /// Gives this tree, whatever its arguments.
    Constant(Value),
}

impl<'c> Closures<'c> {
    pub fn new(code: &'c TypedProgram) -> Self {
        let types = code.functions.iter().map(|function| function.ty).chain(code.symbols.iter().copied());
        Self { code, partials: Set::default(), types: types.collect() }
    }

    fn first_partial(&self) -> usize {
        self.code.functions.len() + self.code.symbols.len()
    }

    /// The one value for `call`, whose result has the function type `ty`.
    pub fn partial(&mut self, call: &[Value], ty: Ty) -> Value {
        let index = self.partials.get_index_of(call).unwrap_or_else(|| {
            self.types.push(ty);
            self.partials.insert_full(call.into()).0
        });
        (self.first_partial() + index) as Value
    }

    /// The function of type `ty` that always gives `tree`.
    pub fn constant(&mut self, ty: Ty, tree: Value) -> Value {
        self.partial(&[CONSTANT, ty.number(), tree], ty)
    }

    pub fn is_function(&self, closure: Value) -> bool {
        (closure as usize) < self.code.functions.len()
    }

    pub fn is_partial(&self, closure: Value) -> bool {
        closure as usize >= self.first_partial()
    }

    pub fn ty(&self, closure: Value) -> Ty {
        self.types[closure as usize]
    }

    fn get(&self, closure: Value) -> Callee<'_> {
        let (index, functions) = (closure as usize, self.code.functions.len());
        match index.checked_sub(self.first_partial()) {
            Some(partial) => match *self.partials[partial] {
                [CONSTANT, _, tree] => Callee::Constant(tree),
                ref call => Callee::Partial(call),
            },
            None if index < functions => Callee::Function(index),
            None => Callee::Symbol((index - functions) as u32),
        }
    }

    /// The head and the arguments of call number `index` of a function whose slots hold `slots`.
    pub fn call(&self, function: usize, index: usize, slots: &[Value]) -> Vec<Value> {
        let body = &self.code.functions[function].body;
        let head = match body.heads[index] {
            Head::Slot(slot) => slots[slot as usize],
            Head::Function(function) => function,
            Head::Symbol(symbol) => self.code.functions.len() as u32 + symbol,
        };
        [head].into_iter().chain(body.arguments(index).iter().map(|&slot| slots[slot as usize])).collect()
    }
}

/// A meaning for typed code. A call is a function value followed by its arguments.
pub(in crate::program) trait Machine<'c>: HasFuel {
    fn closures(&self) -> &Closures<'c>;

    /// The value of a node with these children.
    fn node(&mut self, symbol: u32, children: &[Value]) -> Result<Value>;

    /// The value of a call that has all its arguments. It comes from [`enter`](Self::enter), or from memory.
    fn apply(&mut self, call: &[Value]) -> Result<Value>;

    /// The value of a call that lacks some, and so has the function type `ty`.
    fn suspend(&mut self, call: &[Value], ty: Ty) -> Result<Value>;

    /// Works out a call that has all its arguments.
    fn enter(&mut self, call: &[Value]) -> Result<Value> {
        self.fuel().spend(1 + call.len() / VALUES_PER_STEP)?;
        let arguments = &call[1..];
        let next = match self.closures().get(call[0]) {
            Callee::Symbol(symbol) => return self.node(symbol, arguments),
            Callee::Constant(tree) => return Ok(tree),
            Callee::Partial(partial) => [partial, arguments].concat(),
            Callee::Function(function) => {
                let body = &self.closures().code.functions[function].body;
                let slots = self.nested(|machine| machine.slots(function, arguments))?;
                let (index, more) = (body.heads.len() - 1, &arguments[body.parameters..]);
                let mut last = self.closures().call(function, index, &slots);
                last.extend(more);
                // A slot that is given nothing holds the tree itself.
                if let (Head::Slot(_), [tree]) = (body.heads[index], &last[..]) {
                    return Ok(*tree);
                }
                last
            }
        };
        self.nested(|machine| machine.apply(&next))
    }

    /// The values of a function's parameters, and of every call but its last.
    fn slots(&mut self, function: usize, arguments: &[Value]) -> Result<Vec<Value>> {
        let instance = &self.closures().code.functions[function];
        let mut slots = arguments[..instance.body.parameters].to_vec();
        for (index, &ty) in instance.results[..instance.results.len() - 1].iter().enumerate() {
            let call = self.closures().call(function, index, &slots);
            self.fuel().spend(1 + call.len() / VALUES_PER_STEP)?;
            slots.push(if ty == Ty::TREE { self.apply(&call)? } else { self.suspend(&call, ty)? });
        }
        Ok(slots)
    }
}
