//! What the derive's `key_codec` calls.

use core::marker::PhantomData;

use crate::bits::Counter;
use crate::error::{Error, ErrorKind, Result};
use crate::game::loss::reread;
use crate::game::ordered::Visited;
pub use crate::game::ordered::{KeyCodec, OrUnordered};
use crate::game::{GameCodec, Plain};
use crate::place::Place;
use crate::player::key::{KeyReader, KeyWriter};
use crate::player::wire::Wire;

/// Finds the keys of a field's type, which under `skip` or `with` may have no game.
pub struct IfGame<T>(PhantomData<T>);

impl<T: GameCodec> IfGame<T> {
    #[inline]
    pub fn gamecodec_key() -> impl KeyCodec<T> {
        T::key_codec()
    }
}

impl<T> OrUnordered for IfGame<T> {}

/// The codec with these three methods.
#[inline]
pub fn codec<T>(
    check_type: impl Fn(&mut Visited) -> Result<()>,
    write: impl Fn(&T, &mut KeyWriter) -> Result<()>,
    read: impl Fn(&mut KeyReader<'_>) -> Result<T>,
) -> impl KeyCodec<T> {
    Derived(check_type, write, read)
}

struct Derived<C, W, R>(C, W, R);

impl<T, C, W, R> KeyCodec<T> for Derived<C, W, R>
where
    C: Fn(&mut Visited) -> Result<()>,
    W: Fn(&T, &mut KeyWriter) -> Result<()>,
    R: Fn(&mut KeyReader<'_>) -> Result<T>,
{
    #[inline]
    fn check_type(&self, visited: &mut Visited) -> Result<()> {
        self.0(visited)
    }

    #[inline]
    fn write(&self, value: &T, writer: &mut KeyWriter) -> Result<()> {
        self.1(value, writer)
    }

    #[inline]
    fn read(&self, reader: &mut KeyReader<'_>) -> Result<T> {
        self.2(reader)
    }
}

/// Fails if `encode`, the encoder of a field's game, refuses `field`.
pub fn check_key_field<T>(
    writer: &KeyWriter,
    encode: impl FnOnce(&T, &mut Wire<Counter>) -> Result<()>,
    field: &T,
) -> Result<()> {
    let mut sink = Wire { bits: Counter::default(), budget: writer.budget };
    if writer.checks { encode(field, &mut sink) } else { Ok(()) }
}

/// Adds a field, and its variant unless that is empty, to an error's path.
#[inline]
pub fn in_field<T>(outcome: Result<T>, [owner, variant, name]: [&'static str; 3]) -> Result<T> {
    outcome.map_err(|error| match error.within(Place::Field { owner, name, index: 0 }) {
        error if variant.is_empty() => error,
        error => error.within(Place::Variant { owner, name: variant, index: 0 }),
    })
}

/// The place of each discriminant in their order.
pub const fn ranks<const N: usize>(discriminants: [u128; N]) -> [u32; N] {
    // A Shell sort: a quadratic one would pass the compiler's limit on steps for a large enum.
    let (mut order, mut ranks, mut gap, mut index) = ([0; N], [0; N], N, 0);
    while index < N {
        order[index] = index;
        index += 1;
    }
    while gap > 1 {
        gap = gap / 3 + 1;
        index = gap;
        while index < N {
            let mut at = index;
            while at >= gap && discriminants[order[at - gap]] > discriminants[order[at]] {
                order.swap(at - gap, at);
                at -= gap;
            }
            index += 1;
        }
    }
    while index > 0 {
        index -= 1;
        ranks[order[index]] = index as u32;
    }
    ranks
}

/// The position of the variant with `rank`, or one past the last.
pub fn position(ranks: &[u32], rank: u32) -> u32 {
    ranks.iter().position(|&own| own == rank).unwrap_or(ranks.len()) as u32
}

/// Fails unless a value comes back from its wire type as it is. Only then could its constructor have made it.
pub fn check_conversion<T: GameCodec>(value: &T, writer: &KeyWriter) -> Result<()> {
    if !writer.checks {
        return Ok(());
    }
    let key = |value: &T| {
        let mut unchecked = KeyWriter::new(alloc::vec::Vec::new(), writer.budget);
        unchecked.checks = false;
        T::key_codec().write(value, &mut unchecked).map(|()| unchecked.bytes)
    };
    match reread(&Plain, value, writer.budget).map_err(Error::before_decoding)? {
        Some(converted) if key(&converted)? != key(value)? => {
            Err(Error::fixed(ErrorKind::OutOfDomain, "the value comes back from its wire type as another"))
        }
        _ => Ok(()),
    }
}

/// The codec of a `bitflags` type, whose derived `Ord` is that of its bits.
#[cfg(feature = "bitflags")]
pub fn flags<F>() -> impl KeyCodec<F>
where
    F: GameCodec + bitflags::Flags<Bits: GameCodec>,
{
    codec(
        |_| Ok(()),
        |flags: &F, writer| {
            check_key_field(writer, F::encode, flags)?;
            F::Bits::key_codec().write(&flags.bits(), writer)
        },
        |reader| F::Bits::key_codec().read(reader).map(F::from_bits_retain),
    )
}
