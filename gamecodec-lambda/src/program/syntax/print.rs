//! The printer of terms.

use std::fmt::{self, Write};

use super::{Dialect, Name};
use crate::program::term::Node;
use crate::program::{Map, Term, types};

/// A line breaks at its first space after this column.
const WIDTH: usize = 100;

/// What is left to write.
enum PrintTask {
    /// The next subterm, in parentheses if it is one of the given nodes.
    Term {
        encloses: &'static [Node],
    },
    Space,
    Close,
    /// The `in` of the `let` with this number.
    In {
        number: usize,
        is_outermost: bool,
    },
    Unbind,
}

const WHOLE: PrintTask = PrintTask::Term { encloses: &[] };
const FUNCTION: PrintTask = PrintTask::Term { encloses: &[Node::Let] };
const ARGUMENT: PrintTask = PrintTask::Term { encloses: &[Node::App, Node::Lam, Node::Let] };

/// Writes the text that parses to an equal term, with each outermost `let` on its own line.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let symbols = spellings(self);
        let mut out = ColumnWriter { out: f, column: 0 };
        let mut nodes = self.nodes().iter();
        let (mut scope, mut lambdas, mut lets) = (Vec::new(), 0, 0);
        let (mut tasks, mut is_outermost) = (vec![WHOLE], true);
        while let Some(task) = tasks.pop() {
            match task {
                PrintTask::Term { encloses } => {
                    let node = nodes.next().expect("the nodes spell one term");
                    if encloses.contains(node) {
                        out.write_char('(')?;
                        tasks.push(PrintTask::Close);
                    }
                    match *node {
                        Node::App => tasks.extend([ARGUMENT, PrintTask::Space, FUNCTION]),
                        Node::Lam => {
                            lambdas += 1;
                            scope.push(('x', lambdas));
                            write!(out, "\\x{lambdas}. ")?;
                            tasks.extend([PrintTask::Unbind, WHOLE]);
                        }
                        Node::Let => {
                            lets += 1;
                            write!(out, "let f{lets} = ")?;
                            tasks.extend([
                                PrintTask::Unbind,
                                WHOLE,
                                PrintTask::In { number: lets, is_outermost },
                                WHOLE,
                            ]);
                        }
                        Node::Var(level) => {
                            write!(out, "{}{}", scope[level as usize].0, scope[level as usize].1)?
                        }
                        Node::Symbol(symbol) => out.write_str(&symbols[symbol as usize])?,
                    }
                    is_outermost = false;
                }
                PrintTask::Space => out.write_str(if out.column > WIDTH { "\n    " } else { " " })?,
                PrintTask::Close => out.write_char(')')?,
                PrintTask::In { number, is_outermost: was_outermost } => {
                    scope.push(('f', number));
                    is_outermost = was_outermost;
                    out.write_str(if is_outermost { " in\n" } else { " in " })?;
                }
                PrintTask::Unbind => lambdas -= usize::from(matches!(scope.pop(), Some(('x', _)))),
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// How to write each symbol: with its rank only where the parser could not tell it.
fn spellings(term: &Term) -> Vec<String> {
    let mut lowest: Map<&[u8], u32> = Map::default();
    for symbol in term.symbols() {
        let rank = lowest.entry(symbol.name()).or_insert(u32::MAX);
        *rank = symbol.rank().min(*rank);
    }
    let declared: Vec<Option<u32>> = term
        .symbols()
        .iter()
        .map(|symbol| Some(symbol.rank()).filter(|&rank| rank > lowest[symbol.name()]))
        .collect();
    let is_inferred =
        types::ranks(term.nodes(), &declared).into_iter().eq(term.symbols().iter().map(|s| s.rank()));
    let spellings = term.symbols().iter().zip(declared).map(|(symbol, rank)| match rank {
        None if is_inferred => Name::new(symbol.name(), Dialect::Term).to_string(),
        _ => symbol.to_string(),
    });
    spellings.collect()
}

/// A writer that knows its column.
struct ColumnWriter<W> {
    out: W,
    column: usize,
}

impl<W: Write> Write for ColumnWriter<W> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.column = text.rfind('\n').map_or(self.column + text.len(), |at| text.len() - at - 1);
        self.out.write_str(text)
    }
}
