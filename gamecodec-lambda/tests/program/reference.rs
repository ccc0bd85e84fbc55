//! Trees, automata and transducers straight from their definitions, to check the library against.

use std::fmt;

use gamecodec_lambda::program::Tree;

#[derive(Clone, Debug, PartialEq)]
pub struct Plain(pub String, pub Vec<Plain>);

impl Plain {
    pub fn of(tree: &Tree) -> Self {
        let mut subtrees = Vec::new();
        for symbol in tree.preorder().rev() {
            let children = subtrees.drain(subtrees.len() - symbol.rank() as usize..).rev().collect();
            subtrees.push(Self(String::from_utf8(symbol.name().to_vec()).unwrap(), children));
        }
        subtrees.remove(0)
    }

    pub fn preorder(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.1.iter().flat_map(Self::preorder)).collect()
    }

    pub fn starts_with(&self, path: &[&str]) -> bool {
        self.0 == path[0] && (path.len() == 1 || self.1.iter().any(|child| child.starts_with(&path[1..])))
    }
}

impl fmt::Display for Plain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}", self.0)?;
        self.1.iter().try_for_each(|child| write!(f, " {child}"))?;
        f.write_str(")")
    }
}

/// A child, and a state for it.
pub type Check = (usize, usize);

pub enum Output {
    Node(&'static str, Vec<Output>),
    Call(Check),
}

pub struct Rule {
    pub state: usize,
    pub symbol: (&'static str, usize),
    /// Those of the output, and perhaps more.
    pub checks: Vec<Check>,
    pub output: Output,
}

pub struct Rules {
    pub states: usize,
    pub rules: Vec<Rule>,
}

impl Rules {
    /// The first rule by which each state accepts the tree.
    fn choices(&self, tree: &Plain) -> Vec<Option<&Rule>> {
        let below: Vec<_> = tree.1.iter().map(|child| self.choices(child)).collect();
        let applies = |rule: &&Rule| {
            rule.symbol == (&tree.0, tree.1.len())
                && rule.checks.iter().all(|&(child, state)| below[child][state].is_some())
        };
        (0..self.states)
            .map(|state| self.rules.iter().filter(applies).find(|rule| rule.state == state))
            .collect()
    }

    pub fn accepts(&self, tree: &Plain) -> bool {
        self.choices(tree)[0].is_some()
    }

    /// The output for an accepted tree, unless it has more nodes than `room`.
    pub fn run(&self, state: usize, tree: &Plain, room: &mut usize) -> Option<Plain> {
        self.build(&self.choices(tree)[state].unwrap().output, tree, room)
    }

    fn build(&self, output: &Output, tree: &Plain, room: &mut usize) -> Option<Plain> {
        *room = room.checked_sub(1)?;
        match output {
            Output::Call((child, state)) => self.run(*state, &tree.1[*child], room),
            Output::Node(name, parts) => {
                let children = parts.iter().map(|part| self.build(part, tree, room));
                Some(Plain((*name).to_owned(), children.collect::<Option<_>>()?))
            }
        }
    }

    pub fn text(&self, has_output: bool) -> String {
        let line = |rule: &Rule| {
            let children: String = (0..rule.symbol.1).map(|child| format!(" x{child}")).collect();
            let checks: Vec<String> =
                rule.checks.iter().map(|(child, state)| format!("q{state} x{child}")).collect();
            let right = match (has_output, checks.join(" & ")) {
                (false, checks) if checks.is_empty() => "true".to_owned(),
                (false, checks) => checks,
                (true, checks) if checks.is_empty() => rule.output.to_string(),
                (true, checks) => format!("{} if {checks}", rule.output),
            };
            format!("q{} {}{children} -> {right}\n", rule.state, rule.symbol.0)
        };
        self.rules.iter().map(line).collect()
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Call((child, state)) => write!(f, "q{state} x{child}"),
            Self::Node(name, parts) => {
                f.write_str(name).and_then(|()| parts.iter().try_for_each(|p| write!(f, " ({p})")))
            }
        }
    }
}
