//! Questions that halve what has been seen so far.

use gamecodec::{Result, Sink, Source};

/// When the weights add up to more than this they are halved, so that old habits fade.
const MOST_WEIGHT: u32 = 1 << 12;

/// What each occurrence adds to a weight.
const STEP: u32 = 2;

/// An adaptive Shannon–Fano code for at most 32 choices.
#[derive(Clone)]
pub(super) struct ShannonFano {
    /// Each choice with its weight, the heaviest first.
    ranked: Vec<(u8, u32)>,
    total: u32,
}

impl ShannonFano {
    pub fn new(weights: impl IntoIterator<Item = u32>) -> Self {
        let mut ranked: Vec<(u8, u32)> = (0..).zip(weights).collect();
        ranked.sort_by_key(|&(_, weight)| std::cmp::Reverse(weight));
        Self { total: ranked.iter().map(|&(_, weight)| weight).sum(), ranked }
    }

    /// Tells which it is of the choices whose bits are set in `possible`.
    pub fn encode(&mut self, choice: u8, possible: u32, sink: &mut impl Sink) -> Result<()> {
        let is_lighter = |heavier: &[(u8, u32)]| {
            let yes = heavier.iter().all(|&(other, _)| other != choice);
            sink.answer(yes).map(|()| yes)
        };
        self.play(possible, is_lighter).map(drop)
    }

    pub fn decode(&mut self, possible: u32, source: &mut impl Source) -> Result<u8> {
        self.play(possible, |_| source.answer())
    }

    /// Cuts the choices where the two sides weigh most nearly the same, until one is left.
    fn play(
        &mut self,
        possible: u32,
        mut is_lighter: impl FnMut(&[(u8, u32)]) -> Result<bool>,
    ) -> Result<u8> {
        let (mut buffer, mut count, mut total) = ([(0, 0); 32], 0, 0);
        for &(choice, weight) in self.ranked.iter().filter(|&&(choice, _)| possible >> choice & 1 == 1) {
            (buffer[count], count, total) = ((choice, weight), count + 1, total + weight);
        }
        let mut left = &buffer[..count];
        while left.len() > 1 {
            let (mut cut, mut weight) = (1, left[0].1);
            while 2 * weight + left[cut].1 < total {
                (cut, weight) = (cut + 1, weight + left[cut].1);
            }
            let (heavier, lighter) = left.split_at(cut);
            (left, total) = if is_lighter(heavier)? { (lighter, total - weight) } else { (heavier, weight) };
        }
        self.learn(left[0].0);
        Ok(left[0].0)
    }

    fn learn(&mut self, choice: u8) {
        let from =
            self.ranked.iter().position(|&(other, _)| other == choice).expect("every choice is ranked");
        self.ranked[from].1 += STEP;
        let to = self.ranked[..from].partition_point(|&(_, weight)| weight >= self.ranked[from].1);
        self.ranked[to..=from].rotate_right(1);
        self.total += STEP;
        if self.total > MOST_WEIGHT {
            self.ranked.iter_mut().for_each(|(_, weight)| *weight = weight.div_ceil(2));
            self.total = self.ranked.iter().map(|&(_, weight)| weight).sum();
        }
    }
}
