//! Simple types, their game, and patterns of them.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use gamecodec::shape::{Part, Scope};
use gamecodec::{GameCodec, Place, Result, Shape, Sink, Source};

use crate::with_stack;

/// `Nat`, or a function from one type to another. It is cheap to clone.
///
/// Its default game asks whether it is `Nat`, and if not plays the parameter and then the result.
#[doc(alias = "Ty", alias = "tyG")]
#[derive(Clone)]
pub struct Type(Option<Arc<(Type, Type)>>);

impl Type {
    /// The one base type. No closed term has it.
    pub const NAT: Self = Self(None);

    /// The functions from `parameter` to `result`.
    pub fn arrow(parameter: Self, result: Self) -> Self {
        Self(Some(Arc::new((parameter, result))))
    }

    /// The parameter and the result, unless this is `Nat`.
    pub fn as_arrow(&self) -> Option<(&Self, &Self)> {
        self.0.as_deref().map(|(parameter, result)| (parameter, result))
    }

    /// Every type is a function of these to `Nat`. An inferred type can have many more of them than the depth limit,
    /// so nothing recurses along them.
    pub(super) fn parameters(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(self.as_arrow(), |(_, result)| result.as_arrow())
            .map(|(parameter, _)| parameter)
    }

    pub(super) fn taking(parameters: Vec<Self>) -> Self {
        parameters.into_iter().rfold(Self::NAT, |result, parameter| Self::arrow(parameter, result))
    }
}

impl Drop for Type {
    fn drop(&mut self) {
        while let Some((_, mut result)) = self.0.take().and_then(Arc::into_inner) {
            self.0 = result.0.take();
        }
    }
}

impl Ord for Type {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Some(ours), Some(theirs)) if Arc::ptr_eq(ours, theirs) => Ordering::Equal,
            (Some(_), Some(_)) => with_stack(|| self.parameters().cmp(other.parameters())),
            (ours, theirs) => ours.is_some().cmp(&theirs.is_some()),
        }
    }
}

impl PartialOrd for Type {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.parameters().count().hash(state);
        self.parameters().for_each(|parameter| parameter.hash(state));
    }
}

const PARAMETER: Place = Place::Field { owner: "Type", name: "parameter", index: 0 };

/// What one arrow allocates: the two counts of its `Arc`, and two types.
pub(super) type Arrow = (usize, usize, Type, Type);

impl GameCodec for Type {
    fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
        for parameter in self.parameters() {
            sink.answer(false)?;
            sink.charge::<Arrow>(1)?;
            sink.within(PARAMETER, |sink| sink.nested(|sink| with_stack(|| parameter.encode(sink))))?;
        }
        sink.answer(true)
    }

    fn decode<S: Source>(source: &mut S) -> Result<Self> {
        let mut parameters = Vec::new();
        while !source.answer_with_simplest(true)? {
            source.charge::<Arrow>(1)?;
            parameters.push(
                source.within(PARAMETER, |source| {
                    source.nested(|source| with_stack(|| Self::decode(source)))
                })?,
            );
        }
        Ok(Self::taking(parameters))
    }

    fn shape(scope: &mut Scope) -> Shape {
        scope.named::<Self>("Type", |scope| {
            let arrow = ["parameter", "result"].map(|name| Part::new(name, Self::shape(scope)));
            Shape::Split(vec![
                Part::new("Arrow", Shape::Product(arrow.into())),
                Part::new("Nat", Shape::Single),
            ])
        })
    }
}

/// The types whose first parameters are known: τ₁ → … → τₙ → ?, where `?` is any type.
#[doc(alias = "Pat")]
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub(super) parameters: Vec<Type>,
}

impl Pattern {
    /// `?`, which every type fits.
    pub const ANY: Self = Self { parameters: Vec::new() };

    /// The functions that start with these parameters.
    pub fn taking(parameters: impl IntoIterator<Item = Type>) -> Self {
        Self { parameters: parameters.into_iter().collect() }
    }

    /// Whether `candidate` fits.
    pub fn matches(&self, candidate: &Type) -> bool {
        candidate.parameters().take(self.parameters.len()).eq(&self.parameters)
    }
}
