//! Lists and arrays by their runs. Each function is called on the plain list or array.

use super::set::check_distinct;
use super::{Part, mismatch};
use crate::description::Value;
use crate::description::graph::{Layout, Op, TypeId};
use crate::error::{ErrorKind, Result};
use crate::games::{Plain, runs};
use crate::player::erased::{ErasedSink, ErasedSource};
use crate::player::limit::nested;
use crate::player::parts::packed;
use crate::player::span::encode_packed;

impl Part<'_> {
    #[inline(never)]
    pub(super) fn write_runs(self, value: &Value, sink: &mut ErasedSink<'_>) -> Result<()> {
        let count = if let Value::Bytes(bytes) = value {
            bytes.len()
        } else {
            value.as_list().map_or(0, |items| items.len())
        };
        let items = |item: TypeId, sink: &mut ErasedSink<'_>| match value {
            Value::Bytes(bytes) if self.call.graph.is_byte(item) => runs(Plain).encode_items(bytes, sink),
            Value::List(items) => runs(self.at(item)).encode_items(items, sink),
            _ => Err(mismatch(value)),
        };
        let as_runs = |sink: &mut ErasedSink<'_>| match self.op {
            &Op::Array(item, len) => self.check_array(item, len, value).and_then(|()| items(item, sink)),
            Op::Collection(all) => {
                self.check_runs(value, ErrorKind::OutOfDomain)
                    .and_then(|()| self.write_len(all, count, sink))?;
                nested(sink, all.size, |sink| items(all.item, sink))
            }
            _ => Err(mismatch(value)),
        };
        encode_packed(sink, |sink| self.write(value, sink), as_runs)
    }

    #[inline(never)]
    pub(super) fn read_runs(self, source: &mut ErasedSource<'_>) -> Result<Value> {
        let items = |item: TypeId, count: usize, may_be_bytes: bool, source: &mut ErasedSource<'_>| {
            match may_be_bytes && self.call.graph.is_byte(item) {
                true => runs(Plain).decode_items(count, source).map(Value::Bytes),
                false => runs(self.at(item)).decode_items(count, source).map(Value::List),
            }
        };
        let as_runs = |source: &mut ErasedSource<'_>| match self.op {
            &Op::Array(item, count) => items(item, count, true, source),
            Op::Collection(all) => {
                let count = self.read_len(all, source)?;
                let value =
                    nested(source, all.size, |source| items(all.item, count, all.may_be_bytes(), source))?;
                self.check_runs(&value, ErrorKind::Invalid).map(|()| value)
            }
            _ => Err(ErrorKind::Invalid.into()),
        };
        packed(source, |source| self.read_any(source), as_runs)
    }

    fn check_runs(self, value: &Value, kind: ErrorKind) -> Result<()> {
        match self.op {
            Op::Collection(all) if matches!(all.layout, Layout::List { is_distinct: true }) => {
                check_distinct(value, kind)
            }
            _ => Ok(()),
        }
    }
}
