//! UUIDs, which serde gives a human-readable format as text of over twice their size.

const HEX: &[u8; 16] = b"0123456789abcdef";
const HYPHENS: [usize; 4] = [8, 13, 18, 23];

/// Where the digit `index` of a UUID stands among its hyphens.
#[inline(always)]
const fn digit_at(index: usize) -> usize {
    index + if index < 24 { (index / 4).saturating_sub(1) } else { 4 }
}

/// The two halves of a UUID in lower case, with hyphens.
pub(super) fn parse_uuid(bytes: &[u8; 36]) -> Option<[u64; 2]> {
    const VALUES: [u8; 256] = {
        let (mut values, mut value) = ([0xff; 256], 0);
        while value < 16 {
            values[HEX[value] as usize] = value as u8;
            value += 1;
        }
        values
    };
    if HYPHENS.iter().any(|&at| bytes[at] != b'-') {
        return None;
    }
    let mut all = 0;
    let halves = [0, 16].map(|first| {
        let values = (first..first + 16).map(|index| VALUES[usize::from(bytes[digit_at(index)])]);
        values.inspect(|value| all |= value).fold(0, |half, value| half << 4 | u64::from(value))
    });
    (all < 16).then_some(halves)
}

pub(super) fn spell_uuid(halves: [u64; 2]) -> [u8; 36] {
    let mut bytes = [b'-'; 36];
    for index in 0..32 {
        bytes[digit_at(index)] = HEX[(halves[index / 16] >> (60 - index % 16 * 4)) as usize % 16];
    }
    bytes
}
