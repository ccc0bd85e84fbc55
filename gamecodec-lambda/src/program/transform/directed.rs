//! The type-directed transformation (section 4.2.1 of the paper).
//!
//! A verified [`Model`] is a typing derivation. A [`Use`] is a refinement type: the output has one copy
//! of a subterm for each of its uses, and one parameter for each use of each argument.

use super::Translation;
use crate::program::automata::BoundRules;
use crate::program::builder::{Builder, Expr, Id, Var};
use crate::program::limits::{Fuel, HasFuel};
use crate::program::query::{MAIN, Machine, Model, Value};
use crate::program::symbol::Alphabet;
use crate::program::types::Head;
use crate::program::{Map, Result, Set};

/// One way in which a value is used: read from a state, after the model's call with this number if it
/// is a function.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Use {
    call: Option<u32>,
    state: u32,
}

/// A use of the argument at this position.
type ArgumentUse = (u32, Use);

/// The placeholder for a value at one use.
#[derive(Clone, Copy)]
struct Placeholder {
    var: Var,
    id: Id,
    is_shared: bool,
}

/// The uses that are wanted of each of some values.
#[derive(Default)]
struct Placeholders(Map<ArgumentUse, Placeholder>);

impl Placeholders {
    fn want(&mut self, need: ArgumentUse, out: &mut Builder) -> Id {
        let wanted = self.0.entry(need).and_modify(|wanted| wanted.is_shared = true).or_insert_with(|| {
            let var = out.fresh();
            Placeholder { var, id: out.var(var), is_shared: false }
        });
        wanted.id
    }
}

/// The function whose body is being translated.
struct Frame {
    function: usize,
    slots: Vec<Value>,
    parameters: usize,
    /// What is wanted of the function's arguments.
    arguments: Placeholders,
    /// What is wanted of the result of each call that is still to be translated.
    results: Map<u32, Placeholders>,
}

impl Frame {
    fn want(&mut self, slot: u32, how: Use, out: &mut Builder) -> Id {
        let wants = if (slot as usize) < self.parameters {
            &mut self.arguments
        } else {
            self.results.entry(slot).or_default()
        };
        wants.want((slot, how), out)
    }
}

struct Translator<'m, 'c, 'r> {
    model: &'m mut Model<'c, BoundRules<'r>>,
    /// What a function value is passed at each of its uses: all that any closure behind it needs.
    conventions: Map<Use, Set<ArgumentUse>>,
    is_settled: bool,
    out: Builder,
    alphabet: Alphabet,
    /// The copy of a function for each of its uses, with what it takes.
    copies: Map<Use, (Var, Vec<ArgumentUse>)>,
    definitions: Vec<(Var, Id)>,
}

/// Translates a program whose tree the model accepts.
pub(super) fn translate(model: &mut Model<'_, BoundRules<'_>>) -> Result<Translation> {
    let mut conventions = Map::default();
    // A closure may need more than its callers were known to pass. Then all is built again.
    loop {
        let mut translator = Translator {
            model,
            conventions,
            is_settled: true,
            out: Builder::default(),
            alphabet: Alphabet::default(),
            copies: Map::default(),
            definitions: Vec::new(),
        };
        let (main, _) = translator.copy(&MAIN, 0)?;
        let Translator { mut out, alphabet, definitions, .. } = translator;
        if translator.is_settled {
            let body = out.var(main);
            return Ok(Translation { root: out.lets(&definitions, body), builder: out, alphabet });
        }
        conventions = translator.conventions;
    }
}

impl HasFuel for Translator<'_, '_, '_> {
    fn fuel(&mut self) -> &mut Fuel {
        self.model.fuel()
    }
}

impl Translator<'_, '_, '_> {
    /// The copy of a known function for this call and state, and what it takes.
    fn copy(&mut self, call: &[Value], state: u32) -> Result<(Var, Vec<ArgumentUse>)> {
        let key = Use { call: Some(self.model.number(call)), state };
        if !self.copies.contains_key(&key) {
            let (definition, needs) = self.nested(|translator| translator.function(call, state))?;
            let var = self.out.fresh();
            self.definitions.push((var, definition));
            self.copies.insert(key, (var, needs));
        }
        Ok(self.copies[&key].clone())
    }

    fn function(&mut self, call: &[Value], state: u32) -> Result<(Id, Vec<ArgumentUse>)> {
        let (function, arguments) = (call[0] as usize, &call[1..]);
        let body = &self.model.closures().code.functions[function].body;
        let (parameters, last) = (body.parameters, body.heads.len() - 1);
        let slots = self.model.slots(function, arguments)?;
        let mut frame = Frame {
            function,
            slots,
            parameters,
            arguments: Placeholders::default(),
            results: Map::default(),
        };
        let mut surplus = Placeholders::default();
        let result = self.call(&mut frame, last, &arguments[parameters..], state, &mut surplus)?;

        // Only later calls use a result, so going backwards meets each with all its uses known.
        let mut shared = Vec::new();
        for index in (0..last).rev() {
            let wants = frame.results.swap_remove(&((parameters + index) as u32)).unwrap_or_default();
            for ((_, how), wanted) in wants.0 {
                let definition = self.result(&mut frame, index, how)?;
                if wanted.is_shared {
                    shared.push((wanted.var, definition));
                } else {
                    self.out.set(wanted.id, Expr::Same(definition));
                }
            }
        }
        shared.reverse();
        let body = self.out.lets(&shared, result);

        let surplus =
            surplus.0.into_iter().map(|((at, how), wanted)| ((at + parameters as u32, how), wanted));
        let mut taken: Vec<(ArgumentUse, Placeholder)> =
            frame.arguments.0.into_iter().chain(surplus).collect();
        taken.sort_by_key(|&(need, _)| need);
        let (needs, vars): (Vec<ArgumentUse>, Vec<Var>) =
            taken.into_iter().map(|(need, wanted)| (need, wanted.var)).unzip();
        Ok((self.out.lams(&vars, body), needs))
    }

    /// The result of call number `index` at one use.
    fn result(&mut self, frame: &mut Frame, index: usize, how: Use) -> Result<Id> {
        let more = how.call.map_or_else(Vec::new, |call| self.model.numbered(call)[1..].to_vec());
        let mut wants = Placeholders::default();
        let body = self.call(frame, index, &more, how.state, &mut wants)?;
        let convention = self.conventions.entry(how).or_default();
        let known = convention.len();
        convention.extend(wants.0.keys());
        if convention.len() > known {
            convention.sort();
            self.is_settled = false;
        }
        let var_for = |need| wants.0.get(need).map_or_else(|| self.out.fresh(), |wanted| wanted.var);
        let vars: Vec<Var> = convention.iter().map(var_for).collect();
        self.fuel().spend(vars.len())?;
        Ok(self.out.lams(&vars, body))
    }

    /// Call number `index`, given `more` arguments and read from `state`. What it wants of those
    /// arguments goes in `wants`.
    fn call(
        &mut self,
        frame: &mut Frame,
        index: usize,
        more: &[Value],
        state: u32,
        wants: &mut Placeholders,
    ) -> Result<Id> {
        let body = &self.model.closures().code.functions[frame.function].body;
        let mut call = self.model.closures().call(frame.function, index, &frame.slots);
        call.extend(more);
        let own = body.arguments(index);
        let mut argument =
            |frame: &mut Frame, out: &mut Builder, (at, how): ArgumentUse| match own.get(at as usize) {
                Some(&slot) => frame.want(slot, how, out),
                None => wants.want((at - own.len() as u32, how), out),
            };
        let (head, needs) = match body.heads[index] {
            Head::Symbol(symbol) => {
                let algebra = &self.model.algebra;
                let rule = algebra.rule(state, symbol, &call[1..]).expect("the model accepts the node");
                let matched = &algebra.symbols[symbol as usize];
                let parameters = self.out.fresh_many(algebra.rules.states[state as usize].parameters);
                let call = |out: &mut Builder, child, state, arguments: &[Id]| {
                    let head = argument(frame, out, (child, Use { call: None, state }));
                    out.apps(head, arguments)
                };
                let body = rule.build(matched, &parameters, &mut self.out, &mut self.alphabet, call);
                let output = self.out.lams(&parameters, body);
                return self.fuel().spend(rule.output.len()).map(|()| output);
            }
            Head::Function(_) => {
                let (var, needs) = self.copy(&call, state)?;
                (self.out.var(var), needs)
            }
            Head::Slot(slot) => {
                let how = Use { call: (call.len() > 1).then(|| self.model.number(&call)), state };
                let needs = self.conventions.get(&how).into_iter().flatten().copied().collect();
                (frame.want(slot, how, &mut self.out), needs)
            }
        };
        self.fuel().spend(call.len() + needs.len())?;
        let arguments: Vec<Id> = needs.into_iter().map(|need| argument(frame, &mut self.out, need)).collect();
        Ok(self.out.apps(head, &arguments))
    }
}
