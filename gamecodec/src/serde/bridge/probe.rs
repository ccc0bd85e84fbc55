//! Learns what lies at one place in a type, by leading its `Deserialize` there and seeing what it asks for.

use core::any::type_name;
use core::cell::Cell;

use serde::de::value::{StrDeserializer, U64Deserializer};
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, Visitor};

use super::decoder::Decoder;
use crate::bits::Reader;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::player::wire::Wire;

/// What a type asks for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Asked {
    /// With its name in a description.
    Leaf(&'static str),
    Bytes,
    Option,
    List,
    Map,
    Tuple(usize),
    /// A struct, or with no name the content of a variant.
    Fields(&'static str, Fields),
    Enum(&'static str, &'static [&'static str]),
    /// The struct or the enum has no such member.
    Nothing,
    /// It asks the input what it holds.
    Anything,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Fields {
    Unit,
    Newtype,
    Numbered(usize),
    Named(&'static [&'static str]),
}

#[derive(Clone, Copy)]
pub(super) struct Found {
    pub(super) asked: Asked,
    /// The name of the visitor's type.
    pub(super) visitor: &'static str,
    /// The bytes in which its parent holds it.
    pub(super) size: usize,
}

/// Whether a visitor is serde's own or its derive's. Any other may choose each part by those before it.
pub(super) fn is_standard(visitor: &str) -> bool {
    is_derived(visitor)
        || ["serde::de::impls::", "serde_core::de::impls::"].iter().any(|own| visitor.starts_with(own))
}

pub(super) fn is_derived(visitor: &str) -> bool {
    visitor.contains("::__Visitor")
}

/// How often the parts that lie in the way are made up anew, if the type refuses them.
const ATTEMPTS: u64 = 4096;

/// What `T` asks for at the end of `path`, each of whose steps is the position of a part. `None` if it cannot be led there.
pub(super) fn probe<T: for<'de> Deserialize<'de>>(path: &[usize]) -> Option<Found> {
    let (found, noise) = (Cell::new(None), Cell::new(1));
    for _ in 0..ATTEMPTS {
        let before = noise.get();
        drop(T::deserialize(Probe { path, size: 0, found: &found, noise: &noise }));
        if found.get().is_some() || noise.get() == before {
            break;
        }
    }
    found.get()
}

#[derive(Clone, Copy)]
struct Probe<'a> {
    path: &'a [usize],
    size: usize,
    found: &'a Cell<Option<Found>>,
    noise: &'a Cell<u64>,
}

impl<'a> Probe<'a> {
    /// Ends the search with what `V` asks for.
    fn stop<V, T>(self, asked: Asked) -> Result<T> {
        self.found.set(Some(Found { asked, visitor: type_name::<V>(), size: self.size }));
        Err(ErrorKind::Unsupported.into())
    }

    /// The way on through `V`'s parts, unless the search ends here.
    fn step<V>(self, asked: Asked) -> Result<Parts<'a>> {
        let Some((&wanted, path)) = self.path.split_first() else { return self.stop::<V, _>(asked) };
        let name = match asked {
            // Serde's own structs know their fields only by name.
            Asked::Fields(_, Fields::Named(names)) if !is_derived(type_name::<V>()) => {
                names.get(wanted).copied()
            }
            _ => None,
        };
        Ok(Parts {
            probe: Self { path, ..self },
            wanted,
            passed: 0,
            name,
            is_map: matches!(asked, Asked::Map),
        })
    }

    fn enter<'de, T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value> {
        seed.deserialize(Self { size: size_of::<T::Value>(), ..self })
    }

    /// Makes up a part that lies before the one that is wanted.
    fn pass<'de, T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value> {
        let bytes: [u8; 512] = core::array::from_fn(|_| {
            self.noise.set(self.noise.get().wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1));
            (self.noise.get() >> 56) as u8
        });
        let (mut spare, limits) = ([0; 8], Limits::new().with_depth(32).with_memory(1 << 16));
        let mut source = Wire::new(Reader::new(&bytes, &mut spare), limits);
        seed.deserialize(Decoder::of::<T::Value>(&mut source, false))
    }
}

macro_rules! ends {
    ($($method:ident $asked:expr;)*) => {$(
        fn $method<V: Visitor<'de>>(self, _: V) -> Result<V::Value> {
            self.stop::<V, _>($asked)
        }
    )*};
}

impl<'de> Deserializer<'de> for Probe<'_> {
    type Error = Error;

    ends! {
        deserialize_bool Asked::Leaf("bool"); deserialize_char Asked::Leaf("char"); deserialize_unit Asked::Leaf("unit");
        deserialize_f32 Asked::Leaf("f32"); deserialize_f64 Asked::Leaf("f64");
        deserialize_u8 Asked::Leaf("u8"); deserialize_u16 Asked::Leaf("u16"); deserialize_u32 Asked::Leaf("u32");
        deserialize_u64 Asked::Leaf("u64"); deserialize_u128 Asked::Leaf("u128");
        deserialize_i8 Asked::Leaf("i8"); deserialize_i16 Asked::Leaf("i16"); deserialize_i32 Asked::Leaf("i32");
        deserialize_i64 Asked::Leaf("i64"); deserialize_i128 Asked::Leaf("i128");
        deserialize_str Asked::Leaf("string"); deserialize_string Asked::Leaf("string");
        deserialize_bytes Asked::Bytes; deserialize_byte_buf Asked::Bytes;
        deserialize_any Asked::Anything; deserialize_identifier Asked::Anything; deserialize_ignored_any Asked::Nothing;
    }

    fn is_human_readable(&self) -> bool {
        false
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &'static str, _: V) -> Result<V::Value> {
        self.stop::<V, _>(Asked::Leaf("unit"))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_some(self.step::<V>(Asked::Option)?.probe)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self.step::<V>(Asked::Fields(name, Fields::Newtype))?.probe)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_seq(self.step::<V>(Asked::List)?)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_map(self.step::<V>(Asked::Map)?)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        visitor.visit_seq(self.step::<V>(Asked::Tuple(len))?)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        len: usize,
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_seq(self.step::<V>(Asked::Fields(name, Fields::Numbered(len)))?)
    }

    /// As a map, a struct needs no values for the fields before the one that is wanted.
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_map(self.step::<V>(Asked::Fields(name, Fields::Named(names)))?)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_enum(self.step::<V>(Asked::Enum(name, names))?)
    }
}

/// The parts of a value, of which one is wanted. That of a map is its key or its value.
struct Parts<'a> {
    probe: Probe<'a>,
    wanted: usize,
    passed: usize,
    name: Option<&'static str>,
    is_map: bool,
}

impl Parts<'_> {
    fn next<'de, T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<T::Value> {
        self.passed += 1;
        if self.passed > self.wanted { self.probe.enter(seed) } else { self.probe.pass(seed) }
    }

    /// Chooses the field or the variant that is wanted.
    fn choose<'de, T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<T::Value> {
        self.passed = self.wanted;
        let chosen: Result<_> = match self.name {
            Some(name) => seed.deserialize(StrDeserializer::new(name)),
            None => seed.deserialize(U64Deserializer::new(self.wanted as u64)),
        };
        chosen.or_else(|_| self.probe.stop::<(), _>(Asked::Nothing))
    }
}

impl<'de> de::SeqAccess<'de> for Parts<'_> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        self.next(seed).map(Some)
    }
}

impl<'de> de::MapAccess<'de> for Parts<'_> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        if self.is_map { self.next(seed) } else { self.choose(seed) }.map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        self.next(seed)
    }
}

impl<'de, 'a> de::EnumAccess<'de> for Parts<'a> {
    type Error = Error;
    type Variant = Probe<'a>;

    fn variant_seed<V: DeserializeSeed<'de>>(mut self, seed: V) -> Result<(V::Value, Probe<'a>)> {
        self.choose(seed).map(|variant| (variant, self.probe))
    }
}

impl<'de> de::VariantAccess<'de> for Probe<'_> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        self.stop::<(), _>(Asked::Fields("", Fields::Unit))
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value> {
        self.step::<()>(Asked::Fields("", Fields::Newtype))?.probe.enter(seed)
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        self.deserialize_tuple_struct("", len, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, names: &'static [&'static str], visitor: V) -> Result<V::Value> {
        self.deserialize_struct("", names, visitor)
    }
}
