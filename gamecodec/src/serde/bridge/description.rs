//! Describes what the bridge plays for a type, wherever its `Deserialize` is known to ask the same for every value.

use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};

use serde::de::DeserializeOwned;

use super::probe::{Asked, Fields, Found, is_derived, is_standard, probe};
use crate::error::{Error, ErrorKind, Result};
use crate::game::describe::{Describer, TypeJson};
use crate::place::Place;

pub(super) fn of<T: DeserializeOwned>(describer: &mut Describer) -> Result<TypeJson> {
    let mut walk = Walk { probe: probe::<T>, path: Vec::new(), open: Vec::new() };
    // Any `Deserialize` may refuse a value.
    walk.ty(describer, false).map(|json| json.converted(true))
}

#[cold]
fn unknown(why: &str) -> Error {
    let cure = "write `#[game(serde_any)]` in place of `#[game(serde)]`, or derive `GameCodec` for the type";
    Error::new(
        ErrorKind::Unsupported,
        format_args!("this `serde` field cannot be described, as {why}: {cure}"),
    )
}

const ALIASES: &str = "serde does not tell an `alias` or an `other` from the names beside it";

struct Walk {
    probe: fn(&[usize]) -> Option<Found>,
    path: Vec<usize>,
    /// The identities of the named types on the path.
    open: Vec<String>,
}

impl Walk {
    fn found(&self) -> Result<Found> {
        (self.probe)(&self.path)
            .ok_or_else(|| unknown("its `Deserialize` refuses what comes before this part"))
    }

    fn at<T>(&mut self, position: usize, look: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.path.push(position);
        let outcome = look(self);
        self.path.pop();
        outcome
    }

    fn has(&mut self, position: usize) -> Result<bool> {
        self.at(position, |walk| Ok(!matches!(walk.found()?.asked, Asked::Nothing)))
    }

    /// A part of a collection, and its size.
    fn element(&mut self, position: usize, describer: &mut Describer) -> Result<(TypeJson, usize)> {
        self.at(position, |walk| Ok((walk.ty(describer, true)?, walk.found()?.size)))
    }

    fn ty(&mut self, describer: &mut Describer, is_element: bool) -> Result<TypeJson> {
        let Found { asked, visitor, size } = self.found()?;
        let name = match asked {
            Asked::Leaf(kind) => return Ok(TypeJson::new(kind)),
            Asked::Bytes => return TypeJson::of("list", Ok(TypeJson::new("u8"))),
            Asked::Option => return TypeJson::of("option", self.at(0, |walk| walk.ty(describer, false))),
            Asked::Anything | Asked::Nothing => return Err(unknown("it asks the input what it holds")),
            Asked::Fields(name, Fields::Newtype) => name,
            _ if !is_standard(visitor) => {
                return Err(unknown(
                    "a `Deserialize` that is written by hand may choose its parts by their values",
                ));
            }
            Asked::Fields(name, _) | Asked::Enum(name, _) => name,
            Asked::List => {
                let (item, size) = self.element(0, describer)?;
                return Ok(TypeJson::new("list").with("of", item).with("size", size));
            }
            Asked::Map => {
                let (key, value) = (self.element(0, describer)?, self.element(1, describer)?);
                let json = TypeJson::new("map").with("key", key.0).with("value", value.0);
                return Ok(json.with("listed", true).with("serde", true).with("size", key.1 + value.1));
            }
            Asked::Tuple(0) => return Ok(TypeJson::new("tuple")),
            Asked::Tuple(len)
                if visitor.split('<').next().is_some_and(|own| own.ends_with("::ArrayVisitor")) =>
            {
                return Ok(
                    TypeJson::of("array", self.at(0, |walk| walk.ty(describer, false)))?.with("len", len)
                );
            }
            Asked::Tuple(len) => {
                return Ok(self.fields("", Fields::Numbered(len), describer)?.with("serde", true));
            }
        };
        let identity = format!("{visitor} {asked:?}");
        let is_recursive = self.open.contains(&identity);
        self.open.push(identity.clone());
        let json = describer.identified(&identity, name, |describer| {
            let json = match asked {
                Asked::Enum(_, names) => self.variants(name, names, describer),
                Asked::Fields(_, fields) => self.fields(name, fields, describer),
                _ => Err(ErrorKind::Unsupported.into()),
            };
            json.map(|json| json.with("owner", name))
        })?;
        self.open.pop();
        // Serde shows no pointers, but a type that holds itself outside a collection has one.
        Ok(if is_recursive && !is_element {
            TypeJson::new("pointer").with("of", json).with("size", size.max(1))
        } else {
            json
        })
    }

    fn fields(&mut self, owner: &'static str, fields: Fields, describer: &mut Describer) -> Result<TypeJson> {
        let (kind, count, names) = match fields {
            Fields::Unit => return Ok(TypeJson::default()),
            Fields::Newtype => ("newtype", 1, &[][..]),
            Fields::Numbered(count) => ("tuple", count, &[][..]),
            Fields::Named(names) => ("struct", names.len(), names),
        };
        if !names.is_empty() && is_derived(self.found()?.visitor) && !self.has(count - 1)? {
            return Err(unknown(ALIASES));
        }
        let field = |position: usize| {
            let name = names.get(position).map_or_else(|| position.to_string(), |&name| name.into());
            let place = names.get(position).map_or(Place::Element(position), |name| Place::Field {
                owner,
                name,
                index: 0,
            });
            let json = self.at(position, |walk| walk.ty(describer, false));
            json.map(|json| json.named(&name)).map_err(|error| error.within(place))
        };
        Ok(TypeJson::new(kind).with_parts("fields", (0..count).map(field).collect::<Result<Vec<_>>>()?))
    }

    fn variants(
        &mut self,
        owner: &'static str,
        names: &[&'static str],
        describer: &mut Describer,
    ) -> Result<TypeJson> {
        if self.has(names.len())? {
            return Err(unknown(ALIASES));
        }
        let variant = |(position, &name): (usize, &&'static str)| {
            crate::game::describe::variant(owner, name, || {
                self.at(position, |walk| match walk.found()?.asked {
                    Asked::Fields(_, fields) => walk.fields(owner, fields, describer),
                    _ => Err(unknown(ALIASES)),
                })
            })
        };
        let variants = names.iter().enumerate().map(variant).collect::<Result<Vec<_>>>()?;
        Ok(TypeJson::new("enum").with_parts("variants", variants).with("serde", true))
    }
}
