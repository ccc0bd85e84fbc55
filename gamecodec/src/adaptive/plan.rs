//! How a site is coded. The encoder chooses it from the data and sends it, so a decoder never searches.

use super::float::MOST_DECIMALS;
use super::leaf::{EXACT, LeafKind};
use super::math::width;
use super::mixer::CONTEXTS;
use super::range::Coder;

/// Something already coded that may predict a leaf.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Feature {
    None,
    /// The last 1 to 4 leaves, whatever their sites.
    RecentViews(u8),
    /// The position in the innermost list.
    Index,
    /// A view of the latest value at the site that is `offset` after this one.
    Site {
        offset: i16,
        view: u8,
    },
}

impl Feature {
    pub(super) const fn own(view: u8) -> Self {
        Self::Site { offset: 0, view }
    }
}

/// Two features, taken together.
pub(super) type Context = [Feature; 2];

/// The value that is tried first, with one question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Guess {
    None,
    Previous,
    Recalled,
}

/// What a number is coded as the difference from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Base {
    Zero,
    Fixed(u64),
    /// The latest value at the site that is so far after this one.
    Site(i16),
    /// The previous value, moved on by its own last step.
    Line,
    /// The last value that came with the same key.
    Recalled,
}

/// The unit in which a number is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    /// Most values are multiples of this, floats as ordered integers. It is at least 1.
    Step(u32),
    /// Most floats have no more than so many decimals.
    Decimals(u8),
}

/// The least class, which is a number's width with its sign.
pub(super) const LEAST_CLASS: i8 = -64;
/// The bits that tell every class apart.
pub(super) const CLASS_BITS: u8 = 7;

/// How a difference is spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Spelling {
    /// The first of the classes that have a short code.
    pub(super) first_class: i8,
    /// The length of that code, from 1 to 7. Below 7, all ones means another class.
    pub(super) class_bits: u8,
    /// How many bits after the leading one are predicted, up to 31. The rest are taken for noise.
    pub(super) depth: u8,
}

impl Spelling {
    pub(super) const ANY: Self = Self { first_class: LEAST_CLASS, class_bits: CLASS_BITS, depth: 12 };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Plan {
    /// The site alone is a context too. These end at the first that starts with [`Feature::None`].
    pub(super) contexts: [Context; CONTEXTS - 1],
    /// Under what the site's values are recalled.
    pub(super) key: Feature,
    pub(super) guess: Guess,
    /// Whether numbers go in a dictionary, as strings always do.
    pub(super) has_dictionary: bool,
    /// Whether bytes are predicted as those of a string are.
    pub(super) is_like_text: bool,
    pub(super) unit: Unit,
    pub(super) base: Base,
    pub(super) spelling: Spelling,
}

impl Plan {
    pub(super) const NO_CONTEXTS: [Context; CONTEXTS - 1] = [[Feature::None; 2]; CONTEXTS - 1];

    /// The plan of a site for which none was sent.
    pub(super) fn default_for(kind: LeafKind) -> Self {
        let mut contexts = Self::NO_CONTEXTS;
        (contexts[0][0], contexts[1][0]) = (Feature::own(EXACT), Feature::RecentViews(1));
        Self {
            contexts,
            key: Feature::None,
            guess: Guess::None,
            has_dictionary: kind == LeafKind::Text,
            is_like_text: false,
            unit: if kind.format().is_some() { Unit::Decimals(0) } else { Unit::Step(1) },
            base: Base::Zero,
            spelling: Spelling::ANY,
        }
    }

    /// Codes the plan in raw bits. Any bits give a plan that is safe to follow.
    pub(super) fn code(&self, kind: LeafKind, coder: &mut impl Coder) -> Self {
        let mut plan = Self { contexts: Self::NO_CONTEXTS, ..Self::default_for(kind) };
        for (coded, context) in plan.contexts.iter_mut().zip(&self.contexts) {
            coded[0] = feature(context[0], coder);
            if coded[0] == Feature::None {
                break;
            }
            coded[1] = feature(context[1], coder);
        }
        plan.key = feature(self.key, coder);
        let guesses = [Guess::None, Guess::Previous, Guess::Recalled];
        plan.guess = guesses[unary(self.guess as u8, 2, coder)];
        plan.is_like_text = kind == LeafKind::Integer && flag(self.is_like_text, coder);
        if !matches!(kind, LeafKind::Choice | LeafKind::Text) && !plan.is_like_text {
            plan.has_dictionary = flag(self.has_dictionary, coder);
            plan.unit = unit(self.unit, kind, coder);
            plan.base = base(self.base, coder);
            plan.spelling = spelling(self.spelling, coder);
        }
        plan
    }
}

fn flag(flag: bool, coder: &mut impl Coder) -> bool {
    coder.raw(flag.into(), 1) == 1
}

fn unary(number: u8, max: u8, coder: &mut impl Coder) -> usize {
    (0..max).take_while(|&below| flag(number > below, coder)).count()
}

/// The number's width in unary, then the bits after its leading one.
fn natural(number: u64, bits: u8, coder: &mut impl Coder) -> u64 {
    match unary(width(number) as u8, bits, coder) as u32 {
        0 => 0,
        width => 1 << (width - 1) | coder.raw(number, width - 1),
    }
}

fn offset(offset: i16, coder: &mut impl Coder) -> i16 {
    let zigzag = natural(u64::from((offset << 1 ^ offset >> 15) as u16), 16, coder) as u16;
    (zigzag >> 1) as i16 ^ -((zigzag & 1) as i16)
}

fn feature(feature: Feature, coder: &mut impl Coder) -> Feature {
    let (tag, away, detail) = match feature {
        Feature::None => (0, 0, 0),
        Feature::Site { offset, view } => (1, offset, view),
        Feature::RecentViews(count) => (2, 0, count - 1),
        Feature::Index => (3, 0, 0),
    };
    match unary(tag, 3, coder) {
        0 => Feature::None,
        1 => Feature::Site { offset: offset(away, coder), view: coder.raw(detail.into(), 2) as u8 },
        2 => Feature::RecentViews(coder.raw(detail.into(), 2) as u8 + 1),
        _ => Feature::Index,
    }
}

fn unit(unit: Unit, kind: LeafKind, coder: &mut impl Coder) -> Unit {
    let (step, decimals) = match unit {
        Unit::Step(step) => (step, None),
        Unit::Decimals(decimals) => (1, Some(decimals)),
    };
    if kind.format().is_some() && flag(decimals.is_some(), coder) {
        Unit::Decimals((coder.raw(decimals.unwrap_or(0).into(), 4) as u8).min(MOST_DECIMALS))
    } else {
        Unit::Step(natural((step - 1).into(), 31, coder) as u32 + 1)
    }
}

fn base(base: Base, coder: &mut impl Coder) -> Base {
    let (tag, away, value) = match base {
        Base::Zero => (0, 0, 0),
        Base::Site(offset) => (1, offset, 0),
        Base::Recalled => (2, 0, 0),
        Base::Line => (3, 0, 0),
        Base::Fixed(value) => (4, 0, value),
    };
    match unary(tag, 4, coder) {
        0 => Base::Zero,
        1 => Base::Site(offset(away, coder)),
        2 => Base::Recalled,
        3 => Base::Line,
        _ => {
            let bytes = coder.raw((width(value | 1).div_ceil(8) - 1).into(), 3) as u32 + 1;
            Base::Fixed(coder.raw(value, 8 * bytes))
        }
    }
}

fn spelling(spelling: Spelling, coder: &mut impl Coder) -> Spelling {
    let class_bits = (coder.raw(spelling.class_bits.into(), 3) as u8).max(1);
    let first_class = match class_bits {
        CLASS_BITS => LEAST_CLASS,
        _ => coder.raw((spelling.first_class - LEAST_CLASS) as u64, CLASS_BITS.into()) as i8 + LEAST_CLASS,
    };
    Spelling { first_class, class_bits, depth: coder.raw(spelling.depth.into(), 5) as u8 }
}
