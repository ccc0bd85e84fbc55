//! Arithmetic on bounds of code length, in which `None` is no bound.

/// The bound of parts that follow each other.
pub const fn sum(parts: &[Option<usize>]) -> Option<usize> {
    let (mut total, mut index) = (Some(0_usize), 0);
    while index < parts.len() {
        let (Some(so_far), Some(part)) = (total, parts[index]) else { return None };
        total = so_far.checked_add(part);
        index += 1;
    }
    total
}

/// The bound of `count` parts alike.
pub const fn times(count: usize, part: Option<usize>) -> Option<usize> {
    match part {
        _ if count == 0 => Some(0),
        Some(part) => part.checked_mul(count),
        None => None,
    }
}

/// The greatest of the bounds.
pub const fn longest(mut bounds: &[Option<usize>]) -> Option<usize> {
    let mut longest = 0;
    while let [first, rest @ ..] = bounds {
        let Some(bits) = *first else { return None };
        (longest, bounds) = (if bits > longest { bits } else { longest }, rest);
    }
    Some(longest)
}

/// The bound of a choice among variants, and then of the chosen one.
pub const fn choice(variants: &[Option<usize>]) -> Option<usize> {
    let width = variants.len().next_power_of_two().ilog2() as usize;
    let short_codes = variants.len().next_power_of_two() - variants.len();
    let (mut bound, mut index) = (Some(0), 0);
    while index < variants.len() {
        bound = longest(&[bound, sum(&[Some(width - (index < short_codes) as usize), variants[index]])]);
        index += 1;
    }
    bound
}

/// How many floats some parts are made of, if each is nothing but floats. Otherwise zero.
pub const fn floats(parts: &[usize]) -> usize {
    let (mut total, mut index) = (0_usize, 0);
    while index < parts.len() {
        if parts[index] == 0 {
            return 0;
        }
        total = total.saturating_add(parts[index]);
        index += 1;
    }
    total
}
