//! Re-Pair on a term, which section 3 of the paper reads as a tree.
//!
//! A node of that tree is a head with its arguments. Only symbols and the outermost definitions mean the same
//! everywhere. Every other head gets a label of its own, so no rule ever holds one.

use super::grammar::Keep;
use super::repair::repair;
use crate::program::term::{self, Node};
use crate::program::{Map, Set};

/// A *part* is an outermost definition or the rest of the term. In one, a variable is the number of another part,
/// or has this bit and its level inside the part.
pub(super) const LOCAL: u32 = 1 << 31;

const IDENTITY: [Node; 2] = [Node::Lam, Node::Var(LOCAL)];

/// Cuts a term into its outermost definitions and then the rest. Equal definitions become one, and a call of the
/// identity becomes its argument.
fn split(nodes: &[Node]) -> Vec<Vec<Node>> {
    let (ends, mut at) = (term::ends(nodes), 0);
    let (mut parts, mut numbers) = (Set::<Vec<Node>>::default(), Vec::new());
    loop {
        let start = at + usize::from(nodes[at] == Node::Let);
        let mut part = Vec::new();
        for &node in &nodes[start..ends[start] as usize] {
            let Node::Var(level) = node else {
                part.push(node);
                continue;
            };
            match numbers.get(level as usize) {
                Some(&number) if parts[number] == IDENTITY && is_called_once(&part) => drop(part.pop()),
                Some(&number) => part.push(Node::Var(number as u32)),
                None => part.push(Node::Var(LOCAL | (level - numbers.len() as u32))),
            }
        }
        if start == at {
            return parts.into_iter().chain([part]).collect();
        }
        numbers.push(parts.insert_full(part).0);
        at = ends[start] as usize;
    }
}

/// Whether the head that follows `before` has just one argument.
fn is_called_once(before: &[Node]) -> bool {
    before.ends_with(&[Node::App]) && !before.ends_with(&[Node::App, Node::App])
}

/// The term of these parts, with each definition that the last needs just before the first part that does.
pub(super) fn join(parts: &[Vec<Node>]) -> Vec<Node> {
    let (mut levels, mut defined, mut nodes) = (vec![None; parts.len()], 0, Vec::new());
    // The parts that wait for their definitions, each with how far it has been searched.
    let mut waiting = vec![(parts.len() - 1, 0)];
    while let Some((part, searched)) = waiting.pop() {
        let missing = (searched..).zip(&parts[part][searched..]).find_map(|(at, &node)| match node {
            Node::Var(name @ ..LOCAL) if levels[name as usize].is_none() => Some((at, name as usize)),
            _ => None,
        });
        if let Some((at, needed)) = missing {
            waiting.extend([(part, at), (needed, 0)]);
            continue;
        }
        nodes.extend((!waiting.is_empty()).then_some(Node::Let));
        nodes.extend(parts[part].iter().map(|&node| match node {
            Node::Var(name @ ..LOCAL) => Node::Var(levels[name as usize].expect("it has been defined")),
            Node::Var(local) => Node::Var(defined + (local ^ LOCAL)),
            _ => node,
        }));
        (levels[part], defined) = (Some(defined), defined + 1);
    }
    nodes
}

/// The subterms of a binder, which in the tree are children like its arguments.
fn subterms(head: Node) -> usize {
    match head {
        Node::Let => 2,
        Node::Lam => 1,
        _ => 0,
    }
}

/// Shares the first-order contexts that repeat in a term.
pub(super) fn share(nodes: &[Node], most_parameters: u32) -> Vec<Node> {
    let parts = split(nodes);
    // Label 0 is the root, over all the parts.
    let (mut heads, mut ranks) = (vec![Node::App], vec![parts.len() as u32]);
    let (mut tree, mut shared, mut arguments) = (vec![0], Map::default(), 0);
    for &head in parts.iter().flatten() {
        if head == Node::App {
            arguments += 1;
            continue;
        }
        let mut add = || {
            heads.push(head);
            ranks.push(subterms(head) as u32 + arguments);
            heads.len() as u32 - 1
        };
        tree.push(match head {
            Node::Symbol(_) | Node::Var(..LOCAL) => *shared.entry((head, arguments)).or_insert_with(add),
            _ => add(),
        });
        arguments = 0;
    }
    let grammar = repair(&tree, ranks, most_parameters, &mut |_| {}).into_nodes(Keep::Profitable);

    // The rules come first, and then the root with the old parts as its arguments.
    let mut rules = split(&grammar);
    let (root, old_count) = (rules.pop().expect("there is a last part"), parts.len());
    let restore = |part: &[Node]| {
        let mut restored = Vec::with_capacity(part.len());
        for &node in part {
            let node = match node {
                Node::Var(rule @ ..LOCAL) => Node::Var(rule + old_count as u32),
                Node::Symbol(label) => {
                    restored.truncate(restored.len() - subterms(heads[label as usize]));
                    heads[label as usize]
                }
                _ => node,
            };
            restored.push(node);
        }
        restored
    };
    let (ends, mut at) = (term::ends(&root), old_count + 1);
    let old = (0..old_count).map(|_| {
        let start = at;
        at = ends[start] as usize;
        restore(&root[start..at])
    });
    let mut parts: Vec<Vec<Node>> = old.chain(rules.iter().map(|rule| restore(rule))).collect();
    let last = std::mem::take(&mut parts[old_count - 1]);
    parts.push(last);
    join(&parts)
}
