//! The layout of a code: a version, groups of columns, and an end. `docs/format/columns.md` specifies it.

use alloc::vec::Vec;
use core::ops::Range;

use super::choose::Hint;
use super::graph::{MOST_EDGES, MOST_NODES, Node, NodeColumns, Stored, TEXTS, by_kind};
use super::stream::{Compressor, Content, Decompressor, Input, invalid, put_counted, put_number};
use super::text::Strings;
use super::transform;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Budget, Limits};

pub(super) const VERSION: u8 = 1;
/// The most that the columns of a group hold, but for one long string.
pub(super) const GROUP_BYTES: usize = 8 << 20;
/// What a distinct string counts for besides its bytes.
pub(super) const BYTES_PER_TEXT: usize = 16;

pub(super) fn check_version(code: &[u8]) -> Result<()> {
    match Input(code).byte()? {
        VERSION => Ok(()),
        0 => Err(invalid("the bytes are not a code of columns")),
        0x89 => Err(invalid("the bytes start as a checked file does: read it with the `file` module")),
        version => Err(Error::new(
            ErrorKind::NewerFormat,
            format_args!(
                "the bytes are not columns, or are of version {version} and this library knows only {VERSION}"
            ),
        )),
    }
}

/// Ends a code, with enough zeros that it is `length_needed` long.
pub(super) fn end(code: &mut Vec<u8>, length_needed: u64) -> Result<()> {
    let padding = usize::try_from(length_needed).unwrap_or(usize::MAX).saturating_sub(code.len() + 2);
    code.push(0);
    put_number(code, padding as u64);
    code.try_reserve_exact(padding).map_err(|_| Error::from(ErrorKind::Limit))?;
    code.resize(code.len() + padding, 0);
    Ok(())
}

pub(super) fn check_end(mut input: Input<'_>) -> Result<()> {
    match input.byte()? == 0 && input.counted()?.iter().all(|&byte| byte == 0) && input.0.is_empty() {
        true => Ok(()),
        false => Err(ErrorKind::Trailing.into()),
    }
}

pub(super) fn write(nodes: Vec<Node>, compressor: &mut Compressor, out: &mut Vec<u8>) {
    put_number(out, nodes.len() as u64);
    let mut body = Vec::new();
    for Node { edges, last_element, next, mut columns } in nodes {
        let counts: [usize; TEXTS + 1] = core::array::from_fn(|kind| {
            by_kind!(kind, |T| T::column(&mut columns).values.len(), columns.ids.values.len())
        });
        let kinds = (0..=TEXTS).filter(|&kind| counts[kind] > 0);
        let mask: u8 = kinds.clone().map(|kind| 1 << kind).sum();
        let edge_count = edges.len();
        out.push(mask | if edge_count > 0 { HAS_EDGES } else { 0 });
        if edge_count > 0 {
            let targets = (0..edge_count).map(|edge| edges.get(edge).wrapping_add(1));
            [last_element, edge_count as u16]
                .into_iter()
                .chain(targets)
                .for_each(|number| put_number(out, number.into()));
        }
        if mask != 0 {
            put_number(out, next.into());
        }
        for kind in kinds {
            let hint = match kind {
                u8::KIND if columns.has_bytes => Hint::Bytes,
                u32::KIND | u64::KIND if columns.has_floats => Hint::Floats,
                _ => Hint::Integers,
            };
            put_number(out, counts[kind] as u64);
            body.clear();
            by_kind!(
                kind,
                |T| transform::write(&T::column(&mut columns).values, hint, compressor, &mut body),
                {
                    put_number(out, columns.interner.len() as u64);
                    put_number(out, columns.interner.joined.len() as u64);
                    transform::write(&columns.ids.values, Hint::Ids, compressor, &mut body);
                    compressor.put(&mut body, &columns.interner.joined, Content::Text);
                }
            );
            put_counted(out, &body);
        }
    }
}

/// In a node's first byte, above a bit for each column.
const HAS_EDGES: u8 = 1 << (TEXTS + 1);

/// A column as it lies in the code.
#[derive(Clone)]
pub(super) struct Compressed {
    count: usize,
    /// The count of distinct strings, and their length.
    texts: (usize, usize),
    body: Range<usize>,
}

/// The columns of a node, by their kinds.
pub(super) type CompressedNode = [Option<Compressed>; TEXTS + 1];

/// Reads a group, from a code of `length` bytes that `input` is the end of. It has no nodes if the code ends here.
pub(super) fn read(
    input: &mut Input<'_>,
    length: usize,
    limits: Limits,
) -> Result<(Vec<Node>, Vec<CompressedNode>)> {
    let node_count = input.count(MOST_NODES)?;
    let (mut nodes, mut compressed) = (Vec::new(), Vec::new());
    let (mut room, mut text_bytes) = (GROUP_BYTES + BYTES_PER_TEXT + 1, 0_usize);
    for _ in 0..node_count {
        let (mask, mut node, mut columns) = (
            input.count(2 * usize::from(HAS_EDGES) - 1)? as u8,
            Node::default(),
            [const { None }; TEXTS + 1],
        );
        if mask & HAS_EDGES != 0 {
            node.last_element = input.count(MOST_EDGES)? as u16;
            for edge in 0..input.count(MOST_EDGES)? {
                node.edges.set(edge, (input.count(node_count)? as u16).wrapping_sub(1));
            }
        }
        if mask & !HAS_EDGES != 0 {
            node.next = input.count(node_count - 1)? as u16;
        }
        for kind in (0..=TEXTS).filter(|kind| mask >> kind & 1 == 1) {
            let mut take = |size: usize| input.count(room / size).inspect(|count| room -= count * size);
            let count = take(by_kind!(kind, |T| size_of::<T>(), size_of::<u32>()))?;
            let texts =
                if kind == TEXTS { (take(BYTES_PER_TEXT)?, input.count(usize::MAX)?) } else { (0, 0) };
            text_bytes = text_bytes.saturating_add(texts.1);
            let (body, end) = (input.counted()?, length - input.0.len());
            columns[kind] =
                Some(Compressed { count, texts, body: end - body.len()..end }).filter(|_| count > 0);
        }
        nodes.push(node);
        compressed.push(columns);
    }
    Budget::new(limits).check(text_bytes.saturating_sub(room), |_| Ok(length as u64))?;
    Ok((nodes, compressed))
}

impl Compressed {
    pub(super) fn decode(
        self,
        kind: usize,
        code: &[u8],
        columns: &mut NodeColumns,
        decompressor: &mut Decompressor,
    ) -> Result<()> {
        let mut input = Input(&code[self.body.clone()]);
        let outcome = by_kind!(
            kind,
            |T| transform::read(&mut input, self.count, decompressor)
                .map(|values| T::column(columns).values = values),
            self.decode_texts(&mut input, columns, decompressor)
        );
        match outcome {
            Err(error) if error.kind() != ErrorKind::Truncated => Err(error),
            Ok(()) if input.0.is_empty() => Ok(()),
            _ => Err(invalid("a column does not have the length that its group gives")),
        }
        .map_err(|error| error.at_offset(8 * self.body.start as u64))
    }

    fn decode_texts(
        &self,
        input: &mut Input<'_>,
        columns: &mut NodeColumns,
        decompressor: &mut Decompressor,
    ) -> Result<()> {
        let (distinct, length) = self.texts;
        let ids: Vec<u32> = transform::read(input, self.count, decompressor)?;
        if u64::from(ids.iter().copied().fold(0, u32::max)) + 1 != distinct as u64 {
            return Err(invalid("a column's ids do not match its strings"));
        }
        columns.strings = Strings::split(input.bytes(length, decompressor)?.into_owned(), distinct)?;
        columns.ids.values = ids;
        Ok(())
    }
}
