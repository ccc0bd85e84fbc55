//! λ-lifting: a term as a list of closed functions, each a straight line of calls.

use crate::program::Result;
use crate::program::limits::Fuel;
use crate::program::term::{self, Node};

/// What a call applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::program) enum Head {
    Slot(u32),
    Function(u32),
    Symbol(u32),
}

/// A closed function. Its parameters fill the first slots, each call fills the next one, and the last
/// call is the result.
#[derive(Clone, Default)]
pub(in crate::program) struct Body {
    pub parameters: usize,
    pub heads: Vec<Head>,
    /// Where the arguments of each call end.
    ends: Vec<u32>,
    arguments: Vec<u32>,
}

impl Body {
    /// The slots that call number `call` passes.
    pub fn arguments(&self, call: usize) -> &[u32] {
        let start = call.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.arguments[start as usize..self.ends[call] as usize]
    }
}

/// Functions that call only earlier ones. The last is the whole term.
pub(super) struct Lifted {
    pub bodies: Vec<Body>,
    /// The functions that the outermost `let`s define.
    pub outermost: Vec<u32>,
}

/// Marks the number of a call's result. Until its function closes, any other slot is a variable's level.
const RESULT: u32 = 1 << 31;

enum Variable {
    Parameter,
    /// A function, with the levels of the parameters that it takes from around it.
    Defined(u32, Vec<u32>),
}

enum OpenConstruct {
    /// An application. Its arguments so far are on the stack from `start`.
    Call {
        head: Option<Head>,
        start: usize,
        missing: usize,
    },
    Abstraction,
    Definition {
        is_outermost: bool,
    },
    LetBody,
}

#[derive(Default)]
struct Lifter {
    bodies: Vec<Body>,
    outermost: Vec<u32>,
    /// The functions being read, each with the level of its first parameter.
    open: Vec<(Body, u32)>,
    scope: Vec<Variable>,
    frames: Vec<OpenConstruct>,
    stack: Vec<u32>,
}

pub(super) fn lift(nodes: &[Node], fuel: &mut Fuel) -> Result<Lifted> {
    let mut lifter = Lifter::default();
    lifter.open(0);
    let mut at = 0;
    while let Some(&node) = nodes.get(at) {
        at += 1;
        match node {
            Node::App => {
                let more = term::run_of(Node::App, &nodes[at..]);
                lifter.frames.push(OpenConstruct::Call {
                    head: None,
                    start: lifter.stack.len(),
                    missing: more + 1,
                });
                at += more;
            }
            Node::Lam | Node::Let => {
                let more = term::run_of(Node::Lam, &nodes[at..]);
                let is_outermost = lifter.frames.len() == lifter.outermost.len();
                let is_let = node == Node::Let;
                lifter.frames.push(if is_let {
                    OpenConstruct::Definition { is_outermost }
                } else {
                    OpenConstruct::Abstraction
                });
                lifter.open(more + usize::from(!is_let));
                at += more;
            }
            Node::Var(level) => match &lifter.scope[level as usize] {
                Variable::Parameter => lifter.complete(Head::Slot(level), Vec::new(), fuel)?,
                Variable::Defined(function, captured) => {
                    lifter.complete(Head::Function(*function), captured.clone(), fuel)?;
                }
            },
            Node::Symbol(symbol) => lifter.complete(Head::Symbol(symbol), Vec::new(), fuel)?,
        }
    }
    Ok(Lifted { bodies: lifter.bodies, outermost: lifter.outermost })
}

impl Lifter {
    fn open(&mut self, parameters: usize) {
        self.open.push((Body { parameters, ..Body::default() }, self.scope.len() as u32));
        self.scope.extend((0..parameters).map(|_| Variable::Parameter));
    }

    fn emit(&mut self, head: Head, arguments: &[u32]) -> u32 {
        let (body, _) = self.open.last_mut().expect("a function is open");
        body.heads.push(head);
        body.arguments.extend(arguments);
        body.ends.push(body.arguments.len() as u32);
        RESULT | (body.heads.len() as u32 - 1)
    }

    /// Hands a finished subterm, `head` applied to `arguments`, to the frames that wait for it.
    fn complete(&mut self, mut head: Head, mut arguments: Vec<u32>, fuel: &mut Fuel) -> Result<()> {
        loop {
            fuel.spend(1 + arguments.len())?;
            match self.frames.pop() {
                Some(OpenConstruct::Call { head: None, start, missing }) => {
                    self.stack.extend(arguments);
                    self.frames.push(OpenConstruct::Call { head: Some(head), start, missing });
                    return Ok(());
                }
                Some(OpenConstruct::Call { head: Some(function), start, missing }) => {
                    let slot = match head {
                        Head::Slot(slot) if arguments.is_empty() => slot,
                        _ => self.emit(head, &arguments),
                    };
                    self.stack.push(slot);
                    if missing > 1 {
                        self.frames.push(OpenConstruct::Call {
                            head: Some(function),
                            start,
                            missing: missing - 1,
                        });
                        return Ok(());
                    }
                    arguments.clear();
                    arguments.extend(self.stack.drain(start..));
                    head = function;
                }
                Some(OpenConstruct::Abstraction) => {
                    let (function, captured) = self.close(head, &arguments);
                    (head, arguments) = (Head::Function(function), captured);
                }
                Some(OpenConstruct::Definition { is_outermost }) => {
                    let (function, captured) = self.close(head, &arguments);
                    self.outermost.extend(is_outermost.then_some(function));
                    self.scope.push(Variable::Defined(function, captured));
                    self.frames.push(OpenConstruct::LetBody);
                    return Ok(());
                }
                Some(OpenConstruct::LetBody) => drop(self.scope.pop()),
                None => {
                    self.close(head, &arguments);
                    return Ok(());
                }
            }
        }
    }

    /// Ends the innermost function with this call. Returns its number and the levels that it captures.
    fn close(&mut self, head: Head, arguments: &[u32]) -> (u32, Vec<u32>) {
        self.emit(head, arguments);
        let (mut body, first) = self.open.pop().expect("a function is open");
        self.scope.truncate(first as usize);
        let called = body
            .heads
            .iter_mut()
            .filter_map(|head| if let Head::Slot(slot) = head { Some(slot) } else { None });
        let mut slots: Vec<&mut u32> = called.chain(&mut body.arguments).collect();
        let mut captured: Vec<u32> = slots.iter().map(|slot| **slot).filter(|&level| level < first).collect();
        captured.sort_unstable();
        captured.dedup();
        body.parameters += captured.len();
        for slot in &mut slots {
            **slot = match captured.binary_search(slot) {
                Ok(index) => index as u32,
                Err(_) if **slot & RESULT == 0 => captured.len() as u32 + **slot - first,
                Err(_) => body.parameters as u32 + (**slot ^ RESULT),
            };
        }
        self.bodies.push(body);
        (self.bodies.len() as u32 - 1, captured)
    }
}
