//! Serde's `Serializer`.

use core::fmt::Display;

use serde::ser::{Serialize, Serializer};

use super::contexts::{Id, Kind};
use super::encoder::{Encoder, Member, Variant};
use super::numbers::{MAGNITUDE, put_f64};
use super::parts::{Elements, Entries, Fields, Role, in_variant};
use crate::bits::codes::{Code, ExpGolomb};
use crate::bits::{Bulk, Put, Writer, text};
use crate::error::{Error, Result};
use crate::player::limit::nested;
use crate::serde::bridge::errors;

/// The serializer of one value, in the context `at`.
pub(super) struct Part<'a, 'w, R = ()> {
    pub(super) encoder: &'a mut Encoder<'w>,
    pub(super) at: Id,
    pub(super) role: R,
}

impl<'a, 'w> Part<'a, 'w> {
    #[inline(always)]
    pub(super) fn new(encoder: &'a mut Encoder<'w>, at: Id) -> Self {
        Self { encoder, at, role: () }
    }
}

impl<'a, 'w, R: Role> Part<'a, 'w, R> {
    /// Starts a leaf, and returns where to write it.
    #[inline(always)]
    fn leaf(self, kind: Kind) -> &'a mut Writer<'w> {
        self.encoder.kind(self.at, kind);
        &mut self.encoder.data
    }

    #[inline(always)]
    fn named(self, owner: &'static str) -> Self {
        Self { at: self.encoder.enter_type(self.at, owner), ..self }
    }

    /// Starts a variant that has content, one level down.
    fn variant(self, variant: Variant) -> Result<Self> {
        self.encoder.budget.descend(0)?;
        Ok(Self { at: self.encoder.variant(self.at, variant, Member::Variant)?, ..self })
    }
}

macro_rules! integers {
    ($wide:ty: $($method:ident $type:ty),*) => {$(
        #[inline]
        fn $method(self, number: $type) -> Result<()> {
            self.encoder.int(self.at, <$wide>::from(number).into());
            Ok(())
        }
    )*};
}

impl<'a, 'w, R: Role> Serializer for Part<'a, 'w, R> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Elements<'a, 'w>;
    type SerializeTuple = Elements<'a, 'w>;
    type SerializeTupleStruct = Elements<'a, 'w>;
    type SerializeTupleVariant = Elements<'a, 'w>;
    type SerializeMap = Entries<'a, 'w>;
    type SerializeStruct = Fields<'a, 'w>;
    type SerializeStructVariant = Fields<'a, 'w>;

    integers!(u64: serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64);
    integers!(i64: serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64);

    fn serialize_u128(self, number: u128) -> Result<()> {
        if let Ok(number) = u64::try_from(number) {
            return self.serialize_u64(number);
        }
        MAGNITUDE.put(self.leaf(Kind::U128), number, u128::MAX);
        Ok(())
    }

    fn serialize_i128(self, number: i128) -> Result<()> {
        match (u128::try_from(number), i64::try_from(number)) {
            (Ok(number), _) => self.serialize_u128(number),
            (_, Ok(number)) => self.serialize_i64(number),
            _ => {
                MAGNITUDE.put(self.leaf(Kind::I128), !number as u128, u128::MAX);
                Ok(())
            }
        }
    }

    #[inline]
    fn serialize_bool(self, value: bool) -> Result<()> {
        self.leaf(Kind::Bool).put_within(value.into(), 1, 1);
        Ok(())
    }

    #[inline]
    fn serialize_f32(self, float: f32) -> Result<()> {
        self.leaf(Kind::F32).put(float.to_bits().into(), 32);
        Ok(())
    }

    #[inline]
    fn serialize_f64(self, float: f64) -> Result<()> {
        put_f64(self.leaf(Kind::F64), float);
        Ok(())
    }

    fn serialize_char(self, char: char) -> Result<()> {
        let (codeword, length) = text::char_codeword(char);
        self.leaf(Kind::Char).put(codeword, length);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_str(self, text: &str) -> Result<()> {
        self.role.text(self.encoder, self.at, text);
        Ok(())
    }

    fn collect_str<T: Display + ?Sized>(self, value: &T) -> Result<()> {
        self.serialize_str(&errors::displayed(value)?)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<()> {
        self.encoder.memory += bytes.len() as u64;
        let out = self.leaf(Kind::Bytes);
        ExpGolomb::LIST.put(out, bytes.len() as u64, u64::MAX);
        if !Bulk::<u8>::SCALAR.is_some_and(|bulk| out.put_bulk(bulk, bytes)) {
            bytes.iter().for_each(|&byte| out.put(byte.into(), 8));
        }
        Ok(())
    }

    #[inline]
    fn serialize_none(self) -> Result<()> {
        self.leaf(Kind::Option).put_within(0, 1, 1);
        Ok(())
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        self.encoder.kind(self.at, Kind::Option);
        self.encoder.bit(true);
        let at = self.encoder.contexts.child(self.at)?;
        nested(self.encoder, 0, |encoder| value.serialize(Part::new(encoder, at)))
    }

    #[inline]
    fn serialize_unit(self) -> Result<()> {
        self.leaf(Kind::Unit);
        Ok(())
    }

    #[inline]
    fn serialize_unit_struct(self, _: &'static str) -> Result<()> {
        self.serialize_unit()
    }

    #[inline]
    fn serialize_unit_variant(self, owner: &'static str, _: u32, name: &'static str) -> Result<()> {
        self.encoder.variant(self.at, (owner, name), Member::UnitVariant).map(drop)
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Result<()> {
        let Self { encoder, at, role } = self;
        nested(encoder, 0, |encoder| value.serialize(Part { encoder, at, role }))
    }

    #[inline]
    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        owner: &'static str,
        _: u32,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        let Self { encoder, at, .. } = self.variant((owner, name))?;
        encoder.part(at, value).map_err(|error| in_variant(error, Some((owner, name))))?;
        encoder.leave(1, size_of_val(value) as u64 + 1, None);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_seq(self, len: Option<usize>) -> Result<Elements<'a, 'w>> {
        self.elements(len, false, None)
    }

    #[inline]
    fn serialize_tuple(self, len: usize) -> Result<Elements<'a, 'w>> {
        self.elements(Some(len), true, None)
    }

    #[inline]
    fn serialize_tuple_struct(self, owner: &'static str, len: usize) -> Result<Elements<'a, 'w>> {
        self.named(owner).elements(Some(len), true, None)
    }

    #[inline]
    fn serialize_tuple_variant(
        self,
        owner: &'static str,
        _: u32,
        name: &'static str,
        len: usize,
    ) -> Result<Elements<'a, 'w>> {
        self.variant((owner, name))?.elements(Some(len), true, Some((owner, name)))
    }

    #[inline]
    fn serialize_map(self, len: Option<usize>) -> Result<Entries<'a, 'w>> {
        self.entries(len)
    }

    #[inline]
    fn serialize_struct(self, owner: &'static str, _: usize) -> Result<Fields<'a, 'w>> {
        self.named(owner).fields(owner, None)
    }

    #[inline]
    fn serialize_struct_variant(
        self,
        owner: &'static str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Fields<'a, 'w>> {
        self.variant((owner, name))?.fields(owner, Some((owner, name)))
    }
}
