//! Truncated binary, the code of ranges and variants.

use core::hint::select_unpredictable;

use super::{Code, CodeName};
use crate::bits::{Put, SMALL_CODE, STEP, Take, Word, top};
use crate::error::Result;

/// Truncated binary: every number takes the same count of bits, or the lowest ones one fewer.
#[derive(Clone, Copy, Debug, Default)]
pub struct Uniform;

impl Code for Uniform {
    #[inline(always)]
    fn name(self) -> CodeName {
        CodeName { family: "uniform", parameter: 0 }
    }

    #[cfg_attr(small_code, inline(never))]
    #[cfg_attr(not(small_code), inline(always))]
    fn put<W: Word>(self, out: &mut impl Put, index: W, max: W) {
        let width = max.width();
        let short_codes = W::ones(width) - max;
        let is_short = index < short_codes;
        let codeword = index + select_unpredictable(is_short, W::ZERO, short_codes);
        if width <= STEP && !SMALL_CODE {
            out.put_within(codeword.low_u64(), width - u32::from(is_short), width);
        } else {
            codeword.put(out, width - u32::from(is_short));
        }
    }

    #[cfg_attr(small_code, inline(never))]
    #[cfg_attr(not(small_code), inline(always))]
    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
        let width = max.width();
        let short_codes = W::ones(width) - max;
        if width <= STEP
            && let Some(word) = input.peek_within(width)
        {
            let long = W::from(top(word, width));
            let is_short = long >> 1 < short_codes;
            input.take_within(width - u32::from(is_short), width)?;
            return Ok(select_unpredictable(is_short, long >> 1, long.wrapping_sub(short_codes)));
        }
        if short_codes == W::ZERO {
            return W::take(input, width);
        }
        let short = W::take(input, width - 1)?;
        Ok(if short < short_codes { short } else { (short << 1 | input.take(1)?.into()) - short_codes })
    }
}
