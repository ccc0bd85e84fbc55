//! Numbers by their prime factors (Vytiniotis and Kennedy, *Every Bit Counts*, section 2.2).

use alloc::string::ToString;

use crate::error::{Error, ErrorKind, Result};
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::naturals::gcd;

/// A positive `u8`, `u16`, `u32` or `u64` as its prime factors, from the least.
///
/// It asks whether there is another factor, and then halves the primes that it could be, leaning to the small
/// ones. No question is wasted. It suits products of small primes: a large prime takes twice its bits, and some
/// milliseconds. Zero is [`OutOfDomain`](ErrorKind::OutOfDomain).
///
/// ```
/// use gamecodec::{Codec, games::PrimeFactors};
///
/// assert_eq!(Codec::of(PrimeFactors).to_vec(&6u32)?, [0b100_101_0_0]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct PrimeFactors;

macro_rules! games {
    ($($number:ty),*) => {$(
        impl Game<$number> for PrimeFactors {
            fn encode<S: Sink>(&self, number: &$number, sink: &mut S) -> Result<()> {
                encode((*number).into(), <$number>::MAX.into(), sink)
            }

            fn decode<S: Source>(&self, source: &mut S) -> Result<$number> {
                Ok(play(<$number>::MAX.into(), |_, _| source.answer())? as $number)
            }

            #[inline]
            fn shape(&self, _: &mut Scope) -> Shape {
                Shape::custom("prime factors", [<$number>::MAX.to_string()], [])
            }
        }
    )*};
}

games!(u8, u16, u32, u64);

fn encode(number: u64, max: u64, sink: &mut impl Sink) -> Result<()> {
    if number == 0 {
        return Err(Error::fixed(ErrorKind::OutOfDomain, "zero has no prime factors"));
    }
    let (mut known, mut factor) = (1, least_factor(number));
    let answer = |product, bound| {
        if product != known {
            (known, factor) = (product, least_factor(number / product));
        }
        sink.answer(factor > bound).map(|()| factor > bound)
    };
    play(max, answer).map(drop)
}

/// Finds a number up to `max`. Given the product of its factors so far, `is_above` tells whether the next is
/// above a bound. After the last one, the next is 1.
fn play(max: u64, mut is_above: impl FnMut(u64, u64) -> Result<bool>) -> Result<u64> {
    let prime_up_to = |bound: u64| (2..=bound).rfind(|&number| is_prime(number)).unwrap_or(2);
    let (mut product, mut low) = (1, 2);
    while low <= max / product && is_above(product, 1)? {
        let mut high = prime_up_to(max / product);
        // Both ends are primes, so both answers are possible.
        while low < high {
            let middle = low + ((high - low) / 2).min(low - 1);
            if is_above(product, middle)? {
                low = (middle + 1..high).find(|&number| is_prime(number)).unwrap_or(high);
            } else {
                high = prime_up_to(middle);
            }
        }
        product *= low;
    }
    Ok(product)
}

/// As bases of the Miller–Rabin test, these make it exact for 64 bits.
const SMALL_PRIMES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

#[inline]
fn small_factor(number: u64) -> Option<u64> {
    SMALL_PRIMES.into_iter().find(|&prime| number.is_multiple_of(prime))
}

#[inline]
fn multiply(a: u64, b: u64, modulus: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64
}

/// `number` is at least 2.
#[inline]
fn is_prime(number: u64) -> bool {
    if let Some(factor) = small_factor(number) {
        return factor == number;
    }
    let twos = (number - 1).trailing_zeros();
    let (odd, square) = ((number - 1) >> twos, |x: u64| multiply(x, x, number));
    SMALL_PRIMES.into_iter().all(|base| {
        let power = (0..=odd.ilog2()).rfold(1, |power, bit| {
            multiply(square(power), if odd >> bit & 1 == 1 { base } else { 1 }, number)
        });
        let mut squares = core::iter::successors(Some(power), |&x| Some(square(x))).take(twos as usize);
        power == 1 || squares.any(|x| x == number - 1)
    })
}

/// The least prime factor, by Pollard's rho method, or 1 for 1.
#[inline]
fn least_factor(number: u64) -> u64 {
    if let Some(factor) = small_factor(number) {
        return factor;
    }
    if number == 1 || is_prime(number) {
        return number;
    }
    let divisor = (1..number).find_map(|shift| {
        let next = |x: u64| ((u128::from(x).pow(2) + u128::from(shift)) % u128::from(number)) as u64;
        let walk =
            core::iter::successors(Some((2, next(2))), |&(slow, fast)| Some((next(slow), next(next(fast)))));
        walk.map(|(slow, fast)| gcd(slow.abs_diff(fast), number))
            .find(|&gcd| gcd > 1)
            .filter(|&gcd| gcd < number)
    });
    divisor.map_or(number, |divisor| least_factor(divisor).min(least_factor(number / divisor)))
}
