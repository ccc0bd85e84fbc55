//! A game's tree. A node is a prefix of a code: the decoder either gives a value there, or needs more.

mod question;

use alloc::collections::VecDeque;
use alloc::string::{String, ToString};
use alloc::{format, vec, vec::Vec};
use core::fmt::{self, Debug};

use self::question::{LeafWatcher, Prober};
use super::text::{cut_with_count, printable, without_markup};
use crate::bits::Reader;
use crate::codec::Codec;
use crate::error::ErrorKind;
use crate::game::Game;
use crate::player::tracer;

const MOST_DEPTH: usize = 64;
const MOST_NODES: usize = 4096;
const LABEL_ROOM: usize = 72;
/// Where a label in a graph is wrapped.
const NODE_ROOM: usize = 22;

/// The top of a game's tree, with a question on each node and a value on each leaf. The branch 1 is yes.
/// [`picture()`](super::picture()) makes one.
///
/// `{}` prints it as text. It has at most 64 levels and 4,096 nodes, and `…` marks where the game goes on.
///
/// The tree comes from running the decoder on each prefix of a code. Where one bit has no short description, as
/// inside a string or a float, the node gives the whole question and the bit's number.
#[derive(Clone, Debug)]
pub struct Picture {
    /// The first is the root.
    nodes: Vec<PictureNode>,
}

#[derive(Clone, Debug)]
struct PictureNode {
    label: String,
    kind: NodeKind,
}

#[derive(Clone, Copy, Debug)]
enum NodeKind {
    /// The nodes that no and yes lead to.
    Question([usize; 2]),
    /// A question whose answers are not drawn.
    Frontier,
    Value,
    /// A code that the decoder refuses.
    Refused,
}

impl Picture {
    pub(super) fn of<T: Debug>(codec: &Codec<impl Game<T>>, depth: usize) -> Self {
        let run = |input: Reader<'_>, limits, watch: &mut LeafWatcher| {
            let (outcome, _) = tracer::decode(input, limits, watch, |source| codec.game.decode(source));
            outcome.map(|value| format!("{value:?}"))
        };
        Self::grow(&Prober { limits: codec.limits, run: &run }, depth)
    }

    /// Level by level, so that a tree that is too large loses its deepest nodes.
    #[inline]
    fn grow(prober: &Prober<'_>, depth: usize) -> Self {
        let (mut nodes, mut pending) = (Vec::new(), VecDeque::from([Vec::new()]));
        while let Some(prefix) = pending.pop_front() {
            let (probe, next) = (prober.at(&prefix), nodes.len() + pending.len() + 1);
            let (label, kind) = match &probe.outcome {
                Ok(value) => (printable(value), NodeKind::Value),
                Err(error) if error.kind() != ErrorKind::Truncated => {
                    (format!("no value: {}", printable(&error.to_string())), NodeKind::Refused)
                }
                Err(_) if prefix.len() >= depth.min(MOST_DEPTH) || next + 2 > MOST_NODES => {
                    (question::at(prober, &prefix, &probe), NodeKind::Frontier)
                }
                Err(_) => {
                    pending.extend([false, true].map(|answer| [&prefix[..], &[answer]].concat()));
                    (question::at(prober, &prefix, &probe), NodeKind::Question([next, next + 1]))
                }
            };
            let more = if matches!(kind, NodeKind::Frontier) { " …" } else { "" };
            nodes.push(PictureNode { label: cut_with_count(&label, LABEL_ROOM) + more, kind });
        }
        Self { nodes }
    }

    /// The tree in Graphviz's DOT language, in colours that suit light and dark pages.
    #[inline]
    pub fn to_dot(&self) -> String {
        let mut dot = String::from(
            "digraph game {\n  \
               graph [bgcolor=transparent, ordering=out, nodesep=0.2, ranksep=0.35];\n  \
               node [shape=box, fontname=Helvetica, fontsize=12, fontcolor=\"#16202a\", color=\"#76818d\"];\n  \
               edge [fontname=\"Helvetica-Bold\", fontsize=12, fontcolor=\"#76818d\", color=\"#76818d\", arrowsize=0.6];\n",
        );
        for (index, PictureNode { label, kind }) in self.nodes.iter().enumerate() {
            let (style, fill) = match kind {
                NodeKind::Question(_) => ("rounded,filled", "#b5d5f5"),
                NodeKind::Frontier => ("rounded,filled,dashed", "#dfe4ea"),
                NodeKind::Value => ("filled", "#b4e1be"),
                NodeKind::Refused => ("filled", "#f5bcc6"),
            };
            // Graphviz reads backslash escapes and XML entities in a label.
            let quoted = |line: &String| without_markup(line).replace('\\', "\\\\");
            let label = wrapped(label).iter().map(quoted).collect::<Vec<_>>().join("\\n");
            dot += &format!("  n{index} [label=\"{label}\", style=\"{style}\", fillcolor=\"{fill}\"];\n");
            if let NodeKind::Question([no, yes]) = kind {
                dot +=
                    &format!("  n{index} -> n{no} [label=\" 0 \"];\n  n{index} -> n{yes} [label=\" 1 \"];\n");
            }
        }
        dot + "}\n"
    }

    #[inline]
    fn write_below(&self, f: &mut fmt::Formatter<'_>, node: usize, margin: &str) -> fmt::Result {
        f.write_str(&self.nodes[node].label)?;
        let NodeKind::Question([no, yes]) = self.nodes[node].kind else { return Ok(()) };
        write!(f, "\n{margin}├─0─ ")?;
        self.write_below(f, no, &format!("{margin}│    "))?;
        write!(f, "\n{margin}└─1─ ")?;
        self.write_below(f, yes, &format!("{margin}     "))
    }
}

impl fmt::Display for Picture {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_below(f, 0, "")
    }
}

/// Breaks a label at spaces, which keeps a wide tree narrow.
#[inline]
fn wrapped(label: &str) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in label.split(' ') {
        match lines.last_mut() {
            Some(line) if line.is_empty() => line.push_str(word),
            Some(line) if line.ends_with(':') => lines.push(word.into()),
            Some(line) if line.len() + word.len() < NODE_ROOM || word.chars().count() == 1 => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}
