//! Finding the additions that an earlier version of a type lacks.

use alloc::{collections::BTreeSet, vec, vec::Vec};

use super::Schema;
use super::compatibility::{outline, outlines_match};
use super::graph::{Graph, Key};
use crate::game::shape::{Detail, Scope, Shape};

/// The key of a field or a variant, and its name in the source if that is known.
pub(crate) type Addition = (Key, Option<&'static str>);

impl Schema {
    /// What makes `earlier` of this schema, which is that of `shape`, when it is taken from every type that has it.
    ///
    /// `None` if nothing does: `earlier` has a part of its own, or has in one type what it lacks in another.
    pub(crate) fn additions_since(
        &self,
        earlier: &Self,
        shape: &dyn Fn(&mut Scope) -> Shape,
    ) -> Option<Vec<Addition>> {
        let [(_, ours), (_, theirs)] = self.comparable(earlier);
        if !outlines_match(ours, theirs) {
            return None;
        }
        let detail = if earlier.may_lack_meanings { Detail::Basic } else { Detail::Meanings };
        let [graph, in_source] = [Scope::new(detail), Scope::with_source_names_in(detail)]
            .map(|mut scope| Graph::new(&shape(&mut scope)));
        let mut order = Vec::new();
        // A description only states its schema, so it has no names to give.
        let has_names = outline(&graph, &mut |node| order.push(node)) == ours;
        let names = |part: usize| -> Vec<Option<&'static str>> {
            if !has_names {
                return vec![None];
            }
            let all = graph.keyed.iter().zip(&in_source.keyed);
            all.filter(|((node, _), _)| *node == order[part]).map(|(_, &(_, name))| Some(name)).collect()
        };

        let (mut pending, mut seen) = (vec![(0, 0)], BTreeSet::new());
        let (mut lacking, mut shared) = (BTreeSet::new(), BTreeSet::new());
        while let Some(pair) = pending.pop() {
            if !seen.insert(pair) {
                continue;
            }
            let ((_, parts, keyed), (_, their_parts, their_keyed)) = (ours.get(pair.0)?, theirs.get(pair.1)?);
            pending.extend(parts.iter().copied().zip(their_parts.iter().copied()));
            let mut their_keyed = their_keyed.iter().peekable();
            for &(key, part) in keyed {
                let counterpart = their_keyed.next_if(|(theirs, _)| *theirs == key);
                pending.extend(counterpart.map(|&(_, theirs)| (part, theirs)));
                let set = if counterpart.is_some() { &mut shared } else { &mut lacking };
                set.extend(names(part).into_iter().map(|name| (key, name)));
            }
            if their_keyed.next().is_some() {
                return None;
            }
        }
        lacking.is_disjoint(&shared).then(|| lacking.into_iter().collect())
    }
}
