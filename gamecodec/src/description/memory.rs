//! Holds a [`Value`] to a multiple of the memory that the limit counts, which is what the Rust value would take.
//!
//! A list whose elements would take more is packed. Whatever would still take more is charged for the excess.

use super::Value;
use super::graph::{Collection, Graph, Layout, Op, TypeId};

/// How many bytes a value may take for each that is charged.
const FACTOR: u64 = 8;

const VALUE: u64 = 32;
const _: () = assert!(size_of::<Value>() as u64 <= VALUE);

/// What a packed list takes beside its elements. A list that takes no more is left as it is.
const PACKED_LIST: u64 = 96;

/// An array is packed if its elements would take more.
const PLAIN_ARRAY: u64 = 1024;

/// What is free of the whole value, whose own size Rust does not count.
const FREE: usize = 4096;

/// The most bytes that a value of a type takes, without those that its pointers and collections charge for.
#[derive(Clone, Copy, Default)]
pub(super) struct Footprint {
    pub(super) plain: u64,
    /// In a packed list, with the room that its vectors may have to spare.
    packed: u64,
}

impl Footprint {
    const fn leaf(bytes: u64) -> Self {
        Self { plain: VALUE, packed: 2 * bytes }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            plain: self.plain.saturating_add(other.plain),
            packed: self.packed.saturating_add(other.packed),
        }
    }

    fn times(self, count: usize) -> Self {
        let [plain, packed] = [self.plain, self.packed].map(|each| each.saturating_mul(count as u64));
        Self { plain, packed }
    }
}

fn charge_for(bytes: u64) -> usize {
    usize::try_from(bytes / FACTOR).unwrap_or(usize::MAX)
}

impl Graph {
    /// That of a type whose parts in place have theirs.
    pub(super) fn footprint(&self, id: TypeId) -> Footprint {
        let (op, of) = (&self.types[id].op, |id: TypeId| self.types[id].footprint);
        let list = Footprint { plain: VALUE + PACKED_LIST, packed: VALUE + PACKED_LIST };
        match *op {
            Op::Unit | Op::Bool => Footprint::leaf(1),
            Op::Integer(ref integer) => Footprint::leaf(1 + u64::from(integer.bits / 8)),
            Op::Char | Op::F32 => Footprint::leaf(5),
            Op::Pointer(..) | Op::Any => Footprint::leaf(17),
            Op::Collection(_) => list,
            Op::Option(content) if matches!(self.form(content), Op::Option(_) | Op::Any) => {
                Footprint::leaf(1).plus(of(content))
            }
            Op::Option(content) => of(content),
            Op::Array(item, count) if self.is_byte(item) => {
                Footprint::leaf(2).plus(Footprint { plain: 1, packed: 2 }.times(count))
            }
            Op::Array(item, count) if self.packs(item, count, None) => {
                list.plus(Footprint { plain: of(item).packed, ..of(item) }.times(count))
            }
            Op::Array(item, count) => Footprint::leaf(2).plus(of(item).times(count)),
            Op::Enum(ref cases) => {
                let contents = cases.variants.iter().filter_map(|variant| variant.content).map(of);
                Footprint::leaf(2).plus(contents.fold(Footprint::default(), |most, own| Footprint {
                    plain: most.plain.max(own.plain),
                    packed: most.packed.max(own.packed),
                }))
            }
            _ => match (op.wrapped(), op) {
                (Some(inner), _) => of(inner),
                (_, Op::Record(record)) => {
                    record.fields.iter().fold(Footprint::leaf(2), |sum, field| sum.plus(of(field.id)))
                }
                _ => Footprint::leaf(9),
            },
        }
    }

    /// Whether to pack `count` elements of a `list`, or else of an array.
    #[inline]
    pub(super) fn packs(&self, item: TypeId, count: usize, list: Option<&Collection>) -> bool {
        let each = self.types[item].footprint.plain;
        let most = list.map_or(PLAIN_ARRAY, |_| PACKED_LIST);
        each.saturating_mul(count as u64) > most
            && list.is_none_or(|list| list.may_be_packed() && charge_for(each) > list.size)
    }

    /// Sets what each pointer, each collection and the whole value is charged.
    pub(super) fn set_charges(&mut self) {
        for id in 0..self.types.len() {
            let of = |id: TypeId| self.types[id].footprint;
            let bytes = match self.types[id].op {
                Op::Pointer(inner, ..) => of(inner).plain - VALUE,
                Op::Collection(ref all) if all.may_be_packed() => of(all.item).packed,
                Op::Collection(ref all) => of(all.item).plain + all.value.map_or(0, |id| of(id).plain),
                _ => 0,
            };
            match &mut self.types[id].op {
                Op::Pointer(_, size, charge) => *charge = charge_for(bytes).max(*size),
                Op::Collection(all) => all.charge = charge_for(bytes).max(all.size),
                _ => {}
            }
        }
        self.charge = charge_for(self.types[self.root].footprint.plain).saturating_sub(FREE);
    }
}

impl Collection {
    /// The members of a set, and others that must differ, are compared while they are decoded.
    fn may_be_packed(&self) -> bool {
        !matches!(self.layout, Layout::Set { .. } | Layout::List { is_distinct: true })
    }
}
