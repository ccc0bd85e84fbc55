//! Structs, tuples and enums.

use alloc::{borrow::Cow, boxed::Box, collections::BTreeMap, format, string::String, vec, vec::Vec};

use super::expressions::Target;
use super::{Loader, Object, Site, too};
use crate::description::code::Canonical;
use crate::description::graph::{Enum, Field, Names, Op, Record, Style, TypeId, Variant};
use crate::description::json::raw::{Json, refusal};
use crate::description::names;
use crate::error::Result;
use crate::game::describe::ToJson;
use crate::games::extensible::Key;
use crate::place::Place;

/// A longer name would make each error and each line of JSON as long.
const LONGEST_NAME: usize = 256;

pub(super) fn name(json: Json<'_>) -> Result<String> {
    Some(json.string()?.into_owned())
        .filter(|name| name.len() <= LONGEST_NAME)
        .ok_or_else(|| too("has a huge name"))
}

fn strings(json: Option<Json<'_>>) -> Result<Vec<String>> {
    json.map_or(Ok(Vec::new()), Json::array)?.into_iter().map(name).collect()
}

/// Collecting them would compile a sort and a second way to build a map.
fn positions(names: &mut dyn Iterator<Item = &str>) -> BTreeMap<String, usize> {
    let mut positions = BTreeMap::new();
    for (position, name) in names.enumerate() {
        positions.insert(name.into(), position);
    }
    positions
}

impl Names {
    pub(super) fn new(all: &[Cow<'_, str>]) -> Result<Self> {
        let positions = positions(&mut all.iter().map(|name| &**name));
        if all.len() > names::MOST_NAMES || positions.len() < all.len() {
            return Err(refusal("the names repeat, or there are over 65,536"));
        }
        Ok(Self { told: names::list(&mut all.iter().map(|name| &**name)), positions })
    }
}

impl Field {
    fn new(name: String, id: TypeId, place: Place) -> Self {
        let label = format!("{}:", name.as_str().to_json());
        Self { name, label, id, place, is_placed: true, key: None, default: None, is_named: false }
    }
}

impl Record {
    /// A struct that only says what a value is made of.
    pub(in crate::description) fn of(fields: Vec<(&str, TypeId)>) -> Result<Self> {
        let field = |(name, id): (&str, _)| {
            Field::new(name.into(), id, Place::Field { owner: "", name: names::one(name), index: 0 })
        };
        Self::new(Style::Struct, fields.into_iter().map(field).collect(), Vec::new(), false)
    }

    fn new(style: Style, fields: Vec<Field>, skipped: Vec<String>, is_extensible: bool) -> Result<Self> {
        let count = skipped.len() + fields.len();
        let positions =
            positions(&mut fields.iter().map(|field| &field.name).chain(&skipped).map(String::as_str));
        let mut order: Vec<usize> = (0..fields.len()).collect();
        if style == Style::Tuple {
            order.sort_unstable_by_key(|&position| (fields[position].name.len(), &fields[position].name));
        }
        let keys = || fields.iter().map(|field| field.key).skip_while(Option::is_none);
        let is_counted = match style {
            Style::Newtype => fields.len() == 1,
            Style::Unit => fields.is_empty(),
            _ => positions.len() == count,
        };
        if !is_counted
            || !keys().is_sorted_by(|a, b| a < b)
            || keys().any(|key| !is_extensible || key < Some(Key(1, 0)))
        {
            return Err(refusal("the fields repeat, or their count or their keys are wrong"));
        }
        Ok(Self { style, fields, order, positions, is_extensible })
    }
}

/// The key of a part that has `since` or `slot`.
fn key(object: &mut Object<'_>) -> Result<Option<Key>> {
    let is_keyed = object.has("since") || object.has("slot");
    let key = Key(object.natural_or("since", 0)?, object.natural_or("slot", 0)?);
    if key.1 == u32::MAX { Err(refusal("the slot is too large")) } else { Ok(is_keyed.then_some(key)) }
}

impl<'a> Loader<'a> {
    /// Reads a part whose errors name it.
    fn part<T>(&mut self, name: &str, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let length = self.path.len();
        if length < 200 {
            self.path.extend(['.'].into_iter().chain(name.chars().take(60)));
        }
        read(self).inspect(|_| self.path.truncate(length))
    }

    /// Another name for a type, or a struct whose one field is played with no place of its own.
    pub(super) fn alias(&mut self, object: &mut Object<'a>, site: Site) -> Result<Op> {
        let id = self.ty(object.need("of")?, site)?;
        let Some(name) = object.take("field").map(name).transpose()? else { return Ok(Op::Alias(id)) };
        let place = Place::Field { owner: "", name: names::one(&name), index: 0 };
        let field = Field { is_placed: false, ..Field::new(name, id, place) };
        Ok(Op::Record(Box::new(Record::new(Style::Struct, vec![field], Vec::new(), false)?)))
    }

    pub(super) fn record(
        &mut self,
        id: TypeId,
        kind: &str,
        object: &mut Object<'a>,
        site: Site,
        owner: Option<&'static str>,
    ) -> Result<Op> {
        let owner =
            object.take("owner").map(name).transpose()?.map_or(owner.unwrap_or(""), |own| names::one(&own));
        let mut renamed = strings(object.take("names"))?.into_iter();
        let style = match kind {
            "tuple" if renamed.len() == 0 => Style::Tuple,
            "newtype" => Style::Newtype,
            "unit" => Style::Unit,
            _ => Style::Struct,
        };
        let (mut fields, is_serde) = (Vec::new(), kind == "tuple" && object.flag("serde")?);
        for (index, json) in
            object.take("fields").map_or(Ok(Vec::new()), Json::array)?.into_iter().enumerate()
        {
            let (mut object, site) = (Object::new(json)?, Site { fields: Some((id, index)), ..site });
            let name = name(object.need("name")?)?;
            let place = match is_serde {
                true => Place::Element(index),
                false => Place::Field { owner, name: names::one(&name), index: index as u32 },
            };
            fields.push(self.part(&name.clone(), |loader| {
                let key = key(&mut object)?;
                let default = key.and_then(|_| object.take("default"));
                let id = loader.rest(object, site, None)?;
                let default = default.map(|default| loader.expression(default, site, Target::Value(id)));
                Ok(Field { key, default, ..Field::new(renamed.next().unwrap_or(name), id, place) })
            })?);
        }
        let record =
            Record::new(style, fields, strings(object.take("skipped"))?, object.flag("extensible")?)?;
        Ok(Op::Record(Box::new(record)))
    }

    pub(super) fn enumeration(&mut self, object: &mut Object<'a>, site: Site) -> Result<Op> {
        let derived = object.take("owner").map(name).transpose()?.map(|owner| names::one(&owner));
        let (mut variants, mut keys, mut lengths, mut other) = (Vec::new(), Vec::new(), Vec::new(), None);
        let mut is_tagged = false;
        for (index, json) in object.need("variants")?.array()?.into_iter().enumerate() {
            let mut object = Object::new(json)?;
            let name = name(object.need("name")?)?;
            let place =
                Place::Variant { owner: derived.unwrap_or(""), name: names::one(&name), index: index as u32 };
            let key = key(&mut object)?;
            is_tagged |= key.is_some_and(|key| key.0 == 0);
            keys.push(key.unwrap_or(Key(0, index as u32)));
            lengths.extend(object.take("code_length").map(Json::natural::<u32>).transpose()?);
            other = if object.flag("other")? { Some(index) } else { other };
            let is_empty = object.0.is_empty();
            let id = (!is_empty)
                .then(|| self.part(&name, |loader| loader.rest(object, site, derived)))
                .transpose()?;
            // A derived variant with nothing to encode has no place, and a unit variant no content.
            let record = id.filter(|_| derived.is_some()).and_then(|id| match &self.graph.types[id].op {
                Op::Record(record) => Some(record),
                _ => None,
            });
            let is_placed = record.is_none_or(|record| !record.fields.is_empty() || record.is_extensible);
            let content = id.filter(|_| record.is_none_or(|record| record.style != Style::Unit));
            variants.push(Variant { name, place, id, is_placed, content });
        }
        let (is_extensible, original) =
            (object.flag("extensible")?, keys.iter().filter(|key| key.0 == 0).count());
        let weighted = (lengths.len() == original).then(|| Canonical::new(&lengths)).flatten();
        let is_serde = !is_extensible && !is_tagged && lengths.is_empty() && object.flag("serde")?;
        if !keys.is_sorted_by(|a, b| a < b)
            || !is_extensible && original < keys.len()
            || weighted.is_none() && !lengths.is_empty()
            || other.is_some_and(|other| variants[other].content.is_some())
        {
            return Err(refusal("the variants' keys, their code lengths or their `other` are wrong"));
        }
        let names =
            Names::new(&variants.iter().map(|variant| variant.name.as_str().into()).collect::<Vec<_>>())?;
        Ok(Op::Enum(Box::new(Enum {
            variants,
            names,
            keys,
            original,
            weighted,
            is_extensible,
            is_tagged,
            is_serde,
            other,
        })))
    }
}
