//! Decodes a list of nothing but numbers, such as the vertices of a mesh, straight into its packed form.

use alloc::{vec, vec::Vec};

use crate::bits::Take;
use crate::description::code::AnyCode;
use crate::description::graph::{Graph, Integer, Op, Style, TypeId};
use crate::description::list::{self, List, Packed};
use crate::error::Result;
use crate::game::{Plain, Source, integer};
use crate::games::list::decode_vec;
use crate::place::Place;

/// A shorter list would not repay working out its [`Element`].
pub(super) const SHORTEST: usize = 16;

/// An element has no more types.
const MOST_TYPES: u32 = 128;

/// What all the elements share.
struct Element<'a> {
    packed: Packed,
    /// The bytes of each number, and its rules unless it is a float.
    numbers: Vec<(usize, Option<&'a Integer>)>,
    types: u32,
}

impl<'a> Element<'a> {
    /// `None` if the type is not made of numbers alone.
    fn add(&mut self, graph: &'a Graph, id: TypeId) -> Option<()> {
        self.types = Some(self.types + 1).filter(|&types| types <= MOST_TYPES)?;
        let (tag, number) = match graph.types[id].op {
            Op::F32 => (list::F32, (4, None)),
            Op::F64 => (list::F64, (8, None)),
            Op::Integer(ref integer @ Integer { bits: bits @ ..=64, bounds: None, .. }) => {
                let kind = if integer.is_signed { list::SIGNED } else { list::UNSIGNED };
                (kind + bits as u8 / 8, (bits as usize / 8, Some(integer)))
            }
            Op::Alias(inner) => return self.add(graph, inner),
            Op::Array(item, count) if !graph.is_byte(item) => {
                self.packed.put_count(list::LIST, count);
                return (0..count).try_for_each(|_| self.add(graph, item));
            }
            Op::Record(ref record) if !record.is_extensible && record.style != Style::Unit => {
                if record.style != Style::Newtype {
                    self.packed.put_count(list::RECORD, record.fields.len());
                }
                return record.fields.iter().try_for_each(|field| self.add(graph, field.id));
            }
            _ => return None,
        };
        self.packed.tags.push(tag);
        self.numbers.push(number);
        Some(())
    }
}

/// `None` unless the elements are such, and the input could hold them. Only the wire's reader may call it.
#[inline(never)]
pub(super) fn read(
    graph: &Graph,
    item: TypeId,
    count: usize,
    source: &mut impl Source,
) -> Option<Result<List>> {
    let mut element = Element { packed: Packed::default(), numbers: Vec::new(), types: 0 };
    element.add(graph, item).filter(|()| count as u64 <= source.input().available())?;
    let Element { mut packed, numbers, .. } = element;
    let len = count.checked_mul(numbers.iter().map(|(bytes, _)| bytes).sum())?;
    macro_rules! in_bulk {
        ($type:ty) => {
            decode_vec::<$type, _>(&Plain, len / size_of::<$type>(), source)
                .map(|all| Vec::from_iter(all.into_iter().map(<$type>::to_be_bytes)).into_flattened())
        };
    }
    let mut defaults = numbers.iter().map(|&(_, rules)| {
        let own = rules.filter(|own| matches!(own.code, AnyCode::Magnitude(_)) && !own.is_nonzero);
        own.map(|own| (own.is_signed, own.bits))
    });
    let data = match defaults.next().filter(|first| defaults.all(|other| other == *first)).flatten() {
        Some((false, 16)) => in_bulk!(u16),
        Some((false, 32)) => in_bulk!(u32),
        Some((false, 64)) => in_bulk!(u64),
        Some((true, 16)) => in_bulk!(i16),
        Some((true, 32)) => in_bulk!(i32),
        Some((true, 64)) => in_bulk!(i64),
        // The code of a float is its bytes.
        _ if numbers.iter().all(|(_, integer)| integer.is_none()) => decode_vec(&Plain, len, source),
        _ => read_numbers(&numbers, count, len, source),
    };
    Some(data.map(|data| {
        (packed.len, packed.data) = (count, data);
        packed.into_list()
    }))
}

fn read_numbers(
    numbers: &[(usize, Option<&Integer>)],
    count: usize,
    len: usize,
    source: &mut impl Source,
) -> Result<Vec<u8>> {
    // Each number is stored as 8 bytes, of which the next overwrites those that are spare.
    let (mut data, mut at) = (vec![0; len + 8], 0);
    for index in 0..count {
        for &(bytes, rules) in numbers {
            source.input().fence();
            let word = match rules {
                Some(&Integer { domain, code: AnyCode::Magnitude(code), .. }) => {
                    integer::decode(source, domain, code)
                }
                Some(&Integer { domain, code: AnyCode::Uniform(code), .. }) => {
                    integer::decode(source, domain, code)
                }
                Some(&Integer { domain, code, .. }) => integer::decode(source, domain, code),
                None if bytes == 4 => source.input().take(32),
                None => source.input().take_u64(),
            };
            let word: u64 = word.map_err(|error| error.within(Place::Element(index)))?;
            data[at..at + 8].copy_from_slice(&(word << (64 - 8 * bytes)).to_be_bytes());
            at += bytes;
        }
    }
    source.input().fence();
    data.truncate(len);
    Ok(data)
}
