//! The player that answers a game's questions from columns.

use alloc::{borrow::Cow, boxed::Box, string::String, vec::Vec};

use super::graph::{Column, Node, NodeColumns, Step, Stored, TEXTS, by_kind, kind_for, to_index};
use super::group::{self, CompressedNode};
use super::stream::{Decompressor, Input, invalid};
use crate::error::{Error, ErrorKind, Result};
use crate::game::Game;
use crate::limits::{Budget, Limits};
use crate::place::Place;
use crate::player::leaf::Question;
use crate::player::values::{ValueSource, as_owned_source};

/// Decodes the values in a code, one at a time. A column is decompressed when its first leaf is wanted.
///
/// It is small so that it can be moved into the adapter, where the compiler need not load its address at each step.
pub(crate) struct ColumnSource<'a> {
    nodes: Vec<Node>,
    at: usize,
    rest: Box<Rest<'a>>,
}

struct Rest<'a> {
    code: Cow<'a, [u8]>,
    /// Where the next group starts.
    position: usize,
    /// The columns that no leaf has been taken from.
    compressed: Vec<CompressedNode>,
    outer: Vec<usize>,
    limits: Limits,
    /// The game plays only some of the root's fields, so columns may be left over.
    skips_fields: bool,
    decompressor: Decompressor,
}

impl<'a> ColumnSource<'a> {
    pub(crate) fn new(code: Cow<'a, [u8]>, limits: Limits, skips_fields: bool) -> Result<Self> {
        group::check_version(&code)?;
        let (compressed, outer, decompressor) = (Vec::new(), Vec::new(), Decompressor::default());
        let rest =
            Box::new(Rest { code, position: 1, compressed, outer, limits, skips_fields, decompressor });
        let mut source = Self { nodes: Vec::new(), at: 0, rest };
        source.next_group().map(|()| source)
    }

    /// The next value, and the source of those after it.
    #[inline]
    pub(crate) fn decode<T>(self, game: &impl Game<T>, budget: &mut Budget) -> Result<(T, Self)> {
        let mut source = as_owned_source(Self { at: 0, ..self }, budget);
        game.decode(&mut source).map(|value| (value, source.into_player()))
    }

    /// Checks that the code ends after the last value.
    pub(crate) fn finish(&mut self) -> Result<()> {
        self.check_spent(ErrorKind::Trailing)?;
        if self.rest.skips_fields {
            Ok(())
        } else {
            group::check_end(Input(&self.rest.code[self.rest.position..]))
        }
    }

    fn check_spent(&mut self, kind: ErrorKind) -> Result<()> {
        fn is_spent<T>(column: &Column<T>) -> bool {
            column.taken == column.values.len()
        }
        let is_spent = self.nodes.iter_mut().all(|Node { columns, .. }| {
            (0..=TEXTS).all(|kind| by_kind!(kind, |T| is_spent(T::column(columns)), is_spent(&columns.ids)))
        });
        match is_spent
            && (self.rest.skips_fields || self.rest.compressed.as_flattened().iter().all(Option::is_none))
        {
            true => Ok(()),
            false => Err(Error::fixed(
                kind,
                "the columns hold more than the type reads: they are damaged, or of another type",
            )),
        }
    }

    /// The leaves come in order, so what a group lacks can only be in a later one.
    #[cold]
    #[inline(never)]
    fn next_group(&mut self) -> Result<()> {
        self.check_spent(ErrorKind::Invalid)?;
        let known = core::mem::take(&mut self.nodes).len();
        let mut input = Input(&self.rest.code[self.rest.position..]);
        let (nodes, compressed) = group::read(&mut input, self.rest.code.len(), self.rest.limits)?;
        if nodes.len() < known.max(1) {
            return Err(invalid(
                "the columns hold less than the type reads: they are damaged, or of another type",
            ));
        }
        (self.rest.position, self.nodes, self.rest.compressed) =
            (self.rest.code.len() - input.0.len(), nodes, compressed);
        Ok(())
    }

    /// Gets leaves for a column of this node that has none left.
    #[cold]
    #[inline(never)]
    fn refill(&mut self, kind: usize) -> Result<()> {
        loop {
            if let Some(column) = self.rest.compressed[self.at][kind].take() {
                return column.decode(
                    kind,
                    &self.rest.code,
                    &mut self.nodes[self.at].columns,
                    &mut self.rest.decompressor,
                );
            }
            self.next_group()?;
        }
    }

    #[cold]
    #[inline(never)]
    fn find_child(&mut self, step: Step) -> Result<usize> {
        loop {
            self.next_group()?;
            let child = self.nodes[self.at].child(step);
            if child < self.nodes.len() {
                return Ok(child);
            }
        }
    }

    #[inline(always)]
    fn take<T: Stored>(&mut self) -> Result<u64> {
        let node = &mut self.nodes[self.at];
        let (next, column) = (node.next, T::column(&mut node.columns));
        let value = match column.values.get(column.taken) {
            Some(&value) => {
                (column.taken, self.at) = (column.taken + 1, next.into());
                value
            }
            None => self.refill_and_take::<T>()?,
        };
        Ok(value.into())
    }

    #[cold]
    #[inline(never)]
    fn refill_and_take<T: Stored>(&mut self) -> Result<T> {
        self.refill(T::KIND).and_then(|()| self.take::<T>()).map(T::truncate)
    }

    #[cold]
    #[inline(never)]
    fn refill_and_take_text(&mut self) -> Result<String> {
        self.refill(TEXTS).and_then(|()| self.text(&Budget::new(self.rest.limits)))
    }

    #[inline(always)]
    fn take_elements<T: Stored>(
        &mut self,
        count: usize,
        mut each: impl FnMut(u64) -> Result<()>,
    ) -> Result<()> {
        let mut index = 0;
        while index < count {
            let list = self.enter_from(Place::Element(index))?;
            let element = self.at;
            each(self.take::<T>()?)?;
            (self.at, index) = (list, index + 1);
            if index > self.nodes[list].last_element.into() {
                let Column { values, taken } = T::column(&mut self.nodes[element].columns);
                let run = &values[*taken..][..(count - index).min(values.len() - *taken)];
                run.iter().try_for_each(|&value| each(value.into()))?;
                (index, *taken) = (index + run.len(), *taken + run.len());
            }
        }
        Ok(())
    }
}

impl ValueSource for ColumnSource<'_> {
    #[inline]
    fn enter(&mut self, place: Place) -> Result<()> {
        self.enter_from(place).map(|outer| self.rest.outer.push(outer))
    }

    #[inline]
    fn leave(&mut self) -> Result<()> {
        self.at = self.rest.outer.pop().unwrap_or(0);
        Ok(())
    }

    #[inline(always)]
    fn enter_from(&mut self, place: Place) -> Result<usize> {
        let outer = self.at;
        let child = self.nodes[outer].child(Step::of(place));
        self.at = if child < self.nodes.len() { child } else { self.find_child(Step::of(place))? };
        Ok(outer)
    }

    #[inline(always)]
    fn leave_to(&mut self, outer: usize) -> Result<()> {
        self.at = outer;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number(&mut self, question: &Question) -> Result<u128> {
        if question.max() == 0 {
            return Ok(0);
        }
        by_kind!(
            kind_for(question.max()),
            |T| Ok(to_index(question, self.take::<T>()?).into()),
            Ok(u128::from(self.take::<u64>()?) << 64 | u128::from(self.take::<u64>()?))
        )
    }

    /// It is no longer than the group's strings, which the limits have allowed.
    #[inline(always)]
    fn text(&mut self, _: &Budget) -> Result<String> {
        let Node { columns: NodeColumns { ids, strings, .. }, next, .. } = &mut self.nodes[self.at];
        let Some(&id) = ids.values.get(ids.taken) else { return self.refill_and_take_text() };
        (ids.taken, self.at) = (ids.taken + 1, (*next).into());
        Ok(strings.get(id).into())
    }

    fn bits(&mut self, count: u32) -> Result<u64> {
        (0..count).try_fold(0, |bits, _| match self.take::<u8>()? {
            bit @ 0..=1 => Ok(bits << 1 | bit),
            _ => Err(invalid("a bit is neither 0 nor 1")),
        })
    }

    #[inline(always)]
    fn numbers(
        &mut self,
        question: &Question,
        count: usize,
        mut each: impl FnMut(u64) -> Result<()>,
    ) -> Option<Result<()>> {
        let each = |stored| each(to_index(question, stored));
        by_kind!(kind_for(question.max()), |T| Some(self.take_elements::<T>(count, each)), None)
    }

    fn input_len(&mut self, _: u64) -> Result<u64> {
        Ok(self.rest.code.len() as u64)
    }

    /// A few bytes can hold any count of leaves. What a list reserves has been charged to the limits.
    #[inline(always)]
    fn available(&mut self) -> u64 {
        group::GROUP_BYTES as u64
    }
}
