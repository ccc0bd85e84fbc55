//! Unit vectors and quaternions, by projection on a cube.
//!
//! The largest component names a face, and the others, divided by it, a cell of that face. Each cell's
//! centre lies strictly inside its face, so no two codes mean one direction.

use super::{Float, as_one_leaf, note_loss, round};
use crate::error::{Error, ErrorKind, Result};
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::games::integer::{Range, range};
use crate::place::Place;

/// A vector of length 1, as an array of `N` floats: its largest component's place and sign, then `BITS` bits
/// for each other one. `BITS` is in `2..=20`.
///
/// It decodes with length 1, within √(`N` − 1) / (2<sup>`BITS`</sup> − 1) radians, plus the rounding of its
/// own type. The axes are exact. A vector whose squared length is off by more than 0.01 is an error.
///
/// ```
/// use gamecodec::{Codec, games::unit_vector};
///
/// let normal = Codec::of(unit_vector::<10>());
/// assert_eq!(normal.bit_len(&[0.6, 0.0, -0.8])?, 23);
/// assert_eq!(normal.from_slice::<[f32; 3]>(&normal.to_vec(&[0.0, 1.0, 0.0])?)?, [0.0, 1.0, 0.0]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "normal")]
pub const fn unit_vector<const BITS: u32>() -> UnitVector<BITS> {
    UnitVector(())
}

/// The game that [`unit_vector`] makes.
#[derive(Clone, Copy, Debug)]
pub struct UnitVector<const BITS: u32>(());

/// A rotation as a unit quaternion, an array of four floats in any order, in 2 + 3 × `BITS` bits. `BITS` is
/// in `2..=20`.
///
/// `q` and `-q` are one rotation and have one code, which decodes with its largest component positive. The
/// rotation is within 2√3 / (2<sup>`BITS`</sup> − 1) radians, plus the rounding of its own type: 0.2° for
/// 10 bits. The identity is exact. A quaternion whose squared length is off by more than 0.01 is an error.
///
/// ```
/// use gamecodec::{Codec, games::quaternion};
///
/// let rotation = Codec::of(quaternion::<10>());
/// assert_eq!(rotation.bit_len(&[0.0, 0.6, 0.0, 0.8])?, 32);
/// assert_eq!(rotation.to_vec(&[0.0, 0.6, 0.0, 0.8])?, rotation.to_vec(&[0.0, -0.6, 0.0, -0.8])?);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "smallest_three")]
pub const fn quaternion<const BITS: u32>() -> Quaternion<BITS> {
    Quaternion(())
}

/// The game that [`quaternion`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Quaternion<const BITS: u32>(());

/// The cube in `N` dimensions. Its opposite faces are one unless `SIDES` is 2.
#[derive(Clone, Copy)]
pub(crate) struct Cube<const N: usize, const SIDES: usize> {
    pub(crate) bits: u32,
}

const FACE: Place = Place::Field { owner: "", name: "face", index: 0 };

impl<const N: usize, const SIDES: usize> Cube<N, SIDES> {
    const ASKED: &str = if SIDES == 2 { "which direction?" } else { "which rotation?" };

    const fn new(bits: u32) -> Self {
        assert!(2 <= bits && bits <= 20, "a component takes 2 to 20 bits");
        assert!(N >= 2, "a unit vector has at least two components");
        Self { bits }
    }

    /// Cells are numbered from `-edge` to `edge`. Their count is odd, so that zero is a centre.
    #[inline(always)]
    fn edge(self) -> i32 {
        (1 << (self.bits - 1)) - 1
    }

    /// The distance from the cube's centre to a face, in cells.
    #[inline(always)]
    fn radius(self) -> f64 {
        f64::from(self.edge()) + 0.5
    }

    #[inline(always)]
    fn faces() -> Range<u32> {
        range(0..(N * SIDES) as u32)
    }

    #[inline(always)]
    fn cells(self) -> Range<i32> {
        range(-self.edge()..=self.edge())
    }

    #[cfg(feature = "alloc")]
    fn shape(self, name: &'static str, scope: &mut Scope) -> Shape {
        let cells = Shape::Array(N - 1, self.cells().shape(scope).into());
        Shape::custom(name, [], [Self::faces().shape(scope), cells])
    }
}

impl<F: Float, const N: usize, const SIDES: usize> Game<[F; N]> for Cube<N, SIDES> {
    #[inline(always)]
    fn encode<S: Sink>(&self, vector: &[F; N], sink: &mut S) -> Result<()> {
        let wide: [f64; N] = vector.map(Into::into);
        if !(0.99..=1.01).contains(&squared_length(&wide)) {
            return Err(Error::new(ErrorKind::OutOfDomain, format_args!("{vector:?} is not of length 1")));
        }
        let axis = (1..N).fold(0, |axis, next| if wide[next].abs() > wide[axis].abs() { next } else { axis });
        let is_opposite = SIDES == 2 && wide[axis] < 0.0;
        let scale = self.radius() / if is_opposite { -wide[axis] } else { wide[axis] };
        // The axes are exact, and the usual rotation is one of them.
        let exact = |index| {
            if index != axis {
                0.0_f64
            } else if is_opposite {
                -1.0
            } else {
                1.0
            }
        };
        note_loss(sink, || (0..N).any(|index| wide[index].to_bits() != exact(index).to_bits()));
        let spell = |sink: &mut S| {
            let face = (axis * SIDES + usize::from(is_opposite)) as u32;
            sink.within(FACE, |sink| Self::faces().encode(&face, sink))?;
            for other in 0..N - 1 {
                let index = other + usize::from(other >= axis);
                let cell = (round(wide[index] * scale) as i32).clamp(-self.edge(), self.edge());
                sink.within(Place::Element(index), |sink| self.cells().encode(&cell, sink))?;
            }
            Ok(vector)
        };
        as_one_leaf(sink, &Self::ASKED, spell).map(drop)
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<[F; N]> {
        as_one_leaf(
            source,
            &Self::ASKED,
            #[inline(always)]
            |source| {
                let face = source.within(FACE, |source| Self::faces().decode(source))? as usize;
                let mut point = [if face % SIDES == 1 { -self.radius() } else { self.radius() }; N];
                for other in 0..N - 1 {
                    let index = other + usize::from(other >= face / SIDES);
                    point[index] =
                        source.within(Place::Element(index), |source| self.cells().decode(source))?.into();
                }
                let length = square_root(squared_length(&point));
                Ok(point.map(|component| F::narrow(component / length)))
            },
        )
    }
}

#[inline(always)]
fn squared_length(vector: &[f64]) -> f64 {
    vector.iter().map(|component| component * component).sum()
}

#[cfg(feature = "std")]
#[inline(always)]
fn square_root(number: f64) -> f64 {
    number.sqrt()
}

#[cfg(not(feature = "std"))]
use portable_square_root as square_root;

/// The correctly rounded root of a positive normal number, as `f64::sqrt` gives it. `core` has none.
#[cfg(any(test, not(feature = "std")))]
fn portable_square_root(number: f64) -> f64 {
    let (exponent, fraction) = (number.to_bits() >> 52, number.to_bits() & ((1 << 52) - 1));
    // The root has 54 bits. It is never exactly halfway, so its last bit alone decides the rounding.
    let root = (u128::from(1 << 52 | fraction) << (55 - exponent % 2)).isqrt() as u64;
    f64::from_bits((((exponent + 1023) / 2 - 1) << 52) + root.div_ceil(2))
}

macro_rules! direction_game {
    ([$($generics:tt)*] $game:ty, $name:literal, $count:tt, $sides:literal) => {
        impl<F: Float, const BITS: u32, $($generics)*> Game<[F; $count]> for $game {
            const MAX_BITS: Option<usize> =
                Some(($count * $sides as usize).next_power_of_two().ilog2() as usize + ($count - 1) * BITS as usize);

            #[inline]
            fn encode<S: Sink>(&self, vector: &[F; $count], sink: &mut S) -> Result<()> {
                const { Cube::<$count, $sides>::new(BITS) }.encode(vector, sink)
            }

            #[inline]
            fn decode<S: Source>(&self, source: &mut S) -> Result<[F; $count]> {
                const { Cube::<$count, $sides>::new(BITS) }.decode(source)
            }

            #[cfg(feature = "alloc")]
            fn shape(&self, scope: &mut Scope) -> Shape {
                const { Cube::<$count, $sides>::new(BITS) }.shape($name, scope)
            }

            crate::game::described!(|self, _| {
                let count: usize = $count;
                let json = TypeJson::new($name).with("of", super::name_of::<F>()).with("len", count).with("bits", BITS);
                if count <= 4 { Ok(json) } else { Err(describe::undescribable::<Self>()) }
            });
        }
    };
}

direction_game!([const N: usize] UnitVector<BITS>, "unit vector", N, 2);
direction_game!([] Quaternion<BITS>, "quaternion", 4, 1);

#[cfg(test)]
mod tests {
    #[test]
    fn the_portable_root_is_the_correctly_rounded_one() {
        for step in 1..20_000_u32 {
            for number in [f64::from(step), f64::from(step) * 1234.567, 1.0 / f64::from(step)] {
                assert_eq!(super::portable_square_root(number), number.sqrt(), "{number}");
            }
        }
    }
}
