//! Records with every kind of leaf. The golden files hold them, so they come from a generator of their own.

use std::collections::BTreeMap;
use std::fmt::Debug;

use gamecodec::{GameCodec, adaptive};

#[derive(GameCodec, Clone, Debug, PartialEq)]
pub struct Order {
    pub id: u32,
    pub time: u64,
    pub customer: String,
    pub account: u64,
    pub status: Status,
    #[game(range = 1..=5)]
    pub priority: u8,
    pub lines: Vec<Line>,
    pub place: [f32; 2],
    pub note: Option<String>,
    pub tags: BTreeMap<char, i128>,
    pub label: Vec<u8>,
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
pub struct Line {
    pub count: i16,
    pub price: f64,
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
pub enum Status {
    Open,
    Paid { by_card: bool },
    Replaces(Box<Status>),
}

struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) % limit
    }

    fn status(&mut self) -> Status {
        match self.below(8) {
            0 => Status::Replaces(Box::new(self.status())),
            1 | 2 => Status::Open,
            kind => Status::Paid { by_card: kind > 3 },
        }
    }
}

pub fn orders(count: u32) -> Vec<Order> {
    const NAMES: [&str; 6] = ["Ada", "Björn", "Chidi", "大輔", "Eve", "Farid"];
    let (mut dice, mut time) = (Dice(1), 1_700_000_000_000);
    let order = |index: u32| {
        let customer = dice.below(6);
        time += 1000 * dice.below(90);
        let line = |dice: &mut Dice| Line {
            count: dice.below(5) as i16 - 1,
            price: dice.below(3000) as f64 / 100.0,
        };
        Order {
            id: 5000 + index,
            time,
            customer: NAMES[customer as usize].into(),
            account: 0x9E37_79B9_7F4A_7C15_u64.wrapping_mul(customer + 1),
            status: dice.status(),
            priority: 1 + dice.below(5).min(dice.below(5)) as u8,
            lines: (0..dice.below(4)).map(|_| line(&mut dice)).collect(),
            place: [(100 * customer + dice.below(9)) as f32 / 7.0, -(index as f32) * 0.25],
            note: (dice.below(3) == 0)
                .then(|| format!("leave at door {}, floor {}", dice.below(500), dice.below(9))),
            tags: (0..dice.below(2)).map(|_| ('é', i128::from(dice.below(3)) - 1)).collect(),
            label: format!("box-{}", dice.below(30)).into_bytes(),
        }
    };
    (0..count).map(order).collect()
}

/// Checks a batch's round trip, and returns its size.
#[track_caller]
pub fn batch_size<T: GameCodec + PartialEq + Debug>(value: &T) -> usize {
    let bytes = adaptive::to_vec(value).unwrap();
    assert!(adaptive::from_slice::<T>(&bytes).unwrap() == *value, "the value came back different");
    bytes.len()
}
