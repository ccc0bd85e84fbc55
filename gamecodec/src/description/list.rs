//! The elements of a list. A [`Value`] takes 32 bytes, so where that is far more than Rust would take they are packed.

use alloc::{borrow::Cow, boxed::Box, string::String, sync::Arc, vec::Vec};
use core::cmp::Ordering;
use core::fmt;

use super::Value;

/// The elements of a list, an array or a set. Small ones, such as numbers, are stored packed, and each becomes a
/// [`Value`] as it is visited. So a list of numbers is decoded in bulk, and visiting it costs far more than decoding it.
///
/// ```
/// use gamecodec::description::{List, Value};
///
/// let list = List::from_iter([2, 3].map(Value::Unsigned));
/// assert_eq!(list.iter().filter_map(|item| item.as_u128()).sum::<u128>(), 5);
/// ```
#[derive(Clone)]
pub struct List(Storage);

#[derive(Clone)]
enum Storage {
    Plain(Vec<Value>),
    Packed(Arc<Packed>),
}

/// Values in preorder.
#[derive(Default)]
pub(super) struct Packed {
    pub(super) len: usize,
    /// The tag of each value, and its count if it has one. If all elements have the same, they may be here once.
    pub(super) tags: Vec<u8>,
    /// Numbers, with the highest byte first, and strings.
    pub(super) data: Vec<u8>,
    /// The packed lists inside it, or each level of a tree would copy all those below.
    lists: Vec<List>,
}

const UNIT: u8 = 0;
const FALSE: u8 = 1;
const TRUE: u8 = 2;
const NONE: u8 = 3;
const SOME: u8 = 4;
pub(super) const F32: u8 = 5;
pub(super) const F64: u8 = 6;
const CHAR: u8 = 7;
const PACKED: u8 = 8;
// A count follows each of these.
const TEXT: u8 = 9;
const BYTES: u8 = 10;
pub(super) const LIST: u8 = 11;
const MAP: u8 = 12;
pub(super) const RECORD: u8 = 13;
const UNIT_VARIANT: u8 = 14;
const VARIANT: u8 = 15;
// The width in bytes, from 1 to 16, is added to these.
pub(super) const UNSIGNED: u8 = 15;
pub(super) const SIGNED: u8 = 31;

impl Packed {
    /// Adds an element, of which there will be `count`.
    pub(super) fn push(&mut self, value: &Value, count: usize) {
        // A `bool` is only a tag, and a list of them must not reserve more than it needs.
        if self.tags.len() == self.tags.capacity() {
            self.tags.reserve_exact(self.tags.len().max(16).min(count - self.len));
        }
        self.put(value);
        self.len += 1;
    }

    fn put(&mut self, value: &Value) {
        match *value {
            Value::Unit => self.tags.push(UNIT),
            Value::Bool(bit) => self.tags.push(if bit { TRUE } else { FALSE }),
            Value::None => self.tags.push(NONE),
            Value::Unsigned(natural) => {
                let width = 16 - (natural | 1).leading_zeros() as u8 / 8;
                self.put_number(UNSIGNED + width, natural, width);
            }
            Value::Signed(integer) => {
                let width = 16 - ((integer ^ integer >> 127).leading_zeros() as u8 - 1) / 8;
                self.put_number(SIGNED + width, integer as u128, width);
            }
            Value::F32(single) => self.put_number(F32, single.to_bits().into(), 4),
            Value::F64(double) => self.put_number(F64, double.to_bits().into(), 8),
            Value::Char(char) => self.put_number(CHAR, char.into(), 3),
            Value::Text(ref text) => self.put_bytes(TEXT, text.as_bytes()),
            Value::Bytes(ref bytes) => self.put_bytes(BYTES, bytes),
            Value::Some(ref content) => {
                self.tags.push(SOME);
                self.put(content);
            }
            Value::List(List(Storage::Plain(ref items))) => self.put_all(LIST, items),
            Value::List(ref list) => {
                self.tags.push(PACKED);
                self.lists.push(list.clone());
            }
            Value::Record(ref fields) => self.put_all(RECORD, fields),
            Value::Map(ref entries) => {
                self.put_count(MAP, entries.len());
                for (key, value) in entries {
                    self.put(key);
                    self.put(value);
                }
            }
            Value::Variant(index, None) => self.put_count(UNIT_VARIANT, index),
            Value::Variant(index, Some(ref content)) => {
                self.put_count(VARIANT, index);
                self.put(content);
            }
        }
    }

    fn put_number(&mut self, tag: u8, bits: u128, width: u8) {
        self.tags.push(tag);
        self.data.extend_from_slice(&bits.to_be_bytes()[usize::from(16 - width)..]);
    }

    /// The count has 7 bits to a byte, the lowest first.
    pub(super) fn put_count(&mut self, tag: u8, mut count: usize) {
        self.tags.push(tag);
        while count >= 0x80 {
            self.tags.push(count as u8 | 0x80);
            count >>= 7;
        }
        self.tags.push(count as u8);
    }

    fn put_bytes(&mut self, tag: u8, bytes: &[u8]) {
        self.put_count(tag, bytes.len());
        self.data.extend_from_slice(bytes);
    }

    fn put_all(&mut self, tag: u8, parts: &[Value]) {
        self.put_count(tag, parts.len());
        for part in parts {
            self.put(part);
        }
    }
}

/// How far each part of a [`Packed`] has been read.
#[derive(Clone, Copy, Debug, Default)]
struct Cursor {
    elements: usize,
    tags: usize,
    data: usize,
    lists: usize,
}

impl Cursor {
    fn next(&mut self, from: &Packed) -> Option<Value> {
        if self.tags == from.tags.len() {
            self.tags = 0;
        }
        (self.elements < from.len).then(|| {
            self.elements += 1;
            self.value(from)
        })
    }

    fn value(&mut self, from: &Packed) -> Value {
        let tag = self.tag(from);
        let count = if (TEXT..=VARIANT).contains(&tag) { self.count(from) } else { 0 };
        match tag {
            UNIT => Value::Unit,
            FALSE | TRUE => Value::Bool(tag == TRUE),
            NONE => Value::None,
            SOME => Value::Some(Box::new(self.value(from))),
            F32 => Value::F32(f32::from_bits(self.number(from, 4) as u32)),
            F64 => Value::F64(f64::from_bits(self.number(from, 8) as u64)),
            CHAR => Value::Char(char::from_u32(self.number(from, 3) as u32).unwrap_or_default()),
            PACKED => {
                self.lists += 1;
                Value::List(from.lists[self.lists - 1].clone())
            }
            TEXT => Value::Text(String::from_utf8(self.bytes(from, count).into()).unwrap_or_default().into()),
            BYTES => Value::Bytes(self.bytes(from, count).into()),
            LIST => Value::List(self.all(from, count).into()),
            RECORD => Value::Record(self.all(from, count)),
            MAP => Value::Map((0..count).map(|_| (self.value(from), self.value(from))).collect()),
            UNIT_VARIANT => Value::Variant(count, None),
            VARIANT => Value::Variant(count, Some(Box::new(self.value(from)))),
            16..=SIGNED => Value::Unsigned(self.number(from, tag - UNSIGNED)),
            _ => {
                let unused = 128 - 8 * (tag - SIGNED);
                Value::Signed((self.number(from, tag - SIGNED) << unused) as i128 >> unused)
            }
        }
    }

    fn all(&mut self, from: &Packed, count: usize) -> Vec<Value> {
        let mut parts = Vec::with_capacity(count);
        while parts.len() < count {
            parts.push(self.value(from));
        }
        parts
    }

    fn tag(&mut self, from: &Packed) -> u8 {
        self.tags += 1;
        from.tags[self.tags - 1]
    }

    fn count(&mut self, from: &Packed) -> usize {
        match self.tag(from) {
            low @ 0x80.. => self.count(from) << 7 | usize::from(low - 0x80),
            last => last.into(),
        }
    }

    fn bytes<'a>(&mut self, from: &'a Packed, count: usize) -> &'a [u8] {
        self.data += count;
        &from.data[self.data - count..self.data]
    }

    fn number(&mut self, from: &Packed, width: u8) -> u128 {
        self.bytes(from, width.into()).iter().fold(0, |number, &byte| number << 8 | u128::from(byte))
    }
}

impl List {
    /// How many elements it has.
    pub fn len(&self) -> usize {
        match &self.0 {
            Storage::Plain(items) => items.len(),
            Storage::Packed(packed) => packed.len,
        }
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Its elements, which are borrowed unless they are packed.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Cow<'_, Value>> {
        let mut cursor = Cursor::default();
        (0..self.len()).map(move |index| match &self.0 {
            Storage::Plain(items) => Cow::Borrowed(&items[index]),
            Storage::Packed(packed) => Cow::Owned(cursor.next(packed).unwrap_or(Value::Unit)),
        })
    }

    /// All of its elements at once.
    pub(super) fn unpacked(&self) -> Cow<'_, [Value]> {
        match &self.0 {
            Storage::Plain(items) => items.into(),
            Storage::Packed(_) => self.clone().into_iter().collect(),
        }
    }

    /// As [`Value::weight`].
    pub(super) fn weight(&self) -> u64 {
        match &self.0 {
            Storage::Plain(items) => items.iter().map(Value::weight).sum(),
            Storage::Packed(packed) => {
                let own = packed.tags.len().max(packed.len) + packed.data.len() / 8;
                own as u64 + packed.lists.iter().map(Self::weight).sum::<u64>()
            }
        }
    }
}

impl Packed {
    pub(super) fn into_list(self) -> List {
        if self.len == 0 { Vec::new().into() } else { List(Storage::Packed(Arc::new(self))) }
    }
}

impl From<Vec<Value>> for List {
    #[inline]
    fn from(items: Vec<Value>) -> Self {
        Self(Storage::Plain(items))
    }
}

impl FromIterator<Value> for List {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

/// The elements of a [`List`], by value.
#[derive(Debug)]
pub struct IntoIter(List, Cursor);

impl IntoIterator for List {
    type Item = Value;
    type IntoIter = IntoIter;

    fn into_iter(self) -> IntoIter {
        IntoIter(self, Cursor::default())
    }
}

impl Iterator for IntoIter {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        let Self(List(storage), cursor) = self;
        match storage {
            Storage::Packed(packed) => cursor.next(packed),
            Storage::Plain(items) => {
                let item = core::mem::replace(items.get_mut(cursor.elements)?, Value::Unit);
                cursor.elements += 1;
                Some(item)
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.0.len() - self.1.elements;
        (left, Some(left))
    }
}

impl ExactSizeIterator for IntoIter {}

impl Ord for List {
    fn cmp(&self, other: &Self) -> Ordering {
        self.iter().cmp(other.iter())
    }
}

impl PartialOrd for List {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for List {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for List {}

impl fmt::Debug for List {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
