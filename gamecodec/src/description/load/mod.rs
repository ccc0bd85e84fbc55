//! From JSON to a graph. The text is untrusted: whatever loads can be played with no panic and with bounded work.

mod check;
mod expressions;
mod leaves;
mod records;

use alloc::{borrow::Cow, boxed::Box, collections::BTreeMap, string::String, vec::Vec};

use self::expressions::Pending;
use super::expression::Expression;
use super::graph::{Collection, Entry, ExpressionId, Graph, Layout, Op, TypeId};
use super::json::raw::{Json, Members, refusal};
use super::meaning::Notation;
use crate::error::{Error, ErrorKind, Result};

/// How deep types may be written inside each other, and how deep they may lie with no pointer or collection between.
const DEEPEST: u32 = 96;

#[cold]
fn too(much: &str) -> Error {
    Error::new(ErrorKind::Limit, format_args!("the description {much}"))
}

/// The members of an object that have not been read. None may be left, so that nothing is misread in silence.
pub(super) struct Object<'a>(Members<'a>);

impl<'a> Object<'a> {
    pub(super) fn new(json: Json<'a>) -> Result<Self> {
        json.members().map(Self)
    }

    pub(super) fn take(&mut self, key: &str) -> Option<Json<'a>> {
        self.0.iter().position(|(own, _)| own == key).map(|at| self.0.swap_remove(at).1)
    }

    pub(super) fn need(&mut self, key: &str) -> Result<Json<'a>> {
        self.take(key).ok_or_else(|| refusal(format_args!("the member {key:?} is missing")))
    }

    fn has(&self, key: &str) -> bool {
        self.0.iter().any(|(own, _)| own == key)
    }

    fn flag(&mut self, key: &str) -> Result<bool> {
        self.take(key).map_or(Ok(false), Json::bool)
    }

    fn natural_or<N: TryFrom<u128>>(&mut self, key: &str, default: N) -> Result<N> {
        self.take(key).map_or(Ok(default), Json::natural)
    }

    /// A size in memory, which a 32-bit target may be unable to count.
    fn size(&mut self, key: &str, default: usize) -> Result<usize> {
        Ok(self.natural_or(key, default as u64)?.try_into().unwrap_or(usize::MAX))
    }

    fn string_or(&mut self, key: &str, default: &'a str) -> Result<Cow<'a, str>> {
        self.take(key).map_or(Ok(default.into()), Json::string)
    }

    pub(super) fn finish(self) -> Result<()> {
        self.0
            .first()
            .map_or(Ok(()), |(key, _)| Err(refusal(format_args!("the member {key:?} is out of place"))))
    }
}

/// Where a type is written.
#[derive(Clone, Copy, Default)]
struct Site {
    /// The record that it is in, and how many fields come before its own.
    fields: Option<(TypeId, usize)>,
    depth: u32,
}

struct Loader<'a> {
    graph: Graph,
    named: BTreeMap<String, TypeId>,
    /// One for each of the graph's expressions. They are read last, when every type is known.
    pending: Vec<Pending<'a>>,
    /// The definition and the fields being read, for errors.
    path: String,
    /// The types that state a meaning, with its name and their paths.
    meanings: Vec<(TypeId, Json<'a>, String)>,
    /// Checking an alphabet takes time quadratic in its length.
    alphabet_work: usize,
}

/// A constant that a game gave as its code, and the JSON to stand in its place.
pub(super) type Replacement<'a> = (Json<'a>, Vec<u8>);

/// Reads the `root` type and the named `types`. Only with `replacements` may a constant be given as its code.
pub(super) fn load<'a>(
    root: Json<'a>,
    types: Json<'a>,
    replacements: Option<&mut Vec<Replacement<'a>>>,
) -> Result<Graph> {
    let (graph, named, pending, path, meanings) = Default::default();
    let mut loader = Loader { graph, named, pending, path, meanings, alphabet_work: 0 };
    let outcome = loader.all(root, types, replacements);
    match outcome {
        Err(error) if !loader.path.is_empty() => Err(error.about(&loader.path)),
        _ => outcome.map(|()| loader.graph),
    }
}

impl<'a> Loader<'a> {
    fn all(
        &mut self,
        root: Json<'a>,
        types: Json<'a>,
        codes: Option<&mut Vec<Replacement<'a>>>,
    ) -> Result<()> {
        let named = |(name, json)| Ok((records::name(name)?, json));
        let types = types.entries()?.into_iter().map(named).collect::<Result<Vec<_>>>()?;
        for (name, _) in &types {
            let id = self.add(Op::Unit);
            if self.named.insert(name.clone(), id).is_some() {
                return Err(refusal(format_args!("two types are called {name:?}")));
            }
        }
        for (id, (name, json)) in types.into_iter().enumerate() {
            self.path = name;
            let mut object = Object::new(json)?;
            self.fill(id, &mut object, Site::default(), None)?;
            self.graph.types[id].name = Some(core::mem::take(&mut self.path).into());
            object.finish()?;
        }
        self.graph.root = self.ty(root, Site::default())?;
        check::check(&mut self.graph)?;
        for (id, name, path) in core::mem::take(&mut self.meanings) {
            self.path = path;
            check::meaning(&self.graph, id, name)?;
        }
        self.read_expressions(codes)
    }

    fn add(&mut self, op: Op) -> TypeId {
        self.graph.types.push(Entry { op, ..Entry::default() });
        self.graph.types.len() - 1
    }

    fn expression(&mut self, json: Json<'a>, site: Site, target: expressions::Target) -> ExpressionId {
        self.graph.expressions.push(Expression::Pending);
        self.pending.push(Pending { json, fields: site.fields, target, path: self.path.clone() });
        self.pending.len() - 1
    }

    fn ty(&mut self, json: Json<'a>, site: Site) -> Result<TypeId> {
        self.rest(Object::new(json)?, site, None)
    }

    /// The type that the remaining members describe. A variant's fields have the `owner` of their enum.
    fn rest(&mut self, mut object: Object<'a>, site: Site, owner: Option<&'static str>) -> Result<TypeId> {
        if let [(key, name)] = object.0.as_slice()
            && key == "ref"
        {
            return self.reference(*name);
        }
        let id = self.add(Op::Unit);
        self.fill(id, &mut object, site, owner)?;
        object.finish().map(|()| id)
    }

    fn reference(&self, name: Json<'a>) -> Result<TypeId> {
        self.named.get(&*name.string()?).copied().ok_or_else(|| name.is_not("the name of one of the types"))
    }

    fn fill(
        &mut self,
        id: TypeId,
        object: &mut Object<'a>,
        site: Site,
        owner: Option<&'static str>,
    ) -> Result<()> {
        if site.depth >= DEEPEST {
            return Err(too("nests too deep"));
        }
        let site = Site { depth: site.depth + 1, ..site };
        let usual = object.take("usually");
        let own = if usual.is_some() { self.add(Op::Unit) } else { id };
        self.graph.types[own].op = match object.take("ref") {
            Some(name) => Op::Alias(self.reference(name)?),
            None => self.op(own, object, site, owner)?,
        };
        if let Some(usual) = usual {
            self.graph.types[id].op =
                Op::Usually(own, self.expression(usual, site, expressions::Target::Value(own)));
        }
        let entry = &mut self.graph.types[id];
        (entry.is_validated, entry.is_converted) = (object.flag("validated")?, object.flag("converted")?);
        entry.inner = object.take("inner").map(Json::string).transpose()?.map(Cow::into_owned);
        if let Some(name) = object.take("meaning") {
            entry.notation =
                Some(Notation::named(&name.string()?).ok_or_else(|| name.is_not("a known meaning"))?);
            self.meanings.push((id, name, self.path.clone()));
        }
        Ok(())
    }

    fn op(
        &mut self,
        id: TypeId,
        object: &mut Object<'a>,
        site: Site,
        owner: Option<&'static str>,
    ) -> Result<Op> {
        let kind = object.need("type")?;
        let has_runs = object.flag("runs")?;
        let op = match &*kind.string()? {
            "option" => Op::Option(self.ty(object.need("of")?, site)?),
            "array" => Op::Array(self.ty(object.need("of")?, site)?, object.need("len")?.natural()?),
            "pointer" => Op::Pointer(self.ty(object.need("of")?, site)?, object.size("size", 1)?, 0),
            "alias" => self.alias(object, site)?,
            name @ ("list" | "sorted" | "set" | "multiset" | "map") => {
                Op::Collection(Box::new(self.collection(name, object, site)?))
            }
            "unit" if !object.has("extensible") => Op::Unit,
            name @ ("struct" | "tuple" | "newtype" | "unit") => self.record(id, name, object, site, owner)?,
            "enum" => self.enumeration(object, site)?,
            name => self.leaf(id, name, object, site)?.ok_or_else(|| kind.is_not("a known kind of type"))?,
        };
        match &op {
            _ if !has_runs => Ok(op),
            Op::Array(..) => Ok(Op::Runs(self.add(op))),
            Op::Collection(list) if list.value.is_none() && matches!(list.layout, Layout::List { .. }) => {
                Ok(Op::Runs(self.add(op)))
            }
            _ => Err(refusal("only a list or an array has runs")),
        }
    }

    fn collection(&mut self, kind: &str, object: &mut Object<'a>, site: Site) -> Result<Collection> {
        let layout = match kind {
            "list" => Layout::List { is_distinct: object.flag("distinct")? },
            "sorted" if object.flag("in_steps")? => {
                Layout::SortedSteps { gaps: leaves::code(object, "exp-golomb")? }
            }
            "sorted" => Layout::Sorted { gaps: leaves::code(object, "exp-golomb")? },
            "map" if object.flag("listed")? => Layout::List { is_distinct: true },
            _ => Layout::Set { repeats: kind == "multiset", keeps_order: object.flag("ordered")? },
        };
        let (item, value) = match kind {
            "map" => (self.ty(object.need("key")?, site)?, Some(self.ty(object.need("value")?, site)?)),
            _ => (self.ty(object.need("of")?, site)?, None),
        };
        let (len, by_number) = (self.len(object, site)?, object.flag("by_number")?);
        let packed = if object.flag("packed")? { 8 } else { 1 };
        let (size, is_serde) = (object.size("size", 1)?, value.is_some() && object.flag("serde")?);
        Ok(Collection { layout, len, item, value, by_number, size, charge: size, packed, is_serde })
    }
}
