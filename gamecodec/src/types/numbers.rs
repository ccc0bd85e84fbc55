//! The games that `range` and `step` name, which depend on the type that they reach.
//!
//! Each is planned by a function that a constant can call, and so checked and bounded at compile time.

use core::marker::PhantomData;
use core::ops::Bound;

use super::amount::Amount;
use crate::error::Result;
use crate::game::Game;
use crate::games::integer::max_bits;
use crate::games::rounded::NOT_WHOLE;
use crate::games::rounded::grid::{EMPTY, Grid, Scale};
use crate::games::{Discrete, Float, Integer, IntegerCode, Range, Rounded, Stepped, stepped};
use crate::player::domain::{Domain, Number};

type Bounds<T> = (Bound<T>, Bound<T>);

#[inline]
const fn to_ticks(bound: Bound<Amount>, scale: Scale) -> Option<Bound<Number>> {
    let (Bound::Included(amount) | Bound::Excluded(amount)) = bound else { return Some(Bound::Unbounded) };
    let Some(ticks) = amount.to_ticks(scale) else { return None };
    Some(if matches!(bound, Bound::Included(_)) { Bound::Included(ticks) } else { Bound::Excluded(ticks) })
}

/// Stops the build unless the bounds make a range within `whole`.
#[track_caller]
#[inline]
pub(crate) const fn check_within(whole: Domain, (start, end): Bounds<Number>) {
    let (min, max) = (whole.min(), whole.max());
    let last = match end {
        Bound::Included(last) => Some(last),
        Bound::Excluded(after) => after.previous(),
        Bound::Unbounded => None,
    };
    assert!(
        !matches!(start, Bound::Included(first) if first.is_below(min) || max.is_below(first))
            && !matches!(last, Some(last) if max.is_below(last)),
        "this range goes outside its type: narrow the range, or widen the field's type"
    );
    assert!(whole.within(start, end).is_some(), "{}", EMPTY);
}

#[track_caller]
#[inline]
const fn check_amounts(scale: Scale, start: Bound<Amount>, end: Bound<Amount>) {
    let (Some(start), Some(end)) = (to_ticks(start, scale), to_ticks(end, scale)) else {
        panic!("{}", NOT_WHOLE)
    };
    check_within(scale.domain, (start, end));
}

/// A type that takes `range` alone.
pub trait WithRange: Sized {
    const SCALE: Scale;
    type Game<C: IntegerCode>: Game<Self>;

    fn game<C: IntegerCode>(domain: Option<Domain>, clamps: bool, code: C) -> Self::Game<C>;
}

impl<I: Integer> WithRange for I {
    const SCALE: Scale = Scale::of_integer::<I>();
    type Game<C: IntegerCode> = Range<I, C>;

    #[inline(always)]
    fn game<C: IntegerCode>(domain: Option<Domain>, clamps: bool, code: C) -> Range<I, C> {
        Range { domain, clamps, code, of: PhantomData }
    }
}

/// Lets a time take `range` alone, which keeps every tick.
macro_rules! range_of_time {
    ($type:ty) => {
        impl $crate::types::numbers::WithRange for $type {
            const SCALE: Scale = <Self as Ticks>::SCALE;
            type Game<C: $crate::games::IntegerCode> = $crate::games::Rounded<Self, C>;

            #[inline]
            fn game<C: $crate::games::IntegerCode>(
                domain: Option<Domain>,
                clamps: bool,
                code: C,
            ) -> Self::Game<C> {
                $crate::games::Rounded::new($crate::types::numbers::every_tick(domain), clamps, code)
            }
        }
    };
}

pub(crate) use range_of_time;

#[inline]
pub(crate) fn every_tick(domain: Option<Domain>) -> Result<Grid, &'static str> {
    let domain = domain.ok_or(EMPTY)?;
    Grid::new(domain, (Bound::Included(domain.min()), Bound::Unbounded), 1_u128.into())
}

/// The ticks of `T` that lie between the bounds, unless none do.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn plan_range<T: WithRange>(start: Bound<Amount>, end: Bound<Amount>) -> Option<Domain> {
    let (Some(start), Some(end)) = (to_ticks(start, T::SCALE), to_ticks(end, T::SCALE)) else { return None };
    T::SCALE.domain.within(start, end)
}

#[track_caller]
pub const fn check_range<T: WithRange>(start: Bound<Amount>, end: Bound<Amount>) {
    check_amounts(T::SCALE, start, end);
}

/// The bound of a code for the indices of `domain`. `code` is not called.
pub const fn range_bits<C: IntegerCode>(domain: Option<Domain>, _code: fn() -> C) -> Option<usize> {
    max_bits::<C>(if let Some(domain) = domain {
        u128::BITS - domain.last_index().leading_zeros()
    } else {
        0
    })
}

/// The steps of a float or of another type. Only the one that the type has is played.
#[derive(Clone, Copy)]
pub struct StepPlan<F> {
    float: Option<Stepped<F>>,
    grid: Result<Grid, &'static str>,
}

/// A type that takes `step`.
pub trait WithStep: Sized {
    type Float: Float;
    /// `None` for a float.
    const SCALE: Option<Scale>;
    type Game<C: IntegerCode>: Game<Self>;

    fn game<C: IntegerCode>(plan: StepPlan<Self::Float>, clamps: bool, code: C) -> Self::Game<C>;
}

impl<T: Discrete> WithStep for T {
    type Float = f64;
    const SCALE: Option<Scale> = Some(T::SCALE);
    type Game<C: IntegerCode> = Rounded<T, C>;

    #[inline(always)]
    fn game<C: IntegerCode>(plan: StepPlan<f64>, clamps: bool, code: C) -> Rounded<T, C> {
        Rounded::new(plan.grid, clamps, code)
    }
}

macro_rules! floats {
    ($($float:ty),*) => {$(
        impl WithStep for $float {
            type Float = Self;
            const SCALE: Option<Scale> = None;
            type Game<C: IntegerCode> = Stepped<Self, C>;

            #[inline(always)]
            fn game<C: IntegerCode>(plan: StepPlan<Self>, clamps: bool, code: C) -> Stepped<Self, C> {
                let game = plan.float.unwrap_or(const { stepped(0.0..=0.0, 0.0) }).coded(code);
                if clamps { game.clamped() } else { game }
            }
        }
    )*};
}

floats!(f32, f64);

/// Picks the game of a list with `sorted` and `step`.
#[inline(always)]
pub fn sorted_steps<T: Discrete, C: IntegerCode>(
    plan: StepPlan<impl Float>,
    clamps: bool,
    code: C,
) -> crate::games::SortedRounded<T, C> {
    Rounded::new(plan.grid, clamps, code).sorted()
}

#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn plan_steps<T: WithStep>(
    start: Bound<Amount>,
    end: Bound<Amount>,
    step: Amount,
) -> StepPlan<T::Float> {
    let mut plan = StepPlan { float: None, grid: Err(NOT_WHOLE) };
    if let Some(scale) = T::SCALE {
        if let (Some(start), Some(end), Some(step)) =
            (to_ticks(start, scale), to_ticks(end, scale), step.to_ticks(scale))
        {
            plan.grid = Grid::new(scale.domain, (start, end), step);
        }
    } else if let (Bound::Included(start), Bound::Included(end)) = (start, end) {
        plan.float = Some(stepped(start.to_float()..=end.to_float(), step.to_float()));
    }
    plan
}

/// Stops the build unless a `T` takes such a range. It needs no values, which earlier fields may give.
#[track_caller]
pub const fn check_step_form<T: WithStep>(has_range: bool, is_closed: bool) {
    assert!(T::SCALE.is_some() || has_range, "`step` divides a range: add one, as in `range = -1.0..=1.0`");
    assert!(
        T::SCALE.is_some() || is_closed,
        "a range of floats includes both ends: write `start..=end`, or for an angle `with = radians::<8>()`"
    );
}

/// Stops the build if the game has no values.
#[track_caller]
pub const fn check_steps<T: WithStep>(start: Bound<Amount>, end: Bound<Amount>, step: Amount) {
    let is_whole = matches!((start, end), (Bound::Unbounded, Bound::Unbounded));
    check_step_form::<T>(!is_whole, matches!((start, end), (Bound::Included(_), Bound::Included(_))));
    if let Some(scale) = T::SCALE {
        check_amounts(scale, start, end);
    }
    match plan_steps::<T>(start, end, step) {
        StepPlan { float: Some(Stepped { fault: Some(fault), .. }), .. }
        | StepPlan { float: None, grid: Err(fault) } => panic!("{}", fault),
        _ => {}
    }
}

/// The bound of a code for the steps of `plan`, or for any if earlier fields choose it. `code` is not called.
pub const fn steps_bits<T: WithStep, C: IntegerCode>(
    plan: Option<StepPlan<T::Float>>,
    _code: fn() -> C,
) -> Option<usize> {
    match plan {
        Some(StepPlan { float: Some(game), .. }) => max_bits::<C>(game.steps.width()),
        Some(StepPlan { grid: Ok(grid), .. }) => grid.max_bits::<C>(),
        None if T::SCALE.is_none() => max_bits::<C>(WIDEST_FLOAT),
        _ => <T::Game<C> as Game<T>>::MAX_BITS,
    }
}

/// No float is played as a wider index.
pub const WIDEST_FLOAT: u32 = 51;
